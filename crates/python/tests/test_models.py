"""Each adapter with the real package."""

import gzip
import subprocess
import sys
from pathlib import Path
from typing import Any

import gurobipy
import highspy
import networkx as nx
import numpy as np
import pyomo.environ as pyomo
import pytest
from scipy import optimize

import bondlp
from brute_force import SQUARE, all_bonds, random_graphs, split

gurobipy.setParam("OutputFlag", 0)
ADAPTERS = ["scipy", "highs", "gurobi", "pyomo"]


def solved(adapter: str, target: Any) -> Any:
    if adapter == "scipy":
        return optimize.milp(**target)
    if adapter == "pyomo":
        pyomo.SolverFactory("appsi_highs").solve(target)
    else:
        target.optimize() if adapter == "gurobi" else target.run()
    return target


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_a_solver_finds_the_best_bond(adapter: str) -> None:
    for index, graph in enumerate(random_graphs(24)):
        minimize, sides = index % 2 == 0, index % 3 == 0
        model = bondlp.model(graph, minimize=minimize, sides=sides)
        cold = {"start": False} if adapter != "scipy" and index % 5 < 2 else {}
        bond = model.decode(solved(adapter, getattr(model, f"to_{adapter}")(**cold)))
        bonds = all_bonds(graph)
        assert bond.weight == bonds[split(bond.sides)] == (min if minimize else max)(bonds.values())


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_rows_of_ones_own(adapter: str) -> None:
    model = bondlp.model(SQUARE, sides=True)
    target = getattr(model, f"to_{adapter}")()
    if adapter == "scipy":
        row = [0] * model.column_count
        row[model.edge_column("d", "c")], row[model.vertex_column("b")] = 1, 1
        target["constraints"].append(optimize.LinearConstraint([row], ub=0))
    else:
        row = model.edge_variable(target, "d", "c") + model.vertex_variable(target, "b") <= 0
        if adapter == "pyomo":
            target.own = pyomo.Constraint(expr=row)
        else:
            target.addConstr(row)
    assert model.decode(solved(adapter, target)).edges == [("b", "c"), ("d", "a")]


@pytest.mark.parametrize("adapter", ADAPTERS)
@pytest.mark.parametrize("minimize", [False, True])
def test_models_keep_groups_and_a_balance(adapter: str, minimize: bool) -> None:
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 4))
    for u, v, data in grid.edges(data=True):
        data["weight"] = (7 * u + 13 * v) % 19
    best = min if minimize else max
    for options, is_allowed, construction in [
        (
            {"groups": [[0, 3], [5]]},
            lambda side: len({0, 3} & side) == 2 * (5 not in side),
            "compact",
        ),
        ({"balance": 0}, lambda side: len(side) == 6, "flow" if minimize else "compact"),
    ]:
        model = bondlp.model(grid, minimize=minimize, **options)
        assert model.construction == construction
        bond = model.decode(solved(adapter, getattr(model, f"to_{adapter}")()))
        bonds = all_bonds(grid).items()
        assert bond.weight == best(weight for sides, weight in bonds if all(map(is_allowed, sides)))


def test_a_flow_model_says_why_it_was_chosen_and_has_no_certificate() -> None:
    graph, options = nx.complete_graph(9), {"minimize": True, "groups": [[0], [1]], "budget": 0}
    model = bondlp.model(graph, **options)
    assert model.construction == "flow" and "light bonds" in model.reason
    with pytest.raises(bondlp.LimitError, match="flow model"):
        model.certify()


def test_the_start_leaves_nothing_to_do() -> None:
    graph = nx.wheel_graph(60)
    model = bondlp.model(graph, weight=lambda u, v, _: (7 * u + 13 * v) % 19 - 9)
    for start in True, False:
        highs, gurobi = model.to_highs(start=start), model.to_gurobi(start=start)
        highs.setOptionValue("presolve", "off")
        gurobi.Params.Presolve = 0
        assert (solved("highs", highs).getInfo().simplex_iteration_count == 0) == start
        assert (solved("gurobi", gurobi).IterCount == 0) == start


def test_a_milp_starts_from_the_best_bond() -> None:
    model = bondlp.model(SQUARE, sides=True)
    gurobi = model.to_gurobi()
    assert model.decode(gurobi.getAttr("Start", gurobi.getVars())).weight == 7
    assert model.decode(model.to_highs().getSolution().col_value).weight == 7
    assert model.decode([x.value for x in model.to_pyomo().x.values()]).weight == 7


