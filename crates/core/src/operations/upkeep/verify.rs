use crate::archive::{Archive, Verified};
use crate::model::{IoContext, Job, Result};
use crate::working_folder::{link_of, update_link};

/// Reads back every file of every version, and checks every checksum that the format has.
pub fn verify(archive: &Archive, job: &Job) -> Result<Verified> {
    let verified = archive.history().verify(job).at(archive.path())?;
    if link_of(archive).is_some() {
        // Only for the home screen, so a data folder that is read-only fails no check.
        let _ = update_link(archive.path(), archive.context(), |link| {
            link.keeping.checked = Some(jiff::Timestamp::now());
            link.keeping.damaged = verified.findings.iter().any(|finding| finding.is_error);
        });
    }
    Ok(verified)
}
