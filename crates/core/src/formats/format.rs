//! The list of formats, and what each can hold.

use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::container::{self, ZipReader};
use super::holds::Holds;
use super::{Projection, babel, codebase, jcf, snug, ultra};
use crate::disk::encryption::starts_as_age;
use crate::disk::{ArchiveFile, Section};
use crate::model::{Entry, IoContext, Job, Kind, Result, SkipReason, Skipped, Special, Tree};

/// A kind of archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A ZIP with the newest files and every earlier version.
    Jcf,
    /// Source code bundled for an AI model.
    Codebase,
    /// Documents bundled for an AI model.
    Docbase,
    /// A manifest over a content store.
    Snug,
    /// A dense directory listing.
    Ultra,
    /// Any bytes as text in 29 characters.
    Babel,
    /// A plain ZIP.
    Zip,
}

/// Choices that only some formats have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Codebase: line ends to LF, trailing blanks cut, runs of blank lines to one.
    pub normalize: bool,
    /// JCF: format 3.0.0, which keeps only what each version changed.
    pub compact: bool,
    /// JCF: write the manifest's `_checksum`.
    pub checksum: bool,
    /// Ultra: use the `COMPRESSED_V1` wrapper.
    pub wrap: bool,
}

const ALL: [Format; 7] =
    [Format::Jcf, Format::Codebase, Format::Docbase, Format::Snug, Format::Ultra, Format::Babel, Format::Zip];

impl Format {
    /// The ending of its files' names, without the first dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Jcf => "jcf",
            Self::Codebase => "codebase.json",
            Self::Docbase => "docbase.json",
            Self::Snug => "snug",
            Self::Ultra => "ultra",
            Self::Babel => "babel",
            Self::Zip => "zip",
        }
    }

    /// The format that a file's name asks for.
    pub fn from_name(path: &Path) -> Option<Self> {
        if has_encrypted_name(path) {
            return Some(Self::Jcf);
        }
        let name = lowercase_name(path);
        ALL.into_iter()
            .find(|format| name.strip_suffix(format.extension()).is_some_and(|stem| stem.ends_with('.')))
    }

    /// The format that a file's content shows, or none for a folder or any other file.
    pub fn detect(path: &Path) -> Result<Option<Self>> {
        if !std::fs::metadata(path).at(path)?.is_file() {
            return Ok(None);
        }
        let file = ArchiveFile::open(path).at(path)?;
        let head = head_of(&file).at(path)?;
        if starts_as_age(&head) {
            // Only its password would show what is in it. A sync program may have added to the name.
            return Ok(lowercase_name(path).contains(".jcf").then_some(Self::Jcf));
        }
        Ok(match Self::sniff(&head) {
            Some(Self::Zip)
                if starts_as_jcf(&head)
                    || ZipReader::open(file).is_ok_and(|mut zip| jcf::is_jcf(&mut zip)) =>
            {
                Some(Self::Jcf)
            }
            Some(Self::Codebase) if memchr::memmem::find(&head, b"docbase_compressed").is_some() => {
                Some(Self::Docbase)
            }
            other => other,
        })
    }

    /// Which reader takes a file that starts so. That reader tells JCF from ZIP, and Docbase from Codebase.
    pub(crate) fn sniff(head: &[u8]) -> Option<Self> {
        type Sniff = fn(&[u8]) -> bool;
        let readers: [(Sniff, Self); 5] = [
            (container::sniff, Self::Zip),
            (ultra::sniff, Self::Ultra),
            (codebase::sniff, Self::Codebase),
            (snug::sniff, Self::Snug),
            (babel::sniff, Self::Babel),
        ];
        readers.into_iter().find_map(|(sniff, format)| sniff(head).then_some(format))
    }

    /// What it can hold. A Babel file of a folder holds a JCF.
    pub fn holds(self) -> Holds {
        match self {
            Self::Jcf | Self::Babel => Holds {
                history: true,
                messages: true,
                tags: true,
                refs: true,
                description: true,
                ..Holds::FOLDER
            },
            Self::Codebase | Self::Docbase => Holds { contents: true, messages: true, ..Holds::NOTHING },
            Self::Snug => Holds { owners: true, owner_names: true, messages: true, ..Holds::FOLDER },
            Self::Ultra => Holds { contents: false, owners: true, ..Holds::FOLDER },
            Self::Zip => Holds::FOLDER,
        }
    }

    pub(crate) fn bundle_mode(self) -> Option<codebase::Mode> {
        match self {
            Self::Codebase => Some(codebase::Mode::Code),
            Self::Docbase => Some(codebase::Mode::Docs),
            _ => None,
        }
    }

    /// A tree as this format would hold it.
    pub(crate) fn project(
        self,
        tree: &Tree,
        options: WriteOptions,
        all: bool,
        job: &Job,
    ) -> Result<Projection> {
        if let Some(mode) = self.bundle_mode() {
            return codebase::project(tree, mode, options.normalize, all, job);
        }
        if self == Self::Ultra {
            let Projection { tree, skipped } = ultra::project(tree);
            return Ok(Projection { tree: tree.as_listing(), skipped });
        }
        Ok(without_special_files(tree))
    }
}

fn lowercase_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether a name asks for a JCF with a password.
pub(crate) fn has_encrypted_name(path: &Path) -> bool {
    lowercase_name(path).ends_with(".jcf.age")
}

/// Drops and names pipes, sockets and devices.
pub(crate) fn without_special_files(tree: &Tree) -> Projection {
    let describe = |entry: &Entry| match entry.special {
        Some(Special::Pipe) => "a named pipe",
        Some(Special::Socket) => "a socket",
        _ => "a device",
    };
    let special = tree.entries().iter().filter(|entry| entry.kind == Kind::Other);
    let skipped: Vec<_> =
        special.map(|entry| Skipped::new(&entry.path, SkipReason::NotHeld, describe(entry))).collect();
    let tree =
        if skipped.is_empty() { tree.clone() } else { tree.filtered(|entry| entry.kind != Kind::Other) };
    Projection { tree, skipped }
}

pub(crate) fn head_of(file: &ArchiveFile) -> std::io::Result<Vec<u8>> {
    let mut head = Vec::new();
    Section::new(file, 0, 64 << 10).read_to_end(&mut head).map(|_| head)
}

pub(crate) fn starts_as_jcf(head: &[u8]) -> bool {
    container::sniff(head)
        && head.get(30..).is_some_and(|rest| rest.starts_with(b"mimetypeapplication/x-jcf"))
}

impl std::fmt::Display for Format {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Jcf => out.write_str("JCF"),
            Self::Zip => out.write_str("ZIP"),
            other => write!(out, "{other:?}"),
        }
    }
}
