"""Runs each comparison side by side, and prints the ratios as a Markdown table.

The variable BONDLP names the command, if that is not target/release/bondlp.
"""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

import comparisons
from harness import COMPARISONS, Bench

GIVEN = {
    "graphs": "a folder with the public graphs of known/graphs.toml",
    "jobs": "a folder with the public grids and maps of known/jobs.toml",
    "baseline": "another build of the command",
}


def main() -> None:
    for module in pkgutil.iter_modules(comparisons.__path__, "comparisons."):
        importlib.import_module(module.name)
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, meaning in GIVEN.items():
        parser.add_argument(f"--{flag}", type=Path, help=meaning)
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="WORD",
        help="in the comparisons of jobs, methods, starts and certificates, only those with such a name",
    )
    parser.add_argument("--alone", action="store_true", help="run no other partitioner")
    parser.add_argument("comparison", nargs="*", help=", ".join(COMPARISONS))
    arguments = parser.parse_args()
    if unknown := set(arguments.comparison) - set(COMPARISONS):
        parser.error(f"there is no comparison {', '.join(sorted(unknown))}")
    given = {flag: path.resolve() for flag in GIVEN if (path := getattr(arguments, flag))}

    chosen = []
    for name in arguments.comparison or COMPARISONS:
        compare, needs = COMPARISONS[name]
        if needs is None or needs in given:
            chosen.append(compare)
        elif arguments.comparison:
            parser.error(f"{name} needs --{needs}")
        else:
            print(f"Left out without --{needs}: {name}", file=sys.stderr)

    print("| Work | bondlp | Beside | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for compare in chosen:
            for row in compare(Bench(Path(scratch), given, arguments.only, arguments.alone)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
