//! Makes one piece, and proves that it gives its file back.

use std::io::{self, BufWriter, Read, Seek, Write};

use super::chains::{LINK_WORK, Wanted};
use crate::disk::encryption::Spool;
use crate::formats::jcf::contents::missing;
use crate::formats::jcf::deltas::frame::{self, Settings};
use crate::formats::jcf::deltas::{chunks, document};
use crate::formats::jcf::history::{Encoding, Piece};
use crate::model::{CheckedReader, Digest, Entry, ErrorCode, Job, Reader, Result};

/// A larger file that has no good difference is a blob, which needs no packing again.
const WHOLE_PIECE_BYTES: u64 = 1 << 20;
/// Larger files go by chunks, unless they are documents.
const IN_MEMORY_BYTES: u64 = 8 << 20;
/// A longer piece waits for its pack in a temporary file.
const SPOOL_BYTES: usize = 8 << 20;
const FOR_BYTES: Settings = Settings { level: 9, checksum: false };
/// Damaged corrections must never reach the library that follows them.
const FOR_DOCUMENTS: Settings = Settings { level: 9, checksum: true };

pub(super) struct NewPiece {
    pub piece: Piece,
    pub bytes: Spool,
}

pub(super) struct PieceMaker<'a> {
    pub open: &'a (dyn Fn(Digest) -> Result<Reader<'a>> + Sync),
    pub job: &'a Job,
}

/// What is known of a piece before it is made.
#[derive(Clone, Copy)]
struct Request {
    contents: Digest,
    base: Digest,
    /// The length from which it would not be worth depending on a base.
    limit: u64,
}

impl Request {
    fn fulfilled(self, encoding: Encoding, frame: &[u8], unpacked: usize) -> Result<Option<NewPiece>> {
        let length = frame.len() as u64;
        if length > self.limit {
            return Ok(None);
        }
        let unpacked = if unpacked as u64 > LINK_WORK { unpacked as u64 } else { 0 };
        let mut bytes = Spool::new(usize::MAX);
        bytes.write_all(frame)?;
        let piece = Piece { contents: self.contents, base: self.base, encoding, length, unpacked };
        Ok(Some(NewPiece { piece, bytes }))
    }
}

impl PieceMaker<'_> {
    /// Gives none for a file that is to be a blob. `whole_length` is what it takes as one.
    pub fn make(&self, wanted: &Wanted, whole_length: u64) -> Result<Option<NewPiece>> {
        let contents = wanted.file.hash.ok_or_else(missing)?;
        if let Some(base) = &wanted.base {
            let request =
                Request { contents, base: base.hash.ok_or_else(missing)?, limit: whole_length / 10 * 9 };
            if let Some(made) = unless_in_doubt(self.difference(request, &wanted.file, base))? {
                return Ok(Some(made));
            }
        }
        if wanted.file.size > WHOLE_PIECE_BYTES {
            return Ok(None);
        }
        let request = Request { contents, base: Digest::of(&[]), limit: u64::MAX };
        unless_in_doubt(self.read(contents).and_then(|bytes| of_bytes(request, &bytes, &[])))
    }

    fn difference(&self, request: Request, file: &Entry, base: &Entry) -> Result<Option<NewPiece>> {
        let larger = file.size.max(base.size);
        let are_documents = || -> Result<bool> {
            Ok(larger <= document::DOCUMENT_BYTES
                && self.is_document(request.contents)?
                && self.is_document(request.base)?)
        };
        if larger > IN_MEMORY_BYTES && !are_documents()? {
            return self.of_chunks(request);
        }
        let (bytes, base) = (self.read(request.contents)?, self.read(request.base)?);
        if document::is_document(&bytes)
            && document::is_document(&base)
            && let Some(made) = unless_in_doubt(of_documents(request, &bytes, &base))?
        {
            return Ok(Some(made));
        }
        of_bytes(request, &bytes, &base)
    }

    fn is_document(&self, hash: Digest) -> Result<bool> {
        let mut start = Vec::new();
        (self.open)(hash)?.take(4).read_to_end(&mut start)?;
        Ok(document::is_document(&start))
    }

    /// A size in the manifest may lie; the hash then fails.
    fn read(&self, hash: Digest) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        CheckedReader::new((self.open)(hash)?.take(document::DOCUMENT_BYTES), hash)
            .read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn of_chunks(&self, request: Request) -> Result<Option<NewPiece>> {
        let (base, target) = (|| (self.open)(request.base), || (self.open)(request.contents));
        let mut out = BufWriter::new(Spool::new(SPOOL_BYTES));
        let Some(length) = chunks::write(&base, &target, request.limit, &mut out, self.job)? else {
            return Ok(None);
        };
        let mut bytes = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        bytes.rewind()?;
        let mut proof =
            CheckedReader::new(chunks::Applied::new(base()?, Box::new(&mut bytes)), request.contents);
        while io::copy(&mut proof.by_ref().take(IN_MEMORY_BYTES), &mut io::sink())? > 0 {
            self.job.check()?;
        }
        drop(proof);
        let piece = Piece {
            contents: request.contents,
            base: request.base,
            encoding: Encoding::Chunks,
            length,
            unpacked: 0,
        };
        Ok(Some(NewPiece { piece, bytes }))
    }
}

/// Whatever goes wrong with a difference, the file can still be kept whole.
fn unless_in_doubt(made: Result<Option<NewPiece>>) -> Result<Option<NewPiece>> {
    match made {
        Err(error) if error.code() != ErrorCode::Cancelled => Ok(None),
        outcome => outcome,
    }
}

fn of_bytes(request: Request, bytes: &[u8], base: &[u8]) -> Result<Option<NewPiece>> {
    let frame = frame::compress(bytes, base, FOR_BYTES)?;
    if frame::decompress(&frame, base, bytes.len() as u64)? != bytes {
        return Ok(None);
    }
    request.fulfilled(Encoding::Bytes, &frame, bytes.len())
}

fn of_documents(request: Request, bytes: &[u8], base: &[u8]) -> Result<Option<NewPiece>> {
    let (opened, base) = rayon::join(|| document::open_up(bytes), || document::open_up(base));
    let (frame, unpacked) = (frame::compress(&opened, &base, FOR_DOCUMENTS)?, opened.len());
    drop(opened);
    if document::close(&frame::decompress(&frame, &base, document::OPENED_BYTES)?)? != bytes {
        return Ok(None);
    }
    request.fulfilled(Encoding::Document, &frame, unpacked)
}
