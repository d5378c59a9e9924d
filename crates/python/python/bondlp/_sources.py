"""The nodes, edges and weights of other packages' graphs. None of those packages is imported."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from math import nan
from operator import itemgetter
from typing import Any, Literal

from . import _core
from ._errors import InputError, warn
from ._options import Edge, Node

DEFAULT_WEIGHT = "weight"
VIEWS = "networkx.classes.reportviews"


class _NoSuchWeightError(InputError):
    """No edge has the column or attribute that `weight=` names."""


@dataclass
class Listing:
    nodes: list[Node]
    # Each is (u, v) or (u, v, key).
    edges: list[Edge]
    # None where an edge has no weight.
    weights: list[Any]
    # Whether one edge may be listed once in each direction.
    has_arcs: bool = True
    # Each node's attributes.
    attributes: list[Mapping[Any, Any]] | None = None
    # Such a matrix has each edge twice by its nature, so that needs no warning.
    is_symmetric_matrix: bool = False
    # Where nodes are known only by their mentions, so that a slip makes a new one.
    mentioned_in: Literal["list", "table"] | None = None
    # GerryChain's own number for each node.
    internal_ids: list[Any] | None = None
    # A table's column such as `in_service`, and the places of the edges where it is false.
    out_of_service: tuple[Any, list[int]] | None = None


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether `value` is a `module.name`, which it cannot be unless the module is loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def each(given: Any, name: str) -> Iterable[Any]:
    """The items of the keyword `name`, which may be None."""
    if is_instance(given, "numpy", "ndarray"):
        given = given.tolist()
    if isinstance(given, str) or not isinstance(given, Iterable | None):
        raise InputError(f"{name}= is a list, not {given!r}")
    return [] if given is None else given


def listing(source: Any, weight: Any, ends: tuple[Any, Any] | None) -> Listing:
    if is_instance(source, "pandas", "DataFrame"):
        return _of_table(source, weight, ends)
    if ends is not None:
        raise InputError("ends= names two columns, and is only for a table or a file")
    if is_instance(source, "gerrychain", "Partition"):
        source = source.graph
    # From 1.0 on, GerryChain wraps its graphs.
    if hasattr(source, "to_networkx_graph"):
        if not source.is_nx_graph():
            return _of_gerrychain(source, weight)
        source = source.to_networkx_graph()
    elif is_instance(source, "gerrychain.graph.graph", "FrozenGraph"):
        source = source.graph
    _refuse_shapes(source)
    if is_instance(source, "networkx", "Graph"):
        return _of_networkx(source, weight)
    if is_instance(source, VIEWS, "OutEdgeView"):
        return _of_edge_view(source, list(source), weight)
    if is_instance(source, VIEWS, "OutMultiEdgeDataView") and source.keys:
        return _of_keyed_view(source, weight)
    if is_instance(source, "libpysal.weights", "W"):
        return _of_neighbours(source, list(source.id_order), weight)
    if is_instance(source, "libpysal.graph", "Graph"):
        return _of_neighbours(source, source.unique_ids.tolist(), weight)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return _of_matrix(source, weight)
    if is_instance(source, "numpy", "ndarray"):
        raise InputError(
            "an array could be a matrix or a list of edges; pass scipy.sparse.coo_array(array) "
            "or array.tolist()"
        )
    if not isinstance(source, Iterable) or isinstance(source, (bytes, Mapping)):
        raise TypeError(
            "a graph is a networkx graph, a list of edges, a pandas table, a scipy sparse matrix, "
            f"libpysal's weights or a path, not {type(source).__name__}"
        )
    return _of_tuples(source, weight)


def further_listing(source: Any, weight: Any, ends: tuple[Any, Any] | None) -> Listing:
    """Edges beside a graph. Its `weight` and `ends` apply where they have such columns or keys."""
    if is_instance(source, "pandas", "DataFrame"):
        ends = ends if ends and all(_column(source, name) in source for name in ends) else None
    else:
        # An iterator may have to be read twice.
        source, ends = list(source) if isinstance(source, Iterator) else source, None
    is_list = isinstance(source, list | tuple) and all(isinstance(e, list | tuple) for e in source)
    numbers = [edge[2] for edge in source if len(edge) == 3] if is_list else []
    if callable(weight) and any(not isinstance(datum, dict) for datum in numbers):
        warn("more_edges=: the weights are taken as they stand, and not through weight=")
    else:
        with suppress(KeyError, _NoSuchWeightError):
            return listing(source, weight, ends)
    return listing(source, DEFAULT_WEIGHT, ends)


def _refuse_shapes(source: Any) -> None:
    if any(is_instance(source, "geopandas", name) for name in ("GeoDataFrame", "GeoSeries")):
        raise InputError(
            f"a {type(source).__name__} holds shapes and no edges; make a graph of its areas with "
            "libpysal.graph.Graph.build_contiguity(frame), or if its rows are edges, name their "
            "ends=(u, v)"
        )


def _of_networkx(graph: Any, weight: Any) -> Listing:
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges, data = [], []
    for edge in graph.edges(data=True, **keys):
        edges.append(edge[:-1])
        data.append(edge[-1])
    if graph.is_directed():
        warn("the graph is directed; it is taken as undirected")
    attributes = [attributes for _, attributes in graph.nodes(data=True)]
    weights = _attribute(edges, data, weight)
    return Listing(list(graph), edges, weights, graph.is_directed(), attributes)


def _of_gerrychain(graph: Any, weight: Any) -> Listing:
    """A partition's graph, which numbers its nodes anew. They get the user's own ids back."""
    numbers = sorted(graph.node_indices)
    own = {number: graph.original_nx_node_id_for_internal_node_id(number) for number in numbers}
    arcs = graph.get_rx_graph().weighted_edge_list()
    edges: list[Edge] = [(own[u], own[v]) for u, v, _ in arcs]
    weights = _attribute(edges, [data for _, _, data in arcs], weight)
    attributes = [graph.node_data(number) for number in numbers]
    return Listing(list(own.values()), edges, weights, False, attributes, internal_ids=numbers)


def _of_neighbours(source: Any, nodes: list[Node], weight: Any) -> Listing:
    """libpysal's `W` and `Graph`, which have each edge at both its ends."""
    if weight not in (DEFAULT_WEIGHT, None):
        raise InputError("libpysal's weights have no name; leave out weight=, or pass None")
    neighbours, values = source.neighbors, source.weights
    edges: list[Edge] = [(node, other) for node in nodes for other in neighbours[node]]
    weights = [value if weight else None for node in nodes for value in values[node]]
    arcs = dict(zip(edges, weights, strict=True))
    is_symmetric = all(arcs.get((v, u), ...) == value for (u, v), value in arcs.items())
    if not is_symmetric:
        warn("the weights are not symmetric; each neighbour is taken as an undirected edge")
    return Listing(nodes, edges, weights, is_symmetric_matrix=is_symmetric)


