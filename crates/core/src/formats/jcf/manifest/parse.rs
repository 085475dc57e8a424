//! Parses a manifest of any major version, one version at a time, so that its size does not matter.

use std::fmt;
use std::io::{BufRead, BufReader, Read};

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::changes::{ChangesReader, Style};
use super::dialect;
use super::identify::Identifier;
use super::json::{Bounded, Fields, Json, invalid};
use super::packed::{self, ListedPack};
use crate::formats::container::{Member, ZipReader};
use crate::formats::jcf::history::{Form, History, Object};
use crate::formats::text::archive_text;
use crate::model::{Digest, Error, ErrorCode, Hasher, Job, Result, limits};

/// Ids and hashes keep real manifests under a ratio of 20 or so; a bomb is near 1,000.
const BOMB_RATIO: u64 = 250;
const SMALL_MANIFEST_BYTES: u64 = 32 << 20;

struct Parser<'a> {
    identifier: &'a mut Identifier,
    changes: ChangesReader,
    outer: Object,
    packs: Vec<ListedPack>,
    seen_full: bool,
    seen_changes: bool,
    /// Kept until the end, since a newer major version explains it better.
    fault: Option<Error>,
    job: &'a Job,
}

impl<'de> Visitor<'de> for &mut Parser<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the manifest to be an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> std::result::Result<(), A::Error> {
        while let Some(key) = fields.next_key::<String>()? {
            match key.as_str() {
                "versionHistory" | "version_history" => {
                    fields.next_value_seed(Versions { parser: self, full: true })?
                }
                "versionChanges" => fields.next_value_seed(Versions { parser: self, full: false })?,
                "historyPacks" => self.packs = fields.next_value()?,
                _ => drop(self.outer.insert(key, fields.next_value::<Bounded>()?.0)),
            }
        }
        Ok(())
    }
}

struct Versions<'p, 'a> {
    parser: &'p mut Parser<'a>,
    full: bool,
}

impl<'de> DeserializeSeed<'de> for Versions<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> std::result::Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Versions<'_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} to be a list", if self.full { "versionHistory" } else { "versionChanges" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut versions: A) -> std::result::Result<(), A::Error> {
        let parser = self.parser;
        *(if self.full { &mut parser.seen_full } else { &mut parser.seen_changes }) = true;
        for index in 0.. {
            parser.job.check().map_err(serde::de::Error::custom)?;
            let outcome = if parser.fault.is_some() {
                versions.next_element::<IgnoredAny>()?.map(|_| Ok(()))
            } else if self.full {
                versions
                    .next_element()?
                    .map(|Bounded(value)| parser.identifier.push(dialect::version(value, index)?))
            } else {
                versions.next_element()?.map(|version| parser.changes.push(version))
            };
            match outcome {
                Some(Err(fault)) => parser.fault = Some(fault),
                Some(Ok(())) => {}
                None => break,
            }
        }
        Ok(())
    }
}

fn refuse_bomb(member: &Member) -> Result<()> {
    if member.size > SMALL_MANIFEST_BYTES && member.size / member.packed.max(1) > BOMB_RATIO {
        return Err(Error::new(
            ErrorCode::TooLarge,
            format!("its manifest unpacks to {} bytes, which no real one does", member.size),
        ));
    }
    Ok(())
}

/// The manifest in memory, as UTF-8 without a byte-order mark.
fn whole_text(zip: &ZipReader, member: &Member) -> Result<Vec<u8>> {
    archive_text(zip.read(member, limits::WHOLE_FILE_BYTES)?).map(String::into_bytes)
}

