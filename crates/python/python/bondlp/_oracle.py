"""One graph, prepared once for many weights and many points."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from . import _core
from ._bond import Bond, Solution
from ._errors import InputError
from ._facets import Constraint, constraint_fields, room
from ._graph import number
from ._options import Edge, Number, Options, Weight, effort
from ._problem import Problem
from ._search import controls
from ._sources import is_instance

if TYPE_CHECKING:
    from typing_extensions import Unpack

Values: TypeAlias = Iterable[Weight] | Mapping[Any, Weight]
Point: TypeAlias = Values | str | os.PathLike[str]


class Share(NamedTuple):
    """One bond of a mix."""

    share: Fraction
    bond: Bond


@dataclass(frozen=True, eq=False)
class Violation(Constraint):
    """A facet or an equation of the polytope that a point violates."""

    kind: Literal["facet", "equation"]
    excess: Fraction
    """By how much the point misses `bound`."""


@dataclass(frozen=True)
class Location:
    """Where a point lies. It is true just if the point is inside."""

    mix: list[Share] | None
    """For a point inside: at most dimension + 1 bonds, the largest share first."""
    distance: Fraction | None
    """The most by which a coordinate of the mix differs from the point's."""
    violated: Violation | None
    """For a point outside."""

    @property
    def inside(self) -> bool:
        """Whether it is in the polytope, or within the tolerance of it."""
        return self.violated is None

    def __bool__(self) -> bool:
        return self.inside


class Answer(Solution):
    """A solution whose weight is that under the weights of one call."""

    def __init__(self, problem: Problem, found: _core._Solution, types: frozenset[type]) -> None:
        super().__init__(problem, found)
        self._total, self._types = self._core.weight, types
        self.bound = number(found[2], types)

    @property
    def weight(self) -> Number:
        """The sum of what it cuts, added exactly and given as the kind of number that came in."""
        return number(self._total, self._types)

    @property
    def exact_weight(self) -> Decimal:
        """That sum, with all its digits."""
        return Decimal(self._total)


