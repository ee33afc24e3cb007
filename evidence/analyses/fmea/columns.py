"""Which column plays which role: by its whole header and its cells, the best match first."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from evidence.analyses.fmea.ratings import Holds, holds, is_product, severity_class, stated_number
from evidence.analyses.fmea.roles import AFTER_RATINGS, RATINGS, STATED
from evidence.analyses.fmea.vocabulary import Fit, Meaning, meanings, role_of, says_after
from evidence.reading.tables.grid import Cell
from evidence.reading.tables.headers import Header, Role, named, squeeze
from evidence.reading.tables.layout import set_aside
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.source import TableSource
from evidence.reading.tables.unit_columns import unit_in
from evidence.reading.tables.workbooks.cells import column_letters

_PROSE = ("cause", "effect", "controls", "action")
_ENDS_A_SET = ("rpn", "risk", "priority", "action")
_NO_ROLE = Meaning("", Fit.LAST_RESORT)


@dataclass(frozen=True, eq=False)
class Heading:
    """A column, with the first of its cells."""

    header: Header
    own: str  # its lowest header
    group: str  # what stands over that
    cells: list[Cell]
    above: frozenset[str]  # the texts of the header, and of the row before it, squeezed

    @property
    def index(self) -> int:
        return self.header.index

    @cached_property
    def holds(self) -> Holds:
        return holds(self.cells)

    @cached_property
    def is_bare_numbers(self) -> bool:
        filled = [cell for cell in self.cells if cell.text]
        return 4 * sum(map(looks_numeric, filled)) > 3 * len(filled)

    @cached_property
    def meaning(self) -> Meaning:
        """The first that suits the cells: of its own header, of the whole, or of the group's."""
        whole = f"{self.group} {self.own}"
        texts = [self.own, whole, self.group] if self.group else [self.own]
        if role_of(self.own) == "controls" and Meaning("action", Fit.BEST) in meanings(self.group):
            texts = [self.group]  # recommended controls are actions
        options = (self._suited(meaning) for text in texts for meaning in meanings(text))
        return next(filter(None, options), _NO_ROLE)

    @property
    def standing(self) -> tuple[bool, bool, Fit]:
        """Of two columns for one role, the greater is taken."""
        if self.meaning.role in (*RATINGS, "rpn"):
            is_usable = self.holds in (Holds.NUMBERS, Holds.NOTHING)
            return is_usable, self.meaning.fit > Fit.WEAK, Fit.GOOD
        if self.meaning.role == "mode":
            return not self.is_bare_numbers, any(cell.text for cell in self.cells), self.meaning.fit
        return True, True, self.meaning.fit

    def _suited(self, meaning: Meaning) -> Meaning | None:
        role = meaning.role
        is_weak = meaning.fit <= Fit.WEAK
        if role == "severity" and is_weak:  # a consequence in words is an effect
            return meaning if self.holds is Holds.NUMBERS and self.is_bare_numbers else None
        if role == "severity" and self._holds_classes():
            return Meaning("severity_class", Fit.WEAK)
        if role == "detection" and self.holds is Holds.PROSE and self._is_varied():
            return Meaning("controls", Fit.LAST_RESORT)
        if role == "risk" and self.holds is Holds.PROSE:
            return None
        if role in _PROSE and self.is_bare_numbers:
            return None
        if role == "item" and squeeze(self.own) == "unit" and self._holds_units():
            return None
        if role == "item" and self.is_bare_numbers:
            return Meaning("id", Fit.GOOD)
        return meaning

    def _holds_units(self) -> bool:
        found = [unit_in(cell) for cell in self.cells if cell.text]
        return bool(found) and all(found)

    def _holds_classes(self) -> bool:
        texts = [cell.text for cell in self.cells if cell.text]
        classes = sum(bool(severity_class(text)) for text in texts if text[0].isalpha())
        return self.holds is not Holds.NUMBERS and 2 * classes > len(texts)

    def _is_varied(self) -> bool:
        """Means of detection: not the words of a scale such as Easy and Hard, nor a footer."""
        phrases = {cell.text for cell in self.cells if len(cell.text.split()) > 1}
        filled = sum(bool(cell.text) for cell in self.cells)
        return len(phrases) > 1 and 3 * filled > len(self.cells)


