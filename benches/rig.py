"""Runs the ADS1299 driver on the emulated 224-channel rig, in real time, and checks its targets.

    cargo build --release && python3 benches/rig.py

Needs Linux and about 300 MB in the temporary folder. Run it as root, or with the rtprio and
memlock limits of docs/ads1299.md. The exit code is 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RATE_HZ = 250
CHANNELS = 224
CYCLE_TARGET_US = 1000
DECODE_TARGET_US = 2
# The emulator's 10 Hz wave repeats after this many samples, apart from noise of ±0.5 µV.
WAVE_SAMPLES = 25
NOISE_COUNTS = 50
# Keeping even 8 bytes of every sample would exceed this in ten minutes.
GROWTH_LIMIT_MIB = 1.0


@dataclass
class Audit:
    """What the file itself shows, whatever the driver has counted."""

    rows: int = 0
    missing: int = 0
    wrong: int = 0


def resident_mib(process: subprocess.Popen[bytes]) -> Iterator[float]:
    """The process's memory, five times a second until it ends."""
    while process.poll() is None:
        for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
            if line.startswith("VmRSS:"):
                yield int(line.split()[1]) / 1024
        time.sleep(0.2)


def acquire(binary: Path, seconds: int, recording: Path) -> tuple[dict[str, Any], list[float]]:
    """The statistics and the memory readings of a run that writes NDJSON and records CSV."""
    stats = recording.with_name("stats.json")
    command = [str(binary), "acquire", "ads1299", "--emulate", "--rig", "cm4", "--raw", "--quiet"]
    command += ["--duration", str(seconds), "--record", str(recording), "--stats", str(stats)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        memory = list(resident_mib(process))
    if process.returncode:
        sys.exit(f"failed: {' '.join(command)}")
    return json.loads(stats.read_text()), memory


def audit(recording: Path, conversions: int) -> Audit:
    """A row with a wrong `t`, or a garbled or empty value, does not fit the emulator's wave."""
    found, expected_index = Audit(), 0
    wave: dict[int, list[float]] = {}
    with recording.open() as lines:
        next(lines)
        for line in lines:
            t, *counts = (float(cell) for cell in line.split(",") if cell.strip())
            index = round(t * RATE_HZ)
            usual = wave.setdefault(index % WAVE_SAMPLES, counts)
            fits = len(counts) == len(usual) == CHANNELS and all(
                abs(count - other) <= NOISE_COUNTS
                for count, other in zip(counts, usual, strict=True)
            )
            found.rows += 1
            found.wrong += not fits or index < expected_index
            found.missing += index - expected_index
            expected_index = index + 1
    found.missing += conversions - expected_index
    return found


def spread(of: dict[str, float]) -> str:
    return f"{of['mean']:.2f} µs (min {of['min']:.2f}, max {of['max']:.2f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--duration", type=int, default=600, metavar="SECONDS")
    release = Path(__file__).parent.parent / "target/release/biopipe"
    parser.add_argument("--binary", type=Path, default=release)
    args = parser.parse_args()

    conversions = args.duration * RATE_HZ
    with tempfile.TemporaryDirectory() as folder:
        recording = Path(folder) / "rig.csv"
        stats, memory = acquire(args.binary, args.duration, recording)
        found = audit(recording, conversions)

    # The first quarter includes start-up, and the queues growing to their working size.
    settled, peak = max(memory[: len(memory) // 4 + 1]), max(memory)
    results = [
        (
            f"mean cycle under {CYCLE_TARGET_US} µs",
            spread(stats["cycle_us"]),
            stats["cycle_us"]["mean"] < CYCLE_TARGET_US,
        ),
        (
            f"mean decoding under {DECODE_TARGET_US} µs",
            spread(stats["decode_us"]),
            stats["decode_us"]["mean"] < DECODE_TARGET_US,
        ),
        (
            "every conversion in the file or counted",
            f"{found.rows} rows, {found.missing} missing, {stats['dropped']} counted as dropped",
            found.missing == stats["dropped"] and stats["conversions"] == conversions,
        ),
        ("every row right for its time", f"{found.wrong} wrong", found.wrong == 0),
        (
            "flat memory",
            f"{settled:.1f} MiB after the first quarter, {peak:.1f} MiB at most",
            peak - settled < GROWTH_LIMIT_MIB,
        ),
    ]
    print(f"{CHANNELS} channels at {RATE_HZ} Hz for {args.duration} s")
    for target, measured, is_met in results:
        print(f"{'ok    ' if is_met else 'MISSED'} {target}: {measured}")
    sys.exit(not all(is_met for _, _, is_met in results))


if __name__ == "__main__":
    main()
