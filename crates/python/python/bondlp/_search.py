"""What the searches for a bond and for a partition share."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from math import inf
from typing import Any, NamedTuple

from ._cut import Cut
from ._errors import InputError, LimitError, NoBondError
from ._graph import number
from ._options import Number, Weight, whole

ON_WEIGHTS = "balance", "side_weight", "first_side", "part_weights"


class MethodStatistics(NamedTuple):
    """What one method of a search has spent, and how often it bettered the answer or the bound."""

    method: str
    steps: int
    seconds: float
    improvements: int
    bounds: int


class Searched(Cut):
    """The best answer that was found. The defaults are for older pickles."""

    optimal: bool
    """Whether it is proved that none is better."""
    bound: Number
    """None is better than this."""
    method: str = ""
    """A few words on what gave the answer and its bound."""
    statistics: Sequence[MethodStatistics] = ()
    """What each method has spent and gained. It is empty if no search was needed."""

    def _take(self, optimal: bool, bound: str, method: str, spent: Sequence[Any]) -> None:
        self.optimal, self.method = optimal, method
        self.bound = number(bound, self._problem.weight_types)
        self.statistics = [MethodStatistics(*fields) for fields in spent]

    @property
    def gap(self) -> float:
        """The distance from the weight to the bound, as a share of the weight."""
        if self.optimal:
            return 0.0
        weight = self.exact_weight
        return float(abs((Decimal(self.bound) - weight) / weight)) if weight else inf

    def _is_within(self, gap: Weight | None) -> bool:
        text = str(gap or 0).strip()
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        return self.optimal or self.gap < share * (1 + 1e-9)


def controls(seed: int, threads: int | None, gap: Weight | None) -> dict[str, Any]:
    if threads is not None and not (hasattr(threads, "__index__") and 1 <= threads <= 1024):
        raise InputError(f"threads= must be a whole number from 1 to 1024, not {threads!r}")
    return {"seed": whole("seed", seed, 64), "threads": threads, "gap": gap}


@contextmanager
def naming_the_nearest(options: Mapping[str, Any]) -> Iterator[None]:
    """Gives an error the keywords under which the split that came nearest would do."""
    try:
        yield
    except (NoBondError, LimitError) as error:
        widening = vars(error).pop("_widening", None)
        if widening and (nearest := _keywords(options, *widening)):
            error.nearest = nearest
            shown = ", ".join(f"{name}={_shown(value)}" for name, value in nearest.items())
            error.args = (f"{error}; the nearest split that was found meets {shown}",)
        raise


def _keywords(
    options: Mapping[str, Any],
    weights: list[list[str | None]],
    required: list[tuple[str, list[str | None]]],
    moved: str | None,
) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if ranges := list(map(_numbers, weights)):
        found = {name: None for name in ON_WEIGHTS if options.get(name) is not None}
        if len(ranges) == 1:
            found["side_weight"] = ranges[0]
        elif "part_weights" in found:
            found["part_weights"] = ranges
        else:
            found["first_side"] = ranges[0]
    if required:
        found["require"] = dict(options["require"])
        own = {str(name): name for name in found["require"]}
        for text, ends in required:
            asked = found["require"][own[text]]
            own_weights = asked[:-2] if isinstance(asked, tuple | list) else ()
            found["require"][own[text]] = *own_weights, *_numbers(ends)
    if moved is not None:
        (found["max_moved"],) = _numbers([moved])
    return found


def _numbers(texts: list[str | None]) -> tuple[Number | None, ...]:
    """A float is used only if it is the same decimal."""

    def exact(text: str) -> Number:
        value = number(text, frozenset())
        return value if Decimal(str(value)) == Decimal(text) else Decimal(text)

    return tuple(None if text is None else exact(text) for text in texts)


def _shown(value: Any) -> str:
    """Without the weights that a requirement may bring."""
    if not isinstance(value, dict):
        return repr(value)
    return repr({k: v[-2:] if isinstance(v, tuple | list) else v for k, v in value.items()})
