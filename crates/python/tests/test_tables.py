"""Tables and objects as other packages leave them, and the keywords that messages suggest."""

import pickle
import re
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any

import geopandas
import gerrychain
import libpysal
import networkx as nx
import numpy as np
import pandapower
import pandapower.networks
import pandas as pd
import pytest
import shapely
from scipy import sparse

import bondlp
from brute_force import all_bonds, split

RING = [(1, 2, 4), (2, 3, 1), (3, 4, 5), (4, 5, 2), (5, 6, 7), (6, 1, 3)]
Note = bondlp.BondlpWarning


def lightest(graph: nx.Graph, allows: Any) -> Any:
    return min(weight for sides, weight in all_bonds(graph).items() if all(map(allows, sides)))


def with_islands(*islands: str) -> nx.Graph:
    graph = nx.Graph()
    graph.add_weighted_edges_from(RING)
    graph.add_nodes_from(islands)
    return graph


@pytest.mark.parametrize(
    "groups",
    [
        *({1: "a", 2: gap, 3: "a", 5: "b"} for gap in (None, np.nan, pd.NA, Decimal("NaN"), "")),
        pd.Series({1: 1, 3: 1, 5: 2}).reindex(range(1, 7)),
        pd.Series(["a", "a", None, "b"], index=[1, 3, 4, 5], dtype="category"),
        {1: 7, 3: 7.0, 5: 8},
        {1: (0, 0), 3: (0, 0), 5: (0, 1)},
        {1: frozenset({1, 3}), 3: frozenset({1, 3}), 5: frozenset({5})},
        {1: frozenset({1, 3}), 2: frozenset({5})},
        {1: np.array([1, 3]), 2: range(5, 6)},
        {"west": (1, 3), "east": pd.Index([5])},
        pd.Series([1, 3, 5]).groupby(np.array(["a", "a", "b"])).agg(list),
        pd.DataFrame({"gen": [1, 2, 3], "bus_id": [1, 3, 5], "group": ["a", "a", "b"]}),
        pd.DataFrame({"area": ["a", "a", None, "b"]}, index=[1, 3, 4, 5]),
    ],
)
def test_groups_in_every_form(groups: Any) -> None:
    assert bondlp.solve(RING, groups=groups).sides == ({6, 1, 2, 3}, {4, 5})
    assert bondlp.count(RING, groups=groups) == 4


def test_doubtful_groups_get_a_word() -> None:
    for groups, words, count in [
        ({1: "a", 3: "a", 5: "#N/A"}, "`#N/A` is read as no group", 7),
        ({1: "EU", 3: "EU", 5: "NA"}, "`NA` is read as a group", 4),
        ({1: "a", 3: "a", 5: "A"}, "two groups", 4),
        ({1: (1, 3), 2: (5,)}, "each tuple", 4),
    ]:
        with pytest.warns(Note, match=words):
            assert bondlp.count(RING, groups=groups) == count
    with pytest.raises(bondlp.InputError, match="all its values are missing"):
        bondlp.solve(RING, groups={1: None})


def test_vertex_weights_in_every_form(tmp_path: Path) -> None:
    path = tmp_path / "ring.edges"
    path.write_text("".join(f"{u} {v} {weight}\n" for u, v, weight in RING))
    graph = with_islands()
    nx.set_node_attributes(graph, {1: 9, 2: np.nan, 4: 5}, "mw")
    table = pd.DataFrame({"rank": [1, 2], "bus": [1, 4], "kv": [20, 20], "mw": [9, 5]})
    for source, options in [
        (graph, {"vertex_weight": "mw"}),
        (RING, {"vertex_weight": pd.Series({1: 9, 2: None, 4: 5})}),
        (path, {"vertex_weight": {1: 9, 4.0: 5}}),
        (bondlp.Graph(RING), {"vertex_weights": table, "vertex_weight": "mw"}),
    ]:
        with pytest.raises(bondlp.InputError, match=r"[23].*missing_vertex_weight="):
            bondlp.solve(source, **options)
        best = bondlp.solve(source, missing_vertex_weight=1, balance=0, **options)
        assert (best.weight, best.side_weights) == (7, (9, 9))
    with pytest.raises(bondlp.InputError, match="no node '1'; it has 1"):
        bondlp.solve(RING, vertex_weight={"1": 9}, missing_vertex_weight=0)


