"""What a package writes for `test_results`."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from evidence.engine.fields import Analysis
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, Words
from evidence.reading.package.document import Date
from evidence.reading.package.evidence_entries import Means
from evidence.reading.tables.source import TableSource
from evidence.reading.yaml_file import Data, Items, Keyed, Written


class Instrument(Model):
    """One piece of test equipment."""

    name: Words
    serial: Words | None = None
    calibrated: Date | None = None
    due: Date | None = None  # the last day on which the calibration is valid


class Photograph(Model):
    """A picture of the article or of the set-up."""

    file: Located
    caption: Words | None = None

    @classmethod
    def expand(cls, data: Written | Items) -> Data:
        """A file's name is enough."""
        return Keyed.of(data.source, file=data)


class TestResults(Analysis):
    """Only `results` is needed. The rest makes the chapter a test report."""

    results: Annotated[Any, PlainValidator(lambda data: data), LooksLike(TableSource, list[str])]
    means: Means = Field(default_factory=lambda: ["MC4"])
    article: Words | None = None
    date: Date | None = None
    place: Words | None = None
    setup: Located | None = None
    equipment: list[Instrument] = Field(default_factory=list)
    photographs: Annotated[list[Photograph], OneOrMore] = Field(default_factory=list)

    def check(self) -> None:
        """A calibration can be checked only against the day of the test."""
        if any(instrument.due for instrument in self.equipment):
            self.require(["date"], "a calibration that is 'due'")

    def means_of_tests(self) -> list[str]:
        """A laboratory test, unless the package says otherwise."""
        return self.means
