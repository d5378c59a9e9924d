"""`solve` on maps and meshes, beside partitioners that prove nothing, at equal time."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import Bench, Row, comparison
from processes import RELEASE, run
from scipy.spatial import Delaunay
from splitting import Search

SCRIPT = sys.executable, Path(__file__).resolve().parents[1] / "partitioners.py"
MULTILEVEL = "METIS", "KaHIP"


def beside(bench: Bench, name: str, words: list[str], seconds: int, peers: tuple[str, ...]) -> Row:
    """`words` are a graph and its flags."""
    ours = Search.of(words, seconds)
    theirs = {
        peer: float(run(*SCRIPT, peer, str(seconds), *words).output.split()[-1])
        for peer in peers
        if not bench.alone
    }
    weight, ratios = float(ours.answer.get("weight", "inf")), []
    if ours.answer and not ours.is_proved():
        ratios.append(f"the bound is {float(ours.answer['bound']) / weight:.0%} of the split")
    if ours.answer and (best := min(theirs.values(), default=np.inf)) < np.inf:
        ratios.append(f"{weight / best:.3f} times as heavy")
    return (
        f"`solve {name}`, {seconds} s",
        f"{ours}, {ours.run.peak_bytes >> 20} MB",
        ", ".join(f"{peer}: {cost:,.7g}".replace("inf", "none") for peer, cost in theirs.items()),
        "; ".join(ratios),
    )


@comparison(needs="jobs")
def halves(bench: Bench) -> Iterator[Row]:
    for measure in "", " --weight shared_perim":
        for job in bench.jobs("halves"):
            yield beside(bench, job.name + measure, job.words + measure.split(), 5, MULTILEVEL)


@comparison(needs="jobs")
def districts(bench: Bench) -> Iterator[Row]:
    for job in bench.jobs("parts", "bounds"):
        if job.name.endswith("TOTPOP --balance 0.5%"):
            yield beside(bench, job.name, job.words, 10, (*MULTILEVEL, "GerryChain"))


def triangulation(bench: Bench, vertices: int) -> list[str]:
    """That of random points in a square, each with a random population."""
    rng, edges = np.random.default_rng(1), bench.scratch / f"triangulation-{vertices}.edges"
    triangles, people = Delaunay(rng.random((vertices, 2))).simplices, edges.with_suffix(".csv")
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    np.savetxt(edges, np.unique(sides, axis=0), "%d")
    rows = np.column_stack([np.arange(vertices), rng.integers(1000, 8000, vertices)])
    np.savetxt(people, rows, "%d,%d", header="vertex,people", comments="")
    return [str(edges), "--vertex-weights", str(people), "--vertex-weight", "people"]


def cube(bench: Bench, side: int) -> list[str]:
    path, vertices, steps = bench.scratch / f"cube-{side}.edges", range(side**3), (1, side, side**2)
    edges = (f"{v} {v + step}\n" for v in vertices for step in steps if v // step % side < side - 1)
    path.write_text("".join(edges))
    return [str(path)]


def on_meshes(bench: Bench, peers: tuple[str, ...], *jobs: tuple[str, str, int]) -> Iterator[Row]:
    """Each job is `FAMILY:SIZE`, its flags and its seconds."""
    for mesh, flags, seconds in jobs:
        if bench.includes(name := f"{mesh} {flags}"):
            family, size = mesh.split(":")
            graph = {"cube": cube, "triangulation": triangulation}[family](bench, int(size))
            yield beside(bench, name, [*graph, *flags.split(), "--minimize"], seconds, peers)


@comparison()
def triangulations(bench: Bench) -> Iterator[Row]:
    return on_meshes(bench, MULTILEVEL, ("triangulation:10000", "--balance 0.5%", 20))


def connected_peers(bench: Bench) -> tuple[str, ...]:
    """METIS, and `kaffpa` if it is installed or micromamba can install it."""
    prefix = RELEASE.parent / "kahip"
    os.environ["PATH"] += f"{os.pathsep}{prefix / 'bin'}"
    if not (bench.alone or shutil.which("kaffpa")) and shutil.which("micromamba"):
        install = "micromamba", "create", "-qy", "-p", prefix, "-c", "conda-forge", "kahip=3.25"
        subprocess.run(install, stdout=sys.stderr, check=False)
    if bench.alone or shutil.which("kaffpa"):
        return "METIS", "kaffpa"
    print("MISSING PEER: put KaHIP's kaffpa on the PATH, or else micromamba", file=sys.stderr)
    return ("METIS",)


@comparison()
def bounds(bench: Bench) -> Iterator[Row]:
    peers = connected_peers(bench)
    if "jobs" in bench.given:
        yield from (beside(bench, job.name, job.words, 10, peers) for job in bench.jobs("bounds"))
    else:
        print("Left out without --jobs: the maps and grids of bounds", file=sys.stderr)
    yield from on_meshes(
        bench,
        peers,
        ("cube:20", "--balance 0%", 10),
        ("cube:20", "--parts 8 --balance 3%", 10),
        ("triangulation:100000", "--balance 0.5%", 30),
        ("triangulation:100000", "--parts 64 --balance 3%", 30),
    )
