//! Reads a conjecture in the notation in which facets are listed.
//!
//! ```text
//! row      = side ("<=" | ">=" | "=") side
//! side     = [sign] term {sign term}
//! term     = number | [number ["*"]] variable
//! number   = digits ["." digits] ["/" digits]
//! variable = "x(" label "," label ")" | "x" digits ["(" label "," label ")"]
//! ```

use bondlp_basics::{ErrorKind, Fraction, Id};
use bondlp_graph::{Graph, LinkId, VertexId};
use itertools::Itertools;
use num_bigint::BigInt;

use super::conjecture::{Comparison, Conjecture, Term};

/// Why a text is no [`Conjecture`] about a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConjectureError {
    /// Something else stands where this was expected.
    #[error("expected {what} at character {position}; write a row such as x(a,b) + 2 x(b,c) <= 3")]
    #[non_exhaustive]
    Expected {
        /// What would have fitted.
        what: &'static str,
        /// Where, counting from 1.
        position: usize,
    },
    /// No vertex has this label.
    #[error("the graph has no vertex {0:?}")]
    UnknownVertex(String),
    /// The pair of these labels has no coordinate.
    #[error("{:?} and {:?} are joined by no edge or non-edge", .0[0], .0[1])]
    NoLink([String; 2]),
    /// These links all join a pair.
    #[error("several edges join that pair; write one of {}", .0.iter().map(|link| format!("x{}", link.number())).join(", "))]
    SeveralLinks(Vec<LinkId>),
    /// There is no column with this number.
    #[error("the graph has no column x{0}; they are numbered from 1, in the order of the edges")]
    UnknownColumn(String),
    /// A column is given with a pair that is not its own.
    #[error("x{} does not join that pair; give the column or the pair alone", .0.number())]
    OtherEnds(LinkId),
}

impl ConjectureError {
    /// Always [`ErrorKind::BadInput`].
    pub fn kind(&self) -> ErrorKind {
        ErrorKind::BadInput
    }
}

impl Conjecture {
    /// Reads a row such as `x(a,b) + x(b,c) <= 2 x(c,d) - 1/2`, with `<=`, `>=` or `=`.
    ///
    /// `x(a,b)` is the link between the vertices labelled a and b, in either order, and `x7` is the
    /// seventh link. A label may be in double quotes, with Rust's escapes.
    ///
    /// # Errors
    /// If it is no such row, or names what `graph` does not have.
    pub fn parse(graph: &Graph, text: &str) -> Result<Self, ConjectureError> {
        let mut parser = Parser { graph, text, rest: text };
        let mut terms = parser.side()?;
        let comparison = parser.comparison()?;
        let right = parser.side()?;
        terms.extend(right.into_iter().map(|term| Term { factor: -&term.factor, ..term }));
        if !parser.rest.trim_start().is_empty() {
            return Err(parser.expected("+, - or the end"));
        }
        Ok(Self::against_zero(terms, comparison))
    }
}

/// The link that is called `name` in a row.
///
/// # Errors
/// If it is no such name, or one that `graph` does not have.
pub fn link_named(graph: &Graph, name: &str) -> Result<LinkId, ConjectureError> {
    let mut parser = Parser { graph, text: name, rest: name };
    let link = parser.take("x").then(|| parser.link()).transpose()?;
    link.filter(|_| parser.rest.is_empty()).ok_or_else(|| parser.expected("a variable"))
}

struct Parser<'a> {
    graph: &'a Graph,
    text: &'a str,
    rest: &'a str,
}

type Parsed<T> = Result<T, ConjectureError>;

impl<'a> Parser<'a> {
    fn expected(&self, what: &'static str) -> ConjectureError {
        let read = &self.text[..self.text.len() - self.rest.trim_start().len()];
        ConjectureError::Expected { what, position: read.chars().count() + 1 }
    }

