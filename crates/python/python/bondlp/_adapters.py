"""A model's arrays in each solver's own objects. A solver is imported when it is first asked for."""

import functools
import importlib
import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError, LimitError
from ._sources import is_instance


@dataclass(frozen=True)
class Start:
    """An optimal basis of an LP, or a feasible point of a MILP, as numpy arrays."""

    values: Any = None
    is_basic_column: Any = None
    is_basic_row: Any = None


class StartValue(float):
    """Tells our start in a Pyomo variable from the value that a solver puts in its place."""


def need(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {module}: pip install 'bondlp[{extra}]'") from error


class Arrays:
    """`0 <= x <= upper` and `row_lower <= A x <= rhs`, with A in compressed rows."""

    def __init__(self, model: _core.Model, extra: str) -> None:
        numpy = need("numpy", extra)
        raw = model.arrays()
        self.minimize = model.minimize
        self.shape = model.row_count, model.column_count
        self.cost, self.upper, self.rhs, self.values = (
            numpy.frombuffer(raw[name], "float64") for name in ("cost", "upper", "rhs", "values")
        )
        self.starts, self.columns = (
            numpy.frombuffer(raw[name], "int32") for name in ("starts", "columns")
        )
        self.is_binary, self.is_equation = (
            numpy.frombuffer(raw[name], "bool") for name in ("is_binary", "is_equation")
        )
        self.lower = numpy.zeros(model.column_count)
        self.row_lower = numpy.where(self.is_equation, self.rhs, -numpy.inf)

    def matrix(self, extra: str) -> Any:
        parts = self.values, self.columns, self.starts
        return need("scipy.sparse", extra).csr_array(parts, shape=self.shape)

    def rows(self, x: list[Any]) -> Iterator[tuple[list[float], list[Any], bool, float]]:
        """Each row's coefficients and variables, whether it is an equation, and its right side."""
        starts, columns, values = self.starts.tolist(), self.columns.tolist(), self.values.tolist()
        sides = self.is_equation.tolist(), self.rhs.tolist()
        for start, end, is_equation, rhs in zip(starts, starts[1:], *sides, strict=False):
            yield values[start:end], [x[k] for k in columns[start:end]], is_equation, rhs

    def objective(self, x: list[Any]) -> tuple[list[float], list[Any]]:
        """The coefficients that are not 0, and their variables."""
        weighted = self.cost.nonzero()[0].tolist()
        return self.cost[weighted].tolist(), [x[k] for k in weighted]


def to_scipy(model: _core.Model) -> dict[str, Any]:
    optimize, arrays = need("scipy.optimize", "scipy"), Arrays(model, "scipy")
    matrix = arrays.matrix("scipy")
    gap = {"options": {"mip_rel_gap": 0.0}} if model.integer_count else {}
    return gap | {
        "c": arrays.cost if arrays.minimize else -arrays.cost,
        "constraints": [optimize.LinearConstraint(matrix, arrays.row_lower, arrays.rhs)],
        "integrality": arrays.is_binary.astype("uint8"),
        "bounds": optimize.Bounds(arrays.lower, arrays.upper),
    }


@functools.cache
def _highs_that_keeps_its_start() -> Any:
    """HiGHS forgets a solution when its model changes, so this class loads ours before each run."""
    highspy = need("highspy", "highs")

    def after_loading(method: Any) -> Any:
        @functools.wraps(method)
        def run(highs: Any) -> Any:
            if not highs.getSolution().value_valid and len(highs.start) <= highs.getNumCol():
                columns = need("numpy", "highs").arange(len(highs.start), dtype="int32")
                highs.setSolution(len(columns), columns, highs.start)
            return method(highs)

        return run

    names = "run", "solve", "startSolve"
    methods = {name: after_loading(getattr(highspy.Highs, name)) for name in names}
    return type("Highs", (highspy.Highs,), methods)


def to_highs(model: _core.Model, start: Start | None) -> Any:
    highspy, arrays = need("highspy", "highs"), Arrays(model, "highs")
    has_point = start is not None and start.values is not None
    highs = _highs_that_keeps_its_start()() if has_point else highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 0.0)
    sense = highspy.ObjSense.kMinimize if arrays.minimize else highspy.ObjSense.kMaximize
    sizes = model.column_count, model.row_count, model.nonzero_count
    form = int(highspy.MatrixFormat.kRowwise), int(sense), 0.0
    bounds = arrays.lower, arrays.upper, arrays.row_lower, arrays.rhs
    matrix = arrays.starts, arrays.columns, arrays.values
    integrality = arrays.is_binary.astype("int32")
    statuses = [highs.passModel(*sizes, *form, arrays.cost, *bounds, *matrix, integrality)]
    if start is not None and start.values is not None:
        solution = highspy.HighsSolution()
        solution.col_value = highs.start = start.values
        statuses.append(highs.setSolution(solution))
    elif start is not None:
        status, basis = highspy.HighsBasisStatus, highspy.HighsBasis()
        of_column, of_row = (status.kLower, status.kBasic), (status.kUpper, status.kBasic)
        basis.col_status = [of_column[is_basic] for is_basic in start.is_basic_column.tolist()]
        basis.row_status = [of_row[is_basic] for is_basic in start.is_basic_row.tolist()]
        statuses.append(highs.setBasis(basis))
        # Devex: the default weights take quadratic time to set up once a row is added.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
    if highspy.HighsStatus.kError in statuses:
        raise LimitError("HiGHS refuses the model or its start; write() it to see HiGHS's reason")
    return highs


