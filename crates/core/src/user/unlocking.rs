//! Finds the password of an encrypted JCF: among those given, in the keyring, or by asking.

use std::path::Path;

use super::context::Context;
use super::keyring;
use crate::disk::encryption::{OnDamage, check_takes_password, decrypt, starts_as_age};
use crate::disk::{ArchiveFile, canonicalize};
use crate::formats::{has_encrypted_name, head_of};
use crate::model::{Error, ErrorCode, IoContext, Result};

pub(crate) const PASSWORD_NOT_KEPT: &str =
    "The password is not kept: anyone who has this archive can read what goes into it.";

/// An archive's plain bytes, and the password that they were behind, if any.
pub(crate) struct Unlocked {
    pub file: ArchiveFile,
    pub password: Option<String>,
}

/// Whether what is, or will be, saved at a path has to be kept out of all other files.
pub(crate) fn is_private(archive: &Path) -> bool {
    let head = || ArchiveFile::open(archive).and_then(|file| head_of(&file));
    has_encrypted_name(archive) || (archive.is_file() && head().is_ok_and(|head| starts_as_age(&head)))
}

/// Opens an archive's file, and looks through its encryption if it has one.
pub(crate) fn open_plain(archive: &Path, on_damage: OnDamage, context: &Context) -> Result<Unlocked> {
    let file = ArchiveFile::open(archive).at(archive)?;
    if !starts_as_age(&head_of(&file).at(archive)?) {
        return Ok(Unlocked { file, password: None });
    }
    unlock(&file, archive, on_damage, context)
}

/// Looks through the encryption of `file`, which is at `archive`.
pub(crate) fn unlock(
    file: &ArchiveFile,
    archive: &Path,
    on_damage: OnDamage,
    context: &Context,
) -> Result<Unlocked> {
    check_takes_password(file).at(archive)?;
    find_password(archive, context, |password| {
        let plain = decrypt(file, password, on_damage).at(archive)?;
        Ok(plain.map(|file| Unlocked { file, password: Some(password.into()) }))
    })
}

/// What `open` makes of the first password that fits.
pub(crate) fn find_password<T>(
    archive: &Path,
    context: &Context,
    open: impl Fn(&str) -> Result<Option<T>>,
) -> Result<T> {
    let open = |password: &str| {
        // Each try takes a second, so the one that fits goes first next time, also for the archive's copies.
        Ok(open(password)?.inspect(|_| context.password.add(password)))
    };
    // The keyring may put a question of its own on the screen, so it comes second.
    match context.password.without_asking().unlock(archive, open) {
        Err(error) if error.code() == ErrorCode::Encrypted => {}
        outcome => return outcome,
    }
    if let Some(remembered) = keyring::remembered(&keyring_name(archive), context)
        && let Some(opened) = open(&remembered)?
    {
        return Ok(opened);
    }
    context.password.unlock(archive, open)
}

fn keyring_name(archive: &Path) -> String {
    let real = canonicalize(archive).unwrap_or_else(|_| archive.to_owned());
    format!("password of {}", real.display())
}

/// Keeps an encrypted JCF's password in the system's keyring, or takes it out. With it there, this
/// user opens and saves the archive, at this path, without being asked.
pub fn remember_password(archive: &Path, remember: bool, context: &Context) -> Result<()> {
    if !remember {
        return keyring::forget(&keyring_name(archive), context);
    }
    match open_plain(archive, OnDamage::Fail, context)?.password {
        Some(password) => keyring::remember(&keyring_name(archive), &password, context),
        None => Err(Error::invalid("is not a JCF with a password").at(archive)),
    }
}

/// Whether the system's keyring has a password for an archive.
pub fn is_password_remembered(archive: &Path, context: &Context) -> bool {
    keyring::remembered(&keyring_name(archive), context).is_some()
}
