"""Formulations inside the user's own models, and bond polytopes as operands."""

import itertools
from typing import Any

import gurobipy
import highspy
import networkx as nx
import pyomo.environ as pyomo
import pyscipopt
import pytest
from scipy.optimize import milp

import bondlp
from brute_force import SQUARE, all_bonds, random_graphs

gurobipy.setParam("OutputFlag", 0)
each_solver = pytest.mark.parametrize("solver", ["highs", "gurobi", "pyomo", "scip"])


class Own:
    """A user's model that maximises a variable `t` of at most 1000."""

    def __init__(self, solver: str) -> None:
        self.solver = solver
        self.model: Any
        if solver == "highs":
            self.model = highspy.Highs()
            self.model.silent()
            self.t = self.model.addVariable(-1000, 1000, obj=1)
            self.model.changeObjectiveSense(highspy.ObjSense.kMaximize)
        elif solver == "pyomo":
            self.model = pyomo.ConcreteModel()
            self.t = self.model.t = pyomo.Var(bounds=(-1000, 1000))
            self.model.goal = pyomo.Objective(expr=self.t, sense=pyomo.maximize)
            self.model.mine = pyomo.ConstraintList()
        else:
            self.model = gurobipy.Model() if solver == "gurobi" else pyscipopt.Model()
            self.t = self.model.addVar(lb=-1000, ub=1000)
            self.model.setObjective(self.t, -1 if solver == "gurobi" else "maximize")

    def require(self, row: Any) -> None:
        if self.solver == "pyomo":
            self.model.mine.add(row)
        elif self.solver == "scip":
            self.model.freeTransform()
            self.model.addCons(row)
        else:
            self.model.addConstr(row)

    def solve(self) -> float | None:
        if self.solver == "pyomo":
            found = pyomo.SolverFactory("appsi_highs").solve(self.model, load_solutions=False)
            if not pyomo.check_optimal_termination(found):
                return None
            self.model.solutions.load_from(found)
            return self.t.value
        if self.solver == "scip":
            self.model.hideOutput()
        self.model.optimize()
        if self.solver == "highs":
            return self.model.getObjectiveValue()
        if self.solver == "gurobi":
            return self.model.ObjVal if self.model.SolCount else None
        return self.model.getObjVal() if self.model.getNSols() else None


def cuts(graph: Any) -> dict[frozenset[frozenset[Any]], int]:
    """Each bond as the set of its edges' ends, with its weight."""
    return {
        frozenset(frozenset(edge) for edge in nx.edge_boundary(graph, next(iter(sides)))): weight
        for sides, weight in all_bonds(graph).items()
    }


@each_solver
def test_two_disjoint_bonds_whose_lighter_is_heaviest(solver: str) -> None:
    feasible = 0
    for index, graph in enumerate(random_graphs(12)):
        pairs = itertools.combinations(cuts(graph).items(), 2)
        weights = [min(a[1], b[1]) for a, b in pairs if not a[0] & b[0]]
        own, model = Own(solver), bondlp.model(graph, integer=True, minimize=index % 2 == 0)
        assert model.integer_count == len(model.edges) - nx.number_of_selfloops(graph)
        first, second = model.add_to(own.model, name="first"), model.add_to(own.model)
        for added in first, second:
            own.require(own.t <= added.weight)
        for edge in model.edges:
            own.require(first.edge_variable(*edge) + second.edge_variable(*edge) <= 1)
        optimum = own.solve()
        if not weights:
            with pytest.raises(bondlp.DecodeError, match="no solution"):
                first.decode()
            continue
        feasible += 1
        a, b = first.decode(), second.decode()
        assert min(a.weight, b.weight) == max(weights) == pytest.approx(optimum, abs=1e-4)
        assert not set(a.edges) & set(b.edges)
    assert 4 < feasible < 12


