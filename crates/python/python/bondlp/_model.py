"""The models of a graph's bonds and of its partitions."""

from __future__ import annotations

import os
from fractions import Fraction
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _adapters, _core, _solved
from ._bond import Bond
from ._errors import InputError, LimitError, NoBondError, warn
from ._linear import AddedModel, LinearModel, replacing
from ._options import Edge, Node, Options, effort, whole
from ._partition import Partition
from ._problem import PartitionProblem, Problem, Question

if TYPE_CHECKING:
    from typing_extensions import Unpack

Construction = Literal["auto", "compact", "paper", "flow"]
Solver = Literal["highs", "cbc", "glpk", "qsopt", "scip", "gurobi", "cplex"]


class Certificate:
    """An optimum of the LP, proved by a primal and a dual solution in exact arithmetic."""

    bond: Bond
    """The bond of the primal solution. No point of the model is better."""

    def __init__(self, bond: Bond, model: _core.Model) -> None:
        self.bond, self._model = bond, model

    @cached_property
    def multipliers(self) -> list[Fraction]:
        """The dual solution, one for each row. For a minimum, that of the negated weights."""
        numerators, denominator = self._model.multipliers()
        return [Fraction(int(numerator), int(denominator)) for numerator in numerators]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the LP with this proof in VIPR 1.0, for a checker such as `viprchk`."""
        _spare_source(self.bond._problem, path)
        with replacing(Path(path)) as draft:
            self._model.write_certificate((draft, path))

    def __repr__(self) -> str:
        return f"<bondlp.Certificate of the optimum {self.bond.weight}>"


class _ModelOfGraph(LinearModel):
    """A model whose first columns are the links of a graph."""

    def __init__(
        self, problem: Question[Any], core: _core.Model, for_start: tuple[int, float]
    ) -> None:
        super().__init__(core)
        self._problem, self._effort = problem, for_start

    @property
    def edges(self) -> list[Edge]:
        """What each of the first columns stands for: the edges, and then the non-edges."""
        return list(self._problem.links)

    def edge_column(self, *edge: Any) -> int:
        """The column, from 0, that is 1 when `u, v` or `u, v, key` is cut."""
        return self._problem.link(edge)

    def edge_variable(self, target: Any, *edge: Any) -> Any:
        """The variable of an edge in `target`, which a `to_` method gave."""
        return _adapters.variable(target, self.edge_column(*edge))

    def write(
        self,
        path: str | os.PathLike[str],
        format: Literal["lp", "mps", "ine"] | None = None,
        *,
        objsense: bool = False,
        start: str | os.PathLike[str] | None = None,
        solver: Solver | None = None,
    ) -> None:
        """As `LinearModel.write`. It never replaces the graph's own file.

        `start` names a second file, for `solver` to start from: an optimal basis, or a bond. If
        you add rows to the model's file, GLPK refuses either, and HiGHS a basis.
        """
        if (start is None) != (solver is None):
            raise InputError("start= and solver= go together")
        _spare_source(self._problem, path, start)
        if start is None or solver is None:
            return super().write(path, format, objsense=objsense)
        if _is_same_file(path, start):
            raise InputError("start= names the model's own file; give it another name")
        with replacing(Path(start)) as draft:
            manner = path, format, objsense
            notes = self._core.write_start((draft, start), solver, manner, self._effort)
            super().write(path, format, objsense=objsense)
        warn(*notes)

    def _decoded(self, values: Any, any_objective: bool) -> Any:
        core = self._problem.core
        if isinstance(values, (str, os.PathLike)):
            return core.decode_file(os.fspath(values), any_objective)
        values = _solved.first_values(values, len(self._problem.links))
        if hasattr(values, "keys"):
            raise InputError("give the values in the order of the columns, not as a mapping")
        return core.decode_values(list(islice(values, len(self._problem.links))))

    def _start(self, extra: str) -> _adapters.Start | None:
        numpy = _adapters.need("numpy", extra)
        try:
            parts = self._core.start(self._effort)
        except (NoBondError, LimitError) as error:
            warn(f"no start is loaded: {error}")
            return None
        kinds = {name: "float64" if name == "values" else "bool" for name in parts}
        return _adapters.Start(
            **{name: numpy.frombuffer(parts[name], kinds[name]) for name in parts}
        )


class Model(_ModelOfGraph):
    """A model whose projection on its first columns is the bond polytope."""

    _problem: Problem

    @property
    def construction(self) -> str:
        """`"compact"` or `"paper"` for the hull, or `"flow"` for the plain MILP."""
        return self._core.construction

    @property
    def reason(self) -> str:
        """Why the model is of that construction."""
        return self._core.reason

    def vertex_column(self, node: Node) -> int:
        """The column, from 0, that says which side `node` is on. An LP has none."""
        column = self._core.side_column(self._problem.graph._vertex(node, "node"))
        if column is None:
            raise InputError("this model has no columns for nodes; make it with sides=True")
        return column

    def vertex_variable(self, target: Any, node: Node) -> Any:
        """The variable of a node in `target`, which a `to_` method gave."""
        return _adapters.variable(target, self.vertex_column(node))

    def decode(self, values: Any, *, any_objective: bool = False) -> Bond:
        """The checked bond in a solver's answer, or a DecodeError.

        `values` is a value for each column, what a `to_` method gave once it is solved, the result
        of `scipy.optimize.milp`, or the path of a solution file. A file's objective value must be
        the bond's weight, unless `any_objective` is set.
        """
        return Bond(self._problem, self._decoded(values, any_objective))

    def add_to(self, target: Any, name: str | None = None) -> AddedBond:
        """As `LinearModel.add_to`. Rows of your own on the bond need `integer=True`."""
        return AddedBond(self, target, name)

    def certify(self, file: str | os.PathLike[str] | None = None) -> Certificate:
        """Proves the optimum of this LP without a solver or a tolerance, or raises CheckError.

        The proof is checked against the written model, or against `file`, an LP or MPS file that
        should hold it.
        """
        return Certificate(Bond(self._problem, self._core.certify(file)), self._core)


class PartitionModel(_ModelOfGraph):
    """A MILP whose integer points, on its first columns, are the partitions. It is no hull."""

    _problem: PartitionProblem

    def part_column(self, node: Node, part: int) -> int:
        """The column, from 0, that is 1 when `node` is in this part, also from 0.

        Parts with a group come first. The order of the others is the model's own, and may differ
        from that of a decoded partition.
        """
        vertex = self._problem.graph._vertex(node, "node")
        column = self._core.part_column(vertex, whole("part", part))
        if column is None:
            raise InputError(f"part= must be from 0 to {self._problem.parts - 1}, not {part}")
        return column

    def part_variable(self, target: Any, node: Node, part: int) -> Any:
        """The variable of that column in `target`, which a `to_` method gave."""
        return _adapters.variable(target, self.part_column(node, part))

    def decode(self, values: Any, *, any_objective: bool = False) -> Partition:
        """The checked partition in a solver's answer, as `Model.decode` gives a bond."""
        return Partition(self._problem, self._decoded(values, any_objective))

    def add_to(self, target: Any, name: str | None = None) -> AddedPartition:
        """As `LinearModel.add_to`."""
        return AddedPartition(self, target, name)


