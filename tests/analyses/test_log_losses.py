"""A loss of a log blocks where it could have been a load that counts, and nowhere else."""

import struct

import numpy as np
import pytest

from tests import logs
from tests.support import workbook
from tests.workbooks import written

SECONDS = np.arange(400)
HEIGHT = np.interp(SECONDS, [0, 50, 100, 250, 350], [0, 0, 200, 200, 0])
TORQUE = np.where((SECONDS > 55) & (SECONDS < 345), SECONDS % 7, 0)
LINES = logs.csv(time_s=SECONDS, h_m=HEIGHT, torque=TORQUE).splitlines(keepends=True)
LOAD = "load: {name: torque, unit: Nm}"
FLOWN = f"{LOAD}, altitude: h_m"
RECORD = 14  # bytes of one SRV


@pytest.fixture
def blocks(check):
    def build(content, channels=FLOWN, more="", code="missing-samples"):
        fields = f"flights: [f], channels: {{{channels}}}, {more}"
        results = check(f"analyses:\n  s: {{kind: load_spectrum, {fields}}}\n", {"f": content})
        found = results.findings(code)
        assert found
        return any(own["blocks"] for own in found)

    return build


@pytest.mark.parametrize(
    ("second", "channels", "more", "expected"),
    [
        (390, FLOWN, "", False),
        (390, FLOWN, "phases: none", False),
        (390, LOAD, "", True),
        (200, FLOWN, "", True),
        (300, FLOWN, "", True),
        (300, FLOWN, "phases: none", True),
        (200, LOAD, "phases: {a: [50 s, 199 s]}", False),
        (200, LOAD, "phases: {a: [50 s, 350 s]}", True),
    ],
)
def test_a_log_that_is_cut_off(blocks, second, channels, more, expected):
    assert blocks("".join(LINES[: second + 1]) + f"{second},", channels, more) == expected


@pytest.mark.parametrize(
    ("first", "stop", "instead", "expected"),
    [
        (200, 200, "Mode changed\n", False),
        (200, 201, "Buffer overrun\n", True),
        (20, 22, "Buffer overrun\n", False),
        (360, 390, "Buffer overrun\n", True),  # long enough for another flight
        (200, 200, "Peak,,99\n", True),
        (200, 201, "20" + "\0" * 30 + "\n", True),
        (20, 21, "2" + "\0" * 30 + "\n", False),
    ],
)
def test_lines_that_are_skipped(blocks, first, stop, instead, expected):
    assert blocks("".join([*LINES[: first + 1], instead, *LINES[stop + 1 :]])) == expected


def test_a_sampling_rate_cannot_show_that_nothing_is_lost(blocks):
    content = "".join([*LINES[:200], "Mode changed\n", *LINES[200:]])
    assert not blocks(content, LOAD)
    assert blocks(content, "load: {name: torque, unit: Nm, rate: 1 Hz}")


@pytest.mark.parametrize(("name", "expected"), [("SRV[0].Pos", True), ("SRV[1].Pos", False)])
def test_a_damaged_record_of_this_channel_or_of_another(blocks, name, expected):
    content = bytearray(logs.dataflash([TORQUE, TORQUE]))
    content[-400 * RECORD + 2] = 99  # the type of a record of instance 0
    assert blocks(bytes(content), f"load: {{name: '{name}', unit: Nm}}") == expected


def test_damage_that_may_begin_within_a_record(blocks):
    whole, at = logs.dataflash([TORQUE]), -200 * RECORD
    assert blocks(whole[:at] + b"noise" + whole[at:], "load: {name: SRV.Pos, unit: Nm}")


def test_a_lost_description_may_mix_the_instances(blocks):
    whole = logs.dataflash([TORQUE, TORQUE])
    at = whole.index(b"\xa3\x95\x02")
    other = b"\xa3\x95\x02" + struct.pack("<QB16s16s", 0, 2, b"s---", b"F---")
    content = whole[:at] + other + b"\xa3\x95\x63" + whole[at + 3 :]
    assert blocks(content, "load: {name: SRV.Pos, unit: Nm}", "phases: {a: [200 s, 300 s]}")


