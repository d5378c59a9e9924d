"""Checks the command against known/sums.toml.

The facets of each sum are counted, and then listed, which checks them against the bonds.
"""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from expected import report
from processes import BONDLP, run

import known


def faults(graph: Path, row: known.Row) -> Iterator[str]:
    def ask(*flags: str) -> str:
        return run(BONDLP, "facets", graph, "--json", *flags).output

    counted = json.loads(ask())
    for key in ("bonds", "facets"):
        if counted[key] != row[key]:
            yield f"{key} is {counted[key]}"
    listed = sum(each["size"] for each in json.loads(ask("--classes"))["classes"])
    if listed != row["facets"]:
        yield f"the classes hold {listed} facets"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        report((graph.stem, list(faults(graph, row))) for graph, row in known.sums(Path(scratch)))


if __name__ == "__main__":
    main()
