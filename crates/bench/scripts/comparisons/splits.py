"""`solve` with groups, a balance and further conditions."""

import json
from collections.abc import Iterator

from conditions import flaws
from harness import GRIDS, Bench, Row, comparison, require_equal
from processes import BONDLP, median_run
from splitting import Search

from known import Job


@comparison(needs="jobs")
def splits(bench: Bench) -> Iterator[Row]:
    for job in bench.jobs("two_sides"):
        ours = median_run(BONDLP, "solve", *job.words, "--json", times=3)
        best = json.loads(ours.output)
        if not (best["optimal"] and job.has_weight(best["weight"])):
            raise SystemExit(f"{job.name}: {best['weight']}, with the bound {best['bound']}")
        yield f"`solve {job.name}`, proved", f"{ours.seconds:.3g} s", "", ""


def beside_known(job: Job, seconds: int) -> Row:
    ours, ratio = Search.of(job.words, seconds), ""
    if ours.answer:
        if found := list(flaws(job.words, ours.answer)):
            raise SystemExit(f"{job.name}: {'; '.join(found)}")
        ratio = f"{ours.answer['weight'] / job.weight:.3f} times as heavy"
    theirs = f"{'optimal' if job.is_proved else 'best known'}: {job.weight:,}"
    return f"`solve {job.name}`, {seconds} s", str(ours), theirs, ratio


@comparison(needs="jobs")
def islands(bench: Bench) -> Iterator[Row]:
    return (beside_known(job, 60) for job in bench.jobs("parts") if "--groups" in job.words)


@comparison(needs="jobs")
def conditions(bench: Bench) -> Iterator[Row]:
    return (beside_known(job, 10) for job in bench.jobs("conditions"))


@comparison(needs="graphs")
def heavy_splits(bench: Bench) -> Iterator[Row]:
    flags = ("--weight", "rateA", "--vertex-weight", "Pd", "--balance", "5%", "--json")
    for name, file in GRIDS.items():
        ours = median_run(BONDLP, "solve", bench.given["graphs"] / file, *flags)
        best = json.loads(ours.output)
        require_equal(name, best["bound"], best["weight"])
        work = f"`solve`, heaviest balanced bond of the {name} grid ({best['weight']:,})"
        yield work, f"{ours.seconds:.3g} s", "", ""
