"""From what the package gives for one variable to its mean and standard deviation."""

from evidence.core.reliability.variables import Variable
from evidence.engine.sheet import Sheet
from evidence.ledger import units
from evidence.ledger.entries import Value
from evidence.ledger.expression.tree import Name
from evidence.ledger.source import refusal
from evidence.ledger.words import tr
from evidence.methods.papers import LEE
from evidence.methods.sampling.inputs import RandomVariable

_BANDS = {"machining": 6, "assembly": 3}  # standard deviations in a tolerance (Lee et al.)
_POSITIVE = ("lognormal", "weibull")


def enter_variable(name: str, given: RandomVariable, sheet: Sheet) -> Variable | None:
    """Enters `mean` and `std`. Returns None if either is not established."""
    title = given.label or name
    sheet.take(given, of=title)
    mean_label = tr("{title}: mean", title=title)
    std_label = tr("{title}: standard deviation", title=title)
    if given.nominal:
        middle, band = _enter_limits(given, title, sheet)
        sheet.derive("mean", middle, mean_label, name, sheet.value("nominal").unit)
        std = f"{band} / {_BANDS[str(given.type)]}"
        unit = units.difference(sheet.value("mean").unit)
        sheet.derive("std", std, std_label, "σ", unit, chosen_by=["type"], citation=LEE.name)
    elif given.low:
        sheet.derive("std", "(high - low) / sqrt(12)", std_label, "σ")
        sheet.derive("mean", "low + (high - low) / 2", mean_label, name, sheet.value("low").unit)
        if sheet["std"] <= 0:
            raise refusal(given.at("high"), "high: it is not above 'low'; exchange them")
    elif given.shape:
        sheet.derive("mean", "scale * gamma(1 + 1 / shape)", mean_label, name)
        std = "scale * sqrt(gamma(1 + 2 / shape) - gamma(1 + 1 / shape)**2)"
        sheet.derive("std", std, std_label, "σ")
    else:
        sheet.amend("mean", symbol=name)
        if not given.std:
            _enter_std_from_mean(name, given, std_label, sheet)
    if not sheet.known("mean", "std"):
        return None
    return _checked(name, given, sheet)


def _enter_limits(given: RandomVariable, title: str, sheet: Sheet) -> tuple[str, str]:
    """Of a drawing dimension. Returns the expressions of the middle and the width of its band."""
    middle = "nominal"
    if given.tolerance:
        lower = "nominal - tolerance / 2"
        upper = "nominal + tolerance / 2"
        band = "tolerance"
    elif given.plus_minus:
        lower = "nominal - plus_minus"
        upper = "nominal + plus_minus"
        band = "(2 * plus_minus)"
    else:
        lower = "nominal + lower_deviation"
        upper = "nominal + upper_deviation"
        band = "(upper_limit - lower_limit)"
        middle = "lower_limit + (upper_limit - lower_limit) / 2"
    unit = sheet.value("nominal").unit
    for field in ("tolerance", "plus_minus", "upper_deviation", "lower_deviation"):
        if getattr(given, field) and sheet.value(field).unit == "%" and unit != "%":
            raise units.UnitError("give the tolerance in the unit of the nominal value, not in %")
    sheet.derive("lower_limit", lower, tr("{title}: lower limit", title=title), "x_min", unit)
    sheet.derive("upper_limit", upper, tr("{title}: upper limit", title=title), "x_max", unit)
    if given.upper_deviation and sheet["upper_limit"] <= sheet["lower_limit"]:
        message = "the upper deviation is not above the lower one; check their signs and order"
        raise refusal(given.at(), message)
    return middle, band


def _enter_std_from_mean(name: str, given: RandomVariable, label: str, sheet: Sheet) -> None:
    mean = sheet.value("mean")
    if units.has_offset(mean.unit) or mean.value == 0:
        raise refusal(given.at(), f"{name}: this mean gives no scatter; give 'std'")
    if given.cv:
        sheet.derive("std", "cv * abs(mean)", label, "σ", mean.unit)
        _doubt_per_cent(name, given, sheet)
    else:  # an exponential variable that starts at zero
        sheet.derive("std", "mean", label, "σ", mean.unit)


def _doubt_per_cent(name: str, given: RandomVariable, sheet: Sheet) -> None:
    """`cv: 0.1 %` is a hundred times too little scatter if the fraction 0.1 was meant.

    A length or an angle that is made to a drawing does scatter so little, and is not doubted.
    """
    written = _origin(sheet.value("cv"), sheet).written
    if written is None or written.unit != "%" or written.value >= 1:
        return
    if given.distribution in ("normal", "uniform") and _is_geometry(sheet.value("mean").unit):
        return
    message = tr(
        "The coefficient of variation of {name} is only {written}. If {larger} % is meant, write "
        "that. If {written} is right, write it as the fraction {fraction}.",
        name=name,
        written=str(written),
        larger=f"{100 * written.value:g}",
        fraction=f"{written.value / 100:g}",
    )
    sheet.finding("unusual-value", "cv", message, given.at("cv"))


def _origin(value: Value, sheet: Sheet) -> Value:
    """For `cv: =scatter`, the parameter `scatter`."""
    while isinstance(value.equation, Name):
        value = sheet.ledger.values[value.equation.id]
    return value


def _is_geometry(unit: str) -> bool:
    if not unit:
        return False
    for geometric in ("m", "m^2", "m^3", "m^4", "deg"):
        try:
            units.conversion(unit, geometric)
        except units.UnitError:
            continue
        return unit != "%"
    return False


def _checked(name: str, given: RandomVariable, sheet: Sheet) -> Variable:
    """The distribution in the unit of its mean, unless its parameters are impossible."""
    mean = sheet["mean"]
    unit = sheet.value("mean").unit
    std_unit = sheet.value("std").unit
    std = units.convert(sheet["std"], units.difference(std_unit), units.difference(unit))
    if std_unit == "%" and not unit:
        raise refusal(given.at("std"), "std: in % it can be read two ways; give 'cv', or a number")
    if std <= 0 or (given.distribution in _POSITIVE and mean <= 0):
        message = f"mean: a {given.distribution} variable is above zero; give a mean above zero"
        raise refusal(given.at("mean"), message)
    if given.distribution in _POSITIVE and std > 1e3 * mean:
        message = f"{name}: the scatter is over 1000 times the mean; check its unit"
        raise refusal(given.at(), message)
    return Variable.of(given.distribution, mean, std)
