"""Bonds in the user's own nodes and edges, and the functions that find them."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._core import Bond as CoreBond
from ._cut import Cut, T
from ._errors import warn
from ._graph import number
from ._options import Node, Number, Options, Weight, effort, whole
from ._problem import Problem
from ._search import Searched, controls, naming_the_nearest

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Bond(Cut):
    """A bond that has been checked against the definition."""

    _problem: Problem
    _core: CoreBond

    def __init__(self, problem: Problem, core: CoreBond) -> None:
        self._problem, self._core = problem, core

    @cached_property
    def sides(self) -> tuple[set[Node], set[Node]]:
        """Its two sides: first that of the first group, part or range, or else the smaller."""
        first, second = self._in_order(self._core.sides())
        return set(self._problem.nodes(first)), set(self._problem.nodes(second))

    @property
    def side_weights(self) -> tuple[Number, Number]:
        """What each of `sides` weighs. Without `vertex_weight=`, a node weighs 1."""
        types = self._problem.vertex_weight_types
        first, second = (number(text, types) for text in self._in_order(self._core.side_weights))
        return first, second

    def _in_order(self, of_core: list[T]) -> list[T]:
        is_turned = self._problem.orders_sides and not self._core.is_side_first
        return of_core[::-1] if is_turned else of_core

    def _pieces(self) -> Iterable[set[Node]]:
        return self.sides

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._core = self._problem.core.bond(state["_core"])

    def __repr__(self) -> str:
        return f"<bondlp.Bond {self._summary()}>"


class Solution(Bond, Searched):
    """The best bond that was found."""

    exact: bool
    """False if the weights span so many digits that they were rounded, and no proof was found."""

    def __init__(self, problem: Problem, found: _core._Solution) -> None:
        super().__init__(problem, found[0])
        self._take(*found[1:5])
        self.exact = found[5]

    def __repr__(self) -> str:
        standing = "optimal" if self.optimal else f"bound {self.bound}"
        return f"<bondlp.Solution ({standing}) {self._summary()}>"


def solve(
    graph: Any,
    *,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    seed: int = 0,
    threads: int | None = None,
    gap: Weight | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The heaviest bond, or with `minimize=True` the lightest.

    That takes linear time without a K5-e minor. A part that needs a state table of over `budget`
    hyperarcs is searched for `time_limit` seconds. `Graph` and `Options` describe the rest.

    Another `seed` gives another run of the heuristics. The search takes 2 `threads` by default, and
    ends early once the bound is within `gap`, a share of the weight: 0.01 for 1%.
    """
    problem = Problem(graph, options)
    with naming_the_nearest(options):
        found = problem.core.solve(effort(budget, time_limit), controls(seed, threads, gap))
    solution = Solution(problem, found)
    if not solution.exact:
        warn("the weights span too many digits, so the search had to round them")
    if not solution._is_within(gap):
        warn("the bond is not proved optimal; a higher time_limit= or budget= may close the gap")
    return solution


def count(
    graph: Any,
    *,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    **options: Unpack[Options],
) -> int:
    """The number of bonds, without listing them."""
    return int(Problem(graph, options).core.count(effort(budget, time_limit)), 16)


def bonds(
    graph: Any,
    *,
    best: int | None = None,
    within: Weight | None = None,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    **options: Unpack[Options],
) -> Iterator[Bond]:
    """Every bond, found as it is asked for.

    With `best` or `within` they come in order, from the best down: so many at most, and only those
    whose weight is within so much of the best.
    """
    problem, limits = Problem(graph, options), effort(budget, time_limit)
    if best is None and within is None:
        return _Bonds(problem, problem.core.bonds(limits))
    most = sys.maxsize if best is None else whole("best", best)
    return _Bonds(problem, problem.core.best(most, within, limits))


def sample(
    graph: Any,
    k: int = 1,
    *,
    seed: int = 0,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    **options: Unpack[Options],
) -> list[Bond]:
    """`k` independent, uniform draws from the bonds. The same `seed` gives the same draws."""
    problem = Problem(graph, options)
    draws = problem.core.sample(whole("k", k), whole("seed", seed, 64), effort(budget, time_limit))
    return list(_Bonds(problem, draws))


class _Bonds(Iterator[Bond]):
    """After Ctrl-C it goes on or raises, where a generator would seem to have ended."""

    def __init__(self, problem: Problem, found: _core.Bonds) -> None:
        self._problem, self._found = problem, found

    def __next__(self) -> Bond:
        return Bond(self._problem, next(self._found))

    def __repr__(self) -> str:
        return f"<iterator over the bonds of {self._problem.graph!r}>"
