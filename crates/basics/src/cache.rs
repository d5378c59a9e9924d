//! Waiting less for memory, where shuffled input leads all over it.

use std::hint::black_box;

/// Look-ups that are read ahead together.
pub const READ_AHEAD: usize = 256;

/// Brings values into the cache. No load waits for another, so the processor has many under way.
#[inline]
pub fn read_ahead(values: impl Iterator<Item = u32>) {
    black_box(values.fold(0, u32::wrapping_add));
}

/// Hands over `items` in batches that are worth reading ahead for.
#[inline]
pub fn for_each_batch<T>(mut items: impl Iterator<Item = T>, mut take: impl FnMut(&mut [T])) {
    let mut batch = Vec::new();
    loop {
        batch.clear();
        batch.extend(items.by_ref().take(READ_AHEAD));
        if batch.is_empty() {
            return;
        }
        take(&mut batch);
    }
}
