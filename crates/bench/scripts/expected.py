"""Checks the command against a folder of graphs with known answers.

The folder's EXPECTED.tsv has the columns file, flags, vertices, edges, k5e_minor_free, maximum (to
10 digits), bonds (may be empty) and prototype_columns (the size of another formulation).
"""

import csv
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from processes import BONDLP, run


def rows(folder: Path) -> list[dict[str, str]]:
    with open(folder / "EXPECTED.tsv", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def faults(folder: Path, row: dict[str, str]) -> Iterator[str]:
    def ask(*words: str) -> dict[str, Any]:
        command = (*words, str(folder / row["file"]), *row["flags"].split(), "--json")
        answer: dict[str, Any] = json.loads(run(BONDLP, *command).output)
        return answer

    def is_maximum(value: float) -> bool:
        return math.isclose(value, float(row["maximum"]), rel_tol=1e-9)

    graph = ask("decompose")
    for key in ("vertices", "edges", "k5e_minor_free"):
        if json.dumps(graph[key]) != row[key]:
            yield f"{key} is {graph[key]}"
    best = ask("solve")
    if not (best["optimal"] and is_maximum(best["weight"])):
        yield f"solve gives {best['weight']}, with the bound {best['bound']}"
    if row["bonds"] and (count := ask("bonds", "--count")["bonds"]) != row["bonds"]:
        yield f"there are {count} bonds"

    for model_format in ("lp", "mps"):
        model = ask("verify", "--to", model_format)
        if not (model["agree"] and is_maximum(model["lp"]) and model["integers"] == 0):
            yield f"verify --to {model_format} gives {model}"
    prototype = int(row["prototype_columns"])
    if not graph["k5e_minor_free"] and prototype > 1000 and 2 * model["columns"] > prototype:
        yield f"{model['columns']} columns are over half of {prototype}"


def main() -> None:
    folder = Path(sys.argv[1])
    table = rows(folder)
    failed = 0
    for row in table:
        found = list(faults(folder, row))
        failed += bool(found)
        print(f"{row['file']}: {'; '.join(found) or 'as expected'}", flush=True)
    print(f"{len(table) - failed} passed, {failed} failed")
    sys.exit(1 if failed or not table else 0)


if __name__ == "__main__":
    main()
