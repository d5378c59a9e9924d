"""A graph in the library's form, with the way back to the user's nodes and edges."""

from __future__ import annotations

import copy
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from math import nan
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._errors import InputError, warn
from ._options import Edge, Merge, Node, Number, Weight, whole
from ._picture import Picture
from ._sources import DEFAULT_WEIGHT, Listing, further_listing, is_instance, listing, scalars

if TYPE_CHECKING:
    from typing_extensions import Self

FILL = "fill it in, or give a default with missing_vertex_weight="
FIXED_WEIGHTS = "a Graph's weights are fixed; make a new Graph, or give new ones to an Oracle"


class _FixedWeights(list[Number]):
    """A list that refuses a change, which would have no effect on the graph. Its copies do not."""

    def _refuse(self, *_: Any, **__: Any) -> Any:
        raise TypeError(FIXED_WEIGHTS)

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = extend = insert = pop = remove = clear = sort = reverse = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class Graph(Picture):
    """A weighted, undirected graph. Every function makes one; make it yourself to do so only once.

    source: a networkx graph or multigraph, a list of `(u, v)` or `(u, v, weight)`, a pandas table
        of edges, a scipy sparse matrix, a GerryChain graph or partition, libpysal's `W` or
        `Graph`, or the path of a file.
    weight: the attribute or column of the weights, a function of `(u, v, attributes)`, or None
        for weights of 1.
    missing_weight: the weight of an edge that has none, where others do.
    absolute: edge weights lose their signs.
    ends: the two columns of a table that hold an edge's ends.
    merge_directions: arcs u to v and v to u are one edge wherever both exist, with this weight.
    keep_both_directions: they are two edges, even if every edge is listed both ways.
    vertex_weight: the nodes' attribute, or a mapping from each node to its weight.
    missing_vertex_weight: the weight of a node that has none, where others do.
    literal_labels: names are meant as written: 7 and "7" are two, and "NaN" is one.
    in_service: a table's rows are left out where a column such as `in_service` is false.
    """

    nodes: list[Node]
    """The user's nodes."""
    edges: list[Edge]
    """The k-th is the column `xk`: `(u, v)`, or `(u, v, key)` in a multigraph or a table."""

    _core: _core.Graph
    _path: str | None = None
    _vertex_weights: list[Any] | None = None
    _weight_types: frozenset[type] = frozenset()
    _notes_for_minimum: Sequence[str] = ()
    _notes_for_balance: Sequence[str] = ()
    _is_edge_list = False
    _unnamed_count = 0
    _internal_ids: list[Any] | None = None
    # For what `require=` and `plan=` name: the nodes' attributes, or how the file was read.
    _attributes: list[Mapping[Any, Any]] | None = None
    _reading: Mapping[str, Any] | None = None
    # The keywords that further edges are read with.
    _edge_rules: Mapping[str, Any] = {}

    def __init__(
        self,
        source: Any,
        *,
        weight: Any = DEFAULT_WEIGHT,
        missing_weight: Weight | None = None,
        absolute: bool = False,
        ends: tuple[Any, Any] | None = None,
        merge_directions: Merge | None = None,
        keep_both_directions: bool = False,
        vertex_weight: str | Mapping[Any, Weight] | None = None,
        missing_vertex_weight: Weight | None = None,
        literal_labels: bool = False,
        in_service: bool = False,
    ) -> None:
        rules: dict[str, Any] = {
            "absolute": absolute,
            "merge_directions": merge_directions,
            "keep_both_directions": keep_both_directions,
            "in_service": in_service,
            "missing_weight": missing_weight,
        }
        attribute = vertex_weight if isinstance(vertex_weight, str) else None
        if isinstance(source, (str, os.PathLike)):
            rules.update(ends=ends, vertex_weight=attribute)
            rules.update(missing_vertex_weight=missing_vertex_weight, literal_labels=literal_labels)
            vars(self).update(vars(read(source, weight=weight, **rules)))
        else:
            listed = listing(source, weight, ends)
            if listed.mentioned_in and not literal_labels:
                _check_labels(listed)
            self._convert(listed, weight, rules)
            self._is_edge_list = listed.mentioned_in is not None
            self._attributes = listed.attributes
            self._edge_rules = rules | {
                "weight": weight,
                "ends": ends,
                "literal_labels": literal_labels,
            }
            is_named = listed.mentioned_in == "table" or weight != DEFAULT_WEIGHT
            if is_named and not callable(weight):
                self._notes_for_minimum = self._core.notes_for_minimum()
            if attribute is not None:
                weights, name = _node_attribute(listed, attribute), f"vertex_weight={attribute!r}"
                self._vertex_weights = self._completed(weights, name, missing_vertex_weight)
            elif listed.attributes:
                numbers = _numeric(listed.attributes[0])
                self._notes_for_balance = _core.Graph.notes_for_balance(numbers)
        if vertex_weight is not None and attribute is None:
            self._vertex_weights = self._by_node(vertex_weight, missing_vertex_weight)

    def _convert(self, listed: Listing, weight: Any, rules: dict[str, Any]) -> None:
        rows = _leave_out(listed, rules.get("in_service", False))
        weights = _filled(listed, weight, rules["missing_weight"])
        self.nodes, self.edges, self._internal_ids = listed.nodes, listed.edges, listed.internal_ids
        self._weight_types = frozenset(map(type, weights))
        index = self._index
        ends = [index[edge[0]] for edge in self.edges], [index[edge[1]] for edge in self.edges]
        self._core = _core.Graph(self.nodes, *ends, weights, _positions(listed))
        if self.edges and (listed.has_arcs or rules["absolute"]):
            if not listed.has_arcs:
                rules = {"absolute": True, "keep_both_directions": True}
            self._core, kept, notes = self._core.undirected(rules)
            if len(kept) < len(self.edges):
                self.edges = [self.edges[position] for position in kept]
            if not listed.is_symmetric_matrix:
                warn(*notes)
        if rows is not None:
            self.edge_rows = [rows[row - 1] for row in self.edge_rows]

    @classmethod
    def _read(cls, path: str, options: dict[str, Any]) -> Self:
        graph = cls.__new__(cls)
        fields = _core.read(path, options)
        graph._core, graph._vertex_weights, all_notes = fields[:3]
        graph._is_edge_list, graph._unnamed_count = fields[3:]
        notes, graph._notes_for_minimum, graph._notes_for_balance = all_notes
        weight = None if options["unweighted"] else options["weight"] or DEFAULT_WEIGHT
        kept = "absolute", "merge_directions", "keep_both_directions", "missing_weight", "ends"
        rules = {name: options[name] for name in (*kept, "in_service", "literal_labels")}
        graph._edge_rules = rules | {"weight": weight}
        graph._reading = options
        graph._path, graph.nodes = os.path.abspath(path), graph._core.labels()
        graph.edges = [(graph.nodes[u], graph.nodes[v]) for u, v in graph._core.ends()]
        warn(*notes)
        return graph

    @property
    def weights(self) -> list[Number]:
        """The weight of each of `edges`. They cannot be changed; an `Oracle` takes new ones."""
        return self._weights

    @weights.setter
    def weights(self, _: Any) -> None:
        raise AttributeError(FIXED_WEIGHTS)

    @cached_property
    def _weights(self) -> list[Number]:
        return _FixedWeights(number(text, self._weight_types) for text in self._core.weights())

    @cached_property
    def edge_labels(self) -> list[str | None]:
        """The name or id that the graph's file has for each of `edges`."""
        return self._core.edge_labels()

    @cached_property
    def edge_rows(self) -> list[int]:
        """The place of each of `edges`, from 1, among those that the source lists."""
        return self._core.edge_rows()

    def to_networkx(self) -> Any:
        """A `networkx.MultiGraph`, with the attribute `weight`."""
        import networkx

        graph = networkx.MultiGraph()
        graph.add_nodes_from(self.nodes)
        pairs = zip(self.edges, self.weights, strict=True)
        graph.add_weighted_edges_from((edge[0], edge[1], weight) for edge, weight in pairs)
        return graph

    @cached_property
    def _index(self) -> dict[Node, int]:
        return {node: index for index, node in enumerate(self.nodes)}

    @cached_property
    def _by_digits(self) -> dict[str | None, int | None]:
        """The nodes that are whole numbers, however they are written. None if two are one number."""
        index: dict[str | None, int | None] = {None: None}
        for vertex, digits in enumerate(map(_digits, self.nodes)):
            index[digits] = None if digits in index else vertex
        return index

    def _find(self, node: Node) -> int | None:
        """A file's nodes are text, so there 7 finds "7", or "007" as the command's tables do."""
        try:
            found = self._index.get(node)
        except TypeError:
            return None
        if found is not None or self._path is None:
            return found
        if not isinstance(node, str):
            found = self._index.get(str(node).removesuffix(".0"))
        return self._by_digits.get(_digits(node)) if found is None else found

    def _vertex(self, node: Node, argument: str) -> int:
        if (found := self._find(node)) is not None:
            return found
        alike = [other for other in self.nodes if str(other).lower() == str(node).lower()]
        if (same_number := self._by_digits.get(_digits(node))) is not None:
            alike.append(self.nodes[same_number])
        some = ", ".join(map(repr, self.nodes[:3]))
        hint = f"it has {alike[0]!r}" if alike else f"its first are {some}"
        raise InputError(f"{argument}: the graph has no node {node!r}; {hint}")

    def _attribute(self, name: Any) -> list[Any] | None:
        """Each node's value, if any node has one."""
        nodes = self._attributes or []
        return [node.get(name) for node in nodes] if any(name in node for node in nodes) else None

    def _read_again(self, name: str, default: Weight | None) -> list[Any] | None:
        """The numbers that the graph's file has for each node under this name."""
        if self._path is None or self._reading is None:
            return None
        options = {**self._reading, "vertex_weight": name}
        if default is not None:
            options["missing_vertex_weight"] = default
        core, weights = _core.read(self._path, options)[:2]
        if core.labels() != self.nodes:
            raise InputError(f"{self._path} has changed since it was read; read it again")
        return weights

    def _by_node(
        self, weights: Any, default: Weight | None, keyword: str = "vertex_weight="
    ) -> list[Any]:
        if is_instance(weights, "pandas", "Series"):
            if not weights.index.is_unique:
                raise InputError(f"{keyword} lists a node twice; add up its weights first")
            weights = dict(zip(weights.index, scalars(weights), strict=True))
        if not isinstance(weights, Mapping):
            raise InputError(
                f"{keyword} is an attribute's name, or maps nodes to weights; a table goes to "
                "vertex_weights="
            )
        values, others = [], {self._find(key): key for key in weights}
        for vertex, node in enumerate(self.nodes):
            # A defaultdict or a Counter has more than its keys.
            try:
                values.append(weights[others.get(vertex, node)])
            except KeyError:
                # With a default, a key that is spelt otherwise would go unnoticed.
                if None in others and (default is None or len(others) == 1):
                    lacks = f"{keyword} lacks the node {node!r}, and has another"
                    self._vertex(others[None], lacks)
                if default is None:
                    raise InputError(f"{keyword} lacks the node {node!r}; {FILL}") from None
                values.append(None)
        return self._completed(values, keyword, default)

    def _completed(self, weights: list[Any], name: str, default: Weight | None) -> list[Any]:
        """The nodes' weights, with `default` in their gaps."""
        gaps = _core.Graph.gaps(weights)
        if gaps and len(gaps) == len(weights):
            raise InputError(f"no node has a number in {name}")
        if gaps and default is None:
            node, value = self.nodes[gaps[0]], weights[gaps[0]]
            raise InputError(f"{name} of the node {node} is missing ({value!r}); {FILL}")
        for place in gaps:
            weights[place] = default
        return weights

    def _with_edges(self, source: Any) -> Self:
        """A copy with further edges, which are read as the graph's own were."""
        rules = dict(self._edge_rules)
        weight, default = rules.pop("weight"), rules["missing_weight"]
        listed = further_listing(source, weight, rules.pop("ends", None))
        # A list of edges cannot have a node that further edges alone reach. But 7 beside "7" is a slip.
        new = [node for node in listed.nodes if self._is_edge_list and self._find(node) is None]
        if not rules.get("literal_labels"):
            new = [node for node in new if self._by_digits.get(_digits(node)) is None]
        spelt = {node: str(node) if self._path else node for node in new}
        nodes = self.nodes + list(spelt.values())
        for node in listed.nodes:
            if node not in spelt:
                spelt[node] = self.nodes[self._vertex(node, "more_edges=")]
        if new:
            warn(f"more_edges=: what the graph lacks is a new node: {new[:5]} ({len(new)} in all)")
        listed.edges = [(spelt[u], spelt[v], *key) for u, v, *key in listed.edges]
        listed.nodes, listed.attributes = nodes, None
        _, tails, heads, weights, positions = self._core.__getnewargs__()
        if weight is None or (default is None and set(weights) <= {"1"}):
            default = 1
        if default is None and listed.edges and all(one is None for one in listed.weights):
            raise InputError(
                f"more_edges=: the edge {listed.edges[0]!r} has no weight, though the graph's own "
                "have one; write (u, v, weight), or give a default with missing_weight="
            )
        more = type(self).__new__(type(self))
        more._convert(listed, weight, rules | {"missing_weight": default})

        joined = copy.copy(self)
        joined._attributes = self._attributes
        vars(joined).pop("_by_digits", None)
        joined._unnamed_count = max(self._unnamed_count - len(new), 0)
        _, more_tails, more_heads, more_weights, _ = more._core.__getnewargs__()
        ends = tails + more_tails, heads + more_heads
        joined._core = _core.Graph(nodes, *ends, weights + more_weights, positions)
        joined.nodes, joined.edges, joined._index = nodes, self.edges + more.edges, more._index
        joined._weight_types = self._weight_types | more._weight_types
        joined.edge_labels = self.edge_labels + more.edge_labels
        last_row = max(self.edge_rows, default=0)
        joined.edge_rows = self.edge_rows + [last_row + row for row in more.edge_rows]
        return joined

    def _draw(self, format: str, title: str, relayout: bool) -> str:
        return _core.Problem(self._core, {}).draw(None, format, title, relayout)

    def __getstate__(self) -> dict[str, Any]:
        # The native graph is pickled without these two. The user's attributes may be of any kind.
        state = {k: v for k, v in vars(self).items() if k not in ("_weights", "_attributes")}
        if callable(self._edge_rules.get("weight")):
            state["_edge_rules"] = {**self._edge_rules, "weight": _function_not_pickled}
        return {**state, "edge_labels": self.edge_labels, "edge_rows": self.edge_rows}

    def __repr__(self) -> str:
        return f"<bondlp.Graph of {len(self.nodes):,} nodes and {len(self.edges):,} edges>"


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    weight: str | None = DEFAULT_WEIGHT,
    vertex_weight: str | None = None,
    missing_weight: Weight | None = None,
    missing_vertex_weight: Weight | None = None,
    absolute: bool = False,
    ends: tuple[str, str] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    label: str | None = None,
    edge_label: str | None = None,
    network: str | int | None = None,
    literal_labels: bool = False,
    in_service: bool = False,
    merge_directions: Merge | None = None,
    keep_both_directions: bool = False,
    ignore_edge_count: bool = False,
    limits: Mapping[str, int] | None = None,
) -> Graph:
    """Reads a graph file of any format that the command reads. Its nodes are strings.

    The format, the header and the rest are found from the file; an error or a warning names the
    keyword that settles a doubt. By default the file's own weights are taken, and `weight=None`
    gives every edge the weight 1.
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    if not isinstance(weight, str | None):
        raise InputError("weight= must be a name or None when the graph is a file")
    options.update(weight=None if weight == DEFAULT_WEIGHT else weight, unweighted=weight is None)
    options["network"] = None if network is None else str(network)
    options["limits"] = [(name, whole("limits", most)) for name, most in (limits or {}).items()]
    return Graph._read(os.fspath(path), options)


def number(text: str, types: frozenset[type]) -> Number:
    """An exact result, as the kind of number that the user's weights are."""
    value = Decimal(text)
    if Decimal in types:
        return value
    has_floats = any("float" in kind.__name__ for kind in types)
    return float(value) if has_floats or value != value.to_integral_value() else int(value)