def _fill_gurobi(target: Any, arrays: Arrays, names: list[str] | None) -> tuple[Any, Any]:
    numpy = need("numpy", "gurobi")
    kinds = numpy.where(arrays.is_binary, "B", "C")
    x = target.addMVar(len(kinds), ub=arrays.upper, vtype=kinds, name=names or "")
    senses = numpy.where(arrays.is_equation, "=", "<")
    return x, target.addMConstr(arrays.matrix("gurobi"), x, senses, arrays.rhs)


def to_gurobi(model: _core.Model, start: Start | None, env: Any) -> Any:
    gurobipy, numpy = need("gurobipy", "gurobi"), need("numpy", "gurobi")
    arrays, target = Arrays(model, "gurobi"), gurobipy.Model("bond", env=env)
    if model.integer_count:
        target.Params.MIPGap = target.Params.MIPGapAbs = 0
    x, rows = _fill_gurobi(target, arrays, None)
    x.Obj = arrays.cost
    target.ModelSense = gurobipy.GRB.MINIMIZE if arrays.minimize else gurobipy.GRB.MAXIMIZE
    target.update()
    if start is not None and start.values is not None:
        x.Start = start.values
    elif start is not None:
        x.VBasis = numpy.where(start.is_basic_column, 0, -1)
        rows.CBasis = numpy.where(start.is_basic_row, 0, -1)
    target.update()
    # Gurobi keeps attributes that begin with an underscore for its users.
    target._columns = x
    return target


def _fill_pyomo(block: Any, arrays: Arrays) -> Any:
    """Gives `block` the components `x` and `rows`, and returns the weight."""
    pyomo = need("pyomo.environ", "pyomo")
    upper, is_binary = arrays.upper.tolist(), arrays.is_binary.tolist()
    if not upper:
        raise InputError("this model has no columns, and Pyomo takes no row without one")
    block.x = pyomo.Var(
        range(len(upper)),
        domain=lambda _, column: pyomo.Binary if is_binary[column] else pyomo.NonNegativeReals,
        bounds=lambda _, column: (0, upper[column]),
    )
    x, expression = list(block.x.values()), need("pyomo.core.expr", "pyomo").LinearExpression

    def linear(coefficients: list[float], variables: list[Any]) -> Any:
        # Pyomo takes no row without a variable.
        return expression(linear_coefs=coefficients or [0], linear_vars=variables or x[:1])

    rows = [
        linear(coefficients, variables) == rhs
        if is_equation
        else linear(coefficients, variables) <= rhs
        for coefficients, variables, is_equation, rhs in arrays.rows(x)
    ]
    block.rows = pyomo.Constraint(range(len(rows)), rule=lambda _, index: rows[index])
    return linear(*arrays.objective(x))


def to_pyomo(model: _core.Model, start: Start | None) -> Any:
    pyomo, arrays = need("pyomo.environ", "pyomo"), Arrays(model, "pyomo")
    target = pyomo.ConcreteModel("bond")
    weight = _fill_pyomo(target, arrays)
    sense = pyomo.minimize if arrays.minimize else pyomo.maximize
    target.weight = pyomo.Objective(expr=weight, sense=sense)
    if start is not None and start.values is not None:
        need("pyomo.common.numeric_types", "pyomo").RegisterNumericType(StartValue)
        target.x.set_values(dict(enumerate(map(StartValue, start.values.tolist()))))
    return target


