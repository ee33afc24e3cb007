import struct

import numpy as np
import pytest

from evidence.ledger.source import InputError, Source
from evidence.reading.folder import Folder
from evidence.reading.logs import mavlink
from evidence.reading.logs.log import NoChannelError
from evidence.reading.logs.read import fetch_log
from tests import logs
from tests.logs import losses, opened

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
WAVEFORM = {"wf_increment": 0.5, "unit_string": "N-m"}
RECORD = 14  # bytes of one SRV
TEXT = (
    "ArduPlane V4\n\nFMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n"
    "FMT, 1, 13, ATT, Qc, TimeUS,Roll\nFMT, 2, 44, FMTU, QBNN, TimeUS,FmtType,UnitIds,MultIds\n"
    "FMTU, 0, 1, sd, FB\nATT, 1000000, 1.25\nATT, 2000000, -3.5\n"
)
FORMATS = {
    "ulog": (lambda: logs.ulog([ASTM]), "servo.output[1]"),
    "dataflash": (lambda: logs.dataflash([ASTM]), "SRV.Pos"),
    "dataflash text": (TEXT.encode, "ATT.Roll"),
    "telemetry": (lambda: logs.telemetry(ASTM), "VFR_HUD.alt"),
    "tdms": (lambda: logs.tdms(*[{"T": (ASTM, WAVEFORM)}] * 2), "Rig.T"),
    "mdf": (lambda: logs.mdf({"samples": ASTM}), "Torque"),
    "mdf 3": (lambda: logs.mdf({"samples": ASTM}, version="3.30"), "Torque"),
    "matlab": (lambda: logs.matlab(torque=ASTM), "torque"),
    "matlab 7.3": (lambda: logs.matlab_hdf5(torque=ASTM), "log.torque"),
    "parquet": (lambda: logs.parquet({"torque": ASTM}), "torque"),
}


@pytest.mark.parametrize(
    ("letters", "value", "unit", "multiplier"),
    [
        ((b"h", b"d", b"B"), 1000, "deg", 0.01),
        ((b"c", b"d", b"B"), 10, "deg", 1),
        ((b"h", b"Y", b"-"), 1000, "us", 1),
        ((b"c", b"d", b"0"), 10, None, None),
        ((b"h", b"d", b"?"), 1000, None, None),
        ((b"h", b"-", b"-"), 1000, None, None),
    ],
)
def test_dataflash_units_and_multipliers(tmp_path, letters, value, unit, multiplier):
    signal = opened(tmp_path, logs.dataflash([[1000]], *letters)).signal("SRV.Pos")
    assert (signal.values[0], signal.unit, signal.multiplier) == (value, unit, multiplier)


def test_dataflash_agrees_with_pymavlink(tmp_path):
    from pymavlink.DFReader import DFReader_binary

    samples = np.random.default_rng(1).integers(-30_000, 30_000, (2, 50)).tolist()
    log = opened(tmp_path, logs.dataflash(samples, b"c"))
    peer = DFReader_binary(str(tmp_path / "f"), zero_time_base=True)
    records = [own for own in iter(lambda: peer.recv_match(type="SRV"), None) if own.I == 1]
    peer.close()
    assert log.signal("SRV[1].Pos").values.tolist() == [own.Pos for own in records]
    assert log.clock("SRV[1].Pos").values.tolist() == [own.TimeUS for own in records]
    with pytest.raises(NoChannelError, match=r"it has SRV\[0\], SRV\[1\]"):
        log.signal("SRV[2].Pos")


@pytest.mark.parametrize(
    "damage",
    [
        lambda record: record[:2] + b"\x63" + record[3:],
        lambda record: record[:7],
        lambda record: bytes(RECORD),
    ],
)
def test_dataflash_loses_only_the_damaged_record(tmp_path, damage):
    whole = logs.dataflash([ASTM])
    at = len(whole) - 6 * RECORD
    log = opened(tmp_path, whole[:at] + damage(whole[at : at + RECORD]) + whole[at + RECORD :])
    assert log.signal("SRV.Pos").values.tolist() == ASTM[:3] + ASTM[4:]
    assert "damaged" in losses(log)


def test_the_blank_rest_of_a_page_is_no_loss(tmp_path):
    log = opened(tmp_path, logs.dataflash([[1, -1]]) + b"\xff" * 200)
    assert (log.signal("SRV.Pos").values.tolist(), log.losses) == ([1, -1], [])


