#!/bin/sh
# Rewrites testdata/ with this checkout's own simulator and commands. v1/ must stay as it was saved.
set -eu
cd "$(dirname "$0")"
biopipe() { cargo run --quiet -- --quiet "$@"; }

biopipe simulate eeg --seed 1 --duration 20 --rate 128 --channels Fp1,Cz,O1,O2 --blinks -o eeg.csv --force
biopipe bandpower eeg.csv --hop 4 -o eeg.bands.ndjson --force
biopipe simulate eog --seed 1 --duration 160 --rate 50 -o eog.csv --force
biopipe classify --events eog.csv -o eog.events.ndjson --force
