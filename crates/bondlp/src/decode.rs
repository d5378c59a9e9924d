//! A solver's answer, as a bond or a partition that has been checked against the graph.
//!
//! ```
//! use bondlp::decode::{self, DecodeOptions};
//! use bondlp::{Graph, Problem};
//!
//! let triangle = Problem::from(Graph::from_pairs(3, [[0, 1], [1, 2], [2, 0]]));
//! let bond = decode::from_values(&triangle, &[1.0, 0.0, 1.0])?;
//! assert_eq!(bond.weight(), 2.into());
//!
//! let file = "Optimal - objective value 2\n 0 x1 1 0\n 2 x3 1 0\n";
//! assert_eq!(decode::from_file(&triangle, file.as_bytes(), &DecodeOptions::default())?.bond, bond);
//! # Ok::<(), decode::DecodeError>(())
//! ```

pub use bondlp_verify::decode::{
    ColumnValue, DecodeError, DecodeOptions, Decoded, DecodedPartition, Mismatch, PointFileError,
    SolutionError, Solver, from_file, from_values, partition_from_file, partition_from_values,
    point_from_file,
};
