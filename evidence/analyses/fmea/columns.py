"""Finds the columns of a worksheet, whose headers are freer than those of other tables."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from evidence.ledger.words import tr
from evidence.reading.grid import Cell, Grid
from evidence.reading.headers import Header, Role, named, squeeze
from evidence.reading.layout import HEADER_WITHIN, Layout, set_aside
from evidence.reading.numbers import looks_numeric
from evidence.reading.table_source import TableSource
from evidence.reading.text import key

RATINGS = ("severity", "occurrence", "detection")
ROLES = (
    Role("id", tr("No.")),
    Role("subsystem", tr("Subsystem")),
    Role("item", tr("Item"), ("component", "part")),
    Role("function", tr("Function")),
    Role("mode", tr("Failure mode"), required=True),
    Role("cause", tr("Cause")),
    Role("effect", tr("Effect")),
    Role("failure_rate", tr("Failure rate"), ("rate",), numeric=True),
    Role("mode_ratio", tr("Mode ratio"), numeric=True),
    Role("effect_probability", tr("Effect probability"), numeric=True),
    Role("time", tr("Operating time"), numeric=True),
    Role("severity_class", tr("Severity class")),
    Role("severity", tr("Severity"), ("s",)),
    Role("occurrence", tr("Occurrence"), ("o",)),
    Role("detection", tr("Detection"), ("d",)),
    Role("rpn", tr("RPN")),
    Role("controls", tr("Controls")),
    Role("action", tr("Action")),
    Role("after_severity", tr("Severity after action")),
    Role("after_occurrence", tr("Occurrence after action")),
    Role("after_detection", tr("Detection after action")),
    Role("after_rpn", tr("RPN after action")),
)
CLASSES = {"I": "catastrophic", "II": "critical", "III": "marginal", "IV": "minor"}

_AFTER = (
    "revised|residual|resulting|result|after|final|post|new|mitigated|rescored|reassess(ed|ment)"
    "|optimi[sz]ation|(조치|개선|대책|시정)(후|결과)|(?<!현)재평가"
)
_BEFORE = "(initial|current|original|before|existing|pre|현재|기존|(조치|개선)전)?"
_RANK = "(rating|ranking|rank|score|level|index|number|no|value|등급|점수)?[sod]?"
_OF = "(of(the)?(failure|effect|cause|fe|fc|fm|fcfm)(mode|effects?|causes?)?)?"
# The first pattern that a header matches gives its role.
_PATTERNS = {
    "rpn": "rpn|riskpriority|위험우선|^위험도$",
    "severity_class": "(sev|severity|hazard)(class|categ)|심각도분류",
    "mode_ratio": "mode(ratio|fraction|percent|distribution)|^(alpha|α)$|모드비",
    "effect_probability": "(effect|loss|conditional)prob|^(beta|β)$|영향확률",
    "failure_rate": (
        "^(part|item|component|basic)?(failurerate|고장[률율]|lambda|λ)(?!.*(source|data|ref|출처))"
    ),
    "time": "^((operating|mission|exposure)timet?|(운용|임무)시간)$",
    "severity": f"^{_BEFORE}(s|sev|severity|심각[도성]|영향도){_RANK}{_OF}$",
    "occurrence": f"^{_BEFORE}(o|p|occ|occurr?([ae]nce)?|prob(ability)?|likelihood|freq(uency)?"
    f"|발생(도|빈도))(ofoccurrence)?{_RANK}{_OF}$",
    "detection": f"^{_BEFORE}(d|det|detec(t|tion|tability)?|검출[도성]|탐지도){_RANK}{_OF}$",
    "id": "^((item|part|mode|fmea?|ref|failure)?(id|no|nr|number|ref)|#|번호|순번|연번)$",
    "action": "action|recommend|mitigation|조치|대책|권고",
    "controls": "control(s|$)|(detection|prevention)(method|means|measure)|관리|검출방법",
    "cause": "cause|mechanism|원인",
    "effect": "effect|consequence|영향",
    "mode": (
        "(fail(ure)?|fault)mode|^(potential)?(mode|failure|fault)s?$|고장(모드|형태|유형)|불량(모드|유형)"
    ),
    "subsystem": (
        "^(sub(system|assembly)|system|assembly|module|(하위|서브|부)(시스템|체계)|시스템|계통)(name)?$"
    ),
    "item": "^(item|component|part|equipment|element|unit|(process)?step|process$|operation$"
    "|focuselement|부품|품목|구성품|항목|품명|공정)",
    "function": "function|기능",
}


@lru_cache(4096)
def role_of(text: str) -> tuple[str, bool]:
    """The role that a header names, if any, and whether it says that it is after action."""
    bare = squeeze(re.sub(r"\(.*?\)|\[.*?\]|\b1 ?[-–~] ?(5|10)\b", "", text) or text)
    plain, marks = re.subn(f"({_AFTER})(actions?|mitigation)?|(?<=\\D)[12]$", "", bare)
    is_after = bool(re.search(_AFTER, squeeze(text)) or (marks and bare.endswith("2")))
    for role, pattern in _PATTERNS.items():
        if re.search(pattern, plain if role in (*RATINGS, "rpn") else bare):
            return role, is_after
    return "", is_after


def severity_class(text: str) -> str:
    """`II` from `II`, `Class 2` or `Critical`; nothing where the text is none of them."""
    words = set(re.findall(r"\w+", key(text)))
    found = [
        name
        for number, (name, word) in enumerate(CLASSES.items(), 1)
        if words & {name.lower(), word, str(number)}
    ]
    return found[0] if len(found) == 1 else ""


def find_header(grid: Grid, table: TableSource, roles: Sequence[Role]) -> Layout | None:
    """The row that names the most roles, alone or together with the row above it."""
    layouts = []
    for index, row in enumerate(grid.rows[:HEADER_WITHIN]):
        if sum(map(looks_numeric, row)) > 2 or all(cell.blank for cell in row):
            continue
        above = grid.rows[index - 1] if index else []
        is_second = any(cell.merged or _is_rating(cell.text) for cell in row)
        is_second = is_second and len({cell.text for cell in above if cell.text}) > 1  # no title
        headers = _stacked(above if is_second else [], row)
        candidates = _candidates(headers, grid.rows[index + 1 : index + 200], table, roles)
        complete = all(candidates[name] for name in ("mode", *table.columns))
        if headers:
            layouts.append(Layout(grid, index, [h for h, _ in headers], candidates, complete))
    return max(layouts, key=lambda layout: layout.rank[:2], default=None)


def _is_rating(text: str) -> bool:
    return len(text) < 40 and role_of(text)[0] in (*RATINGS, "rpn", "effect", "controls")


def _stacked(above: Sequence[Cell], row: Sequence[Cell]) -> list[tuple[Header, str]]:
    """Each header, with the one over it. In a text file, that spreads over the blanks after it."""
    headers, group = [], ""
    for index, cell in enumerate(row):
        top = above[index].text if index < len(above) else ""
        group = top or (group if cell.text else "")
        if index and cell.merged and row[index - 1].source == cell.source:
            continue
        if cell.text and group and group != cell.text:
            own, role = Header.parse(index, cell.text), role_of(cell.text)[0]
            whole = Header.parse(index, f"{group} {cell.text}")
            meaning = cell.text if role else whole.text if role_of(whole.text)[0] else group
            after = " after" * (role_of(group)[1] and role in (*RATINGS, "rpn"))
            headers.append((replace(whole, name=own.name), meaning + after))
        elif text := cell.text or top:
            headers.append((header := Header.parse(index, text), header.text))
        group = group if cell.text and group != cell.text else ""
    return headers


def _candidates(
    headers: list[tuple[Header, str]],
    body: Sequence[Sequence[Cell]],
    table: TableSource,
    roles: Sequence[Role],
) -> dict[str, list[Header]]:
    def texts(header: Header) -> list[Cell]:
        return [
            row[header.index] for row in body if header.index < len(row) and row[header.index].text
        ]

    def is_numbers(header: Header) -> bool:
        cells = texts(header)
        return 3 * sum(cell.text[0].isdigit() for cell in cells) >= len(cells)

    found: dict[str, list[Header]] = {role.name: [] for role in roles}
    chosen = {role: _chosen(headers, wanted) for role, wanted in table.columns.items()}
    taken = {header for matches in chosen.values() for header in matches[:1]}
    taken.update(set_aside([header for header, _ in headers], table))
    for header, meaning in (pair for pair in headers if pair[0] not in taken):
        role, is_after = role_of(meaning)
        if role == "severity" and not is_numbers(header):
            classes = sum(
                bool(severity_class(c.text)) for c in texts(header) if c.text[0].isalpha()
            )
            role = "severity_class" if 2 * classes > len(texts(header)) else role
        if role == "item" and texts(header) and all(map(looks_numeric, texts(header))):
            role = "id"
        if role in (*RATINGS, "rpn"):
            twin = next((h for h in found[role] if is_numbers(h)), None)
            is_past = twin and any(twin.index <= h.index for h in found["rpn"])
            is_again = twin and (is_past or squeeze(twin.name) == squeeze(header.name))
            role = f"after_{role}" if is_after or is_again else role
        if role:
            found[role].append(header)
    for role in (*RATINGS, *(f"after_{name}" for name in RATINGS)):
        found[role] = list(filter(is_numbers, found[role])) or found[role]
    found["effect"].sort(key=lambda header: not re.search("end|system|최종", squeeze(header.text)))
    found["mode"] = [h for h in found["mode"] if not texts(h) or not is_numbers(h)] or found["mode"]
    for role in ("id", "subsystem", "function", "cause", "effect", "controls", "action"):
        found[role] = found[role][-1:] if role == "subsystem" else found[role][:1]
    found["item"] = [h for h in found["item"] if re.search("name|명", h.text.lower())] or found[
        "item"
    ]
    return found | chosen


def _chosen(headers: list[tuple[Header, str]], wanted: str) -> list[Header]:
    """By its header, or, where two have the same, by the column's letter."""
    every = [header for header, _ in headers]
    if matches := named(every, wanted):
        return matches
    if re.fullmatch("[A-Z]{1,2}", wanted):
        index = sum((ord(char) - 64) * 26**n for n, char in enumerate(reversed(wanted))) - 1
        return [header for header in every if header.index == index]
    return []
