//! What the user can say about a file.

use std::str::FromStr;

use bondlp_basics::Decimal;

use crate::format::{Format, UnknownName};
use crate::limits::Limits;

/// How to read a file. By default everything is found from its name and content.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The attribute or column that holds weights. A column may go by its number.
    pub weight: Option<String>,
    /// The attribute or column that holds the vertices' weights.
    pub vertex_weight: Option<String>,
    /// The weight of a vertex that has none where others do.
    pub missing_vertex_weight: Option<Decimal>,
    /// The column that names the vertex in a table of weights or groups. It may go by its number.
    pub vertex_column: Option<String>,
    /// Which network of a Pajek project to read, by its name or its number from 1.
    pub network: Option<String>,
    /// Every edge weighs 1, whatever the file says.
    pub unweighted: bool,
    /// The weight of an edge that has none where others do.
    pub missing_weight: Option<Decimal>,
    /// Edge weights lose their signs, before any directions are merged.
    pub absolute: bool,
    /// The two columns or JSON keys that hold an edge's ends.
    pub ends: Option<[String; 2]>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The ASCII character between the columns of a CSV file. It implies that
    /// format.
    pub delimiter: Option<u8>,
    /// What stands between a weight's whole part and its fraction in a table.
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of a file that has no byte-order mark.
    pub encoding: Option<Encoding>,
    /// The attribute that names vertices in GML, GraphML and JSON, or `id`.
    pub label: Option<String>,
    /// The attribute or column that names edges. By default it is `name`, `label`, `id` or `key`.
    pub edge_label: Option<String>,
    /// Labels such as `7` and `7.0`, or `Chur` and `CHUR`, are meant as two vertices or groups, and
    /// a group may be called `NaN`.
    pub literal_labels: bool,
    /// An edge that is listed once each way is two parallel edges.
    pub keep_both_directions: bool,
    /// Arcs from u to v and from v to u are one edge, wherever both exist. It overrides
    /// `keep_both_directions`.
    pub merge_directions: Option<Merge>,
    /// A table's rows are left out where a column such as `in_service` or `status` is false.
    pub in_service: bool,
    /// The name that stands for no group, such as the `-1` of partitioners.
    pub no_group: Option<String>,
    /// So many rows of a table of vertices may be of vertices that the graph lacks, and are skipped.
    /// Set it to [`Loaded::unnamed_vertices`](crate::Loaded::unnamed_vertices).
    pub unnamed_vertices: usize,
    /// A header may give the wrong number of edges.
    pub ignore_edge_count: bool,
    /// How large a file may be.
    pub limits: Limits,
    /// Whether a table's draft gets each edge's line.
    pub(crate) keeps_lines: bool,
}

/// What stands between a number's whole part and its fraction. The other mark groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl DecimalMark {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub(crate) fn character(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

impl FromStr for DecimalMark {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(UnknownName::among(&["point", "comma"])),
        }
    }
}

named! {
    /// What the edge weighs that the arcs from u to v and from v to u are merged into.
    Merge {
        /// What the first arc does. It is an error if the other differs by more than rounding.
        Equal = "equal",
        /// Their sum.
        Sum = "sum",
        /// The smaller weight.
        Min = "min",
        /// The larger weight.
        Max = "max",
        /// Half their sum.
        Mean = "mean",
    }
}

/// A text encoding, parsed from its name in the WHATWG Encoding Standard, such as `windows-1250`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        // Names that Python and Windows use, and the standard lacks.
        let name = match name.to_ascii_lowercase().as_str() {
            "latin-1" => "latin1",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            _ => name,
        };
        let examples = [
            "utf-8",
            "utf-16le",
            "windows-1252",
            "windows-1251",
            "gbk",
            "shift_jis",
            "and the like",
        ];
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Self)
            .ok_or_else(|| UnknownName::among(&examples))
    }
}
