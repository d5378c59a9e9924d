//! `emit`, `solve`, `verify`, `decompose`, `bonds` and `generate`, as users run them.

mod manual;
mod models;
mod outcomes;
mod reading;
mod run;
mod scale;
