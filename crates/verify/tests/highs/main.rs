//! `verify` on files that are right and on files that are not.

mod certificates;
mod conditions;
mod files;
