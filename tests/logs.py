"""Small logs in each format, written from its published layout or by its own library."""

import importlib
import io
import struct
import tempfile

import h5py
import numpy as np
import pandas as pd
import scipy.io

from evidence.ledger.source import Source
from evidence.reading.folder import Folder
from evidence.reading.logs.read import fetch_log


def opened(folder, content, *wanted, name="f"):
    """The log that this content is read as."""
    if isinstance(content, str):
        content = content.encode()
    (folder / name).write_bytes(content)
    return fetch_log(name, Folder(folder), Source("package.yaml"), wanted, None)()


def losses(log):
    return " ".join(loss.message for loss in log.losses)


def ulog(instances):
    """The topic `servo`, with one list of samples for each instance, at 1 Hz from 100 s."""

    def message(kind, payload):
        return struct.pack("<HB", len(payload), ord(kind)) + payload

    parts = [b"ULog\x01\x12\x35\x01" + struct.pack("<Q", 0)]
    parts.append(message("F", b"servo:uint64_t timestamp;int16_t[2] output;"))
    for instance, samples in enumerate(instances):
        parts.append(message("A", struct.pack("<BH", instance, instance) + b"servo"))
        for index, value in enumerate(samples):
            parts.append(
                message("D", struct.pack("<HQhh", instance, (100 + index) * 10**6, 0, value))
            )
    return b"".join(parts)


def dataflash(instances, position=b"h", unit=b"-", multiplier=b"-"):
    """The message `SRV`, whose field `I` is the instance. The letters describe its field `Pos`."""

    def form(kind, length, name, types, columns):
        return b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", kind, length, name, types, columns)

    parts = [
        form(0x80, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns"),
        form(2, 44, b"FMTU", b"QBNN", b"TimeUS,FmtType,UnitIds,MultIds"),
        form(1, 14, b"SRV", b"QB" + position, b"TimeUS,I,Pos"),
        b"\xa3\x95\x02" + struct.pack("<QB16s16s", 0, 1, b"s#" + unit, b"F-" + multiplier),
    ]
    for index, values in enumerate(zip(*instances, strict=True)):
        for instance, value in enumerate(values):
            parts.append(
                b"\xa3\x95\x01" + struct.pack("<QBh", (100 + index) * 10**6, instance, value)
            )
    return b"".join(parts)


def matlab(**variables):
    content = io.BytesIO()
    scipy.io.savemat(content, variables)
    return content.getvalue()


def matlab_hdf5(**datasets):
    content = io.BytesIO()
    with h5py.File(content, "w", userblock_size=512) as file:
        for name, values in datasets.items():
            if isinstance(values, str):
                file[f"log/{name}"] = np.array([[ord(letter)] for letter in values], np.uint16)
                file[f"log/{name}"].attrs["MATLAB_class"] = np.bytes_("char")
            else:
                file[f"log/{name}"] = np.array([values], float)
    return b"MATLAB 7.3 MAT-file".ljust(512) + content.getvalue()[512:]


def parquet(columns):
    return pd.DataFrame(columns).to_parquet()


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def telemetry(altitudes, systems=(1,), version="v20"):
    """VFR_HUD at 1 Hz from each system. The second system flies 100 m higher."""
    dialect = importlib.import_module(f"pymavlink.dialects.{version}.common")
    parts = []
    for index, altitude in enumerate(altitudes):
        for order, system in enumerate(systems):
            link = dialect.MAVLink(None, system, 1)
            link.seq = index % 256
            packet = link.vfr_hud_encode(20, 0, 0, 0, altitude + 100 * order, 0).pack(link)
            parts.append(struct.pack(">Q", (1_700_000_000 + index) * 10**6) + packet)
    return b"".join(parts)


def tdms(*segments):
    """Each segment maps the channels of the group `Rig` to their values and properties."""
    from nptdms import ChannelObject, TdmsWriter

    content = io.BytesIO()
    with TdmsWriter(content) as writer:
        for segment in segments:
            writer.write_segment(
                [
                    ChannelObject("Rig", name, np.array(values), properties)
                    for name, (values, properties) in segment.items()
                ]
            )
    return content.getvalue()


def mdf(*groups, version="4.10"):
    """Each group is the keywords of one signal, which is `Torque` at 2 Hz unless they say."""
    from asammdf import MDF, Signal

    with MDF(version=version) as file, tempfile.TemporaryDirectory() as folder:
        for group in groups:
            samples = np.array(group["samples"])
            usual = {"name": "Torque", "timestamps": np.arange(len(samples)) / 2}
            file.append([Signal(**usual | group | {"samples": samples})])
        return file.save(f"{folder}/log").read_bytes()