@each_solver
def test_a_model_takes_more_after_it_is_solved(solver: str) -> None:
    own = Own(solver)
    bond = bondlp.model(SQUARE, sides=True).add_to(own.model)
    with pytest.raises(bondlp.DecodeError, match="no solution"):
        bond.decode()
    own.require(bond.vertex_variable("b") <= 0)
    assert own.solve() == 1000

    parts = bondlp.model(SQUARE, parts=3).add_to(own.model)
    with pytest.raises(bondlp.DecodeError, match="no solution"):
        parts.decode()
    segment = bondlp.Formulation.from_points("z", [[0], [1]]).model({"z": 10}).add_to(own.model)
    own.require(own.t <= bond.weight + parts.weight + segment.weight)
    assert own.solve() == pytest.approx(6 + 9 + 10)
    assert (bond.decode().weight, parts.decode().weight) == (6, 9)

    own.require(sum(parts.part_variable("a", part) for part in range(3)) <= 0)
    own.solve()
    with pytest.raises(bondlp.DecodeError, match="no solution"):
        parts.decode()


@each_solver
def test_names_and_a_weight_of_nothing(solver: str) -> None:
    own, model = Own(solver), bondlp.model(SQUARE, weight=lambda *_: 0)
    added = model.add_to(own.model, name="cut")
    x = added.edge_variable("b", "a")
    name = x.VarName if solver == "gurobi" else x.name
    assert name == ("cut.x[0]" if solver == "pyomo" else "cut_x1")
    own.require(own.t <= added.weight)
    assert own.solve() == 0
    with pytest.raises(bondlp.InputError, match="name="):
        model.add_to(own.model, name="cut" if solver == "pyomo" else "a cut")


def test_add_to_names_what_it_takes() -> None:
    for target, words in [({}, "not a dict"), (pyomo.AbstractModel(), "create_instance")]:
        with pytest.raises(bondlp.InputError, match=words):
            bondlp.model(SQUARE).add_to(target)


def best(formulation: bondlp.Formulation, weights: dict[Any, int]) -> float:
    return -milp(**formulation.model(weights).to_scipy()).fun


def test_bond_polytopes_as_operands_whichever_way_an_edge_is_named() -> None:
    for ours, theirs in itertools.pairwise(random_graphs(16)):
        u, v = next(edge for edge in ours.edges() if edge[0] != edge[1])
        theirs = nx.relabel_nodes(theirs, lambda node: ("theirs", node))
        s, t = next(edge for edge in theirs.edges() if edge[0] != edge[1])
        graphs = [nx.Graph(ours), nx.relabel_nodes(nx.Graph(theirs), {s: v, t: u})]
        graphs[1].remove_edges_from(list(nx.selfloop_edges(graphs[1])))
        graphs[1].edges[u, v]["weight"] = graphs[0].edges[u, v]["weight"] = 0
        weights = {(a, b): w for one in graphs for a, b, w in one.edges(data="weight")}
        a, b = map(bondlp.Formulation.of, graphs)
        assert set(a.coordinates) == set(bondlp.model(graphs[0]).edges)
        bonds, shared = [cuts(one).items() for one in graphs], frozenset((u, v))
        either = max(weight for _, weight in itertools.chain(*bonds))
        assert best(bondlp.disjunction(a, b), weights) == pytest.approx(either)
        pairs = itertools.product(*bonds)
        glued = max(x[1] + y[1] for x, y in pairs if (shared in x[0]) == (shared in y[0]))
        product = bondlp.glued_product(a, b)
        assert len(product.coordinates) == len(a.coordinates) + len(b.coordinates) - 1
        assert best(product, weights) == pytest.approx(glued)


def test_the_hypothesis_is_checked_for_bond_polytopes() -> None:
    k4 = bondlp.Formulation.of(nx.complete_graph(4))
    other = bondlp.Formulation.of(nx.complete_graph([2, 1, 0, 4]))
    assert best(bondlp.glued_product(k4, other), {(3, 0): 1, (0, 4): 1, (1, 2): -1}) == 2
    with pytest.raises(bondlp.InputError, match="affinely independent"):
        bondlp.glued_product(k4, other.without((1, 0)))
    assert bondlp.Formulation.of(map(tuple, ["ab", "ab", "bc"])).coordinates == [
        ("a", "b"),
        ("b", "c"),
    ]
    with pytest.raises(bondlp.InputError, match="balance"):
        bondlp.Formulation.of(SQUARE, balance=0)
    with pytest.raises(bondlp.LimitError, match="budget="):
        bondlp.Formulation.of(nx.complete_graph(9), budget=0)
