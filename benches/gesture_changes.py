"""Makes copies of a real recording as another amplifier or person might have given it."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import signal

# Takes the signals, indexed by seconds, and the usual height of a gesture.
Change = Callable[[pd.DataFrame, float], pd.DataFrame]


def seconds(signals: pd.DataFrame) -> np.ndarray:
    return np.asarray(signals.index, dtype=float)


def filtered(signals: pd.DataFrame, order: int, hz: float, kind: str) -> pd.DataFrame:
    rate = 1 / np.median(np.diff(seconds(signals)))
    sections = signal.butter(order, hz, kind, fs=rate, output="sos")
    return (signals - signals.iloc[0]).apply(lambda channel: signal.sosfilt(sections, channel))


def resampled(signals: pd.DataFrame, rate: float) -> pd.DataFrame:
    t = np.arange(0, signals.index[-1], 1 / rate)
    return pd.DataFrame(
        {name: np.interp(t, seconds(signals), signals[name]) for name in signals}, t
    )


def with_sine(signals: pd.DataFrame, hz: float, height: float) -> pd.DataFrame:
    return signals.add(height * np.sin(2 * np.pi * hz * seconds(signals)), axis=0)


def with_gaps(signals: pd.DataFrame, _: float) -> pd.DataFrame:
    t = seconds(signals)
    return signals[(t % 2.3 < 2.26) & (t % 31 < 30.8)]


# Each change, and whether the training files get it too.
CHANGES: dict[str, tuple[Change, bool]] = {
    "Resampled to 50 Hz": (lambda s, _: resampled(filtered(s, 4, 20, "low"), 50), True),
    "Inverted, times 10⁻⁶, with an offset": (lambda s, _: 0.06 - s * 1e-6, True),
    "500 Hz, with hum of half a gesture": (
        lambda s, height: with_sine(resampled(s, 500), 50.1, height / 2),
        True,
    ),
    "Drift of ± one gesture every 40 s": (lambda s, height: with_sine(s, 1 / 40, height), True),
    "Drift of ± one gesture every 10 s": (lambda s, height: with_sine(s, 1 / 10, height), True),
    "40 ms lost every 2.3 s, 0.2 s every 31 s": (with_gaps, True),
    "A further two-pole high-pass at 0.5 Hz": (lambda s, _: filtered(s, 2, 0.5, "high"), True),
    "Tested at 0.6 times the size": (lambda s, _: s * 0.6, False),
    "Tested at 0.4 times the size": (lambda s, _: s * 0.4, False),
    "Tested at 2.5 times the size": (lambda s, _: s * 2.5, False),
}


def copy(source: Path, target: Path, change: Change, height: float) -> None:
    rows = pd.read_csv(source)
    rows.index = (rows.timestamp - rows.timestamp[0]).to_numpy() / 1000
    varying = [name for name in rows.filter(like="eog_") if rows[name].nunique() > 1]
    changed = change(rows[varying], height).copy()
    changed["label"] = rows.label.to_numpy()[np.searchsorted(seconds(rows), seconds(changed))]
    changed.to_csv(target, index_label="t")
