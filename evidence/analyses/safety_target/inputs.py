"""What a package says about its certification basis."""

import re
from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, Field

from evidence.analyses.safety_target.regulations import BASES, OWN, Rules
from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.entries import BASIS
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.safety import SEVERITIES, assurance_level, is_enough
from evidence.reading.model import Model, Words, one_of
from evidence.reading.tables.headers import squeeze
from evidence.reading.text import key

_ALSO = {"14 CFR 23": "FAR 23", "Part 23": "FAR 23", "14 CFR 25": "FAR 25", "Part 25": "FAR 25"}
_NUMERALS = {"1": "i", "2": "ii", "3": "iii", "4": "iv"}
# An own basis that is named after one of these has their rule on single failures.
_WITH_THE_RULE = re.compile(
    r"(?i)\b(cs|far|cfr|part)[ -]?25\b|\b2[35]\.1309|sc[ -]?vtol|vtol\.2510"
)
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


def _level(text: str) -> str:
    level = assurance_level(text)
    if not level:
        raise ValueError(f"'{text}' is not a level; give one from A to E, or two as in B/C")
    return level


_Level = Annotated[str, AfterValidator(_level)]


class Assurance(Model):
    """The development assurance level that each severity needs."""

    minor: _Level | None = None
    major: _Level | None = None
    hazardous: _Level | None = None
    catastrophic: _Level | None = None

    def check(self) -> None:
        """A worse severity needs at least the level of a lesser one."""
        given = [name for name in SEVERITIES if getattr(self, name)]
        for lesser, worse in pairwise(given):
            if not is_enough(getattr(self, worse), getattr(self, lesser)):
                message = f"'{worse}' has a lower level than '{lesser}'; A is the highest"
                raise refusal(self.at(worse), message)


class SafetyTarget(Analysis):
    basis: Annotated[
        str, one_of(*BASES, also=_ALSO), Word(tr("Certification basis"), tags=(BASIS,))
    ]
    class_: Annotated[str | None, Word(tr("Class"))] = Field(None, alias="class")
    mtow: Annotated[str | None, Number(tr("Maximum take-off mass"), "m_TO", "kg", above=0)] = None
    passengers: Annotated[
        str | None, Number(tr("Passenger seats"), at_least=0, at_most=9, whole=True)
    ] = None
    agreed: Agreed | None = None
    name: Words | None = None  # of the package's own basis
    assurance: Assurance | None = None
    no_single_failure: Annotated[bool | None, Word(tr("No single failure may be catastrophic"))] = (
        None
    )

    @property
    def forbids_single_failure(self) -> bool:
        """Whether the basis is known to have that rule, or the package says that it has."""
        if BASES[self.basis].forbids_single_failure:
            return True
        if self.no_single_failure is not None:
            return self.no_single_failure
        return bool(_WITH_THE_RULE.search(self.name or ""))

    @property
    def rules(self) -> Rules:
        """The rules of the class, which may be written `II`, `2` or `class 2`."""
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
        """In the category basic of SC-VTOL, the targets depend on the passenger seats."""
        return self.basis == "SC-VTOL" and not self.rules.targets

    @property
    def by_mass(self) -> bool:
        """Whether the basis has one figure, for the whole aircraft, that depends on its mass."""
        return self.basis == "STANAG 4703"

    def check(self) -> None:
        """Refuses a field that the basis needs and lacks, or has and does not use."""
        self._check_name()
        if self.no_single_failure is False and self.forbids_single_failure:
            message = f"{self.basis} has this rule; delete the line, and justify each finding"
            raise refusal(self.at("no_single_failure"), message)
        if self.assurance and (self.rules.levels or self.needs_passengers) and not self.agreed:
            message = f"{self.basis} has its own levels; say where yours are from, under 'agreed'"
            raise refusal(self.at("assurance"), f"{message} as its 'source'")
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

    def _check_name(self) -> None:
        """The name of a listed basis would print above figures and rules that are not its own."""
        if self.basis != OWN:
            self.forbid(self.model_fields_set & {"name"}, self.basis)
            return
        self.require(["name", "agreed"], "'basis: own'")
        for listed in [*BASES, *_ALSO]:
            if squeeze(listed) == squeeze(self.name or ""):
                message = f"'{self.name}' is a listed basis; give it as 'basis', or change the name"
                raise refusal(self.at("name"), message)
