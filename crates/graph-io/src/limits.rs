//! How large a file may be.

named! {
    /// One thing that is limited in a file.
    Limit {
        /// Vertices in a graph.
        Vertices = "vertices",
        /// Edges in a graph, with its non-edges.
        Edges = "edges",
        /// Vertices that a header counts beyond two for each edge. They take memory and no input.
        Isolated = "isolated",
        /// Bytes in a line, in the formats that have a record a line.
        Line = "line",
        /// Levels of lists, objects or elements within each other.
        Nesting = "nesting",
        /// Bytes in a file, unpacked. A batch may have any number.
        Bytes = "bytes",
        /// The ratio of unpacked to packed bytes, from 32 MiB on.
        Expansion = "expansion",
    }
}

impl Limit {
    pub(crate) fn counted(self) -> &'static str {
        match self {
            Self::Vertices | Self::Edges | Self::Bytes => self.name(),
            Self::Isolated => "vertices that only a header mentions",
            Self::Line => "bytes in a line",
            Self::Nesting => "levels of nesting",
            Self::Expansion => "bytes decompressed for each compressed byte",
        }
    }

    fn by_default(self) -> u64 {
        match self {
            Self::Vertices | Self::Edges => 100_000_000,
            Self::Isolated => 2_000_000,
            Self::Line => 64 << 20,
            Self::Nesting => 100,
            Self::Bytes => 16 << 30,
            Self::Expansion => 100,
        }
    }

    /// The highest value that this limit can have.
    pub fn ceiling(self) -> u64 {
        match self {
            // A model has up to 20 non-zeros for each edge, and numbers them in 32 bits.
            Self::Vertices | Self::Edges => 200_000_000,
            _ => u64::MAX,
        }
    }
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(std::array::from_fn(|index| Limit::ALL[index].by_default()))
    }
}

impl Limits {
    /// The most that is allowed.
    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Allows `most`, or the limit's [ceiling](Limit::ceiling) if that is less.
    pub fn set(&mut self, limit: Limit, most: u64) {
        self.0[limit as usize] = most.min(limit.ceiling());
    }
}
