//! The contents that a manifest names, and reading them with their hash checked.

use std::io::{self, Read};

use md5::Md5;
use sha1::Sha1;
use sha2::digest::DynDigest;
use sha2::{Sha256, Sha512};

use crate::formats::text::excerpt;
use crate::model::{Digest, Error, ErrorCode, Reader, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Algorithm {
    Sha256,
    Sha512,
    Sha1,
    Md5,
}

/// One file's contents, by hash.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Object {
    /// Lower-case letters and digits only, so that it is safe as a file name.
    hash: Box<str>,
    algorithm: Algorithm,
    /// What the manifest says, if it does.
    pub size: Option<u64>,
}

impl Object {
    pub(super) fn new(hash: &str, algorithm: &str, size: Option<u64>) -> Result<Self> {
        let algorithm = match algorithm.to_ascii_lowercase().replace('-', "").as_str() {
            "sha256" => Algorithm::Sha256,
            "sha512" => Algorithm::Sha512,
            "sha1" => Algorithm::Sha1,
            "md5" => Algorithm::Md5,
            _ => {
                let message = format!("the hash algorithm {} is unknown", excerpt(algorithm));
                return Err(Error::new(ErrorCode::Unsupported, message));
            }
        };
        // The specification's examples shorten their hashes, with or without dots.
        let name = hash.strip_suffix("...").unwrap_or(hash);
        if !(4..=128).contains(&name.len()) || !name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return Err(Error::damaged(format!("{} is not a hash", excerpt(hash))));
        }
        Ok(Self { hash: name.to_ascii_lowercase().into(), algorithm, size })
    }

    pub(super) fn of_sha256(digest: Digest, size: u64) -> Self {
        Self { hash: digest.to_string().into(), algorithm: Algorithm::Sha256, size: Some(size) }
    }

    pub fn hash(&self) -> &str {
        &self.hash
    }

    pub(super) fn sha256(&self) -> Option<Digest> {
        Digest::parse(&self.hash).filter(|_| self.algorithm == Algorithm::Sha256)
    }

    /// Wraps a reader so that it fails unless it gives this object's bytes.
    pub fn checked<'a>(&self, inner: impl Read + 'a) -> Reader<'a> {
        let hasher: Box<dyn DynDigest> = match self.algorithm {
            Algorithm::Sha256 => Box::new(Sha256::default()),
            Algorithm::Sha512 => Box::new(Sha512::default()),
            Algorithm::Sha1 => Box::new(Sha1::default()),
            Algorithm::Md5 => Box::new(Md5::default()),
        };
        Box::new(Checked { inner, hasher, length: 0, object: self.clone(), is_proved: false })
    }

    pub(super) fn damaged(&self, how: &str) -> Error {
        Error::damaged(format!("its object {} {how}", self.hash))
            .with_hint("Pull the object from another store, or save the original file again.")
    }
}

struct Checked<R> {
    inner: R,
    hasher: Box<dyn DynDigest>,
    length: u64,
    object: Object,
    is_proved: bool,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        self.length += count as u64;
        let at_end = count == 0 && !buffer.is_empty();
        if self.object.size.is_some_and(|size| self.length > size || at_end && self.length < size) {
            return Err(self.object.damaged("is not of the size that the archive states").into());
        }
        if at_end && !self.is_proved {
            let mut digest = vec![0; self.hasher.output_size()];
            self.is_proved = self.hasher.finalize_into_reset(&mut digest).is_ok()
                && hex::encode(digest).starts_with(self.object.hash());
            if !self.is_proved {
                return Err(self.object.damaged("does not match its hash").into());
            }
        }
        Ok(count)
    }
}
