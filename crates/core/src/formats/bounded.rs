//! Keeps what a small file can unpack to in proportion, so that a bomb is refused quickly.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::Compression;

use crate::model::{Error, ErrorCode, Job, Result};

/// The largest archive that is read into memory whole.
const ARCHIVE_BYTES: u64 = 2 << 30;
/// How far beyond a fixed allowance a real listing unpacks.
const UNPACKED_RATIO: u64 = 16;

/// What a compressed listing of this size may unpack to.
pub(super) fn unpacked_limit(stored: usize) -> u64 {
    (128 << 20) + UNPACKED_RATIO * stored as u64
}

pub(super) fn too_large(message: impl Into<String>) -> Error {
    Error::new(ErrorCode::TooLarge, message)
}

/// A buffer that refuses to pass its limit, or the memory that there is.
pub(super) struct Buffer<'a> {
    pub bytes: Vec<u8>,
    limit: u64,
    job: &'a Job,
}

impl<'a> Buffer<'a> {
    pub fn new(limit: u64, job: &'a Job) -> Self {
        Self { bytes: Vec::new(), limit, job }
    }
}

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.job.check()?;
        let length = (self.bytes.len() + bytes.len()) as u64;
        if length > self.limit {
            let limit = self.limit >> 20;
            return Err(too_large(format!("unpacks to more than {limit} MiB, the limit for its size")).into());
        }
        self.bytes.try_reserve(bytes.len()).map_err(|_| too_large("is too large to hold in memory"))?;
        self.bytes.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads a whole archive.
pub(super) fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > ARCHIVE_BYTES {
        return Err(too_large("is larger than 2 GiB, the limit for this format"));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1).map_err(|_| too_large("is too large to hold in memory"))?;
    file.take(size).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Names a decompressor's complaint as damage, and lets Sheaf's own errors through.
pub(super) fn unpacking_error(layer: &str, error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(ours) => ours,
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::damaged(format!("its {layer} data is cut short"))
        }
        Err(error) => Error::damaged(format!("its {layer} data is damaged ({error})")),
    }
}

/// Compresses a listing, unless it is so large and repetitive that reading would take it for a bomb.
/// `cost` is at least what reading it will spend of its [`Budget`].
pub(super) fn pack(
    text: &[u8],
    cost: usize,
    compress: impl Fn(Compression) -> io::Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let packed = compress(Compression::default())?;
    match text.len() as u64 <= unpacked_limit(packed.len())
        && Budget::for_archive(packed.len()).spend(cost).is_ok()
    {
        true => Ok(packed),
        false => Ok(compress(Compression::none())?),
    }
}

/// The memory that the entries of one archive may take, since aliases and nesting repeat text for free.
pub(super) struct Budget(usize);

impl Budget {
    /// What an entry takes besides its strings.
    pub const ENTRY: usize = 256;

    pub fn for_archive(stored: usize) -> Self {
        Self(stored.saturating_mul(48).saturating_add(256 << 20))
    }

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        let left = self.0.checked_sub(bytes);
        self.0 = left.ok_or_else(|| too_large("lists far more than a real archive of its size could"))?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use flate2::write::ZlibEncoder;

    use super::*;

    #[test]
    fn a_listing_that_would_pass_for_a_bomb_is_stored() {
        let text = [b'a'; 10_000];
        let packed_size = |cost| {
            let compress = |level| {
                let mut encoder = ZlibEncoder::new(Vec::new(), level);
                encoder.write_all(&text).and_then(|()| encoder.finish())
            };
            pack(&text, cost, compress).unwrap().len()
        };
        assert!(packed_size(1 << 20) < 200 && packed_size(300 << 20) > text.len());
    }
}