class _AddedGraph(AddedModel):
    _model: _ModelOfGraph

    def __init__(self, model: _ModelOfGraph, target: Any, name: str | None) -> None:
        super().__init__(model, target, name)
        self._model = model

    def edge_variable(self, *edge: Any) -> Any:
        """The variable that is 1 when `u, v` or `u, v, key` is cut."""
        return self.variables[self._model.edge_column(*edge)]

    def _link_values(self) -> Any:
        return _solved.values_of(self._target, self.variables[: len(self._model.edges)])


class AddedBond(_AddedGraph):
    """A bond inside a model of yours."""

    _model: Model

    def vertex_variable(self, node: Node) -> Any:
        """The variable that says which side `node` is on. It needs `sides=True`."""
        return self.variables[self._model.vertex_column(node)]

    def decode(self) -> Bond:
        """The checked bond, once your model is solved, or a DecodeError."""
        return self._model.decode(self._link_values())


class AddedPartition(_AddedGraph):
    """A partition inside a model of yours."""

    _model: PartitionModel

    def part_variable(self, node: Node, part: int) -> Any:
        """The variable that is 1 when `node` is in this part, from 0."""
        return self.variables[self._model.part_column(node, part)]

    def decode(self) -> Partition:
        """The checked partition, once your model is solved, or a DecodeError."""
        return self._model.decode(self._link_values())


