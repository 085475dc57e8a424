//! A service's failures in plain words. Its answer is never quoted whole, since it may repeat a key.

use std::error::Error as _;

use object_store::client::HttpError;

use crate::model::{Error, ErrorCode};

/// The name that S3 gives a failure, such as `NoSuchBucket`.
pub(super) fn service_code(error: &object_store::Error) -> Option<String> {
    let text = error.to_string();
    let (code, _) = text.split_once("<Code>")?.1.split_once("</Code>")?;
    Some(code.chars().filter(char::is_ascii_alphanumeric).take(60).collect())
}

/// The deepest cause, if the failure was the connection's.
fn network_fault(error: &object_store::Error) -> Option<String> {
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    causes.skip_while(|cause| !cause.is::<HttpError>()).last().map(ToString::to_string)
}

fn status(error: &object_store::Error) -> Option<String> {
    let text = error.to_string();
    Some(text.split_once("status code: ")?.1.chars().take_while(char::is_ascii_digit).collect())
}

pub(super) fn explain(error: &object_store::Error) -> Error {
    if let Some(fault) = network_fault(error) {
        return Error::new(ErrorCode::Unreachable, format!("cannot be reached: {fault}"))
            .with_hint("Try again when the network is back. What was sent is not sent again.");
    }
    let status = status(error).unwrap_or_default();
    let code = service_code(error).unwrap_or_else(|| status.clone());
    let is_elsewhere = status.starts_with('3')
        || code == "AuthorizationHeaderMalformed"
        || error.to_string().contains("Received redirect");
    if is_elsewhere {
        return Error::invalid("is in another region or at another address, and Sheaf follows no redirect")
            .with_hint("Add ?region=NAME or ?endpoint=https://HOST to the address.");
    }
    match (status.as_str(), code.as_str()) {
        (_, "NoSuchBucket") => Error::new(ErrorCode::NotFound, "there is no such bucket")
            .with_hint("Check its name, or create it with the service first."),
        (_, "RequestTimeTooSkewed") => Error::new(ErrorCode::Io, "refuses this computer's time of day")
            .with_hint("Set the computer's clock."),
        ("401" | "403", _) | (_, "ExpiredToken") => {
            Error::new(ErrorCode::KeysNeeded, format!("refuses these keys ({code})"))
                .with_hint("They must allow listing, reading, writing and deleting in this bucket.")
        }
        ("501", _) => Error::new(ErrorCode::Unsupported, "this service lacks a request that Sheaf needs"),
        ("429" | "500" | "502" | "503" | "504", _) => {
            Error::new(ErrorCode::Unreachable, format!("the service is failing ({code})"))
                .with_hint("Try again later. What was sent is not sent again.")
        }
        (_, "") => Error::new(ErrorCode::Io, "does not answer as an S3 service does")
            .with_hint("Check the endpoint."),
        _ => Error::new(ErrorCode::Io, format!("the service refused the request ({code})")),
    }
}
