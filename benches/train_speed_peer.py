"""The reference system's training in scikit-learn: train_speed_peer.py MODEL RECORDING.

The recipe is that of jarrod227/capstone_project: ten statistics of each channel over windows of
200 samples, every 20, and an RBF SVM. Here the features are vectorised and the folds use all cores.
"""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from sklearn.model_selection import KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

WINDOW, HOP = 200, 20
# A window is left out unless this share of it has one label.
LEAST_PURITY = 0.7


def features(channel: np.ndarray) -> np.ndarray:
    windows = sliding_window_view(channel, WINDOW)[::HOP]
    mean, deviation, steps = windows.mean(axis=1), windows.std(axis=1), np.diff(windows)
    centred = windows - mean[:, None]
    standard = centred / np.maximum(deviation, 1e-9)[:, None]
    squares = standard * standard
    times = np.arange(WINDOW) - (WINDOW - 1) / 2
    return np.column_stack(
        [
            np.ptp(windows, axis=1),
            np.diff(centred > 0).sum(axis=1),
            centred @ times / (times @ times),
            np.abs(steps).max(axis=1),
            mean,
            deviation,
            (squares * standard).mean(axis=1),
            (squares * squares).mean(axis=1) - 3,
            np.hypot(mean, deviation),
            steps.var(axis=1),
        ]
    )


def main() -> None:
    rows = pd.read_csv(sys.argv[2])
    table = np.hstack([features(rows[name].to_numpy(float)) for name in ("eog_v", "eog_h")])
    shares = pd.get_dummies(rows.label).rolling(WINDOW).mean().to_numpy()[WINDOW - 1 :: HOP]
    pure = shares.max(axis=1) >= LEAST_PURITY
    table, labels = table[pure], shares.argmax(axis=1)[pure]
    model = make_pipeline(StandardScaler(), SVC(C=100, gamma="scale", class_weight="balanced"))
    scores = cross_val_score(model, table, labels, cv=KFold(5), n_jobs=-1)
    Path(sys.argv[1]).write_bytes(pickle.dumps(model.fit(table, labels)))
    print(json.dumps({"accuracy": scores.mean()}))


if __name__ == "__main__":
    main()
