"""Entries as JSON and back, for the cache. Only the ledger's own classes can be made from it."""

import base64
import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from evidence.ledger import entries, figures
from evidence.ledger.expression import Type, tree
from evidence.ledger.quantity import Quantity
from evidence.ledger.source import Source
from evidence.ledger.words import Message

_CLASSES: dict[str, type] = {"Quantity": Quantity} | {
    name: own
    for module in (entries, figures, tree)
    for name, own in vars(module).items()
    if isinstance(own, type) and dataclasses.is_dataclass(own) and own.__module__ == module.__name__
}


def encode(item: Any, place: Callable[[Source], Any] = dataclasses.astuple) -> Any:
    """Anything but a plain value becomes a list that starts with what it is."""
    if isinstance(item, Message):
        return ["Message", item.pattern, {k: encode(v, place) for k, v in item.arguments.items()}]
    if isinstance(item, np.ndarray | np.generic) and item.dtype.kind in "biuf":
        return ["array", item.dtype.str, item.shape, base64.b64encode(item.tobytes()).decode()]
    if item is None or isinstance(item, str | int | float):
        return item
    if isinstance(item, Source):
        return ["Source", place(item)]
    if isinstance(item, Type):
        return ["Type", item.name]
    if isinstance(item, tuple):
        return ["tuple", [encode(part, place) for part in item]]
    if isinstance(item, list | range | np.ndarray):
        return ["list", [encode(part, place) for part in item]]
    if not dataclasses.is_dataclass(item) or _CLASSES.get(type(item).__name__) is not type(item):
        raise TypeError(f"a {type(item).__name__} has no place in the ledger")
    values = ((f, getattr(item, f.name)) for f in dataclasses.fields(item))
    return [
        type(item).__name__,
        {f.name: encode(value, place) for f, value in values if value is not f.default},
    ]


def decode(data: Any, place: Callable[[Any], Source]) -> Any:
    """The reverse of `encode`. `place` turns what stands for a source back into one."""
    if not isinstance(data, list):
        return data
    match data:
        case ["Source", where]:
            return place(where)
        case ["list", items]:
            return [decode(item, place) for item in items]
        case ["tuple", items]:
            return tuple(decode(item, place) for item in items)
        case ["Message", pattern, arguments]:
            return Message(pattern, **{k: decode(v, place) for k, v in arguments.items()})
        case ["array", kind, shape, content]:
            return np.frombuffer(base64.b64decode(content), kind).reshape(shape)[()]
        case ["Type", name]:
            return Type[name]
    return _CLASSES[data[0]](**{k: decode(v, place) for k, v in data[1].items()})
