//! Gives a JCF a password, another one, or none.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::archive::{Archive, Target};
use crate::disk::encryption::OnDamage;
use crate::disk::{self, ArchiveFile, Section, WhenPresent, WriteLock};
use crate::formats::{Format, has_encrypted_name};
use crate::model::{Digest, Error, ErrorCode, Hasher, IoContext, Job, Result};
use crate::operations::copies::backup::backup;
use crate::operations::copies::second_copy::second_copy;
use crate::user::{Context, is_password_remembered, open_plain, remember_password};
use crate::working_folder::{forget_hashes, link_of, move_link};

/// Encrypts a JCF with the password that [`Password::choose_with`](crate::Password::choose_with) gives,
/// or unless `wanted`, decrypts it. Its name gains or loses `.age`, and its link follows. Gives its new path.
pub fn set_password(archive: &Path, wanted: bool, context: &Context, job: &Job) -> Result<PathBuf> {
    let (archive, lock) = Archive::open_to_change(archive, false, context, job)?;
    let (old, new) = (archive.path(), new_name(archive.path(), wanted));
    if archive.format() != Format::Jcf {
        let message = format!("is a {} file, and only a JCF can have a password", archive.format());
        return Err(Error::new(ErrorCode::Unsupported, message)
            .at(old)
            .with_hint("Convert it to JCF first."));
    }
    if !wanted && !archive.has_password() {
        return Err(Error::invalid("has no password").at(old));
    }
    if new != old && new.symlink_metadata().is_ok() {
        return Err(Error::exists(&new).with_hint("Rename one of the two first."));
    }
    let password = wanted.then(|| context.password.choose(&new)).transpose()?;
    let (link, has_copy) = (link_of(&archive), second_copy(&archive).is_some());
    let was_remembered = archive.has_password() && is_password_remembered(old, context);
    let target = Target { password, ..archive.as_target(job) };
    if new == old {
        target.copy_jcf(archive.history().rewritable()?)?;
    } else {
        move_to(&archive, &Target { path: &new, when_present: WhenPresent::Refuse, ..target })?;
    }
    drop(lock);

    // The archive has changed for good, so what fails from here on is a warning.
    if let Some(link) = link {
        forget_hashes(&context.data_folder, &link.folder);
        move_link(link, &new, context)
            .unwrap_or_else(|error| job.warn(format!("link its folder again: {error}")));
    }
    if was_remembered && let Err(error) = remember_password(old, wanted && new == old, context) {
        job.warn(format!("the keyring still has the old password: {error}"));
    }
    if has_copy && new == old {
        // Only now are both passwords known.
        if let Err(error) = backup(&new, None, context, job) {
            job.warn(format!(
                "its second copy still has the old password, which the next copy needs: {error}"
            ));
        }
    } else if has_copy {
        job.warn(
            "its second copy stays as it was: delete that, and choose a place for the second copy again",
        );
    }
    Ok(new)
}

fn new_name(archive: &Path, has_password: bool) -> PathBuf {
    match (has_encrypted_name(archive), has_password) {
        (false, true) if Format::from_name(archive) == Some(Format::Jcf) => {
            archive.with_added_extension("age")
        }
        (false, true) => archive.with_added_extension("jcf.age"),
        (true, false) => archive.with_extension(""),
        _ => archive.to_owned(),
    }
}

/// The old file goes only once the new one has given back the same bytes.
fn move_to(archive: &Archive, new: &Target<'_>) -> Result<()> {
    let (old, jcf) = (archive.path(), archive.history().rewritable()?);
    let _lock = WriteLock::take(new.path, new.job)?;
    new.copy_jcf(jcf)?;
    let remove_old = || {
        let _ = fs::metadata(old).and_then(|old| fs::set_permissions(new.path, old.permissions()));
        let written = open_plain(new.path, OnDamage::Fail, new.context)?.file;
        if digest_of(&written).at(new.path)? != digest_of(&jcf.store.zip.file).at(old)? {
            return Err(Error::new(ErrorCode::Io, "did not read back as it was written").at(new.path));
        }
        if archive.is_stale() {
            return Err(Error::changed_while_read().at(old));
        }
        disk::remove_file(old).at(old)
    };
    remove_old().inspect_err(|_| {
        // If the old one has vanished, the new one is all there is.
        if old.exists() {
            let _ = disk::remove_file(new.path);
        }
    })
}

fn digest_of(file: &ArchiveFile) -> io::Result<Digest> {
    let mut hasher = Hasher::default();
    io::copy(&mut Section::new(file, 0, file.length()), &mut hasher)?;
    Ok(hasher.finish())
}