def variable(target: Any, column: int) -> Any:
    if is_instance(target, "highspy", "Highs"):
        return need("highspy", "highs").highs_var(column, target)
    if is_instance(target, "gurobipy", "Model") and hasattr(target, "_columns"):
        return target._columns[column].item()
    if is_instance(target, "pyomo.environ", "Model") and hasattr(target, "x"):
        return target.x[column]
    raise InputError(
        "a variable belongs to what to_highs(), to_gurobi() or to_pyomo() gave; for scipy, use "
        "the number of its column"
    )


def add_to(model: _core.Model, target: Any, name: str | None) -> tuple[list[Any], Any]:
    """Returns the new variables, and the weight as an expression in them."""
    if name is not None and not (isinstance(name, str) and name.isidentifier() and name.isascii()):
        raise InputError(f"name= is ASCII letters, digits and _, as all solvers take, not {name!r}")
    if is_instance(target, "pyomo.core.base.block", "BlockData"):
        return _add_to_pyomo(Arrays(model, "pyomo"), target, name)
    names = None if name is None else [f"{name}_{column}" for column in model.column_names()]
    if is_instance(target, "highspy", "Highs"):
        return _add_to_highs(Arrays(model, "highs"), target, names)
    if is_instance(target, "gurobipy", "Model"):
        arrays = Arrays(model, "gurobi")
        x = _fill_gurobi(target, arrays, names)[0].tolist()
        target.update()
        return x, need("gurobipy", "gurobi").LinExpr(*arrays.objective(x))
    if is_instance(target, "pyscipopt", "Model"):
        return _add_to_scip(Arrays(model, "scip"), target, names)
    raise InputError(
        "add_to() takes a highspy.Highs, a gurobipy.Model, a pyscipopt.Model, or a concrete model "
        f"or block of Pyomo, not a {type(target).__name__}"
    )


def _add_to_highs(arrays: Arrays, highs: Any, names: list[str] | None) -> tuple[list[Any], Any]:
    highspy = need("highspy", "highs")
    (row_count, column_count), first = arrays.shape, highs.getNumCol()
    binary = (arrays.is_binary.nonzero()[0] + first).astype("int32")
    matrix = len(arrays.values), arrays.starts[:-1], arrays.columns + first, arrays.values
    statuses = [
        highs.addVars(column_count, arrays.lower, arrays.upper),
        highs.addRows(row_count, arrays.row_lower, arrays.rhs, *matrix),
    ]
    if len(binary):
        kinds = arrays.is_binary[arrays.is_binary].astype("uint8")
        statuses.append(highs.changeColsIntegrality(len(binary), binary, kinds))
    statuses += [highs.passColName(column, name) for column, name in enumerate(names or (), first)]
    if highspy.HighsStatus.kError in statuses:
        raise LimitError("HiGHS refuses the model; set its option output_flag to see why")
    x = [highspy.highs_var(first + column, highs) for column in range(column_count)]
    return x, highs.qsum(map(operator.mul, *arrays.objective(x)), highs.expr())


def _add_to_pyomo(arrays: Arrays, target: Any, name: str | None) -> tuple[list[Any], Any]:
    if not target.is_constructed():
        raise InputError("add_to() takes a concrete model; call create_instance() first")
    if name is None:
        name = need("pyomo.common.modeling", "pyomo").unique_component_name(target, "bond")
    elif hasattr(target, name):
        raise InputError(f"the model has an attribute {name!r} already; give another name=")
    block = need("pyomo.environ", "pyomo").Block(concrete=True)
    weight = _fill_pyomo(block, arrays)
    target.add_component(name, block)
    return list(block.x.values()), weight


def _add_to_scip(arrays: Arrays, scip: Any, names: list[str] | None) -> tuple[list[Any], Any]:
    quicksum = need("pyscipopt", "scip").quicksum
    # A solved model takes no new variables.
    scip.freeTransform()
    columns = names or [""] * len(arrays.upper), arrays.is_binary.tolist(), arrays.upper.tolist()
    x = [
        scip.addVar(name, "B" if is_binary else "C", ub=min(upper, scip.infinity()))
        for name, is_binary, upper in zip(*columns, strict=True)
    ]
    for coefficients, variables, is_equation, rhs in arrays.rows(x):
        body = quicksum(map(operator.mul, coefficients, variables))
        scip.addCons(body == rhs if is_equation else body <= rhs)
    return x, quicksum(map(operator.mul, *arrays.objective(x)))
