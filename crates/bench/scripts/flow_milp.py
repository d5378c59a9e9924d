"""The textbook MILPs of a split into connected parts, to compare with, as LP files.

x_e says that e is cut. Each part has a root, which sends a unit of flow (f_e forwards, b_e
backwards) to each of its vertices over uncut edges. A group's first vertex is its part's root, and
otherwise r chooses one. With two sides, s_v is the side of v. With more, y_v_j says that v is in j.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path

from question import Question


def total(terms: Iterable[tuple[Fraction | int, str]]) -> str:
    return "\n ".join(f"{float(factor):+} {column}" for factor, column in terms)


class Model:
    def __init__(self, question: Question) -> None:
        self.question, loads = question, question.loads()
        number = {vertex: v for v, vertex in enumerate(loads)}
        self.n, self.loads = len(loads), list(loads.values())
        self.edges = [(number[u], number[v], w) for u, v, w in question.edges if u != v]
        self.groups = [[number[vertex] for vertex in group] for group in question.groups.values()]
        self.range = question.range(limit, loads) if (limit := question.balance()) else None
        self.heaviest = self.loads.index(max(self.loads))
        self.binaries = [f"x{e}" for e in range(len(self.edges))]

    def flow(self, roots: list[int], choices: list[list[str]]) -> Iterator[str]:
        """`choices` has the columns that make each vertex a root, unless all are in `roots`."""
        inflow = [""] * self.n
        for e, (u, v, _) in enumerate(self.edges):
            yield f"f{e} + b{e} + {self.n} x{e} <= {self.n}"
            inflow[u] += f"\n - f{e} + b{e}"
            inflow[v] += f"\n + f{e} - b{e}"
        for v in (v for v in range(self.n) if v not in roots):
            chosen = total((self.n, r) for r in choices[v]) if choices else ""
            yield f"{inflow[v]} {chosen} {'>=' if choices else '='} 1"

    def part(self, has: list[str], root: list[str]) -> Iterator[str]:
        """The rows of the part with these columns, of which `root` may be empty."""
        self.binaries += has + root
        if root:
            yield f"{total((1, r) for r in root)} = 1"
            yield from (f"{r} - {y} <= 0" for r, y in zip(root, has, strict=True))
        if self.range:
            load, (low, high) = total(zip(self.loads, has, strict=True)), self.range
            if self.question.parts == 2:
                low, high = max(low, sum(self.loads) - high), min(high, sum(self.loads) - low)
            yield from (f"{load} >= {float(low)}", f"{load} <= {float(high)}")

    def two_sides(self, is_heavy: bool) -> Iterator[str]:
        for e, (u, v, weight) in enumerate(self.edges):
            yield from (f"x{e} - s{u} + s{v} >= 0", f"x{e} + s{u} - s{v} >= 0")
            if is_heavy or weight < 0:
                yield from (f"x{e} - s{u} - s{v} <= 0", f"x{e} + s{u} + s{v} <= 2")
        groups = self.groups or [[self.heaviest]]
        root = [] if self.groups else [f"r{v}" for v in range(self.n)]
        yield from (f"s{v} = {side}" for side, group in enumerate(groups) for v in group)
        yield from self.part([f"s{v}" for v in range(self.n)], root)
        yield from self.flow([group[0] for group in groups], [[r] for r in root])

    def more_parts(self) -> Iterator[str]:
        """z_e_j says that the first end of e is in j, and the other is not."""
        parts, vertices = range(self.question.parts), range(self.n)
        yield from (f"{total((1, f'y{v}_{j}') for j in parts)} = 1" for v in vertices)
        for e, (u, v, _) in enumerate(self.edges):
            yield from (f"z{e}_{j} - y{u}_{j} + y{v}_{j} >= 0" for j in parts)
            yield f"{total((1, f'z{e}_{j}') for j in parts)} - x{e} = 0"
        for j, group in enumerate(self.groups or [[self.heaviest]]):
            yield from (f"y{v}_{j} = 1" for v in group)
        choices = [] if self.groups else [[f"r{v}_{j}" for j in parts] for v in vertices]
        for j in parts:
            yield from self.part([f"y{v}_{j}" for v in vertices], [own[j] for own in choices])
        yield from self.flow([group[0] for group in self.groups], choices)


def write(words: list[str], path: Path) -> Path:
    """`words` are a graph and its flags. There is a group for each part, or none.

    A split into more than two parts must be a light one, without negative weights.
    """
    model, is_heavy = Model(Question(words)), "--minimize" not in words
    rows = list(model.two_sides(is_heavy) if model.question.parts == 2 else model.more_parts())
    objective = total((weight, f"x{e}") for e, (_, _, weight) in enumerate(model.edges))
    named = (f"row{k}: {row}" for k, row in enumerate(rows))
    head = "Maximize" if is_heavy else "Minimize", objective, "Subject To"
    path.write_text("\n".join([*head, *named, "Binaries", *model.binaries, "End", ""]))
    return path
