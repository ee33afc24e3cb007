"""Long work shows its progress on a terminal, and nowhere else."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")


def with_progress(items: Iterable[_Item], what: str, unit: str) -> Iterator[_Item]:
    """The items, with a progress bar once they have taken a second."""
    from tqdm import tqdm

    yield from tqdm(items, desc=what, unit=f" {unit}", disable=None, delay=1, leave=False)