def test_missing_weights_of_edges() -> None:
    table = pd.DataFrame(RING, columns=["From Bus", "To Bus", "Weight"])
    assert bondlp.solve(table).weight == 12
    for gap in np.nan, None, pd.NA, "#N/A":
        with pytest.raises(bondlp.InputError, match="weight='mw' is missing for every edge"):
            bondlp.solve(table.assign(mw=gap), weight="mw")
        assert bondlp.solve([*RING, (1, 2, gap)], missing_weight=10).weight == 21


def test_what_may_be_no_edge_or_no_weight_gets_a_word() -> None:
    matrix = sparse.csr_array(([0, 3], ([0, 1], [1, 2])), shape=(3, 3))
    multigraph = nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c")])
    for graph, words in [
        (matrix, "eliminate_zeros"),
        (list(multigraph.edges), "keys"),
        ([(1, 2), (2, "1")], "the number and the text `1`"),
        ([(1, 2), (2, None)], "`None` is read as a vertex"),
    ]:
        with pytest.warns(Note, match=words):
            bondlp.solve(graph)
    nx.set_edge_attributes(multigraph, 4, "weight")
    for data in False, True, "weight":
        view = multigraph.edges(["a", "b"], keys=True, data=data)
        assert bondlp.solve(view).edges == [("a", "b", 0), ("a", "b", 1)]
        assert bondlp.solve(view).weight == 8


def test_the_first_side() -> None:
    ranges = [(None, 1), (None, "20%"), (2, "34%"), ("50%", 3), (5, float("inf"))]
    best = [bondlp.solve(RING, minimize=True, groups=[[1]], first_side=ends) for ends in ranges]
    assert [bond.weight for bond in best] == [7, 7, 4, 6, 5]
    with pytest.raises(bondlp.InputError, match="no percentage"):
        bondlp.solve(RING, first_side=("x%", None))


def test_islands_are_left_out_or_joined() -> None:
    graph = with_islands("Skye", "Mull")
    with pytest.raises(bondlp.NoBondError, match="'Skye', 'Mull'"):
        bondlp.solve(graph, balance=0)
    with pytest.warns(Note, match="without 'Skye', 'Mull'"):
        best = bondlp.solve(graph, largest_component=True, groups=[["Skye", 4], [1, 3]], balance=0)
    assert (best.weight, best.sides) == (8, ({4, 5, 6}, {1, 2, 3}))
    made = bondlp.Graph(graph)
    best = bondlp.solve(made, more_edges=[("Skye", 1, 20), ("Mull", "Skye", 0.5)])
    best = pickle.loads(pickle.dumps(best))
    assert (best.weight, best.edges, best.columns) == (20.0, [("Skye", 1)], [6])
    assert len(made.edges) == 6
    with pytest.raises(bondlp.InputError, match="no node 'skye'; it has 'Skye'"):
        bondlp.solve(graph, more_edges=[("skye", 1, 2)])


def said(graph: Any, options: dict[str, Any]) -> str:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", Note)
        try:
            bondlp.solve(graph, **options)
        except bondlp.BondlpError as error:
            return "\n".join([*(str(note.message) for note in caught), f"error: {error}"])
    return "\n".join(str(note.message) for note in caught)


FERRIES = {"largest_component": True, "more_edges": [("Skye", 1, 1), ("Mull", 4, 1)]}
POPULATED = nx.Graph([(1, 2)])
nx.set_node_attributes(POPULATED, 5, "TOTPOP")
FLOWS = pd.DataFrame([(1, 2, -3), (2, 3, 4)], columns=["u", "v", "mw"])
MACHINES = pd.DataFrame({"gen": [1, 2, 3], "at": [6, 3, 4], "group": list("abb")})


