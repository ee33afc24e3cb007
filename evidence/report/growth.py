"""How much an operation in a template would make, judged before it runs.

Sizes are in characters. An item of a list counts as eight, the bytes of its pointer.
"""

import re
from collections.abc import Callable, ItemsView, Iterable, KeysView, Mapping, Sized, ValuesView
from typing import Any

from jinja2.utils import Namespace

ITEM = 8
_COLLECTIONS = (list, tuple, set, frozenset, KeysView, ValuesView, ItemsView)


def own_size(item: object) -> int:
    """Without what it merely refers to."""
    if isinstance(item, str | bytes):
        return len(item)
    if isinstance(item, int):
        return item.bit_length() // 3
    if isinstance(item, (dict, *_COLLECTIONS)):
        return ITEM * len(item)
    return ITEM


def printed_size(item: object, known: dict[int, int] | None = None) -> int:
    """With all that it holds. A list that holds another twice prints it twice."""
    members: Iterable[object]
    if isinstance(item, str):
        return len(item)
    if isinstance(item, Namespace):
        item = item._Namespace__attrs
    if isinstance(item, dict):
        members = [*item, *item.values()]
    elif isinstance(item, ItemsView):
        members = [member for pair in item for member in pair]
    elif isinstance(item, _COLLECTIONS):
        members = item
    else:
        return own_size(item)
    if known is None:
        known = {}
    if id(item) not in known:
        known[id(item)] = 0  # for a list that holds itself
        known[id(item)] = sum(ITEM + printed_size(member, known) for member in members)
    return known[id(item)]


def _largest(arguments: Iterable[object]) -> int:
    """The longest text or the highest whole number, since a width may be given as either."""
    sizes = [0]
    for argument in arguments:
        if isinstance(argument, int):
            sizes.append(abs(argument))
        else:
            sizes.append(printed_size(argument))
    return max(sizes)


def _padded(text: object, *arguments: object) -> int:
    return printed_size(text) + _largest(arguments)


def _at_each_line(text: object, *arguments: object) -> int:
    return (len(str(text).splitlines()) + 1) * _largest(arguments)


def _at_each_letter(text: object, *arguments: object) -> int:
    return printed_size(text) * _largest(arguments)


def _wrapped(text: object, *arguments: object) -> int:
    return _at_each_letter(text, *(part for part in arguments if isinstance(part, str)))


def _replaced(text: object, *arguments: object) -> int:
    """The old text and the new may be named, and so come in either order."""
    texts = [str(argument) for argument in arguments]
    sizes = [0]
    for index, old in enumerate(texts):
        others = texts[:index] + texts[index + 1 :]
        sizes.append(str(text).count(old) * _largest(others))
    return max(sizes)


def _joined(*arguments: object) -> int:
    """The filter is given the items first, and the method the text between them."""
    items = [part for part in arguments if isinstance(part, Sized)]
    lengths = sorted(map(len, items))
    if len(lengths) < 2:
        return 0
    return lengths[-1] * lengths[-2]


def _sliced(_: object, *arguments: object) -> int:
    return ITEM * ITEM * _largest(part for part in arguments if isinstance(part, int))


def _rounded(_: object, *arguments: object) -> int:
    return _largest(arguments)


def formatted(pattern: object, *arguments: object) -> int:
    """Each field could hold the longest argument, at the greatest width that is named."""
    if not isinstance(pattern, str):
        return 0
    values: list[object] = []
    for argument in arguments:
        if isinstance(argument, Mapping):
            values += argument.values()
        elif isinstance(argument, tuple | list):
            values += argument
        values.append(argument)
    fields = re.findall(r"%(?:\(.*?\))?[-+ #.*\d]*|\{[^}]*", pattern, flags=re.DOTALL)
    widths = re.findall(r"\d+", " ".join(fields))
    if any("*" in field or field.count("{") > 1 for field in fields):  # the width is an argument
        widths += re.findall(r"\d+", " ".join(str(value) for value in values))
    longest = max(map(printed_size, values), default=0)
    return len(fields) * (longest + max(map(int, widths), default=0))


# The filters, tests and methods that can make far more than they are given, by name. Each rule
# takes the subject and then the arguments.
MULTIPLIERS: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(["center", "ljust", "rjust", "zfill", "to_bytes"], _padded),
    **dict.fromkeys(["expandtabs", "translate", "tojson", "urlize"], _at_each_letter),
    **dict.fromkeys(["format", "format_map", "say", "odd", "even", "divisibleby"], formatted),
    **dict.fromkeys(["batch", "slice"], _sliced),
    "indent": _at_each_line,
    "join": _joined,
    "replace": _replaced,
    "round": _rounded,
    "wordwrap": _wrapped,
}