def _check_labels(listed: Listing) -> None:
    if any(type(node) is not int for node in listed.nodes):
        warn(*_core.Graph.check_labels(listed.nodes, listed.mentioned_in == "table"))


def _digits(node: Node) -> str | None:
    """Those of a whole number, without the zeros before them."""
    text = str(node).removesuffix(".0")
    return text.lstrip("0") or "0" if text.isascii() and text.isdigit() else None


def _function_not_pickled(*_: Any) -> Any:
    raise InputError("this Graph lost its weight= function when pickled; give (u, v, weight)")


def _leave_out(listed: Listing, in_service: bool) -> list[int] | None:
    """Drops the edges that are out of service, if that is asked, and returns the others' rows."""
    if listed.out_of_service is None:
        return None
    column, off = listed.out_of_service
    if not in_service:
        warn(
            f"a row whose {column!r} is false is read as an edge ({len(off)} in all); "
            "in_service=True leaves those out"
        )
        return None
    kept = sorted(set(range(len(listed.edges))).difference(off))
    listed.edges = [listed.edges[place] for place in kept]
    listed.weights = [listed.weights[place] for place in kept]
    return [place + 1 for place in kept]


def _filled(listed: Listing, weight: Any, default: Weight | None) -> list[Any]:
    weights = listed.weights
    if all(value is None for value in weights):
        return [1 if default is None else default] * len(weights)
    gaps = _core.Graph.gaps(weights)
    if gaps and default is None:
        edge, value = listed.edges[gaps[0]], weights[gaps[0]]
        name = f"weight={weight!r}" if isinstance(weight, str) else "weight="
        fault = f"the weight of the edge {edge!r}: {value!r} is not a finite number"
        if value is None:
            fault = f"the edge {edge!r} has no weight, where others do"
        gone = "every edge" if len(gaps) == len(weights) else f"{len(gaps)} of {len(weights)} edges"
        raise InputError(
            f"{fault}; {name} is missing for {gone}, so give a default with missing_weight=, or "
            "pass weight=None"
        )
    for place in gaps:
        weights[place] = default
    return weights


