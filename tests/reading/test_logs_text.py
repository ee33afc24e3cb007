import numpy as np
import pytest

from evidence.ledger.source import InputError
from evidence.reading.logs.log import NoChannelError
from tests.logs import csv, losses, opened
from tests.support import workbook

BLOCK = "Data Acquisition\t\t\tTime:\t{0},5\tSec\nPoints:\t2\nTime\tTorque\nSec\t{1}\n"
BLOCKS = (
    "Rig|1|2\n\n"
    + BLOCK.format(1, "N-m")
    + "0,0\t5,0\n1,0\t-7,0\n\n"
    + BLOCK.format(2, "N-m")
    + "2,0\t9,0\n"
)
ROWS = "0,5\n1,-7\n2,9\n"
HEAD = "Time [s],Torque [Nm]\n"
NOTED = "Time [s],Torque [Nm],Note\n"


@pytest.mark.parametrize(
    "content",
    [
        BLOCKS,
        "Channel,Torque\nRate,100\nRange,50\n\n" + HEAD + ROWS,
        "Setting,on\n" * 500 + HEAD + ROWS,
        "Time,Torque\nCH1,CH2\ns,Nm\nOffset,0.5\nT0 =01.02.2026 09:00:00,1\n" + ROWS,
        "Time,Mode,Torque\ns,–,Nm\n0,1,5\n1,1,-7\n2,1,9\n",
        HEAD + "-,-\n-----,-----\n" + ROWS,
        "s,Nm\nTime,Torque\n" + ROWS,
        "Y_Unit_Label,Nm\nDelta_X,1\nTime [s],Torque,Comment\n" + ROWS,
        HEAD + ROWS + "End of test\n",
        HEAD + "0,5\n   \n1,-7\n2,9\n",
        HEAD + "0,5\n" + HEAD + "1,-7\n2,9\n",
        HEAD + "０,５\n１,－７\n２,９．０\n",
        NOTED + '0,5,"one,\ntwo"\n1,-7,\n2,9,"three\n\n4 more"\n',
        '"Time\n[s]","Torque\n[Nm]"\n' + ROWS,
        "# Time (s) Torque (Nm) Speed (rpm)\n0 5 1\n1 -7 1\n2 9 1\n",
        "Time [s]  Shaft speed  Torque [Nm]\n0 1 5\n1 1 -7\n2 1 9\n",
        "Time [s]\tTorque [Nm]\t\t\n0\t5\t\t\n1\t-7\t\t\n2\t9\t\t\n",
        "Time [s],Speed,Time [s],Torque [Nm]\n0,1,0,5\n.1,1,1,-7\n.2,1,2,9\n.3,1,,\n.4,1,,\n",
        "Speed,Time 1 [s],Torque [Nm],Time 2 [s]\n1,0,5,0\n1,.1,-7,1\n1,.2,9,2\n",
        "Speed time [s],Speed,Torque time [s],Torque [Nm]\n0,1,0,5\n.1,1,1,-7\n.2,1,2,9\n",
        workbook(
            S=[
                ["Rate", 1],
                *(["Time", "Torque"], ["s", "Nm"], [0, 5], [1, -7]),
                *(["Rate", 1], ["Time", "Torque"], ["s", "Nm"], [2, 9]),
            ]
        ),
    ],
    ids=lambda content: ascii(content[:30]) if isinstance(content, str) else "bytes",
)
def test_the_table_is_found_by_its_shape(tmp_path, content):
    log = opened(tmp_path, content, "Torque")
    signal, clock = log.signal("Torque"), log.clock("Torque")
    assert (signal.values.tolist(), signal.unit) == ([5, -7, 9], "N*m")
    assert (clock.values.tolist(), clock.unit, log.losses) == ([0, 1, 2], "s", [])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (ROWS, "2"),
        ("Rate,100\nRange,50\n" + ROWS, "column 2"),
        ("0,5;5,0\n1,5;-7,0\n2,5;9,0\n", "2"),
        (ROWS.replace(",", "   "), "2"),
        (HEAD + ROWS, "column 2"),
        ("Time,1,2\n0,1,5\n1,1,-7\n2,1,9\n", "2"),
        ("Left,,Right,\nTime,Force,Time,Force\n0,1,0,5\n1,1,1,-7\n2,1,2,9\n", "Right Force"),
        (workbook(S=[[0, 5], [1, -7], [2, 9]]), "2"),
    ],
    ids=lambda value: ascii(value[:20]) if isinstance(value, str) else "bytes",
)
def test_columns_by_number_and_by_two_rows_of_names(tmp_path, content, name):
    log = opened(tmp_path, content, name)
    assert (log.signal(name).values.tolist(), log.losses) == ([5, -7, 9], [])


