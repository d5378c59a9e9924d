"""Checks a split against a job's flags, from the files alone and with none of bondlp's code."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from question import Edge, Question, amount, table


def is_connected(part: list[str], edges: list[Edge]) -> bool:
    near: dict[str, list[str]] = {vertex: [] for vertex in part}
    for u, v, _ in edges:
        if u in near and v in near:
            near[u].append(v)
            near[v].append(u)
    waiting = part[:1]
    while waiting:
        waiting += near.pop(waiting.pop(), [])
    return bool(part) and not near


def flaws(words: list[str], answer: dict[str, Any]) -> Iterator[str]:
    """`words` are the graph and the flags, and `answer` is the JSON of `solve --parts`."""
    question, parts = Question(words), answer["parts"]
    after, edges = question.after, question.edges
    part_of = {vertex: place for place, part in enumerate(parts) for vertex in part}
    listed = Counter(vertex for part in parts for vertex in part)
    if len(parts) != question.parts or listed != Counter(question.nodes.keys()):
        yield "the parts do not share out the vertices"
        return
    if not all(is_connected(part, edges) for part in parts):
        yield "a part is in pieces"
    if sum(w for u, v, w in edges if part_of[u] != part_of[v]) != Fraction(answer["weight"]):
        yield "the weight is not that of the cut"

    for flag, value in question.flags:
        if flag in ("--balance", "--side-weight", "--part-weights", "--require"):
            name, _, limits = value.rpartition("=")
            loads = question.loads(name)
            each = limits.split(",") if flag == "--part-weights" else [limits] * len(parts)
            for limit, part in zip(each, parts, strict=True):
                low, high = question.range(limit, loads)
                if not low <= sum(loads[vertex] for vertex in part) <= high:
                    yield f"{flag} {value} does not hold"
    if question.groups:
        homes = {(name, part_of[v]) for name, group in question.groups.items() for v in group}
        if not len(homes) == len(dict(homes)) == len({part for _, part in homes}):
            yield "a group has no part of its own"
    if "--max-moved" in after:
        names, plan, loads = answer["part_names"], table(after["--plan"]), question.loads()
        moved = sum(loads[vertex] for vertex, name in plan if names[part_of[vertex]] != name)
        most = amount(after["--max-moved"], sum(loads.values(), Fraction()))
        if len(set(names)) < len(parts) or moved > most:
            yield f"a weight of {moved} has moved"
