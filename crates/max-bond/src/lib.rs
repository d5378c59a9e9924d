//! Optimal bonds, and counting and listing bonds.

mod gain;
