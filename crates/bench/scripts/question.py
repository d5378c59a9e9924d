"""Reads a job's graph and flags with none of bondlp's code, for the peers and the checks.

It reads what the jobs use: GerryChain's JSON, edge lists, and CSV with a header.
"""

import csv
import gzip
import json
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

Edge = tuple[str, str, Fraction]


def table(path: str) -> list[list[str]]:
    """The rows below the header."""
    return list(csv.reader(Path(path).read_text().splitlines()))[1:]


def amount(text: str, total: Fraction) -> Fraction:
    return Fraction(text[:-1]) * total / 100 if text.endswith("%") else Fraction(text)


class Question:
    def __init__(self, words: list[str]) -> None:
        """`words` are the graph and the flags."""
        split = (word.split("=", 1 if word.startswith("--") else 0) for word in words)
        # Each flag with the word after it.
        self.flags = list(pairwise(piece for pieces in split for piece in pieces))
        self.after = dict(self.flags)
        self.parts = int(self.after.get("--parts", 2))
        self.edges, self.nodes = read_graph(words[0], self.after.get("--weight"))
        if path := self.after.get("--vertex-weights"):
            with open(path, newline="") as file:
                self.nodes = {next(iter(row.values())): row for row in csv.DictReader(file)}
        self.groups: dict[str, list[str]] = {}
        for vertex, group in table(self.after["--groups"]) if "--groups" in self.after else []:
            self.groups.setdefault(group, []).append(vertex)

    def loads(self, name: str = "") -> dict[str, Fraction]:
        """An attribute of the vertices, or without a name their weights."""
        key = name or self.after.get("--vertex-weight")
        return {v: Fraction(str(node[key]) if key else 1) for v, node in self.nodes.items()}

    def range(self, limit: str, loads: dict[str, Fraction]) -> tuple[Fraction, Fraction]:
        """What a part may weigh under `LOW..HIGH`, or within `P%` of an equal share."""
        total = sum(loads.values(), Fraction())
        if ".." not in limit:
            slack = abs(amount(limit, total))
            return (total - slack) / self.parts, (total + slack) / self.parts
        low, high = limit.split("..")
        least = sum((load for load in loads.values() if load < 0), Fraction())
        return amount(low, total) if low else least, amount(high, total) if high else total - least

    def balance(self) -> str | None:
        return self.after.get("--balance") or self.after.get("--side-weight")


def read_graph(path: str, weight: str | None) -> tuple[list[Edge], dict[str, dict[str, Any]]]:
    if not path.endswith(".json.gz"):
        is_csv = path.endswith(".csv")
        rows = table(path) if is_csv else map(str.split, Path(path).read_text().splitlines())
        edges = [(u, v, Fraction(more[0] if more else 1)) for u, v, *more in rows]
        return edges, {end: {} for u, v, _ in edges for end in (u, v)}
    graph = json.loads(gzip.decompress(Path(path).read_bytes()))
    edges = [
        (str(u["id"]), str(v["id"]), Fraction(str(v[weight]) if weight else 1))
        for u, near in zip(graph["nodes"], graph["adjacency"], strict=True)
        for v in near
        if u["id"] < v["id"]
    ]
    return edges, {str(v["id"]): v for v in graph["nodes"]}
