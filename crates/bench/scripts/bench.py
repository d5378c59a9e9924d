"""Runs each comparison side by side, and prints the ratios as a Markdown table."""

import argparse
import json
import math
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, islice
from pathlib import Path

import expected
import flow_milp
from processes import BONDLP, RELEASE, median_run, run

PEERS = Path(__file__).resolve().parents[1] / "peers"
HELPER = RELEASE / "bondlp-bench"
HIGHS: tuple[str | Path, ...] = (sys.executable, PEERS / "highs_on_file.py")
GRIDS = {"57-bus": "pglib_opf_case57_ieee.m", "118-bus": "pglib_opf_case118_ieee.m"}
# The vertices that give a million edges.
MILLION = {"sum": 508_500, "wheel": 500_001, "ladder": 666_668, "star": 1_000_001}
MILLION_IN_ONE_BLOCK = 496_000
TIME_LIMIT = "60"

Row = tuple[str, str, str, str]


def faster(work: str, ours: float, peer: str, theirs: float, at_least: bool = False) -> Row:
    ratio = f"{'over ' if at_least else ''}{theirs / ours:,.1f} times as fast"
    return work, f"{ours:.3g} s", f"{peer}: {theirs:.3g} s", ratio


def require_equal(what: str, ours: float, theirs: float) -> None:
    if not math.isclose(ours, theirs, rel_tol=1e-9):
        sys.exit(f"{what}: bondlp has {ours}, and the peer {theirs}")