def test_our_start_is_never_taken_for_an_answer() -> None:
    model = bondlp.model(SQUARE, sides=True)
    for target in model.to_pyomo(), model.to_pyomo().clone(), model.to_highs(), model.to_gurobi():
        with pytest.raises(bondlp.DecodeError, match="no solution"):
            model.decode(target)
    first, second = solved("pyomo", model.to_pyomo()), solved("pyomo", model.to_pyomo())
    assert model.decode(first) == model.decode(second)
    first.mine = pyomo.Constraint(expr=model.edge_variable(first, "a", "b") <= 0)
    with pytest.raises(bondlp.DecodeError, match="mine"):
        model.decode(first)


@pytest.mark.parametrize("change", ["bounds", "fixing"])
def test_pyomos_values_of_an_earlier_solve_are_no_answer(change: str) -> None:
    model = bondlp.model(SQUARE, integer=True)
    target = solved("pyomo", model.to_pyomo())
    assert model.decode(target).edges == [("a", "b"), ("c", "d")]
    if change == "bounds":
        model.edge_variable(target, "a", "b").setub(0)
    else:
        # The columns x are then a bond, but the other columns are those of the old one.
        model = bondlp.model(SQUARE, sides=True)
        target = solved("pyomo", model.to_pyomo())
        model.vertex_variable(target, "b").fix(0)
    with pytest.raises(bondlp.DecodeError, match="no solution"):
        model.decode(target)
    assert ("a", "b") not in model.decode(solved("pyomo", target)).edges


@pytest.mark.parametrize("method", ["run", "solve", "optimize"])
def test_the_start_outlives_rows_of_ones_own(method: str) -> None:
    model = bondlp.model(nx.petersen_graph(), sides=True)
    highs = model.to_highs()
    highs.addConstr(model.edge_variable(highs, 0, 1) + model.edge_variable(highs, 1, 2) <= 2)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("mip_max_nodes", 0)
    getattr(highs, method)()
    assert model.decode(highs).weight == 7
    highs = model.to_highs()
    highs.addConstr(model.edge_variable(highs, 0, 1) <= highs.addBinary())
    getattr(highs, method)()
    assert model.decode(highs).weight == 7


def test_the_adapters_leave_no_gap() -> None:
    model = bondlp.model(SQUARE, sides=True)
    assert model.to_highs().getOptions().mip_rel_gap == model.to_gurobi().Params.MIPGap == 0
    assert model.to_scipy()["options"] == {"mip_rel_gap": 0}


def test_weights_that_tolerances_hide_get_a_warning() -> None:
    loads = {node: 10**9 + index for index, node in enumerate("abcd")}
    for options, words in [
        ({"weight": lambda *_: 1e-7}, "scale the weights up"),
        ({"vertex_weight": loads, "balance": 0}, "round the vertex weights"),
    ]:
        with pytest.warns(bondlp.BondlpWarning, match=words):
            model = bondlp.model(SQUARE, **options)
        with pytest.warns(bondlp.BondlpWarning, match=words):
            model.to_highs()
    assert bondlp.certify(SQUARE, weight=lambda *_: 1e-7).bond.weight == 2e-7


def test_decode_refuses_what_is_no_bond() -> None:
    model = bondlp.model(SQUARE)
    for values, words in [
        ([0.5] * 4, "integer=True"),
        ([1] * 4, "4 connected parts"),
        ([1, 1], "no column x3"),
        ([0] * 4, "with_empty=True"),
        (model.to_highs(start=False), "no solution"),
        (model.to_gurobi(), "no solution"),
        (model.to_pyomo(), "no solution"),
    ]:
        with pytest.raises(bondlp.DecodeError, match=words):
            model.decode(values)
    with pytest.raises(bondlp.InputError, match="sides=True"):
        model.vertex_column("a")


def test_files_go_out_and_come_back(tmp_path: Path) -> None:
    model, highs = bondlp.model(SQUARE), highspy.Highs()
    model.write(tmp_path / "m.lp")
    model.write(tmp_path / "m.lp.gz")
    assert gzip.decompress((tmp_path / "m.lp.gz").read_bytes()) == (tmp_path / "m.lp").read_bytes()
    with pytest.warns(bondlp.BondlpWarning, match="objsense="):
        model.write(tmp_path / "m.mps")
    for name in "m.lp", "m.mps":
        highs.readModel(str(tmp_path / name))
        solved("highs", highs).writeSolution(str(tmp_path / "m.sol"), 0)
        assert model.decode(tmp_path / "m.sol").weight == 7
    other = bondlp.model(SQUARE, weight=None)
    with pytest.raises(bondlp.DecodeError, match="any_objective=True"):
        other.decode(tmp_path / "m.sol")
    assert other.decode(tmp_path / "m.sol", any_objective=True).weight == 2