def assign_roles(
    headings: list[Heading], table: TableSource, roles: Sequence[Role]
) -> dict[str, list[Header]]:
    """The columns for each role. Several are a tie, which the package must settle."""
    chosen = {role: _chosen(headings, wanted) for role, wanted in table.columns.items()}
    taken = {heading.header for matches in chosen.values() for heading in matches[:1]}
    taken.update(set_aside([heading.header for heading in headings], table))
    free = [heading for heading in headings if heading.header not in taken]
    rivals = _by_role(free, chosen)
    found = {role: _best(role, own, "severity_class" in rivals) for role, own in rivals.items()}
    found |= chosen
    _drop_stray_after(found, chosen)
    used = {heading for own in found.values() for heading in own}
    _complete_from_rpn(found, [heading for heading in free if heading not in used])
    return {role.name: [own.header for own in found.get(role.name, [])] for role in roles}


def _chosen(headings: list[Heading], wanted: str) -> list[Heading]:
    """By its header, by its letter, by its group, or by its header with words from above it."""
    headers = named([heading.header for heading in headings], wanted)
    by_header = [heading for heading in headings if heading.header in headers]
    target = squeeze(wanted)
    return (
        by_header
        or [own for own in headings if column_letters(own.index + 1) == wanted]
        or [own for own in headings if own.group and squeeze(own.group) == target][:1]
        or [
            own
            for own in headings
            if target.endswith(name := squeeze(own.own)) and target.removesuffix(name) in own.above
        ]
    )


def _by_role(free: list[Heading], chosen: dict[str, list[Heading]]) -> dict[str, list[Heading]]:
    found: dict[str, list[Heading]] = defaultdict(list)
    for heading in free:
        role = heading.meaning.role
        if role in (*RATINGS, *STATED):
            firsts = chosen.get(role) or found[role]
            ends = [own for end in _ENDS_A_SET for own in chosen.get(end) or found[end]]
            is_again = _comes_again(heading, firsts, ends)
            if role in ("risk", "priority"):  # one set may have a score and a level
                is_again = is_again and any(found[after] for after in AFTER_RATINGS)
            if is_again or says_after(heading.header.text):
                role = f"after_{role}"
        if role:
            found[role].append(heading)
    return {role: own for role, own in found.items() if own}


def _comes_again(heading: Heading, firsts: list[Heading], ends: list[Heading]) -> bool:
    """Whether it repeats a column to its left, as a second set of ratings does."""
    is_rating = heading.meaning.role in RATINGS
    for first in (own for own in firsts if own.index < heading.index):
        if is_rating and not _is_alike(first, heading):
            continue
        is_past_end = any(first.index <= end.index < heading.index for end in ends)
        is_namesake = squeeze(first.header.name) == squeeze(heading.header.name)
        if is_past_end or is_namesake or re.search(r"\D(2|\.1)$", heading.own):
            return True
    return False


def _is_alike(first: Heading, second: Heading) -> bool:
    """The words for a rating, or a vaguer header, are not that rating again."""
    if first.holds is Holds.PROSE or second.meaning.fit < first.meaning.fit:
        return False
    return {first.holds, second.holds} != {Holds.NUMBERS, Holds.GRADES}


def _best(role: str, rivals: list[Heading], has_classes: bool) -> list[Heading]:
    top = max(heading.standing for heading in rivals)
    best = [heading for heading in rivals if heading.standing == top]
    if role == "item" and has_classes:  # criticality is added up by item
        return best
    if role == "subsystem" or (role == "item" and best[0].meaning.fit is Fit.GOOD):
        return best[-1:]  # the innermost
    if role.removeprefix("after_") in ("id", "item", "function", "risk", "priority", *_PROSE):
        return best[:1]
    return best


def _drop_stray_after(found: dict[str, list[Heading]], chosen: dict[str, list[Heading]]) -> None:
    """One such column, ahead of the first ratings, is no second set: `POST detect` is a test."""
    after = [role for role in (*RATINGS, "rpn") if found.get(f"after_{role}")]
    if len(after) == 1 and after[0] in RATINGS and (role := f"after_{after[0]}") not in chosen:
        firsts = [own.index for rating in RATINGS for own in found.get(rating, [])]
        if found.get(after[0]) and found[role][0].index < min(firsts):
            del found[role]


def _complete_from_rpn(found: dict[str, list[Heading]], spare: list[Heading]) -> None:
    """The sheet's own RPN shows which column is the third rating, whatever its header."""
    missing = [rating for rating in RATINGS if not found.get(rating)]
    if len(missing) != 1 or not found.get("rpn"):
        return
    known = [found[rating][0].cells for rating in RATINGS if rating not in missing]
    fitting = [
        heading
        for heading in spare
        if role_of(heading.own) in ("", missing[0], *_PROSE)
        and len({stated_number(cell) for cell in heading.cells} - {None}) > 1
        and is_product(found["rpn"][0].cells, [*known, heading.cells])
    ]
    if len(fitting) == 1:
        found[missing[0]] = fitting
