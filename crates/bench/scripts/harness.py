"""What the comparisons share: generated graphs, the rows of the table, and their register."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from processes import BONDLP, RELEASE, run

import known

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


def require_equal(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"{what}: bondlp has {ours}, and the peer {theirs}")


@dataclass(frozen=True)
class Bench:
    scratch: Path
    # The files and folders that the user named, by their flags.
    given: dict[str, Path]
    # Words of which a job's or a graph's name must hold one, if there are any.
    only: list[str]
    # Whether the other partitioners are left out.
    alone: bool

    def includes(self, name: str) -> bool:
        return not self.only or any(word in name for word in self.only)

    def jobs(self, *tables: str) -> Iterator[known.Job]:
        """A job that is in two of the tables comes once."""
        named = {job.name: job for job in known.jobs(self.given["jobs"], *tables)}
        return (job for name, job in named.items() if self.includes(name))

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


Comparison = Callable[[Bench], Iterator[Row]]
# Each comparison by its name, with the flag that it needs, if any.
COMPARISONS: dict[str, tuple[Comparison, str | None]] = {}


def comparison(needs: str | None = None) -> Callable[[Comparison], Comparison]:
    def register(function: Comparison) -> Comparison:
        COMPARISONS[function.__name__] = function, needs
        return function

    return register
