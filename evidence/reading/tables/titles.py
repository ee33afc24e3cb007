"""What a title or a note says about the unit of a column, as `Results in ksi` does."""

import re
from collections.abc import Iterator, Sequence

from evidence.ledger import units
from evidence.reading.tables.headers import Header, squeeze
from evidence.reading.tables.layout import Layout
from evidence.reading.tables.numbers import looks_numeric
from evidence.reading.tables.summary_rows import Row

# Places where a unit stands by itself. After a number, as in `at least 120 ksi`, it does not.
_UNIT = re.compile(r"\bin (\S+)|[(\[](?:in )?([^()\[\]]+)[)\]]|[:,] *([^\s,:]+)$")
_LIST_OF_UNITS = re.compile(r"(?i)(?:\bunits?\b|einheit|단위)(?: are| is)?[ :=]*(.+)")
_PER_MILLION_HOURS = re.compile(r"(?i)(per |/ ?)(million|10\^?[6⁶]|1e6) ?(flight )?h")
_PER_EVENT = re.compile(r"(?i)\bper (flight|mission|sortie)\b(?![ -]?h)")
_SCALE_AFTER = (
    r"(?i)(?:\bin |[(\[]|(?:units?|단위) ?: ?)(?:{words})"  # in thousands
    r"|(?:(?<![\w.])(?<!\d )|(?<=cycles)|(?<=hours))[x×*] ?(?:{power})"  # × 1000, but not 25 × 1000
)
# The letter that starts a unit with this scale in it, as in kcycles: how a title gives the scale.
_SCALES = {
    "k": re.compile(_SCALE_AFTER.format(
        words=r"thousands?\b|1?,?'?000'?s\b|천", power=r"1[, ]?000(?![,\d])|10(?:\^3|³)|1e3")),
    "M": re.compile(_SCALE_AFTER.format(
        words=r"millions?\b|백만", power=r"1,?000,?000|10(?:\^6|⁶)|1e6")),
}  # fmt: skip
_OTHER_SCALE = re.compile(
    _SCALE_AFTER.format(words=r"hundreds\b|billions?\b|만 ?회", power=r"(?:10(?:\^-|⁻)|1e-)")
    + r"|(?:cycles|hours) ?[x×*/] ?100?\b(?![,^ ]\d)"
)


def titles_against(header: Header, unit: str, layout: Layout) -> list[Row]:
    """The titles and notes that give the column another unit than `unit`, or a scale."""
    against = []
    for row in titles_and_notes(layout):
        text = ": ".join(dict.fromkeys(cell.text.rstrip(":") for cell in row if cell.text))
        phrases = re.split(r";|\. |, (?=\w+ (?:\w+ )?in )", text)
        ours = [phrase for phrase in phrases if not _is_about_another(phrase, header, layout)]
        if any(_gives_scale(phrase, unit) for phrase in ours) or _gives_other_unit(ours, unit):
            against.append(row)
    return against


def titles_and_notes(layout: Layout) -> Iterator[Row]:
    """The rows above the header, and those beneath it that hold one text."""
    yield from layout.grid.rows[: layout.header_row]
    if len(layout.headers) > 1:
        for row in layout.body:
            is_lone = len({cell.text for cell in row if cell.text}) == 1
            if is_lone and not any(map(looks_numeric, row)):
                yield row


def _is_about_another(phrase: str, header: Header, layout: Layout) -> bool:
    """Whether the phrase names another column of numbers, and not this one."""
    words = squeeze(phrase)
    if squeeze(header.name) in words:
        return False
    for other in layout.headers:
        if len(other.name) > 1 and squeeze(other.name) in words:
            cells = [row[other.index] for row in layout.body[:30] if other.index < len(row)]
            may_number_rows = other == layout.headers[0] and not other.unit
            if any(map(looks_numeric, cells)) and not may_number_rows:
                return True
    return False


def _gives_scale(phrase: str, unit: str) -> bool:
    for prefix, scale in _SCALES.items():
        if scale.search(phrase) and not unit.startswith(prefix):
            return True
    return bool(_OTHER_SCALE.search(phrase)) and unit not in ("FPMH", "FIT")


def _gives_other_unit(phrases: Sequence[str], unit: str) -> bool:
    """Whether they name units that convert to `unit`, and `unit` is not among them."""
    named = [name for phrase in phrases for name in _units_in(phrase)]
    if units.dimension(unit) == units.dimension("1/h") and not named:
        return any(_PER_EVENT.search(phrase) for phrase in phrases)
    rivals = [name for name in named if units.dimension(name) == units.dimension(unit)]
    return bool(rivals) and not any(units.is_same(name, unit) for name in rivals)


def _units_in(phrase: str) -> list[str]:
    words = ["".join(groups) for groups in _UNIT.findall(phrase)]
    listed = _LIST_OF_UNITS.search(phrase)
    if listed:
        words += re.split(r"[,\s]+", listed[1])
    else:
        words = [word for word in words if len(word) > 1]  # `Panel (A)` names no unit
    if _PER_MILLION_HOURS.search(phrase):
        words.append("FPMH")
    bare = [word.strip(".,:()[]") for word in words]
    return [units.spell(word) for word in bare if units.is_unit(word)]
