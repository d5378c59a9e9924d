//! A model's entries column by column, without a second copy of the matrix.
//!
//! The columns are cut into bands. One pass notes which rows reach into each band, in four bytes
//! for a row and a band, however many entries they share. Each band is then transposed by itself,
//! on any thread and within the cache.

use std::ops::Range;

use bondlp_basics::{Groups, Id, define_id};
use bondlp_model::{ColumnId, Model, RowId, Term};

const BAND_WIDTH: usize = 4096;

define_id!(
    /// A run of consecutive columns.
    pub(super) BandId
);
define_id!(
    /// A column's place in its band.
    Place
);
define_id!(
    /// A row's place among those that reach into a band.
    Visitor
);

pub(super) struct Bands<'a> {
    model: &'a Model,
    rows: Groups<BandId, RowId>,
}

/// The entries of one band.
pub(super) struct Band {
    columns: Range<usize>,
    entries: Groups<Place, (Visitor, i32)>,
    /// Spelt once for a row, and not once for each entry.
    row_names: Groups<Visitor, u8>,
}

impl<'a> Bands<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let band = |term: &Term| term.0.index() / BAND_WIDTH;
        let visits = model.rows().flat_map(|(id, row)| {
            let mut previous = None;
            let bands = row.terms.iter().map(band);
            let fresh = bands.filter(move |&band| previous.replace(band) != Some(band));
            fresh.map(move |band| (BandId::new(band), id))
        });
        Self { model, rows: Groups::collect(model.column_count().div_ceil(BAND_WIDTH), visits) }
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = BandId> {
        BandId::first(self.rows.len())
    }

    pub(super) fn transpose(&self, band: BandId) -> Band {
        let first = band.index() * BAND_WIDTH;
        let columns = first..self.model.column_count().min(first + BAND_WIDTH);
        let mut row_names = Groups::default();
        let mut entries = Vec::new();
        let mut name = Vec::new();
        for batch in self.rows[band].chunks(256) {
            // Fetched in loops of their own, the rows' cache misses overlap.
            let mut rows: Vec<_> = batch.iter().map(|&row| self.model.row(row)).collect();
            for row in &mut rows {
                row.terms = &row.terms[row.terms.partition_point(|term| term.0.index() < first)..];
            }
            for row in rows {
                name.clear();
                row.name.write_to(&mut name);
                let visitor = row_names.push(name.iter().copied());
                let inside = row.terms.iter().take_while(|term| term.0.index() < columns.end);
                entries.extend(inside.map(|&(column, coefficient)| {
                    (Place::new(column.index() - first), (visitor, coefficient))
                }));
            }
        }
        let entries = Groups::collect(columns.len(), entries.iter().copied());
        Band { columns, entries, row_names }
    }
}

impl Band {
    /// Each column with its entries, as the row's name and the coefficient, in the rows' order.
    pub(super) fn columns(
        &self,
    ) -> impl Iterator<Item = (ColumnId, impl ExactSizeIterator<Item = (&[u8], i32)>)> {
        self.entries.iter().map(|(place, entries)| {
            let named = entries.iter().map(|&(row, value)| (&self.row_names[row], value));
            (ColumnId::new(self.columns.start + place.index()), named)
        })
    }
}
