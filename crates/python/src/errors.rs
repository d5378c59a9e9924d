//! The library's errors as Python's exceptions, with the keywords that help.

use std::io;
use std::path::Path;

use bondlp::decode::{DecodeError as Undecoded, Mismatch};
use bondlp::facets::{
    CheckError as Unchecked, ConjectureError, FacetError, HullError, PointError, ProofError,
};
use bondlp::operators::{GlueError, PointsError};
use bondlp::{
    BuildError, CertificateError, CountError, ErrorKind, NoBond, NoPartition, NotABond,
    NotAPartition, OracleError, PartitionError, PlanError, ProblemError, SolveError, StartError,
    VerifyError, WriteError,
};
use pyo3::exceptions::{PyOSError, PyTypeError};
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::spelling::spelt;

import_exception!(bondlp._errors, CheckError);
import_exception!(bondlp._errors, DecodeError);
import_exception!(bondlp._errors, InputError);
import_exception!(bondlp._errors, InternalError);
import_exception!(bondlp._errors, LimitError);
import_exception!(bondlp._errors, NoBondError);
import_exception!(bondlp._errors, ReadError);

pub(crate) trait Raise {
    fn raise(self) -> PyErr;
}

pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Raise> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(E::raise)
    }
}

/// The exception of a kind of error. `advice` may be empty.
fn exception(kind: ErrorKind, error: &dyn ToString, advice: &str) -> PyErr {
    let message = error.to_string() + if advice.is_empty() { "" } else { "; " } + advice;
    match kind {
        ErrorKind::BadInput => InputError::new_err(message),
        ErrorKind::NoBond => NoBondError::new_err(message),
        ErrorKind::PastLimit => LimitError::new_err(message),
        ErrorKind::CheckFailed => CheckError::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// An `OSError` of the subclass that Python would raise, with the file's name.
pub(crate) fn os_error(error: io::Error, path: &Path) -> PyErr {
    match error.raw_os_error().filter(|_| cfg!(unix)) {
        Some(code) => {
            let reason = error.to_string().replace(&format!(" (os error {code})"), "");
            PyOSError::new_err((code, reason, path.as_os_str().to_owned()))
        }
        None => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    }
}

/// The keyword `name`, unless it is missing or `None`.
pub(crate) fn keyword<'py, T: FromPyObjectOwned<'py>>(
    given: &Bound<'py, PyDict>,
    name: &str,
) -> PyResult<Option<T>> {
    let Some(value) = given.get_item(name)?.filter(|value| !value.is_none()) else {
        return Ok(None);
    };
    let extracted: PyResult<T> = value.extract().map_err(Into::into);
    let named =
        |error: PyErr| PyTypeError::new_err(format!("{name}=: {}", error.value(given.py())));
    extracted.map(Some).map_err(named)
}

/// The one of `all` that is called `given`.
pub(crate) fn one_of<T: Copy>(
    keyword: &str,
    given: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> PyResult<T> {
    all.iter().copied().find(|&choice| name(choice) == given).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|&choice| name(choice)).collect();
        InputError::new_err(format!("{keyword}= must be one of {names:?}, not {given:?}"))
    })
}

impl Raise for bondlp::read::ReadError {
    fn raise(self) -> PyErr {
        let message = self.worded(spelt);
        match self.general_kind() {
            ErrorKind::BadInput => ReadError::new_err(message),
            kind => exception(kind, &message, ""),
        }
    }
}

impl Raise for ProblemError {
    fn raise(self) -> PyErr {
        const ISLANDS: &str =
            "join the components with more_edges=, or drop per_component= or largest_component=";
        let keywords = match self {
            Self::SameVertex(_) => "separate=, together= or non_edges=",
            Self::NonEdgeIsEdge { .. } | Self::RepeatedNonEdge { .. } => "non_edges=",
            Self::AcrossComponents(_) | Self::GroupLeftOut(_) => {
                return exception(self.kind(), &self, ISLANDS);
            }
            Self::TooManyGroups(_) => {
                return exception(
                    self.kind(),
                    &format!("groups=: {self}"),
                    "partition() takes more",
                );
            }
            Self::NotForParts(name) => {
                let words = format!("{name}= is about the two sides of a bond, and not for parts");
                return exception(self.kind(), &words, "");
            }
            Self::EmptyGroup | Self::InBothGroups(_) | Self::MoreGroupsThanParts { .. } => {
                "groups="
            }
            Self::NotWithConditions(name) => {
                let words = format!("{name}= does not go with require=, part_weights= or plan=");
                return exception(self.kind(), &words, "");
            }
            Self::Balance(_) => "vertex_weight=, balance=, side_weight= or first_side=",
            Self::NoFirstSide | Self::RangeCount { .. } => "part_weights=",
            Self::Requirement { .. } => "require=",
            Self::Plan(PlanError::NoPlan | PlanError::NegativeLimit) => "max_moved=",
            Self::Plan(_) => "plan=",
            _ => return exception(self.kind(), &self, ""),
        };
        exception(self.kind(), &format!("{keywords}: {self}"), "")
    }
}

impl Raise for Undecoded {
    fn raise(self) -> PyErr {
        let advice = match self {
            Self::Io(error) => return error.into(),
            Self::NoBond(_, why) => return why.raise(),
            Self::NoPartition(_, why) => return why.raise(),
            Self::ObjectiveUndecided { .. } => "; any_objective=True accepts it",
            Self::Foreign(Mismatch::Objective { .. }) => {
                "; if you changed the objective, pass any_objective=True"
            }
            Self::Fractional { .. } => "; with rows of your own, make the model with integer=True",
            Self::NotABond(NotABond::Empty) => " without with_empty=True",
            _ => "",
        };
        let message = format!("{self}{advice}");
        match (self.kind(), self) {
            (ErrorKind::CheckFailed, _) | (_, Self::OnlyIntegers) => DecodeError::new_err(message),
            (ErrorKind::BadInput, _) => ReadError::new_err(message),
            (kind, _) => exception(kind, &message, ""),
        }
    }
}