def _of_edge_view(view: Any, edges: list[Edge], weight: Any) -> Listing:
    """`graph.edges`, in which the third entry of an edge is its key, and not its weight."""
    weights = _attribute(edges, [view[edge] for edge in edges], weight)
    is_undirected = any(is_instance(view, VIEWS, name) for name in ("EdgeView", "MultiEdgeView"))
    return Listing(_mentioned(edges), edges, weights, has_arcs=not is_undirected)


def _of_keyed_view(view: Any, weight: Any) -> Listing:
    """`graph.edges(nodes, keys=True)`, with or without `data=`."""
    items = list(view)
    edges = [item[:3] for item in items]
    if all(len(item) == 3 for item in items):
        return _of_edge_view(view._viewer, edges, weight)
    weights = _weights(edges, [item[3] for item in items], weight)
    is_undirected = is_instance(view, VIEWS, "MultiEdgeDataView")
    return Listing(_mentioned(edges), edges, weights, has_arcs=not is_undirected)


def _of_tuples(items: Iterable[Any], weight: Any) -> Listing:
    edges, data = [], []
    for item in items:
        size = len(item) if isinstance(item, (tuple, list)) else 0
        if size not in (2, 3) and not (size == 4 and isinstance(item[3], dict)):
            raise InputError(f"an edge is (u, v) or (u, v, weight), not {item!r}")
        edges.append(tuple(item[:3]) if size == 4 else (item[0], item[1]))
        data.append(item[-1] if size > 2 else None)
    if weight == DEFAULT_WEIGHT and _are_keys(edges, data):
        warn(
            "the third entries are read as weights, though they number each pair's edges as a "
            "multigraph's keys do; pass the multigraph itself, or weight=None"
        )
    return Listing(_mentioned(edges), edges, _weights(edges, data, weight), mentioned_in="list")


def _are_keys(edges: list[Edge], thirds: list[Any]) -> bool:
    """Whether `thirds` count the edges from u to v, from 0."""
    earlier: Counter[Edge] = Counter()
    for edge, third in zip(edges, thirds, strict=True):
        if type(third) is not int or third != earlier[edge]:
            return False
        earlier[edge] += 1
    return len(edges) > 1


def _weights(edges: list[Edge], data: list[Any], weight: Any) -> list[Any]:
    """From each edge's weight, or its dictionary of attributes."""
    if weight != DEFAULT_WEIGHT or any(isinstance(datum, dict) for datum in data):
        data = [datum if isinstance(datum, dict) else {DEFAULT_WEIGHT: datum} for datum in data]
        return _attribute(edges, data, weight)
    return data


