"""Splits into several connected parts, in the user's own nodes and edges."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._core import Partition as CorePartition
from ._cut import Cut
from ._errors import warn
from ._graph import number
from ._groups import plan_of
from ._options import Node, Number, Options, Weight, effort
from ._problem import PartitionProblem
from ._search import Searched, controls, naming_the_nearest

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Parts(Cut):
    _problem: PartitionProblem
    _core: CorePartition

    def __init__(self, problem: PartitionProblem, core: CorePartition) -> None:
        self._problem, self._core = problem, core

    @cached_property
    def parts(self) -> list[set[Node]]:
        """The nodes of each part. Parts with a group come first, in the groups' order."""
        return [set(self._problem.nodes(part)) for part in self._core.parts()]

    @cached_property
    def part_weights(self) -> list[Number]:
        """What each of `parts` weighs. Without `vertex_weight=`, a node weighs 1."""
        return [number(text, self._problem.vertex_weight_types) for text in self._core.part_weights]

    @cached_property
    def assignment(self) -> dict[Node, int]:
        """From each node to the index of its part, as `gerrychain.Partition` takes it."""
        graph = self._problem.graph
        if graph._internal_ids and graph._internal_ids != graph.nodes:
            warn(
                "the assignment is in the nodes' own ids, which GerryChain's partition has numbered "
                "anew; put it on the graph that the partition was made from, not on partition.graph"
            )
        places = {vertex: k for k, part in enumerate(self._core.parts()) for vertex in part}
        return {self._problem.graph.nodes[vertex]: places[vertex] for vertex in sorted(places)}

    @cached_property
    def named_assignment(self) -> dict[Node, Any]:
        """As `assignment`, with the name of each part that has one."""
        names = [place if name is None else name for place, name in enumerate(self.part_names)]
        return {node: names[place] for node, place in self.assignment.items()}

    def _pieces(self) -> Iterable[set[Node]]:
        return self.parts


class Partition(_Parts):
    """A split into connected parts that has been checked against the definition."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._core = self._problem.core.partition(state["_core"])

    def __repr__(self) -> str:
        return f"<bondlp.Partition into {len(self.parts)} parts, {self._summary()}>"


class Plan(Partition, Searched):
    """The best partition that was found."""

    def __init__(self, problem: PartitionProblem, found: _core._Plan) -> None:
        super().__init__(problem, found[0])
        self._take(*found[1:])

    def __repr__(self) -> str:
        standing = "optimal" if self.optimal else f"bound {self.bound}"
        return f"<bondlp.Plan ({standing}) for {len(self.parts)} parts, {self._summary()}>"


class Review(_Parts):
    """Any plan with its sums, whether or not it meets what is asked."""

    def __init__(self, problem: PartitionProblem, plan: list[tuple[str, list[int]]]) -> None:
        self._plan = plan
        super().__init__(problem, problem.core.review(plan))

    @property
    def flaws(self) -> list[str]:
        """Each part that is in pieces or out of range, and all else that is wrong, in words."""
        return self._core.flaws()

    @property
    def valid(self) -> bool:
        """Whether it has no flaws."""
        return not self.flaws

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._core = self._problem.core.review(self._plan)

    def __repr__(self) -> str:
        return f"<bondlp.Review of {len(self.parts)} parts, {len(self.flaws)} flaws, {self._summary()}>"


def review(graph: Any, k: int, parts: Any, **options: Unpack[Options]) -> Review:
    """Adds up a split into `k` parts, and finds its flaws under the keywords of `partition`.

    `parts` is given as `plan=` is, which here would be an earlier plan to measure `moved` from.
    """
    problem = PartitionProblem(graph, options, k)
    return Review(problem, problem.spelt(plan_of(problem.graph, parts, options, k)))


def partition(
    graph: Any,
    k: int,
    *,
    time_limit: float | None = 60,
    budget: int = _core.DEFAULT_BUDGET,
    seed: int = 0,
    threads: int | None = None,
    gap: Weight | None = None,
    **options: Unpack[Options],
) -> Plan:
    """The heaviest split into exactly `k` connected parts, or with `minimize=True` the lightest.

    A split weighs what the edges between its parts do. `balance` is a share of a k-th of the total,
    `side_weight` holds for each part, and there may be up to `k` groups, each in a part of its own.
    The search ends with a proof, or after `time_limit` seconds. `Graph` and `Options` describe the
    rest, and `solve` the controls of the search.
    """
    problem = PartitionProblem(graph, options, k)
    with naming_the_nearest(options):
        found = problem.core.solve(effort(budget, time_limit), controls(seed, threads, gap))
    plan = Plan(problem, found)
    if not plan._is_within(gap):
        warn("the plan is not proved optimal; a higher time_limit= may close the gap")
    return plan
