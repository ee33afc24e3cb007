"""Sums of a subsystem or of one name that may lack some of their rows."""

import pytest

TREE = "f: {kind: fault_tree, flight_time: 1 h, gates: {t: {or: [x]}}, events: {x: {rate: =%s}}}"


def package(value, more=""):
    return f"""
        analyses:
          r: {{kind: failure_rates, parts: {{file: p.csv, source: S}}}}
          {more}
        requirements:
          - {{id: R, text: T., criterion: {value} <= 1000 FPMH}}
          - {{id: ALL, text: T., criterion: r.total <= 1000 FPMH}}
        """


@pytest.mark.parametrize(
    ("subsystems", "status"),
    [
        ('Motor|""""|Lamps', "open"),
        ("Motor|Motor|〃", "open"),
        ("Motor|same as above|Lamps", "open"),
        ("Motor||Lamps|Lamps", "open"),
        ("Motor|Motor||Lamps|Lamps", "open"),
        ("Lamps|Lamps|Motor|", "open"),
        ("Motor|Lamps|Motors", "open"),
        ("Motor|Mtoor", "open"),
        ("Motor|Motr", "open"),
        ("Motor|Moter", "open"),
        ("Motor|Motor (cont.)", "open"),
        ("Motor|Lamps|ditto", "compliant"),
        ("Motor|Lamps||Lamp", "compliant"),
        ("Motor|Rotor|Motor A|Motor 2|MotorB|Motor drive", "compliant"),
    ],
)
def test_only_the_subsystem_that_may_lack_parts_blocks(check, subsystems, status):
    rows = [f"Part {n},{title},3" for n, title in enumerate(subsystems.split("|"))]
    table = "\n".join(["Part,Subsystem,Rate [FPMH]", *rows])
    results = check(package("r.subsystems.Motor"), {"p.csv": table})
    assert (results.status("R"), results.status("ALL")) == (status, "compliant")


def test_like_subsystems_are_ordinary(check):
    titles = "Channel A|Channel B|Left|Right|Bus II|Bus III|Wing LH|Wing RH|Inner|Outer|FCC1|FCC2"
    rows = [f"Part {n},{title},3" for n, title in enumerate(titles.split("|"))]
    table = "\n".join(["Part,Subsystem,Rate [FPMH]", *rows])
    assert check(package("r.subsystems.Left"), {"p.csv": table}).blocking() == []


@pytest.mark.parametrize(
    ("second", "value", "status"),
    [
        ("Valve,3", "r.Valve.total", "open"),
        ("VALVE,3", "r.Valve.total", "open"),
        ("ditto,3", "r.Valve.total", "open"),
        ("Valve,4", "r.Valve.rate", "open"),
        ("Valve,3", "r.Valve.rate", "compliant"),
        ("Valve,3", "r.Valve.total + r.Valve_2.total", "compliant"),
        ("Valve,3", "r.total - r.Valve.total", "open"),
        ("Valve,3", "r.Pump.total", "compliant"),
        ("Valve 2,3", "r.Valve.total", "compliant"),
    ],
)
def test_one_name_on_several_rows(check, second, value, status):
    files = {"p.csv": f"Part,Rate [FPMH]\nValve,3\n{second}\nPump,5"}
    named = check(package(value), files)
    assert (named.status("R"), named.status("ALL")) == (status, "compliant")
    assert check(package("f.rate", TREE % value), files).status("R") == status


@pytest.mark.parametrize(
    ("last_row", "total", "code"),
    [
        ("Grand total,23", 23, "rows-left-out"),
        ("Overall system,20", 43, "doubtful-rows"),
        ("Subtotal,23\nTotal,23", 23, "rows-left-out"),
    ],
)
def test_a_row_named_like_a_total_is_never_counted_in_silence(check, last_row, total, code):
    table = f"Part,Rate [FPMH]\nLatch,5\nSlide,10\nSensor,8\n{last_row}"
    results = check(package("r.total"), {"p.csv": table})
    assert results["values"]["r.total"]["value"] == pytest.approx(total)
    assert results.findings(code)
    assert not results.blocking()


@pytest.mark.parametrize(("header", "blocks"), [("mu_per_h", False), ("worst_per_h", True)])
def test_a_repair_rate_is_no_higher_failure_rate(check, header, blocks):
    table = f"Part,lambda_per_h,{header}\nLatch,2e-5,0.5\nSlide,1e-5,0.67"
    assert bool(check(package("r.total"), {"p.csv": table}).blocking()) is blocks


@pytest.mark.parametrize(
    ("table", "blocks"),
    [
        ("Part,Figure [FPMH],Use factor\nLatch,2,4.5\nSlide,1,2.5", True),
        ("Part,Raw [FPMH],Figure [FPMH],Use factor\nLatch,2,9,4.5\nSlide,1,2.5,2.5", False),
    ],
)
def test_naming_the_rates_does_not_say_that_a_factor_is_in_them(check, table, blocks):
    body = package("r.total").replace("source: S", "source: S, columns: {rate: Figure}")
    assert bool(check(body, {"p.csv": table}).blocking()) is blocks
