//! The formats and their names.

use std::fmt;

use itertools::Itertools;

named! {
    /// A format of graph files.
    Format or |name: &str| Self::of_extension(&name.to_ascii_lowercase()), {
        /// `u v [weight]` on each line.
        Edges = "edges",
        /// A table with commas, semicolons, tabs or bars between its columns.
        Csv = "csv",
        /// DIMACS and PACE: `p edge n m`, then the edges.
        Dimacs = "dimacs",
        /// Rudy and Gset: `n m`, then the edges.
        Rudy = "rudy",
        /// graph6 and sparse6: one graph a line.
        Graph6 = "graph6",
        /// Matrix Market.
        Mtx = "mtx",
        /// A MATPOWER case.
        Matpower = "matpower",
        /// GraphML.
        Graphml = "graphml",
        /// GML.
        Gml = "gml",
        /// The JSON of networkx, Gephi, Cytoscape and others.
        Json = "json",
        /// METIS: `n m`, then a line of neighbours for each vertex.
        Metis = "metis",
        /// SteinLib's STP.
        Stp = "stp",
        /// Pajek.
        Pajek = "pajek",
        /// GAL: each area, and then its neighbours.
        Gal = "gal",
        /// GWT: an area, a neighbour and a weight on each line.
        Gwt = "gwt",
    }
}

impl Format {
    /// The format that a lower-case extension stands for.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "edgelist" | "el" => Some(Self::Edges),
            "tsv" | "tab" => Some(Self::Csv),
            "col" | "clq" => Some(Self::Dimacs),
            "gset" => Some(Self::Rudy),
            "g6" | "s6" | "sparse6" => Some(Self::Graph6),
            "mgraph" => Some(Self::Metis),
            "paj" => Some(Self::Pajek),
            "kwt" => Some(Self::Gwt),
            "m" => Some(Self::Matpower),
            _ => Self::ALL.iter().copied().find(|format| format.name() == extension),
        }
    }
}

/// A name that is no format, encoding, decimal mark, rule or limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected one of {expected}")]
pub struct UnknownName {
    expected: String,
}

impl UnknownName {
    /// What it means for the caller.
    pub fn kind(&self) -> bondlp_basics::ErrorKind {
        bondlp_basics::ErrorKind::BadInput
    }

    pub(crate) fn among(names: &[impl fmt::Display]) -> Self {
        Self { expected: names.iter().join(", ") }
    }
}

/// A file name's extension in lower case, after that of any packing.
pub(crate) fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".gz").or(name.strip_suffix(".bz2")).unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}
