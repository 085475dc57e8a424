//! Encrypts and decrypts a few bytes in memory.

use std::io::{Read, Write};

use age::{Decryptor, Identity};

use super::keys::{ByPassword, encryptor_for};
use crate::model::Result;

pub(crate) fn seal(plain: &[u8], password: &str) -> Result<Vec<u8>> {
    let mut writer = encryptor_for(password)?.wrap_output(Vec::new())?;
    writer.write_all(plain)?;
    Ok(writer.finish()?)
}

pub(crate) fn unseal(sealed: &[u8], password: &str) -> Option<Vec<u8>> {
    let identity: &dyn Identity = &ByPassword::new(password);
    let mut reader = Decryptor::new_buffered(sealed).ok()?.decrypt(std::iter::once(identity)).ok()?;
    let mut plain = Vec::new();
    reader.read_to_end(&mut plain).ok()?;
    Some(plain)
}
