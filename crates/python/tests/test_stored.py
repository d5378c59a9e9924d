"""What each release pickled opens whole: a graph, its best bond, one of its bonds and a plan."""

import pickle
from pathlib import Path
from typing import Any

import pytest

import bondlp


def public_values(found: Any) -> dict[str, Any]:
    """Every attribute that an answer of today has."""
    names = (name for name in dir(found) if not name.startswith("_"))
    return {name: getattr(found, name) for name in names if not callable(getattr(found, name))}


@pytest.mark.parametrize(("release", "count"), [("610d242", 2), ("583c963", 3)])
def test_a_pickle_has_all_that_a_fresh_answer_has(release: str, count: int) -> None:
    path = Path(__file__).parent / "stored" / f"{release}.pickle"
    graph, *answers = pickle.loads(path.read_bytes())
    fresh = [bondlp.solve(graph), next(bondlp.bonds(graph, best=1)), bondlp.partition(graph, 3)]
    assert (graph.weights, len(answers)) == ([3, 1, 4, 2, 8], count)
    for old, new in zip(answers, fresh, strict=False):
        theirs, ours = public_values(old), public_values(new)
        assert theirs.keys() == ours.keys() and old.draw() == new.draw()
        assert {name for name in ours if theirs[name] != ours[name]} <= {"method", "statistics"}
