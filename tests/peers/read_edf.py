"""Print, as JSON, what MNE or pyEDFlib reads from an EDF or BDF file.

Usage: read_edf.py mne|pyedflib FILE. Voltages are in microvolts.
"""

import json
import sys
from typing import Any

import mne
import pyedflib


def with_mne(path: str) -> dict[str, Any]:
    raw = mne.io.read_raw(path, preload=True, verbose="error")
    notes = raw.annotations
    return {
        "rate": raw.info["sfreq"],
        "names": raw.ch_names,
        "values": (raw.get_data() * 1e6).tolist(),
        "annotations": list(zip(notes.onset, notes.duration, notes.description, strict=True)),
    }


def with_pyedflib(path: str) -> dict[str, Any]:
    with pyedflib.EdfReader(path) as file:
        headers = file.getSignalHeaders()
        notes = zip(*file.readAnnotations(), strict=True)
        return {
            "rate": file.getSampleFrequency(0),
            "names": file.getSignalLabels(),
            "values": [file.readSignal(i).tolist() for i in range(len(headers))],
            "annotations": [(at, max(lasts, 0), text) for at, lasts, text in notes],
            "steps": [
                (h["physical_max"] - h["physical_min"]) / (h["digital_max"] - h["digital_min"])
                for h in headers
            ],
        }


if __name__ == "__main__":
    read = {"mne": with_mne, "pyedflib": with_pyedflib}[sys.argv[1]]
    json.dump(read(sys.argv[2]), sys.stdout)
