"""The facets of a bond polytope."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._bond import Bond
from ._errors import InputError
from ._linear import replacing
from ._model import Construction, Model, _is_same_file
from ._options import Edge, Options, Weight, effort, whole
from ._problem import Problem

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Constraint:
    """The sum of `coefficients[edge] * x[edge]` is at most `bound`, or is equal to it."""

    coefficients: dict[Edge, int]
    """The non-zero ones. Those of parallel edges without keys are added up."""
    sense: Literal["<=", "="]
    bound: int
    text: str
    """The same in the columns `xk`."""

    def __str__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constraint) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return frozenset(self.coefficients.items()), self.sense, self.bound, self.text


@dataclass(frozen=True)
class FacetClass:
    """Facets that the graph's symmetries carry into each other."""

    example: Constraint
    size: int


class Polytope:
    """The convex hull of the bonds. Its length is the number of facets, and it iterates over them."""

    dimension: int
    """The dimension of its affine hull."""
    vertex_count: int
    """The number of bonds."""

    def __init__(
        self, problem: Problem, limits: _core._Room, direct: bool, construction: str, budget: int
    ) -> None:
        self._problem, self._limits, self._direct = problem, limits, direct
        self._model_options = "compact" if construction == "auto" else construction, budget
        self.dimension, self.vertex_count = self._hull.dimension, self._hull.vertex_count
        self._facet_count = self._hull.facet_count
        self._pickled_members: list[list[_core._Row]] | None = None

    @cached_property
    def _hull(self) -> _core.Polytope:
        """After unpickling, only a proof or a file needs it, and finds the facets again."""
        return self._problem.core.polytope(self._limits, self._direct)

    @cached_property
    def _model(self) -> _core.Model:
        return self._problem.core.model(*self._model_options, False, False)

    @cached_property
    def _sizes(self) -> list[int | None]:
        return _core.Polytope.sizes(self._model, self._limits)

    @property
    def inequalities(self) -> int | None:
        """Those of the extended formulation, with its columns' bounds. None for a MILP."""
        return self._sizes[0]

    @property
    def irredundant(self) -> int | None:
        """How many of `inequalities` are needed. None unless the model is small enough to tell."""
        return self._sizes[1]

    @cached_property
    def equations(self) -> list[Constraint]:
        """A basis of the equations that every bond meets."""
        return [self._constraint(row, "=") for row in self._hull.equations()]

    @cached_property
    def classes(self) -> list[FacetClass]:
        """The facets, up to symmetry."""
        return [FacetClass(self._constraint(row), size) for row, size in self._hull.classes()]

    def members(self, facet_class: FacetClass) -> list[Constraint]:
        """The facets of one of `classes`."""
        if facet_class not in self.classes:
            raise InputError("facet_class= must be one of this polytope's classes")
        return list(map(self._constraint, self._members(self.classes.index(facet_class))))

    def prove(self, model: Model | None = None) -> None:
        """Proves in exact arithmetic that `model` projects onto this polytope, or raises CheckError.

        By default it is the model that `inequalities` counts.
        """
        if model is not None and _is_reordered(model, self._problem.links):
            raise InputError("model= has these edges in another order; make both of one Graph")
        self._hull.prove(self._model if model is None else model._core, self._limits)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the facets to `.ine` or `.csv`, or the bonds to `.ext` or, for Normaliz, `.in`."""
        source = self._problem.graph._path
        if _is_same_file(source, path):
            raise InputError(f"{source} is the graph's own file; write under another name")
        with replacing(Path(path)) as draft:
            self._hull.write(draft, path)

    def _members(self, index: int) -> list[_core._Row]:
        return self._pickled_members[index] if self._pickled_members else self._hull.members(index)

    def _constraint(self, row: _core._Row, sense: Literal["<=", "="] = "<=") -> Constraint:
        return Constraint(*constraint_fields(self._problem, row, sense))

    def __len__(self) -> int:
        return self._facet_count

    def __iter__(self) -> Iterator[Constraint]:
        for index in range(len(self.classes)):
            yield from map(self._constraint, self._members(index))

    def __getstate__(self) -> dict[str, Any]:
        members = [self._members(index) for index in range(len(self.classes))]
        state = {**vars(self), "equations": self.equations, "_pickled_members": members}
        return {name: value for name, value in state.items() if name not in ("_hull", "_model")}

    def __repr__(self) -> str:
        facets = f"{len(self):,} facets in {len(self.classes):,} classes"
        return f"<bondlp.Polytope of dimension {self.dimension}, with {facets}>"


@dataclass(frozen=True)
class Finding:
    """What an inequality or equation is to the bond polytope."""

    kind: str
    """violated, never tight, face, facet, equation, or valid if the face is not known."""
    dimension: int | None
    """That of the face, for the kind `face`."""
    bond: Bond | None
    """A bond that violates it."""

    @property
    def valid(self) -> bool:
        """Whether every bond meets it."""
        return self.bond is None


def constraint_fields(
    problem: Problem, row: _core._Row, sense: Literal["<=", "="]
) -> tuple[dict[Edge, int], Literal["<=", "="], int, str]:
    terms, bound, text = row
    coefficients: dict[Edge, int] = {}
    for link, coefficient in terms:
        edge = problem.links[link]
        coefficients[edge] = coefficients.get(edge, 0) + int(coefficient)
    return coefficients, sense, int(bound), text


def room(memory: int, time_limit: float | None, max_bonds: int | None = None) -> _core._Room:
    """The limits on work on the polytope, where None sets none."""
    most = sys.maxsize if max_bonds is None else whole("max_bonds", max_bonds)
    return whole("memory", memory), effort(0, time_limit)[1], most


def _is_reordered(model: Any, links: list[Edge]) -> bool:
    own, other = (
        [frozenset(edge[:2]) for edge in of] for of in (links, getattr(model, "edges", []))
    )
    return own != other and set(own) == set(other) and len(own) == len(other)


def facets(
    graph: Any,
    *,
    direct: bool = False,
    construction: Construction = "auto",
    budget: int = _core.DEFAULT_BUDGET,
    time_limit: float | None = None,
    memory: int = _core.DEFAULT_MEMORY,
    max_bonds: int | None = None,
    **options: Unpack[Options],
) -> Polytope:
    """The facets of a small graph's bond polytope, found exactly.

    Past `time_limit` seconds, `memory` bytes or `max_bonds` bonds it raises LimitError. `direct`
    takes the hull of all bonds, and does not fold the facets of a sum's pieces. `construction` and
    `budget` say which model is counted and proved.
    """
    limits = room(memory, time_limit, max_bonds)
    return Polytope(Problem(graph, options), limits, direct, construction, whole("budget", budget))


def count_facets(
    graph: Any,
    *,
    time_limit: float | None = None,
    memory: int = _core.DEFAULT_MEMORY,
    max_bonds: int | None = None,
    **options: Unpack[Options],
) -> int:
    """The number of facets. For a graph of many blocks, far more than could be listed."""
    return int(Problem(graph, options).core.count_facets(room(memory, time_limit, max_bonds)), 16)


def check_inequality(
    graph: Any,
    row: str | Constraint | Mapping[Any, Weight],
    sense: Literal["<=", ">=", "="] | None = None,
    bound: Weight | None = None,
    *,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    memory: int = _core.DEFAULT_MEMORY,
    **options: Unpack[Options],
) -> Finding:
    """Whether every bond meets an inequality or equation, and what face it defines.

    `row` maps edges to coefficients, and then `sense` and `bound` follow. Or it is whole: a
    `Constraint`, which is read by its edges, or text such as `"x(a,b) + 2 x3 <= 3"`. Numbers keep
    all their digits, and may be fractions. No facet or bond is listed.
    """
    # The search of a wide graph keeps the time limit for itself, and ends with what it has.
    problem, limits = Problem(graph, options), (room(memory, None), effort(budget, time_limit))
    if isinstance(row, Constraint) and sense is None and bound is None:
        sense, bound, row = row.sense, row.bound, row.coefficients
    if isinstance(row, str) and sense is None and bound is None:
        found = problem.core.check(row, *limits)
    elif isinstance(row, Mapping) and isinstance(sense, str) and bound is not None:
        terms = [(problem.link(edge), coefficient) for edge, coefficient in row.items()]
        found = problem.core.check((terms, sense, bound), *limits)
    else:
        raise InputError(
            "row= is text or a Constraint alone, or a mapping from edges with sense= and bound="
        )
    kind, dimension, bond = found
    return Finding(kind, dimension, None if bond is None else Bond(problem, bond))
