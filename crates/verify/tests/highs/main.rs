//! Models against brute force, by HiGHS.

mod augmented;
mod files;
mod general;
mod lp;
mod operators;
