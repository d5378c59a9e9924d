//! How a file writes its weights.

use bondlp_basics::{Decimal, ParseDecimalError};

use crate::error::{Result, quote};
use crate::header::Row;
use crate::missing::may_be_missing;
use crate::note::Note;
use crate::number::{count, hexadecimal, is_numeric, localised};
use crate::options::{DecimalMark, ReadOptions};
use crate::setting::Setting;

const GIVE_DEFAULT: &str = "fill it in, or give a default with {}";

#[derive(Clone, Copy)]
pub(crate) struct WeightStyle {
    mark: DecimalMark,
    /// Whether the user named the mark, which alone settles what `1,234` is.
    certain: bool,
    missing: Option<Decimal>,
    /// The setting that gives `missing`.
    default: Setting,
}

impl WeightStyle {
    /// For the formats that prescribe a decimal point.
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self::of_table([], options)
    }

    /// Takes the decimal mark from the first of `examples` that allows only one.
    pub(crate) fn of_table<'a>(
        examples: impl IntoIterator<Item = &'a str>,
        options: &ReadOptions,
    ) -> Self {
        let mark = options.decimal_mark.or_else(|| examples.into_iter().find_map(telling));
        Self {
            mark: mark.unwrap_or(DecimalMark::Point),
            certain: options.decimal_mark.is_some(),
            missing: options.missing_weight,
            default: Setting::MissingWeight,
        }
    }

    /// The style of a `column` of weights, and the note that is due. Where the weights leave the mark
    /// open, the other columns tell, but for those of `labels`.
    pub(crate) fn of_column<'a>(
        rows: impl IntoIterator<Item = &'a Row> + Clone,
        column: usize,
        labels: &[usize],
        delimiter: Option<u8>,
        options: &ReadOptions,
    ) -> (Self, Option<Note>) {
        let weights = || rows.clone().into_iter().map(|row| row.cell(column));
        let has_mark = |text: &&str| text.contains(['.', ',']) && is_numeric(text);
        let open = weights().find(has_mark).filter(|_| weights().find_map(telling).is_none());
        let cells = rows.clone().into_iter().flat_map(|row| row.cells.iter().enumerate());
        let others = cells.filter(|(column, _)| !labels.contains(column));
        // Between commas, `1,2` is more likely a list.
        let told = (open.is_some() && delimiter != Some(b','))
            .then(|| others.map(|(_, cell)| cell.as_str()).find(|cell| telling(cell).is_some()))
            .flatten();
        let style = Self::of_table(weights().chain(told), options);
        // No program writes 1.250 beside 980, and semicolons are for where the comma is decimal.
        let is_odd = || {
            weights().any(|text| has_mark(&text) && text.ends_with('0'))
                && weights().any(|text| count(text).is_some())
        };
        let doubt = open.filter(|open| {
            open.contains('.')
                && told.is_none()
                && !style.certain
                && (delimiter == Some(b';') || is_odd())
        });
        let doubt = doubt.map(|weight| Note::MaybeThousands(weight.into()));
        (style, doubt.or((!style.has_points() && !style.certain).then_some(Note::DecimalComma)))
    }

    pub(crate) fn for_vertices(self, options: &ReadOptions) -> Self {
        Self {
            missing: options.missing_vertex_weight,
            default: Setting::MissingVertexWeight,
            ..self
        }
    }

    pub(crate) fn has_points(self) -> bool {
        self.mark == DecimalMark::Point
    }

    /// The weight of an edge that has none, where others do.
    pub(crate) fn missing(self) -> Result<Decimal> {
        self.missing.ok_or_else(|| {
            malformed!("the weight is missing, though other edges have one")
                .advise(GIVE_DEFAULT, &[self.default])
        })
    }

    /// The weight of the vertex `label`, from the column or attribute `name`.
    pub(crate) fn of_vertex(self, label: &str, name: Option<&str>, text: &str) -> Result<Decimal> {
        let place = || name.map(|name| format!(" in {}", quote(name))).unwrap_or_default();
        if text.is_empty() && self.missing.is_none() {
            return Err(malformed!("the vertex {} has no weight{}", quote(label), place())
                .advise(GIVE_DEFAULT, &[self.default]));
        }
        self.parse(text)
            .map_err(|error| error.about(&format!("the vertex {}{}", quote(label), place())))
    }

    #[inline]
    pub(crate) fn parse(self, text: &str) -> Result<Decimal> {
        match Decimal::parse(text.as_bytes()) {
            Ok(weight) if self.has_points() => Ok(weight),
            _ => self.parse_unusual(text),
        }
    }

    fn parse_unusual(self, text: &str) -> Result<Decimal> {
        if text.is_empty() {
            return self.missing();
        }
        if let Some(weight) = hexadecimal(text) {
            return Ok(weight);
        }
        let other = self.mark.other();
        let shown = quote(text);
        let marks =
            [DecimalMark::Point, DecimalMark::Comma].map(|mark| Setting::DecimalMark(Some(mark)));
        match (localised(text, self.mark), localised(text, other)) {
            (Some(weight), None) => Ok(weight),
            (Some(weight), Some(rival))
                if self.certain || weight == rival || !text.contains(other.character()) =>
            {
                Ok(weight)
            }
            (Some(_), Some(_)) => Err(ambiguous!(
                "the weight {shown} may have a decimal mark or a thousands separator"
            )
            .advise("say which mark is decimal with {} or {}", &marks)),
            (None, Some(_)) => {
                Err(ambiguous!("the weight {shown} does not fit the decimal {}", self.mark.name())
                    .advise("write all weights alike, and name the mark with {} or {}", &marks))
            }
            (None, None) => {
                let why =
                    Decimal::parse(text.as_bytes()).err().unwrap_or(ParseDecimalError::Malformed);
                let error = || malformed!("the weight {shown} {why}");
                match may_be_missing(text) {
                    true => {
                        self.missing.ok_or_else(|| error().advise(GIVE_DEFAULT, &[self.default]))
                    }
                    false => Err(error().advise("correct it", &[])),
                }
            }
        }
    }
}

/// The decimal mark, if `text` allows only one.
fn telling(text: &str) -> Option<DecimalMark> {
    match [DecimalMark::Point, DecimalMark::Comma].map(|mark| localised(text, mark)) {
        [Some(_), None] => Some(DecimalMark::Point),
        [None, Some(_)] => Some(DecimalMark::Comma),
        _ => None,
    }
}