/// Reads a manifest. The hashes of a 1.x one are not true until `identifier` has finished.
pub(crate) fn parse(
    zip: &ZipReader,
    member: &Member,
    identifier: &mut Identifier,
    job: &Job,
) -> Result<History> {
    refuse_bomb(member)?;
    let (changes, outer) = (ChangesReader::new(Style::Complete), Object::new());
    let mut parser = Parser {
        identifier,
        changes,
        outer,
        packs: Vec::new(),
        seen_full: false,
        seen_changes: false,
        fault: None,
        job,
    };
    let in_manifest = |error: Error| match error.code() {
        ErrorCode::Damaged => invalid(&member.name, &format!("cannot be read: {}", error.message())),
        _ => error,
    };
    // Parsing from memory is much faster, but a full manifest may be gigabytes.
    let outcome = if member.size <= 2 * SMALL_MANIFEST_BYTES {
        let text = whole_text(zip, member).map_err(in_manifest)?;
        let mut json = serde_json::Deserializer::from_slice(&text);
        json.deserialize_map(&mut parser).and_then(|()| json.end())
    } else {
        let mut stream = BufReader::with_capacity(256 << 10, zip.stream(member)?);
        if stream.fill_buf()?.starts_with(b"\xef\xbb\xbf") {
            stream.consume(3);
        }
        let mut json = serde_json::Deserializer::from_reader(stream);
        json.deserialize_map(&mut parser).and_then(|()| json.end())
    };
    job.check()?;
    let mut fields = Fields { place: String::new(), rest: parser.outer };
    let version = fields.text(&["formatVersion", "format_version"])?;
    let major = version.as_deref().map(dialect::major_version).transpose()?;
    if let Err(error) = outcome {
        if error.is_io() {
            return Err(in_manifest(std::io::Error::from(error).into()));
        }
        return Err(invalid(&member.name, &format!("cannot be parsed: {error}")));
    }
    let format_version = fields.required("formatVersion", version)?;
    parser.fault.map_or(Ok(()), Err)?;
    let mut history = History { format_version, compact: major != Some(1), ..History::default() };
    match history.form() {
        Form::Full => {
            let records = parser.seen_full.then_some(parser.identifier.take_records()?);
            history.records = fields.required("versionHistory", records)?;
        }
        Form::Changes => {
            history.records =
                fields.required("versionChanges", parser.seen_changes.then_some(parser.changes.records))?;
        }
        Form::Packed => {
            let hashes = fields
                .take_as(&["versionLists"], "a list of hashes", |list| serde_json::from_value(list).ok())?;
            let hashes: Vec<Digest> = fields.required("versionLists", hashes)?;
            packed::read_versions(zip, &hashes, &mut history, job)?;
            history.packs = packed::read_packs(parser.packs, &history)?;
        }
    }
    parser.identifier.encrypted.extend(dialect::read_outer_fields(&mut history, fields)?);
    Ok(history)
}

/// How a manifest ends when `_checksum` is its last field.
pub(crate) fn checksum_ending(checksum: Digest) -> String {
    format!(r#","_checksum":"{checksum}"}}"#)
}

/// Whether `_checksum` is the SHA-256 of the manifest without it, as `JSON.stringify` prints it.
pub(crate) fn checksum_holds(zip: &ZipReader, member: &Member) -> Result<bool> {
    // A manifest that is already in that form is checked as it streams by.
    let ending_length = checksum_ending(Digest([0; 32])).len() as u64;
    let (mut stream, mut hasher, mut ending) = (zip.stream(member)?, Hasher::default(), Vec::new());
    std::io::copy(&mut stream.by_ref().take(member.size.saturating_sub(ending_length)), &mut hasher)?;
    stream.read_to_end(&mut ending)?;
    hasher.update(b"}");
    if ending == checksum_ending(hasher.finish()).as_bytes() {
        return Ok(true);
    }
    let Ok(Bounded(Value::Object(mut manifest))) = serde_json::from_slice(&whole_text(zip, member)?) else {
        return Ok(false);
    };
    let stated = manifest.shift_remove("_checksum");
    let mut json = Json::default();
    json.object(&manifest);
    Ok(stated.as_ref().and_then(Value::as_str).and_then(Digest::parse) == Some(Digest::of(&json.bytes)))
}
