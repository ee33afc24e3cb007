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
    lowest: str  # its lowest header
    group: str  # what stands over that
    cells: list[Cell]
    above: frozenset[str]  # the texts of the header, and of the row before it, squeezed

    @property
    def index(self) -> int:
        """The column's place, from 0."""
        return self.header.index

    @cached_property
    def holds(self) -> Holds:
        """What most of its cells are."""
        return holds(self.cells)

    @cached_property
    def is_bare_numbers(self) -> bool:
        """Whether over three quarters of its filled cells are numbers with no words."""
        filled = [cell for cell in self.cells if cell.text]
        return 4 * sum(map(looks_numeric, filled)) > 3 * len(filled)

    @cached_property
    def meaning(self) -> Meaning:
        """The first that suits the cells: of its own header, of the whole, or of the group's."""
        texts = [self.lowest]
        if self.group:
            texts += [f"{self.group} {self.lowest}", self.group]
        is_recommended = Meaning("action", Fit.BEST) in meanings(self.group)
        if is_recommended and role_of(self.lowest) == "controls":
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
            if self.holds is Holds.NUMBERS and self.is_bare_numbers:
                return meaning
            return None
        if role == "severity" and self._holds_classes():
            return Meaning("severity_class", Fit.WEAK)
        if role == "detection" and self.holds is Holds.PROSE and self._is_varied():
            return Meaning("controls", Fit.LAST_RESORT)
        if role == "risk" and self.holds is Holds.PROSE:
            return None
        if role in _PROSE and self.is_bare_numbers:
            return None
        if role == "item" and squeeze(self.lowest) == "unit" and self._holds_units():
            return None
        if role == "item" and self.is_bare_numbers:
            return Meaning("id", Fit.GOOD)
        return meaning

    def _holds_units(self) -> bool:
        units = [unit_in(cell) for cell in self.cells if cell.text]
        return bool(units) and all(units)

    def _holds_classes(self) -> bool:
        texts = [cell.text for cell in self.cells if cell.text]
        classes = sum(bool(severity_class(text)) for text in texts if text[0].isalpha())
        return self.holds is not Holds.NUMBERS and 2 * classes > len(texts)

    def _is_varied(self) -> bool:
        """Means of detection: not the words of a scale such as Easy and Hard, nor a footer."""
        phrases = {cell.text for cell in self.cells if len(cell.text.split()) > 1}
        filled = sum(bool(cell.text) for cell in self.cells)
        return len(phrases) > 1 and 3 * filled > len(self.cells)


_ByRole = dict[str, list[Heading]]


def assign_roles(
    headings: list[Heading], table: TableSource, roles: Sequence[Role]
) -> dict[str, list[Header]]:
    """The columns for each role. Several are a tie, which the package must settle."""
    chosen = {role: _chosen(headings, wanted) for role, wanted in table.columns.items()}
    taken = {matches[0].header for matches in chosen.values() if matches}
    taken.update(set_aside([heading.header for heading in headings], table))
    free = [heading for heading in headings if heading.header not in taken]
    rivals = _by_role(free, chosen)
    has_classes = "severity_class" in rivals
    assigned = {role: _best(role, of_role, has_classes) for role, of_role in rivals.items()}
    assigned |= chosen
    _drop_stray_after(assigned, chosen)
    used = {heading for of_role in assigned.values() for heading in of_role}
    _complete_from_rpn(assigned, [heading for heading in free if heading not in used])
    return {
        role.name: [heading.header for heading in assigned.get(role.name, [])] for role in roles
    }


def _chosen(headings: list[Heading], wanted: str) -> list[Heading]:
    """By its header, by its letter, by its group, or by its header with words from above it."""
    headers = named([heading.header for heading in headings], wanted)
    if headers:
        return [heading for heading in headings if heading.header in headers]
    for heading in headings:
        if column_letters(heading.index + 1) == wanted:
            return [heading]
    target = squeeze(wanted)
    for heading in headings:
        if heading.group and squeeze(heading.group) == target:
            return [heading]
    return [heading for heading in headings if _is_joined_from_above(target, heading)]


