"""The sheets of one stage: the pair's own, and one for each gear."""

import re
from dataclasses import dataclass, field, replace

from evidence.analyses.gear_train.inputs import (
    FACTORS,
    LOAD_FACTORS,
    Each,
    Rack,
    Stage,
    factor_symbol,
)
from evidence.engine.fields import Number, Word
from evidence.engine.sheet import Sheet, marked_fields
from evidence.ledger.source import Problems, Source
from evidence.ledger.words import joined, tr
from evidence.methods.heat_treatments import ISO
from evidence.reading.model import Model
from evidence.reading.yaml_file import Keyed

GEARS = (tr("pinion"), tr("wheel"))


def indexed(symbol: str, index: int) -> str:
    """`d_a` of the wheel is `d_a2`, and `d` is `d_2`."""
    if not symbol:
        return ""
    if "_" in symbol:
        return f"{symbol}{index}"
    return f"{symbol}_{index}"


@dataclass(frozen=True)
class Gear:
    sheet: Sheet
    index: int  # 1 for the pinion, 2 for the wheel
    treatment: str

    @property
    def name(self) -> str:
        """`pinion` or `wheel`, which is also its part of the ids."""
        return GEARS[self.index - 1]

    def derive(
        self, name: str, expression: str, label: str, symbol: str, unit: str | None = None
    ) -> float:
        """In `expression`, `mate.` is the other gear of the pair."""
        mate = next(other for other in GEARS if other != self.name)
        expression = re.sub(r"\bmate\.", f"{mate}.", expression)
        return self.sheet.derive(
            name, expression, joined([label, self.name]), indexed(symbol, self.index), unit
        )

    def constant(
        self, name: str, quantity: str, label: str, symbol: str, chosen_by: str = "heat_treatment"
    ) -> None:
        """A figure of the standard. `chosen_by` names the input that selects it, if any."""
        label = joined([label, self.name])
        symbol = indexed(symbol, self.index)
        chosen = [chosen_by] if chosen_by in self.sheet else []
        self.sheet.constant(
            name, quantity, label, symbol, chosen_by=chosen, citation=ISO, second_hand=True
        )

    def factor(self, name: str, expression: str) -> None:
        """One of the standard's factors, unless the package gives it."""
        if name in self.sheet:
            return
        if re.fullmatch(r"[\d.]+", expression):
            self.constant(name, expression, FACTORS[name], factor_symbol(name), "")
        else:
            self.derive(name, expression, FACTORS[name], factor_symbol(name), "")


@dataclass
class Mesh:
    name: str
    given: Stage
    sheet: Sheet
    gears: tuple[Gear, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.gears = tuple(
            Gear(self.sheet.part(name), index + 1, self.given.heat_treatment[index])
            for index, name in enumerate(GEARS)
        )

    @property
    def gears_with_mates(self) -> list[tuple[Gear, Gear]]:
        """The pinion with the wheel, and then the wheel with the pinion."""
        pinion, wheel = self.gears
        return [(pinion, wheel), (wheel, pinion)]

    def factor(self, name: str, expression: str, unit: str = "") -> None:
        """A factor that both gears share, unless the package gives it."""
        if name not in self.sheet:
            self.sheet.derive(name, expression, FACTORS[name], factor_symbol(name), unit)

    def beyond(self, about: str, message: str, at: Source | None = None) -> None:
        """Reports the use of a formula outside its range."""
        self.sheet.finding(
            "outside-range",
            about,
            tr("Stage {name}: {message}", name=self.name, message=message),
            at or self.given.at(),
        )

    def take(self) -> None:
        """Enters the stage's inputs, with the default rack if it gives none."""
        problems = Problems()
        given = self.given
        for model in (given, given.rack or Rack.read(Keyed(given.at()), given.at())):
            with problems.gather():
                self._take(model)
        with problems.gather():
            self._take_factors(given.factors)
        if given.shaft:
            with problems.gather():
                self.sheet.part("shaft").take(given.shaft)
        problems.refuse_if_any()
        self._check_limits()

    def _check_limits(self) -> None:
        """The flank of a steel gear bears more stress than its root."""
        for gear in self.gears:
            if gear.sheet["root_limit"] >= gear.sheet["contact_limit"]:
                message = tr(
                    "Stage {name}: the {gear}’s ‘root_limit’ is not below its ‘contact_limit’. "
                    "The two may have been swapped.",
                    name=self.name,
                    gear=gear.name,
                )
                at = self.given.at("root_limit")
                limits = ["root_limit", "contact_limit"]
                gear.sheet.finding("unusual-value", "root_limit", message, at, bears_on=limits)

    def _take(self, model: Model) -> None:
        problems = Problems()
        for name, data, mark, at in marked_fields(model):
            with problems.gather():
                if isinstance(data, tuple):
                    self._enter_each(name, data, mark, at)
                else:
                    self.sheet.enter(name, data, mark, at)
        problems.refuse_if_any()

    def _enter_each(
        self, name: str, pair: tuple[str, ...], mark: Number | Word, at: Source | None
    ) -> None:
        for gear, data in zip(self.gears, pair, strict=True):
            labelled = replace(mark, label=joined([mark.label, gear.name]))
            if isinstance(labelled, Each):
                labelled = replace(labelled, symbol=indexed(labelled.symbol, gear.index))
            gear.sheet.enter(name, data, labelled, at)

    def _take_factors(self, factors: Model) -> None:
        """One value belongs to the pair. Of two, the larger serves where the pair needs one."""
        for name, pair, mark, at in marked_fields(factors):
            if pair[0] == pair[1]:
                self.sheet.enter(name, pair[0], mark, at)
                continue
            self._enter_each(name, pair, mark, at)
            if name in (*LOAD_FACTORS, "Z_epsilon"):
                self.factor(name, f"max(pinion.{name}, wheel.{name})")
