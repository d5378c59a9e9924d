//! Models against brute force, by HiGHS and by certificates; and their sizes.

mod augmented;
mod general;
mod lp;
mod operator_theorems;
mod operators;
mod parts;
mod size;
mod splits;
mod starts;
mod written;
