"""What a package writes for `failure_rates`."""

from functools import reduce
from operator import or_
from types import GenericAlias
from typing import Annotated, Any

from pydantic import PlainValidator

from evidence.analyses.failure_rates import drives, electronics, fittings
from evidence.analyses.failure_rates.electronics import Given
from evidence.analyses.failure_rates.listing import PartsTable
from evidence.analyses.failure_rates.part import Part
from evidence.engine.fields import Analysis
from evidence.reading.model import LooksLike
from evidence.reading.tables.source import TableSource

MODELS: dict[str, type[Part]] = {
    "given": Given,
    "nswc_motor": drives.Motor,
    "nswc_bearing": drives.Bearing,
    "nswc_gear": drives.Gear,
    "nswc_shaft": drives.Shaft,
    "nswc_brake": fittings.Brake,
    "nswc_sensor": fittings.Sensor,
    "nswc_fastener": fittings.Fastener,
    "nswc_spring": fittings.Spring,
    "217plus": electronics.Plus217,
}

# For the schema only: parts by their names, each of any one model.
_NAMED = GenericAlias(dict, (str, reduce(or_, MODELS.values())))


class FailureRates(Analysis):
    parts: Annotated[
        Any, PlainValidator(lambda data: data), LooksLike(TableSource, PartsTable, _NAMED)
    ]
    constants: TableSource | None = None
