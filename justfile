set positional-arguments

tools := justfile_directory() / "target/tools"

# List the recipes
default:
    @just --list --unsorted

# Take a small power grid to its model, its best bond and an exact certificate, with Rust alone
try:
    @crates/bondlp/demo.sh

# The same, and then verify the model with HiGHS
demo:
    @crates/bondlp/demo.sh --highs

# Run every test
test: test-rust test-solvers test-python

# Run the tests of the crates
test-rust:
    cargo test --workspace --all-features --locked --no-fail-fast

# Install HiGHS, SCIP, Gurobi and CPLEX for Python, and run them on our models and starts
test-solvers: (pip "crates/bondlp/tests/requirements-solvers.txt")
    PATH='{{ tools }}/bin':"$PATH" cargo test --workspace --all-features --locked --test output -- --ignored

# Build the Python package, and run its tests: [PYTEST-ARGUMENT...]
test-python *arguments: (pip "crates/python/requirements-test.txt") develop
    @# GerryChain asks for pandas 3 and pandapower for pandas 2, which serves both.
    @'{{ tools }}/bin/pip' install --quiet --disable-pip-version-check --no-deps gerrychain==1.0.0
    '{{ tools }}/bin/pytest' "$@"

# Build the optimised command, as target/release/bondlp
build:
    cargo build --release --locked --package bondlp

# Put the command in Cargo's folder of programs
install:
    cargo install --locked --path crates/bondlp

# Check format, lints and documentation, with warnings denied
lint: (pip "crates/bench/requirements-lint.txt")
    cargo fmt --all --check
    crates/bondlp/imports-check.sh
    cargo clippy --workspace --all-features --all-targets --locked -- -D warnings
    cargo clippy --package bondlp --no-default-features --all-targets --locked -- -D warnings
    RUSTDOCFLAGS='-D warnings' cargo doc --workspace --all-features --no-deps --locked
    git ls-files -z bootstrap .ci/run '*.sh' | xargs -0 shellcheck
    '{{ tools }}/bin/ruff' format --check && '{{ tools }}/bin/ruff' check
    '{{ tools }}/bin/mypy'
    cd crates/bench && '{{ tools }}/bin/mypy'

# Check the command on a folder of the public graphs, and the main job on its 118-bus grid
check-expected folder: build (pip "crates/bondlp/tests/requirements-solvers.txt")
    python3 crates/bench/scripts/expected.py "$1"
    '{{ tools }}/bin/python' crates/bench/scripts/main_job.py "$1"

# Run the readers' tests, and see that each command of a folder's EXPECTED.tsv ends in good order
check-reading folder: build
    cargo test --workspace --all-features --locked --test read
    python3 crates/bench/scripts/exit_codes.py "$1"

# Check `solve` on a folder of the public grids and maps
check-jobs folder: build
    python3 crates/bench/scripts/splitting.py "$1"

# Check the command on sums whose facets have been counted
check-sums: build
    python3 crates/bench/scripts/sums.py

# Compare speed and memory with peers: [--graphs FOLDER] [--jobs FOLDER] [COMPARISON...]
bench *arguments: (pip "crates/bench/requirements-peers.txt") (develop "release")
    cargo build --release --locked --package bondlp --package bondlp-bench
    '{{ tools }}/bin/python' crates/bench/scripts/bench.py "$@"

[private]
pip requirements:
    @test -x '{{ tools }}/bin/pip' || python3 -m venv '{{ tools }}'
    @'{{ tools }}/bin/pip' install --quiet --disable-pip-version-check -r {{ requirements }}

# The test profile would build a test harness, so the dev profile borrows its settings.
[private]
develop profile="dev":
    env -u CONDA_PREFIX CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_PROFILE_DEV_LTO=off \
        VIRTUAL_ENV='{{ tools }}' '{{ tools }}/bin/maturin' develop --locked --profile {{ profile }}

# Fuzz each parser in turn: [SECONDS [TARGET...]]
fuzz *arguments:
    crates/fuzz/run.sh "$@"

# Package the last commit, install it from the packages and from git, and use it from outside
install-check:
    crates/bondlp/install-check.sh
    crates/python/install-check.sh

# Recompute the paper's results: docs/reproduce.md, its plots and the snapshots of its tables
reproduce:
    cargo run -q --locked --profile test --package bondlp -- reproduce --folder docs
    INSTA_UPDATE=always cargo test -q --locked --package bondlp --test facets reproduce::