def test_a_failed_write_harms_nothing(tmp_path: Path) -> None:
    path = tmp_path / "graph.edges"
    path.write_text("a b 1\n")
    with pytest.raises(bondlp.InputError, match="own file"):
        bondlp.model(path).write(path)
    with pytest.raises(bondlp.InputError):
        bondlp.model(SQUARE, sides=True).write(path, "ine")
    with pytest.raises(FileNotFoundError, match=r"m\.lp"):
        bondlp.model(SQUARE).write(tmp_path / "gone" / "m.lp")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "a b 1\n")


@pytest.mark.parametrize("sides", [False, True])
def test_a_start_is_written_beside_the_model(sides: bool, tmp_path: Path) -> None:
    model, highs = bondlp.model(SQUARE, sides=sides), highspy.Highs()
    path, start = tmp_path / "m.lp", tmp_path / "m.start"
    model.write(path, start=start, solver="highs")
    highs.readModel(str(path))
    if sides:
        assert highs.readSolution(str(start), 0) == highspy.HighsStatus.kOk
        values = dict(zip(highs.allVariableNames(), highs.getSolution().col_value, strict=True))
        assert model.decode([values[f"x{k}"] for k in (1, 2, 3, 4)]).weight == 7
    else:
        assert highs.readBasis(str(start)) == highspy.HighsStatus.kOk
        info = solved("highs", highs).getInfo()
        assert (info.simplex_iteration_count, info.objective_function_value) == (0, 7)


def test_a_start_that_cannot_be_written_leaves_no_file(tmp_path: Path) -> None:
    path, start = tmp_path / "m.lp", tmp_path / "m.start"
    for options, words in [
        ({"start": start}, "go together"),
        ({"start": path, "solver": "highs"}, "model's own file"),
        ({"start": start, "solver": "mosek"}, "solver= must be"),
        ({"start": start, "solver": "qsopt"}, "reads no start"),
        ({"start": start, "solver": "highs", "format": "ine"}, "no objective"),
    ]:
        with pytest.raises(bondlp.InputError, match=words):
            bondlp.model(SQUARE, sides=True).write(path, **options)
    assert not list(tmp_path.iterdir())


def test_certificates() -> None:
    for index, graph in enumerate(random_graphs(20)):
        sign = -1 if index % 2 else 1
        model = bondlp.model(graph, minimize=sign < 0)
        certificate, arrays = model.certify(), model.to_scipy()
        rows, y = arrays["constraints"][0], np.array(certificate.multipliers)
        best = max(sign * weight for weight in all_bonds(graph).values())
        assert sign * certificate.bond.weight == y @ rows.ub.astype(int) == best
        is_dual_feasible = y @ rows.A.toarray().astype(int) >= -arrays["c"].astype(int)
        assert is_dual_feasible[arrays["bounds"].ub > 0].all() and all(y[rows.lb < rows.ub] >= 0)
    with pytest.raises(bondlp.NoBondError):
        bondlp.certify(SQUARE, separate=[("a", "b")], together=[("a", "b")])
    with pytest.raises(bondlp.LimitError, match="sides=True"):
        bondlp.model(SQUARE, sides=True).certify()


def test_a_certificate_is_written_as_the_command_writes_it(tmp_path: Path) -> None:
    graph, ours, theirs = (tmp_path / name for name in ("g.edges", "ours.vipr", "theirs.vipr"))
    graph.write_text("a b 0.3\nb c -1\nc d 0.25\nd a 2\n")
    certificate = bondlp.certify(graph, minimize=True)
    certificate.write(ours)
    flags = ["--minimize", "--exact", "--certificate", theirs]
    subprocess.run([sys.executable, "-m", "bondlp", "verify", graph, *flags], check=True)
    assert ours.read_text() == theirs.read_text() and "RTP range -3/4 -3/4" in ours.read_text()
    with pytest.raises(bondlp.InputError, match="own file"):
        certificate.write(graph)


def test_a_certificate_fails_on_a_spoilt_file(tmp_path: Path) -> None:
    model, path = bondlp.model(SQUARE), tmp_path / "m.lp"
    with pytest.raises(FileNotFoundError):
        model.certify(path)
    model.write(path)
    assert model.certify(path).bond.weight == 7
    path.write_text(path.read_text().replace("Subject To\n", "Subject To\n spoilt: x1 = 0\n"))
    with pytest.raises(bondlp.CheckError, match="spoilt"):
        model.certify(path)
    path.write_text("a b 1\n")
    with pytest.raises(bondlp.ReadError, match="line 1"):
        model.certify(path)
