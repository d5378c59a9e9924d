"""Checks `solve` against a folder of islanding and districting jobs with known answers.

Each table has the columns file and flags (whose paths are relative to the folder). JOBS.tsv has an
optimum. HALVES.tsv and PARTS.tsv have a weight, and a status that is "optimal" if it is proved.
Weights are rounded to the places that they show. Each job of CONDITIONS.tsv must get a valid split.
"""

import json
import sys
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

from conditions import flaws
from expected import report, rows
from processes import BONDLP, run

TABLES = "JOBS.tsv", "HALVES.tsv", "PARTS.tsv"
# Work is counted in steps, so a slow machine needs more time but gives the same answers.
TIME_LIMIT = "300"
# These searches seldom end with a proof, so they take all of their time.
CONDITIONS_TIME_LIMIT = "20"


def job_words(folder: Path, job: dict[str, str]) -> list[str]:
    """The graph and the flags, with paths that hold in any folder."""
    words = [job["file"], *job["flags"].split()]
    return [str(folder / word) if (folder / word).is_file() else word for word in words]


def known_weight(job: dict[str, str]) -> Decimal:
    return Decimal(job.get("optimum") or job["weight"])


def is_proved(job: dict[str, str]) -> bool:
    return job.get("status", "optimal") == "optimal"


def rounded(weight: Decimal, job: dict[str, str]) -> Decimal:
    return Decimal(weight).quantize(known_weight(job))


def solve(words: list[str], time_limit: str) -> dict[str, Any]:
    output = run(BONDLP, "solve", *words, "--time-limit", time_limit, "--json").output
    best: dict[str, Any] = json.loads(output, parse_float=Decimal)
    return best


def condition_faults(folder: Path, job: dict[str, str]) -> Iterator[str]:
    words = job_words(folder, job)
    return flaws(words, solve(words, CONDITIONS_TIME_LIMIT))


def faults(folder: Path, job: dict[str, str]) -> Iterator[str]:
    best = solve(job_words(folder, job), TIME_LIMIT)
    if rounded(best["weight"], job) != known_weight(job):
        yield f"solve gives {best['weight']} for {known_weight(job)}"
    if not best["optimal"]:
        yield f"the bound stays at {best['bound']}"


def main() -> None:
    folder = Path(sys.argv[1])
    jobs = chain(
        ((job, faults) for table in TABLES for job in rows(folder, table) if is_proved(job)),
        ((job, condition_faults) for job in rows(folder, "CONDITIONS.tsv")),
    )
    report((f"{job['file']} {job['flags']}", list(check(folder, job))) for job, check in jobs)


if __name__ == "__main__":
    main()