def test_dataflash_as_text(tmp_path):
    log = opened(tmp_path, TEXT)
    signal = log.signal("ATT.Roll")
    assert (signal.values.tolist(), signal.unit, signal.multiplier) == ([1.25, -3.5], "deg", 1)
    assert log.losses == []
    damaged = opened(tmp_path, TEXT.replace("1.25", "1.ATT, 1500000, 7"))
    assert [loss.source.line for loss in damaged.losses] == [7]


@pytest.mark.parametrize("version", ["v10", "v20"])
def test_telemetry_has_units_and_the_times_of_arrival(tmp_path, version):
    log = opened(tmp_path, logs.telemetry(ASTM * 40, version=version))
    signal, clock = log.signal("VFR_HUD.alt"), log.clock("VFR_HUD.alt")
    assert (signal.values.tolist(), signal.unit) == (ASTM * 40, "m")
    assert (clock.values[-1], clock.unit, log.losses) == (359e6, "us", [])


def test_two_vehicles_are_never_mixed(tmp_path):
    log = opened(tmp_path, logs.telemetry([1, 2], systems=(1, 7)))
    with pytest.raises(NoChannelError, match=r"VFR_HUD@7:1\.alt"):
        log.signal("VFR_HUD.alt")
    assert log.signal("VFR_HUD@7.alt").values.tolist() == [101, 102]


