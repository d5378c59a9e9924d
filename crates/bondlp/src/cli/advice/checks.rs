//! Advice on a check that could not be made.

use bondlp::{CertificateError, StartError, VerifyError};

use super::{Advised, Cause, advised_as};

pub(super) fn reworded(cause: &Cause) -> Option<String> {
    advised_as::<VerifyError>(cause).or_else(|| advised_as::<StartError>(cause))
}

impl Advised for VerifyError {
    fn advised(&self) -> String {
        match self {
            Self::WithoutHighs => format!(
                "{self}; `verify --exact` checks a pure LP without it, or build without \
                 --no-default-features to get it (`./bootstrap build` installs the cmake, libclang \
                 and C++ compiler that it needs)"
            ),
            Self::Rejected => format!("{self}, as `bondlp emit` writes"),
            Self::OutOfTime => format!("{self}; raise --time-limit"),
            Self::Build(error) => error.advised(),
            Self::NoCertificate(why @ CertificateError::IntegerColumns(_)) => {
                format!(
                    "{why}; leave out --exact and --certificate to have HiGHS solve it, or leave out --integer, --sides, a balance and --construction, and raise --budget"
                )
            }
            Self::NoCertificate(why) => why.advised(),
            _ => self.to_string(),
        }
    }
}

impl Advised for CertificateError {
    fn advised(&self) -> String {
        match self {
            Self::TooLarge(_) | Self::OutOfTime => {
                format!("{self}; --construction compact is certified in linear time")
            }
            Self::RoundedWeights => format!("{self}; round them to 17 digits"),
            Self::NoModel(why) => why.advised(),
            _ => self.to_string(),
        }
    }
}

impl Advised for StartError {
    fn advised(&self) -> String {
        match self {
            Self::Solve(why) => format!("there is no start: {}", why.advised()),
            Self::Simplex(why) => format!("there is no start: {}", why.advised()),
            _ => format!("{self}; use --construction compact"),
        }
    }
}
