"""Prints the lightest connected split in balance that a partitioner finds in a given time, or inf.

Usage: partitioners.py PEER SECONDS GRAPH FLAG...

The flags are those of `solve`. It takes the largest component of the graph.
"""

import itertools
import math
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
from question import Question

# METIS and KaHIP take whole weights, whose sum must fit 32 bits.
WHOLE_TOTAL = 10**8


@dataclass(frozen=True)
class Job:
    # Its nodes are 0, 1, 2 and so on, each with a "load". Each edge has a "cost".
    graph: nx.Graph
    parts: int
    # What a part may weigh.
    low: float
    high: float

    def share(self) -> float:
        """By how much the heaviest part may exceed an equal share."""
        return self.high * self.parts / sum(self.loads()) - 1

    def loads(self) -> list[int]:
        return [load for _, load in self.graph.nodes(data="load")]

    def arrays(self) -> tuple[list[int], list[int], list[int]]:
        """Where each node's neighbours begin, the neighbours, and whole costs."""
        costs = [(v, edge["cost"]) for u in self.graph for v, edge in self.graph[u].items()]
        is_whole = all(isinstance(cost, int) for _, cost in costs)
        scale = 1 if is_whole else WHOLE_TOTAL / sum(cost for _, cost in costs)
        starts = [0, *itertools.accumulate(degree for _, degree in self.graph.degree)]
        return starts, [v for v, _ in costs], [max(1, round(scale * cost)) for _, cost in costs]

    def cost(self, labels: Sequence[int]) -> float:
        return sum(cost for u, v, cost in self.graph.edges(data="cost") if labels[u] != labels[v])

    def allows(self, labels: Sequence[int]) -> bool:
        loads, parts = (
            self.loads(),
            [[v for v in self.graph if labels[v] == part] for part in range(self.parts)],
        )
        return all(
            part and self.low <= sum(loads[v] for v in part) <= self.high for part in parts
        ) and all(nx.is_connected(self.graph.subgraph(part)) for part in parts)

    def excess(self, seed: int) -> float:
        """These tools limit only the heaviest part. Some seeds get a limit that suits the lightest."""
        return self.share() / (1 + seed % (self.parts - 1) if self.low else 1)


def by_metis(job: Job) -> Iterator[Sequence[int]]:
    import pymetis

    starts, neighbours, costs = job.arrays()
    adjacency, loads = pymetis.CSRAdjacency(starts, neighbours), job.loads()
    for seed in itertools.count():
        thousandths = max(1, math.ceil(round(1000 * job.excess(seed), 6)))
        options = pymetis.Options(seed=seed, contig=1, ufactor=thousandths)
        yield pymetis.part_graph(
            job.parts, adjacency, vweights=loads, eweights=costs, recursive=False, options=options
        ).vertex_part


def by_kahip(job: Job) -> Iterator[Sequence[int]]:
    import kahip

    (starts, neighbours, costs), loads = job.arrays(), job.loads()
    for seed in itertools.count():
        excess = job.excess(seed)
        yield kahip.kaffpa(
            loads, starts, costs, neighbours, job.parts, excess, True, seed, kahip.STRONG
        )[1]


def by_kaffpa(job: Job) -> Iterator[Sequence[int]]:
    """KaHIP's command, which unlike its Python binding can ask for connected parts."""
    starts, neighbours, costs = job.arrays()
    lines = [f"{len(job.graph)} {job.graph.number_of_edges()} 11"]
    for load, span in zip(job.loads(), itertools.pairwise(starts), strict=True):
        lines.append(f"{load} " + " ".join(f"{neighbours[k] + 1} {costs[k]}" for k in range(*span)))
    with tempfile.TemporaryDirectory() as scratch:
        graph, labels = Path(scratch, "graph.metis"), Path(scratch, "labels")
        graph.write_text("\n".join([*lines, ""]))
        fixed = f"--k={job.parts}", "--preconfiguration=strong", "--connected_blocks"
        for seed in itertools.count():
            flags = f"--seed={seed}", f"--imbalance={100 * job.excess(seed):f}"
            words = "kaffpa", graph, *fixed, *flags, f"--output_filename={labels}"
            subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
            yield [int(label) for label in labels.read_text().split()]


def by_gerrychain(job: Job) -> Iterator[Sequence[int]]:
    """Short bursts of ReCom."""
    import gerrychain
    from gerrychain.optimization import SingleMetricOptimizer

    def labels(plan: gerrychain.Partition) -> list[int]:
        by_node = plan.graph.original_nx_node_id_for_internal_node_id
        return [part for _, part in sorted((by_node(v), p) for v, p in plan.assignment.items())]

    graph, ideal = gerrychain.Graph.from_networkx(job.graph), sum(job.loads()) / job.parts
    for seed in itertools.count():
        try:
            start = gerrychain.Partition.from_random_assignment(
                graph, job.parts, job.share(), "load", rng=seed
            )
            optimizer = SingleMetricOptimizer(
                gerrychain.proposals.build_recom_proposal_fn("load", ideal, job.share()),
                [],
                start,
                lambda plan: sum(
                    plan.graph.edge_data(plan.graph.get_edge_id_from_edge(edge))["cost"]
                    for edge in plan["cut_edges"]
                ),
                maximize=False,
                rng=seed,
            )
            yield from map(labels, optimizer.short_bursts(10, sys.maxsize))
        except RuntimeError:
            # It gave up on a tree that splits evenly.
            continue


PEERS = {"METIS": by_metis, "KaHIP": by_kahip, "kaffpa": by_kaffpa, "GerryChain": by_gerrychain}


def read(question: Question) -> Job:
    loads, whole = question.loads(), nx.Graph()
    whole.add_nodes_from((v, {"load": int(load)}) for v, load in loads.items())
    for u, v, weight in question.edges:
        cost = int(weight) if weight.denominator == 1 else float(weight)
        whole.add_edge(u, v, cost=cost + whole.get_edge_data(u, v, {"cost": 0})["cost"])
    kept = max(nx.connected_components(whole), key=len)
    whole.remove_nodes_from(loads.keys() - kept)
    low, high = question.range(question.balance() or "..", {v: loads[v] for v in kept})
    return Job(nx.convert_node_labels_to_integers(whole), question.parts, float(low), float(high))


def time_is_up(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    peer, seconds, *words = sys.argv[1:]
    job = read(Question(words))
    splits = PEERS[peer](job)
    best, spent = math.inf, 0.0
    signal.signal(signal.SIGALRM, time_is_up)
    try:
        # Only the peer's own time counts, and not that of these checks.
        while spent < float(seconds):
            signal.setitimer(signal.ITIMER_REAL, float(seconds) - spent + 1)
            began = time.perf_counter()
            labels = next(splits)
            spent += time.perf_counter() - began
            signal.setitimer(signal.ITIMER_REAL, 0)
            if (cost := job.cost(labels)) < best and job.allows(labels):
                best = cost
    except TimeoutError:
        pass
    print(best)


if __name__ == "__main__":
    main()
