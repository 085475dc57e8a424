//! A file's contents as the bundle spells them.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use std::ops::Range;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::bufread::MultiGzDecoder;
use foldhash::HashMap;
use md5::{Digest as _, Md5};

use super::layout::GZIP_PREFIX;
use crate::formats::bounded::{too_large, unpacking_error};
use crate::model::{Contents, Digest, Entry, Error, Hasher, Reader, RelPath, Result};

/// The most that one file may unpack to: four times what Sheaf takes in, as converting can grow it.
const FILE_BYTES: u64 = 64 << 20;

enum Spelling {
    /// As it stands in the bundle's text, which saves a copy of it all.
    Span(Range<usize>),
    Unescaped(String),
}

pub(super) struct Stored {
    spelling: Spelling,
    is_gzip: bool,
}

/// What reading a file to its end showed.
pub(super) struct Facts {
    pub size: u64,
    pub sha256: Digest,
    pub md5: String,
}

impl Stored {
    /// Where `value` is borrowed, it is from `bundle`.
    pub fn new(bundle: &str, value: Cow<str>, is_gzip: bool) -> Self {
        let spelling = match value {
            Cow::Borrowed(part) => {
                let start = part.as_ptr().addr() - bundle.as_ptr().addr();
                Spelling::Span(start..start + part.len())
            }
            Cow::Owned(text) => Spelling::Unescaped(text),
        };
        Self { spelling, is_gzip }
    }

    fn text<'a>(&'a self, bundle: &'a str) -> &'a str {
        match &self.spelling {
            Spelling::Span(range) => &bundle[range.clone()],
            Spelling::Unescaped(text) => text,
        }
    }

    fn base64<'a>(&'a self, bundle: &'a str) -> Option<&'a str> {
        self.text(bundle).strip_prefix(GZIP_PREFIX).filter(|_| self.is_gzip)
    }

    /// Whether it is taken as plain text, though it looks like base64, perhaps after a prefix not known here.
    pub fn looks_packed(&self, bundle: &str) -> bool {
        let text = self.text(bundle);
        let digits =
            text.split_once(':').filter(|(prefix, _)| prefix.len() <= 8).map_or(text, |(_, rest)| rest);
        let is_base64 = |byte: u8| byte.is_ascii_alphanumeric() || b"+/=-_\r\n".contains(&byte);
        let first_line = digits.lines().next().unwrap_or_default();
        !self.is_gzip && first_line.len() >= 20 && digits.bytes().all(is_base64)
    }

    fn open<'a>(&'a self, bundle: &'a str) -> Result<Reader<'a>> {
        let Some(encoded) = self.base64(bundle) else {
            return Ok(Box::new(self.text(bundle).as_bytes()));
        };
        let decode = |digits: &str| STANDARD_NO_PAD.decode(digits.trim_end_matches('='));
        let packed = decode(encoded)
            .or_else(|_| decode(&encoded.split_ascii_whitespace().collect::<String>()))
            .map_err(|_| Error::damaged("its base64 data is damaged"))?;
        Ok(Box::new(MultiGzDecoder::new(Cursor::new(packed))))
    }

    /// Reads the file through, telling `advance` of each part, and holding none of it.
    pub fn examine(&self, bundle: &str, advance: &dyn Fn(u64) -> Result<()>) -> Result<Facts> {
        let (mut reader, mut buffer) = (self.open(bundle)?, [0; 32 << 10]);
        let (mut size, mut sha256, mut md5) = (0, Hasher::default(), Md5::new());
        loop {
            let count = reader.read(&mut buffer).map_err(|error| unpacking_error("gzip", error))?;
            if count == 0 {
                return Ok(Facts { size, sha256: sha256.finish(), md5: hex::encode(md5.finalize()) });
            }
            size += count as u64;
            if size > FILE_BYTES {
                return Err(too_large("unpacks to more than 64 MiB, the limit for a file in a bundle"));
            }
            advance(count as u64)?;
            sha256.update(&buffer[..count]);
            md5.update(&buffer[..count]);
        }
    }
}

/// The contents of a bundle whose files have all been examined.
pub(super) struct Examined {
    pub bundle: String,
    pub files: HashMap<RelPath, Result<Stored>>,
}

impl Contents for Examined {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        let file = self.files.get(&entry.path).ok_or_else(|| io::Error::from(io::ErrorKind::NotFound))?;
        file.as_ref().map_err(Error::clone)?.open(&self.bundle)
    }

    fn gzip_base64(&self, entry: &Entry) -> Option<&str> {
        self.files.get(&entry.path)?.as_ref().ok()?.base64(&self.bundle)
    }
}