class Oracle:
    """Prepares a graph once, for the best bond under one vector of weights after another.

    It keeps a state table of all bonds, if that fits `budget`. Otherwise each call is a search from
    the last answer, with `seed`, `threads` and `gap` as for `solve`. `time_limit` holds for the
    preparation, and for each call anew. `Graph` and `Options` describe the rest. Threads can share
    an oracle.
    """

    def __init__(
        self,
        graph: Any,
        *,
        time_limit: float | None = 60,
        budget: int = _core.DEFAULT_BUDGET,
        seed: int = 0,
        threads: int | None = None,
        gap: Weight | None = None,
        **options: Unpack[Options],
    ) -> None:
        self._problem, self._effort = Problem(graph, options), effort(budget, time_limit)
        self._time_limit, self._controls = time_limit, controls(seed, threads, gap)
        self._core = self._problem.core.oracle(self._effort)

    @cached_property
    def edges(self) -> list[Edge]:
        """What each weight and coordinate stands for: the edges, and then the non-edges."""
        return list(self._problem.links)

    @property
    def has_table(self) -> bool:
        """Whether each answer is one pass over a table, and so optimal."""
        return self._core.has_table

    def solve(self, weights: Values) -> Solution:
        """The best bond under `weights`. Its `optimal` says whether that is proved.

        They are a sequence or an array in the order of `edges`, or a mapping from edges in which
        one that is left out weighs 0. The pairs that only `separate=` and `together=` add may be
        left off the end, and weigh 0.
        """
        values = self._in_order(weights, "weights=", may_omit_demands=True)
        if isinstance(values, list):
            given, types = values, frozenset(map(type, values))
        elif values.dtype.kind == "f" or abs(values.astype(float)).max(initial=0) < 2**53:
            given, types = values.astype(float).tobytes(), frozenset([values.dtype.type])
        else:
            given, types = values.tolist(), frozenset()
        return Answer(self._problem, self._core.solve(given, self._effort, self._controls), types)

    def check_point(
        self,
        point: Point,
        *,
        tolerance: Weight = _core.DEFAULT_TOLERANCE,
        memory: int = _core.DEFAULT_MEMORY,
    ) -> Location:
        """A mix of bonds that gives `point`, or else a facet or an equation that it violates.

        `point` is given as weights are, and may have fractions. Or it is the path of a solver's
        solution. It is inside if a point of the polytope is within `tolerance` in each coordinate.
        """
        is_file = isinstance(point, str | os.PathLike)
        given: Any = point if is_file else self._in_order(point, "point=")
        given = given.tolist() if _is_array_of_numbers(given) else given
        limits = room(memory, self._time_limit), self._effort
        mix, cut, amount = self._core.check_point(given, tolerance, *limits)
        if cut is None:
            shares = [Share(_fraction(share), Bond(self._problem, bond)) for share, bond in mix]
            return Location(shares, _fraction(amount), None)
        row, is_equation = cut
        fields = constraint_fields(self._problem, row, "=" if is_equation else "<=")
        kind: Literal["facet", "equation"] = "equation" if is_equation else "facet"
        return Location(None, None, Violation(*fields, kind, _fraction(amount)))

    def _in_order(self, values: Any, name: str, may_omit_demands: bool = False) -> Any:
        """A list, or a numpy array of numbers, with a value for each of `edges`."""
        problem, count = self._problem, len(self._problem.links)
        if is_instance(values, "pandas", "Series"):
            is_keyed = len(values) and isinstance(values.index[0], tuple)
            values = values if is_keyed else values.to_numpy()
        if hasattr(values, "keys"):
            return self._by_edge(values.items(), name)
        is_ordered = not isinstance(values, str | bytes | set | frozenset)
        if not (is_ordered and hasattr(values, "__iter__")):
            raise InputError(f"{name} is a sequence in the order of the edges, or a mapping")
        if getattr(values, "ndim", 1) != 1:
            raise InputError(f"{name} must have one dimension")
        if not _is_array_of_numbers(values):
            values = list(values)
        elif values.dtype.kind == "f" and values.itemsize < 8:
            # A number means the decimal that it prints as.
            values = values.astype(str).astype(float)
        if len(values) == count:
            return values
        if may_omit_demands and len(values) == problem.own_link_count:
            return _padded(values, count)
        raise InputError(
            f"{name} has {len(values):,} values for {count:,} edges and non-edges; give one for "
            "each, in the order of `edges`"
        )

    def _by_edge(self, items: Iterable[tuple[Any, Any]], name: str) -> list[Any]:
        problem = self._problem
        given: dict[int, Any] = {}
        for edge, value in items:
            link = problem.link(edge)
            if len(edge) == 2 and link in problem.parallel_links:
                raise InputError(f"{name}: several edges join {edge!r}; give keys, or a sequence")
            if link in given and given[link] != value:
                raise InputError(f"{name} has two values for the edge {edge!r}")
            given[link] = value
        return [given.get(link, 0) for link in range(len(problem.links))]

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_core"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._core = self._problem.core.oracle(self._effort)

    def __repr__(self) -> str:
        how = "with a table" if self.has_table else "that searches"
        return f"<bondlp.Oracle {how}, for {self._problem.graph!r}>"


def check_point(
    graph: Any,
    point: Point,
    *,
    tolerance: Weight = _core.DEFAULT_TOLERANCE,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    memory: int = _core.DEFAULT_MEMORY,
    **options: Unpack[Options],
) -> Location:
    """Whether `point` is in the bond polytope. See `Oracle.check_point`, which serves many."""
    oracle = Oracle(graph, time_limit=time_limit, budget=budget, **options)
    return oracle.check_point(point, tolerance=tolerance, memory=memory)


def _is_array_of_numbers(values: Any) -> bool:
    """A masked array is none, as it has gaps."""
    return (
        type(values).__name__ == "ndarray" and values.dtype.kind in "fiub" and values.itemsize <= 8
    )


def _padded(values: Any, count: int) -> Any:
    if isinstance(values, list):
        return values + [0] * (count - len(values))
    padded = values.copy()
    padded.resize(count, refcheck=False)
    return padded


def _fraction(ratio: tuple[str, str]) -> Fraction:
    return Fraction(int(ratio[0], 16), int(ratio[1], 16))
