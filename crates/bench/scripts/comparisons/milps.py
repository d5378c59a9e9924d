"""HiGHS on the MILP of a partition against the textbook's, and with and without the face rows."""

from collections.abc import Iterator
from pathlib import Path

import highspy
from harness import TIME_LIMIT, Bench, Row, comparison
from processes import BONDLP, run
from timed_highs import Outcome, finish, on_file

from comparisons.jobs import checked, on_textbook, ratio

LIMIT = float(TIME_LIMIT)
START_SECONDS = "10"
HEAVY_MAPS = "IA_county_2010", "NE_county_2010", "WV_tract_2010", "NE_tract_2010"


@comparison(needs="jobs")
def parts_in_highs(bench: Bench) -> Iterator[Row]:
    model, start = bench.scratch / "parts.lp", bench.scratch / "parts.sol"
    for job in bench.jobs("parts"):
        emit: list[str | Path] = [BONDLP, "emit", *job.words, "-o", model]
        run(*emit)
        ours, theirs = on_file(model, LIMIT)[0], on_textbook(bench, job.words)
        work = f"HiGHS, {job.name}"
        if not ours.is_optimal and not theirs.is_optimal:
            run(*emit, "--start", start, "--for", "highs", "--time-limit", START_SECONDS)
            ours, work = on_file(model, LIMIT, start)[0], f"{work}, from our start"
        for outcome in (ours, theirs) if job.is_proved else ():
            checked(outcome, str(job.weight), job.name)
        yield work, str(ours), f"textbook: {theirs}", ratio(ours, theirs)


def without_faces(model: Path) -> Outcome:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(model))
    rows = [k for k, name in enumerate(highs.getLp().row_names_) if name.startswith("face")]
    if not rows:
        raise SystemExit(f"{model} has no face rows")
    highs.deleteRows(len(rows), rows)
    return finish(highs, LIMIT)


@comparison(needs="jobs")
def face_rows(bench: Bench) -> Iterator[Row]:
    """The heaviest bond by border length. A budget of 0 asks for a MILP of the small maps too."""
    model = bench.scratch / "faces.lp"
    for name in filter(bench.includes, HEAVY_MAPS):
        graph = bench.given["jobs"] / "maps" / f"{name}.json.gz"
        run(BONDLP, "emit", graph, "--weight", "shared_perim", "--budget", "0", "-o", model)
        ours, theirs = on_file(model, LIMIT)[0], without_faces(model)
        work = f"HiGHS, heaviest bond of {name}"
        yield work, str(ours), f"without the face rows: {theirs}", ratio(ours, theirs)
