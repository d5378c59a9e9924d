"""Checks a split against a job's flags, from the files alone and with none of bondlp's code.

It reads what the jobs use: GerryChain's JSON, and CSV with a header.
"""

import csv
import gzip
import json
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

Edge = tuple[str, str, Fraction]
Attributes = dict[str, dict[str, Any]]


def table(path: str) -> list[list[str]]:
    return list(csv.reader(Path(path).read_text().splitlines()))


def read_graph(path: str, after: dict[str, str]) -> tuple[list[Edge], Attributes]:
    if path.endswith(".csv"):
        header, *rows = table(after["--vertex-weights"])
        names, *lines = table(path)
        edges = [
            (u, v, Fraction(more[names.index("weight") - 2] if "weight" in names else 1))
            for u, v, *more in lines
        ]
        return edges, {row[0]: dict(zip(header, row, strict=True)) for row in rows}
    graph = json.loads(gzip.decompress(Path(path).read_bytes()))
    near = zip(graph["nodes"], graph["adjacency"], strict=True)
    pairs = {tuple(sorted((str(u["id"]), str(v["id"])))) for u, others in near for v in others}
    return [(u, v, Fraction(1)) for u, v in pairs], {str(v["id"]): v for v in graph["nodes"]}


def amount(text: str, total: Fraction) -> Fraction:
    return Fraction(text[:-1]) * total / 100 if text.endswith("%") else Fraction(text)


def holds(limit: str, own: Fraction, sums: list[Fraction]) -> bool:
    """Whether one of the parts' `sums` lies in `LOW..HIGH`, or within `P%` of an equal share."""
    total = sum(sums, Fraction())
    if ".." not in limit:
        return abs(own * len(sums) - total) <= abs(amount(limit, total))
    low, high = (amount(end, total) if end else own for end in limit.split(".."))
    return low <= own <= high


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
    flags = [
        piece for word in words for piece in word.split("=", 1 if word.startswith("--") else 0)
    ]
    after, parts = dict(pairwise(flags)), answer["parts"]
    edges, nodes = read_graph(words[0], after)
    part_of = {vertex: place for place, part in enumerate(parts) for vertex in part}
    listed = Counter(vertex for part in parts for vertex in part)
    if len(parts) != int(after["--parts"]) or listed != Counter(nodes.keys()):
        yield "the parts do not share out the vertices"
        return
    if not all(is_connected(part, edges) for part in parts):
        yield "a part is in pieces"
    if sum(w for u, v, w in edges if part_of[u] != part_of[v]) != Fraction(answer["weight"]):
        yield "the weight is not that of the cut"

    def add_up(vertices: list[str], name: str) -> Fraction:
        return sum((Fraction(str(nodes[vertex][name])) for vertex in vertices), Fraction())

    weight = after["--vertex-weight"]
    for flag, value in pairwise(flags):
        if flag in ("--balance", "--side-weight", "--part-weights", "--require"):
            name, _, limits = value.rpartition("=")
            sums = [add_up(part, name or weight) for part in parts]
            each = limits.split(",") if flag == "--part-weights" else [limits] * len(parts)
            if not all(holds(limit, own, sums) for limit, own in zip(each, sums, strict=True)):
                yield f"{flag} {value} does not hold"
    if "--groups" in after:
        homes = {(group, part_of[vertex]) for vertex, group in table(after["--groups"])[1:]}
        if not len(homes) == len(dict(homes)) == len({part for _, part in homes}):
            yield "a group has no part of its own"
    if "--max-moved" in after:
        names, plan = answer["part_names"], table(after["--plan"])[1:]
        moved = add_up([vertex for vertex, name in plan if names[part_of[vertex]] != name], weight)
        if len(set(names)) < len(parts) or moved > amount(
            after["--max-moved"], add_up(list(nodes), weight)
        ):
            yield f"a weight of {moved} has moved"
