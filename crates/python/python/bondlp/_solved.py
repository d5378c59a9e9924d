"""The values that a solver has found, from its own objects."""

from itertools import chain, islice
from typing import Any

from ._adapters import StartValue, need
from ._errors import DecodeError
from ._sources import is_instance

# As `decode` allows a column.
TOLERANCE = 1e-4


def first_values(solved: Any, count: int) -> Any:
    """The values of the first columns, from a solver's object; anything else is taken for them."""
    if is_instance(solved, "highspy", "Highs"):
        return _of_highs(solved)
    if is_instance(solved, "gurobipy", "Model"):
        return values_of(solved, solved.getVars()[:count])
    if is_instance(solved, "pyomo.environ", "Model") and hasattr(solved, "x"):
        return values_of(solved, list(islice(solved.x.values(), count)))
    if is_instance(solved, "scipy.optimize", "OptimizeResult"):
        _require(solved.x is not None, solved.message)
        return solved.x
    return solved


def values_of(solved: Any, variables: list[Any]) -> Any:
    """The values of some variables in a model of HiGHS, Gurobi, SCIP or Pyomo."""
    if is_instance(solved, "highspy", "Highs"):
        values = _of_highs(solved)
        return [values[x.index] for x in variables]
    if is_instance(solved, "gurobipy", "Model"):
        _require(solved.SolCount, f"Gurobi's status is {solved.Status}")
        return solved.getAttr("X", variables)
    if is_instance(solved, "pyscipopt", "Model"):
        # Before a solve, SCIP keeps the solutions of the last one as mere candidates.
        is_solved = solved.getStage() > need("pyscipopt", "scip").SCIP_STAGE.PROBLEM
        _require(is_solved and solved.getNSols(), f"SCIP's status is {solved.getStatus()}")
        best = solved.getBestSol()
        return [solved.getSolVal(best, x) for x in variables]
    return _of_pyomo(solved.model(), variables)


def _require(has_solution: Any, status: str) -> None:
    if not has_solution:
        raise DecodeError(f"the solver has no solution: {status}")


def _of_highs(highs: Any) -> Any:
    status = highs.modelStatusToString(highs.getModelStatus())
    _require(highs.getInfo().primal_solution_status == 2, status)
    return highs.getSolution().col_value


def _of_pyomo(model: Any, variables: list[Any]) -> list[float]:
    """A Pyomo model has no status, and keeps its old values when a solve fails. So they are an
    answer only if they are feasible."""
    _require(
        not any(isinstance(x.value, StartValue) and x.ub != 0 and not x.fixed for x in variables),
        "the variables still hold the start that to_pyomo() gave them",
    )
    ours = [x for first in variables[:1] for x in first.parent_component().values()]
    _require(not ours or any(x.value is not None for x in ours), "no variable has a value")
    pyomo = need("pyomo.environ", "pyomo")
    for row in model.component_data_objects(pyomo.Constraint, active=True):
        if _is_broken(row):
            _require(False, f"the variables' values break the row {row.name}")
    in_rows = need("pyomo.util.vars_from_expressions", "pyomo").get_vars_from_components
    for x in chain(ours, in_rows(model, pyomo.Constraint, active=True)):
        if x.value is not None and _excess(x) > TOLERANCE * max(1, abs(x.value)):
            _require(False, f"{x.name} is {x.value}, outside its bounds")
    # A variable in no row gets no value.
    return [x.value or 0 for x in variables]


def _is_broken(row: Any) -> bool:
    body = need("pyomo.environ", "pyomo").value(row.body, exception=False)
    if body is None or row.slack() >= -TOLERANCE * max(1, abs(body)):
        return False
    # Solvers let an integer be off by 1e-5, which a large coefficient magnifies.
    terms = need("pyomo.repn", "pyomo").generate_standard_repn(row.body)
    return bool(row.slack() < -1e-5 * max(map(abs, terms.linear_coefs), default=0))


def _excess(x: Any) -> float:
    below, above = 0 if x.lb is None else x.lb - x.value, 0 if x.ub is None else x.value - x.ub
    return float(max(below, above))
