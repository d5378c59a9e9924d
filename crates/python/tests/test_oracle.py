"""The oracle, points, and the polytope as a value."""

import csv
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bondlp
from brute_force import SQUARE, all_bonds, random_graphs, split


def test_each_answer_is_that_of_brute_force_in_the_digits_of_the_floats() -> None:
    rng = np.random.default_rng(1)
    for graph in random_graphs(40):
        oracle = bondlp.Oracle(graph, minimize=True)
        for _ in range(3):
            weights = rng.normal(size=len(oracle.edges)) * 10.0 ** rng.integers(-3, 3)
            exact = (Fraction(repr(weight)) for weight in weights.tolist())
            nx.set_edge_attributes(graph, dict(zip(oracle.edges, exact, strict=True)), "weight")
            best, bonds = oracle.solve(weights), all_bonds(graph)
            assert Fraction(best.exact_weight) == min(bonds.values()) == bonds[split(best.sides)]
            assert best.optimal and best.weight == best.bound == float(best.exact_weight)


def test_weights_come_in_any_container_and_keep_their_kind() -> None:
    oracle = bondlp.Oracle(SQUARE, separate=[("a", "c")])
    assert oracle.edges[-1] == ("a", "c") and oracle.has_table
    by_edge = {("b", "a"): 1, ("b", "c"): 5, ("c", "d"): 2}
    for weights in (
        [1, 5, 2, 0, 0],
        iter([1, 5, 2, 0]),
        np.array([1, 5, 2, 0], dtype=np.uint8),
        np.array([[1, 9], [5, 9], [2, 9], [0, 9]])[:, 0],
        pd.Series([1, 5, 2, 0]),
        pd.Series(by_edge),
        by_edge,
    ):
        best = oracle.solve(weights)
        assert (repr(best.weight), best.edges) == ("7", [("b", "c"), ("c", "d")])
    assert repr(oracle.solve([0.1, 0, 0.2, 0]).weight) == "0.3"
    assert oracle.solve(np.array([0.1, 0, 0.2, 0], dtype=np.float32)).weight == 0.3
    assert oracle.solve([Decimal("1e-30"), 0, 1, 0]).weight == Decimal(f"1.{'0' * 29}1")
    assert oracle.solve(np.array([2**62, 2**62 + 1, 1, 0])).weight == 2**62 + 2
    copy, best = pickle.loads(pickle.dumps((oracle, best)))
    assert best.weight == 7 and copy.solve(by_edge) == best


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        ([1, 2], "2 values for 3"),
        (np.array([1, np.nan, 1]), "x2 is not a finite number"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "x2"),
        ([1, None, 1], "x2: None"),
        (np.ones((3, 1)), "one dimension"),
        ("123", "a sequence"),
        ({(0, 2): 1}, "no edge"),
        ({(0, 1): 1}, "several edges"),
        ({(1, 2): 1, (2, 1): 2}, "two values"),
    ],
)
def test_bad_weights_and_points_are_refused(weights: Any, words: str) -> None:
    oracle = bondlp.Oracle([(0, 1, 1), (0, 1, 2), (1, 2, 3)])
    with pytest.raises(bondlp.InputError, match=words):
        oracle.solve(weights)
    if not isinstance(weights, str):
        with pytest.raises(bondlp.InputError):
            oracle.check_point(weights)


@pytest.mark.parametrize("budget", [0, 1_000_000])
def test_threads_share_an_oracle_with_or_without_a_table(budget: int) -> None:
    graph = nx.grid_2d_graph(3, 4)
    oracle = bondlp.Oracle(graph, balance=0.2, budget=budget, seed=7, threads=1)
    assert oracle.has_table == bool(budget)
    rows = np.random.default_rng(2).integers(-9, 10, (8, len(oracle.edges)))
    cuts = [bond.columns for bond in bondlp.bonds(graph, balance=0.2)]
    with ThreadPoolExecutor(4) as pool:
        found = [(best.weight, best.optimal) for best in pool.map(oracle.solve, rows)]
    assert found == [(max(row[cut].sum() for cut in cuts), True) for row in rows]


def test_conditions_are_refused_by_name() -> None:
    plan = {"a": 0, "b": 0, "c": 1, "d": 1}
    with pytest.raises(bondlp.InputError, match="plan"):
        bondlp.Oracle(SQUARE, plan=plan, max_moved=1)


