"""Keeps a package's copy of an earlier file of macros working beside today's other templates."""

import re

_MACRO = re.compile(r"\{%-? macro (\w+)\(([^()]*(?:\(\))?)\)")


def completed(own: str, stock: str, stock_name: str) -> str:
    """The package's macros, with what the stock file has gained since they were copied.

    A macro that is missing comes from the stock file. One that lacks later arguments takes them,
    and does nothing with them. No line moves, so errors keep their line numbers.
    """
    stock_macros = dict(_MACRO.findall(stock))

    def with_later_arguments(macro: re.Match[str]) -> str:
        ours = _arguments(macro[2])
        names = [argument.partition("=")[0].strip() for argument in ours]
        later = [
            argument
            for argument in _arguments(stock_macros.get(macro[1], ""))
            if "=" in argument and argument.partition("=")[0] not in names
        ]
        return macro[0].replace(f"({macro[2]})", f"({', '.join(ours + later)})")

    text = _MACRO.sub(with_later_arguments, own)
    missing = [
        name for name in stock_macros if not re.search(rf"\b(macro|set|import) {name}\b", own)
    ]
    if missing:
        text += f'{{% import "{stock_name}" as stock_macros %}}'
        text += "".join(f"{{% set {name} = stock_macros.{name} %}}" for name in missing)
    return text


def _arguments(written: str) -> list[str]:
    return written.split(", ") if written else []
