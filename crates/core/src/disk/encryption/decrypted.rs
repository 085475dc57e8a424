//! Reads an encrypted file at any offset, decrypting only the chunks that are asked for.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use age::stream::StreamReader;
use age::{DecryptError, Decryptor, Identity};

use super::keys::{ByPassword, Key};
use crate::disk::archive_file::ArchiveFile;
use crate::disk::positioned::{ReadAt, sought};
use crate::model::{Error, ErrorCode, Result};

/// From age's specification: each chunk but the last has this many bytes, and then a tag.
const CHUNK_BYTES: u64 = 64 << 10;
const TAG_BYTES: u64 = 16;
/// A password's header, and the nonce after it.
const USUAL_HEADER_BYTES: u64 = 150 + 16;
/// A header that goes on for ever is not read to its end.
const HEADER_BYTES: u64 = 16 << 10;
const ARMOR: &[u8] = b"-----BEGIN AGE ENCRYPTED FILE-----";

/// What to do about a chunk that fails its check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnDamage {
    Fail,
    /// For a repair, which proves every entry by its own checksum.
    ReadZeros,
}

pub(crate) fn starts_as_age(head: &[u8]) -> bool {
    head.starts_with(b"age-encryption.org/") || head.starts_with(ARMOR)
}

/// The size of a file that holds so many plain bytes.
pub(crate) fn encrypted_length(plain: u64) -> u64 {
    USUAL_HEADER_BYTES + plain + plain.div_ceil(CHUNK_BYTES) * TAG_BYTES
}

/// Fails unless an age file is one that a password could open.
pub(crate) fn check_takes_password(file: &ArchiveFile) -> Result<()> {
    let mut header = Vec::new();
    Cursor { file: file.clone(), position: 0 }.take(HEADER_BYTES).read_to_end(&mut header)?;
    let why = if header.starts_with(ARMOR) {
        "is in age's text form, which Sheaf cannot read"
    } else if Decryptor::new_buffered(&header[..]).map_err(explain)?.is_scrypt() {
        return Ok(());
    } else {
        "is encrypted to a key, which Sheaf cannot use"
    };
    Err(Error::new(ErrorCode::Unsupported, why).with_hint("Decrypt it with age first."))
}

/// The plain bytes of an age file, or none if the password is wrong.
pub(crate) fn decrypt(
    file: &ArchiveFile,
    password: &str,
    on_damage: OnDamage,
) -> Result<Option<ArchiveFile>> {
    let mut header = Cursor { file: file.clone(), position: 0 };
    let decryptor = Decryptor::new(header.by_ref().take(HEADER_BYTES)).map_err(explain)?;
    let identity = ByPassword::new(password);
    match decryptor.decrypt(std::iter::once(&identity as &dyn Identity)) {
        Ok(_) => {}
        Err(DecryptError::DecryptionFailed) => return Ok(None),
        Err(error) => return Err(explain(error)),
    }
    let key = identity.into_key().ok_or_else(|| explain(DecryptError::InvalidHeader))?;
    // No other file has this header, and each chunk is checked when it is read.
    file.recognise_by(0..header.position)?;
    let payload = file.length().saturating_sub(header.position);
    let length = payload.saturating_sub(payload.div_ceil(CHUNK_BYTES + TAG_BYTES) * TAG_BYTES);
    let plain = Decrypted { file: file.clone(), key, length, on_damage, idle: Mutex::default() };
    Ok(Some(ArchiveFile::of(Arc::new(plain), length, file.stamp())))
}

fn explain(error: DecryptError) -> Error {
    match error {
        DecryptError::ExcessiveWork { .. } => {
            Error::new(ErrorCode::TooLarge, "would take more than 2 GiB of memory to unlock")
                .with_hint("Decrypt it with age first.")
        }
        DecryptError::Io(error) if !is_damage(&error) => error.into(),
        _ => Error::damaged("is damaged at its very start, where its key is kept")
            .with_hint("Use another copy."),
    }
}

fn is_damage(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof)
}

struct Decrypted {
    file: ArchiveFile,
    key: Key,
    length: u64,
    on_damage: OnDamage,
    /// Each keeps its last chunk, and there are as many as threads have read at once.
    idle: Mutex<Vec<StreamReader<Cursor>>>,
}

impl Decrypted {
    fn idle(&self) -> MutexGuard<'_, Vec<StreamReader<Cursor>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn reader(&self) -> Result<StreamReader<Cursor>> {
        if let Some(reader) = self.idle().pop() {
            return Ok(reader);
        }
        let decryptor = Decryptor::new(Cursor { file: self.file.clone(), position: 0 }).map_err(explain)?;
        decryptor.decrypt(std::iter::once(&self.key as &dyn Identity)).map_err(explain)
    }

    fn read_from_chunk(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut reader = self.reader()?;
        // Seeking straight to a chunk's start would check the last chunk too, which may be the damaged one.
        reader.seek(SeekFrom::Start(offset | 1))?;
        reader.seek(SeekFrom::Start(offset))?;
        reader.read_exact(buffer)?;
        self.idle().push(reader);
        Ok(buffer.len())
    }
}

impl ReadAt for Decrypted {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let in_chunk = (CHUNK_BYTES - offset % CHUNK_BYTES).min(self.length.saturating_sub(offset));
        let count = buffer.len().min(in_chunk as usize);
        if count == 0 {
            return Ok(0);
        }
        match self.read_from_chunk(&mut buffer[..count], offset) {
            Err(error) if is_damage(&error) && self.on_damage == OnDamage::ReadZeros => {
                buffer[..count].fill(0);
                Ok(count)
            }
            Err(error) if is_damage(&error) => {
                Err(Error::damaged("is cut short or damaged: part of it does not decrypt")
                    .with_hint("Repair can save what is still good into a new archive.")
                    .into())
            }
            outcome => outcome,
        }
    }
}

/// An unbuffered reader that owns its file.
struct Cursor {
    file: ArchiveFile,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read_at(buffer, self.position)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = sought(to, self.position, self.file.length())?;
        Ok(self.position)
    }
}
