"""The table of the conditions, and the figures of their shares and margins."""

from evidence.analyses.safety_budget.conditions import WORDS, title_of
from evidence.analyses.safety_budget.inputs import Condition
from evidence.engine.sheet import Sheet
from evidence.ledger.entries import Column
from evidence.ledger.figures import Axis, Layer, Names, Rows, Rule
from evidence.ledger.words import tr


def tabulate(conditions: dict[str, Condition], sheet: Sheet) -> None:
    def column(name: str, label: str) -> Column:
        ids = [sheet.new_id(f"conditions.{own}.{name}") for own in conditions]
        return Column.of(name, label, list(map(sheet.ledger.values.get, ids)))

    titles = [title_of(name, condition) for name, condition in conditions.items()]
    rates = column("rate", tr("Probability"))
    limits = column("allowed", tr("Limit"))
    is_worst = [condition.severity == "catastrophic" for condition in conditions.values()]
    whole = sheet["total"] if sheet.known("total") else 0
    shares = [
        100 * float(r or 0) / whole if worst and whole else None
        for r, worst in zip(rates.cells, is_worst, strict=True)
    ]
    columns = [
        Column("name", tr("Condition"), titles),
        Column("severity", tr("Severity"), [WORDS[c.severity] for c in conditions.values()]),
        rates,
        limits,
        column("met", tr("Within it")),
        Column("share", tr("Share of the total"), shares, "%"),
    ]
    sheet.table(
        "summary", tr("The failure conditions"), columns, method="", inputs=["met", "total"]
    )
    rows = [
        (t, float(r), float(m or 0), w)
        for t, r, m, w in zip(titles, rates.cells, limits.cells, is_worst, strict=True)
        if r is not None
    ]
    if worst := sorted(((rate, title) for title, rate, _, is_own in rows if is_own), reverse=True)[
        :15
    ]:
        _draw_shares(worst, sheet)
    used = sorted(
        ((rate / limit, title) for title, rate, limit, _ in rows if rate and limit), reverse=True
    )[:20]
    if used:
        x = Axis(
            tr("Probability over its limit"),
            log=True,
            limits=(min(used[-1][0], 1) / 5, max(used[0][0], 1) * 3),
        )
        layers: list[Layer] = [Rows("", [share for share, _ in used]), Rule(tr("Limit"), x=1)]
        names = Names.of([title for _, title in used])
        sheet.figure(
            "margins",
            tr("Each condition against its own limit"),
            x,
            names,
            layers,
            inputs=["summary"],
        )


def _draw_shares(worst: list[tuple[float, str]], sheet: Sheet) -> None:
    bars = worst + [
        (sheet[name], words)
        for name, words in (("total", tr("Together")), ("margin", tr("Margin")))
        if sheet.known(name)
    ]
    limit = sheet["allowed"] if sheet.known("allowed") else 0
    layers: list[Layer] = [Rows("", [100 * rate / limit if limit else rate for rate, _ in bars])]
    layers += [Rule(tr("Cumulative limit"), x=100)] if limit else []
    x = Axis(tr("Share of the cumulative limit"), "%") if limit else Axis(tr("Probability"), "1/h")
    caption = tr("The share of each catastrophic condition")
    sheet.figure(
        "shares", caption, x, Names.of([words for _, words in bars]), layers, inputs=["summary"]
    )
