"""Checks that each command in a folder's EXPECTED.tsv gives an answer, or else an error message.

It does not judge the answers, which that table has in prose. The tests of the readers do that for
each kind of file.
"""

import csv
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from expected import report
from processes import BONDLP


def faults(folder: Path, command: str) -> Iterator[str]:
    words = [str(BONDLP), *shlex.split(command)]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    is_answered = done.returncode == 0 and done.stdout
    is_refused = 1 <= done.returncode <= 4 and "error: " in done.stderr
    if not (is_answered or is_refused) or "cannot read" in done.stderr:
        yield f"ends with {done.returncode}: {done.stderr.strip()}"


def main() -> None:
    folder = Path(sys.argv[1])
    with open(folder / "EXPECTED.tsv", newline="") as table:
        commands = [row["command"] for row in csv.DictReader(table, delimiter="\t")]
    report((command, list(faults(folder, command))) for command in commands)


if __name__ == "__main__":
    main()