@dataclass(frozen=True)
class Bench:
    scratch: Path
    graphs: Path

    def generated(self, family: str, vertices: int) -> Path:
        """`family` may have flags after its name."""
        path = self.scratch / f"{family.replace(' ', '')}-{vertices}.edges"
        if not path.exists():
            flags = ("--vertices", str(vertices), "--seed", "1", "--weights", "-99..99")
            run(BONDLP, "generate", *family.split(), *flags, "--shuffle", stdout=path)
        return path

    def numbered(self, graph: Path, *weight: str) -> Path:
        path = self.scratch / "numbered.edges"
        run(HELPER, "numbered", graph, *weight, stdout=path)
        return path

    def flow_milp(self, graph: Path, *weight: str) -> list[float]:
        model = self.scratch / "flow.lp"
        flow_milp.write(self.numbered(graph, *weight), model)
        return run(*HIGHS, "solve", model, TIME_LIMIT).numbers()

    def emit(self) -> Iterator[Row]:
        graph = self.generated("sum", MILLION["sum"])
        edges = json.loads(run(BONDLP, "decompose", graph, "--json").output)["edges"]
        for extension in ("lp", "mps"):
            model, copy = (self.scratch / f"{name}.{extension}" for name in ("model", "copy"))
            ours = median_run(BONDLP, "emit", graph, "-o", model, fresh=model)
            copying = median_run("cp", model, copy, fresh=copy).seconds
            copy.unlink()
            (writing,) = run(*HIGHS, "write", model, copy).numbers()
            work = f"`emit`, {extension.upper()}"
            yield faster(work, ours.seconds, "HiGHS only writing it", writing)
            size = f"`cp` of its {model.stat().st_size / 1e6:.0f} MB: {copying:.3g} s"
            yield work, f"{ours.seconds:.3g} s", size, f"{ours.seconds / copying:.1f} times as long"
            per_edge = f"{ours.peak_bytes / edges:.0f} bytes per edge"
            yield f"{work}, peak memory", f"{ours.peak_bytes / 1e6:.0f} MB", "", per_edge
            model.unlink()
            copy.unlink()

    def ogdf(self) -> Iterator[Row]:
        program, prefix = self.scratch / "ogdf", Path(sys.prefix)
        includes = (f"-isystem{prefix}/include", f"-isystem{prefix}/include/ogdf-release")
        flags = ("-std=c++17", "-O2", "-DNDEBUG", "-Wall", "-Wextra", "-Werror", *includes)
        library = (f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lOGDF", "-lCOIN")
        run("c++", *flags, PEERS / "ogdf_triconnectivity.cpp", *library, "-o", program)

        # OGDF recurses as deep as the graph is long.
        peer = ("bash", "-c", 'ulimit -s hard && exec "$0"', program)
        for name, graph in (
            ("2-connected sum", self.generated("sum --one-block", MILLION_IN_ONE_BLOCK)),
            ("sum of many blocks", self.generated("sum", MILLION["sum"])),
        ):
            numbered = self.numbered(graph)
            rounds = []
            for _ in range(7):
                theirs, components = run(*peer, stdin=numbered).numbers()
                ours, skeletons = run(HELPER, "decompose", graph).numbers()
                require_equal("skeletons", skeletons, components)
                rounds.append((theirs, ours, run(BONDLP, "solve", graph).seconds))
            theirs, ours, solving = (
                statistics.median(times) for times in zip(*rounds, strict=True)
            )
            yield faster(f"Decomposition alone, {name}", ours, "OGDF's `Triconnectivity`", theirs)
            yield faster(f"`solve`, {name}", solving, "the same", theirs)

    def scaling(self) -> Iterator[Row]:
        model = self.scratch / "model.lp"
        for family, vertices in MILLION.items():
            graphs = [self.generated(family, factor * vertices) for factor in (1, 10)]
            for command in (("emit", "-o", str(model)), ("solve",)):
                small, large = (
                    median_run(BONDLP, *command, g, times=3, fresh=model) for g in graphs
                )
                time, memory = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
                yield (
                    f"`{command[0]}`, {family} of 10 million edges",
                    f"{large.seconds:.3g} s, {large.peak_bytes / 1e6:.0f} MB",
                    f"1 million: {small.seconds:.3g} s, {small.peak_bytes / 1e6:.0f} MB",
                    f"{time:.1f} times the time, {memory:.1f} times the memory",
                )
            graphs[1].unlink()

    def half_non_edges(self, wheel: Path) -> tuple[str | Path, ...]:
        """A spanning tree of the wheel as the graph, and the other half as its non-edges."""
        edges, non_edges = (self.scratch / f"{wheel.stem}.{part}" for part in ("tree", "non"))
        above: dict[str, str] = {}

        def root(vertex: str) -> str:
            while vertex in above:
                above[vertex] = above.get(above[vertex], above[vertex])
                vertex = above[vertex]
            return vertex

        with open(wheel) as lines, open(edges, "w") as tree, open(non_edges, "w") as rest:
            for line in islice(lines, 1, None):
                u, v = map(root, line.split()[:2])
                (rest if u == v else tree).write(line)
                if u != v:
                    above[u] = v
        return edges, "--non-edges", non_edges

    def constructions(self) -> Iterator[Row]:
        model = self.scratch / "model.lp"
        for family in ("sum", "ladder", "wheel"):
            graphs = [self.generated(family, MILLION[family] // part) for part in (10, 1)]
            inputs = [self.half_non_edges(g) if family == "wheel" else (g,) for g in graphs]
            name = "wheel with half non-edges" if family == "wheel" else family
            for construction in ("compact", "paper"):
                command = ("emit", "--construction", construction, "-o", str(model))
                small, large = (
                    median_run(BONDLP, *command, *words, times=3, fresh=model).seconds
                    for words in inputs
                )
                work = f"`emit`, {construction}, {name} of a million links"
                ratio = f"{large / small:.1f} times the time"
                yield work, f"{large:.3g} s", f"100,000: {small:.3g} s", ratio

    def facets(self) -> Iterator[Row]:
        graph, points = self.generated("complete", 7), self.scratch / "k7.in"
        ours = median_run(BONDLP, "facets", graph, "--with-empty", "--json", times=3)
        pairs = list(combinations(range(7), 2))
        cuts = (" ".join(str((s >> u ^ s >> v) & 1) for u, v in pairs) for s in range(64))
        points.write_text(
            "amb_space 22\npolytope 64\n" + "\n".join(cuts) + "\nSupportHyperplanes\n"
        )
        theirs = run("normaliz", "-x=1", points).seconds
        report = points.with_suffix(".out").read_text().splitlines()
        count = next(line for line in report if "support hyperplanes" in line).split()[0]
        require_equal("facets", float(json.loads(ours.output)["facets"]), float(count))
        yield faster(f"`facets`, K7 ({int(count):,})", ours.seconds, "`normaliz -x=1`", theirs)

    def graphillion(self) -> Iterator[Row]:
        for name, file in GRIDS.items():
            graph = self.graphs / file
            ours = median_run(BONDLP, "solve", graph, "--weight", "rateA", "--json", times=21)
            peer = run(
                sys.executable, PEERS / "graphillion_bond.py", stdin=self.numbered(graph, "rateA")
            )
            theirs, weight = peer.numbers()
            require_equal(name, json.loads(ours.output)["weight"], weight)
            yield faster(f"`solve`, {name} grid", ours.seconds, "Graphillion", theirs)

    def flow(self) -> Iterator[Row]:
        model = self.scratch / "grid.lp"
        for name, file in GRIDS.items():
            graph = self.graphs / file
            emit = median_run(BONDLP, "emit", graph, "--weight", "rateA", "-o", model, fresh=model)
            solving = sorted(run(*HIGHS, "solve", model, TIME_LIMIT).numbers() for _ in range(5))
            seconds, _, optimum = solving[2]
            theirs, is_optimal, best = self.flow_milp(graph, "rateA")
            peer = f"HiGHS on the flow MILP, {'solved' if is_optimal else 'stopped'} at {best:,.0f}"
            work = f"`emit` and HiGHS, {name} grid ({optimum:,.0f})"
            yield faster(work, emit.seconds + seconds, peer, theirs, at_least=not is_optimal)

    def narrow(self) -> Iterator[Row]:
        def seconds(row: dict[str, str]) -> float:
            graph = self.graphs / row["file"]
            return median_run(BONDLP, "solve", graph, *row["flags"].split(), times=3).seconds

        times = sorted((seconds(row), row["file"]) for row in expected.rows(self.graphs))
        work = f"`solve`, the slowest of {len(times)} public graphs ({times[-1][1]})"
        yield work, f"{times[-1][0]:.3g} s", "", ""

    def wide(self) -> Iterator[Row]:
        for file in ("case1354pegase.m", "as20graph.txt"):
            ours = run(BONDLP, "solve", self.graphs / file, "--time-limit", TIME_LIMIT, "--json")
            found = json.loads(ours.output)
            _, _, best = self.flow_milp(self.graphs / file)
            standing = "optimal" if found["optimal"] else f"bound {found['bound']:,}"
            theirs = f"{best:,.0f}" if math.isfinite(best) else "no bond"
            yield (
                f"`solve`, {file}",
                f"{found['weight']:,} ({standing}) in {ours.seconds:.1f} s",
                f"HiGHS on the flow MILP for {TIME_LIMIT} s: {theirs}",
                f"{found['weight'] / best:.1f} times as heavy" if best > 0 else "",
            )


Comparisons = dict[str, Callable[[Bench], Iterator[Row]]]
GENERATED: Comparisons = {
    f.__name__: f
    for f in (Bench.emit, Bench.ogdf, Bench.scaling, Bench.constructions, Bench.facets)
}
PUBLIC: Comparisons = {
    f.__name__: f for f in (Bench.graphillion, Bench.flow, Bench.narrow, Bench.wide)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=Path, help="the public graphs, with their EXPECTED.tsv")
    parser.add_argument("comparison", nargs="*", help=", ".join(GENERATED | PUBLIC))
    arguments = parser.parse_args()
    available = GENERATED | PUBLIC if arguments.graphs else GENERATED
    if unknown := set(arguments.comparison) - set(available):
        parser.error(f"{', '.join(sorted(unknown))}: unknown, or in need of --graphs")
    if not arguments.graphs and not arguments.comparison:
        print(f"Left out without --graphs: {', '.join(PUBLIC)}", file=sys.stderr)

    print("| Work | bondlp | Beside | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.graphs or Path())
        for name in arguments.comparison or available:
            for row in available[name](bench):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
