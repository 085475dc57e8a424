//! Chooses a parser by a file's bytes. Names lie: many an `.xls` is an `.xlsx`, or text.

use std::io::Cursor;

use serde::{Deserialize, Serialize};

use super::common::{Package, Tally};
use super::ooxml::relations::{Relations, main_part};
use super::{binary_excel, delimited, odf, ooxml, pdf, rtf};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::model::{Content, Document};

const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";
/// Viewers look this far for the start of a PDF.
const HEAD_BYTES: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Parser {
    /// OOXML or OpenDocument.
    Package,
    Rtf,
    Csv,
    Tsv,
    /// Excel 97 to 2003, or any Office file with a password.
    CompoundFile,
    Xlsb,
    Pdf,
}

impl Parser {
    pub fn choose(format: Format, bytes: &[u8]) -> Result<Self> {
        let head = &bytes[..bytes.len().min(HEAD_BYTES)];
        let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start();
        if head.starts_with(b"PK\x03\x04") {
            let is_binary = Package::open(bytes)?.has("xl/workbook.bin");
            return Ok(if is_binary { Self::Xlsb } else { Self::Package });
        }
        match format {
            _ if head.starts_with(COMPOUND_FILE) => Ok(Self::CompoundFile),
            Format::Csv => Ok(Self::Csv),
            Format::Tsv => Ok(Self::Tsv),
            _ if text.starts_with(b"{\\rtf") => Ok(Self::Rtf),
            _ if memchr::memmem::find(head, b"%PDF-").is_some() => Ok(Self::Pdf),
            _ if text.starts_with(b"<") => {
                Err(Error::Unsupported("a web page or XML under another name".into()))
            }
            Format::Xls if head.contains(&b'\t') => Ok(Self::Csv),
            _ => Err(Error::Damaged("it does not start as such a file does".into())),
        }
    }

    /// Whether a library decides how deep to recurse, how long to loop and how much to allocate.
    pub fn is_unbounded(self) -> bool {
        matches!(self, Self::CompoundFile | Self::Xlsb | Self::Pdf)
    }

    pub fn parse(self, bytes: &[u8]) -> Result<Document> {
        match self {
            Self::Package => parse_package(&Package::open(bytes)?),
            Self::Rtf => rtf::reader::read(bytes),
            Self::Csv => delimited::read(bytes, None),
            Self::Tsv => delimited::read(bytes, Some(b'\t')),
            Self::CompoundFile => parse_compound_file(bytes),
            Self::Xlsb => binary_excel::cells::read_xlsb(bytes),
            Self::Pdf => pdf::document::read(bytes),
        }
    }
}

fn parse_package(package: &Package) -> Result<Document> {
    if odf::document::is_open_document(package) {
        return odf::document::read(package);
    }
    let part = main_part(package)?;
    let (xml, relations) = (package.xml(&part)?, Relations::of(package, &part)?);
    match xml.root().name() {
        "document" => ooxml::word::read(xml.root(), &relations),
        "workbook" => ooxml::excel::read(xml.root(), &relations),
        "presentation" => ooxml::powerpoint::read(xml.root(), &relations),
        _ => Err(Error::Unsupported("another kind of Office file".into())),
    }
}

fn parse_compound_file(bytes: &[u8]) -> Result<Document> {
    // calamine opens some files that are too broken for this look.
    let compound = cfb::CompoundFile::open(Cursor::new(bytes)).ok();
    let has = |stream: &str| compound.as_ref().is_some_and(|compound| compound.exists(stream));
    if has("EncryptedPackage") {
        return Err(Error::Password);
    }
    if has("WordDocument") || has("PowerPoint Document") {
        return Err(Error::Unsupported("a file of Word or PowerPoint from before 2007".into()));
    }
    binary_excel::cells::read_xls(bytes)
}

/// Windows makes a new document as a file of no bytes, and Office opens that as empty.
pub(super) fn empty_document(format: Format) -> Result<Document> {
    let content = match format {
        Format::Docx | Format::Odt | Format::Rtf => Content::Text(Vec::new()),
        Format::Xlsx | Format::Xls | Format::Xlsb | Format::Ods => Content::Sheets(Vec::new()),
        Format::Csv | Format::Tsv => Content::Sheets(vec![Default::default()]),
        Format::Pptx | Format::Odp => Content::Slides(Vec::new()),
        Format::Pdf => return Err(Error::Damaged("it is empty".into())),
    };
    Ok(Tally::default().into_document(content))
}
