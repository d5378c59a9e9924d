"""Facets, beside Normaliz, which is given the bonds and every core."""

import json
import random
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from statistics import median

import igraph
from harness import Bench, Row, comparison, faster, require_equal
from processes import BONDLP, PAST_A_LIMIT, median_run, run

import known

SEEDS = range(1, 11)
# Normaliz is stopped after this many times our time, or after the least seconds if those are more.
NAMED_CAP, NAMED_LEAST_SECONDS = 150, 10
SEEDED_CAP, SEEDED_LEAST_SECONDS = 5, 2
# A seeded graph on which both take longer is counted apart.
GIVE_UP_SECONDS = 20


@dataclass(frozen=True)
class Race:
    facets: int
    ours: float
    theirs: float
    # Whether Normaliz was stopped, so that its time is a lower bound.
    is_capped: bool

    def row(self, name: str) -> Row:
        work = f"`facets`, {name} ({self.facets:,})"
        return faster(work, self.ours, "Normaliz", self.theirs, at_least=self.is_capped)


def bonds_for_normaliz(bench: Bench, graph: Path, *flags: str) -> Path:
    listed = run(BONDLP, "bonds", graph, *flags).output.splitlines()
    bonds = [set(line.split("\t")[1].split()) for line in listed]
    columns = sorted(set().union(*bonds), key=lambda name: int(name[1:]))
    points = (" ".join(str(int(column in bond)) for column in columns) for bond in bonds)
    path = bench.scratch / "bonds.in"
    head = f"amb_space {len(columns) + 1}\npolytope {len(bonds)}\n"
    path.write_text(head + "\n".join(points) + "\nSupportHyperplanes\n")
    return path


def normaliz(points: Path, limit: float) -> float | None:
    """Its time, unless that is past the limit."""
    start = time.perf_counter()
    try:
        subprocess.run(["normaliz", points], check=True, timeout=limit)
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start


def race(bench: Bench, graph: Path, cap: int, least_seconds: int, *flags: str) -> Race:
    ours = median_run(BONDLP, "facets", graph, *flags, "--json", times=3)
    facets = json.loads(ours.output)["facets"]
    points = bonds_for_normaliz(bench, graph, *flags)
    limit = max(cap * ours.seconds, least_seconds)
    theirs = normaliz(points, limit)
    if theirs is None:
        return Race(facets, ours.seconds, limit, is_capped=True)
    report = points.with_suffix(".out").read_text().splitlines()
    count = next(line for line in report if "support hyperplanes" in line).split()[0]
    require_equal(f"facets of {graph.name}", facets, int(count))
    return Race(facets, ours.seconds, theirs, is_capped=False)


def is_too_hard_for_both(bench: Bench, graph: Path) -> bool:
    words = (BONDLP, "facets", graph, "--time-limit", str(GIVE_UP_SECONDS))
    if subprocess.run(words, capture_output=True, check=False).returncode != PAST_A_LIMIT:
        return False
    return normaliz(bonds_for_normaliz(bench, graph), GIVE_UP_SECONDS) is None


def seeded(bench: Bench, name: str, graphs: list[Path]) -> Iterator[Row]:
    feasible = [graph for graph in graphs if not is_too_hard_for_both(bench, graph)]
    races = [race(bench, graph, SEEDED_CAP, SEEDED_LEAST_SECONDS) for graph in feasible]
    races.sort(key=lambda each: each.theirs / each.ours)
    middle = median(each.theirs / each.ours for each in races)
    yield races[0].row(
        f"the worst ratio of {len(races)} {name}; the median is {middle:,.0f} or more"
    )
    if hard := len(graphs) - len(feasible):
        over = f"over {GIVE_UP_SECONDS} s"
        yield f"`facets`, {hard} more of the {name}", over, f"Normaliz: {over}", "neither ends"


def random_sum(bench: Bench, seed: int) -> Path:
    path = bench.scratch / f"sum-{seed}.edges"
    flags = ("--vertices", str(12 + seed % 7), "--seed", str(seed), "--one-block")
    run(BONDLP, "generate", "sum", *flags, stdout=path)
    return path


def rigid_without_symmetry(bench: Bench, seed: int) -> Path:
    """The first such graph that is drawn, with 8 to 10 vertices and 15 or 16 edges."""
    rng, vertices = random.Random(seed), 8 + seed % 3
    while True:
        edges = rng.sample(list(combinations(range(vertices), 2)), 15 if vertices < 10 else 16)
        graph = igraph.Graph(vertices, edges)
        if graph.vertex_connectivity() >= 3 and graph.count_automorphisms() == 1:
            path = bench.scratch / f"rigid-{seed}.edges"
            path.write_text("".join(f"{u} {v}\n" for u, v in edges))
            return path


@comparison()
def facets(bench: Bench) -> Iterator[Row]:
    k7 = bench.generated("complete", 7)
    yield race(bench, k7, 20, NAMED_LEAST_SECONDS, "--with-empty").row("K7 `--with-empty`")
    yield from seeded(bench, "sums", [random_sum(bench, seed) for seed in SEEDS])
    rigid = [rigid_without_symmetry(bench, seed) for seed in SEEDS]
    yield from seeded(bench, "3-connected graphs without symmetry", rigid)


@comparison()
def facets_of_sums(bench: Bench) -> Iterator[Row]:
    for graph, row in known.sums(bench.scratch):
        found = race(bench, graph, NAMED_CAP, NAMED_LEAST_SECONDS)
        require_equal(f"facets of {graph.name}", found.facets, row["facets"])
        yield found.row(f"`{graph.stem}`")