@pytest.mark.parametrize(("lost", "expected"), [(0, False), (1, False), (3, True)])
def test_a_dropout_between_samples_or_in_place_of_them(blocks, lost, expected):
    whole, size = logs.ulog([TORQUE]), 17
    dropout = struct.pack("<HBH", 2, ord("O"), 30 + 1000 * lost)
    content = whole[: -200 * size] + dropout + whole[(lost - 200) * size :]
    assert blocks(content, "load: {name: 'servo.output[1]', unit: Nm}") == expected


def test_a_wild_time_does_not_move_a_dropout_out_of_the_flight(blocks):
    whole, size = logs.ulog([TORQUE]), 17
    wild = struct.pack("<HBBH5s", 8, ord("A"), 1, 1, b"servo")
    wild += struct.pack("<HBHQhh", 14, ord("D"), 1, 10**12, 0, 0)
    dropout = struct.pack("<HBH", 2, ord("O"), 3000)
    content = whole[: -200 * size] + wild + dropout + whole[-197 * size :]
    load = "load: {name: 'servo.output[1]', unit: Nm}"
    assert blocks(content, load, "phases: {a: [150 s, 450 s]}")
    assert not blocks(content, load, "phases: {a: [150 s, 250 s]}")


@pytest.mark.parametrize(("second", "expected"), [(20, False), (200, True)])
def test_packets_lost_on_the_ground_or_in_flight(blocks, second, expected):
    whole = logs.telemetry(HEIGHT, version="v10")
    size = len(whole) // len(HEIGHT)
    content = whole[: second * size] + whole[(second + 3) * size :]
    channels = "altitude: VFR_HUD.alt, load: {name: VFR_HUD.alt, unit: Nm, scale: 1}"
    assert blocks(content, channels) == expected


def test_a_loss_in_a_topic_of_a_folder(check):
    body = "channels: {load: {name: servo.x, unit: Nm}}"
    content = logs.csv(timestamp=SECONDS * 10**6, x=TORQUE, y=TORQUE) + "400000000"
    results = check(
        f"analyses:\n  s: {{kind: load_spectrum, flights: [f], {body}}}\n",
        {"f/log_servo_0.CSV": content},
    )
    assert [own["blocks"] for own in results.findings("missing-samples")] == [True]


def test_a_unit_that_only_the_number_format_shows(check, refusal):
    def in_kilo(book):
        for cell in book["S"]["B"]:
            cell.number_format = '0.0 "kNm"'

    body = "analyses:\n  s: {kind: load_spectrum, flights: [f], channels: {load: torque}}\n"
    rows = [[0, 1], [1, -2], [2, 1]]
    content = workbook(in_kilo, S=[["time_s", "torque"], *rows])
    assert check(body, {"f": content}).value("s.max_load") == 2000
    content = workbook(in_kilo, S=[["time_s", "torque [Nm]"], *rows])
    assert "keep one unit" in refusal(body, {"f": content})


@pytest.mark.parametrize(
    ("mode", "column", "expected"), [("manual", 1, [True]), ("manual", 2, []), ("auto", 1, [])]
)
def test_formulas_of_a_used_channel_may_be_stale(check, mode, column, expected):
    def fill(book, sheet):
        book.set_calc_mode(mode)
        book.calc_on_load = False
        for row, cells in enumerate([["time_s", "torque", "x"], [0, 1, 1], [1, -2, 1], [2, 1, 1]]):
            sheet.write_row(row, 0, cells)
        sheet.write_formula(2, column, "=A3*-2", value=-2)

    body = f"analyses:\n  s: {{kind: load_spectrum, flights: [f], channels: {{{LOAD}}}}}\n"
    found = check(body, {"f": written(fill)}).findings("stale-formulas")
    assert [own["blocks"] for own in found] == expected
