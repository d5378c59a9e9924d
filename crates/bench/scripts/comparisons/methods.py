"""What each method of the search is worth: the same job in the same time, with it and without."""

from collections.abc import Iterator
from functools import cache

from harness import Bench, Row, comparison
from splitting import Search

from known import in_folder

SECONDS = 4
EVEN = "--minimize --vertex-weight TOTPOP --balance 0.5%"
EXACT = "--minimize --vertex-weight P0010001 --side-weight 653834..653835"
ISLANDS = (
    "--minimize --vertex-weights islands/case588_sdet.buses.csv --vertex-weight injection"
    " --side-weight=-107..107 --groups islands/case588_sdet.3.csv"
)
# Each job is of the kind that its methods are there for. `FAMILY:VERTICES` is a generated graph.
JOBS = {
    "complete:30": "branch-and-bound",
    "grid:2500": "bond-annealing lagrangian-relaxation",
    "grid:121": "table-sweep",
    "grid:2500 --absolute --minimize": "minimum-cut",
    "case588_sdet.edges --balance 5%": "state-table-with-side-weights",
    "grid:400 --balance 1%": "search-without-the-balance",
    "case2000_goc.edges --minimize --balance 2%": "minimum-cut-branching",
    f"maps/IL_tract_2010.json.gz {EVEN}": "planar-dual",
    f"maps/IL_tract_2010.json.gz {EVEN} --parts 18": "local-search tree-packing",
    f"maps/IA_county_2010.json.gz {EVEN} --parts 4": "peeling-by-bonds",
    f"islands/case588_sdet.lines.csv {ISLANDS} --parts 3": "lightest-borders",
    "grid:2500 --absolute --minimize --parts 20": "first-split bonds-of-pairs",
    "grid:20 --parts 5": "enumeration",
    f"maps/NE_county_2020.json.gz {EXACT} --parts 3": "carving",
}


def worth(own: Search, other: Search) -> str:
    if own.is_proved() and other.is_proved():
        return f"{other.run.seconds / own.run.seconds:.1f} times as long without it"
    if own.is_proved() != other.is_proved():
        return f"proved only {'with' if own.is_proved() else 'without'} it"
    if not (own.answer and other.answer):
        return "a split only with it" if own.answer else "no split with it"
    changes = (
        f"{key} {(other.answer[key] - own.answer[key]) / abs(own.answer[key] or 1):+.1%}"
        for key in ("weight", "bound")
    )
    return f"{' and '.join(changes)} without it"


@comparison(needs="jobs")
def methods(bench: Bench) -> Iterator[Row]:
    @cache
    def search(job: str, *flags: str) -> Search:
        graph, *words = in_folder(bench.given["jobs"], job)
        family, _, vertices = graph.rpartition(":")
        if vertices.isdigit():
            graph = str(bench.generated(family, int(vertices)))
        return Search.of([graph, *words, *flags], SECONDS)

    for job, names in JOBS.items():
        for name in filter(bench.includes, names.split()):
            own, other = search(job), search(job, "--without", name)
            yield f"{name}, `{job}`", str(own), f"without it: {other}", worth(own, other)
