"""The paper's two operators, for any 0/1 polytopes."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal
from weakref import WeakValueDictionary

from . import _core
from ._errors import InputError
from ._linear import LinearModel
from ._options import Edge, Options, Weight, whole
from ._problem import Problem

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Key:
    """The number by which the library knows a coordinate, while some formulation has it."""

    _numbers = itertools.count()
    _live: ClassVar[WeakValueDictionary[Hashable, _Key]] = WeakValueDictionary()

    def __init__(self) -> None:
        self.number = next(self._numbers)

    @classmethod
    def of(cls, coordinate: Hashable) -> _Key:
        return cls._live.setdefault(coordinate, cls())


class Formulation:
    """An extended formulation of a 0/1 polytope. Equal keys are the same coordinate."""

    def __init__(
        self, core: _core.Formulation, keys: dict[Hashable, _Key], edges: Iterable[Edge] = ()
    ) -> None:
        self._core, self._keys = core, keys
        # The other spelling of each coordinate that is an edge.
        self._reversed: dict[Hashable, Edge] = {
            _reverse(edge): edge for edge in edges if edge in keys
        }

    @classmethod
    def of(
        cls,
        graph: Any,
        *,
        construction: Literal["compact", "paper"] = "compact",
        budget: int = _core.DEFAULT_BUDGET,
        **options: Unpack[Options],
    ) -> Formulation:
        """The bond polytope of a graph, if `model` makes a pure LP of it.

        Its coordinates are the edges and non-edges, as `Model.edges` names them. `(v, u)` is the
        same coordinate as `(u, v)`, and so are parallel edges without keys.
        """
        problem, keys = Problem(graph, options), dict[Any, _Key]()
        numbers: list[int | None] = []
        for edge in problem.links:
            is_new = edge not in keys and _reverse(edge) not in keys
            numbers.append(keys.setdefault(edge, _Key.of(edge)).number if is_new else None)
        core = problem.core.formulation(construction, whole("budget", budget), numbers)
        return cls(core, keys, keys)

    @classmethod
    def from_points(
        cls, coordinates: Iterable[Hashable], points: Iterable[Sequence[int]]
    ) -> Formulation:
        """The hull of 0/1 points, each with an entry for each of `coordinates`."""
        pairs = [(coordinate, _Key.of(coordinate)) for coordinate in coordinates]
        core = _core.Formulation([key.number for _, key in pairs], _binary(points, "points"))
        return cls(core, dict(pairs))

    @property
    def coordinates(self) -> list[Hashable]:
        """The keys, in the order of the model's first columns."""
        return sorted(self._keys, key=self._number)

    def without(self, coordinate: Hashable) -> Formulation:
        """The projection that leaves out one coordinate."""
        number = self._number(coordinate)
        keys = {name: key for name, key in self._keys.items() if key.number != number}
        return Formulation(self._core.without(number), keys, self._reversed.values())

    def model(
        self, objective: Mapping[Hashable, Weight] | None = None, *, minimize: bool = False
    ) -> LinearModel:
        """The linear program, with a weight for some coordinates."""
        weights = {self._number(name): weight for name, weight in (objective or {}).items()}
        in_order = [weights.get(self._number(name), 0) for name in self.coordinates]
        return LinearModel(self._core.model(in_order, minimize))

    def _number(self, coordinate: Hashable) -> int:
        name = self._reversed.get(coordinate, coordinate)
        if name not in self._keys:
            raise InputError(f"the formulation has no coordinate {coordinate!r}")
        return self._keys[name].number

    def _respelt(self, spellings: Mapping[Hashable, Edge]) -> Formulation:
        keys = {name: _Key.of(spellings[name]) for name in self._keys if name in spellings}
        numbers = {self._keys[name].number: key.number for name, key in keys.items()}
        core = self._core.renamed(numbers) if numbers else self._core
        renamed = {spellings.get(name, name): key for name, key in (self._keys | keys).items()}
        return Formulation(core, renamed, spellings.values())

    def __repr__(self) -> str:
        return f"<bondlp.Formulation in {len(self._keys):,} coordinates>"


def _reverse(edge: Edge) -> Edge:
    return edge[1], edge[0], *edge[2:]


def _spelt_alike(operands: Sequence[Formulation]) -> list[Formulation]:
    """Names each edge in all operands as the first bond polytope among them does."""
    spellings: dict[Hashable, Edge] = {}
    for operand in operands:
        spellings |= {
            other: edge for other, edge in operand._reversed.items() if edge not in spellings
        }
    return [operand._respelt(spellings) if spellings else operand for operand in operands]


def _combined(core: _core.Formulation, operands: Sequence[Formulation]) -> Formulation:
    keys = {name: key for operand in operands for name, key in operand._keys.items()}
    return Formulation(core, keys, [edge for one in operands for edge in one._reversed.values()])


def disjunction(*operands: Formulation) -> Formulation:
    """The hull of the union (Theorem 3). A coordinate that an operand lacks is 0 in it."""
    alike = _spelt_alike(operands)
    return _combined(_core.disjunction([operand._core for operand in alike]), alike)


def glued_product(
    a: Formulation,
    b: Formulation,
    *,
    over: Sequence[Hashable] | None = None,
    patterns: Iterable[Sequence[int]] | None = None,
) -> Formulation:
    """The hull of the pairs of vertices that agree on the common coordinates (Lemma 4).

    The patterns of those coordinates must be affinely independent. Where an operand has too many
    vertices to read them off, name the coordinates in `over` and state their `patterns`.
    """
    if (over is None) != (patterns is None):
        raise InputError("over= and patterns= go together")
    stated, (a, b) = None, _spelt_alike([a, b])
    if over is not None and patterns is not None:
        stated = [a._number(name) for name in over], _binary(patterns, "patterns")
    return _combined(_core.glued_product(a._core, b._core, stated), [a, b])


def _binary(vectors: Iterable[Sequence[int]], name: str) -> list[list[bool]]:
    rows = [list(vector) for vector in vectors]
    if any(entry not in (0, 1) for row in rows for entry in row):
        raise InputError(f"{name} must have only the entries 0 and 1")
    return [[bool(entry) for entry in row] for row in rows]