def _is_joined_from_above(target: str, heading: Heading) -> bool:
    name = squeeze(heading.lowest)
    return target.endswith(name) and target.removesuffix(name) in heading.above


def _by_role(free: list[Heading], chosen: _ByRole) -> _ByRole:
    """From left to right, so that a rating which comes again is the one after action."""
    rivals: _ByRole = defaultdict(list)
    for heading in free:
        role = heading.meaning.role
        if role in (*RATINGS, *STATED):
            firsts = chosen.get(role) or rivals[role]
            ends = [end for name in _ENDS_A_SET for end in chosen.get(name) or rivals[name]]
            is_again = _comes_again(heading, firsts, ends)
            if role in ("risk", "priority"):  # one set may have a score and a level
                is_again = is_again and any(rivals[after] for after in AFTER_RATINGS)
            if is_again or says_after(heading.header.text):
                role = f"after_{role}"
        if role:
            rivals[role].append(heading)
    return {role: of_role for role, of_role in rivals.items() if of_role}


def _comes_again(heading: Heading, firsts: list[Heading], ends: list[Heading]) -> bool:
    """Whether it repeats a column to its left, as a second set of ratings does."""
    is_rating = heading.meaning.role in RATINGS
    is_numbered_second = re.search(r"\D(2|\.1)$", heading.lowest)
    for first in firsts:
        if first.index >= heading.index or (is_rating and not _is_alike(first, heading)):
            continue
        is_past_end = any(first.index <= end.index < heading.index for end in ends)
        is_namesake = squeeze(first.header.name) == squeeze(heading.header.name)
        if is_past_end or is_namesake or is_numbered_second:
            return True
    return False


def _is_alike(first: Heading, second: Heading) -> bool:
    """The words for a rating, or a vaguer header, are not that rating again."""
    if first.holds is Holds.PROSE or second.meaning.fit < first.meaning.fit:
        return False
    return {first.holds, second.holds} != {Holds.NUMBERS, Holds.GRADES}


def _best(role: str, rivals: list[Heading], has_classes: bool) -> list[Heading]:
    """The best columns for a role. A tie is settled here only where it can change no number."""
    top = max(heading.standing for heading in rivals)
    best = [heading for heading in rivals if heading.standing == top]
    if role == "item" and has_classes:  # criticality is added up by item
        return best
    if role == "subsystem" or (role == "item" and best[0].meaning.fit is Fit.GOOD):
        return [best[-1]]  # the innermost
    if role.removeprefix("after_") in ("id", "item", "function", "risk", "priority", *_PROSE):
        return [best[0]]
    return best


def _drop_stray_after(assigned: _ByRole, chosen: _ByRole) -> None:
    """One such column, ahead of the first ratings, is no second set: `POST detect` is a test."""
    repeated = [role for role in (*RATINGS, "rpn") if assigned.get(f"after_{role}")]
    if len(repeated) != 1:
        return
    (rating,) = repeated
    role = f"after_{rating}"
    if rating not in RATINGS or role in chosen or not assigned.get(rating):
        return
    firsts = [heading.index for name in RATINGS for heading in assigned.get(name, [])]
    if assigned[role][0].index < min(firsts):
        del assigned[role]


def _complete_from_rpn(assigned: _ByRole, spare: list[Heading]) -> None:
    """The sheet's own RPN shows which column is the third rating, whatever its header."""
    missing = [rating for rating in RATINGS if not assigned.get(rating)]
    if len(missing) != 1 or not assigned.get("rpn"):
        return
    (third,) = missing
    known = [assigned[rating][0].cells for rating in RATINGS if rating != third]
    fitting = []
    for heading in spare:
        if role_of(heading.lowest) not in ("", third, *_PROSE):
            continue
        varies = len({stated_number(cell) for cell in heading.cells} - {None}) > 1
        if varies and is_product(assigned["rpn"][0].cells, [*known, heading.cells]):
            fitting.append(heading)
    if len(fitting) == 1:
        assigned[third] = fitting
