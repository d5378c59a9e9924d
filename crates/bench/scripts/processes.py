"""Running programs, and measuring them from outside."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
BONDLP = Path(os.environ.get("BONDLP", RELEASE / "bondlp")).resolve()
# The exit code of the command at a limit of time or size.
PAST_A_LIMIT = 4


@dataclass(frozen=True)
class Run:
    seconds: float
    # Never less than what this process has held, as a child starts from its count.
    peak_bytes: int
    output: str

    def numbers(self) -> list[float]:
        return [float(word) for word in self.output.split()]


def run(
    *words: str | Path,
    stdin: Path | None = None,
    stdout: Path | None = None,
    codes: tuple[int, ...] = (0,),
) -> Run:
    """Runs a program to its end, which must be with one of the `codes`."""
    with (
        open(stdin or os.devnull, "rb") as source,
        open(stdout, "w+") if stdout else tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as err,
    ):
        start = time.perf_counter()
        child = subprocess.Popen(words, stdin=source, stdout=out, stderr=err)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode not in codes:
            command = " ".join(map(str, words))
            raise SystemExit(f"{command} ended with {child.returncode}:\n{out.read()}{err.read()}")
        bytes_per_unit = 1 if os.uname().sysname == "Darwin" else 1024
        return Run(seconds, usage.ru_maxrss * bytes_per_unit, "" if stdout else out.read())


def median_run(*words: str | Path, times: int = 5, fresh: Path | None = None) -> Run:
    """The run of median time. The file `fresh` is removed before each."""
    runs = []
    for _ in range(times):
        if fresh:
            fresh.unlink(missing_ok=True)
        runs.append(run(*words))
    return sorted(runs, key=lambda each: each.seconds)[times // 2]
