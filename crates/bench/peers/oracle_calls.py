"""Times the oracle from Python: oracle_calls.py weights|points GRAPH. Times are of the processor."""

import importlib
import statistics
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

# They are installed for the benchmark alone, and so are not there to be type-checked.
bondlp, numpy = map(importlib.import_module, ("bondlp", "numpy"))
Array: TypeAlias = Any
RANDOM = numpy.random.default_rng(1)


def timed(work: Callable[[Any], Any], inputs: Iterable[Any]) -> tuple[list[float], list[Any]]:
    seconds, results = [], []
    for given in inputs:
        start = time.process_time()
        results.append(work(given))
        seconds.append(time.process_time() - start)
    return seconds, results


def weights(path: str) -> None:
    """The median seconds of a call and of a fresh `solve`, under floats with all their digits."""
    oracle = bondlp.Oracle(path, weight=None)
    rows = RANDOM.normal(size=(21, len(oracle.edges)))
    lists = [
        [(*edge, w) for edge, w in zip(oracle.edges, row.tolist(), strict=True)] for row in rows
    ]
    calls, ours = timed(lambda row: oracle.solve(row).exact_weight, rows)
    fresh, theirs = timed(lambda edges: bondlp.solve(edges).exact_weight, lists)
    if ours != theirs:
        sys.exit(f"the oracle has {ours}, and solve {theirs}")
    print(statistics.median(calls), statistics.median(fresh))


def points(path: str) -> None:
    """The most seconds for three points of each kind, with the preparation: a rounded mix of 5 bonds,
    one of as many bonds as there are edges, and the latter pushed outwards until it is outside."""
    graph = bondlp.read(path, weight=None)
    oracle, count = bondlp.Oracle(graph), len(graph.edges)

    def mix(size: int) -> Array:
        point = numpy.zeros(count)
        for share in RANDOM.dirichlet(numpy.ones(size)):
            point[oracle.solve(RANDOM.normal(size=count)).columns] += share
        return point

    def outside() -> Array:
        row = RANDOM.normal(size=count)
        point, vertex = mix(count), numpy.zeros(count)
        vertex[oracle.solve(-row).columns] = 1
        return numpy.clip(point + 0.3 * (point - vertex) * (point > 0.3), 0, 1)

    small, deep = ([mix(size) for _ in range(3)] for size in (5, count))
    for given, is_inside in (small, True), (deep, True), ([outside() for _ in range(3)], False):
        seconds, found = timed(lambda point: bondlp.check_point(graph, point).inside, given)
        if found != [is_inside] * 3:
            sys.exit(f"the points are inside: {found}")
        print(max(seconds))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
