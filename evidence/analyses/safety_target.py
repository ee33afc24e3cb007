"""The target level of safety and the factor of safety that a certification basis prescribes."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from evidence.analyses.fields import Analysis, Number, Word
from evidence.analyses.regulations import BASES, BASIC_VTOL, SEVERITIES, Basis, Rules
from evidence.analyses.sheet import Sheet
from evidence.ledger.digits import with_unit
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.reading.model import Model, Words, one_of
from evidence.reading.text import key

_ALSO = {"14 CFR 23": "FAR 23", "Part 23": "FAR 23", "14 CFR 25": "FAR 25", "Part 25": "FAR 25"}
_NUMERALS = {"1": "i", "2": "ii", "3": "iii", "4": "iv"}
_FIGURES = {
    "minor": (tr("Target for a minor condition"), "P_min"),
    "major": (tr("Target for a major condition"), "P_maj"),
    "hazardous": (tr("Target for a hazardous condition"), "P_haz"),
    "catastrophic": (tr("Target for a catastrophic condition"), "P_cat"),
    "cumulative": (tr("Cumulative catastrophic target"), "P_cum"),
    "factor_of_safety": (tr("Prescribed factor of safety"), "SF_p"),
}
_WHOLE_AIRCRAFT = tr("Catastrophic target for the whole aircraft")
_RATE = Number("", unit="1/h", above=0, at_most=1)


class Agreed(Model):
    """Figures that the authority agreed, which replace those of the basis."""

    source: Words
    minor: Annotated[str | None, _RATE] = None
    major: Annotated[str | None, _RATE] = None
    hazardous: Annotated[str | None, _RATE] = None
    catastrophic: Annotated[str | None, _RATE] = None
    cumulative: Annotated[str | None, _RATE] = None
    factor_of_safety: Annotated[str | None, Number("", at_least=1)] = None


class SafetyTarget(Analysis):
    basis: Annotated[
        str, one_of(*BASES, also=_ALSO), Word(tr("Certification basis"), is_basis=True)
    ]
    class_: Annotated[str | None, Word(tr("Class"))] = Field(None, alias="class")
    mtow: Annotated[str | None, Number(tr("Maximum take-off mass"), "m_TO", "kg", above=0)] = None
    passengers: Annotated[
        str | None, Number(tr("Passenger seats"), at_least=0, at_most=9, whole=True)
    ] = None
    agreed: Agreed | None = None

    @property
    def rules(self) -> Rules:
        classes = BASES[self.basis].classes
        written = key(self.class_ or "").removeprefix("class ").replace("_", " ")
        for name, rules in classes.items():
            if key(name) == _NUMERALS.get(written, written):
                return rules
        if "" in classes:
            raise refusal(self.at("class"), f"{self.basis} has no classes; delete 'class'")
        wrong = f"has no class '{self.class_}'" if self.class_ else "needs a 'class'"
        raise refusal(self.at("class"), f"{self.basis} {wrong}; give one of {', '.join(classes)}")

    @property
    def needs_passengers(self) -> bool:
        return self.basis == "SC-VTOL" and not self.rules.targets

    @property
    def by_mass(self) -> bool:
        """Whether the basis has one figure, for the whole aircraft, that depends on its mass."""
        return self.basis == "STANAG 4703"

    def check(self) -> None:
        if self.rules.masses and self.by_mass and self.mtow is None:
            raise refusal(self.at(), f"{self.basis} needs 'mtow'; add it, as in mtow: 50 kg")
        if self.needs_passengers and self.passengers is None:
            raise refusal(self.at(), "SC-VTOL basic needs 'passengers'; add the number of seats")
        if self.passengers is not None and self.basis != "SC-VTOL":
            message = f"{self.basis} does not depend on 'passengers'; delete it"
            raise refusal(self.at("passengers"), message)
        if self.by_mass and self.agreed and self.agreed.cumulative:
            message = f"the one figure of {self.basis} is cumulative; give it as 'catastrophic'"
            raise refusal(self.agreed.at("cumulative"), message)


def run(given: SafetyTarget, sheet: Sheet) -> None:
    sheet.take(given)
    _check_applies(given, sheet)
    basis, rules = BASES[given.basis], given.rules
    targets = rules.targets
    if given.needs_passengers:
        targets = next(row for most, row in BASIC_VTOL.items() if sheet["passengers"] <= most)
    published = {name: f"{figure} 1/h" for name, figure in zip(SEVERITIES, targets, strict=False)}
    if basis.cumulative:
        published["cumulative"] = f"{basis.cumulative} 1/h"
    published["factor_of_safety"] = rules.factor

    for name, (label, symbol) in _FIGURES.items():
        agreed = getattr(given.agreed, name, None)
        # Beside an agreed figure the published one stays, for the checker to compare.
        page = sheet.part("published") if agreed else sheet
        label = _WHOLE_AIRCRAFT if given.by_mass and name == "catastrophic" else label
        shown = tr("{label}, superseded", label=label) if agreed else label
        if given.by_mass and name == "catastrophic":
            _stanag_4703(page, basis, shown)
        elif given.by_mass and name == "cumulative":
            sheet.derive(name, "catastrophic", label, symbol, whole_aircraft=True)
        elif name in published:
            is_factor = name == "factor_of_safety"
            page.constant(
                name,
                published[name],
                shown,
                symbol,
                chosen_by=[field for field in ("basis", "class", "passengers") if field in sheet],
                citation=basis.factor_from if is_factor else basis.targets_from,
                second_hand=not (is_factor and basis.factor_is_first_hand),
                whole_aircraft=name == "cumulative",
            )
        if given.agreed and agreed:
            mark = Number(label, symbol, "" if name == "factor_of_safety" else "1/h", above=0)
            sheet.enter(name, agreed, mark, given.agreed.at(name))
            _note_agreement(name, given.agreed, sheet)


def _check_applies(given: SafetyTarget, sheet: Sheet) -> None:
    for name in ("mtow", "passengers"):
        if name in sheet and not sheet.known(name):
            raise refusal(given.at(name), f"{name}: the expression gives no number; give one")
    masses = given.rules.masses
    if masses and "mtow" in sheet and sheet["mtow"] not in masses:
        name = given.basis + (f" class {given.class_}" if given.class_ else "")
        raise refusal(
            given.at("mtow"),
            f"mtow: {with_unit(sheet['mtow'], 'kg', 6)} is outside {name}, which covers aircraft "
            f"{masses.words}; correct the mass, or choose the basis that covers it",
        )


def _stanag_4703(sheet: Sheet, basis: Basis, label: str) -> None:
    """As given in Kim, Lee and Kim 2017, table 2."""
    sheet.derive(
        "catastrophic",
        "where(mtow < 15 kg, 1e-4 1/h, (0.0015 kg/h) / mtow)",
        label,
        "P_cat",
        citation=basis.targets_from,
        second_hand=True,
        whole_aircraft=True,
    )


def _note_agreement(name: str, agreed: Agreed, sheet: Sheet) -> None:
    entry = sheet.value(name)
    sheet.ledger.values[entry.id] = replace(
        entry,
        citation=agreed.source,
        whole_aircraft=name == "cumulative" or entry.label == _WHOLE_AIRCRAFT,
    )
    if f"published.{name}" not in sheet:
        return
    ours, theirs = sheet[name], sheet[f"published.{name}"]
    if ours < theirs if name == "factor_of_safety" else ours > theirs:
        sheet.finding(
            "agreed-figure",
            name,
            tr(
                "The agreed {ours} is less demanding than the published {theirs}. Check it against "
                "{source}.",
                ours=with_unit(ours, entry.unit),
                theirs=with_unit(theirs, entry.unit),
                source=agreed.source,
            ),
            agreed.at(name),
        )
