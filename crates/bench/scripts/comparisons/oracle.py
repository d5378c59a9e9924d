"""The oracle beside a fresh `solve`, and on fractional points."""

import sys
from collections.abc import Iterator
from pathlib import Path

from harness import GRIDS, PEERS, Bench, Row, comparison, faster
from processes import run

SCRIPT = sys.executable, PEERS / "oracle_calls.py"


def calls(name: str, graph: Path) -> Row:
    call, fresh = run(*SCRIPT, "weights", graph).numbers()
    return faster(f"A call of the oracle on {name}", call, "a fresh `solve`", fresh)


def points(name: str, graph: Path) -> Iterator[Row]:
    kinds = "on a small face of", "deep inside", "outside"
    for kind, seconds in zip(kinds, run(*SCRIPT, "points", graph).numbers(), strict=True):
        yield f"A point {kind} the polytope of {name}", f"{seconds:.3g} s", "-", "-"


@comparison()
def oracle(bench: Bench) -> Iterator[Row]:
    yield calls("a 6 by 6 grid", bench.generated("grid", 36))
    yield calls("a sum of 10,000 edges", bench.generated("sum", 5085))
    yield from points("a sum of 2,000 edges", bench.generated("sum", 1017))
    yield from points("a sum of 10,000 edges", bench.generated("sum", 5085))


@comparison("graphs")
def public_oracle(bench: Bench) -> Iterator[Row]:
    yield calls("`Kdl.gml`", bench.given["graphs"] / "Kdl.gml")
    yield from points("the 118-bus grid", bench.given["graphs"] / GRIDS["118-bus"])
