"""HiGHS on our files, against the models that a user would write for a split."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

import flow_milp
from harness import GRIDS, TIME_LIMIT, Bench, Row, comparison
from processes import BONDLP, run
from timed_highs import Outcome, on_file

LIMIT = float(TIME_LIMIT)
# A start is tried where the textbook's model takes longer than this.
SLOW_SECONDS = 5


def on_textbook(bench: Bench, words: list[str]) -> Outcome:
    return on_file(flow_milp.write(words, bench.scratch / "textbook.lp"), LIMIT)[0]


def checked(outcome: Outcome, optimum: str, what: str) -> Outcome:
    """`optimum` is rounded to the places that it shows, and to three at least."""
    places = max(3, len(optimum.partition(".")[2]))
    if outcome.is_optimal and abs(outcome.best - float(optimum)) > 0.51 * 10**-places:
        raise SystemExit(f"{what}: HiGHS has {outcome.best}, and the optimum is {optimum}")
    return outcome


def ratio(ours: Outcome, theirs: Outcome) -> str:
    if ours.is_optimal:
        over = "" if theirs.is_optimal else "over "
        return f"{over}{theirs.seconds / ours.seconds:,.1f} times as fast"
    if theirs.is_optimal:
        return "unfinished"
    gaps = (
        f"{gap:.3g}" if math.isfinite(gap) else "infinite" for gap in (ours.gap(), theirs.gap())
    )
    return "the gap is " + " against ".join(gaps)


@comparison(needs="jobs")
def jobs(bench: Bench) -> Iterator[Row]:
    model = bench.scratch / "job.lp"
    for job in bench.jobs("two_sides"):
        name, optimum = job.name, str(job.weight)
        emit: list[str | Path] = [BONDLP, "emit", *job.words, "-o", model, "--json"]
        written = json.loads(run(*emit).output)
        theirs = checked(on_textbook(bench, job.words), optimum, name)
        ours = checked(on_file(model, LIMIT)[0], optimum, name)
        work = f"HiGHS, {name}, {written['construction']} {written['kind'].upper()}"
        yield work, str(ours), f"textbook: {theirs}", ratio(ours, theirs)
        if theirs.seconds > SLOW_SECONDS:
            start = bench.scratch / ("job.bas" if written["kind"] == "lp" else "job.sol")
            finding = run(*emit, "--start", start, "--for", "highs", "--time-limit", "10").seconds
            ours = checked(on_file(model, LIMIT, start)[0], optimum, name)
            yield (
                f"{work}, from a start found in {finding:.2g} s",
                str(ours),
                "",
                ratio(ours, theirs),
            )


@comparison(needs="graphs")
def heavy_in_balance(bench: Bench) -> Iterator[Row]:
    model, flags = bench.scratch / "heavy.lp", "--weight rateA --vertex-weight Pd --balance 5%"
    for name, file in GRIDS.items():
        if not bench.includes(file):
            continue
        words = (str(bench.given["graphs"] / file), *flags.split())
        optimum = str(json.loads(run(BONDLP, "solve", *words, "--json").output)["weight"])
        outcomes = []
        for construction in ("auto", "flow"):
            run(BONDLP, "emit", *words, "--construction", construction, "-o", model)
            outcomes.append(checked(on_file(model, LIMIT)[0], optimum, name))
        ours, theirs = outcomes
        work = f"HiGHS, heaviest bond in balance, {name} grid"
        yield work, str(ours), f"flow model: {theirs}", ratio(ours, theirs)
