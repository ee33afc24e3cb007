"""A number or an `=expression` that the package writes, worked out, with the doubts about it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from evidence.engine.fields import Number
from evidence.engine.workspace import Workspace
from evidence.ledger import bounds
from evidence.ledger.doubts import doubts
from evidence.ledger.doubts.quantities import nanometres
from evidence.ledger.entries import Finding, Value
from evidence.ledger.expression import Node, Type, names, parse, rename
from evidence.ledger.expression.tree import calls, with_calls
from evidence.ledger.ledger import Ledger
from evidence.ledger.plain_units import plainest
from evidence.ledger.quantity import parse_quantity
from evidence.ledger.source import Source
from evidence.ledger.words import tr


def from_quantity(entry: Value, text: str, mark: Number, at: Source, ledger: Ledger) -> Value:
    """The entry with its number, in the unit of its field."""
    quantity = parse_quantity(text)
    unit = mark.unit_for(quantity.unit)
    if quantity.unit == "nm" and unit in ("m", "ft"):
        ledger.findings.append(Finding("doubtful-units", entry.id, nanometres(text), at))
    if mark.percent and not quantity.unit and quantity.value > 1:
        message = tr(
            "{number} is {share}. Add the % sign.", number=text, share=f"{quantity.value:.0%}"
        )
        ledger.findings.append(Finding("doubtful-units", entry.id, message, at))
    percent = quantity.unit == "%" and not unit
    return replace(entry, value=quantity.to(unit), unit=unit, written=quantity, percent=percent)


def from_expression(
    entry: Value,
    text: str,
    mark: Number,
    at: Source,
    workspace: Workspace,
    local: Mapping[str, str],
) -> Value:
    """The entry with its result. `local` are the short names that the expression may use."""
    ledger = workspace.ledger
    tree = resolved(text, workspace, local)
    program = workspace.compile(tree, at, local.values())
    if program.type is not Type.NUMBER and not (mark.is_free and mark.unit is None):
        raise ValueError(f"the expression gives {program.type.value}; a number is needed")
    workspace.note_reading_of(tree)
    remarks = list(doubts(tree, ledger, mark.unit or ""))
    if not mark.is_free:  # a parameter keeps its estimate, and gets twins at the bounds
        remarks += _sampling_remarks(tree, mark, ledger)
        if corners := bounds.corners(tree, ledger):
            tree = _unsafe_corner(corners, mark, ledger)
            program = ledger.compile(tree)
            entry = replace(entry, may_be=(_safe_side(mark),))
    ledger.findings += [Finding(code, entry.id, message, at) for code, message in remarks]
    if program.type is Type.NUMBER:
        program = program.to(mark.unit_for(program.unit))
    if mark.unit is None and plainest(program.unit) != program.unit:
        entry = replace(entry, shown_unit=plainest(program.unit))
    return replace(
        entry,
        value=ledger.evaluate(program),
        unit=program.unit,
        type=program.type,
        equation=tree,
        inputs=(*names(tree), *calls(tree)),
    )


def resolved(text: str, workspace: Workspace, local: Mapping[str, str]) -> Node:
    """The tree of an expression, with full ids in place of the short names in `local`."""
    in_scope = workspace.parameters
    if local:
        in_scope = in_scope.union(local)
    tree = rename(parse(text, in_scope), lambda name: local.get(name, name))
    tables = {name: id for name, id in local.items() if id in workspace.ledger.tables}
    return with_calls(tree, tables)


def _safe_side(mark: Number) -> str:
    """Where the true value may lie, once the input has been taken at its unsafe bound."""
    if mark.unsafe == "lower":
        return "higher"
    return "lower"


def _unsafe_corner(corners: list[Node], mark: Number, ledger: Ledger) -> Node:
    if not mark.unsafe:
        return corners[0]
    lowest, highest = bounds.extremes(corners, ledger)
    if mark.unsafe == "higher":
        return highest
    return lowest


def _sampling_remarks(tree: Node, mark: Number, ledger: Ledger) -> Iterator[tuple[str, str]]:
    sampled = [id for id in names(tree) if ledger.values[id].bound]
    if sampled and mark.unsafe:
        message = tr(
            "Its input comes from sampling, so its less favourable bound is used.",
        )
        yield "bound-used", message
    elif sampled:
        message = tr(
            "Its input comes from sampling. The upper bound is used, and the tool cannot tell "
            "whether that is the unsafe one here."
        )
        yield "understated", message
    ways = bounds.may_be(tree, ledger)
    if mark.unsafe in ways or (ways and not mark.unsafe):
        yield "understated", tr("It follows from a bound on the other side from the one needed.")
