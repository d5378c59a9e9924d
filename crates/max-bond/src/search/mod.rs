//! The methods that only bonds have. Each is a file in one of these folders, and a line in
//! [`route`](crate::route).

pub(crate) mod bounds;
pub(crate) mod complete;
mod flow;
pub(crate) mod primal;
pub(crate) mod scored;
#[cfg(test)]
mod tests;
