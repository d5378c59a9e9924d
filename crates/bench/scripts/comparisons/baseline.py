"""This build beside another one: the same work in turn, and searches at equal time."""

import statistics
from collections.abc import Iterable, Iterator
from pathlib import Path

from harness import GRIDS, MILLION, Bench, Row, comparison, require_equal
from processes import BONDLP, median_run
from splitting import Search

Words = tuple[str | Path, ...]
SEARCH_SECONDS, JOB_SECONDS = 3, 10


def finite_work(bench: Bench, model: Path) -> Iterator[Words]:
    large, grid = bench.generated("sum", MILLION["sum"]), bench.generated("grid", 100)
    yield "emit", large, "-o", model
    yield "solve", large
    yield "verify", large, "--exact"
    yield "bonds", grid, "--count"
    yield "bonds", grid, "--count", "--balance", "0%"
    yield "bonds", bench.generated("sum", 50_000), "--best", "100"
    yield "facets", bench.generated("complete", 7), "--with-empty"
    if graphs := bench.given.get("graphs"):
        yield from (("solve", graphs / file) for file in ("494_bus.mtx", "case1354pegase.m"))
        flags = "--weight", "rateA", "--vertex-weight", "Pd", "--balance", "5%"
        yield from (("solve", graphs / file, *flags) for file in GRIDS.values())
    if "jobs" in bench.given:
        yield from (("solve", *job.words) for job in bench.jobs("two_sides"))


def searches(bench: Bench) -> Iterator[Words]:
    grid = bench.generated("grid", 2500)
    yield (bench.generated("complete", 100),)
    yield (grid,)
    yield grid, "--balance", "1%"
    yield grid, "--unweighted", "--balance", "1%"
    yield grid, "--absolute", "--minimize", "--balance", "1%"
    if graphs := bench.given.get("graphs"):
        yield (graphs / "as20graph.txt",)
        yield graphs / "as20graph.txt", "--minimize", "--balance", "1%"


def named(words: Iterable[str | Path]) -> str:
    return " ".join(Path(word).name for word in words)


@comparison(needs="baseline")
def baseline(bench: Bench) -> Iterator[Row]:
    builds, model = (BONDLP, bench.given["baseline"]), bench.scratch / "model.lp"
    for words in finite_work(bench, model):
        rounds = [
            [median_run(build, *words, times=1, fresh=model).seconds for build in builds]
            for _ in range(7)
        ]
        ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
        ratio = f"{ours / theirs:.2f} times as long"
        yield f"`{named(words)}`", f"{ours:.3g} s", f"the other build: {theirs:.3g} s", ratio


@comparison(needs="baseline")
def baseline_searches(bench: Bench) -> Iterator[Row]:
    asked = [([*map(str, words)], SEARCH_SECONDS) for words in searches(bench)]
    if "jobs" in bench.given:
        asked += ((job.words, JOB_SECONDS) for job in bench.jobs("halves", "parts", "bounds"))
    # Where a split is not proved: our weight over the other's, or the reverse for a heavy one.
    losses = []
    for words, seconds in (each for each in asked if bench.includes(named(each[0]))):
        own, other = (
            Search.of(words, seconds, build) for build in (BONDLP, bench.given["baseline"])
        )
        ratio = ""
        if own.is_proved() and other.is_proved():
            require_equal(named(words), own.answer["weight"], other.answer["weight"])
            ratio = f"{own.run.seconds / other.run.seconds:.2f} times as long"
        elif own.answer and other.answer:
            heavier = float(own.answer["weight"] / other.answer["weight"])
            losses.append(heavier if "--minimize" in words else 1 / heavier)
            ratio = f"{heavier:.3f} times as heavy"
        yield f"`solve {named(words)}`, {seconds} s", str(own), f"the other build: {other}", ratio
    if losses:
        mean = f"{statistics.geometric_mean(losses) - 1:+.2%}, where less is better"
        yield f"The geometric mean of {len(losses)} weights without two proofs", "", "", mean
