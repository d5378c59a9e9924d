//! Pajek. A project file holds networks, partitions, vectors and more, in any order. Each begins with
//! a line such as `*Network name`, which a lone network may lack.

mod network;

use bondlp_graph::labels::Labels;
use itertools::Itertools;

use self::network::{Network, Vector, stem};
use crate::draft::{Counts, Draft};
use crate::error::{Result, quote};
use crate::fields::{trim, words};
use crate::input::Text;
use crate::number::count;
use crate::options::ReadOptions;
use crate::setting::Setting;

/// What a project holds beside its networks.
const OTHERS: [&str; 6] =
    ["partition", "vector", "permutation", "cluster", "hierarchy", "description"];
/// Vectors and partitions that are kept, as each is looked at for every vertex.
const MOST_VECTORS: usize = 64;

pub(crate) fn resembles(lines: &[&str]) -> bool {
    let is_known =
        |word: String| word == "vertices" || word == "network" || OTHERS.contains(&&*word);
    lines.first().and_then(|line| keyword(line)).is_some_and(is_known)
}

fn keyword(line: &str) -> Option<String> {
    Some(words(line).next()?.strip_prefix('*')?.to_ascii_lowercase())
}

/// What follows a line's keyword.
fn title(line: &str) -> &str {
    trim(line).split_once(char::is_whitespace).map_or("", |(_, rest)| trim(rest).trim_matches('"'))
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<Draft> {
    let mut project = Project {
        options,
        place: Place::Title(String::new()),
        names: Vec::new(),
        chosen: None,
        is_open: false,
        vectors: Vec::new(),
    };
    text.for_each_line(|number, line| match keyword(line) {
        Some(keyword) => project.open(&keyword, number, line),
        None if words(line).next().is_some() => project.push(number, line),
        None => Ok(()),
    })?;
    project.finish()
}

enum Place {
    /// Before the `*Vertices` of a network with this name.
    Title(String),
    Network,
    /// In one of [`OTHERS`].
    Other {
        /// Whether a `*Vertices` would still be its own.
        is_new: bool,
        /// Whether it is the last of the project's vectors.
        is_kept: bool,
    },
}

struct Project<'a> {
    options: &'a ReadOptions,
    place: Place,
    /// Those of the networks so far, each with its line.
    names: Vec<(String, u64)>,
    chosen: Option<Network<'a>>,
    /// Whether the last network is the chosen one.
    is_open: bool,
    vectors: Vec<Vector>,
}

impl<'a> Project<'a> {
    fn open(&mut self, keyword: &str, number: u64, line: &str) -> Result<()> {
        match (keyword, &mut self.place) {
            ("network", _) => self.place = Place::Title(title(line).to_owned()),
            ("vertices", Place::Other { is_new: is_new @ true, .. }) => *is_new = false,
            ("vertices", Place::Title(name)) => {
                let name = std::mem::take(name);
                self.begin(name, number, line)?;
            }
            ("vertices", _) => self.begin(String::new(), number, line)?,
            _ if OTHERS.contains(&keyword) => {
                let is_kept = OTHERS[..2].contains(&keyword) && self.vectors.len() < MOST_VECTORS;
                // Where vectors stand above the networks, their places tell nothing.
                let is_below = self.is_open
                    && self.names[0].1 < self.vectors.first().map_or(number, |first| first.line);
                let (name, values) = (title(line).to_owned(), Labels::default());
                self.vectors.extend(is_kept.then_some(Vector {
                    name,
                    line: number,
                    is_below,
                    values,
                }));
                self.place = Place::Other { is_new: keyword != "description", is_kept };
            }
            (_, Place::Title(_)) => return Err(Counts::absent(line, "*Vertices n")),
            _ => {
                self.place = Place::Network;
                self.network().map_or(Ok(()), |network| network.open(keyword, line))?;
            }
        }
        Ok(())
    }

    fn begin(&mut self, name: String, number: u64, line: &str) -> Result<()> {
        self.names.try_reserve(1)?;
        self.names.push((name, number));
        self.is_open = self.chosen.is_none() && self.is_wanted(self.names.len() - 1);
        if self.is_open {
            self.chosen = Some(Network::new(number, line, self.options)?);
        }
        self.place = Place::Network;
        Ok(())
    }

    fn is_wanted(&self, place: usize) -> bool {
        let (name, _) = &self.names[place];
        self.options.network.as_deref().is_none_or(|wanted| {
            [name, stem(name)].iter().any(|name| name.eq_ignore_ascii_case(wanted))
                || count(wanted) == Some(place as u64 + 1)
        })
    }

    fn push(&mut self, number: u64, line: &str) -> Result<()> {
        match &mut self.place {
            Place::Title(_) => Err(Counts::absent(line, "*Vertices n")),
            Place::Network => self.network().map_or(Ok(()), |network| network.push(number, line)),
            Place::Other { is_new, is_kept } => {
                *is_new = false;
                if let Some(Vector { values, .. }) = self.vectors.last_mut().filter(|_| *is_kept) {
                    values.try_reserve(line.len(), line.len())?;
                    words(line).for_each(|value| _ = values.push(value));
                }
                Ok(())
            }
        }
    }

    fn finish(self) -> Result<Draft> {
        let mut wanted = (0..self.names.len()).filter(|&place| self.is_wanted(place));
        let (first, second) = (wanted.next(), wanted.next());
        let names = (1..).zip(&self.names).take(50);
        let names = names
            .map(|(number, (name, _))| match name.is_empty() {
                true => number.to_string(),
                false => format!("{number} {}", quote(name)),
            })
            .join(", ");
        let error = match (self.chosen, first.and(second), &self.options.network) {
            (Some(network), None, _) => return network.finish(&self.vectors),
            (_, Some(second), _) => {
                ambiguous!("a second network begins, of {} in all", self.names.len())
                    .at(self.names[second].1)
            }
            (_, _, Some(name)) if !self.names.is_empty() => {
                malformed!("the project has no network {}", quote(name))
            }
            _ => {
                refuse!("there is no network; the file may be truncated");
            }
        };
        Err(error.advise(
            &format!("give {{}} the number or the name of one: {names}"),
            &[Setting::Network],
        ))
    }

    fn network(&mut self) -> Option<&mut Network<'a>> {
        self.chosen.as_mut().filter(|_| self.is_open)
    }
}
