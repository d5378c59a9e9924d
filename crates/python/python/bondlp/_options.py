"""The keywords that every function on a graph takes."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal, SupportsFloat, TypeAlias, TypedDict

from ._errors import InputError

Node: TypeAlias = Any
Edge: TypeAlias = tuple[Any, ...]
Weight: TypeAlias = SupportsFloat | str
Number: TypeAlias = int | float | Decimal
Range: TypeAlias = tuple[Weight | None, Weight | None]
Merge: TypeAlias = Literal["equal", "sum", "min", "max", "mean"]


class GraphOptions(TypedDict, total=False):
    """How to make a graph of the user's data. `Graph` describes them."""

    weight: Any
    missing_weight: Weight | None
    absolute: bool
    ends: tuple[Any, Any] | None
    merge_directions: Merge | None
    keep_both_directions: bool
    vertex_weight: str | Mapping[Any, Weight] | None
    missing_vertex_weight: Weight | None
    literal_labels: bool
    in_service: bool


class Options(GraphOptions, total=False):
    """Which bonds count and which is best, beside the keywords of `Graph`.

    minimize: the lightest bond is best.
    with_empty: the empty cut counts as a bond.
    per_component: in a disconnected graph, take the bonds of each component.
    largest_component: in a disconnected graph, keep only the component with the most nodes.
    more_edges: further edges between the graph's nodes, as a list or a table. They come after the
        graph's own.
    non_edges: pairs `(u, v)` or `(u, v, weight)` that get a column, but connect nothing.
    separate, together: pairs `(u, v)` that a bond must part, or leave on one side.
    groups: collections of nodes, a mapping from their names to such collections, one from some
        nodes to their groups' names, a pandas table, or a GerryChain partition. Each group lies
        whole on a side of its own. None, NaN and "#N/A" are no group.
    no_group: a further name that stands for no group, such as -1.
    vertex_weights: a pandas table of nodes and their weights; `vertex_weight` picks its column.
    vertex_column: the column that names the node in the tables of `groups` and `vertex_weights`.
    balance: each side weighs half the total, give or take this share of it: 0.05 for 5%.
    side_weight: `(low, high)`, the range of each side's weight; either end may be None.
    first_side: the same for the first group's side, or without groups for one of the two. An end
        may be a percentage of the total, such as "30%".
    require: from the name of an attribute, or of a column of `vertex_weights`, to what it adds up
        to in each side or part: `(low, high)` as for `first_side`, or a share as for `balance`.
        `(weights, low, high)` brings a mapping from nodes to weights of its own.
    part_weights: such a range for each side or part, first those of the groups and of the plan.
    plan: where the search starts, and whose names the parts keep. It is given as `groups` are, or
        as an earlier answer, the name of an attribute or the path of a table.
    max_moved: the most vertex weight that may leave its part of the plan, or a percentage.
    """

    minimize: bool
    with_empty: bool
    per_component: bool
    largest_component: bool
    more_edges: Any
    non_edges: Iterable[Sequence[Any]]
    separate: Iterable[Sequence[Node]]
    together: Iterable[Sequence[Node]]
    groups: Iterable[Iterable[Node]] | Mapping[Any, Any]
    no_group: Any
    vertex_weights: Any
    vertex_column: str | None
    balance: Weight | None
    side_weight: Range | None
    first_side: Range | None
    require: Mapping[Any, Range | Weight | tuple[Any, Weight | None, Weight | None]] | None
    part_weights: Iterable[Range] | None
    plan: Any
    max_moved: Weight | None


def whole(name: str, value: Any, bits: int = 63) -> int:
    """An argument that must be a whole number from 0 up."""
    if not hasattr(value, "__index__") or not 0 <= value < 1 << bits:
        raise InputError(f"{name}= must be a whole number from 0 to 2**{bits} - 1, not {value!r}")
    return int(value)


def effort(budget: int, time_limit: float | None) -> tuple[int, float]:
    """A budget and a time limit, where None sets none."""
    if time_limit is not None and not (hasattr(time_limit, "__float__") and time_limit >= 0):
        raise InputError(f"time_limit= must be seconds from 0 up, or None, not {time_limit!r}")
    return whole("budget", budget), float("inf" if time_limit is None else time_limit)
