"""What a package says about a life test: its goal, its plan and its record."""

from typing import Annotated

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.words import tr
from evidence.methods.heat_treatments import TreatmentName
from evidence.reading.model import Located, Model, one_of
from evidence.reading.tables.source import TableSource

_ACCELERATION = ("spectrum", "heat_treatment", "test_torque", "frequency")


class Record(Model):
    allowed_backlash: Annotated[str, Number(tr("Allowed backlash"), "j_max", None, above=0)]
    specimens: TableSource


class LifeTest(Analysis):
    mttf: Annotated[str | None, Number(tr("Required MTTF"), "MTTF", "h", above=0)] = None
    reliability: Annotated[
        str | None,
        Number(tr("Required reliability"), "R", above=0, below=1, usual=(0.1, 1), percent=True),
    ] = None
    life: Annotated[str | None, Number(tr("Life at that reliability"), "L", "h", above=0)] = None
    shape: Annotated[str, Number(tr("Weibull shape"), "β", above=0)]
    confidence: Annotated[
        str, Number(tr("Confidence"), "CL", above=0, below=1, usual=(0.5, 1), percent=True)
    ]
    specimens: Annotated[
        str, Number(tr("Specimens planned"), "N", at_least=1, at_most=1e6, whole=True)
    ] = "1"
    failures: Annotated[str, Number(tr("Failures allowed"), "r", at_least=0, whole=True)] = "0"
    spectrum: Located | None = None
    heat_treatment: Annotated[str | None, TreatmentName, Word(tr("Heat treatment"))] = None
    test_torque: Annotated[str | None, Number(tr("Test torque"), "T_test", "N*m", above=0)] = None
    frequency: Annotated[str | None, Number(tr("Rig frequency"), "f", "Hz", above=0)] = None
    amplitude: Annotated[str | None, Number(tr("Amplitude of motion"), "θ_max", "deg", above=0)] = (
        None
    )
    counting: Annotated[str, one_of("cycles", "applications"), Word(tr("The spectrum counts"))] = (
        "cycles"
    )
    gears: Located | None = None
    record: Record | None = None

    def check(self) -> None:
        """There is one goal, and an accelerated test has all of its four keys."""
        self.require_one("mttf", "reliability")
        if self.reliability:
            self.require(["life"], "a goal of reliability")
        else:
            self.forbid(self.model_fields_set & {"life"}, "a goal of MTTF")
        if self.model_fields_set & {*_ACCELERATION, "gears"}:
            self.require(_ACCELERATION, "an accelerated test")

    def means_of_tests(self) -> list[str]:
        """A life test is run on a rig. A plan has no table of results, and so shows nothing."""
        return ["MC4"]