def _of_table(table: Any, weight: Any, ends: tuple[Any, Any] | None) -> Listing:
    columns = list(table.columns)
    texts = list(map(str, columns))

    def column(name: Any, argument: str) -> Any:
        if (count := columns.count(_column(table, name))) != 1:
            error = _NoSuchWeightError if (argument, count) == ("weight", 0) else InputError
            raise error(f"{argument}= must name one of the columns {columns}, not {name!r}")
        return table[_column(table, name)]

    if ends is None and (places := _core.Graph.end_columns(texts)):
        ends = columns[places[0]], columns[places[1]]
    if ends is None or len(ends) != 2:
        _refuse_shapes(table)
        raise InputError(f"say which two of the columns {columns} hold the ends, with ends=(u, v)")
    first, second = (column(name, "ends") for name in ends)
    if (is_open := first.isna() | second.isna()).any():
        raise InputError(f"the row {is_open.idxmax()!r} of the table lacks an end")
    edges: list[Edge] = list(zip(first.tolist(), second.tolist(), table.index, strict=True))

    if weight is None or callable(weight):
        weights = _attribute(edges, table.to_dict("records") if weight else [], weight)
    elif weight == DEFAULT_WEIGHT and _column(table, weight) not in columns:
        _note_unused([name for name in table.select_dtypes("number") if name not in ends])
        weights = [None] * len(edges)
    else:
        values = column(weight, "weight")
        # None in every row would say that the edges have no weights.
        weights = [nan if value is None else value for value in scalars(values)]
    listed = Listing(_mentioned(edges), edges, weights, mentioned_in="table")
    place = _core.Graph.status_column(texts)
    if place is not None and columns[place] != _column(table, weight):
        off = _core.Graph.out_of_service(list(map(str, table.iloc[:, place])))
        listed.out_of_service = (columns[place], off) if off else None
    return listed


def _column(table: Any, name: Any) -> Any:
    """The column that goes by `name`, in any letter case if none does exactly; or else `name`."""
    columns = list(table.columns)
    is_loose = isinstance(name, str) and name not in columns
    place = _core.Graph.column(list(map(str, columns)), name) if is_loose else None
    return name if place is None else columns[place]


def _of_matrix(matrix: Any, weight: Any) -> Listing:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one is {matrix.shape}")
    if weight not in (DEFAULT_WEIGHT, None):
        raise InputError("a matrix's entries are its weights; leave out weight=, or pass None")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    rows, columns = entries.row, entries.col
    is_triangular = (rows <= columns).all() or (rows >= columns).all()
    is_symmetric = (entries.tocsr() != entries.T.tocsr()).nnz == 0
    if not is_triangular and not is_symmetric:
        warn("the matrix is not symmetric; each entry is taken as an undirected edge")
    if zeros := int(((entries.data == 0) & (rows != columns)).sum()):
        warn(
            f"a stored zero is an edge, which connects its ends ({zeros} in all); the matrix's "
            "eliminate_zeros() removes them"
        )
    edges: list[Edge] = list(zip(rows.tolist(), columns.tolist(), strict=True))
    weights = scalars(entries.data) if weight else [None] * len(edges)
    return Listing(list(range(matrix.shape[0])), edges, weights, is_symmetric_matrix=is_symmetric)


def scalars(array: Any) -> list[Any]:
    """The entries of an array or a series, where a float32 stays one: as a float, 0.1 is not."""
    is_other_float = array.dtype.kind == "f" and array.dtype.itemsize != 8
    return list(getattr(array, "array", array)) if is_other_float else list(array.tolist())


def _mentioned(edges: list[Edge]) -> list[Node]:
    return list(dict.fromkeys(chain.from_iterable(map(itemgetter(0, 1), edges))))


def _attribute(edges: list[Edge], data: list[Any], weight: Any) -> list[Any]:
    if weight is None:
        return [None] * len(edges)
    if callable(weight):
        return [weight(edge[0], edge[1], datum) for edge, datum in zip(edges, data, strict=True)]
    weights = [datum.get(weight) for datum in data]
    if data and all(value is None for value in weights):
        if weight != DEFAULT_WEIGHT:
            raise _NoSuchWeightError(
                f"no edge has weight={weight!r}; the first has {list(data[0])}"
            )
        _note_unused([name for name, value in data[0].items() if hasattr(value, "__float__")])
    return weights


def _note_unused(names: list[Any]) -> None:
    if names:
        warn(f"every edge weighs 1; weight= can name one of {names}, or be None")
