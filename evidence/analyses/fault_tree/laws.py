"""Events of an Open-PSA file whose probability is a law of time other than the exponential."""

from dataclasses import fields
from typing import Annotated

from evidence.analyses.fault_tree.inputs import EXPOSURE, Event
from evidence.core.fault_tree.periodic_test import PeriodicTest
from evidence.engine.fields import Number, Word
from evidence.engine.sheet import Sheet
from evidence.ledger.source import refusal
from evidence.ledger.words import joined, tr

_CITATION = "Open-PSA, stochastic layer"
# {t} is the time.
_FORMULAS = {
    "GLM": (
        "rate / (rate + repair_rate) * (1 - exp(-(rate + repair_rate) * {t}))"
        " + on_demand * exp(-(rate + repair_rate) * {t})"
    ),
    "Weibull": "1 - exp(-((max({t} - shift, 0 h) / scale) ** shape))",
}
_SETTLED = "max(on_demand, rate / (rate + repair_rate))"  # GLM moves from the one to the other
_WORST = tr("Probability at the worst time")


def _chance(label: str, symbol: str) -> Number:
    return Number(label, symbol, at_least=0, at_most=1)


class LawEvent(Event):
    """Only a file gives these keys. With no `time`, the law is taken at the flight time."""

    law: Annotated[str, Word(tr("Law of time"))]
    time: Annotated[str | None, Number(tr("Time"), "t_e", "h", at_least=0)] = None
    on_demand: Annotated[str | None, _chance(tr("Failure on demand"), "γ")] = None
    repair_rate: Annotated[str | None, Number(tr("Repair rate"), "μ", "1/h", at_least=0)] = None
    scale: Annotated[str | None, Number(tr("Characteristic life"), "η", "h", above=0)] = None
    shape: Annotated[str | None, Number(tr("Weibull shape"), "β", above=0)] = None
    shift: Annotated[str | None, Number(tr("Time with no failure"), "t_0", "h", at_least=0)] = None
    interval: Annotated[str | None, Number(tr("Test interval"), "τ_t", "h", above=0)] = None
    first_test: Annotated[str | None, Number(tr("First test"), "θ", "h", at_least=0)] = None
    rate_in_test: Annotated[
        str | None, Number(tr("Failure rate under test"), "λ_t", "1/h", at_least=0)
    ] = None
    failed_by_test: Annotated[str | None, _chance(tr("Failure caused by a test"), "γ_t")] = None
    test_duration: Annotated[str | None, Number(tr("Length of a test"), "t_t", "h", above=0)] = None
    available_in_test: Annotated[
        str | None, Number(tr("Available under test"), "x", at_least=0, at_most=1, whole=True)
    ] = None
    coverage: Annotated[str | None, _chance(tr("Test coverage"), "σ")] = None
    bad_restart: Annotated[str | None, _chance(tr("Failure at restart"), "ω")] = None

    @property
    def is_quantified(self) -> bool:
        """Its law gives it a probability."""
        return True

    def check(self) -> None:
        """The reader has counted the arguments."""


def enter_law(event: LawEvent, title: str, sheet: Sheet) -> None:
    """Enters the probability at the time that the file names, as the format defines it."""
    sheet.amend("law", is_choice=False)
    time = "flight_time"
    if event.time:
        time = "time"
    if time not in sheet:
        message = f"this <{event.law}> needs the mission time; give the tree its 'flight_time'"
        raise refusal(event.at(), message)
    label = joined([title, tr("Probability")], ": ")
    if event.law in _FORMULAS:
        formula = _FORMULAS[event.law].format(t=time)
        sheet.derive("probability", formula, label, "q", chosen_by=["law"], citation=_CITATION)
        if event.law == "GLM" and not event.time and sheet["repair_rate"] > 0:
            sheet.derive("worst", _SETTLED, joined([title, _WORST], ": "), "q_max")
        return
    names = [field.name for field in fields(PeriodicTest) if getattr(event, field.name)]
    test = PeriodicTest(**{name: sheet[name] for name in names})  # type: ignore[arg-type]
    if test.test_duration > test.interval:
        raise refusal(event.at(), "the test lasts longer than its interval; correct one of them")
    probability = None
    if sheet.known(time):
        probability = test.probability(sheet[time])
    method = tr("From the states of the item: working, failed unseen, and under repair.")
    inputs = ["law", *names, time]
    sheet.record(
        "probability", probability, label, "q", method=method, inputs=inputs, citation=_CITATION
    )
    if not event.time:
        _enter_worst(test, title, inputs, sheet)


def _enter_worst(test: PeriodicTest, title: str, inputs: list[str], sheet: Sheet) -> None:
    """An item that is tested less often than once a flight is latent, so it gets an exposure."""
    label = joined([title, _WORST], ": ")
    method = tr("The highest over all test intervals.")
    sheet.record("worst", test.worst(), label, "q_max", method=method, inputs=inputs)
    if max(test.interval, test.first_test) > sheet["flight_time"]:
        label = joined([title, EXPOSURE.label], ": ")
        sheet.derive("exposure", "max(interval, first_test)", label, EXPOSURE.symbol, "h")


def worst_id(prefix: str, sheet: Sheet) -> str:
    """The id of an event's probability in its worst flight."""
    if f"{prefix}.worst" in sheet.ledger and f"{prefix}.exposure" in sheet.ledger:
        return f"{prefix}.worst"
    return f"{prefix}.probability"
