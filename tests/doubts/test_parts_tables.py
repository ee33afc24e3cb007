"""Tables of parts that hold more parts, or higher rates, than their plain columns say."""

import pytest

RATE = "Failure rate (FPMH)"


def package(more=""):
    return f"""
        analyses:
          r: {{kind: failure_rates, parts: {{file: p.csv, source: S, {more}}}}}
        requirements: [{{id: R, text: T., criterion: r.total <= 1000 FPMH}}]
        """


@pytest.mark.parametrize(
    ("table", "line", "total"),
    [
        (
            f"Part,Qty,Qty per ship,{RATE}\nA,1,2,3\nB,2,4,5",
            "columns: {quantity: Qty per ship}",
            26,
        ),
        (f"Part,Qty,Fleet,{RATE}\nA,1,3,3\nB,2,6,5", "columns: {quantity: Fleet}", 39),
        (f"Part,Qty,Remark,{RATE}\nA,1,6 off,3\nB,1,,5", "ignore: [Remark]", 8),
        (f"Part,{RATE},Hot FIT\nA,3,9000\nB,5,5000", "columns: {rate: Hot FIT}", 14),
        (f"Part,Qty,{RATE},Total\nA,1,3,6.0\nB,2,5,10.0", "ignore: [Total]", 13),
        (f"Part,{RATE},MTBF (h)\nA,3,1e5\nB,5,2e5", 'columns: {mtbf: "MTBF (h)"}', 15),
        (f"Part,Qty,{RATE},πQ\nA,1,3,2.5\nB,1,5,1", "ignore: [πQ]", 8),
        (f"Level,Part,Qty,{RATE}\n1,Arm,4,0\n2,A,1,3", "ignore: [Level]", 3),
    ],
)
def test_a_column_that_could_raise_the_total_gives_its_line(check, table, line, total):
    results = check(package(), {"p.csv": table})
    assert results.status("R") == "open"
    assert line in results.blocking()[0]["message"]
    settled = check(package(line), {"p.csv": table})
    assert settled.status("R") == "compliant"
    assert settled.value("r.total") == pytest.approx(total)


@pytest.mark.parametrize(
    "table",
    [
        f"Part,Designator,{RATE}\nA,C1 C2 C7,3\nB,U1,5",
        f"Part,Qty,Reference,{RATE}\nA,2,R3-R5,3",
        f"Part,{RATE}\nServos M1-M4,3",
        f"Part,{RATE}\n6x Servo,3",
        f"Part,{RATE}\nServo [×2],3",
        f"Part,Qty,{RATE}\nA,,3\nB,2,5\nC,3,5",
        f"Part,Qty,{RATE}\nA,,3\nB,,5\nC,1,5",
    ],
)
def test_a_row_that_may_be_several_parts_blocks(check, table):
    results = check(package(), {"p.csv": table})
    assert [finding["code"] for finding in results.blocking()] == ["parts-not-counted"]
    assert results.status("R") == "open"


@pytest.mark.parametrize(
    ("table", "total"),
    [
        (f"Part,Qty,No. of pins,P/N,Cost per unit,{RATE}\nA,1,8,311,4,3\nB,2,64,907,9,5", 13),
        (f"Part,Qty,Rated voltage,Clock (MHz),Total cost,{RATE}\nA,1,50,16,90,3", 3),
        (f"Part,Qty,{RATE},Total (FPMH),Allocated (FPMH)\nA,4,0.004,0.02,9\nB,2,5,10,20", 10.016),
        (f"Part,Qty,{RATE},MTBF (h),MTBF (years)\nA,2,4,250000,28.5", 8),
        (f'Part,Qty,Ref Des,{RATE}\nA,3,"C1, C2, C7",3\nB,8,R1-R8,5', 49),
        (f"Part,{RATE}\nScrew M3 x 10,1\nConnector X4,1\nRS232-RS485 bridge,1\n2x8 header,1", 4),
        (f"Part,Qty,{RATE}\nA,,3\nB,,5\nC,2,5", 18),
        ("Part,Qty,λ (FPMH)\nA,2,3", 6),
        ("Part,Qty,FIT\nA,2,3000", 6),
        ("Part,Qty,Unit rate (FPMH),Total rate (FPMH)\nA,2,3,6", 6),
        ("Part,Qty,λb (FPMH),πE,λp (FPMH)\nA,2,1,3,3", 6),
        ("Part,Qty,MTBF (h)\nA,2,250000", 8),
    ],
)
def test_an_ordinary_table_is_read_and_not_blocked(check, table, total):
    results = check(package(), {"p.csv": table})
    assert results.blocking() == []
    assert results.value("r.total") == pytest.approx(total)


def test_a_missing_column_of_rates_is_told_once(refusal):
    said = refusal(package(), {"p.csv": "Part,Base rate (FPMH)\nA,3\nB,5"})
    assert len(said.splitlines()) == 1
    assert 'columns: {rate: "Base rate (FPMH)"}' in said


def test_the_report_shows_an_mtbf(html):
    assert "r.A.given.mtbf" in html(package(), {"p.csv": "Part,MTBF (h)\nA,250000"})
