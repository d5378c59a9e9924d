"""Narrow and wide public graphs."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import flow_milp
from harness import GRIDS, HIGHS, TIME_LIMIT, Bench, Row, comparison, faster
from processes import BONDLP, median_run, run

import known


def solve_flow_milp(bench: Bench, graph: Path, *weight: str) -> list[float]:
    model = flow_milp.write([str(bench.numbered(graph, *weight))], bench.scratch / "flow.lp")
    return run(*HIGHS, "solve", model, TIME_LIMIT).numbers()


@comparison(needs="graphs")
def flow(bench: Bench) -> Iterator[Row]:
    model = bench.scratch / "grid.lp"
    for name, file in GRIDS.items():
        graph = bench.given["graphs"] / file
        emit = median_run(BONDLP, "emit", graph, "--weight", "rateA", "-o", model, fresh=model)
        solving = sorted(run(*HIGHS, "solve", model, TIME_LIMIT).numbers() for _ in range(5))
        seconds, _, optimum = solving[2]
        theirs, is_optimal, best = solve_flow_milp(bench, graph, "rateA")
        peer = f"HiGHS on the flow MILP, {'solved' if is_optimal else 'stopped'} at {best:,.0f}"
        work = f"`emit` and HiGHS, {name} grid ({optimum:,.0f})"
        yield faster(work, emit.seconds + seconds, peer, theirs, at_least=not is_optimal)


@comparison(needs="graphs")
def narrow(bench: Bench) -> Iterator[Row]:
    times = sorted(
        (median_run(BONDLP, "solve", *words, times=3).seconds, name)
        for name, words, _ in known.graphs(bench.given["graphs"])
    )
    work = f"`solve`, the slowest of {len(times)} public graphs ({times[-1][1]})"
    yield work, f"{times[-1][0]:.3g} s", "", ""


@comparison(needs="graphs")
def wide(bench: Bench) -> Iterator[Row]:
    for file in ("case1354pegase.m", "as20graph.txt"):
        ours = run(
            BONDLP, "solve", bench.given["graphs"] / file, "--time-limit", TIME_LIMIT, "--json"
        )
        found = json.loads(ours.output)
        _, _, best = solve_flow_milp(bench, bench.given["graphs"] / file)
        standing = "optimal" if found["optimal"] else f"bound {found['bound']:,}"
        theirs = f"{best:,.0f}" if math.isfinite(best) else "no bond"
        yield (
            f"`solve`, {file}",
            f"{found['weight']:,} ({standing}) in {ours.seconds:.1f} s",
            f"HiGHS on the flow MILP for {TIME_LIMIT} s: {theirs}",
            f"{found['weight'] / best:.1f} times as heavy" if best > 0 else "",
        )
