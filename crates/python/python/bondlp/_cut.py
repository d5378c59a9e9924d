"""What a bond and a partition share: the links that they cut, in the user's own edges."""

from abc import abstractmethod
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from . import _core
from ._graph import number
from ._options import Edge, Node, Number
from ._picture import Picture
from ._problem import Question

T = TypeVar("T")


class Cut(Picture):
    _problem: Question[Any]
    _core: _core.Bond | _core.Partition

    @property
    def weight(self) -> Number:
        """The sum of what it cuts, added exactly and given as the kind of number that came in."""
        return number(self._core.weight, self._problem.weight_types)

    @property
    def exact_weight(self) -> Decimal:
        """That sum, with all its digits."""
        return Decimal(self._core.weight)

    @cached_property
    def columns(self) -> list[int]:
        """The model's columns that are 1, from 0. An edge's column is its place in the graph."""
        return self._core.links()

    @cached_property
    def edges(self) -> list[Edge]:
        """The edges that it cuts: `(u, v)`, or `(u, v, key)` in a multigraph or a table."""
        return self._of_edges(self._problem.graph.edges)

    @cached_property
    def edge_labels(self) -> list[str | None]:
        """The name or id that the graph's file has for each of `edges`."""
        return self._of_edges(self._problem.graph.edge_labels)

    @cached_property
    def edge_rows(self) -> list[int]:
        """The place of each of `edges`, from 1, among those that the source lists."""
        return self._of_edges(self._problem.graph.edge_rows)

    def _of_edges(self, values: list[T]) -> list[T]:
        return [values[column] for column in self.columns if column < len(values)]

    @cached_property
    def non_edges(self) -> list[Edge]:
        """The non-edges that it cuts."""
        return [self._problem.links[column] for column in self.columns[len(self.edges) :]]

    @property
    def part_names(self) -> list[Any]:
        """The name that the plan or its group gives each side or part, or None."""
        names = self._in_order(self._core.names())
        return [name if name is None else self._problem.names.get(name, name) for name in names]

    @property
    def part_sums(self) -> dict[Any, list[Number]]:
        """From each name in `require=` to its sum in each side or part."""
        sums = self._in_order(self._core.sums())
        required = enumerate(self._problem.required)
        return {name: [number(own[k], types) for own in sums] for k, (name, types) in required}

    @property
    def moved(self) -> Number | None:
        """With `plan=`, the vertex weight that has left its part of it."""
        moved = self._core.moved
        return None if moved is None else number(moved, self._problem.vertex_weight_types)

    def _in_order(self, of_core: list[T]) -> list[T]:
        return of_core

    def _named_pieces(self) -> dict[Any, list[Node]]:
        """As `plan=` takes them."""
        pieces = enumerate(zip(self.part_names, self._pieces(), strict=True))
        if None in self.part_names:
            return {place: list(piece) for place, (_, piece) in pieces}
        return {name: list(piece) for _, (name, piece) in pieces}

    @abstractmethod
    def _pieces(self) -> Iterable[set[Node]]: ...

    def _draw(self, format: str, title: str, relayout: bool) -> str:
        return str(self._problem.core.draw(self._core, format, title, relayout))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_core": self.columns}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cut) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.exact_weight, tuple(self.edges), frozenset(map(frozenset, self._pieces()))

    def _summary(self) -> str:
        shown = ", ".join(map(repr, self.edges[:6]))
        more = f" and {len(self.edges) - 6:,} more" if len(self.edges) > 6 else ""
        return f"of weight {self.weight}, cutting {shown or 'no edge'}{more}"
