//! What the usual AWS variables say.

use std::fmt;

#[derive(Clone)]
pub(crate) struct BucketKeys {
    pub id: String,
    pub secret: String,
    pub token: Option<String>,
}

impl BucketKeys {
    pub fn new(id: &str, secret: &str) -> Self {
        Self { id: id.trim().to_owned(), secret: secret.trim().to_owned(), token: None }
    }
}

/// Keys never reach a log.
impl fmt::Debug for BucketKeys {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("BucketKeys").finish_non_exhaustive()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BucketAccess {
    pub keys: Option<BucketKeys>,
    pub endpoint: Option<String>,
    pub region: Option<String>,
}

fn first_set(names: &[&str]) -> Option<String> {
    names.iter().find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()))
}

fn keys_from_environment() -> Option<BucketKeys> {
    let keys = BucketKeys::new(&first_set(&["AWS_ACCESS_KEY_ID"])?, &first_set(&["AWS_SECRET_ACCESS_KEY"])?);
    Some(BucketKeys { token: first_set(&["AWS_SESSION_TOKEN"]), ..keys })
}

impl BucketAccess {
    pub fn from_environment() -> Self {
        Self {
            keys: keys_from_environment(),
            endpoint: first_set(&["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT"]),
            region: first_set(&["AWS_REGION", "AWS_DEFAULT_REGION"]),
        }
    }
}