@pytest.mark.parametrize(
    ("graph", "options", "ways"),
    [
        (with_islands("Skye", "Mull"), {}, FERRIES | {"per_component": True}),
        (with_islands("Skye", "Mull"), {"balance": 0}, FERRIES),
        (with_islands("Skye", "Mull"), {"groups": [[1], [4]]}, FERRIES),
        (with_islands("Skye"), {"balance": 0.2}, FERRIES | {"more_edges": [("Skye", 1, 1)]}),
        (RING, {"groups": {1: "a", 4: "NaN"}}, {"literal_labels": True}),
        (RING, {"groups": MACHINES}, {"vertex_column": "at"}),
        (RING, {"vertex_weight": {1: 5}}, {"missing_vertex_weight": 0}),
        (RING, {"more_edges": [(1, 4)]}, {"missing_weight": 1}),
        ([*RING, (1, 4, np.nan)], {}, {"missing_weight": 1, "weight": None}),
        (POPULATED, {"balance": 0}, {"vertex_weight": "TOTPOP"}),
        (FLOWS, {}, {"weight": "mw"}),
        (FLOWS, {"weight": "mw", "minimize": True}, {"absolute": True}),
        (pd.DataFrame([(7, 8), (8, "7")], columns=["u", "v"]), {}, {"literal_labels": True}),
        (pd.DataFrame([(7, 8)], columns=["a", "b"]), {}, {"ends": ("a", "b")}),
    ],
)
def test_each_keyword_that_is_suggested_helps(graph: Any, options: Any, ways: Any) -> None:
    suggested = set(re.findall(r"(\w+)=", said(graph, options)))
    assert suggested - set(options) == set(ways)
    for name, value in ways.items():
        assert not re.search("error:|=", said(graph, options | {name: value}))


def test_three_groups_are_sent_to_partition() -> None:
    for groups in [[1], [3], [5]], {1: "a", 3: "b", 5: "c"}:
        with pytest.raises(bondlp.InputError, match=r"partition\(graph, 3\)"):
            bondlp.solve(RING, groups=groups)
        assert bondlp.partition(RING, 3, groups=groups).weight == 16


def test_a_map_is_drawn_at_its_own_positions() -> None:
    def picture(names: str, spelt: Any) -> str:
        graph = with_islands()
        for node, data in graph.nodes(data=True):
            data.update(zip(names.split(), (spelt(node), spelt(node**2 % 5)), strict=False))
        return bondlp.Graph(graph).draw()

    assert picture("x y", float) != picture("", float)
    for names, spelt in [("INTPTLON20 INTPTLAT20", "+0{}.0".format), ("C_X C_Y", float)]:
        assert picture(names, spelt) == picture("x y", float)


def test_a_gerrychain_partition_in_the_users_own_ids() -> None:
    graph = nx.Graph()
    graph.add_nodes_from([4, 0, 2, 6, 1, 3, 5], people=1)
    graph.add_weighted_edges_from(RING)
    plan = {0: "w", 1: "w", 2: "w", 3: "e", 4: "e", 5: "e", 6: "w"}
    partition = gerrychain.Partition(gerrychain.Graph.from_networkx(graph), plan)
    assert bondlp.Graph(partition).nodes == list(graph)

    ferry = {"more_edges": [(0, 1, 1)]}
    sides = split([{0, 1, 2, 6}, {3, 4, 5}])
    for source, groups in (graph, partition), (partition.graph, partition.assignment):
        best = bondlp.solve(source, groups=groups, **ferry)
        assert (best.weight, split(best.sides)) == (8, sides)
    with pytest.warns(Note, match="by their order"):
        assert split(bondlp.solve(graph, groups=partition.assignment, **ferry).sides) == sides
    with pytest.warns(Note, match="own ids"):
        bondlp.count(partition.graph, groups=partition.parts, **ferry)

    options: Any = {"vertex_weight": "people", "balance": 0, "largest_component": True}
    with pytest.warns(Note, match="without 0"):
        best = bondlp.solve(partition.graph, minimize=True, **options)
    assert best.weight == lightest(with_islands(), lambda side: len(side) == 3)


