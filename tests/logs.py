"""Small flight logs in the autopilots' formats, written from their published layouts."""

import io
import struct

import h5py
import numpy as np
import pandas as pd
import scipy.io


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


def dataflash(instances):
    """The message `SRV`, whose field `I` is the instance."""

    def form(kind, length, name, types, columns):
        return b"\xa3\x95\x80" + struct.pack("<BB4s16s64s", kind, length, name, types, columns)

    parts = [
        form(0x80, 89, b"FMT", b"BBnNZ", b"Type,Length,Name,Format,Columns"),
        form(2, 44, b"FMTU", b"QBNN", b"TimeUS,FmtType,UnitIds,MultIds"),
        form(1, 14, b"SRV", b"QBh", b"TimeUS,I,Pos"),
        b"\xa3\x95\x02" + struct.pack("<QB16s16s", 0, 1, b"s#-", b"F--"),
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
            file[f"log/{name}"] = np.array([values], float)
    return b"MATLAB 7.3 MAT-file".ljust(512) + content.getvalue()[512:]


def parquet(columns):
    return pd.DataFrame(columns).to_parquet()


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)
