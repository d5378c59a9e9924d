"""It behaves as a Python package should, and its manual is true."""

import doctest
import inspect
import json
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import gerrychain
import networkx as nx
import pandapower.networks
import pandapower.topology
import pytest

import bondlp
from brute_force import SQUARE, all_bonds, split

ROOT = Path(__file__).resolve().parents[3]


def python(*words: str, **options: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, *words], text=True, capture_output=True, check=False, **options
    )


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/polytope.md"])
@pytest.mark.filterwarnings("ignore::bondlp.BondlpWarning")
def test_the_manual_runs(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL
    )
    assert blocks
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks), {})  # noqa: S102


def test_docstrings() -> None:
    assert doctest.testmod(bondlp) == (0, 3)
    for item in (getattr(bondlp, name) for name in bondlp.__all__ if name != "__version__"):
        members = vars(item).items() if inspect.isclass(item) else []
        public = [one for name, one in members if name[0] != "_" and hasattr(one, "__get__")]
        assert all(one.__doc__ for one in [item, *public]), item


def test_the_stubs_match_the_module(tmp_path: Path) -> None:
    checked = python(
        "-m",
        "mypy.stubtest",
        "bondlp._core",
        "--mypy-config-file",
        str(ROOT / "pyproject.toml"),
        cwd=tmp_path,
    )
    assert checked.returncode == 0, checked.stdout


def test_no_peer_is_imported() -> None:
    script = "import sys, bondlp; bondlp.model([(1, 2)]).certify(); print(*sys.modules)"
    loaded = set(python("-c", script).stdout.split())
    assert "bondlp" in loaded
    assert not loaded & {"numpy", "scipy", "networkx", "pandas", "highspy", "typing_extensions"}


def test_a_missing_peer_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    with pytest.raises(ImportError, match=r"bondlp\[gurobi\]"):
        bondlp.model(SQUARE).to_gurobi()


def test_the_command() -> None:
    solved = python("-m", "bondlp", "solve", "-", "--json", input="a b 0.1\na b 0.2\n")
    assert (solved.returncode, json.loads(solved.stdout)["weight"]) == (0, 0.3)
    assert python("-m", "bondlp", "solve", "-", input="a a\n").returncode == 3
    assert python("-m", "bondlp", "--version").stdout == f"bondlp {bondlp.__version__}\n"


def test_graphs_and_bonds_can_be_sent_between_processes() -> None:
    placed = nx.Graph([(u, v, {"mw": weight / 10}) for u, v, weight in SQUARE])
    nx.set_node_attributes(placed, {node: (k, k * k) for k, node in enumerate(placed)}, "pos")
    options = {"non_edges": iter([("b", "d", 1)]), "groups": [["c"]], "balance": 0}
    best = bondlp.solve(placed, weight=lambda u, v, data: data["mw"], **options)
    copy = pickle.loads(pickle.dumps(best))
    assert (copy, copy.weight, copy.sides, copy.optimal) == (best, 1.7, best.sides, True)
    assert copy.draw() == best.draw()
    with pytest.warns(bondlp.BondlpWarning, match="merged"):
        graph = bondlp.Graph([(1, 2), (2, 1), (2, 3)], merge_directions="sum")
    assert bondlp.solve(pickle.loads(pickle.dumps(graph)), minimize=True).edge_rows == [3]


def test_results_show_themselves() -> None:
    best = bondlp.solve([("<a>", "b & c", 2)])
    for result in best, bondlp.Graph(SQUARE), bondlp.decompose(SQUARE):
        assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert repr(best) == "<bondlp.Solution (optimal) of weight 2, cutting ('<a>', 'b & c')>"
    large = bondlp.solve(nx.path_graph(6000))
    assert large._repr_svg_() is None and "graph" in large.draw("dot")
    placed = nx.cycle_graph(4)
    nx.set_node_attributes(placed, {k: (k, k * k) for k in placed}, "pos")
    assert bondlp.Graph(placed).draw() != bondlp.Graph(placed).draw(relayout=True)


# The timer's thread can send the signal only while the call has released the GIL. Without a time
# limit the call would not end otherwise, nor would the work unless it is cancelled.
INTERRUPTED = """
import os, signal, threading, time, bondlp, networkx as nx
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = bondlp.Graph(nx.{})
every = dict.fromkeys(graph.edges, 1)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {}
except KeyboardInterrupt:
    busy = True
    while busy:
        before = time.process_time()
        time.sleep(0.3)
        busy = time.process_time() - before > 0.01
    print("stopped")
"""
WIDE, DENSE = "gnm_random_graph(200, 1500, seed=1)", "gnm_random_graph(11, 45, seed=1)"
LONG = "grid_2d_graph(11, 100)"


@pytest.mark.parametrize(
    ("graph", "call"),
    [
        (WIDE, "bondlp.solve(graph, time_limit=None)"),
        (WIDE, "sum(1 for _ in bondlp.bonds(graph))"),
        (WIDE, "bondlp.solve(graph, time_limit=None, minimize=True, balance=0)"),
        (WIDE, "bondlp.partition(graph, 5, time_limit=None, minimize=True, balance=0)"),
        (WIDE, "bondlp.model(graph, time_limit=None).to_highs()"),
        (WIDE, "bondlp.check_inequality(graph, every, '<=', 990, time_limit=None)"),
        (LONG, "bondlp.solve(graph, time_limit=None, budget=10**9)"),
        (LONG, "bondlp.count(graph, time_limit=None, budget=10**9)"),
        (LONG, "bondlp.sample(graph, time_limit=None, budget=10**9)"),
        (LONG, "next(bondlp.bonds(graph, best=1, time_limit=None, budget=10**9))"),
        (DENSE, "bondlp.facets(graph)"),
        (DENSE, "bondlp.count_facets(graph)"),
    ],
)
def test_ctrl_c_ends_the_work(graph: str, call: str) -> None:
    assert python("-c", INTERRUPTED.format(graph, call), timeout=60).stdout == "stopped\n"


def test_an_interrupted_iterator_does_not_seem_to_have_ended() -> None:
    first = "next(ranked := bondlp.bonds(graph, best=1, time_limit=None, budget=10**9))"
    again = "try: next(ranked)\nexcept bondlp.LimitError as error: print(error)"
    assert "interrupted" in python("-c", INTERRUPTED.format(LONG, first) + again, timeout=60).stdout


def test_a_pandapower_grid() -> None:
    net = pandapower.networks.case14()
    graph = pandapower.topology.create_nxgraph(net, calc_branch_impedances=True)
    best = bondlp.solve(graph, weight="x_ohm")
    for *_, data in graph.edges(data=True):
        data["weight"] = data["x_ohm"]
    bonds = all_bonds(graph)
    assert bonds[split(best.sides)] == max(bonds.values()) == pytest.approx(best.weight)
    assert all(index in net[table].index for _, _, (table, index) in best.edges)


def test_a_gerrychain_graph() -> None:
    grid = nx.grid_2d_graph(4, 6)
    nx.set_node_attributes(grid, {node: 100 + node[0] for node in grid}, "population")
    graph = gerrychain.Graph.from_networkx(grid)
    best = bondlp.solve(graph, weight=None, minimize=True, vertex_weight="population", balance=0.01)
    plan = gerrychain.Partition(graph, {node: int(node in best.sides[0]) for node in graph})
    assert gerrychain.constraints.contiguous(plan)
    assert (len(plan["cut_edges"]), best.weight, best.side_weights) == (4, 4, (1218, 1218))
