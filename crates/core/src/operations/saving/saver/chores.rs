//! What the saver does for an archive besides saving.

use std::path::Path;

use jiff::{SignedDuration, Timestamp};

use crate::archive::Archive;
use crate::model::{Job, Result};
use crate::operations::upkeep::by_age::thinned_by_age;
use crate::operations::upkeep::clean::{Cleanup, clean};
use crate::operations::upkeep::verify::verify;
use crate::user::Context;
use crate::working_folder::{Keeping, link, update_keeping};

const DAY: SignedDuration = SignedDuration::from_hours(24);
const MONTH: SignedDuration = SignedDuration::from_hours(24 * 30);

/// Runs after each save, and every few minutes besides, so each chore must see cheaply that it is
/// not due. A failure is shown like a failed save, and `job`'s warnings are told to the user.
pub(super) fn do_chores(archive: &Path, context: &Context, job: &Job) -> Result<()> {
    let Some(link) = link(archive, context) else { return Ok(()) };
    if is_due(link.keeping.tidied, DAY) {
        tidy(archive, &link.keeping, context, job)?;
    }
    Ok(())
}

fn tidy(path: &Path, keeping: &Keeping, context: &Context, job: &Job) -> Result<()> {
    // Noted first, so that a chore that fails is not repeated all day.
    update_keeping(path, context, |keeping| keeping.tidied = Some(Timestamp::now()))?;
    let is_first_day = keeping.tidied.is_none();
    if !is_first_day && is_due(keeping.checked, MONTH) {
        let verified = verify(&Archive::open(path, context, job)?, job)?;
        if verified.findings.iter().any(|finding| finding.is_error) {
            job.warn("the archive is damaged; repair it while the folder still has good copies");
            return Ok(());
        }
    }
    if keeping.thin_by_age && !keeping.damaged && has_versions_to_thin(path, context, job)? {
        clean(path, &Cleanup::ByAge, false, context, job)?;
    }
    Ok(())
}

fn has_versions_to_thin(path: &Path, context: &Context, job: &Job) -> Result<bool> {
    let archive = Archive::open(path, context, job)?;
    Ok(!thinned_by_age(&archive, Timestamp::now(), job)?.is_empty())
}

/// A time in the future is that of a clock that was wrong.
fn is_due(last: Option<Timestamp>, interval: SignedDuration) -> bool {
    last.is_none_or(|last| Timestamp::now().duration_since(last).abs() >= interval)
}
