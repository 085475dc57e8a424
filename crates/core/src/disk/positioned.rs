//! Reading and writing at an offset, so that many threads can share one open file.

use std::fs::File;
use std::io::{self, SeekFrom};
use std::ops::Range;

pub(super) trait ReadAt: Send + Sync {
    /// Gives 0 only at the end.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    fn read_exact_at(&self, mut buffer: &mut [u8], mut offset: u64) -> io::Result<()> {
        while !buffer.is_empty() {
            let count = self.read_at(buffer, offset)?;
            if count == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            buffer = &mut buffer[count..];
            offset += count as u64;
        }
        Ok(())
    }
}

impl ReadAt for File {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        #[cfg(unix)]
        return std::os::unix::fs::FileExt::read_at(self, buffer, offset);
        #[cfg(windows)]
        return std::os::windows::fs::FileExt::seek_read(self, buffer, offset);
    }
}

pub(super) fn write_all_at(file: &File, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
    while !bytes.is_empty() {
        #[cfg(unix)]
        let written = std::os::unix::fs::FileExt::write_at(file, bytes, offset);
        #[cfg(windows)]
        let written = std::os::windows::fs::FileExt::seek_write(file, bytes, offset);
        match written {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => {
                bytes = &bytes[count..];
                offset += count as u64;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// Where a seek leads from `position`, in something that ends at `end`.
pub(super) fn sought(to: SeekFrom, position: u64, end: u64) -> io::Result<u64> {
    let target = match to {
        SeekFrom::Start(offset) => Some(offset),
        SeekFrom::End(offset) => end.checked_add_signed(offset),
        SeekFrom::Current(offset) => position.checked_add_signed(offset),
    };
    Ok(target.ok_or(io::ErrorKind::InvalidInput)?)
}

/// The CRC-32 of the bytes at `place`.
pub(super) fn checksum(source: &dyn ReadAt, place: Range<u64>) -> io::Result<u32> {
    const PIECE_BYTES: u64 = 128 << 10;
    let mut crc = crc32fast::Hasher::new();
    let mut piece = Vec::new();
    for start in place.clone().step_by(PIECE_BYTES as usize) {
        piece.resize(PIECE_BYTES.min(place.end - start) as usize, 0);
        source.read_exact_at(&mut piece, start)?;
        crc.update(&piece);
    }
    Ok(crc.finalize())
}
