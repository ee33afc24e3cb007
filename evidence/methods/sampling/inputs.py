"""What a package says about random variables, and about how to sample them."""

import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import Problems, refusal, suggestion
from evidence.ledger.words import tr
from evidence.reading.model import Located, LooksLike, Model, OneOrMore, one_of
from evidence.reading.package.sections import name_problem
from evidence.reading.yaml_file import Keyed, Written

METHODS = {
    "monte_carlo": tr("Monte Carlo"),
    "subset": tr("Subset simulation"),
    "importance_sampling": tr("Importance sampling"),
    "form": "FORM",
    "sorm": "SORM",
    "pearson": tr("Pearson system"),
}
MOST_VARIABLES = 500
_SCATTER = [{"mean", "std"}, {"mean", "cv"}]
_PARAMETERS = {
    "normal": _SCATTER,
    "lognormal": _SCATTER,
    "uniform": [{"low", "high"}, *_SCATTER],
    "gumbel": _SCATTER,
    "exponential": [{"mean"}, *_SCATTER],
    "weibull": [*_SCATTER, {"shape", "scale"}],
}


class RandomVariable(Model):
    distribution: Annotated[str, one_of(*_PARAMETERS), Word(tr("Distribution"))] = "normal"
    mean: Annotated[str | None, Number(tr("Mean"), unit=None)] = None
    std: Annotated[str | None, Number(tr("Standard deviation"), "σ", None, above=0)] = None
    cv: Annotated[
        str | None, Number(tr("Coefficient of variation"), "CV", above=0, percent=True)
    ] = None
    low: Annotated[str | None, Number(tr("Lowest value"), "x_low", None)] = None
    high: Annotated[str | None, Number(tr("Highest value"), "x_high", None)] = None
    shape: Annotated[str | None, Number(tr("Shape"), "k", at_least=0.1)] = None
    scale: Annotated[str | None, Number(tr("Scale"), "λ", None, above=0)] = None
    nominal: Annotated[str | None, Number(tr("Nominal"), "x_nom", None)] = None
    tolerance: Annotated[str | None, Number(tr("Tolerance, the full band"), "T", None, above=0)] = (
        None
    )
    plus_minus: Annotated[str | None, Number(tr("Tolerance to each side"), "t", None, above=0)] = (
        None
    )
    type: Annotated[str | None, one_of("machining", "assembly"), Word(tr("Type of tolerance"))] = (
        None
    )
    label: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _half_band(cls, data: object) -> object:
        """`tolerance: ±0.03 mm` is `plus_minus: 0.03 mm`."""
        written = data.get("tolerance") if isinstance(data, Keyed) else None
        if not isinstance(data, Keyed) or not isinstance(written, Written):
            return data
        if not (sign := re.match(r"±|\+/?-", written)) or "plus_minus" in data:
            return data
        half = Written(written[sign.end() :].strip(), written.source)
        return {**{k: v for k, v in data.items() if k != "tolerance"}, "plus_minus": half}

    def check(self) -> None:
        given = self.model_fields_set - {"distribution", "label"}
        if given & {"nominal", "tolerance", "plus_minus", "type"}:
            self.require(["nominal", "type"], "a drawing dimension")
            self.require_one("tolerance", "plus_minus")
            unused = given - {"nominal", "tolerance", "plus_minus", "type"}
            unused |= {"distribution"} if self.distribution != "normal" else set()
            self.forbid(unused, "a drawing dimension, which is normal,")
        elif given not in (sets := _PARAMETERS[self.distribution]):
            options = ", or ".join(
                " and ".join(sorted(keys, reverse="low" in keys)) for keys in sets
            )
            raise refusal(self.at(), f"a {self.distribution} variable takes {options}; give these")


def _three(items: list[Written]) -> list[Written]:
    if len(items) != 3:
        raise ValueError("write each as two variables and a coefficient, as in [[R, S, 0.5]]")
    return items


def _nested(data: object) -> object:
    return [data] if isinstance(data, list) and data and isinstance(data[0], str) else data


_Pair = Annotated[list[Located], AfterValidator(_three)]
_Method = Annotated[
    str, one_of(*METHODS, also={"aform": "form", "importance": "importance_sampling"})
]


class Probabilistic(Analysis):
    variables: Annotated[dict[str, RandomVariable], Field(min_length=1, max_length=MOST_VARIABLES)]
    correlation: Annotated[
        list[_Pair], BeforeValidator(_nested), LooksLike(list[list[str]], list[str])
    ] = Field(default_factory=list)
    methods: Annotated[list[_Method], OneOrMore, Field(min_length=1)] | None = None
    samples: Annotated[
        str | None, Number(tr("Samples asked for"), at_least=100, at_most=1e10, whole=True)
    ] = None
    seed: Annotated[str, Number(tr("Seed"), at_least=0, at_most=1e15, whole=True)] = "1"
    confidence: Annotated[
        str, Number(tr("Confidence of the bound"), "CL", above=0.5, below=1, percent=True)
    ] = "95 %"

    def check(self) -> None:
        problems, pairs = Problems(), set[frozenset[str]]()
        for name, variable in self.variables.items():
            taken = f"'{name}' names a method; rename the variable" if name in METHODS else ""
            if message := name_problem(name) or taken:
                problems.add(variable.at(), message)
        for *names, _ in self.correlation:
            for name in (name for name in names if name not in self.variables):
                hint = suggestion(name, self.variables)
                problems.add(name.source, f"correlation: there is no variable '{name}'; {hint}")
            if len(pair := frozenset(names)) < 2 or pair in pairs:
                problems.add(names[0].source, "correlation: give each pair of two variables once")
            pairs.add(pair)
        if self.samples and self.methods and "monte_carlo" not in self.methods:
            problems.add(self.at("samples"), "'samples' is for monte_carlo; add it to 'methods'")
        problems.refuse_if_any()
