import pytest

from evidence.ledger.source import InputError
from evidence.reading.exchange.open_psa.read import read_open_psa

PARAMETERS = {
    "fit": (1000, "fit"),
    "yearly": (0.876, "years-1"),
    "hourly": (1e-4, "hours-1"),
    "years": (2, "years"),
    "hours": (100, "hours"),
}
MISSION = "<system-mission-time/>"


def read(body):
    tree = read_open_psa({"t.xml": f"<opsa-mef>{body}</opsa-mef>".encode()})
    return tree.gates, tree.events


def xml(expression):
    """("mul", "fit", 2) is the parameter `fit` times two."""
    if isinstance(expression, tuple):
        kind, *parts = expression
        return f"<{kind}>{''.join(map(xml, parts))}</{kind}>"
    if expression in PARAMETERS:
        return f'<parameter name="{expression}"/>'
    if expression == MISSION:
        return MISSION
    return f'<float value="{expression}"/>'


def event(expression):
    parameters = "".join(
        f'<define-parameter name="{name}" unit="{unit}">{xml(value)}</define-parameter>'
        for name, (value, unit) in PARAMETERS.items()
    )
    _, events = read(
        f'{parameters}<define-basic-event name="a">{xml(expression)}</define-basic-event>'
    )
    return {key: float(text.split()[0]) for key, text in events["a"].items()}


@pytest.mark.parametrize(
    ("rate", "per_hour"),
    [
        ("fit", 1e-6),
        (("mul", "fit", 1e-9), 1e-6),
        (("div", "fit", 1e9), 1e-6),
        (("mul", "fit", 3), 3e-6),
        (("mul", "fit", 3, 1e-9), 3e-6),
        (("add", "fit", "hourly"), 1.01e-4),
        (("mul", ("add", "fit", "fit"), 1e-9), 2e-6),
        (("add", ("mul", "fit", 1e-9), 1e-6), 2e-6),
        ("yearly", 1e-4),
        (("div", "yearly", 8760), 1e-4),
        (("div", "yearly", 365, 24), 1e-4),
        (("div", 1, "years"), 1 / 17_520),
        (("div", 1, ("mul", "years", 8760)), 1 / 17_520),
    ],
)
def test_a_rate_is_converted_once(rate, per_hour):
    assert event(("exponential", rate, MISSION)) == pytest.approx({"rate": per_hour})


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (("mul", "yearly", 0.5), {"probability": 0.438}),
        (("mul", "yearly", "hours"), {"probability": 0.01}),
        (("div", ("mul", "yearly", "hours"), 8760), {"probability": 0.01}),
        (("mul", "fit", 100), {"probability": 1e-4}),
        (("mul", "fit", 1e-9, 100), {"probability": 1e-4}),
        (("exponential", "yearly", "years"), {"rate": 1e-4, "exposure": 17_520}),
        (("exponential", "fit", 50), {"rate": 1e-6, "exposure": 50}),
    ],
)
def test_probabilities_and_times(expression, expected):
    assert event(expression) == pytest.approx(expected)


@pytest.mark.parametrize(
    "expression",
    [
        ("exponential", ("mul", "fit", 2e-9), MISSION),
        ("exponential", ("div", "yearly", 24), MISSION),
        ("exponential", ("add", "fit", 5), MISSION),
        ("exponential", "yearly", 2),
        ("exponential", "yearly", ("div", "hours", 8760)),
        ("exponential", "fit", 1e-9),
        ("exponential", "fit", ("mul", "hours", 1e-9)),
    ],
)
def test_units_in_doubt_are_refused(expression):
    with pytest.raises(InputError, match="converts its own units"):
        event(expression)


def component(name, value, role="private"):
    return (
        f'<define-component name="{name}" role="{role}">'
        f'<define-parameter name="p">{xml(value)}</define-parameter>'
        '<define-basic-event name="a"><parameter name="p"/></define-basic-event>'
        f'<define-gate name="{name}g"><event name="a"/></define-gate></define-component>'
    )


def tree(inputs, *components):
    names = "".join(f'<event name="{name}"/>' for name in inputs)
    top = f'<define-gate name="top"><and>{names}</and></define-gate>'
    return f'<define-fault-tree name="FT">{top}{"".join(components)}</define-fault-tree>'


def test_private_namesakes_stay_apart():
    gates, events = read(tree(["L.Lg", "FT.R.a"], component("L", 0.1), component("R", 0.2)))
    assert {name: own["probability"] for name, own in events.items()} == {
        "FT.L.a": "0.1",
        "FT.R.a": "0.2",
    }
    assert gates["top"]["and"] == ["Lg", "FT.R.a"]
    assert gates["Lg"]["or"] == ["FT.L.a"]


def test_a_private_name_hides_a_public_one_only_in_its_container():
    gates, _ = read(tree(["a", "FT.R.a"], component("L", 0.1), component("R", 0.2, "public")))
    assert (gates["top"]["and"], gates["Lg"]["or"]) == (["a", "a"], ["FT.L.a"])


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (tree(["a"], component("L", 0.1)), "private to another container; write 'FT.L.a'"),
        (tree(["a"], component("L", 0.1, "public"), component("R", 0.2, "public")), "twice"),
    ],
)
def test_names_in_doubt_are_refused(body, said):
    with pytest.raises(InputError, match=said):
        read(body)
