"""A linear or mixed-integer program, and its ways into solvers."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from . import _adapters, _core
from ._errors import warn


class AddedModel:
    """A formulation inside a model of yours."""

    variables: list[Any]
    """Your solver's variable for each column, in order."""
    weight: Any
    """The formulation's objective, as an expression for your own objective or rows."""

    def __init__(self, model: "LinearModel", target: Any, name: str | None) -> None:
        warn(*model._core.weight_warnings())
        self._target = target
        self.variables, self.weight = _adapters.add_to(model._core, target, name)

    def __repr__(self) -> str:
        return f"<bondlp.{type(self).__name__} of {len(self.variables):,} variables>"


class LinearModel:
    """Rows over non-negative columns, which every adapter keeps in order."""

    def __init__(self, core: _core.Model) -> None:
        self._core = core

    @property
    def row_count(self) -> int:
        """The number of rows, without the objective."""
        return self._core.row_count

    @property
    def column_count(self) -> int:
        """The number of columns."""
        return self._core.column_count

    @property
    def nonzero_count(self) -> int:
        """The number of terms in all rows."""
        return self._core.nonzero_count

    @property
    def integer_count(self) -> int:
        """The number of binary columns. A model without any is a pure LP."""
        return self._core.integer_count

    def write(
        self,
        path: str | os.PathLike[str],
        format: Literal["lp", "mps", "ine"] | None = None,
        *,
        objsense: bool = False,
    ) -> None:
        """Writes the file whole or not at all, in the format of its name; `.gz` packs it.

        MPS holds a maximum as the minimum of the negated weights, unless `objsense` is set.
        """
        with replacing(Path(path)) as draft:
            notes = self._core.write(draft, (path, format, objsense))
        warn(*notes)

    def to_scipy(self) -> dict[str, Any]:
        """The keywords of `scipy.optimize.milp`. That minimises, so `c` is negated for a maximum.

        A MILP has `options` too, which set the gap to 0; add your own to them.
        """
        warn(*self._core.weight_warnings())
        return _adapters.to_scipy(self._core)

    def to_highs(self, *, start: bool = True) -> Any:
        """A silent `highspy.Highs`, ready to run. `start` loads an optimal basis, or a bond."""
        warn(*self._core.weight_warnings())
        return _adapters.to_highs(self._core, self._start("highs") if start else None)

    def to_gurobi(self, *, start: bool = True, env: Any = None) -> Any:
        """A `gurobipy.Model`, ready to optimise. `start` loads an optimal basis, or a bond."""
        warn(*self._core.weight_warnings())
        return _adapters.to_gurobi(self._core, self._start("gurobi") if start else None, env)

    def to_pyomo(self, *, start: bool = True) -> Any:
        """A Pyomo model with `x`, `rows` and the objective `weight`. In a MILP, `start` sets `x`.

        It cannot hold a solver's options, so set your solver's MIP gap to 0 yourself.
        """
        warn(*self._core.weight_warnings())
        takes_start = start and self.integer_count > 0
        return _adapters.to_pyomo(self._core, self._start("pyomo") if takes_start else None)

    def add_to(self, target: Any, name: str | None = None) -> AddedModel:
        """Adds the columns and rows to a model of highspy, gurobipy, Pyomo or PySCIPOpt.

        Its objective and its options stay as they are, and no start is loaded. `name` goes before
        the names of the variables; in Pyomo it is that of a new block.
        """
        return AddedModel(self, target, name)

    def _start(self, extra: str) -> _adapters.Start | None:
        return None

    def __repr__(self) -> str:
        kind = f"a MILP, {self.integer_count:,} binary" if self.integer_count else "a pure LP"
        size = f"{self.row_count:,} rows and {self.column_count:,} columns"
        return f"<bondlp.{type(self).__name__} of {size}: {kind}>"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """An empty file that takes the place of `path` if all goes well. A pipe is written in place."""
    if path.exists() and not path.is_file():
        yield path
        return
    path = path.resolve()
    if path.exists():
        # A rename would get past the file's own permissions.
        path.open("ab").close()
    draft = path.with_name(f".bondlp-{secrets.token_hex(8)}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        if path.exists():
            shutil.copymode(path, draft)
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
