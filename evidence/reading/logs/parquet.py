"""Logs kept as Parquet files."""

import io

import numpy as np

from evidence.ledger.source import Source, refusal
from evidence.reading.logs.flat import FlatLog
from evidence.reading.logs.log import MOST_SAMPLES, Signal, as_floats
from evidence.reading.tables.headers import Header


class ParquetLog(FlatLog):
    """Only the columns that are asked for are unpacked."""

    def __init__(self, file: str, content: bytes) -> None:
        super().__init__(file)
        if not content.endswith(b"PAR1"):
            raise refusal(Source(file), "this Parquet file is cut off; export it again")
        with self.parsing("Parquet"):
            self.stored = self.library("pyarrow.parquet").ParquetFile(io.BytesIO(content))
            self.limit(self.stored.metadata.num_rows, MOST_SAMPLES, "rows")
            self.names = self.stored.schema_arrow.names
        self.headers = [Header.parse(index, name) for index, name in enumerate(self.names)]
        self.starts: dict[str, np.generic] = {}  # so that all columns of time share one zero

    def texts(self, header: Header) -> list[str]:
        """A null is the text `None`, which stands for a missing value."""
        with self.parsing("Parquet"):
            stored = self.stored.read([self.names[header.index]], use_threads=False)
            return [str(value) for value in stored.column(0).to_pylist()]

    def column(self, header: Header) -> Signal:
        """Dates and durations become seconds from the first one that was read."""
        with self.parsing("Parquet"):
            stored = self.stored.read([self.names[header.index]], use_threads=False)
            values = stored.column(0).to_numpy()
        if values.dtype.kind not in "mM":
            return Signal(as_floats(values, header.text), header.text, header.unit)
        known = values[~np.isnat(values)]
        if not len(known):
            return Signal(np.full(len(values), np.nan), header.text, "s")
        start = self.starts.setdefault(values.dtype.kind, known[0])
        return Signal((values - start) / np.timedelta64(1, "s"), header.text, "s")
