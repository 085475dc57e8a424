//! The error for a request that the page should not have made.

use sheaf_core::{Error, ErrorCode};

pub fn invalid(problem: impl ToString) -> Error {
    Error::new(ErrorCode::InvalidRequest, problem.to_string())
}
