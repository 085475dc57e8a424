//! The list of entries at a ZIP's end, with every entry of a repeated name.

use std::io::Read;
use std::sync::Arc;

use jiff::tz::TimeZone;
use zip::read::{Config, OwnedZipFileEntry};
use zip::unstable::read::ZipIterable;

use crate::disk::{ArchiveFile, Section};
use crate::formats::container::{Attributes, number_at};
use crate::model::{Error, Kind, Result};

const HEADER_BYTES: usize = 46;
const UNIX_HOSTS: [u8; 2] = [3, 19];
const UTF8_FLAG: u64 = 1 << 11;
const AES_METHOD: u64 = 99;
const DOS_FOLDER: u32 = 0x10;
const UNIX_TYPE: u32 = 0o170_000;
const UNIX_FOLDER: u32 = 0o040_000;
const UNIX_LINK: u32 = 0o120_000;

pub(super) struct Listed {
    pub entry: Arc<OwnedZipFileEntry>,
    pub is_from_unix: bool,
    /// Whether the ZIP says that the name is UTF-8.
    pub is_unicode: bool,
    pub is_aes: bool,
    pub attributes: Attributes,
}

impl Listed {
    pub fn kind(&self, name: &str) -> Kind {
        let unix_type = self.attributes.mode.map(|mode| mode & UNIX_TYPE);
        let is_marked = unix_type == Some(UNIX_FOLDER) || self.entry.external_attributes() & DOS_FOLDER != 0;
        if name.ends_with('/') || is_marked && self.entry.size() == 0 {
            Kind::Directory
        } else if unix_type == Some(UNIX_LINK) {
            Kind::Symlink
        } else {
            Kind::File
        }
    }
}

fn broken(why: impl std::fmt::Display) -> Error {
    Error::damaged(format!("is cut short or damaged: {why}"))
        .with_hint("Repair can save what is still good into a new archive.")
}

pub(super) fn list(file: &ArchiveFile) -> Result<Vec<Listed>> {
    let whole = || Section::new(file, 0, file.length());
    let mut directory = ZipIterable::try_new(whole(), Config::default()).map_err(broken)?;
    let (mut headers, zone) = (whole(), TimeZone::system());
    let (mut listed, mut packed) = (Vec::new(), 0u64);
    for entry in directory.files().map_err(broken)? {
        let entry = OwnedZipFileEntry::from(entry.map_err(broken)?);
        packed = packed.saturating_add(entry.compressed_size());
        listed.push(with_header(entry, &mut headers, &zone)?);
    }
    // Entries that share bytes are how a small ZIP is made to unpack into terabytes.
    if packed > file.length() {
        return Err(broken("its entries claim more bytes than the file has"));
    }
    Ok(listed)
}

/// Adds what the `zip` crate reads and does not pass on.
fn with_header(entry: OwnedZipFileEntry, headers: &mut Section<'_>, zone: &TimeZone) -> Result<Listed> {
    let mut header = [0; HEADER_BYTES];
    headers.move_to(entry.central_header_start());
    headers.read_exact(&mut header)?;
    let mut name = vec![0; number_at(&header, 28, 2) as usize];
    headers.read_exact(&mut name)?;
    let mut extra = vec![0; number_at(&header, 30, 2) as usize];
    headers.read_exact(&mut extra)?;

    let is_from_unix = UNIX_HOSTS.contains(&header[5]);
    let mode = Some(entry.external_attributes() >> 16).filter(|&mode| is_from_unix && mode != 0);
    let has_unicode_field = name != entry.name_raw();
    Ok(Listed {
        is_from_unix,
        is_unicode: number_at(&header, 8, 2) & UTF8_FLAG != 0 || has_unicode_field,
        is_aes: number_at(&header, 10, 2) == AES_METHOD,
        attributes: Attributes::parse(mode, number_at(&header, 12, 4) as u32, &extra, zone),
        entry: Arc::new(entry),
    })
}

/// Whether a file that the strict reader refuses is a whole ZIP with a repeated name, and no JCF.
pub(crate) fn only_repeats_names(file: &ArchiveFile) -> bool {
    let Ok(zip) = zip::ZipArchive::new(Section::new(file, 0, file.length())) else { return false };
    let has = |wanted: &str| {
        zip.file_names_raw()
            .any(|name| name.split(|byte| *byte == b'/').take(2).any(|part| part == wanted.as_bytes()))
    };
    let may_be_jcf = has("manifest.json") && (has("mimetype") || has("content") || has(".store"));
    zip.has_duplicate_names() && zip.offset() == 0 && !may_be_jcf
}
