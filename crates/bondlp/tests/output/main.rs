//! All that leaves the command, and the solutions that come back.
#![cfg(unix)]

mod column_map;
mod conditions;
mod decode;
mod draw;
mod files;
mod limits;
mod manual;
mod mistakes;
mod parts;
mod shell;
mod solvers;
mod splits;
mod starts;
mod vipr;
