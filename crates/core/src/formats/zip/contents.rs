//! Unpacks and decrypts entries, through the `zip` crate.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use self_cell::{MutBorrow, self_cell};
use zip::ZipReadOptions;
use zip::read::{OwnedZipFileEntry, ZipFile};
use zip::result::{ZipError, ZipResult};

use super::directory::Listed;
use crate::disk::ArchiveFile;
use crate::formats::Password;
use crate::formats::code_page::CODE_PAGES;
use crate::model::{Contents, Entry, Error, ErrorCode, Reader, RelPath, Result};

pub(super) struct Members {
    pub path: PathBuf,
    pub file: ArchiveFile,
    pub listed: Vec<Listed>,
    pub by_path: HashMap<RelPath, usize>,
    pub password: Password,
    /// The bytes of the password that fitted last.
    pub key: Mutex<Option<Vec<u8>>>,
}

impl Contents for Members {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let index = self.by_path.get(&entry.path).ok_or_else(|| Error::damaged("is not in the ZIP"))?;
        self.stream(&self.listed[*index])
    }
}

impl Members {
    pub fn stream(&self, listed: &Listed) -> Result<Reader<'static>> {
        if !listed.entry.encrypted() {
            return Ok(Box::new(self.unpack(listed, None).map_err(explain)?));
        }
        let last_key = self.key.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some(Ok(reader)) = last_key.map(|key| self.unpack(listed, Some(&key))) {
            return Ok(Box::new(reader));
        }
        Ok(Box::new(self.unpack(listed, Some(&self.key_for(listed)?)).map_err(explain)?))
    }

    fn key_for(&self, listed: &Listed) -> Result<Vec<u8>> {
        let key = self.password.unlock(&self.path, |password| {
            for key in spellings(password) {
                if self.fits(&key, listed)? {
                    return Ok(Some(key));
                }
            }
            Ok(None)
        })?;
        *self.key.lock().unwrap_or_else(PoisonError::into_inner) = Some(key.clone());
        Ok(key)
    }

    fn fits(&self, key: &[u8], listed: &Listed) -> Result<bool> {
        match self.unpack(listed, Some(key)) {
            Err(ZipError::InvalidPassword) => return Ok(false),
            Err(error) => return Err(explain(error)),
            Ok(_) if listed.is_aes => return Ok(true),
            Ok(_) => {}
        }
        // ZipCrypto's own check lets one wrong password in 256 through, so an entry must read whole.
        let reads_whole = |listed: &Listed| {
            self.unpack(listed, Some(key))
                .is_ok_and(|mut reader| io::copy(&mut reader, &mut io::sink()).is_ok())
        };
        let Some(smallest) = self.smallest_encrypted() else { return Ok(true) };
        Ok(reads_whole(smallest) || listed.entry.size() > 0 && reads_whole(listed))
    }

    /// An empty one reads whole with any password, and so does not count.
    fn smallest_encrypted(&self) -> Option<&Listed> {
        let encrypted =
            self.listed.iter().filter(|listed| listed.entry.encrypted() && listed.entry.size() > 0);
        encrypted.min_by_key(|listed| listed.entry.size())
    }

    fn unpack(&self, listed: &Listed, key: Option<&[u8]>) -> ZipResult<Unpacking> {
        // One read usually brings a small entry's header and its data.
        let capacity = listed.entry.compressed_size().saturating_add(512).min(128 << 10) as usize;
        let bytes = BufReader::with_capacity(capacity, FileCursor { file: self.file.clone(), position: 0 });
        let source = Source { entry: listed.entry.clone(), bytes: MutBorrow::new(bytes) };
        let open = OpenEntry::try_new(source, |source| {
            let entry = OwnedZipFileEntry::as_ref(&source.entry);
            entry.with_reader(source.bytes.borrow_mut(), ZipReadOptions::new().password(key))
        })?;
        Ok(Unpacking { open, left: listed.entry.size() })
    }
}

/// Windows archivers take a password in the code page of the day, as they do names.
fn spellings(password: &str) -> Vec<Vec<u8>> {
    let mut spellings = vec![password.as_bytes().to_vec()];
    for spelling in CODE_PAGES.iter().filter_map(|page| page.encode(password)) {
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
    }
    spellings
}

fn explain(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => error.into(),
        ZipError::CompressionMethodNotSupported(method) => {
            Error::new(ErrorCode::Unsupported, format!("is packed with ZIP method {method}"))
                .with_hint("Unpack it with the program that made it, or have it zipped again with Deflate.")
        }
        ZipError::UnsupportedArchive(why) => {
            Error::new(ErrorCode::Unsupported, format!("cannot be read: {why}"))
        }
        _ => Error::damaged("its ZIP header is damaged"),
    }
}

fn damaged(why: &str) -> io::Error {
    Error::damaged(format!("the stored bytes are damaged ({why})")).into()
}

struct FileCursor {
    file: ArchiveFile,
    position: u64,
}

impl Read for FileCursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // As an `Error`, a failure of the disk can be told from one of the unpacking.
        let count = self.file.read_at(buffer, self.position).map_err(Error::from)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for FileCursor {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let target = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.file.length().checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position =
            target.filter(|target| *target <= self.file.length()).ok_or_else(|| damaged("out of place"))?;
        Ok(self.position)
    }
}

struct Source {
    entry: Arc<OwnedZipFileEntry>,
    bytes: MutBorrow<BufReader<FileCursor>>,
}

type Unpacked<'a> = ZipFile<'a, BufReader<FileCursor>>;

self_cell!(
    /// The crate's reader only borrows its source, and a tree's readers own theirs.
    struct OpenEntry {
        owner: Source,
        #[not_covariant]
        dependent: Unpacked,
    }
);

struct Unpacking {
    open: OpenEntry,
    left: u64,
}

impl Read for Unpacking {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.open.with_dependent_mut(|_, reader| reader.read(buffer)).map_err(in_our_words)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| damaged("longer than declared"))?;
        if count == 0 && !buffer.is_empty() && self.left > 0 {
            return Err(damaged("shorter than declared"));
        }
        Ok(count)
    }
}

fn in_our_words(error: io::Error) -> io::Error {
    let error = match error.downcast::<Error>() {
        Ok(ours) => return ours.into(),
        Err(other) => other,
    };
    match error.downcast::<ZipError>() {
        Ok(error @ ZipError::CompressionMethodNotSupported(_)) => explain(error).into(),
        Err(error) if error.to_string().contains("larger than its declared") => {
            damaged("longer than declared")
        }
        Err(error) if error.to_string().contains("checksum") => damaged("wrong CRC"),
        _ => damaged("they do not unpack"),
    }
}
