#!/usr/bin/env bash
# Builds the package and tests its adapters with the least versions that pyproject.toml allows.
# `python3` should be the least Python too.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch"
PATH="$scratch/bin:$PATH"

grep -oE '"[a-z]+>=[0-9.]+' pyproject.toml | sed 's/"//; s/>=/==/' | sort -u >"$scratch/least.txt"
cat "$scratch/least.txt"
pip install --quiet --requirement "$scratch/least.txt" networkx pytest
MATURIN_PEP517_ARGS='--profile dev --locked' pip install --quiet --no-build-isolation .
pytest crates/python/tests/test_models.py crates/python/tests/test_added.py