def test_samples_keep_their_lines(tmp_path):
    assert opened(tmp_path, BLOCKS, "Torque").signal("Torque").lines.tolist() == [7, 8, 14]
    folded = opened(tmp_path, NOTED + '0,5,"a\nb"\n1,-7,\n', "Torque")
    assert folded.signal("Torque").lines.tolist() == [2, 4]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("kN-m".join(BLOCKS.rsplit("N-m", 1)), "f:12: this block is in kN"),
        (HEAD + "s,kNm\n" + ROWS, "f:1: .* has the unit kN"),
        (NOTED + '0,5,"\n1,-7,"\n2,9,\n', "f:2: a quotation mark"),
        (HEAD + "0,5\n1,over\n", "f:3: 'over'"),
        ("Time,Torque,Torque\n0,1,2\n", "'column 2' or 'column 3'"),
        ("Time,Torqe\n" + ROWS, "did you mean 'Torqe'"),
        (ROWS, "there is no header"),
    ],
)
def test_refusals(tmp_path, content, said):
    with pytest.raises((InputError, NoChannelError), match=said):
        opened(tmp_path, content, "Torque").signal("Torque")


@pytest.mark.parametrize(
    ("content", "count", "line", "said"),
    [
        (HEAD + "0,5\nbuffer overrun\n2,9\n", 2, 3, "skipped"),
        (HEAD + ROWS + "Max,9\n", 3, 5, "skipped"),
        (HEAD + "0,5\nx1,-7\n" + HEAD + "2,9\n", 2, 3, "skipped"),
        (HEAD + "0,5\n1,-" + "\0" * 64 + "7\n2,9\n", 2, 3, "damaged"),
        (HEAD + "".join(f"{n},12.50\n" for n in range(30)) + "30,1", 30, 32, "cut off"),
        (HEAD + ROWS + "3,1.5e", 3, 5, "cut off"),
        (NOTED + '0,5,a\n1,-7,b\n2,9,"c', 2, 4, "cut off"),
        ("Index,Torque\nOffset,3\n" + ROWS, 4, 2, "may be part of the header"),
        ("Shaft speed Torque Mode\n1 5 0\n1 -7 0\n", 2, 1, "may not line up"),
        (HEAD + "0,5\nTorque [Nm],Time [s]\n-7,1\n" + HEAD + "2,9\n", 2, 3, "other col"),
        (HEAD + ROWS + "\0" * 64, 3, 5, "cut off"),
        (HEAD + "start,99\n" + ROWS, 3, 2, "skipped"),
        (HEAD + "Gain,1\nabout 0,99\n" + ROWS, 3, 3, "skipped"),
    ],
    ids=range(13),
)
def test_what_is_skipped_or_in_doubt_is_reported(tmp_path, content, count, line, said):
    log = opened(tmp_path, content, "Torque")
    assert len(log.signal("Torque").values) == count
    assert [loss.source.line for loss in log.losses] == [line]
    assert said in losses(log)


def times(tmp_path, stamps, header="Time"):
    content = f"{header};Torque\n" + "".join(f"{stamp};1\n" for stamp in stamps)
    return opened(tmp_path, content, "Torque").clock("Torque").values.tolist()


