//! Optimal bonds, and counting and listing bonds.

mod gain;
mod search;
mod table;
