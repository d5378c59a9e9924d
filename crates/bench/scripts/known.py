"""The tables of known answers in ../known, joined to a folder of the public data."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, product
from pathlib import Path
from typing import Any

import tomllib

Row = dict[str, Any]


def load(name: str) -> Row:
    with open(Path(__file__).resolve().parents[1] / "known" / f"{name}.toml", "rb") as file:
        return tomllib.load(file, parse_float=Decimal)


def in_folder(folder: Path, text: str) -> list[str]:
    """The words of `text`, with the names of files as paths in `folder`."""
    return [
        str(folder / word) if word.endswith((".csv", ".edges", ".gz")) else word
        for word in text.split()
    ]


@dataclass(frozen=True)
class Job:
    name: str
    # The graph and the flags.
    words: list[str]
    weight: Decimal
    is_proved: bool

    def has_weight(self, weight: Decimal | float) -> bool:
        return Decimal(weight).quantize(self.weight) == self.weight


def jobs(folder: Path, *tables: str) -> Iterator[Job]:
    families = (family for table in tables for family in load("jobs")[table])
    for family, status in product(families, ("optimal", "best_known")):
        for key, weight in family.get(status, {}).items():
            words = in_folder(folder, family["ask"].format(*key.split()))
            name = " ".join(Path(word).name for word in words)
            yield Job(name, [*words, "--minimize"], Decimal(weight), status == "optimal")


def graphs(folder: Path) -> Iterator[tuple[str, list[str], Row]]:
    """Each graph's name, its path and flags, and what is known of it."""
    for repository in load("graphs").values():
        for path, facts in repository.items():
            name = Path(path).name
            yield name, [str(folder / name), *facts.get("flags", "").split()], facts


def sums(scratch: Path) -> Iterator[tuple[Path, Row]]:
    """Writes each sum as an edge list."""
    for name, facts in load("sums").items():
        edges: list[tuple[int, int]] = []
        for hub, *rim in facts.get("wheels", []):
            edges += [*product([hub], rim), *zip(rim, rim[1:] + rim[:1], strict=True)]
        for top, bottom in ((prism[:3], prism[3:]) for prism in facts.get("prisms", [])):
            edges += [*combinations(top, 2), *combinations(bottom, 2)]
            edges += zip(top, bottom, strict=True)
        for k33 in facts.get("k33s", []):
            edges += product(k33[:3], k33[3:])
        kept = {tuple(sorted(edge)) for edge in edges} - set(map(tuple, facts.get("without", [])))
        path = scratch / f"{name}.edges"
        path.write_text("".join(f"{u} {v}\n" for u, v in sorted(kept)))
        yield path, facts
