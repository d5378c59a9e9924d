"""Splits into several parts, and their model."""

import pickle
import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import gerrychain
import networkx as nx
import pytest
from scipy.optimize import milp

import bondlp
from brute_force import Split, random_graphs, split

# It falls into three pairs at a weight of 6, or of 15.
RING = [("a", "b", 4), ("b", "c", 1), ("c", "d", 5), ("d", "e", 2), ("e", "f", 6), ("f", "a", 3)]
PAIRS = {"minimize": True, "balance": 0}


def set_partitions(nodes: list[Any], k: int) -> Iterator[list[set[Any]]]:
    if not nodes or not k:
        yield from [] if nodes or k else [[]]
        return
    first, *others = nodes
    yield from ([{first}, *parts] for parts in set_partitions(others, k - 1))
    for parts in set_partitions(others, k):
        yield from ([*parts[:j], parts[j] | {first}, *parts[j + 1 :]] for j in range(k))


def all_partitions(graph: nx.Graph, k: int) -> dict[Split, int]:
    return {
        split(parts): graph.size("weight") - sum(graph.subgraph(p).size("weight") for p in parts)
        for parts in set_partitions(list(graph), k)
        if all(nx.is_connected(graph.subgraph(part)) for part in parts)
    }


def test_the_search_and_the_model_match_brute_force() -> None:
    rng, refused = random.Random(1), 0
    for graph in islice((g for g in random_graphs(99) if 4 <= len(g) <= 7), 30):
        k, minimize, most = rng.randint(2, 4), rng.random() < 0.5, rng.randint(5, 12)
        load = dict(graph.nodes(data="load"))
        options = {"minimize": minimize, "vertex_weight": "load", "side_weight": (None, most)}
        weights = {
            parts: weight
            for parts, weight in all_partitions(graph, k).items()
            if all(sum(map(load.get, part)) <= most for part in parts)
        }
        if not weights:
            refused += 1
            with pytest.raises(bondlp.NoBondError):
                bondlp.partition(graph, k, **options)
            continue
        plan, best = bondlp.partition(graph, k, **options), (max, min)[minimize](weights.values())
        assert plan.optimal and plan.weight == plan.bound == weights[split(plan.parts)] == best
        assert plan.part_weights == [sum(map(load.get, part)) for part in plan.parts]
        assert all(plan.assignment[u] != plan.assignment[v] for u, v, _ in plan.edges)
        model = bondlp.model(graph, parts=k, **options)
        assert weights[split(model.decode(milp(**model.to_scipy())).parts)] == best
    assert 0 < refused < 20


def test_a_model_takes_a_start_and_rows_of_the_users_own(tmp_path: Path) -> None:
    model = bondlp.model(RING, parts=3, groups=[["e"], ["c"]], **PAIRS)
    highs = model.to_highs()
    started = model.decode(highs.start)
    assert started.parts == [{"e", "f"}, {"c", "d"}, {"a", "b"}]
    highs.addConstr(model.part_variable(highs, "d", 0) == 1)
    highs.run()
    assert model.decode(highs).weight == 15
    model.write(tmp_path / "m.lp", start=tmp_path / "m.sol", solver="scip")
    with pytest.raises(bondlp.ReadError, match="the start that bondlp wrote"):
        model.decode(tmp_path / "m.sol")
    with pytest.raises(bondlp.DecodeError, match="2 connected parts"):
        model.decode([1, 0, 1, 0, 0, 0])
    with pytest.raises(bondlp.InputError, match="from 0 to 2"):
        model.part_column("a", 3)


def test_a_plan_goes_into_gerrychain_and_shows_itself() -> None:
    grid = nx.relabel_nodes(nx.grid_2d_graph(4, 6), lambda node: f"{node[1]}-{node[0]}")
    nx.set_node_attributes(grid, 100, "population")
    graph = gerrychain.Graph.from_networkx(grid)
    plan = bondlp.partition(graph, 3, weight=None, vertex_weight="population", **PAIRS)
    theirs = gerrychain.Partition(graph, plan.assignment)
    assert gerrychain.constraints.contiguous(theirs)
    assert (len(theirs["cut_edges"]), plan.weight, plan.part_weights) == (8, 8, [800] * 3)
    assert "part 3" in "".join(ElementTree.fromstring(plan._repr_svg_()).itertext())
    assert repr(plan).startswith("<bondlp.Plan (optimal) for 3 parts, of weight 8")
    copy = pickle.loads(pickle.dumps(plan))
    assert (copy, copy.assignment, copy.method) == (plan, plan.assignment, plan.method)


@pytest.mark.parametrize(
    ("k", "options", "error", "words"),
    [
        (1, {}, bondlp.InputError, "from 2 up"),
        (2.5, {}, bondlp.InputError, "from 2 up"),
        (7, {}, bondlp.NoBondError, "fewer parts"),
        (3, {"groups": [["a"], ["b"], ["c"], ["d"]]}, bondlp.InputError, "4 groups"),
        (3, {"with_empty": True}, bondlp.InputError, "with_empty="),
        (4, {"balance": 0}, bondlp.NoBondError, "balance="),
    ],
)
def test_refusals_name_their_cause(k: Any, options: Any, error: type, words: str) -> None:
    with pytest.raises(error, match=words):
        bondlp.partition(RING, k, **options)
    with pytest.raises(error, match=words):
        bondlp.model(RING, parts=k, **options)


def test_islands_are_named() -> None:
    with pytest.warns(bondlp.BondlpWarning, match="lacks 'x', 'y'"):
        plan = bondlp.partition([*RING, ("x", "y", 1)], 4, **PAIRS)
    assert (plan.weight, plan.parts[3]) == (6, {"x", "y"})


def test_a_search_takes_a_seed_threads_and_a_gap() -> None:
    dense, rng = nx.complete_graph(100), random.Random(1)
    nx.set_edge_attributes(dense, {edge: rng.randint(1, 9) for edge in dense.edges}, "weight")
    first, again, other = (bondlp.partition(dense, 3, gap="100%", seed=n) for n in (1, 1, 2))
    assert first == again != other and not first.optimal
    assert first.gap == pytest.approx(first.bound / first.weight - 1) and 0 < first.gap <= 1
    assert sum(method.improvements for method in first.statistics) > 0
    assert bondlp.solve(RING, threads=1).gap == 0
    for name, value in ("gap", 5), ("threads", 0), ("seed", -1):
        with pytest.raises(bondlp.InputError, match=f"{name}="):
            bondlp.solve(RING, **{name: value})
