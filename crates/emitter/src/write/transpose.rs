//! A model's entries column by column, without a second copy of the matrix.
//!
//! The columns are cut into bands. A sweep reads the matrix once, in order, and deals about a
//! quarter of its entries out to their bands. Each band is then sorted by itself, on any thread and
//! within the cache.

use std::ops::Range;

use bondlp_basics::{Groups, Id, define_id};
use bondlp_model::{ColumnId, Model, Name, RowId};

use super::spellings::{Spellings, Spelt};

const BAND_WIDTH: usize = 4096;
/// More sweeps take less memory and more time.
const SWEEPS: usize = 4;

define_id!(
    /// A column's place in its band.
    Place
);

#[derive(Clone, Copy)]
struct Entry {
    row: RowId,
    place: Place,
    coefficient: i32,
}

/// A run of consecutive columns, with their entries in the order of the rows.
pub(super) struct Band {
    columns: Range<usize>,
    entries: Vec<Entry>,
}

/// A [`Band`] with its entries by column.
pub(super) struct SortedBand {
    first_column: usize,
    entries: Groups<Place, (Spelt, i32)>,
    pub(super) row_names: Spellings,
}

/// Every band, in order. A sweep is made only when its first band is drawn.
pub(super) fn bands(model: &Model) -> impl Iterator<Item = Band> {
    let mut sizes = vec![0; model.column_count().div_ceil(BAND_WIDTH)];
    for (_, row) in model.rows() {
        row.terms.iter().for_each(|term| sizes[term.0.index() / BAND_WIDTH] += 1);
    }
    let mut next = 0;
    let sweeps = std::iter::from_fn(move || {
        let (first, mut taken) = (next, 0);
        while next < sizes.len() && taken <= model.nonzero_count() / SWEEPS {
            taken += sizes[next];
            next += 1;
        }
        (next > first).then(|| sweep(model, first * BAND_WIDTH, &sizes[first..next]))
    });
    sweeps.flatten()
}

fn sweep(model: &Model, first_column: usize, sizes: &[usize]) -> Vec<Band> {
    let empty_band = |(start, &size): (usize, &usize)| Band {
        columns: start..model.column_count().min(start + BAND_WIDTH),
        entries: Vec::with_capacity(size),
    };
    let mut bands: Vec<_> =
        (first_column..).step_by(BAND_WIDTH).zip(sizes).map(empty_band).collect();
    for row in RowId::first(model.row_count()) {
        for &(column, coefficient) in model.row(row).terms {
            // An earlier column wraps round, and so lies in no band either.
            let offset = column.index().wrapping_sub(first_column);
            if let Some(band) = bands.get_mut(offset / BAND_WIDTH) {
                band.entries.push(Entry {
                    row,
                    place: Place::new(offset % BAND_WIDTH),
                    coefficient,
                });
            }
        }
    }
    bands
}

impl Band {
    pub(super) fn sort(self, model: &Model) -> SortedBand {
        let rows = self.entries.chunk_by(|a, b| a.row == b.row);
        // Fetched in a loop of their own, the names' cache misses overlap.
        let names: Vec<Name> = rows.clone().map(|same| model.row_name(same[0].row)).collect();
        let mut row_names = Spellings::default();
        let mut named = Vec::with_capacity(self.entries.len());
        for (same_row, name) in rows.zip(names) {
            let name = row_names.add(&name);
            named.extend(same_row.iter().map(|entry| (entry.place, (name, entry.coefficient))));
        }
        let entries = Groups::collect(self.columns.len(), named.iter().copied());
        SortedBand { first_column: self.columns.start, entries, row_names }
    }
}

impl SortedBand {
    /// Each column with its entries, as the row's name and the coefficient, in the rows' order.
    pub(super) fn columns(&self) -> impl Iterator<Item = (ColumnId, &[(Spelt, i32)])> {
        let id = |place: Place| ColumnId::new(self.first_column + place.index());
        self.entries.iter().map(move |(place, entries)| (id(place), entries))
    }
}