def test_a_point_gets_an_exact_mix_or_a_listed_facet() -> None:
    graph, rng = nx.wheel_graph(6), random.Random(3)
    oracle, facets, kinds = bondlp.Oracle(graph), set(bondlp.facets(graph)), set()
    for _ in range(60):
        point = {edge: Fraction(rng.randint(2, 5), 7) for edge in oracle.edges}
        found = oracle.check_point(point, tolerance=0)
        kinds.add(found.inside)
        if found:
            for edge, value in point.items():
                assert sum(share for share, bond in found.mix if edge in bond.edges) == value
            assert sum(part.share for part in found.mix) == 1 and found.distance == 0
        else:
            row = found.violated
            left = sum(factor * point[edge] for edge, factor in row.coefficients.items())
            assert row in facets and row.kind == "facet" and left - row.bound == row.excess > 0
    assert kinds == {True, False}


def test_rounding_is_forgiven_and_a_file_is_a_point(tmp_path: Path) -> None:
    rounded = np.array([1, 0.3333333, 0.6666666, 0])
    shares = [part.share for part in bondlp.check_point(SQUARE, rounded).mix]
    assert shares == [Fraction(2, 3), Fraction(1, 3)]
    exact = bondlp.check_point(SQUARE, rounded, tolerance=0).violated
    assert (exact.kind, exact.sense, exact.excess) == ("equation", "=", Fraction(1, 10**7))
    (tmp_path / "point").write_text("x1 1\nx(c,d) 1\n")
    assert bondlp.check_point(SQUARE, tmp_path / "point").mix == [(1, bondlp.solve(SQUARE))]
    with pytest.raises(bondlp.InputError, match="negative"):
        bondlp.check_point(SQUARE, rounded, tolerance=-1)
    with pytest.raises(bondlp.LimitError, match="raise budget="):
        bondlp.check_point(nx.complete_graph(9), [0] * 36, budget=0)


def test_rows_are_read_by_their_edges_and_with_all_their_digits() -> None:
    ladder = nx.ladder_graph(3)
    turned = nx.Graph([(v, u) for u, v in reversed(list(ladder.edges))])
    polytope = bondlp.facets(ladder)
    assert {bondlp.check_inequality(turned, row).kind for row in polytope} == {"facet"}
    with pytest.raises(bondlp.InputError, match="another order"):
        polytope.prove(bondlp.model(turned))
    for large in 10**60, Fraction(10**60, 7), Decimal(10**60):
        bound = Fraction(large)
        assert bondlp.check_inequality(SQUARE, {("a", "b"): large}, "<=", bound).kind == "facet"
        assert not bondlp.check_inequality(SQUARE, {("a", "b"): large}, "<=", bound - 1).valid


def test_a_polytope_has_what_the_command_has_and_is_a_value(tmp_path: Path) -> None:
    prism = bondlp.facets(nx.circular_ladder_graph(3), direct=True)
    copy = pickle.loads(pickle.dumps(prism))
    assert (len(copy), copy.inequalities, copy.irredundant) == (30, 31, 22)
    assert set(copy) == set(prism) and len(set(copy.classes)) == len(prism.classes)
    copy.prove()
    copy.write(tmp_path / "prism.csv")
    with open(tmp_path / "prism.csv", newline="") as table:
        assert sum(row["kind"] == "facet" for row in csv.DictReader(table)) == 30
    with pytest.raises(bondlp.InputError, match="Normaliz"):
        prism.write(tmp_path / "prism.txt")
    assert [path.name for path in tmp_path.iterdir()] == ["prism.csv"]
    for find in bondlp.facets, bondlp.count_facets:
        for name, limit in ("time_limit", 0.05), ("max_bonds", 100):
            with pytest.raises(bondlp.LimitError, match=f"raise {name}="):
                find(nx.complete_graph(8), **{name: limit})


def test_weights_cannot_be_changed_in_vain_and_lists_are_made_once() -> None:
    graph = bondlp.Graph(SQUARE)
    with pytest.raises(AttributeError, match="Oracle"):
        graph.weights = [1, 1, 1, 1]
    with pytest.raises(TypeError, match="Oracle"):
        graph.weights[0] = 9
    assert pickle.loads(pickle.dumps(graph)).weights == graph.weights == [3, -1, 4, 2]
    plan = bondlp.partition(graph, 3)
    for name in "assignment", "part_weights", "edge_labels", "edge_rows":
        assert getattr(plan, name) is getattr(plan, name)
