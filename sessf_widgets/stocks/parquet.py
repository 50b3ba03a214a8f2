"""A Parquet file as a data frame, unless it would expand out of all proportion."""

from typing import TYPE_CHECKING, Any

from sessf_widgets.errors import InputError
from sessf_widgets.stocks.logbooks.columns import check_shots

if TYPE_CHECKING:
    import pandas as pd

ALWAYS_UNPACKED = 40_000_000
"""Bytes that a file of any size may unpack to."""
MAX_EXPANSION = 24
_VALUE_BYTES = 8


def parquet_frame(data: bytes) -> "pd.DataFrame":
    import pyarrow as pa
    from pyarrow import parquet

    limit = max(ALWAYS_UNPACKED, MAX_EXPANSION * len(data))
    try:
        metadata = parquet.read_metadata(pa.BufferReader(data))
        check_shots(metadata.num_rows, metadata.num_columns)
        groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
        check_shots(sum(group.num_rows for group in groups), metadata.num_columns)
        chunks = [(i, group.column(i)) for group in groups for i in range(metadata.num_columns)]
        widths = [
            max(_VALUE_BYTES, metadata.schema.column(i).length or 0) for i in range(metadata.num_columns)
        ]
        _check(sum(max(c.total_uncompressed_size, c.num_values * widths[i]) for i, c in chunks), limit)
        # Text is kept as a dictionary, or one long value would be copied to each row that has it. Text stored
        # by its prefixes cannot be, so that is read a few rows at a time.
        prefixed = [(i, chunk) for i, chunk in chunks if "DELTA_BYTE_ARRAY" in chunk.encodings]
        plain = {i for i, chunk in chunks if any(way.startswith("DELTA_") for way in chunk.encodings)}
        coded = [metadata.schema.column(i).path for i in range(metadata.num_columns) if i not in plain]
        file = parquet.ParquetFile(pa.BufferReader(data), metadata=metadata, read_dictionary=coded)
        if not prefixed:
            return file.read(use_threads=False).to_pandas(use_threads=False)
        longest_row = sum(chunk.total_uncompressed_size for _, chunk in prefixed) // len(groups) + 1
        batches: list[Any] = []
        held = 0
        for batch in file.iter_batches(max(1, 4 * limit // longest_row), use_threads=False):
            batches.append(batch)
            _check(held := held + sum(c.nbytes for c in batch if not pa.types.is_dictionary(c.type)), limit)
        return pa.Table.from_batches(batches, file.schema_arrow).to_pandas(use_threads=False)
    except (pa.ArrowException, OSError):
        raise InputError("It is a damaged Parquet file. Write it again, or save it as CSV.") from None


def _check(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"It unpacks to more than the limit of {limit / 1e6:,.0f} MB for a Parquet file of its size. "
            "Keep only the columns that are needed, or save it as CSV."
        )