def test_a_pandapower_net_after_a_power_flow() -> None:
    net = pandapower.networks.case14()
    lines = net.line.assign(p_from_mw=np.nan)
    with pytest.raises(bondlp.InputError, match="p_from_mw"):
        bondlp.solve(lines, weight="p_from_mw")

    pandapower.runpp(net, numba=False)
    lines = net.line.join(net.res_line)
    transformers = net.trafo.join(net.res_trafo).rename(columns={"p_hv_mw": "p_from_mw"})
    machines = net.gen.assign(island=["north", "north", "south", "south"])
    with pytest.warns(Note, match="new node"):
        best = bondlp.solve(
            lines,
            more_edges=transformers,
            weight="p_from_mw",
            absolute=True,
            minimize=True,
            groups=machines,
        )
    grid = nx.MultiGraph()
    grid.add_weighted_edges_from(
        zip(lines.from_bus, lines.to_bus, abs(lines.p_from_mw), strict=True)
    )
    flows = abs(transformers.p_from_mw)
    grid.add_weighted_edges_from(zip(transformers.hv_bus, transformers.lv_bus, flows, strict=True))
    north, south = (set(buses) for _, buses in machines.groupby("island").bus)
    right = lightest(grid, lambda side: side & (north | south) in (north, south))
    assert best.weight == pytest.approx(right)
    assert north <= best.sides[0] and best.sides[0] | best.sides[1] == set(net.bus.index)


def test_libpysal_weights_and_their_files(tmp_path: Path) -> None:
    graph = nx.relabel_nodes(with_islands(), "t{}".format)
    neighbours = {node: list(graph[node]) for node in graph} | {"isle": []}
    lengths = {u: [graph[u][v]["weight"] for v in others] for u, others in neighbours.items()}
    weights = libpysal.weights.W(neighbours, lengths, silence_warnings=True)
    for name in "map.gal", "map.gwt":
        file = libpysal.io.open(str(tmp_path / name), "w")
        file.write(weights)
        file.close()
    right = lightest(graph, lambda side: len(side) == 3)
    for source, weight, note in [
        (weights, right, "without 'isle'"),
        (libpysal.graph.Graph.from_W(weights), right, "without 'isle'"),
        (tmp_path / "map.gal", 2, "without 'isle'"),
        (tmp_path / "map.gwt", right, "without neighbours"),
    ]:
        with pytest.warns(Note, match=note):
            best = bondlp.solve(source, minimize=True, balance=0, largest_component=True)
        assert best.weight == weight and best.sides[0] | best.sides[1] == set(graph)

    weights.transform = "r"
    with pytest.warns(Note, match="not symmetric|merge_directions="):
        bondlp.Graph(weights)
    assert len(bondlp.Graph(weights, weight=None).edges) == 6


def test_further_edges_are_read_by_the_graphs_own_keywords() -> None:
    chord, best = (1, 4, 50), bondlp.solve([*RING, (1, 4, 50)]).weight

    def table(edges: Any, names: str) -> pd.DataFrame:
        return pd.DataFrame(edges, columns=names.split())

    def tenths(edges: Any) -> list[Any]:
        return [(u, v, {"km": 10 * weight, "weight": 1}) for u, v, weight in edges]

    def by_km(u: Any, v: Any, data: Any) -> Any:
        return data["km"] // 10

    named = {"ends": ("a", "b"), "weight": "km"}
    for more in table([chord], "a b KM"), table([chord], "u v weight"), iter([chord]):
        assert bondlp.solve(table(RING, "a b km"), more_edges=more, **named).weight == best
    ring = nx.Graph(tenths(RING))
    assert bondlp.solve(ring, weight="km", more_edges=tenths([chord])).weight == 10 * best
    for more in tenths([chord]), table([(1, 4, 500)], "u v km"), table([chord], "u v weight"):
        assert bondlp.solve(ring, weight=by_km, more_edges=more).weight == best
    with pytest.warns(Note, match="as they stand"):
        assert bondlp.solve(ring, weight=by_km, more_edges=[chord]).weight == best
    stored = pickle.loads(pickle.dumps(bondlp.Graph(ring, weight=by_km)))
    with pytest.raises(bondlp.InputError, match="function"):
        bondlp.solve(stored, more_edges=tenths([chord]))