def _spare_source(problem: Question[Any], *paths: str | os.PathLike[str] | None) -> None:
    source = problem.graph._path
    if any(_is_same_file(source, path) for path in paths):
        raise InputError(f"{source} is the graph's own file; write under another name")


def _is_same_file(one: str | os.PathLike[str] | None, other: str | os.PathLike[str] | None) -> bool:
    if one is None or other is None:
        return False
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


@overload
def model(
    graph: Any,
    *,
    parts: None = ...,
    integer: bool = ...,
    sides: bool = ...,
    construction: Construction = ...,
    budget: int = ...,
    time_limit: float | None = ...,
    **options: Unpack[Options],
) -> Model: ...
@overload
def model(
    graph: Any,
    *,
    parts: int,
    integer: bool = ...,
    sides: bool = ...,
    construction: Construction = ...,
    budget: int = ...,
    time_limit: float | None = ...,
    **options: Unpack[Options],
) -> PartitionModel: ...
def model(
    graph: Any,
    *,
    parts: int | None = None,
    integer: bool = False,
    sides: bool = False,
    construction: Construction = "auto",
    budget: int = _core.DEFAULT_BUDGET,
    time_limit: float | None = 2,
    **options: Unpack[Options],
) -> Model | PartitionModel:
    """The model of a graph: a pure LP, unless part of the graph is too wide for `budget`.

    A balance makes it a MILP. For light bonds with a balance or groups, `construction="auto"` takes
    the flow model where solvers do better on that; `"compact"` always takes the hull.

    `integer` makes the edges' columns binary. Rows of your own need that, as they cut the polytope
    at points that are no bonds. `sides` adds a binary column for each node, which serves too.
    `time_limit` bounds the search for a MILP's start. `Graph` and `Options` describe the rest.

    With `parts` it is a MILP of the splits that `partition` searches.
    """
    made: Model | PartitionModel
    if parts is None:
        made = _model(Problem(graph, options), construction, budget, time_limit, sides, integer)
    elif sides:
        raise InputError("the model of parts= has its columns for nodes already; leave out sides=")
    else:
        problem = PartitionProblem(graph, options, parts)
        made = PartitionModel(problem, problem.core.model(construction), effort(budget, time_limit))
    warn(*made._core.weight_warnings())
    return made


def _model(
    problem: Problem,
    construction: str,
    budget: int,
    time_limit: float | None,
    sides: bool = False,
    integer: bool = False,
) -> Model:
    core = problem.core.model(construction, whole("budget", budget), sides, integer)
    if core.wide_skeleton_count and core.construction != "flow":
        warn(f"the model is a MILP, as part of the graph is too wide for an LP in budget={budget}")
    # A small budget is a request for a MILP, and no reason to search for its start.
    return Model(problem, core, effort(max(budget, _core.DEFAULT_BUDGET), time_limit))


def certify(
    graph: Any, *, budget: int = _core.DEFAULT_BUDGET, **options: Unpack[Options]
) -> Certificate:
    """Builds the LP, and proves its optimum in exact arithmetic."""
    return _model(Problem(graph, options), "compact", budget, 0).certify()
