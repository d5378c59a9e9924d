"""Requirements, ranges of single parts and plans."""

import pickle
import random
from collections.abc import Iterator
from functools import partial
from itertools import islice, permutations
from pathlib import Path
from typing import Any

import gerrychain
import networkx as nx
import pandas as pd
import pytest
from scipy.optimize import milp

import bondlp
from brute_force import random_graphs, split
from test_partitions import RING, all_partitions

GRID = Path(__file__).parents[3] / "fixtures" / "grid.m"
OLD = {"a": 7, "b": 7, "c": 7, "d": 2, "e": 5, "f": 5}
WELLS = {"a": 1, "b": 0, "c": 0, "d": 1, "e": 1, "f": 0}


def least_moved(graph: nx.Graph, parts: Any, asked: dict[str, Any]) -> int | None:
    """Over the orders of `parts` that meet what is asked, by the keywords' own definition."""

    def fits(part: Any, name: str, ends: Any) -> bool:
        return bool(ends[0] <= sum(graph.nodes[node][name] for node in part) <= ends[1])

    found = []
    for order in permutations(parts):
        left = [node for k, part in enumerate(order) for node in part if asked["plan"][node] != k]
        moved = sum(abs(graph.nodes[node]["load"]) for node in left)
        if (
            moved <= asked["max_moved"]
            and all(map(fits, order, ["load"] * len(order), asked["part_weights"]))
            and all(fits(part, "net", asked["require"]["net"]) for part in order)
        ):
            found.append(moved)
    return min(found, default=None)


def random_questions() -> Iterator[tuple[nx.Graph, int, dict[str, Any], dict[Any, int]]]:
    """Each with the weights of the splits that meet it."""
    rng = random.Random(1)
    for graph in islice((g for g in random_graphs(300) if 4 <= len(g) <= 7), 80):
        k = rng.randint(2, 3)
        nx.set_node_attributes(graph, {node: rng.randint(-2, 4) for node in graph}, "net")
        asked = {
            "minimize": rng.random() < 0.5,
            "vertex_weight": "load",
            "require": {"net": (rng.randint(-3, 1), rng.randint(4, 9))},
            "part_weights": [(rng.randint(0, 5), rng.randint(6, 20)) for _ in range(k)],
            "plan": {node: place % k for place, node in enumerate(graph)},
            "max_moved": rng.randint(2, 14),
        }
        splits = all_partitions(graph, k).items()
        yield graph, k, asked, {p: w for p, w in splits if least_moved(graph, p, asked) is not None}


def assert_best(found: Any, graph: nx.Graph, asked: Any, weights: dict[Any, int]) -> None:
    parts = found.parts if hasattr(found, "parts") else found.sides
    assert weights[split(parts)] == (max, min)[asked["minimize"]](weights.values())
    assert found.moved == least_moved(graph, parts, asked)
    assert found.part_names == list(range(len(parts)))
    assert found.part_sums == {"net": [sum(graph.nodes[v]["net"] for v in p) for p in parts]}
    assert bondlp.review(graph, len(parts), found, **asked).valid


def test_the_model_matches_the_definition() -> None:
    solved = 0
    for graph, k, asked, weights in random_questions():
        try:
            model = bondlp.model(graph, parts=k if k > 2 else None, **asked)
        except bondlp.NoBondError:
            assert not weights
            continue
        result = milp(**model.to_scipy())
        assert result.success == bool(weights)
        if weights:
            assert_best(model.decode(result), graph, asked, weights)
            solved += 1
    assert 20 < solved < 75


def test_the_search_matches_the_definition() -> None:
    for graph, k, asked, weights in random_questions():
        search = partial(bondlp.partition, k=k) if k > 2 else bondlp.solve
        if not weights:
            with pytest.raises(bondlp.NoBondError):
                search(graph, **asked)
            continue
        found = search(graph, **asked)
        assert_best(found, graph, asked, weights)
        assert_best(pickle.loads(pickle.dumps(found)), graph, asked, weights)
        assert found.optimal


