//! The ZIP file around OOXML and OpenDocument.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use encoding_rs::Encoding;
use percent_encoding::percent_decode_str;
use zip::ZipArchive;

use super::digest::Digest;
use super::limits::{MAX_BYTES, MAX_PARTS, too_many_bytes};
use super::pictures::{picture_file, picture_id};
use super::xml::Xml;
use crate::error::{Error, Result};
use crate::model::{Picture, PictureFile};

pub(crate) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    parts: BTreeMap<String, Part>,
    unpacked_bytes: Cell<u64>,
}

struct Part {
    index: usize,
    size: u64,
    crc: u32,
}

/// Writers disagree on case, slashes and escapes.
fn normal_name(name: &str) -> String {
    percent_decode_str(name).decode_utf8_lossy().replace('\\', "/").trim_start_matches('/').to_lowercase()
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let damaged = |_| Error::Damaged("it is cut short, or its list of parts is broken".into());
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.len() > MAX_PARTS {
            return Err(Error::TooLarge(format!("it has more than {MAX_PARTS} parts")));
        }
        let mut parts = BTreeMap::new();
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(damaged)?;
            if entry.encrypted() {
                return Err(Error::Password);
            }
            let name = normal_name(&String::from_utf8_lossy(entry.name_raw()));
            parts.insert(name, Part { index, size: entry.size(), crc: entry.crc32() });
        }
        Ok(Self { archive, parts, unpacked_bytes: Cell::new(0) })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&normal_name(name))
    }

    pub fn bytes(&self, name: &str) -> Result<Vec<u8>> {
        let damaged = |fault: &str| Error::Damaged(format!("{} {fault}", name.escape_debug()));
        let part = self.parts.get(&normal_name(name)).ok_or_else(|| damaged("is missing"))?;
        self.unpacked_bytes.set(self.unpacked_bytes.get().saturating_add(part.size));
        if self.unpacked_bytes.get() > MAX_BYTES as u64 {
            return Err(too_many_bytes("it unpacks to"));
        }
        let mut archive = self.archive.clone();
        let file = archive.by_index(part.index).map_err(|_| damaged("cannot be unpacked"))?;
        let mut bytes = Vec::with_capacity(part.size as usize);
        // One byte more reaches the end, where the checksum is tested, or shows that the size was a lie.
        let outcome = file.take(part.size + 1).read_to_end(&mut bytes);
        if outcome.is_err() || bytes.len() as u64 != part.size {
            return Err(damaged("does not match its checksum"));
        }
        Ok(bytes)
    }

    pub fn xml(&self, name: &str) -> Result<Xml> {
        Xml::parse(decode_xml(self.bytes(name)?), name)
    }

    pub fn optional_xml(&self, name: &str) -> Result<Option<Xml>> {
        if !self.has(name) {
            return Ok(None);
        }
        self.xml(name).map(Some)
    }

    /// The picture in a part, which is not unpacked. One that is only linked is known by its address.
    pub fn picture(&self, name: &str, description: String) -> Picture {
        let id = match self.parts.get(&normal_name(name)) {
            Some(part) => picture_id(part.crc, part.size),
            None => picture_id(crc32fast::hash(name.as_bytes()), 0),
        };
        Picture { id, description }
    }

    /// The pictures that can be drawn. Those that are damaged or past the limit are left out.
    pub fn picture_files(&self) -> Vec<PictureFile> {
        let is_picture = |name: &&String| name.contains("media/") || name.contains("pictures/");
        let names = self.parts.keys().filter(is_picture).filter(|name| !is_sound_or_film(name));
        names.filter_map(|name| picture_file(self.bytes(name).ok()?)).collect()
    }

    /// A digest of the parts whose names, in lower case, are chosen. They are not unpacked.
    pub fn digest_of_parts(&self, is_chosen: impl Fn(&str) -> bool) -> Digest {
        let chosen = self.parts.iter().filter(|(name, part)| part.size > 0 && is_chosen(name));
        let mut checksums: Vec<u32> = chosen.map(|(_, part)| part.crc).collect();
        checksums.sort_unstable();
        let mut digest = Digest::default();
        digest.add(checksums);
        digest
    }
}

fn is_sound_or_film(name: &str) -> bool {
    [".mp4", ".m4v", ".mov", ".wmv", ".avi", ".mp3", ".m4a", ".wav"].iter().any(|end| name.ends_with(end))
}

/// Both formats allow UTF-8 and UTF-16.
fn decode_xml(bytes: Vec<u8>) -> String {
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        return encoding.decode_with_bom_removal(&bytes).0.into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|fault| String::from_utf8_lossy(fault.as_bytes()).into_owned())
}