    /// Passes over spaces and `token`, if that comes next.
    fn take(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn digits(&mut self) -> &'a str {
        let length = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, rest) = self.rest.split_at(length);
        self.rest = rest;
        digits
    }

    fn comparison(&mut self) -> Parsed<Comparison> {
        use Comparison::{AtLeast, AtMost, Equal};
        let spellings = [
            ("<=", AtMost),
            ("≤", AtMost),
            (">=", AtLeast),
            ("≥", AtLeast),
            ("==", Equal),
            ("=", Equal),
        ];
        let found = spellings.into_iter().find(|(token, _)| self.take(token));
        found.map(|(_, comparison)| comparison).ok_or_else(|| self.expected("+, -, <=, >= or ="))
    }

    fn sign(&mut self) -> Option<i32> {
        let found =
            [("+", 1), ("-", -1), ("−", -1)].into_iter().find(|(token, _)| self.take(token));
        found.map(|(_, sign)| sign)
    }

    fn side(&mut self) -> Parsed<Vec<Term>> {
        let first = self.sign().unwrap_or(1);
        let mut terms = vec![self.term(first)?];
        while let Some(sign) = self.sign() {
            terms.push(self.term(sign)?);
        }
        Ok(terms)
    }

    fn term(&mut self, sign: i32) -> Parsed<Term> {
        let number = self.number()?;
        let needs_variable = number.is_none() || self.take("*");
        let link = self.take("x").then(|| self.link()).transpose()?;
        if needs_variable && link.is_none() {
            return Err(self.expected("a term"));
        }
        let (numerator, denominator) = number.unwrap_or((1.into(), 1.into()));
        Ok(Term { link, factor: Fraction::new((numerator * sign).into(), denominator.into()) })
    }

    /// Its numerator and denominator.
    fn number(&mut self) -> Parsed<Option<(BigInt, BigInt)>> {
        self.rest = self.rest.trim_start();
        let whole = self.digits();
        let places = if self.rest.starts_with('.') && self.take(".") { self.digits() } else { "" };
        let Ok(numerator) = format!("{whole}{places}").parse() else { return Ok(None) };
        let mut denominator = num_traits::pow(BigInt::from(10), places.len());
        if self.take("/") {
            self.rest = self.rest.trim_start();
            let fault = self.expected("a whole number above 0");
            let divisor = self.digits().parse::<BigInt>().ok();
            denominator *= divisor.filter(|divisor| *divisor > BigInt::ZERO).ok_or(fault)?;
        }
        Ok(Some((numerator, denominator)))
    }

    /// What follows an `x`.
    fn link(&mut self) -> Parsed<LinkId> {
        let (graph, number) = (self.graph, self.digits());
        let pair = self.take("(").then(|| self.pair()).transpose()?;
        let joins = |link, [u, v]: [VertexId; 2]| [[u, v], [v, u]].contains(&graph.ends(link));
        if !number.is_empty() {
            let position = number.parse().ok().filter(|k| (1..=graph.link_count()).contains(k));
            let position = position.ok_or_else(|| ConjectureError::UnknownColumn(number.into()))?;
            let link = LinkId::new(position - 1);
            let is_its_pair = pair.is_none_or(|pair| joins(link, pair));
            return is_its_pair.then_some(link).ok_or(ConjectureError::OtherEnds(link));
        }
        let pair = pair.ok_or_else(|| self.expected("a pair of vertices or a column's number"))?;
        match &graph.links().filter(|&link| joins(link, pair)).collect_vec()[..] {
            [] => Err(ConjectureError::NoLink(pair.map(|end| graph.label(end).to_owned()))),
            [only] => Ok(*only),
            several => Err(ConjectureError::SeveralLinks(several.to_vec())),
        }
    }

    fn pair(&mut self) -> Parsed<[VertexId; 2]> {
        Ok([self.vertex(",", "a comma")?, self.vertex(")", "a closing bracket")?])
    }

    /// A label, and the `end` after it.
    fn vertex(&mut self, end: &str, end_name: &'static str) -> Parsed<VertexId> {
        let label = if self.take("\"") { self.quoted()? } else { self.bare(end).to_owned() };
        if !self.take(end) {
            return Err(self.expected(end_name));
        }
        self.graph.find_vertex(&label).ok_or(ConjectureError::UnknownVertex(label))
    }

    /// A label may itself have brackets, so it is the longest within this word that the graph has.
    fn bare(&mut self, end: &str) -> &'a str {
        let rest = self.rest.trim_start();
        let first = rest.find(end).unwrap_or(rest.len());
        let word = rest[first..].split([' ', ',']).next().unwrap_or_default();
        let mut later = word.rmatch_indices(end).map(|(offset, _)| first + offset);
        let is_label = |&length: &usize| self.graph.find_vertex(&rest[..length]).is_some();
        let (label, rest) = rest.split_at(later.find(is_label).unwrap_or(first));
        self.rest = rest;
        label.trim_end()
    }

    /// The text up to the closing quote.
    fn quoted(&mut self) -> Parsed<String> {
        let (mut label, mut characters) = (String::new(), self.rest.chars());
        loop {
            self.rest = characters.as_str();
            match characters.next().ok_or_else(|| self.expected("a closing quote"))? {
                '"' => break,
                '\\' => {
                    label.push(escaped(&mut characters).ok_or_else(|| self.expected("an escape"))?)
                }
                plain => label.push(plain),
            }
        }
        self.rest = characters.as_str();
        Ok(label)
    }
}

/// The character that the text after a backslash stands for.
fn escaped(characters: &mut std::str::Chars<'_>) -> Option<char> {
    Some(match characters.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'u' => {
            let (digits, rest) = characters.as_str().strip_prefix('{')?.split_once('}')?;
            *characters = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
        }
        plain @ ('\\' | '"' | '\'') => plain,
        _ => return None,
    })
}