def test_codes_that_lost_their_zeros(tmp_path: Path) -> None:
    edges, path = [("01", "02"), ("02", "03"), ("03", "01")], tmp_path / "areas.edges"
    path.write_text("".join(f"{u} {v}\n" for u, v in edges))
    assert bondlp.solve(path, more_edges=[(1, 3.0)], groups=[[1], [3]]).weight == 3
    with pytest.raises(bondlp.InputError, match="it has '01'"):
        bondlp.solve(edges, more_edges=[(1, "03")])
    with pytest.warns(Note, match="new node"):
        assert bondlp.count(edges, more_edges=[(1, "03")], literal_labels=True) == 4


def test_rows_out_of_service() -> None:
    rows = [(1, 2, 3, True), (2, 3, 4, False), (2, 3, 5, True), (3, 1, 6, True)]
    lines = pd.DataFrame(rows, columns=["u", "v", "weight", "in_service"])
    with pytest.warns(Note, match="in_service=True"):
        assert bondlp.solve(lines).weight == 15
    best = bondlp.solve(lines, in_service=True, more_edges=lines[1:2])
    assert (best.weight, best.edges, best.edge_rows) == (11, [(2, 3, 2), (3, 1, 3)], [3, 4])


def test_the_partitions_of_gerrychain_0_3(monkeypatch: pytest.MonkeyPatch) -> None:
    class FrozenGraph:
        graph = nx.grid_2d_graph(2, 2)

        def __iter__(self) -> Any:
            return iter(self.graph)

    monkeypatch.setattr("gerrychain.graph.graph.FrozenGraph", FrozenGraph)
    assert bondlp.Graph(FrozenGraph()).edges == list(FrozenGraph.graph.edges)


def test_a_plan_says_which_gerrychain_graph_it_fits() -> None:
    path = gerrychain.Graph.from_networkx(nx.path_graph([2, 0, 3, 1]))
    old = gerrychain.Partition(path, {0: 0, 1: 1, 2: 0, 3: 1})
    with pytest.warns(Note, match="not on partition.graph"):
        assignment = bondlp.partition(old, 2, balance=0).assignment
    assert len(gerrychain.Partition(path, assignment)["cut_edges"]) == 1


def test_shapes_are_refused_with_the_way_to_a_graph(tmp_path: Path) -> None:
    frame = geopandas.GeoDataFrame(geometry=[shapely.box(k, 0, k + 1, 1) for k in range(3)])
    for shapes in frame, frame.geometry:
        with pytest.raises(bondlp.InputError, match=r"libpysal\.graph\.Graph\.build_contiguity"):
            bondlp.solve(shapes)
    assert bondlp.count(libpysal.graph.Graph.build_contiguity(frame)) == 2
    assert bondlp.count(frame.assign(u=[1, 2, 3], v=[2, 3, 1])) == 3
    frame.set_crs(3857).to_file(tmp_path / "map.shp")
    with pytest.raises(bondlp.ReadError, match=r"Rook\.from_shapefile\(FILE\)\.to_file"):
        bondlp.read(tmp_path / "map.shp")
    libpysal.weights.Rook.from_shapefile(f"{tmp_path}/map.shp").to_file(f"{tmp_path}/map.gal")
    assert bondlp.count(tmp_path / "map.gal") == 2


def test_free_nodes_and_islands_in_a_table(tmp_path: Path) -> None:
    fixed = pd.Series({1: 0, 2: -1, 3: 1, 4: -1})
    with pytest.warns(Note, match="no_group="):
        assert bondlp.partition(RING, 3, groups=fixed[[1, 2, 3]]).parts[1] == {2}
    assert bondlp.partition(RING, 3, groups=fixed, no_group=-1).optimal

    (tmp_path / "wards.gwt").write_text("0 3 wards ID\n1 2 3\n2 1 3\n")
    people = pd.DataFrame({"ID": [1, 2, 3], "pop": [5, 6, 7]})
    with pytest.warns(Note, match="left out"):
        assert sorted(bondlp.solve(tmp_path / "wards.gwt", vertex_weights=people).side_weights) == [
            5,
            6,
        ]
