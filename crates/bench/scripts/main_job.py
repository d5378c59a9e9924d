"""Takes the 118-bus grid of a folder through the main job, as a new user would type it.

It is emitted, solved by HiGHS, decoded and certified. Then one row is added to the file, and the
fractional solution is taken apart into bonds.
"""

import importlib
import json
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from expected import report, rounds_to
from harness import GRIDS
from processes import BONDLP, run

import known

# It is installed for this check alone, and so is not there to be type-checked.
highspy = importlib.import_module("highspy")


def solved(model: Path, solution: Path) -> dict[str, float]:
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    highs.run()
    highs.writeSolution(str(solution), 0)
    return dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))


def faults(grid: list[str], row: known.Row, scratch: Path) -> Iterator[str]:
    def ask(command: str, *words: str | Path) -> dict[str, Any]:
        output = run(BONDLP, command, grid[0], *words, *grid[1:]).output
        return dict(json.loads(output, parse_float=Decimal)) if "--json" in words else {}

    model, solution = scratch / "grid.lp", scratch / "grid.sol"
    ask("emit", "-o", model)
    solved(model, solution)
    bond = ask("decode", solution, "--json")
    if not rounds_to(Decimal(bond["weight"]), Decimal(row["maximum"])):
        yield f"the decoded bond weighs {bond['weight']}"
    if not (proof := ask("verify", "--exact", "--json"))["agree"]:
        yield f"verify --exact gives {proof}"

    # No bond cuts half an edge, so the optimum is now fractional.
    edges, most = range(1, row["size"][1] + 1), len(bond["edges"]) // 2 + 0.5
    own = f" few: {' + '.join(f'x{edge}' for edge in edges)} <= {most}\n"
    model.write_text(model.read_text().replace("Subject To\n", f"Subject To\n{own}"))
    values = solved(model, solution)
    mix = ask("facets", "--point", solution, "--json")["mix"]
    if len(mix) < 2 or sum(Fraction(part["share"]) for part in mix) != 1:
        yield f"the shares are {[part['share'] for part in mix]}"
    for edge in edges:
        total = sum(Fraction(part["share"]) for part in mix if edge in part["edges"])
        if abs(total - values[f"x{edge}"]) > 1e-6:
            yield f"the mix has {total} in x{edge}"


def main() -> None:
    grids = [each for each in known.graphs(Path(sys.argv[1])) if each[0] == GRIDS["118-bus"]]
    with tempfile.TemporaryDirectory() as scratch:
        report((name, list(faults(grid, row, Path(scratch)))) for name, grid, row in grids)


if __name__ == "__main__":
    main()
