//! Exit codes, and which error gets which.

use std::error::Error;
use std::io;

use bondlp::{ErrorKind, WriteError};

/// How a command ended. A batch ends with the greatest of its graphs'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done,
    NoBond,
    PastLimit,
    BadInput,
    CheckFailed,
}

/// An error of a command's own that is not about bad input.
#[derive(Debug, thiserror::Error)]
#[error("{1}")]
pub(crate) struct Stop(pub Status, pub String);

impl Status {
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::CheckFailed => 1,
            Self::BadInput => 2,
            Self::NoBond => 3,
            Self::PastLimit => 4,
        }
    }

    pub(crate) fn of(error: &anyhow::Error) -> Self {
        Self::known(error).unwrap_or(ErrorKind::Fault.into())
    }

    /// `None` for an error of a type that [`kind`] lacks, which is a fault in the command.
    pub(crate) fn known(error: &anyhow::Error) -> Option<Self> {
        let own = |cause: &Cause| cause.downcast_ref::<Stop>().map(|stop| stop.0);
        let status = error.chain().find_map(|cause| own(cause).or(kind(cause).map(Self::from)));
        status.or(is_message(error.root_cause()).then_some(Self::BadInput))
    }
}

impl From<ErrorKind> for Status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NoBond => Self::NoBond,
            ErrorKind::PastLimit => Self::PastLimit,
            ErrorKind::CheckFailed | ErrorKind::Fault => Self::CheckFailed,
            _ => Self::BadInput,
        }
    }
}

type Cause = dyn Error + 'static;

/// Whether it is the command's own complaint about its input, as from `bail!`. Such an error has no
/// type to ask for, but is the only sort whose debug form is its text.
fn is_message(cause: &Cause) -> bool {
    let (text, debug) = (cause.to_string(), format!("{cause:?}"));
    debug == text || debug == format!("{text:?}")
}

/// Knows every public error type, as a test checks.
fn kind(cause: &Cause) -> Option<ErrorKind> {
    use bondlp::decode::*;
    use bondlp::draw::TooLarge;
    use bondlp::facets::*;
    use bondlp::generate::GenerateError;
    use bondlp::operators::{GlueError, PointsError};
    use bondlp::read::{ReadError, UnknownName};
    use bondlp::*;
    use bondlp_reproduce::ReproduceError;

    macro_rules! of_any {
        ($($error:ty),*) => { None$(.or(cause.downcast_ref().map(<$error>::kind)))* };
    }
    let is_output = cause.is::<io::Error>() || cause.is::<serde_json::Error>();
    of_any! {
        BalanceError, BuildError, CertificateError, CheckError, ConjectureError, CountError,
        DecodeError, Disagreement, FacetError, Flaw, GenerateError, GlueError, HullError, Mismatch,
        MissingOrigin, NoBond, NoPartition, NotABond, NotAPartition, OracleError, OutOfMemory,
        ParseDecimalError, ParseFractionError, PartitionError, PlanError, PlanFlaw, PointError,
        PointFileError, PointsError, ProblemError, ProofError, ReproduceError, Shortfall,
        SolutionError, SolveError, StartError, TooLarge, UnknownFormat, UnknownName, UnknownVertex,
        UnmetCondition, VerifyError, WriteError
    }
    .or(cause.downcast_ref().map(ReadError::general_kind))
    .or(is_output.then_some(ErrorKind::BadInput))
}

/// Whether whoever read our output has stopped, as `head` does.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        let io = match cause.downcast_ref() {
            Some(WriteError::Io(io)) => Some(io),
            _ => cause.downcast_ref::<io::Error>(),
        };
        io.is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe)
    })
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use anyhow::{Context, anyhow};

    use super::*;

    #[test]
    fn an_error_of_an_unknown_type_is_a_fault_and_says_so() {
        let unknown = anyhow::Error::new(std::fmt::Error).context(String::from("a file"));
        assert_eq!((Status::known(&unknown), Status::of(&unknown).code()), (None, 1));
        assert!(crate::cli::advice::message(&unknown).contains("a fault in bondlp"));
        let absent = None::<()>.context("no vertex").unwrap_err();
        for own in [anyhow!("a \"flag\""), anyhow!("line {}", line!()).context("a file"), absent] {
            assert_eq!(Status::known(&own), Some(Status::BadInput));
        }
    }

    fn sources(path: &Path) -> String {
        match fs::read_dir(path) {
            Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
            Err(_) => fs::read_to_string(path).unwrap_or_default(),
        }
    }

    #[test]
    fn every_public_error_type_has_an_exit_code() {
        const BETWEEN_CRATES: [&str; 1] = ["OverBudget"];
        let crates = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
        let code: String =
            crates.map(|entry| sources(&entry.unwrap().path().join("src"))).collect();
        let declarations = code.split(concat!("thiserror:", ":Error")).skip(1).filter_map(|rest| {
            let line = rest
                .lines()
                .skip(1)
                .find(|line| line.contains("enum ") || line.contains("struct "))?;
            line.strip_prefix("pub ")?.split([' ', '(', ';', '<']).nth(1)
        });
        let names: Vec<_> = declarations.filter(|name| !BETWEEN_CRATES.contains(name)).collect();
        assert!(names.len() > 30);
        let (known, _) = include_str!("status.rs").split_once("#[cfg(test)]").unwrap();
        for name in names {
            let is_listed = known.split(|c: char| !c.is_alphanumeric()).any(|word| word == name);
            assert!(is_listed, "give {name} a kind(), and add it to the list in cli/status.rs");
        }
    }
}
