"""A graph with what is asked of its bonds or parts, from the keywords of any function."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import takewhile
from typing import Any, Generic, TypeVar

from . import _core
from ._conditions import part_ranges, requirements
from ._errors import InputError, warn
from ._graph import Graph
from ._groups import Named, groups_of, plan_of, table_rules
from ._options import Edge, GraphOptions, Node, Options
from ._sources import each, is_instance

LIMITS = "balance", "side_weight", "first_side"
CONDITIONS = "require", "part_weights", "plan", "max_moved"
Core = TypeVar("Core", bound=_core.Problem | _core.PartitionProblem)


class Question(ABC, Generic[Core]):
    core: Core
    # From the text of each group's or part's name to the user's own. Old pickles have none.
    names: Mapping[str, Any] = {}
    # The user's name of each requirement, with the types of its weights.
    required: Sequence[tuple[Any, frozenset[type]]] = ()

    def __init__(self, source: Any, options: Mapping[str, Any], parts: int | None = None) -> None:
        if unknown := [name for name in options if name not in Options.__annotations__]:
            raise TypeError(
                f"unexpected keyword argument {unknown[0]!r}; see help(bondlp.Options). The "
                "keywords for a file go to bondlp.read(), and partition(graph, k) gives more parts"
            )
        if options.get("largest_component") and options.get("per_component"):
            raise InputError("give largest_component= or per_component=, not both")
        self.parts = parts
        self.graph, vertex_weights = _weighted_graph(source, options)

        non_edges = self._pairs(options, "non_edges", lengths=(2, 3))
        self.weight_types = self.graph._weight_types | {type(pair[2]) for pair in non_edges}
        self.vertex_weight_types = frozenset(map(type, vertex_weights or []))
        groups = groups_of(self.graph, options, parts or 2)
        is_weighed = any(options.get(name) is not None for name in (*LIMITS, "part_weights"))
        strays = self.graph._core.strays()
        switches = "minimize", "with_empty", "per_component", "largest_component"
        self._asked = {name: options.get(name) for name in (*switches, *LIMITS)} | {
            "non_edges": non_edges,
            "separate": [pair[:2] for pair in self._pairs(options, "separate")],
            "together": [pair[:2] for pair in self._pairs(options, "together")],
            "groups": [group for _, group in groups],
            "vertex_weights": vertex_weights,
            "islands": self._islands(strays, options, is_weighed or bool(groups)),
            "group_names": [text for text, _ in self.spelt(groups)],
            **self._conditions(options),
        }
        # What the decomposition takes, as measured on wheels, cycles and 2-trees.
        _core.require_memory(len(self.graph.edges), 200)
        self.core = self._pose()
        if options.get("minimize"):
            warn(*self.graph._notes_for_minimum)
        if is_weighed and vertex_weights is None:
            warn(*self.graph._notes_for_balance)
        if strays and options.get("largest_component"):
            warn(f"only the largest component is kept, without {self._named(strays)}")

    @abstractmethod
    def _pose(self) -> Core: ...

    def _conditions(self, options: Mapping[str, Any]) -> dict[str, Any]:
        required, plan = requirements(self.graph, options), options.get("plan")
        types = (frozenset(map(type, weights)) for _, weights, _, _ in required)
        self.required = list(zip(options.get("require") or (), types, strict=True))
        if plan is not None:
            plan = self.spelt(plan_of(self.graph, plan, options, self.parts or 2))
        asked = required, part_ranges(options), plan, options.get("max_moved")
        return dict(zip(CONDITIONS, asked, strict=True))

    def spelt(self, named: Named) -> list[tuple[str, list[int]]]:
        """The first of them that have names, under the text of each, which `names` leads back."""
        named = list(takewhile(lambda pair: pair[0] is not None, named))
        self.names = {**self.names, **{str(name): name for name, _ in named}}
        return [(str(name), members) for name, members in named]

    @property
    def orders_sides(self) -> bool:
        """Whether anything says which side is the first."""
        return any(self._asked.get(name) for name in ("groups", "part_weights", "plan"))

    def _named(self, vertices: list[int]) -> str:
        more = f" and {len(vertices) - 8:,} more" if len(vertices) > 8 else ""
        return ", ".join(map(repr, self.nodes(vertices[:8]))) + more

    def _islands(
        self, strays: list[int], options: Mapping[str, Any], spans_all: bool
    ) -> str | None:
        """What to say of the nodes outside the largest component, unless a keyword settles them."""
        if not strays or options.get("largest_component") or options.get("per_component"):
            return None
        may_take_each = not spans_all and self.parts is None
        return (
            f"the largest component lacks {self._named(strays)}; largest_component=True leaves out "
            "all but the largest, and more_edges= can join them"
            + ("; per_component=True takes the bonds of each" if may_take_each else "")
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "core"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.core = self._pose()

    def _pairs(
        self, options: Mapping[str, Any], name: str, lengths: tuple[int, ...] = (2,)
    ) -> list[tuple[int, int, Any]]:
        pairs = []
        for pair in each(options.get(name), name):
            if not isinstance(pair, (tuple, list)) or len(pair) not in lengths:
                raise InputError(f"{name}= is a list of pairs, as in [(u, v)], and has {pair!r}")
            u, v = (self.graph._vertex(node, f"{name}=") for node in pair[:2])
            pairs.append((u, v, pair[2] if len(pair) == 3 else 0))
        return pairs

    def nodes(self, vertices: Iterable[int]) -> list[Node]:
        return [self.graph.nodes[vertex] for vertex in vertices]

    @cached_property
    def links(self) -> list[Edge]:
        """What each column `xk` stands for: the edges, and then the non-edges."""
        non_edges = [tuple(self.nodes(ends)) for ends in self.core.non_edges()]
        return self.graph.edges + non_edges if non_edges else self.graph.edges

    @cached_property
    def _link_index(self) -> dict[Edge, int]:
        index: dict[Edge, int] = {}
        for position, (u, v, *key) in enumerate(self.links):
            for name in (u, v), (v, u), (u, v, *key), (v, u, *key):
                index.setdefault(name, position)
        return index

    @property
    def own_link_count(self) -> int:
        """The links but those that only `separate=` and `together=` add."""
        return len(self.graph.edges) + len(self._asked["non_edges"] or ())

    @cached_property
    def parallel_links(self) -> set[int]:
        """The first of each set of parallel edges."""
        firsts = (self._link_index[edge[:2]] for edge in self.links)
        return {first for position, first in enumerate(firsts) if first != position}

    def link(self, edge: Edge) -> int:
        """The position of an edge or non-edge. Of parallel edges without a key, the first."""
        try:
            return self._link_index[edge]
        except (KeyError, TypeError):
            raise InputError(f"the graph has no edge or non-edge {edge!r}") from None


class Problem(Question[_core.Problem]):
    def __init__(self, source: Any, options: Mapping[str, Any]) -> None:
        super().__init__(source, options)
        if self._asked["islands"] and self.core.component_count == 2:
            warn(
                "the graph has 2 components, so its one bond parts them and cuts no edge; "
                f"{self._asked['islands']}"
            )

    def _pose(self) -> _core.Problem:
        return _core.Problem(self.graph._core, self._asked)


class PartitionProblem(Question[_core.PartitionProblem]):
    parts: int

    def __init__(self, source: Any, options: Mapping[str, Any], parts: int) -> None:
        if not hasattr(parts, "__index__") or not 2 <= parts < 1 << 32:
            raise InputError(f"the number of parts is a whole number from 2 up, not {parts!r}")
        super().__init__(source, options, int(parts))
        if self._asked["islands"]:
            warn(f"each component takes up a part or more; {self._asked['islands']}")

    def _pose(self) -> _core.PartitionProblem:
        return _core.PartitionProblem(self.graph._core, self.parts, self._asked)


def _weighted_graph(source: Any, options: Mapping[str, Any]) -> tuple[Graph, list[Any] | None]:
    """The graph with its further edges, and the weights of its vertices."""
    given = {name: options[name] for name in GraphOptions.__annotations__ if name in options}
    table = options.get("vertex_weights")
    default, by_node = given.get("missing_vertex_weight"), given.get("vertex_weight")
    column = None if table is None else by_node
    if table is None and isinstance(by_node, str):
        by_node = None
    else:
        given.pop("vertex_weight", None)
    if isinstance(source, Graph):
        _refuse_again(given)
    graph = source if isinstance(source, Graph) else Graph(source, **given)
    if options.get("more_edges") is not None:
        if isinstance(options["more_edges"], str):
            raise InputError("more_edges= is a list of edges or a table, as from pandas.read_csv")
        graph = graph._with_edges(options["more_edges"])
    weights = graph._vertex_weights
    if table is None and by_node is not None:
        weights = graph._by_node(by_node, default)
    if table is not None:
        if not is_instance(table, "pandas", "DataFrame"):
            raise InputError("vertex_weights= is a pandas table; a mapping goes to vertex_weight=")
        rules = table_rules(graph, options) | {"vertex_weight": column}
        weights, notes = graph._core.weights_in(table.to_csv(), rules)
        warn(*notes)
    return graph, weights


def _refuse_again(given: Mapping[str, Any]) -> None:
    """A finished graph takes again only the keywords that speak of what is given beside it."""
    for name in given:
        if name not in ("missing_vertex_weight", "literal_labels"):
            raise InputError(f"this Graph is made already; give {name}= to read() or Graph()")
