"""Sets the methods side by side, and says which disagree with the one that is taken."""

from evidence.core.reliability.problem import Estimate
from evidence.core.reliability.sampling import SAMPLERS, Sampled
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import significant
from evidence.ledger.entries import Column
from evidence.ledger.words import joined, tr
from evidence.methods.sampling.inputs import METHODS

AGREEMENT = 1.5  # an approximation that is off by more than this factor disagrees


def compare(sampled: Sampled, sheet: Sheet) -> list[str]:
    """Enters the table of methods with its findings, and returns the methods that disagree."""
    ran = [name for name in METHODS if f"{name}.failure_probability" in sheet]
    differing = [name for name in ran if _differs(name, sampled, sheet)]
    _tabulate(ran, differing, sampled, sheet)
    if differing:
        _note_disagreement(differing, sheet)
    for name in differing:
        if sheet[f"{name}.failure_probability"] < sheet["failure_probability"]:
            message = tr("The method that is taken gives more.")
            sheet.finding("understated", _first_result(name), message, if_used=True)
    return differing


def _differs(method: str, sampled: Sampled, sheet: Sheet) -> bool:
    taken = sampled.estimates.get(sampled.chosen)
    probability = sheet["failure_probability"]
    if estimate := sampled.estimates.get(method):
        return _sampler_differs(estimate, taken, probability)
    return _approximation_differs(sheet[f"{method}.failure_probability"], taken, probability)


def _sampler_differs(estimate: Estimate, taken: Estimate | None, probability: float) -> bool:
    """Within 10 % it agrees. Beyond that, its scatter must explain the difference."""
    if not estimate.probability:
        return probability > 3 * estimate.upper_bound
    ratio = estimate.probability / (probability or 1)
    if taken is None or 1 / 1.1 < ratio < 1.1:
        return False
    return estimate.exceeds(taken) or taken.exceeds(estimate)


def _approximation_differs(value: float, taken: Estimate | None, probability: float) -> bool:
    """It is compared with the whole range in which the sampled probability may lie."""
    highest = probability
    slack = 1.0
    if taken:
        highest = taken.upper_bound
        if not taken.is_precise:
            slack += 3 * min(taken.cv, 1e6)
    return value > AGREEMENT * highest or value < probability / AGREEMENT / slack


def _first_result(method: str) -> str:
    """The value of a method that its probability follows from, so that a finding covers both."""
    if method in SAMPLERS:
        return f"{method}.samples"
    if method == "form":
        return "form.reliability_index"
    return f"{method}.failure_probability"


def _outcome(method: str, differing: list[str], sheet: Sheet) -> str:
    if method == sheet.value("method").value:
        return tr("taken")
    if method in differing:
        return tr("disagrees")
    if not sheet.known(f"{method}.failure_probability"):
        return tr("did not converge")
    return tr("agrees")


def _sampling_cells(estimate: Estimate | None) -> tuple[float | None, float | None, int | None]:
    """The upper bound, the sampling error in per cent, and the samples."""
    if estimate is None:
        return None, None, None
    error = None
    if estimate.probability:
        error = round(100 * estimate.cv, 1)
    return estimate.upper_bound, error, estimate.samples


def _tabulate(ran: list[str], differing: list[str], sampled: Sampled, sheet: Sheet) -> None:
    results = [sheet.value(f"{name}.failure_probability") for name in ran]
    rows = [_sampling_cells(sampled.estimates.get(name)) for name in ran]
    bounds, errors, samples = zip(*rows, strict=True)
    sheet.table(
        "methods",
        tr("The methods side by side"),
        [
            Column("method", tr("Method"), [METHODS[name] for name in ran]),
            Column.of("failure_probability", tr("Probability"), results),
            Column("upper_bound", tr("Upper bound"), list(bounds)),
            Column("cv", tr("Sampling error"), list(errors), "%", is_as_written=True),
            Column("samples", tr("Samples"), list(samples)),
            Column("note", tr("Result"), [_outcome(name, differing, sheet) for name in ran]),
        ],
        method=tr(
            "An approximation disagrees when it is off by a factor of over {agreement}, and a "
            "sampler when it is off by more than its scatter explains.",
            agreement=AGREEMENT,
        ),
        inputs=[result.id for result in results],
    )


def _note_disagreement(differing: list[str], sheet: Sheet) -> None:
    others = []
    for name in differing:
        probability = significant(sheet[f"{name}.failure_probability"])
        others.append(joined([METHODS[name], probability], " "))
    message = tr(
        "{taken} gives {failure_probability}, and {others}.",
        taken=METHODS[str(sheet.value("method").value)],
        failure_probability=significant(sheet["failure_probability"]),
        others=joined(others),
    )
    sheet.finding("methods-disagree", "failure_probability", message)
