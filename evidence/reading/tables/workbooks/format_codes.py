"""The codes of number formats, such as `0.0,"ksi"`, taken apart (ECMA-376 part 1, 18.8.31)."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

LONGEST = 1000  # characters; Excel allows 255
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<room>[_*].)|\[(?P<bracket>[^\]]*)\]'
    r"|(?P<digits>(?i:general|g/표준|g/通用格式|g/標準)|[Ee][-+][0#]+|[0#?@])|(?P<other>.)",
    re.DOTALL,
)
_CONDITION = re.compile(r"(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?(?:[Ee][-+]?\d+)?)")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip


@dataclass(frozen=True)
class Section:
    """The part of a code that serves one range of values."""

    prefix: str = ""  # all the words, where it has no digits
    digits: tuple[tuple[bool, str], ...] = ()  # each with whether it is printed as it stands
    suffix: str = ""
    thousands: int = 0  # how often the value is divided by 1000
    percent: bool = False
    condition: tuple[str, float] | None = None

    @property
    def pattern(self) -> str:
        """The places of its digits, as in `#,##0.00`."""
        return "".join(text for is_literal, text in self.digits if not is_literal)

    def serves(self, value: float) -> bool:
        """Whether the value meets its condition, if it has one."""
        return self.condition is None or bool(_TESTS[self.condition[0]](value, self.condition[1]))


@lru_cache(maxsize=1000)
def sections(code: str) -> tuple[Section, ...]:
    """The parts between the semicolons of a code."""
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code[:LONGEST]):
        if token["other"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(map(_section, groups))


def section_for(value: float, code: str) -> Section:
    """The section that says what the value means. One that only dresses a sign does not."""
    all_sections = sections(code)
    first = all_sections[0]
    if any(section.condition for section in all_sections):
        return next((section for section in all_sections if section.serves(value)), Section())
    for_sign = first
    if value < 0 and len(all_sections) > 1:
        for_sign = all_sections[1]
    if value == 0 and len(all_sections) > 2:
        for_sign = all_sections[2]
    if not first.digits:
        return for_sign
    has_own_unit = any(map(str.isalpha, for_sign.suffix))
    if value < 0 and for_sign.digits and (has_own_unit or for_sign.thousands != first.thousands):
        return for_sign
    return first


def _section(tokens: list[re.Match[str]]) -> Section:
    parts: list[tuple[bool, str]] = []
    condition = None
    percent = False
    for token in tokens:
        kind = token.lastgroup or ""
        text = token[kind]
        if kind == "bracket" and (test := _CONDITION.fullmatch(text)):
            condition = (test[1], float(test[2]))
        elif kind == "other" and text == "%":
            percent = True
        elif kind == "digits" and text[0] in "Gg":
            parts.append((False, "General"))
        elif kind == "digits" or (kind == "other" and text in ".,"):
            parts.append((False, text))
        elif kind not in ("bracket", "room"):
            parts.append((True, text))
    places = [n for n, (is_literal, text) in enumerate(parts) if not is_literal and text != ","]
    if not places:
        return Section("".join(text for _, text in parts), percent=percent, condition=condition)
    digits = parts[places[0] : places[-1] + 1]
    after = parts[places[-1] + 1 :]
    thousands = 0
    while after[thousands : thousands + 1] == [(False, ",")]:
        thousands += 1
    prefix = "".join(text for _, text in parts[: places[0]])
    suffix = "".join(text for _, text in after[thousands:])
    pattern = "".join(text for is_literal, text in digits if not is_literal)
    if before_point := re.search(r",+(?=\.)", pattern):  # `0,.0` scales too
        thousands += len(before_point[0])
    return Section(prefix, tuple(digits), suffix, thousands, percent, condition)
