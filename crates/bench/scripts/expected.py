"""Checks the command against known/graphs.toml, on a folder that holds those graphs."""

import json
import math
import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from processes import BONDLP, run

import known


def rounds_to(value: Decimal, tabled: Decimal) -> bool:
    """Whether `value` is within half a unit of the tenth significant digit of `tabled`."""
    return abs(value - tabled) <= (Decimal(5).scaleb(tabled.adjusted() - 10) if tabled else 0)


def faults(graph_words: list[str], row: known.Row) -> Iterator[str]:
    def ask(*words: str) -> dict[str, Any]:
        command = (*words, *graph_words, "--json")
        answer: dict[str, Any] = json.loads(run(BONDLP, *command).output, parse_float=Decimal)
        return answer

    def is_maximum(value: Decimal) -> bool:
        return rounds_to(value, Decimal(row["maximum"]))

    graph = ask("decompose")
    shape = [graph["vertices"], graph["edges"]], not graph["k5e_minor_free"]
    if shape != (row["size"], row["k5e_minor"]):
        yield f"the size, and whether there is a K5-e minor, are {shape}"
    best = ask("solve")
    if not (best["optimal"] and is_maximum(best["weight"])):
        yield f"solve gives {best['weight']}, with the bound {best['bound']}"
    if "bonds" in row and (count := ask("bonds", "--count")["bonds"]) != str(row["bonds"]):
        yield f"there are {count} bonds"

    for model_format in ("lp", "mps"):
        model = ask("verify", "--to", model_format)
        if not (model["agree"] and is_maximum(model["lp"]) and model["integers"] == 0):
            yield f"verify --to {model_format} gives {model}"
    if model["columns"] > row.get("most_columns", math.inf):
        yield f"there are {model['columns']} columns"


def report(results: Iterable[tuple[str, list[str]]]) -> None:
    """Prints each case's faults, and exits with 1 if there is any, or no case."""
    passed = failed = 0
    for name, found in results:
        passed += not found
        failed += bool(found)
        print(f"{name}: {'; '.join(found) or 'as expected'}", flush=True)
    print(f"{passed} passed, {failed} failed")
    sys.exit(1 if failed or not passed else 0)


def main() -> None:
    graphs = known.graphs(Path(sys.argv[1]))
    report((name, list(faults(words, row))) for name, words, row in graphs)


if __name__ == "__main__":
    main()
