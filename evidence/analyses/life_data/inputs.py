"""What a package writes for `life_data`."""

from typing import Annotated

from evidence.engine.fields import Analysis, Number
from evidence.ledger.words import tr
from evidence.reading.tables.source import TableSource


class LifeData(Analysis):
    data: TableSource
    confidence: Annotated[
        str, Number(tr("Confidence of each bound"), "CL", above=0.5, below=1, percent=True)
    ] = "95 %"