@pytest.mark.parametrize(
    ("first", "second", "seconds"),
    [
        ("2026-03-29T01:59:59+01:00", "2026-03-29T03:00:00+02:00", 1),
        ("2026-03-29T00:00:00Z", "2026-03-28 18:30:02 -0530", 2),
        ("2026-01-02 10:00:00", "2026-01-05 10:00:01", 3 * 86_400 + 1),
        ("2026-01-02 01:00:00", "2026-01-02 23:00:00", 22 * 3600),
        ("2026-01-02", "2026-01-02 00:00:01", 1),
        ("23:59:59,5", "00:00:00,5", 1),
        ("11:59:59 AM", "12:00:01 PM", 2),
        ("2026. 1. 2. 오전 11:59:59", "2026. 1. 2. 오후 12:00:01", 2),
        ("01/02/2026 23:59:59", "02/02/2026 00:00:00", 1),
        ("01/02/2026 23:59:59", "01/03/2026 00:00:00", 1),
        ("01/12/2026 10:00:00", "01/13/2026 10:00:00", 86_400),
        ("01.02.2026 10:00", "03.02.2026 10:01", 2 * 86_400 + 60),
        ("30-Apr-2017 16:07:29", "01-May-2017 16:07:29", 86_400),
        ("Fri Jan 2 10:00:00 2026", "Sat Jan 3 10:00:00 2026", 86_400),
        ("10:00:00:250", "10:00:00:750", 0.5),
        ("123:10:00:00.5", "125:10:00:00.5", 2 * 86_400),
        ("10:00:00", "110:00:00", 100 * 3600),
    ],
)
def test_stamps(tmp_path, first, second, seconds):
    assert times(tmp_path, [first, second]) == [0, seconds]


def test_a_date_in_its_own_column(tmp_path):
    stamps = ["2026-01-02;10:00:00", "2026-01-04;10:00:00"]
    assert times(tmp_path, stamps, "Date;Time") == [0, 2 * 86_400]


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        ("01/02/2026 10:00:00", "01/05/2026 10:00:00", "day cannot be told from the month"),
        ("2026-01-02 10:00:00Z", "2026-01-02 10:00:01", "time zone"),
        ("2026-03-29 01:59:59 CET", "2026-03-29 03:00:00 CEST", "time zone"),
        ("2026-01-02 10:00:00", "2026-13-45 10:00:01", "cannot be read"),
        ("10:00:00", "10:01", "is not a time"),
    ],
)
def test_stamps_in_doubt_are_refused(tmp_path, first, second, said):
    with pytest.raises(InputError, match=f"f:3: .*{said}"):
        times(tmp_path, [first, second])


def test_damaged_text_is_read_or_refused(tmp_path):
    random = np.random.default_rng(1)
    stamped = NOTED + '2026-01-02T10:00:00Z,5,"a\nb"\n2026-01-03T10:00:01Z,7,c\n'
    for whole, name in ((BLOCKS, "Torque"), (stamped, "Torque"), ("1 2\n3 4\n5 6\n", "2")):
        for _ in range(80):
            content = list(whole[: random.integers(1, 3 * len(whole))])
            for _ in range(2):
                content[random.integers(len(content))] = random.choice(list('\n\t ,;"#-:x9'))
            try:
                log = opened(tmp_path, "".join(content), name)
                signal, clock = log.signal(name), log.clock(name)
            except (InputError, NoChannelError):
                continue
            assert clock is None or len(clock.values) == len(signal.values)


def test_another_table_in_a_sheet_is_left_out(tmp_path):
    head, other = ["Time [s]", "Torque [Nm]"], ["Torque [Nm]", "Angle"]
    log = opened(tmp_path, workbook(S=[head, [0, 5], other, [99, 1], head, [1, 7]]), "Torque")
    assert log.signal("Torque").values.tolist() == [5, 7]
    assert "other columns" in losses(log)


def test_time_is_the_one_rising_column_in_a_unit_of_time(tmp_path):
    def clock(other):
        content = csv(**{"Prüfzeit [s]": range(6), "Pulse [us]": other, "Torque": [1] * 6})
        return opened(tmp_path, content, "Torque").clock("Torque")

    assert clock([1500, 1600, 1400] * 2).values.tolist() == list(range(6))
    assert clock(range(1500, 1506)) is None


def measurement(step, dimension="Time"):
    head = f"X_Dimension\t{dimension}\nDelta_X\t{step}\n***End_of_Header***\n"
    return head + "X_Value\tTorque\tComment\n\t5,5\n\t-7,5\n"


def test_a_step_in_the_preamble_times_the_samples(tmp_path):
    log = opened(tmp_path, measurement("2,5E-1") * 2, "Torque")
    clock = log.clock("Torque")
    assert (clock.values.tolist(), clock.unit, log.losses) == ([0, 0.25, 0.5, 0.75], "s", [])


@pytest.mark.parametrize(
    "content",
    [measurement("1,0"), measurement("0,5", "Frequency"), measurement("0,5") + measurement("0,2")],
)
def test_a_step_in_doubt_is_not_taken(tmp_path, content):
    assert np.isnan(opened(tmp_path, content, "Torque").clock("Torque").values).all()