def test_a_packet_with_a_wrong_checksum_is_lost_and_no_other(tmp_path):
    content = bytearray(logs.telemetry(ASTM, version="v10"))
    content[3 * len(content) // 9 + 24] ^= 0x40
    log = opened(tmp_path, bytes(content))
    assert log.signal("VFR_HUD.alt").values.tolist() == ASTM[:3] + ASTM[4:]
    assert "damaged" in losses(log)
    assert "lost on the link in 1 place" in losses(log)


def test_a_log_past_its_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(mavlink, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="more than 100 bytes"):
        opened(tmp_path, logs.telemetry(ASTM))


def test_tdms_waveforms_keep_their_starts(tmp_path):
    start = np.datetime64("2026-01-02T03:04:05")
    early = WAVEFORM | {"wf_start_time": start}
    late = WAVEFORM | {"wf_start_time": start + 10}
    log = opened(tmp_path, logs.tdms({"A": ([1, 2], early), "B": ([3, 4], late)}, {"A": ([5], {})}))
    assert (log.signal("Rig.A").values.tolist(), log.signal("A").unit) == ([1, 2, 5], "N*m")
    assert log.clock("Rig.A").values.tolist() == [0, 0.5, 1]
    assert log.clock("Rig.B").values.tolist() == [10, 10.5]


def test_tdms_timing_that_is_only_a_default_is_not_taken(tmp_path):
    untimed = {"T": ([1, 2], {"wf_increment": 1.0})}
    assert opened(tmp_path, logs.tdms(untimed)).clock("Rig.T") is None
    clock = opened(tmp_path, logs.tdms(untimed | {"Time (ms)": ([0, 20], {})})).clock("Rig.T")
    assert (clock.values.tolist(), clock.unit) == ([0, 20], "ms")


def test_tdms_scaling_is_applied_or_refused(tmp_path):
    scale = {
        "NI_Scale[0]_Scale_Type": "Linear",
        "NI_Scale[0]_Linear_Slope": 2.0,
        "NI_Scale[0]_Linear_Y_Intercept": 1.0,
    }
    assert opened(tmp_path, logs.tdms({"T": ([3], scale)})).signal("T").values.tolist() == [7]
    with pytest.raises(InputError, match="scaling is not read"):
        opened(tmp_path, logs.tdms({"T": ([3], {"NI_Scale[0]_Scale_Type": "Odd"})})).signal("T")


@pytest.mark.parametrize("version", ["3.30", "4.10"])
def test_mdf_is_converted_and_timed(tmp_path, version):
    group = {"samples": [1, 2, 3], "unit": "Nm", "conversion": {"a": 0.5, "b": 10}}
    log = opened(tmp_path, logs.mdf(group, version=version))
    signal, clock = log.signal("Torque"), log.clock("Torque")
    assert (signal.values.tolist(), signal.unit) == ([10.5, 11, 11.5], "N*m")
    assert (clock.values.tolist(), clock.unit, log.losses) == ([0, 0.5, 1], "s", [])


def test_mdf_invalid_samples_namesakes_and_angles(tmp_path):
    invalid = {"samples": [1, 99, 3], "invalidation_bits": np.array([False, True, False])}
    by_angle = {"samples": [4, 5], "master_metadata": ("crank", 2)}
    log = opened(tmp_path, logs.mdf(invalid, by_angle))
    with pytest.raises(NoChannelError, match=r"'0\.Torque', '1\.Torque'"):
        log.signal("Torque")
    np.testing.assert_array_equal(log.signal("0.Torque").values, [1, np.nan, 3])
    assert log.clock("1.Torque") is None


def test_an_mdf_formula_is_arithmetic_only(tmp_path):
    def read(formula):
        content = logs.mdf({"samples": [3.0], "conversion": {"formula": formula}})
        return opened(tmp_path, content).signal("Torque").values.tolist()

    assert read("2 * X + 1") == [7]
    with pytest.raises(InputError, match="is not read"):
        read("lookup(X)")


def test_mdf_blocks_in_a_loop_are_refused(tmp_path):
    content = bytearray(logs.mdf({"samples": ASTM}))
    at = content.index(b"##DG")
    struct.pack_into("<Q", content, at + 24, at)
    with pytest.raises(InputError, match="loop"):
        opened(tmp_path, bytes(content))


def test_matlab_7_3_gives_units(tmp_path):
    assert opened(tmp_path, logs.matlab_hdf5(data=ASTM, Units="rad")).signal("log").unit == "rad"


def test_an_unknown_binary_file_is_refused_with_the_formats(tmp_path):
    for content in (np.random.default_rng(1).bytes(600), np.arange(300, dtype="<i2").tobytes()):
        with pytest.raises(InputError, match=r"unknown format.*ULog.*TDMS"):
            opened(tmp_path, content, "torque")


@pytest.mark.parametrize("kind", FORMATS)
def test_a_log_that_is_cut_off_says_so(tmp_path, kind):
    make, name = FORMATS[kind]
    whole = opened(tmp_path, make(), name)
    whole.signal(name)
    assert whole.losses == []
    try:
        log = opened(tmp_path, make()[:-5], name)
        log.signal(name)
        said = losses(log)
    except (InputError, NoChannelError) as error:
        said = str(error)
    assert "cut off" in said


@pytest.mark.parametrize("kind", [kind for kind in FORMATS if not kind.startswith("matlab")])
def test_damage_is_read_or_refused(tmp_path, kind):
    make, name = FORMATS[kind]
    whole, random = make(), np.random.default_rng(1)
    for _ in range(25):
        content = bytearray(whole[: random.integers(len(whole) // 2, 2 * len(whole))])
        content[random.integers(len(content))] = random.integers(256)
        try:
            log = opened(tmp_path, bytes(content), name)
            signal, clock = log.signal(name), log.clock(name)
        except (InputError, NoChannelError):
            continue
        assert clock is None or len(clock.values) == len(signal.values)


@pytest.mark.parametrize("boots", [1, 2])
def test_telemetry_in_bursts_keeps_the_pace_of_the_vehicle(tmp_path, boots):
    from pymavlink.dialects.v20 import common

    link, parts = common.MAVLink(None, 1, 1), []
    for index in range(40 * boots):  # at 10 Hz, and delivered once a second
        arrived = struct.pack(">Q", 1_700_000_000 * 10**6 + index // 10 * 10**6 + index % 10)
        for message in (
            link.attitude_encode(5000 + index % 40 * 100, 0, 0, 0, 0, 0, 0),
            link.vfr_hud_encode(20, 0, 0, 0, 1, 0),
        ):
            parts.append(arrived + message.pack(link))
    log, seconds = opened(tmp_path, b"".join(parts)), np.arange(40 * boots) / 10
    assert log.clock("ATTITUDE.roll").values / 1e6 == pytest.approx(seconds)
    assert log.clock("VFR_HUD.alt").values / 1e6 == pytest.approx(seconds, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "limit"),
    [
        ("dataflash", "dataflash_records._MOST_MESSAGES"),
        ("dataflash text", "dataflash_records._MOST_MESSAGES"),
        ("tdms", "tdms.MOST_SAMPLES"),
        ("mdf", "mdf.MOST_SAMPLES"),
        ("matlab 7.3", "matlab.MOST_SAMPLES"),
        ("parquet", "parquet.MOST_SAMPLES"),
    ],
)
def test_each_format_has_its_limit(tmp_path, monkeypatch, kind, limit):
    make, name = FORMATS[kind]
    monkeypatch.setattr(f"evidence.reading.logs.{limit}", 1)
    with pytest.raises(InputError, match="more than 1 "):
        opened(tmp_path, make(), name).signal(name)


def test_a_file_past_two_gigabytes_is_refused_unread(tmp_path):
    with (tmp_path / "f").open("wb") as file:
        file.truncate(2_000_000_001)
    with pytest.raises(InputError, match="larger than 2,000 MB"):
        fetch_log("f", Folder(tmp_path), Source("package.yaml"), [], None)
