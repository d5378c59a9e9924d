//! What the library offers for checking a model, and for starting a solver on it.

pub use bondlp_emitter::{StartFormat, write_certificate};
pub use bondlp_polytope_builder::{BalanceWarning, PartitionModel, build_partition};
pub use bondlp_verify::exact::{Flaw, check as check_certificate};
pub use bondlp_verify::{
    CertificateError, Certification, Deadline, Disagreement, MAX_SIMPLEX_ROWS, Start, StartError,
    Verdict, Verification, VerifyError, VerifyOptions, WarmStart, certificate, start, verify,
    verify_partition, write_start, write_start_values,
};
