//! Flags that say how to read a graph file.

use std::ffi::OsString;

use anyhow::{Context, Result, bail, ensure};
use bondlp::Decimal;
use bondlp::read::{DecimalMark, Encoding, Format, Limit, Merge, ReadOptions};
use itertools::Itertools;

use super::flags::one_of;

/// `-h` shows the three that most files need, and `--help` also those that a message asks for.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the graph")]
pub(crate) struct ReadFlags {
    /// The file's format [default: found from its name and content]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    from: Option<Format>,
    /// The column or attribute that holds the weights; a column may go by its number
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,
    /// The two columns or JSON keys that hold an edge's ends
    #[arg(long, num_args = 2, value_names = ["U", "V"], action = clap::ArgAction::Set)]
    ends: Vec<String>,
    /// Give every edge the weight 1, whatever the file says
    #[arg(long, conflicts_with_all = ["weight", "missing_weight"], hide_short_help = true)]
    unweighted: bool,
    /// The weight of an edge that has none, where others do
    #[arg(long, value_name = "W", allow_negative_numbers = true, hide_short_help = true)]
    missing_weight: Option<Decimal>,
    /// Drop the signs of edge weights, as of flows
    #[arg(long, hide_short_help = true)]
    absolute: bool,
    /// A table's first row names its columns
    #[arg(long, conflicts_with = "no_header", hide_short_help = true)]
    header: bool,
    /// A table's first row is an edge
    #[arg(long, hide_short_help = true)]
    no_header: bool,
    /// The character between the columns of a CSV file, or `tab`
    #[arg(long, value_name = "C", value_parser = delimiter, hide_short_help = true)]
    delimiter: Option<u8>,
    /// The decimal mark of the weights in a table: `point` or `comma`
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<DecimalMark>,
    /// The file's text encoding, such as windows-1250, gbk or shift_jis
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<Encoding>,
    /// The attribute that names vertices in GraphML, GML, JSON and Pajek, or `id`
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    label: Option<String>,
    /// The column or attribute that names edges in answers [default: name, label, id or key]
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    edge_label: Option<String>,
    /// Which network of a Pajek project to read, by its name or number
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    network: Option<String>,
    /// Take names as written: 7 and 7.0, or Chur and CHUR, are two, and NaN is one
    #[arg(long, hide_short_help = true)]
    literal_labels: bool,
    /// Leave out a table's rows where a column such as in_service or status is false
    #[arg(long, hide_short_help = true)]
    in_service: bool,
    /// The name that stands for no group in --groups, such as -1
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, hide_short_help = true)]
    no_group: Option<String>,
    /// Keep both listings of each edge in a file that has every edge in both directions
    #[arg(long, hide_short_help = true)]
    keep_both_directions: bool,
    /// Make one edge of arcs from u to v and from v to u; their weights must agree unless a rule is
    /// given
    #[arg(
        long,
        value_name = "RULE",
        value_parser = one_of(Merge::ALL, Merge::name),
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "equal",
        conflicts_with = "keep_both_directions",
        hide_short_help = true
    )]
    merge_directions: Option<Merge>,
    /// Accept a header that gives the wrong number of edges
    #[arg(long, hide_short_help = true)]
    ignore_edge_count: bool,
    /// Change a limit on input: vertices, edges, isolated, line, nesting, bytes or expansion;
    /// repeatable
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit, hide_short_help = true)]
    limits: Vec<(Limit, u64)>,
}

impl ReadFlags {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.from;
        options.weight.clone_from(&self.weight);
        options.ends = self.ends.iter().cloned().collect_array();
        options.unweighted = self.unweighted;
        options.missing_weight = self.missing_weight;
        options.header = (self.header || self.no_header).then_some(self.header);
        options.delimiter = self.delimiter;
        options.decimal_mark = self.decimal;
        options.encoding = self.encoding;
        options.label.clone_from(&self.label);
        options.network.clone_from(&self.network);
        options.in_service = self.in_service;
        options.no_group.clone_from(&self.no_group);
        options.literal_labels = self.literal_labels;
        options.keep_both_directions = self.keep_both_directions;
        options.merge_directions = self.merge_directions;
        options.absolute = self.absolute;
        options.edge_label.clone_from(&self.edge_label);
        options.ignore_edge_count = self.ignore_edge_count;
        for &(limit, most) in &self.limits {
            options.limits.set(limit, most);
        }
        options
    }
}

/// Joins `--merge-directions` to a rule that follows it. Any other word there is a file.
pub(crate) fn join_rules(
    arguments: impl IntoIterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    arguments.into_iter().coalesce(|flag, word| match word.to_str().map(str::parse::<Merge>) {
        Some(Ok(rule)) if flag == "--merge-directions" => {
            Ok(format!("--merge-directions={}", rule.name()).into())
        }
        _ => Err((flag, word)),
    })
}

fn delimiter(text: &str) -> Result<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[character] if !b"\"\r\n".contains(&character) => Ok(character),
        _ => bail!("give one ASCII character other than a quote, or `tab`"),
    }
}

fn limit(text: &str) -> Result<(Limit, u64)> {
    let (name, most) = text.split_once('=').context("write NAME=N, as in edges=150000000")?;
    let limit: Limit = name.parse()?;
    let most = most.parse().context("give a whole number after the =")?;
    ensure!(most <= limit.ceiling(), "this limit goes no higher than {}", limit.ceiling());
    Ok((limit, most))
}
