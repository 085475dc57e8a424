//! The JSON forms: a main file of version 1 or 2, and an index.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::error::Category;

use super::document::{Document, Listed};
use super::layout::{GENERATOR, GZIP_PREFIX, Mode};
use super::stored::Stored;
use crate::formats::text::excerpt;
use crate::model::{Error, ErrorCode, Indexed, Label, Result, parse_time};

/// Only enough to tell what the file is, since a later version may change all the rest.
#[derive(Deserialize)]
struct Identity {
    _protocol: Option<Protocol>,
    _index_version: Option<Version>,
    base: Option<IgnoredAny>,
    meta: Option<IgnoredAny>,
    files: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Protocol {
    version: Version,
    format: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "the version is neither text nor a number")]
enum Version {
    Text(String),
    Number(f64),
}

impl Version {
    fn supported(self) -> Result<String> {
        let version = match self {
            Self::Text(text) => text,
            Self::Number(number) => format!("{number:?}"),
        };
        if matches!(version.split('.').next(), Some("1" | "2")) {
            return Ok(version);
        }
        let message = format!("is Codebase version {}, and this release reads 1 and 2", excerpt(&version));
        Err(Error::new(ErrorCode::Unsupported, message))
    }
}

/// A count, which a tool that rewrote the JSON may have spelled as `3.0` or `"3"`.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Count(u64);

impl TryFrom<Value> for Count {
    type Error = &'static str;

    fn try_from(value: Value) -> std::result::Result<Self, Self::Error> {
        let whole = value.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        let count =
            value.as_u64().or(whole.map(|number| number as u64)).or_else(|| value.as_str()?.parse().ok());
        count.map(Self).ok_or("a count is not a whole number")
    }
}

#[derive(Deserialize)]
struct Main<'a> {
    #[serde(default)]
    meta: Meta,
    #[serde(borrow)]
    files: Vec<File<'a>>,
}

#[derive(Default, Deserialize)]
struct Meta {
    generated_at: Option<String>,
    mode: Option<String>,
    total_files: Option<Count>,
    generator: Option<String>,
    normalized: Option<bool>,
    author: Option<String>,
    message: Option<String>,
}

#[derive(Deserialize)]
struct File<'a> {
    p: String,
    h: Option<String>,
    #[serde(borrow)]
    c: Cow<'a, str>,
}

#[derive(Deserialize)]
struct Index {
    generator: Option<String>,
    mode: Option<String>,
    all_files: Vec<IndexRow>,
}

#[derive(Deserialize)]
struct IndexRow {
    p: String,
    s: Count,
    l: Option<String>,
    h: Option<String>,
    loc: Option<Count>,
    cs: Option<Count>,
}

pub(super) fn not_a_bundle(why: &str) -> Error {
    Error::new(ErrorCode::NotAnArchive, format!("is not a Codebase bundle: {why}"))
}

fn from_json<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| {
        let (message, line, column) = (error.to_string(), error.line(), error.column());
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause: String = cause.chars().take(200).collect();
        Error::damaged(match error.classify() {
            Category::Eof => format!("is cut short in line {line}"),
            Category::Syntax => format!("line {line}, column {column}: the JSON is not valid: {cause}"),
            _ => format!("line {line}, column {column}: {cause}"),
        })
    })
}

fn is_sheaf(generator: Option<String>) -> bool {
    generator.is_some_and(|name| name.split(' ').next() == Some(GENERATOR))
}

fn mode_named(name: Option<&str>) -> Mode {
    if name.is_some_and(|name| name.starts_with(Mode::Docs.name())) { Mode::Docs } else { Mode::Code }
}

pub(super) fn parse(text: &str) -> Result<Document> {
    let Identity { _protocol: protocol, _index_version: index_version, base, meta, files } = from_json(text)?;
    match (protocol, index_version) {
        (Some(protocol), _) => parse_main(text, protocol.version.supported()?, protocol.format.as_deref()),
        (None, Some(version)) => parse_index(text, version.supported()?),
        (None, None) if files.is_some() && base.or(meta).is_some() => parse_main(text, "1.0".into(), None),
        (None, None) => Err(not_a_bundle("it is JSON without “_protocol”, or “meta” and “files”")),
    }
}

fn parse_main(text: &str, version: String, format: Option<&str>) -> Result<Document> {
    let Main { meta, files } = from_json(text)?;
    let is_from_sheaf = is_sheaf(meta.generator);
    // The first JSON form mistook headings for files, and gave those no hash.
    let has_headings = version.starts_with('1') && !is_from_sheaf;
    let listed = |file: File| {
        let is_gzip = file.c.starts_with(GZIP_PREFIX);
        Listed { path: file.p, md5: file.h, indexed: None, stored: Some(Stored::new(text, file.c, is_gzip)) }
    };
    let (author, message) = (meta.author.unwrap_or_default(), meta.message.unwrap_or_default());
    Ok(Document {
        files: files.into_iter().filter(|file| !has_headings || file.h.is_some()).map(listed).collect(),
        stated_files: meta.total_files.filter(|_| !has_headings).map(|count| count.0 as usize),
        label: Label {
            author,
            message,
            time: meta.generated_at.as_deref().and_then(parse_time),
            automatic: false,
        },
        normalized: meta.normalized.unwrap_or(false),
        is_from_sheaf,
        ..Document::new(mode_named(meta.mode.as_deref().or(format)), version)
    })
}

fn parse_index(text: &str, version: String) -> Result<Document> {
    let Index { generator, mode, all_files } = from_json(text)?;
    let listed = |row: IndexRow| {
        let [lines, stored_size] = [row.loc, row.cs].map(|count| count.map(|count| count.0));
        let indexed = Box::new(Indexed { language: row.l, md5: row.h, lines, stored_size });
        Listed { path: row.p, md5: None, indexed: Some((row.s.0, indexed)), stored: None }
    };
    let files = all_files.into_iter().map(listed).collect();
    Ok(Document {
        files,
        is_index: true,
        is_from_sheaf: is_sheaf(generator),
        ..Document::new(mode_named(mode.as_deref()), version)
    })
}