/// Each error is raised as its kind says, with the advice of its first matching arm, if any.
macro_rules! raise_with_advice {
    ($($type:ty: |$error:ident| { $($pattern:pat => $advice:expr,)* })*) => {$(
        impl Raise for $type {
            fn raise(self) -> PyErr {
                let $error = self;
                let advice = match $error {
                    $($pattern => $advice,)*
                    _ => "",
                };
                exception($error.kind(), &$error, advice)
            }
        }
    )*};
}

const MORE_EFFORT: &str = "raise time_limit= or budget=";
const HULL: &str = "use construction='compact'";

raise_with_advice! {
    NoBond: |error| {
        Self::Demands => "see separate= and together=",
        Self::Groups { two_components: false, .. } => "see groups=",
        Self::Balance { two_components: false, .. } => "widen balance=, side_weight= or first_side=",
    }
    NoPartition: |error| {
        Self::TooFewVertices { .. } => "ask for fewer parts",
        Self::HeavyVertex { .. } => "ask for fewer parts, or widen balance= or side_weight=",
        Self::Indivisible { .. } | Self::RuledOut { balance: true, .. } => "widen balance= or side_weight=",
    }
    BuildError: |error| {
        Self::NoBond(why) => return why.raise(),
        Self::NoPartition(why) => return why.raise(),
        Self::HasMinor(_) => "use construction='compact', or see the minor in decompose(graph).witness",
        Self::HasGroups => HULL,
        Self::HasParts => "leave out construction=",
        Self::TooWide(_) => "raise budget=",
    }
    SolveError: |error| {
        Self::NoBond(why) => return why.raise(),
        Self::OutOfTime => MORE_EFFORT,
    }
    PartitionError: |error| {
        Self::NoPartition(why) => return why.raise(),
        Self::OutOfTime => MORE_EFFORT,
    }
    CountError: |error| {
        Self::TooWide { .. } => "raise budget=",
        Self::TooManySums { .. } => "raise budget=, or round vertex_weight=",
        Self::OutOfTime => "raise time_limit=",
        Self::NoJoinTree { .. } => "bonds(graph) lists any graph's bonds, and solve(graph) searches it",
    }
    CertificateError: |error| {
        Self::NoModel(why) => return why.raise(),
        // No argument of `certify` is at fault: the model is past what can be certified.
        Self::IntegerColumns(_) => return exception(
            ErrorKind::PastLimit,
            &error,
            "they come from integer=True, sides=True, a balance, too small a budget= or the flow model; see construction=",
        ),
        Self::TooLarge(_) | Self::OutOfTime => "construction='compact' has no such limit",
        Self::RoundedWeights => "round them to 17 digits",
    }
    StartError: |error| {
        Self::Solve(why) => return why.raise(),
        Self::Simplex(why) => return why.raise(),
        // The adapters then go on without a start.
        Self::PaperWithIntegers => return exception(ErrorKind::PastLimit, &error, HULL),
    }
    VerifyError: |error| {
        Self::Build(why) => return why.raise(),
        Self::Solve(why) => return why.raise(),
        Self::NoCertificate(why) => return why.raise(),
        Self::Malformed(_) => return ReadError::new_err(format!("file=: {error}")),
        Self::Unreadable(_) | Self::Scratch(_) => return PyOSError::new_err(error.to_string()),
    }
    WriteError: |error| {
        Self::Io(error) => return error.into(),
    }
    FacetError: |error| {
        Self::NoBond(why) => return why.raise(),
        Self::Hull(HullError::OutOfMemory(_)) => "raise memory=",
        Self::Conditions => "they come from require=, part_weights= and plan=",
        Self::Hull(HullError::Stopped) => return exception(error.kind(), &"the time ran out", "raise time_limit="),
    }
    OracleError: |error| {
        Self::Solve(why) => return why.raise(),
        Self::Conditions => return FacetError::Conditions.raise(),
    }
    PointError: |error| {
        Self::Facets(why) => return why.raise(),
        Self::NoTable(CountError::OutOfTime) => "raise time_limit=",
        Self::NoTable(CountError::TooWide { .. } | CountError::TooManySums { .. }) => "raise budget=",
    }
    Unchecked: |error| {
        Self::Facets(why) => return why.raise(),
        Self::Undecided => MORE_EFFORT,
    }
    GlueError: |error| {
        Self::UnknownPatterns => "in Python, pass over= and patterns=",
    }
    bondlp::OutOfMemory: |error| {}
    NotABond: |error| {}
    NotAPartition: |error| {}
    PointsError: |error| {}
    ProofError: |error| {
        Self::Stopped => "raise time_limit=",
    }
}

impl Raise for ConjectureError {
    fn raise(self) -> PyErr {
        exception(self.kind(), &format!("row=: {self}"), "")
    }
}

impl Raise for bondlp::draw::TooLarge {
    fn raise(self) -> PyErr {
        exception(self.kind(), &format!("{self}, by format='dot'"), "")
    }
}

/// What to say of a graph's stray components, if they may be why it has no bond or no partition.
#[derive(Clone)]
pub(crate) struct Islands(pub Option<String>);

impl Islands {
    pub(crate) fn add_to(&self, py: Python<'_>, error: PyErr) -> PyErr {
        match &self.0 {
            Some(words) if error.is_instance_of::<NoBondError>(py) => {
                exception(ErrorKind::NoBond, error.value(py), words)
            }
            _ => error,
        }
    }
}
