"""What a package says about random variables, and about how to sample them."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from evidence.engine.fields import Analysis, Number, Word
from evidence.ledger.source import Problems, refusal, suggestion
from evidence.ledger.words import tr
from evidence.methods.sampling.tolerances import tolerance_fields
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


_OF_A_DIMENSION = {
    "nominal",
    "type",
    "tolerance",
    "plus_minus",
    "upper_deviation",
    "lower_deviation",
}


class RandomVariable(Model):
    """A distribution with its parameters, or a dimension of a drawing with its tolerance."""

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
    upper_deviation: Annotated[str | None, Number(tr("Upper deviation"), "Δ_max", None)] = None
    lower_deviation: Annotated[str | None, Number(tr("Lower deviation"), "Δ_min", None)] = None
    type: Annotated[str | None, one_of("machining", "assembly"), Word(tr("Type of tolerance"))] = (
        None
    )
    label: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _signed_tolerance(cls, data: object) -> object:
        """`tolerance: ±0.03 mm` is `plus_minus`, and `+0.3/-0 mm` is the two deviations."""
        if not isinstance(data, Keyed):
            return data
        written = data.get("tolerance")
        if not isinstance(written, Written):
            return data
        others = {key: value for key, value in data.items() if key != "tolerance"}
        meant = tolerance_fields(written)
        if "tolerance" in meant or others.keys() & meant.keys():  # `check` refuses the second
            return data
        return others | {key: Written(text, written.source) for key, text in meant.items()}

    def check(self) -> None:
        """The parameters must be exactly one of the sets that define the distribution."""
        given = self.model_fields_set - {"distribution", "label"}
        if given & _OF_A_DIMENSION:
            self._check_dimension(given)
            return
        sets = _PARAMETERS[self.distribution]
        if given not in sets:
            options = ", or ".join(
                " and ".join(sorted(keys, reverse="low" in keys)) for keys in sets
            )
            raise refusal(self.at(), f"a {self.distribution} variable takes {options}; give these")

    def _check_dimension(self, given: set[str]) -> None:
        self.require(["nominal", "type"], "a drawing dimension")
        if self.upper_deviation or self.lower_deviation:
            self.require(["upper_deviation", "lower_deviation"], "a dimension with deviations")
            self.forbid(given & {"tolerance", "plus_minus"}, "a dimension with deviations")
        else:
            self.require_one("tolerance", "plus_minus")
        unused = given - _OF_A_DIMENSION
        if self.distribution != "normal":
            unused.add("distribution")
        self.forbid(unused, "a drawing dimension, which is normal,")


def _three(items: list[Written]) -> list[Written]:
    if len(items) != 3:
        raise ValueError("write each as two variables and a coefficient, as in [[R, S, 0.5]]")
    return items


def _nested(data: object) -> object:
    """A single pair may be written without the outer brackets."""
    if isinstance(data, list) and data and isinstance(data[0], str):
        return [data]
    return data


_Pair = Annotated[list[Located], AfterValidator(_three)]
_Method = Annotated[
    str, one_of(*METHODS, also={"aform": "form", "importance": "importance_sampling"})
]


class Probabilistic(Analysis):
    """The keys of every kind that samples random variables."""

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
        """Refuses bad names of variables, bad pairs, and `samples` that no method would use."""
        problems = Problems()
        for name, variable in self.variables.items():
            if message := name_problem(name):
                problems.add(variable.at(), message)
            elif name in METHODS:
                problems.add(variable.at(), f"'{name}' names a method; rename the variable")
        self._check_correlation(problems)
        if self.samples and self.methods and "monte_carlo" not in self.methods:
            problems.add(self.at("samples"), "'samples' is for monte_carlo; add it to 'methods'")
        problems.refuse_if_any()

    def _check_correlation(self, problems: Problems) -> None:
        pairs: set[frozenset[str]] = set()
        for one, other, _ in self.correlation:
            for name in (one, other):
                if name not in self.variables:
                    hint = suggestion(name, self.variables)
                    problems.add(name.source, f"correlation: there is no variable '{name}'; {hint}")
            pair = frozenset([one, other])
            if one == other or pair in pairs:
                problems.add(one.source, "correlation: give each pair of two variables once")
            pairs.add(pair)