def test_a_plan_of_any_kind_is_reviewed(tmp_path: Path) -> None:
    ring = nx.Graph()
    ring.add_weighted_edges_from(RING)
    nx.set_node_attributes(ring, OLD, "ward")
    table = pd.DataFrame({"node": list(OLD), "district": list(OLD.values())})
    table.to_csv(tmp_path / "old.csv", index=False)
    theirs = gerrychain.Partition(gerrychain.Graph.from_networkx(ring), "ward")
    by_name = {2: ["d"], 7: ["a", "b", "c"], 5: ["e", "f"]}
    for plan in OLD, pd.Series(OLD), "ward", theirs, by_name, table, tmp_path / "old.csv":
        found = bondlp.review(ring, 3, plan, balance=0)
        assert list(map(int, found.part_names)) == [2, 5, 7]
        assert (found.weight, found.part_weights, len(found.flaws)) == (10, [1, 2, 3], 2)
    found = bondlp.review(ring, 3, {**OLD, "e": 7}, plan=OLD)
    assert (found.valid, found.moved, found.named_assignment["e"]) == (False, 1, 7)
    assert "in 2 pieces" in found.flaws[0] and "in 2 pieces" in found.draw()
    assert pickle.loads(pickle.dumps(found)).flaws == found.flaws


def test_a_quantity_comes_from_a_table_a_mapping_or_a_file() -> None:
    table = pd.DataFrame({"node": list(WELLS), "size": 1, "wells": list(WELLS.values())})
    for options in (
        {"vertex_weights": table, "vertex_weight": "size", "require": {"wells": "10%"}},
        {"require": {"wells": (WELLS, 1, None)}},
    ):
        found = bondlp.review(RING, 3, OLD, **options)
        assert found.valid and found.part_sums == {"wells": [1, 1, 1]}
    sides = [[1, 2, 3], [4, 5, 6, 7, 8]]
    found = bondlp.review(bondlp.read(GRID, weight=None), 2, sides, require={"reserve": (10, None)})
    assert found.part_sums == {"reserve": [6.5, 23.5]} and "3.5 below" in found.flaws[0]


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"plan": {"a": 1, "b": 2}}, bondlp.InputError, 'plan=: .* "c", "d", "e", "f"'),
        ({"plan": OLD}, bondlp.InputError, "the plan has 3"),
        ({"max_moved": 1}, bondlp.InputError, "max_moved=: .* needs a plan"),
        ({"require": {"wells": (1, None)}}, bondlp.InputError, "no node has the attribute"),
        ({"require": ["wells"]}, bondlp.InputError, "maps names to ranges"),
        ({"require": {"wells": (WELLS, 2, None)}}, bondlp.NoBondError, "at least 4"),
        ({"part_weights": [(1, None)]}, bondlp.InputError, "part_weights=: there are 2 parts"),
        ({"part_weights": [3, 3]}, bondlp.InputError, "takes ranges"),
    ],
)
def test_refusals_name_their_cause(options: Any, error: type, words: str) -> None:
    with pytest.raises(error, match=words):
        bondlp.solve(RING, **options)


@pytest.mark.parametrize(
    ("k", "options", "nearest"),
    [
        (4, {"balance": 0}, {"balance": None, "side_weight": (1, 2)}),
        (2, {"require": {"wells": (WELLS, 2, None)}}, {"require": {"wells": (WELLS, 1, None)}}),
        (3, {"plan": OLD, "balance": 0, "max_moved": 0}, None),
    ],
)
def test_what_came_nearest_is_told_as_keywords(k: int, options: Any, nearest: Any) -> None:
    with pytest.raises(bondlp.NoBondError, match="the nearest split that was found") as raised:
        bondlp.partition(RING, k, **options)
    assert nearest in (None, raised.value.nearest)
    assert bondlp.partition(RING, k, **{**options, **raised.value.nearest}).optimal


def test_no_function_ignores_a_condition() -> None:
    def listed(graph: Any, **options: Any) -> Any:
        return list(bondlp.bonds(graph, **options))

    of_polytopes = bondlp.facets, bondlp.count_facets, bondlp.Oracle, bondlp.decompose
    for function in bondlp.count, bondlp.sample, listed, *of_polytopes:
        with pytest.raises(bondlp.InputError, match="conditions"):
            function(RING, part_weights=[(1, 2), (None, None)])
