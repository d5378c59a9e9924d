"""The keywords `require=` and `part_weights=`, in the form that the library takes."""

from collections.abc import Mapping
from typing import Any

from . import _core
from ._errors import InputError, warn
from ._graph import Graph
from ._groups import table_rules
from ._sources import each, is_instance

# A name, a weight for each vertex, and a share or else a range.
Requirement = tuple[str, list[Any], Any, tuple[Any, Any]]


def requirements(graph: Graph, options: Mapping[str, Any]) -> list[Requirement]:
    given = options.get("require")
    if not isinstance(given, Mapping | None):
        raise InputError('require= maps names to ranges, as in {"sources": (1, None)}')
    found: list[Requirement] = []
    for name, limit in (given or {}).items():
        if isinstance(limit, tuple | list) and len(limit) == 3:
            weights = graph._by_node(limit[0], options.get("missing_vertex_weight"), "require=")
            limit = limit[1:]
        else:
            weights = _quantity(graph, name, options)
        if isinstance(limit, tuple | list):
            found.append((str(name), weights, None, _ends(limit, "require=")))
        else:
            found.append((str(name), weights, limit, (None, None)))
    return found


def part_ranges(options: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    given = each(options.get("part_weights"), "part_weights")
    return [_ends(ends, "part_weights=") for ends in given]


def _ends(given: Any, keyword: str) -> tuple[Any, Any]:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"{keyword} takes ranges (low, high), and has {given!r}")
    return given[0], given[1]


def _quantity(graph: Graph, name: Any, options: Mapping[str, Any]) -> list[Any]:
    """A column of the table of vertex weights, or else the nodes' attribute."""
    table: Any = options.get("vertex_weights")
    default = options.get("missing_vertex_weight")
    is_table = is_instance(table, "pandas", "DataFrame")
    if is_table and _core.Graph.column(list(map(str, table.columns)), str(name)) is not None:
        rules = table_rules(graph, options) | {"vertex_weight": str(name)}
        weights, notes = graph._core.weights_in(table.to_csv(), rules)
        warn(*notes)
        return weights
    if (values := graph._attribute(name)) is not None:
        return graph._completed(values, f"require=: {name!r}", default)
    if (read := graph._read_again(str(name), default)) is not None:
        return read
    raise InputError(
        f"require=: no node has the attribute {name!r}, and no table of vertex_weights= that "
        "column; (weights, low, high) takes a mapping from nodes to weights"
    )
