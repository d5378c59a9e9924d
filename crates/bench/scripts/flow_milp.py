"""The textbook MILP of the heaviest bond, to compare with.

s_v is the side of v and x_e the cut. Each side has one root r_v, which sends a unit of flow to each
of its vertices over uncut edges.
"""

from collections import defaultdict
from pathlib import Path


def write(numbered_edges: Path, model: Path) -> None:
    lines = map(str.split, numbered_edges.read_text().splitlines())
    edges = [(int(u), int(v), float(weight)) for u, v, weight in lines if u != v]
    n = 1 + max(max(u, v) for u, v, _ in edges)
    objective, rows = [], []
    net_inflow: dict[int, str] = defaultdict(str)
    for e, (u, v, weight) in enumerate(edges):
        objective.append(f"{weight:+} x{e}")
        rows += [
            f"x{e} - s{u} + s{v} >= 0",
            f"x{e} + s{u} - s{v} >= 0",
            f"x{e} - s{u} - s{v} <= 0",
            f"x{e} + s{u} + s{v} <= 2",
            f"f{e} + b{e} + {n} x{e} <= {n}",
        ]
        net_inflow[u] += f" - f{e} + b{e}"
        net_inflow[v] += f" + f{e} - b{e}"
    # Vertex 0 is the root of side 0, and r chooses that of side 1.
    rows.append("s0 = 0")
    rows.append("\n + ".join(f"r{v}" for v in range(1, n)) + " = 1")
    for v in range(1, n):
        rows += [f"r{v} - s{v} <= 0", f"{n} r{v}{net_inflow[v]} >= 1"]
    binaries = ["s0", *(f"s{v} r{v}" for v in range(1, n))]
    sections = ["Maximize", *objective, "Subject To", *rows, "Binaries", *binaries, "End", ""]
    model.write_text("\n".join(sections))
