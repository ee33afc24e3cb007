"""The columns of a ready spectrum: which of them give the load, and which the cycles."""

from dataclasses import replace

import numpy as np

from evidence.analyses.load_spectrum.loads import as_load, working_unit
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Column
from evidence.ledger.source import InputError, Problems, refusal
from evidence.ledger.words import tr
from evidence.methods.sn_curves import with_header
from evidence.methods.spectra import spellings
from evidence.reading.tables.headers import Role
from evidence.reading.tables.records import Records, quoted
from evidence.reading.tables.source import TableSource

# fmt: off
_CYCLES = Role("cycles", tr("Cycles"), ("count", "counts", "total", "number of cycles", "횟수",
                                        "사이클", "빈도"),
               weak=("n",), required=True, numeric=True, is_own=True)
_OF_TORQUE = (
    Role("torque", tr("Peak load"), ("load", "peak", "peak torque", "moment", "토크", "하중",
                                     "부하"), numeric=True),
    Role("range", tr("Range"), ("torque range", "범위"), numeric=True),
    Role("mean", tr("Mean"), ("mean torque", "평균"), numeric=True),
)
_OF_ANY_LOAD = (
    _OF_TORQUE[0],
    Role("range", tr("Range"), spellings("range"), numeric=True),
    Role("mean", tr("Mean"), spellings("mean"), numeric=True),
    Role("amplitude", tr("Amplitude"), spellings("amplitude"), numeric=True),
    Role("max", tr("Maximum"), (*spellings("max"), "peak stress", "peak force"), numeric=True),
    Role("min", tr("Minimum"), spellings("min"), numeric=True),
    Role("ratio", tr("Stress ratio"), spellings("ratio"), numeric=True),
    Role("level", tr("Level"), ("stress", "force", "strain", "bending moment", "load factor", "nz",
                                "g", "load level", "응력", "하중 배수"), numeric=True),
)
_ANY_CYCLES = replace(_CYCLES, headers=(*_CYCLES.headers, "occurrences", "n cycles", "cycles n",
                                        "cycle count", "applied cycles", "ni"))
_RATES = tuple(f"{count}/{span}" for count in ("cycles", "occurrences", "count")
               for span in ("h", "hr", "hour", "FH", "flight hour", "100 h", "1000 h", "flight"))
_CYCLES_PER = replace(_ANY_CYCLES, headers=(*_ANY_CYCLES.headers, *_RATES),
                      within=("cyclesper", "occurrencesper"))
_EXCEEDANCES = Role("exceedances", tr("Exceedances"),
                    ("cumulative", "초과 횟수", "누적 횟수", "누적 빈도"),
                    within=("exceed", "cumulativecycle", "cumulativeoccur", "cumulativefreq",
                            "cumulativecount", "cumulativenumber", "cumcycle"),
                    required=True, numeric=True, is_own=True)
# fmt: on
# The first of these sets of roles that fits a table is used.
_READINGS = (
    (_ANY_CYCLES, *_OF_ANY_LOAD),
    (_CYCLES, *_OF_TORQUE),
    (_CYCLES_PER, *_OF_ANY_LOAD),
    (_EXCEEDANCES, *_OF_ANY_LOAD),
)
_EXAMPLES = {"stress": "MPa", "force": "kN", "strain": "ue", "factor": "g0", "nz": "g0"}
# The sets of columns that give a cycle. The first that a table has is used.
_FORMS = (
    ("range", "mean"), ("amplitude", "mean"), ("max", "min"), ("torque", "min"),
    ("range", "max"), ("range", "min"), ("range", "ratio"), ("range",), ("torque",),
    ("amplitude", "max"), ("amplitude", "min"), ("amplitude", "ratio"), ("amplitude",),
    ("max", "mean"), ("max", "ratio"), ("max",), ("level",),
)  # fmt: skip


