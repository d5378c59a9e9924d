//! Checks of bondlp's models, by HiGHS and in exact arithmetic.

pub mod proof;
