"""What a package writes for `fmea`."""

from typing import Annotated

from pydantic import Field

from evidence.analyses.fmea.scales import Scales
from evidence.analyses.fmea.sources import Worksheets
from evidence.engine.fields import Analysis, Number
from evidence.ledger.words import tr
from evidence.reading.model import Located, Model, OneOrMore, Words
from evidence.reading.tables.source import TableSource

_Lines = Annotated[list[Words], OneOrMore]


class Views(Model):
    operational: _Lines = Field(default_factory=list)
    functional: _Lines = Field(default_factory=list)
    physical: _Lines = Field(default_factory=list)


class Fmea(Analysis):
    worksheet: Worksheets
    name: Words | None = None
    system: Words | None = None
    functions: dict[str, Words] = Field(default_factory=dict)
    views: Views | None = None
    environment: _Lines = Field(default_factory=list)
    scales: Scales | None = None
    action_priority: TableSource | None = None
    severity_threshold: Located | None = None
    mission_time: Annotated[str | None, Number(tr("Mission time"), "t", "h", above=0)] = None