def read_records(table: TableSource, sheet: Sheet) -> Records:
    """The table, with a role for each column that could have one."""
    named = table.columns.keys() | table.units.keys()
    fitting = [roles for roles in _READINGS if named <= {role.name for role in roles}]
    errors = []
    for roles in fitting or _READINGS[:1]:
        try:
            return _with_gravity(sheet.read(table, roles))
        except InputError as error:
            errors.append(error)
    unexplained = [error for error in errors if "no column is known" not in str(error)]
    raise (unexplained or errors)[0]


def _with_gravity(records: Records) -> Records:
    """`[G]` is no unit elsewhere, and over a load it is gravity."""
    for role, header in records.layout.columns.items():
        if header.unknown_unit == "G" and role not in records.table.units:
            records = with_header(role, replace(header, unit="g"), records)
    return records


def choose_form(records: Records) -> tuple[tuple[str, ...], dict[str, np.ndarray]]:
    """The roles that give the load, and the numbers of the others in the unit of the first."""
    present = {role.name for role in _OF_ANY_LOAD if role.name in records}
    named = present & records.table.columns.keys()
    _refuse_unclear(present, named, records)
    forms = [form for form in _FORMS if present >= set(form) and _is_one_load(form, named, records)]
    if not forms:
        raise refusal(
            records.layout.source,
            "the table needs 'amplitude' or 'range' with its 'mean', or 'max' and 'min', or "
            "'torque'; name one like columns: {amplitude: HEADER}",
        )
    form = max(forms, key=lambda form: len(named.intersection(form)))
    own = stated_unit(form[0], records)
    others = {}
    for role in sorted(present - set(form)):
        content = records.content(records.layout.columns[role])
        if role != "ratio" and (numbers := content.in_unit(own)) is not None:
            others[role] = numbers
        records.release(role)
    return form, others


def _refuse_unclear(present: set[str], named: set[str], records: Records) -> None:
    """A column that is only called a load could be a peak, a mean or an amplitude."""
    if "torque" not in present or named & {"amplitude", "max"}:
        return
    if "range" in present:
        message = "the table needs either 'torque', or 'range' with its 'mean'"
        raise refusal(
            records.layout.source, f"{message}; name one with columns: {{torque: HEADER}}"
        )
    if "mean" in present and "min" not in present:
        header = quoted(records.layout.columns["mean"].text)
        raise refusal(
            records.layout.source,
            "'torque' is the peak of a cycle, so it takes no mean; give the 'range', which is "
            f"twice the amplitude, in its place, or add ignore: [{header}]",
        )


def _is_one_load(form: tuple[str, ...], named: set[str], records: Records) -> bool:
    """Whether a second column is of the same sort as the first, and not an angle or a time."""
    if len(form) == 1 or form[1] in ("ratio", "mean", *named):
        return True
    first, second = (stated_unit(role, records) for role in form)
    return not first or units.dimension(first) == units.dimension(second)


def stated_unit(role: str, records: Records) -> str:
    """The unit that the package or the table gives a column, if either does."""
    return records.table.units.get(role) or records.content(records.layout.columns[role]).unit


def load_columns(form: tuple[str, ...], records: Records) -> dict[str, Column]:
    """The columns of the load, in the unit that it is worked in."""
    header = records.layout.columns[form[0]].text
    like = next((unit for word, unit in _EXAMPLES.items() if word in header.lower()), "N*m")
    written_in = records.numbers(form[0], like=like).unit
    try:
        unit = working_unit(written_in)
    except units.UnitError as error:
        raise refusal(records.layout.source, f"'{header}' has the wrong unit: {error}") from error
    read_in = unit
    if as_load(written_in) != written_in:
        read_in = written_in
    problems = Problems()
    columns = {}
    for role in form:
        with problems.gather():
            if role == "ratio":
                columns[role] = records.numbers(role, "")
            else:
                least = 0 if role in ("range", "amplitude") else None
                _refuse_bare(role, written_in, records)
                columns[role] = replace(records.numbers(role, read_in, at_least=least), unit=unit)
    problems.refuse_if_any()
    return columns


def _refuse_bare(role: str, written_in: str, records: Records) -> None:
    """Beside a column in per cent, a bare number would be read as a hundred times its size."""
    if written_in == "%":
        records.numbers(role, like="%")
