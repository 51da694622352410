"""Checks band rows and a --keep-artifacts summary against SciPy, to one part in a million.

The argument is a folder with samples.ndjson, rows.ndjson and summary.ndjson.
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy import signal

BANDS = {
    "delta": (0.5, 4),
    "theta": (4, 8),
    "alpha": (8, 13),
    "beta": (13, 30),
    "gamma": (30, 50),
    "total": (0.5, 50),
}


def read(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def main():
    folder = Path(sys.argv[1])
    head, *samples = read(folder / "samples.ndjson")
    rows, summaries = read(folder / "rows.ndjson"), read(folder / "summary.ndjson")
    assert summaries
    rate = head["meta"]["rate"]
    length, hop = round(2 * rate), round(0.5 * rate)
    for summary in summaries:
        channel = summary["channel"]
        values = np.array([sample[channel] for sample in samples], dtype=float)
        windows = np.lib.stride_tricks.sliding_window_view(values, length)[::hop]
        hz, each = signal.periodogram(windows, rate, window="hann")
        _, mean = signal.welch(values, rate, nperseg=length, noverlap=length - hop)
        for band, (low, high) in BANDS.items():
            bins = (hz >= low) & (hz < high)
            ours = [row[band] for row in rows if row["channel"] == channel]
            theirs = np.vstack([each, mean])[:, bins].sum(axis=1) * hz[1]
            np.testing.assert_allclose(
                [*ours, summary[band]], theirs, 1e-6, 1e-12, err_msg=f"{channel} {band}"
            )


if __name__ == "__main__":
    main()
