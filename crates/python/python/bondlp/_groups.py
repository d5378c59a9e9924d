"""The groups or the plan that a user gives, as lists of vertices under the user's own names.

The readers' rules say what is no group.
"""

import os
from collections.abc import Collection, Hashable, Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

from . import _core
from ._errors import InputError, warn
from ._graph import Graph
from ._sources import each, is_instance

# Each with its name, or None.
Named: TypeAlias = list[tuple[Any, list[int]]]
# A plan's number of parts is checked with the problem, whose message lists their names.
ANY_NUMBER = 1 << 32


def groups_of(graph: Graph, options: Mapping[str, Any], parts: int) -> Named:
    given = options.get("groups")
    if isinstance(given, str):
        raise InputError(
            f"groups= takes no name; for an attribute pass dict(graph.nodes(data={given!r})), "
            f"and for a file pandas.read_csv({given!r})"
        )
    if is_instance(given, "pandas", "DataFrame"):
        groups, notes = graph._core.groups_in(given.to_csv(), parts, table_rules(graph, options))  # type: ignore[union-attr]
        warn(*notes)
        _note_two_numberings(graph, groups, "groups=")
        return groups
    return _named(graph, given, "groups=", parts, table_rules(graph, options))


def plan_of(graph: Graph, given: Any, options: Mapping[str, Any], parts: int) -> Named:
    """Parts that have no names get their places, and numbered ones are in the numbers' order."""
    if isinstance(given, str) and (labels := graph._attribute(given)) is not None:
        given = dict(zip(graph.nodes, labels, strict=True))
    elif hasattr(type(given), "_named_pieces"):
        given = given._named_pieces()
    if isinstance(given, str | os.PathLike) or is_instance(given, "pandas", "DataFrame"):
        table = given.to_csv().encode() if hasattr(given, "to_csv") else Path(given).read_bytes()
        plan, notes = graph._core.plan_in(table, parts, table_rules(graph, options))
        warn(*notes)
        _note_two_numberings(graph, plan, "plan=")
        return plan
    named = enumerate(_named(graph, given, "plan=", ANY_NUMBER, table_rules(graph, options)))
    found = [(place if name is None else name, part) for place, (name, part) in named]
    return sorted(found) if all(isinstance(name, Real) for name, _ in found) else found


def table_rules(graph: Graph, options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that a table of nodes is read with."""
    names = "vertex_column", "literal_labels", "no_group", "missing_vertex_weight"
    return {name: options.get(name) for name in names} | {"unnamed_vertices": graph._unnamed_count}


def _named(graph: Graph, given: Any, keyword: str, most: int, rules: dict[str, Any]) -> Named:
    if is_instance(given, "gerrychain", "Partition"):
        return _gathered(graph, _in_own_ids(given), keyword, most, rules)
    if is_instance(given, "gerrychain.partition.assignment", "Assignment"):
        return _gathered(graph, _renumbered(graph, given, keyword), keyword, most, rules)
    if isinstance(given, Mapping) or is_instance(given, "pandas", "Series"):
        pairs = list(given.items())
        if _are_collections(graph, pairs, keyword):
            groups = _listed(graph, pairs, keyword, most)
        else:
            groups = _gathered(graph, pairs, keyword, most, rules)
    else:
        groups = _listed(graph, [(None, one) for one in each(given, keyword[:-1])], keyword, most)
    _note_two_numberings(graph, groups, keyword)
    return groups


def _listed(graph: Graph, pairs: list[tuple[Any, Any]], keyword: str, most: int) -> Named:
    groups = []
    for name, group in pairs:
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise InputError(f"{keyword} holds collections of nodes, as in [[u, v]], not {group!r}")
        groups.append((name, [graph._vertex(node, keyword) for node in group]))
    if (count := len(groups)) > most:
        raise InputError(
            f"groups=: there are {count} groups for {most} sides or parts; give fewer, or each a "
            f"part with partition(graph, {count}) or model(graph, parts={count})"
        )
    return groups


def _gathered(
    graph: Graph, pairs: list[tuple[Any, Any]], keyword: str, most: int, rules: dict[str, Any]
) -> Named:
    """From each node's group. Text such as "NA" is left to the rules; None and NaN are no text."""
    names = [name for _, name in pairs]
    gaps = {place for place in _core.Graph.gaps(names) if not isinstance(names[place], str)}
    # Names that Python takes for equal, as 1 and 1.0, are one.
    texts: dict[Any, str] = {}
    rows = []
    for place, (node, name) in enumerate(pairs):
        if not isinstance(name, Hashable):
            raise InputError(f"{keyword} maps nodes to names, or names to nodes, and has {name!r}")
        if place not in gaps:
            rows.append((graph._vertex(node, keyword), texts.setdefault(name, str(name))))
    groups, notes = _core.Graph.groups(rows, most, rules)
    if pairs and not groups:
        raise InputError(f"{keyword} puts no node in a group: all its values are missing")
    warn(*notes)
    own = {text: name for name, text in texts.items()}
    return [(own.get(text, text), group) for text, group in groups]


def _are_collections(graph: Graph, pairs: list[tuple[Any, Any]], keyword: str) -> bool:
    """Whether a mapping gives each name its nodes. A tuple or a frozenset may also be a name."""
    values = [value for _, value in pairs]
    if any(isinstance(value, str | bytes) or not isinstance(value, Iterable) for value in values):
        return False
    if not all(isinstance(value, tuple | frozenset) for value in values):
        return True
    if any(graph._find(key) is None for key, _ in pairs):
        return True
    if not _are_disjoint_nodes(graph, values):
        return False
    if any(isinstance(value, tuple) for value in values):
        warn(f"{keyword}: each tuple is read as the nodes of a group, not as its name; use lists")
    return True


def _are_disjoint_nodes(graph: Graph, collections: list[Collection[Any]]) -> bool:
    vertices = [graph._find(node) for collection in collections for node in collection]
    return None not in vertices and len(set(vertices)) == len(vertices)


def _in_own_ids(partition: Any) -> list[tuple[Any, Any]]:
    own = getattr(partition.graph, "original_nx_node_id_for_internal_node_id", lambda node: node)
    return [(own(node), part) for node, part in partition.assignment.items()]


def _renumbered(graph: Graph, assignment: Any, keyword: str) -> list[tuple[Any, Any]]:
    """From 1.0 on, a GerryChain partition numbers the nodes by their order, from 0."""
    numbers = graph._internal_ids or list(range(len(graph.nodes)))
    is_renumbering = hasattr(assignment, "new_assignment_convert_old_node_ids_to_new_node_ids")
    if not is_renumbering or numbers == graph.nodes or set(assignment) != set(numbers):
        return list(assignment.items())
    if graph._internal_ids is None:
        warn(
            f"{keyword}: a GerryChain assignment is read as numbering the nodes by their order; "
            "pass the partition itself, which knows their ids"
        )
    own = dict(zip(numbers, graph.nodes, strict=True))
    return [(own[number], part) for number, part in assignment.items()]


def _note_two_numberings(graph: Graph, groups: Named, keyword: str) -> None:
    """`partition.parts` and `dict(partition.assignment)` cannot be told from the user's own ids."""
    numbers = graph._internal_ids
    if numbers is None:
        return
    known = set(numbers)
    pairs = [(graph.nodes[vertex], numbers[vertex]) for _, group in groups for vertex in group]
    if all(node in known for node, _ in pairs) and any(node != number for node, number in pairs):
        warn(
            f"{keyword} is read in the nodes' own ids, which differ from the numbers in a "
            "GerryChain partition's parts and assignment; for those, pass the partition itself"
        )
