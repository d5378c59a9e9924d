"""Checks `solve` against known/jobs.toml, on a folder that holds those grids and maps.

Each known optimum must be proved, and each job with conditions must get a valid split.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

from conditions import flaws
from expected import report
from processes import BONDLP, PAST_A_LIMIT, Run, run

from known import Job, jobs

# Work is counted in steps, so a slow machine needs more time but gives the same answers.
SECONDS = 300
# These searches seldom end with a proof, so they take all of their time.
CONDITIONS_SECONDS = 20


@dataclass(frozen=True)
class Search:
    run: Run
    # It is empty if the time ran out before any split.
    answer: dict[str, Any]

    @staticmethod
    def of(words: list[str], seconds: int, command: Path = BONDLP) -> "Search":
        flags = "--time-limit", str(seconds), "--json"
        done = run(command, "solve", *words, *flags, codes=(0, PAST_A_LIMIT))
        answer = json.loads(done.output or "{}", parse_float=Decimal)
        return Search(done, answer if "weight" in answer else {})

    def is_proved(self) -> bool:
        return bool(self.answer.get("optimal"))

    def __str__(self) -> str:
        if not self.answer:
            return "no split"
        weight, bound = (f"{float(self.answer[key]):,.7g}" for key in ("weight", "bound"))
        standing = f"proved in {self.run.seconds:.2f} s" if self.is_proved() else f"bound {bound}"
        return f"{weight}, {standing}"


def condition_faults(job: Job) -> Iterator[str]:
    answer = Search.of(job.words, CONDITIONS_SECONDS).answer
    yield from flaws(job.words, answer) if answer else ["there is no split"]


def faults(job: Job) -> Iterator[str]:
    found = Search.of(job.words, SECONDS)
    if not (found.is_proved() and job.has_weight(found.answer["weight"])):
        yield f"solve gives {found}, for {job.weight}"


def main() -> None:
    folder = Path(sys.argv[1])
    checks = chain(
        ((job, faults) for job in jobs(folder, "two_sides", "halves", "parts") if job.is_proved),
        ((job, condition_faults) for job in jobs(folder, "conditions")),
    )
    report((job.name, list(check(job))) for job, check in checks)


if __name__ == "__main__":
    main()
