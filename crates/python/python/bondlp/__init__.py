"""Exact models of the bond polytope of a graph, and its optimal bonds.

A bond is a cut whose two sides are non-empty and connected.

>>> import bondlp
>>> best = bondlp.solve([("a", "b", 3), ("b", "c", -1), ("c", "d", 4), ("d", "a", 2)])
>>> best.weight, best.edges
(7, [('a', 'b'), ('c', 'd')])
"""

from ._bond import Bond, Solution, bonds, count, sample, solve
from ._core import __version__
from ._decomposition import Decomposition, Piece, Skeleton, decompose
from ._errors import (
    BondlpError,
    BondlpWarning,
    CheckError,
    DecodeError,
    InputError,
    InternalError,
    LimitError,
    NoBondError,
    ReadError,
)
from ._facets import (
    Constraint,
    FacetClass,
    Finding,
    Polytope,
    check_inequality,
    count_facets,
    facets,
)
from ._graph import Graph, read
from ._linear import AddedModel, LinearModel
from ._model import AddedBond, AddedPartition, Certificate, Model, PartitionModel, certify, model
from ._operators import Formulation, disjunction, glued_product
from ._options import Options
from ._oracle import Location, Oracle, Share, Violation, check_point
from ._partition import Partition, Plan, Review, partition, review
from ._search import MethodStatistics

__all__ = [
    "AddedBond",
    "AddedModel",
    "AddedPartition",
    "Bond",
    "BondlpError",
    "BondlpWarning",
    "Certificate",
    "CheckError",
    "Constraint",
    "DecodeError",
    "Decomposition",
    "FacetClass",
    "Finding",
    "Formulation",
    "Graph",
    "InputError",
    "InternalError",
    "LimitError",
    "LinearModel",
    "Location",
    "MethodStatistics",
    "Model",
    "NoBondError",
    "Options",
    "Oracle",
    "Partition",
    "PartitionModel",
    "Piece",
    "Plan",
    "Polytope",
    "ReadError",
    "Review",
    "Share",
    "Skeleton",
    "Solution",
    "Violation",
    "__version__",
    "bonds",
    "certify",
    "check_inequality",
    "check_point",
    "count",
    "count_facets",
    "decompose",
    "disjunction",
    "facets",
    "glued_product",
    "model",
    "partition",
    "read",
    "review",
    "sample",
    "solve",
]
