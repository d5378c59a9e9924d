//! What the user should know about a file that was read.

use std::fmt;

use crate::error::{both, quote, quote_all};
use crate::format::Format;
use crate::options::{DecimalMark, Merge};
use crate::setting::Setting::*;
use crate::setting::{Message, Setting};

/// Declares each note with its fields, its text and its advice. The text is its documentation too.
macro_rules! notes {
    ($(
        $note:ident $(($($field:ident: $type:ty),*))? $({ $($key:ident: $key_type:ty),* })?
            => $text:literal $(, $name:ident = $value:expr)* $(=> $advice:expr, $settings:expr)?;
    )*) => {
        /// Something that was assumed or left out in reading a file.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Note {$(
            #[doc = $text]
            $note $(($($type),*))? $({ $(#[doc = stringify!($key)] $key: $key_type),* })?,
        )*}

        impl Note {
            fn message(&self) -> Message {
                match self {$(
                    Self::$note $(($($field),*))? $({ $($key),* })? => {
                        Message::new(format!($text $(, $name = $value)*))
                            $(.advise(&$advice, &$settings))?
                    }
                )*}
            }
        }
    };
}

const EDGES: Setting = Setting::Format(Some(Format::Edges));
const RUDY: Setting = Setting::Format(Some(Format::Rudy));
const MTX: Setting = Setting::Format(Some(Format::Mtx));
const COMMA: Setting = Setting::DecimalMark(Some(DecimalMark::Comma));

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

notes! {
    Directed => "the file is directed; it is read as undirected";
    BothDirections => "every edge is listed once in each direction, and counts once"
        => "{} keeps both", [KeepBothDirections];
    Windows1252 => "the file is not UTF-8, and is read as Windows-1252"
        => "{} names another", [Encoding];
    DecimalComma => "weights are read with decimal commas" => "see {}", [DecimalMark(None)];
    Header(line: u64) => "line {line} is read as a header"
        => "{} makes it an edge", [Header(false)];
    MaybeCounts(line: u64) => "line {line} is read as an edge"
        => "if it counts vertices and edges, use {}", [RUDY];
    MaybeComment(line: u64)
        => "line {line} is read as an edge; a comment in a table has a space after its mark";
    Title(line: u64) => "what stands above the header on line {line} is skipped";
    Ends(names: [String; 2]) => "the ends are taken from {both}", both = both(names)
        => "see {}", [Ends];
    UnusedNumbers(names: Vec<String>) => "every edge weighs 1"
        => format!("{{}} can name {}", quote_all(names)), [Weight];
    LookAlikes(labels: [String; 2])
        => "{both} are read as two vertices; if they are one, write them alike", both = both(labels);
    RepeatedLabels(count: usize) => "{count} vertices share labels, and are named LABEL#ID"
        => "{} uses ids alone", [LabelById];
    EdgeCount { declared: u64, listed: u64 }
        => "the header counts {declared} edges, but the file lists {listed}{remark}",
        remark = if *declared == 2 * listed { "; it is taken to count both directions" } else { "" };
    OutOfService(count: usize) => "{branches} out of service, and left out",
        branches = counted(*count, "branch is", "branches are");
    Unrated(count: usize) => "a rating of 0, which MATPOWER takes for no limit, is read as a \
        weight of 0 ({count} in all)";
    CodeNotRun(line: u64) => "the code on line {line} changes a table, and is not run; the table \
        is read as it is written";
    IsolatedBuses(count: usize) => "{buses} of type 4, out of service, and left out",
        buses = counted(*count, "bus is", "buses are");
    TablesLeftOut(names: Vec<String>)
        => "only branches are edges; what connects buses in {tables} is left out",
        tables = quote_all(names);
    CountedTwice(count: usize) => "{pairs} twice, as two edges",
        pairs = counted(*count, "pair of opposite arcs counts", "pairs of opposite arcs count")
        => "{} makes one edge of a pair", [MergeDirections(Merge::Equal)];
    Merged(count: usize) => "{pairs} merged",
        pairs = counted(*count, "pair of opposite arcs is", "pairs of opposite arcs are");
    BothSigns => "the weights have both signs, so the lightest bond seeks out the negative ones"
        => "if a sign is only the direction of a flow, use {}", [Absolute];
    TwoMode => "the network has two modes, which are numbered apart; vertices are named L1, L2, \
        ... in the first column and R1, R2, ... in the second";
    GroupsLeftOut(count: usize)
        => "a group of nodes is no vertex, and only its members are read ({count} in all)";
    GroupsKept(count: usize) => "a group of nodes at which an edge ends is a vertex, apart from \
        its members ({count} in all)";
    EndsByPlace(key: String)
        => "nodes have no ids, so the ends of edges are read as places in their list"
        => format!("if they are values of a key, give {{}} its name, such as {}", quote(key)), [Label];
    Relations(count: usize) => "the edges of all {count} relations are read as one graph";
    NoBanner
        => "the file has no banner, and is read as Matrix Market: its first row is the matrix's size"
        => "{} makes that an edge", [EDGES];
    MaybeSize => "the first row is read as a loop" => "if it is the size of a matrix, use {}", [MTX];
    Guessed(format: Format) => "the file is read as {format}, going by its shape"
        => "if it lists edges, use {}", [EDGES];
    Resembles(name: &'static str)
        => "the file is read as an edge list, though it has the shape of {name}"
        => "{} confirms it", [EDGES];
    MarkAsVertex(mark: String)
        => "{mark} is read as a vertex, though it marks a missing value", mark = quote(mark)
        => "remove its rows, or confirm it with {}", [LiteralLabels];
    MarkAsGroup(mark: String) => "{mark} is read as a group", mark = quote(mark)
        => "if it stands for no group, name it with {}; {} confirms it", [NoGroup, LiteralLabels];
    NoGroup(mark: String) => "{mark} is read as no group", mark = quote(mark)
        => "{} makes it one", [LiteralLabels];
    GroupsAlike(names: [String; 2]) => "{both} are read as two groups", both = both(names)
        => "write them alike, or confirm it with {}", [LiteralLabels];
    GroupsAsColumns => "each column is read as the list of one group's vertices"
        => "if a row is a vertex and its group, name the vertices' column with {}", [VertexColumn];
    GroupsAreVertices => "the second column is read as the names of groups, though it holds \
        vertices; if each column lists a group, put `group 1` and `group 2` above them";
    MaybeVertexRow(line: u64)
        => "line {line} is read as a header, since the graph has no such vertex";
    VertexColumn(columns: [String; 2])
        => "the vertices are taken from the column {first}", first = quote(&columns[0])
        => format!("{{}} can name {}", quote(&columns[1])), [VertexColumn];
    UnusedVertexWeights(names: Vec<String>) => "every vertex weighs 1"
        => format!("{{}} can name {}", quote_all(names)), [VertexWeight];
    MaybeThousands(weight: String)
        => "the point in {weight} is read as a decimal mark", weight = quote(weight)
        => "if it groups thousands, use {}", [COMMA];
    Unlabelled { attribute: String, ids: Vec<String>, count: usize }
        => "a node without {attribute} is named by its id: {ids} ({count} in all)",
        attribute = quote(attribute), ids = quote_all(ids);
    UnnamedAreas(count: usize) => "the header counts more areas than the rows name; those without \
        neighbours are left out ({count} in all)";
    LongNumber(line: u64) => "a number on line {line} has over 38 significant digits, and a weight \
        keeps only the first 38";
    NewVertices(count: usize, first: Vec<String>)
        => "a label that the graph lacks is a new vertex: {first} ({count} in all)",
        first = quote_all(first);
    MaybeOutOfService(column: String, count: usize)
        => "a row whose {column} is false is read as an edge ({count} in all)", column = quote(column)
        => "{} leaves those out", [InService];
    UnnamedRows(labels: Vec<String>)
        => "an area that the graph's file does not name is left out: {labels}",
        labels = quote_all(labels);
}

/// What was read, with what the user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Noted<T> {
    /// What was read.
    pub value: T,
    /// What was assumed or left out.
    pub notes: Vec<Note>,
}

impl Note {
    /// The settings that its advice speaks of.
    pub fn settings(&self) -> Vec<Setting> {
        self.message().settings()
    }

    /// What it displays, with each setting as `spell` writes it.
    pub fn worded(&self, spell: impl Fn(Setting) -> String) -> String {
        self.message().worded(spell)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|setting| setting.to_string()))
    }
}