def _numeric(attributes: Mapping[Any, Any]) -> list[str]:
    numbers = (name for name, value in attributes.items() if hasattr(value, "__float__"))
    return [name for name in numbers if isinstance(name, str)]


def _node_attribute(listed: Listing, name: str) -> list[Any]:
    if listed.attributes is None:
        raise InputError("these nodes have no attributes; let vertex_weight= map nodes to weights")
    if listed.attributes and not any(name in attributes for attributes in listed.attributes):
        node, names = listed.nodes[0], list(listed.attributes[0])
        raise InputError(f"the node {node!r} lacks vertex_weight={name!r}; it has {names}")
    return [attributes.get(name) for attributes in listed.attributes]


def _positions(listed: Listing) -> list[tuple[float, float]]:
    """Where pictures put the nodes: at `pos`, at `x` and `y`, or by the names that files use."""
    nodes = listed.attributes or []
    names = list({name: None for data in nodes[:100] for name in data if isinstance(name, str)})
    usual = [(names[x], names[y]) for x, y in _core.Graph.position_attributes(names)]
    axes = sorted(usual, key=lambda pair: pair != ("x", "y"))

    def position(data: Mapping[Any, Any]) -> tuple[float, float]:
        for point in data.get("pos"), *((data.get(x), data.get(y)) for x, y in axes):
            with suppress(TypeError, ValueError, OverflowError):
                x, y = map(float, point)  # type: ignore[arg-type]
                return x, y
        return nan, nan

    return list(map(position, nodes)) if axes or "pos" in names else []
