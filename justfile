set positional-arguments

# List the recipes
default:
    @just --list --unsorted

# Build the command, as target/release/bondlp
build:
    cargo build --release --locked
