"""Measures the delays of `classify` against the signal itself, since labels are loose."""

from collections import defaultdict

import numpy as np
import pandas as pd

OPPOSITE = {"up": "down", "down": "up", "left": "right", "right": "left"}
# The eyes move while the signal's speed is above this share of the gesture's highest.
MOVING = 1 / 3
SMOOTHING_S = 0.04


def speed(rows: pd.DataFrame, channel: str) -> pd.Series:
    """The size of the change across each row, with no delay."""
    width = max(1, round(SMOOTHING_S / rows.t.diff().median()))
    level = rows[channel].rolling(width, center=True, min_periods=1).mean()
    return (level.shift(-width) - level.shift(width)).abs().fillna(0)


class Timing:
    BLINK = "end of a blink gesture to its decision"
    GAZE = "start of a look to `gaze`"

    def __init__(self) -> None:
        self.delays: defaultdict[str, list[float]] = defaultdict(list)
        self.looks = self.returns = self.wrong_returns = 0

    def add(self, rows: pd.DataFrame) -> None:
        """Takes the output of `classify` for one labelled recording."""
        speeds = {name: speed(rows, name) for name in ("eog_v", "eog_h") if name in rows}
        for _, run in rows.groupby((rows.label != rows.label.shift()).cumsum()):
            label, start, end = run.label.iloc[0], run.t.iloc[0], run.t.iloc[-1]
            if label.endswith("blink"):
                self.add_blink(rows, speeds["eog_v"], label, start, end)
            elif label.startswith("look_"):
                gaze = label.removeprefix("look_")
                channel = "eog_v" if gaze in ("up", "down") else "eog_h"
                self.add_look(rows, speeds[channel], gaze, start, end)

    def add_blink(
        self, rows: pd.DataFrame, speeds: pd.Series, label: str, start: float, end: float
    ) -> None:
        decided = rows.t[(rows.gesture == label) & rows.t.between(start - 0.5, end + 1)]
        if len(decided):
            during = speeds[rows.t.between(start - 0.5, min(end, decided.iloc[0]))]
            last = during.index[during > MOVING * during.max()][-1]
            self.delays[self.BLINK].append(decided.iloc[0] - rows.t[last])

    def add_look(
        self, rows: pd.DataFrame, speeds: pd.Series, gaze: str, start: float, end: float
    ) -> None:
        self.looks += 1
        shown = rows.t[(rows.gaze == gaze) & rows.t.between(start - 0.5, end + 0.5)]
        if len(shown):
            # The look starts with the last fast movement before it was shown.
            before = speeds[rows.t.between(shown.iloc[0] - 1, shown.iloc[0])].to_numpy()
            peak = np.flatnonzero(before > before.max() / 2)[-1]
            still = np.flatnonzero(before[:peak] < MOVING * before[peak])
            rows_since = len(before) - 1 - (still[-1] if len(still) else 0)
            self.delays[self.GAZE].append(rows_since * rows.t.diff().median())
        after = rows[(rows.t > end) & (rows.t <= end + 1)]
        if len(after) and (after.label == "idle").all():
            self.returns += 1
            wrong = (after.gaze == OPPOSITE[gaze]) | (after.gesture == f"look_{OPPOSITE[gaze]}")
            self.wrong_returns += bool(wrong.any())
