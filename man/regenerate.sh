#!/bin/sh
# Rewrites man/ and completions/ from the argument definitions.
set -eu
cd "$(dirname "$0")/.."
biopipe() { cargo run --quiet -- "$@"; }

mkdir -p completions
rm -f man/*.1
biopipe man --dir man
biopipe completions bash > completions/biopipe.bash
biopipe completions zsh > completions/_biopipe
biopipe completions fish > completions/biopipe.fish
