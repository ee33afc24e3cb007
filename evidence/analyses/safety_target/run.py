"""The target level of safety and the factor of safety that a certification basis prescribes."""

from dataclasses import dataclass, replace
from itertools import pairwise

from evidence.analyses.safety_target.advice import on_criterion
from evidence.analyses.safety_target.inputs import Agreed, SafetyTarget
from evidence.analyses.safety_target.levels import enter_levels
from evidence.analyses.safety_target.regulations import BASES, BASIC_VTOL, Rules
from evidence.engine.fields import Number
from evidence.engine.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.entries import LIMIT
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.safety import NO_SINGLE_FAILURE, SEVERITIES, WHOLE_AIRCRAFT, TargetRules

__all__ = ["on_criterion", "run"]

_FIGURES = {
    "minor": (tr("Target for a minor condition"), "P_min"),
    "major": (tr("Target for a major condition"), "P_maj"),
    "hazardous": (tr("Target for a hazardous condition"), "P_haz"),
    "catastrophic": (tr("Target for a catastrophic condition"), "P_cat"),
    "cumulative": (tr("Cumulative catastrophic target"), "P_cum"),
    "factor_of_safety": (tr("Prescribed factor of safety"), "SF_p"),
}
# As given in Kim, Lee and Kim 2017, table 2.
_STANAG_4703 = "where(mtow < 15 kg, 1e-4 1/h, (0.0015 kg/h) / mtow)"


@dataclass(frozen=True)
class _Figure:
    name: str
    label: str
    symbol: str
    tags: tuple[str, ...]
    published: str | None  # as a quantity, if the basis has a fixed one


def run(given: SafetyTarget, sheet: Sheet) -> None:
    """Enters each figure of the basis. An agreed figure takes the published one's name."""
    sheet.take(given)
    if given.name:
        sheet.amend("basis", value=given.name, is_choice=False)
    _check_applies(given, sheet)
    rules = given.rules
    if given.needs_passengers:
        rules = next(row for most, row in BASIC_VTOL.items() if sheet["passengers"] <= most)
    published = _published(given, rules)
    for name, (label, symbol) in _FIGURES.items():
        if given.by_mass and name == "catastrophic":
            label = tr("Catastrophic target for the whole aircraft")
        figure = _Figure(name, label, symbol, _tags(name, given), published.get(name))
        if given.by_mass and name == "cumulative":
            sheet.derive(name, "catastrophic", label, symbol, tags=figure.tags)
        elif given.agreed and getattr(given.agreed, name):
            # The published figure stays beside it, for the checker to compare.
            superseded = replace(figure, label=tr("{label}, superseded", label=label))
            _enter_published(superseded, given, sheet.part("published"))
            _enter_agreed(figure, given.agreed, sheet)
        else:
            _enter_published(figure, given, sheet)
    if given.name and given.agreed:
        _doubt_order(given.agreed, sheet)
    enter_levels(given, rules, sheet)
    sheet.offer(TargetRules(given.forbids_single_failure))


def _doubt_order(agreed: Agreed, sheet: Sheet) -> None:
    """An own basis has no published figures that would show a slip."""
    given = [name for name in SEVERITIES if name in sheet]
    for lesser, worse in pairwise(given):
        if sheet[worse] > sheet[lesser]:
            message = tr(
                "‘{worse}’ is higher than ‘{lesser}’.",
                worse=sheet.value(worse).label,
                lesser=sheet.value(lesser).label,
            )
            sheet.finding("unusual-value", worse, message, agreed.at(worse))


def _published(given: SafetyTarget, rules: Rules) -> dict[str, str]:
    """The fixed figures of the basis, by name."""
    basis = BASES[given.basis]
    targets = rules.targets
    figures = {name: f"{figure} 1/h" for name, figure in zip(SEVERITIES, targets, strict=False)}
    if basis.cumulative:
        figures["cumulative"] = f"{basis.cumulative} 1/h"
    figures["factor_of_safety"] = rules.factor
    return figures


def _tags(name: str, given: SafetyTarget) -> tuple[str, ...]:
    tags = []
    if name == "cumulative" or (given.by_mass and name == "catastrophic"):
        tags += [WHOLE_AIRCRAFT, LIMIT]
    if name == "catastrophic" and given.forbids_single_failure:
        tags.append(NO_SINGLE_FAILURE)
    return tuple(tags)


def _check_applies(given: SafetyTarget, sheet: Sheet) -> None:
    for name in ("mtow", "passengers"):
        if name in sheet and not sheet.known(name):
            raise refusal(given.at(name), f"{name}: the expression gives no number; give one")
    masses = given.rules.masses
    if masses and "mtow" in sheet and sheet["mtow"] not in masses:
        name = given.basis
        if given.class_:
            name += f" class {given.class_}"
        raise refusal(
            given.at("mtow"),
            f"mtow: {with_unit(sheet['mtow'], 'kg', 6)} is outside {name}, which covers aircraft "
            f"{masses.words}; correct the mass, or choose the basis that covers it",
        )


def _enter_published(figure: _Figure, given: SafetyTarget, sheet: Sheet) -> None:
    basis = BASES[given.basis]
    if given.by_mass and figure.name == "catastrophic":
        sheet.derive(
            figure.name,
            _STANAG_4703,
            figure.label,
            figure.symbol,
            citation=basis.targets_from,
            second_hand=True,
            tags=figure.tags,
        )
    elif figure.published:
        citation = basis.targets_from
        is_first_hand = False
        if figure.name == "factor_of_safety":
            citation = basis.factor_from
            is_first_hand = basis.factor_is_first_hand
        sheet.constant(
            figure.name,
            figure.published,
            figure.label,
            figure.symbol,
            chosen_by=[field for field in ("basis", "class", "passengers") if field in sheet],
            citation=citation,
            second_hand=not is_first_hand,
            tags=figure.tags,
        )


def _enter_agreed(figure: _Figure, agreed: Agreed, sheet: Sheet) -> None:
    name = figure.name
    is_factor = figure.name == "factor_of_safety"
    unit = "" if is_factor else "1/h"
    mark = Number(figure.label, figure.symbol, unit, above=0)
    sheet.enter(name, getattr(agreed, name), mark, agreed.at(name))
    sheet.amend(name, citation=agreed.source, tags=figure.tags)
    if f"published.{name}" not in sheet:
        return
    ours = sheet[name]
    theirs = sheet[f"published.{name}"]
    is_less_demanding = ours > theirs  # a higher probability
    if is_factor:
        is_less_demanding = ours < theirs
    if is_less_demanding:
        sheet.finding(
            "agreed-figure",
            name,
            tr(
                "The agreed {ours} is less demanding than the published {theirs}. Check it against "
                "{source}.",
                ours=with_unit(ours, unit),
                theirs=with_unit(theirs, unit),
                source=agreed.source,
            ),
            agreed.at(name),
        )
