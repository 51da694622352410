"""Exchange Parquet files with pandas and polars.

Usage: parquet_frames.py write FOLDER, or parquet_frames.py read FILE.

`write` saves one recording in many usual ways: 200 rows at 250 Hz, in which O1 counts the rows
and the label turns from idle to blink at row 100. `read` prints what each library reads, as JSON.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl

ROWS = 200
COUNT = np.arange(ROWS)
SECONDS = COUNT / 250
LABELS = ["idle"] * 100 + ["blink"] * 100


def from_pandas() -> dict[str, pd.DataFrame]:
    plain = pd.DataFrame({"O1": COUNT.astype(float), "label": LABELS})
    timed = plain.assign(t=SECONDS)
    steps = pd.to_timedelta(COUNT * 4, unit="ms")
    dates = pd.Timestamp("2026-01-05 10:00:00") + steps
    return {
        "plain": timed,
        "small_types": timed.astype({"t": "float32", "O1": "int16", "label": "category"}),
        "nullable": timed.astype({"O1": "UInt8", "label": "string"}),
        "strings": timed.astype(str),
        "row_numbers": timed.set_axis(list(3 * COUNT**2)),
        "named_index": timed.set_index("t"),
        "float_index": plain.set_axis(list(SECONDS)),
        "timedelta_index": plain.set_axis(steps),
        "timedelta_column": plain.assign(timestamp=steps),
        "datetime_index": plain.set_axis(dates),
        "zoned_column": plain.assign(when=dates.tz_localize("Europe/Berlin")),
        "milliseconds": plain.assign(time_ms=COUNT * 4),
        "unix_ns": plain.assign(timestamp=1_767_607_200 * 10**9 + COUNT * 4_000_000),
        "millivolts": timed.drop(columns="O1").assign(**{"O1 (mV)": COUNT / 1000}),
        "extras": timed.assign(ok=True, day=dates.date, spectrum=[[1.0, 2.0]] * ROWS),
    }


def from_polars() -> dict[str, pl.DataFrame]:
    timed = pl.DataFrame({"t": SECONDS, "O1": COUNT, "label": LABELS})
    steps = pl.duration(milliseconds=pl.col("O1") * 4)
    dates = pl.datetime(2026, 1, 5, 10) + steps
    return {
        "plain": timed,
        "enum": timed.cast({"O1": pl.Float32, "label": pl.Enum(["idle", "blink"])}),
        "categorical": timed.cast({"O1": pl.Decimal(9, 2), "label": pl.Categorical}),
        "row_index": timed.with_row_index(),
        "duration": timed.with_columns(t=steps),
        "datetime": timed.drop("t").with_columns(time=dates),
        "time_of_day": timed.drop("t").with_columns(time=dates.dt.time()),
        "extras": timed.with_columns(note=pl.lit(None), pair=pl.struct("t", "O1")),
    }


def write(folder: Path) -> None:
    for name, frame in from_pandas().items():
        frame.to_parquet(folder / f"pandas_{name}.parquet")
    for codec in ["gzip", "lz4", "brotli", "zstd"]:
        path = folder / f"pandas_{codec}.parquet"
        from_pandas()["plain"].to_parquet(path, compression=codec, row_group_size=64)
    for name, table in from_polars().items():
        table.write_parquet(folder / f"polars_{name}.parquet")


def read(path: str) -> None:
    frame = pd.read_parquet(path).astype(object)
    found = {
        "pandas": frame.where(frame.notna(), None).to_dict("records"),
        "polars": pl.read_parquet(path).to_dicts(),
        "meta": json.loads(pl.read_parquet_metadata(path).get("biopipe", "null")),
    }
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(Path(sys.argv[2]))
    else:
        read(sys.argv[2])
