//! What the readers' modules would otherwise spell out again and again.

/// A malformed file, with a message as for `format!`.
macro_rules! malformed {
    ($($text:tt)*) => { $crate::error::ReadError::malformed(format!($($text)*)) };
}

/// The same for a file that can be read in two ways.
macro_rules! ambiguous {
    ($($text:tt)*) => { $crate::error::ReadError::ambiguous(format!($($text)*)) };
}

/// Returns the error of a malformed file.
macro_rules! refuse {
    ($($text:tt)*) => { return Err(malformed!($($text)*)) };
}

/// An enum with a name for each value, which it displays and is parsed from. After `or` stands
/// what parses other spellings.
macro_rules! named {
    ($(#[$meta:meta])* $type:ident $(or $other:expr,)? {
        $($(#[$doc:meta])* $value:ident = $name:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type { $($(#[$doc])* $value,)* }

        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$value),*];

            /// The name that it is parsed from.
            pub fn name(self) -> &'static str {
                match self { $(Self::$value => $name,)* }
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::format::UnknownName;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let named = Self::ALL.iter().copied().find(|value| value.name() == name);
                named$(.or($other(name)))?.ok_or_else(|| $crate::format::UnknownName::among(Self::ALL))
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}
