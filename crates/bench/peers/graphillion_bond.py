"""Prints the seconds that Graphillion takes for the heaviest bond of an edge list, and its weight."""

import sys
import time
from collections import defaultdict

from graphillion import GraphSet


def main() -> None:
    weights: dict[tuple[int, int], float] = defaultdict(float)
    for u, v, weight in map(str.split, sys.stdin):
        if u != v:
            weights[min(int(u), int(v)), max(int(u), int(v))] += float(weight)

    start = time.perf_counter()
    GraphSet.set_universe([(u, v, weight) for (u, v), weight in weights.items()])
    # A partition is the set of the edges that it leaves uncut.
    uncut = next(GraphSet.partitions(2, 2).min_iter())
    seconds = time.perf_counter() - start
    print(seconds, sum(weights.values()) - sum(weights[min(edge), max(edge)] for edge in uncut))


if __name__ == "__main__":
    main()
