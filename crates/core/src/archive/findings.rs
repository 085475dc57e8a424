//! What a check of an archive finds.

use serde::Serialize;

/// One thing that is wrong with an archive.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    /// Whether something is damaged or missing, rather than only unusual.
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
    /// The numbers of the versions that it affects.
    pub versions: Vec<u32>,
    /// The files that it affects.
    pub files: Vec<String>,
}

/// All that a check found.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Verified {
    /// How many files were read back, counting each version of a file.
    pub files: u64,
    /// How many versions were checked.
    pub versions: u32,
    /// Every finding.
    pub findings: Vec<Finding>,
}
