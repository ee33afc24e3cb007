"""A criterion that takes a strength from the fitted line, where no specimen was tested."""

from collections.abc import Iterator

from evidence.ledger.digits import with_unit
from evidence.ledger.entries import Finding
from evidence.ledger.ledger import Ledger
from evidence.ledger.source import Source
from evidence.ledger.words import tr

_NEAR = 1.05  # a strength this close to the tested stresses is taken as tested


def on_criterion(
    id: str, named: set[str], beneath: set[str], at: Source, ledger: Ledger
) -> Iterator[Finding]:
    """A fatigue analysis holds its own cycles against the tested stresses, and needs no doubt."""
    for used in sorted(beneath):
        curve, _, name = used.rpartition(".")
        ends = [f"{curve}.lowest_amplitude", f"{curve}.highest_amplitude"]
        if name != "strength" or not all(end in ledger.values for end in ends):
            continue
        if used not in named and beneath.issuperset(ends):
            continue
        values = [ledger.values[own].value for own in (used, *ends)]
        numbers = [value for value in values if isinstance(value, float)]
        if len(numbers) < len(values):
            continue  # there is no line, and another finding says so
        strength, lowest, highest = numbers
        if not lowest / _NEAR <= strength <= highest * _NEAR:
            unit = ledger.values[used].unit
            message = tr(
                "The strength of {strength} at 10⁶ cycles is extrapolated. The specimens were "
                "tested from {lowest} to {highest}.",
                strength=with_unit(strength, unit),
                lowest=with_unit(lowest, unit),
                highest=with_unit(highest, unit),
            )
            yield Finding("strength-extrapolated", used, message, at, id)
