"""The table of the conditions, and the figures of their shares and margins."""

from evidence.analyses.safety_budget.assurance import needed_level
from evidence.analyses.safety_budget.conditions import WORDS, catastrophic, title_of
from evidence.analyses.safety_budget.inputs import Condition
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Layer, Names, Rows, Rule
from evidence.ledger.words import tr

_MOST_SHARES = 15  # bars in each figure
_MOST_MARGINS = 20


def tabulate(conditions: dict[str, Condition], target: str, sheet: Sheet) -> None:
    """Enters the table of all conditions, and its two figures."""

    def column(name: str, label: str) -> Column:
        ids = [sheet.new_id(f"conditions.{condition}.{name}") for condition in conditions]
        return Column.of(name, label, [sheet.ledger.values.get(id) for id in ids])

    titles = {name: title_of(name, condition) for name, condition in conditions.items()}
    severities = [WORDS[condition.severity] for condition in conditions.values()]
    rates = _known("rate", conditions, sheet)
    summed = {name: rates[name] for name in catastrophic(conditions) if name in rates}
    shares = {}
    if sheet.known("total") and sheet["total"]:
        shares = {name: 100 * rate / sheet["total"] for name, rate in summed.items()}
    arguments = []
    if any(condition.shown_by for condition in conditions.values()):
        arguments.append(column("shown_by", tr("Shown by")))
    columns = [
        Column("name", tr("Condition"), list(titles.values())),
        Column("severity", tr("Severity"), severities),
        column("rate", tr("Probability")),
        column("allowed", tr("Limit")),
        *_levels(conditions, column("assurance", tr("Level")), target, sheet),
        *arguments,
        column("met", tr("Met")),
        Column("share", tr("Share of the total"), [shares.get(name) for name in conditions], "%"),
    ]
    label = tr("The failure conditions")
    sheet.table("summary", label, columns, method="", inputs=["met", "total"])
    if summed:
        _draw_shares([(rate, titles[name]) for name, rate in summed.items()], sheet)
    limits = _known("allowed", conditions, sheet)
    ratios = [(rates[name] / limits[name], titles[name]) for name in limits if rates.get(name)]
    if ratios:
        _draw_margins(ratios, sheet)


def _levels(
    conditions: dict[str, Condition], given: Column, target: str, sheet: Sheet
) -> list[Column]:
    """The levels that the conditions have and need, if any has one."""
    if not any(given.cells):
        return []
    ids = [needed_level(condition.severity, target, sheet) for condition in conditions.values()]
    needed = [sheet.ledger.values.get(id or "") for id in ids]
    if not any(needed):
        return [given]
    return [given, Column.of("needed", tr("Level needed"), needed)]


def _known(name: str, conditions: dict[str, Condition], sheet: Sheet) -> dict[str, float]:
    """One value of each condition, where it is established."""
    ids = {condition: sheet.new_id(f"conditions.{condition}.{name}") for condition in conditions}
    return {condition: sheet[id] for condition, id in ids.items() if sheet.known(id)}


def _draw_shares(rates: list[tuple[float, str]], sheet: Sheet) -> None:
    bars = sorted(rates, reverse=True)[:_MOST_SHARES]
    for name, words in (("total", tr("Together")), ("margin", tr("Margin"))):
        if sheet.known(name):
            bars.append((sheet[name], words))
    layers: list[Layer]
    if sheet.known("allowed"):
        axis = Axis(tr("Share of the cumulative limit"), "%")
        shares = [100 * rate / sheet["allowed"] for rate, _ in bars]
        layers = [Rows("", shares), Rule(tr("Cumulative limit"), x=100)]
    else:
        axis = Axis(tr("Probability"), "1/h")
        layers = [Rows("", [rate for rate, _ in bars])]
    caption = tr("The share of each catastrophic condition")
    names = Names.of([words for _, words in bars])
    sheet.figure("shares", caption, axis, names, layers, inputs=["summary"])


def _draw_margins(ratios: list[tuple[float, str]], sheet: Sheet) -> None:
    bars = sorted(ratios, reverse=True)[:_MOST_MARGINS]
    lengths = [ratio for ratio, _ in bars]
    limits = (min(*lengths, 1) / 5, max(*lengths, 1) * 3)
    axis = Axis(tr("Probability over its limit"), log=True, limits=limits)
    layers: list[Layer] = [Rows("", lengths), Rule(tr("Limit"), x=1)]
    names = Names.of([title for _, title in bars])
    caption = tr("Each condition against its own limit")
    sheet.figure("margins", caption, axis, names, layers, inputs=["summary"])
