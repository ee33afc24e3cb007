"""Second-hand figures that a named person has checked against the standard itself."""

from evidence.engine.stated import compare_stated
from evidence.engine.workspace import Workspace
from evidence.ledger.entries import Value
from evidence.ledger.source import Problems, refusal, suggestion
from evidence.reading.package.sections import Confirmation


def confirmed_figures(
    confirmations: list[Confirmation], workspace: Workspace, problems: Problems
) -> dict[str, Confirmation]:
    """By the id of each figure. A confirmation of a figure that has changed is refused."""
    figures = {id: value for id, value in workspace.ledger.values.items() if value.second_hand}
    confirmed = {}
    for confirmation in confirmations:
        about = confirmation.about
        if about.partition(".")[0] in workspace.refused:
            continue
        ids = [id for id in figures if id == about or id.startswith(about + ".")]
        if not ids:
            message = f"there is no second-hand figure '{about}'; {suggestion(about, figures)}"
            problems.add(about.source, message)
        with problems.gather():
            for id in ids:
                _check_stated(confirmation, figures[id])
                confirmed[id] = confirmation
    return confirmed


def _check_stated(confirmation: Confirmation, figure: Value) -> None:
    stated = confirmation.stated
    if stated and not compare_stated(figure, stated, None).agrees:
        now = f"{figure.value} {figure.unit}".rstrip()
        raise refusal(stated.source, f"{figure.id} is {now}, and not {stated}; confirm it again")
