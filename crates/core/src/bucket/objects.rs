//! A Snug's store in a bucket, with the names that it has in a folder.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use object_store::MultipartId;
use object_store::multipart::MultipartStore;

use super::client::Bucket;
use crate::model::{Job, Result};

/// S3 takes at most 10,000 parts, of at least 5 MiB but for the last.
const PART_BYTES: u64 = 8 << 20;
const MOST_PARTS: u64 = 9_000;

pub(crate) struct BucketStore {
    bucket: Bucket,
    sizes: BTreeMap<String, u64>,
}

fn next_part(reader: &mut dyn Read, size: u64) -> Result<Vec<u8>> {
    let mut part = Vec::new();
    reader.take(size).read_to_end(&mut part)?;
    Ok(part)
}

impl BucketStore {
    pub fn list(bucket: Bucket) -> Result<Self> {
        Ok(Self { sizes: bucket.sizes("")?, bucket })
    }

    pub fn size_of(&self, name: &str) -> Option<u64> {
        self.sizes.get(name).copied()
    }

    /// Streams an object, if it is there. Nothing is checked.
    pub fn open(&self, name: &str) -> Option<impl Read + use<'_>> {
        let size = self.size_of(name)?;
        Some(Ranges {
            bucket: &self.bucket,
            name: name.to_owned(),
            size,
            fetched: 0,
            part: Cursor::default(),
        })
    }

    /// Stores what a reader gives, and tells its size. The object appears only if the reader ends well.
    pub fn add(&self, name: &str, expected_size: u64, reader: &mut dyn Read) -> Result<u64> {
        let part_size = PART_BYTES.max(expected_size / MOST_PARTS);
        let first = next_part(reader, part_size)?;
        let size = first.len() as u64;
        if size < part_size {
            self.bucket.put(name, first)?;
            return self.bucket.job.advance(size).map(|()| size);
        }
        let id = self.bucket.request(name, |store, key| async move { store.create_multipart(&key).await })?;
        let sent = self.send_parts(name, &id, part_size, &mut Cursor::new(first).chain(reader));
        if sent.is_err() {
            // Parts are paid for until they are given up, also those of a cancelled job.
            let mut bucket = self.bucket.clone();
            bucket.job = Job::new();
            let _ = bucket.request(name, |store, key| async move { store.abort_multipart(&key, &id).await });
        }
        sent
    }

    fn send_parts(&self, name: &str, id: &MultipartId, part_size: u64, reader: &mut dyn Read) -> Result<u64> {
        let (mut parts, mut total) = (Vec::new(), 0);
        loop {
            let part = next_part(reader, part_size)?;
            let (id, number, size) = (id.clone(), parts.len(), part.len() as u64);
            if part.is_empty() {
                let complete = self.bucket.request(name, |store, key| async move {
                    store.complete_multipart(&key, &id, parts).await
                });
                return complete.map(|_| total);
            }
            parts.push(self.bucket.request(name, |store, key| async move {
                store.put_part(&key, &id, number, part.into()).await
            })?);
            self.bucket.job.advance(size)?;
            total += size;
        }
    }
}

/// Reads an object one range at a time, so that no request is long.
struct Ranges<'a> {
    bucket: &'a Bucket,
    name: String,
    size: u64,
    fetched: u64,
    part: Cursor<Vec<u8>>,
}

impl Read for Ranges<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_used_up = self.part.position() == self.part.get_ref().len() as u64;
        if is_used_up && self.fetched < self.size {
            let end = self.size.min(self.fetched.saturating_add(PART_BYTES));
            self.part = Cursor::new(self.bucket.get_range(&self.name, self.fetched..end)?);
            self.fetched = end;
        }
        self.part.read(buffer)
    }
}
