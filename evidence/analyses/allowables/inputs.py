"""What a package writes for `allowables`."""

from typing import Annotated

from evidence.analyses.allowables import methods, pooling
from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Model, one_of
from evidence.reading.tables.source import TableSource


class Summary(Model):
    mean: Annotated[str, Number(tr("Mean"), "x̄", None, above=0)]
    std: Annotated[str, Number(tr("Standard deviation"), "s", None, above=0)]
    n: Annotated[str, Number(tr("Number of specimens"), "n", at_least=2, at_most=1e6, whole=True)]


class Allowables(Analysis):
    data: TableSource | None = None
    summary: Summary | None = None
    method: Annotated[str | None, one_of(*methods.SINGLE, *pooling.POOLED), Word(tr("Method"))] = (
        None
    )
    modified_cv: Annotated[bool | None, Word(tr("Modified CV"))] = None

    def check(self) -> None:
        """A summary allows only the normal method, and only some methods have a modified CV."""
        self.require_one("data", "summary")
        if self.summary and self.method not in (None, "normal"):
            raise refusal(self.at("method"), f"{self.method} needs the results; give 'data'")
        if self.modified_cv and self.method not in (None, "normal", *pooling.POOLED):
            self.forbid(["modified_cv"], f"the {self.method} method")

    def means_of_tests(self) -> list[str]:
        """Coupons are tested in a laboratory."""
        return ["MC4"]
