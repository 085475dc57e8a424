use crate::archive::{Archive, Verified};
use crate::model::{IoContext, Job, Result};

/// Reads back every file of every version, and checks every checksum that the format has.
pub fn verify(archive: &Archive, job: &Job) -> Result<Verified> {
    archive.history().verify(job).at(archive.path())
}
