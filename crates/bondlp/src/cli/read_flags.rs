//! Flags that say how to read a graph file.

use bondlp::read::{Format, ReadOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the graph")]
pub(crate) struct ReadFlags {
    /// The file's format [default: found from its name and content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The column or attribute that holds the weights
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,
}

impl ReadFlags {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.from;
        options.weight.clone_from(&self.weight);
        options
    }
}
