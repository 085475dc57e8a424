//! The manifest of format 3.0.0: it names the lists that hold the versions, and the pieces of each pack.

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::changes::{self, ChangedVersion, ChangesReader, Style};
use super::json::{Json, invalid};
use crate::formats::container::ZipReader;
use crate::formats::jcf::deltas::frame::{self, Settings};
use crate::formats::jcf::history::{Encoding, History, ListPlace, Pack, Piece, Record, VersionList};
use crate::formats::jcf::layout::{LIST, LIST_COPY};
use crate::model::{Digest, Job, Result, limits};

/// A list takes no more versions once it is this long, so that a save packs little again.
const FULL_LIST_BYTES: usize = 96 << 10;
const SETTINGS: Settings = Settings { level: 6, checksum: false };
/// A list may unpack to this many times its length, or to [`SMALL_LIST_BYTES`].
const BOMB_RATIO: usize = 250;
const SMALL_LIST_BYTES: usize = 4 << 20;
const SKIPPABLE_FRAME: u32 = 0x184d_2a50;

/// Contents by their number among the history's, or by their hash if no version has them.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged)]
enum Name {
    Number(usize),
    Hash(Digest),
}

/// Contents, encoding, base, length and unpacked size.
#[derive(Serialize, Deserialize)]
struct ListedPiece(Name, Encoding, Option<Name>, u64, u64);

#[derive(Serialize, Deserialize)]
pub(super) struct ListedPack {
    number: u32,
    pieces: Vec<ListedPiece>,
}

/// Fills in the history's versions, and the lists that they were read from.
pub(super) fn read_versions(
    zip: &ZipReader,
    hashes: &[Digest],
    history: &mut History,
    job: &Job,
) -> Result<()> {
    let mut reader = ChangesReader::new(Style::Abridged);
    for &hash in hashes {
        job.check()?;
        let packed = read_either_copy(zip, hash)?;
        let unreadable = |why: String| invalid(&format!("{LIST}{hash}"), &format!("cannot be read: {why}"));
        let limit = SMALL_LIST_BYTES
            .max(packed.len().saturating_mul(BOMB_RATIO))
            .min(4 * limits::WHOLE_FILE_BYTES as usize);
        let plain =
            frame::decompress(&packed, &[], limit as u64).map_err(|error| unreadable(error.to_string()))?;
        let first = reader.records.len();
        for version in serde_json::Deserializer::from_slice(&plain).into_iter::<ChangedVersion>() {
            reader.push(version.map_err(|error| unreadable(error.to_string()))?)?;
        }
        for (index, record) in reader.records.iter_mut().enumerate().skip(first) {
            record.parts.list = Some(ListPlace { list: hash, index });
        }
        let versions = reader.records.len() - first;
        history.lists.push(VersionList {
            hash,
            packed: Arc::new(packed),
            versions,
            plain_length: plain.len(),
        });
    }
    history.records = reader.records;
    Ok(())
}

fn read_either_copy(zip: &ZipReader, hash: Digest) -> Result<Vec<u8>> {
    for member in [LIST, LIST_COPY].into_iter().filter_map(|prefix| zip.find(&format!("{prefix}{hash}"))) {
        match zip.read(member, limits::WHOLE_FILE_BYTES) {
            Ok(packed) if Digest::of(&packed) == hash => return Ok(packed),
            Err(error) if !error.spoils_one_file() => return Err(error),
            _ => {}
        }
    }
    Err(invalid(&format!("{LIST}{hash}"), "is missing or damaged, and so is its copy"))
}

pub(super) fn read_packs(listed: Vec<ListedPack>, history: &History) -> Result<Vec<Pack>> {
    let (numbered, empty) = (history.numbered_contents(), Digest::of(&[]));
    let hash_of = |name: Name| match name {
        Name::Hash(hash) => Ok(hash),
        Name::Number(number) => numbered
            .get(number)
            .copied()
            .ok_or_else(|| invalid("historyPacks", "names contents that no version has")),
    };
    let mut packs = Vec::new();
    for pack in listed {
        let mut pieces = Vec::with_capacity(pack.pieces.len());
        for ListedPiece(contents, encoding, base, length, unpacked) in pack.pieces {
            let base = base.map_or(Ok(empty), hash_of)?;
            pieces.push(Piece { contents: hash_of(contents)?, base, encoding, length, unpacked });
        }
        packs.push(Pack { number: pack.number, pieces });
    }
    Ok(packs)
}

/// The lists for the history as it is now. Those before the first changed version stay as they are.
pub(crate) fn version_lists(history: &History) -> Result<Vec<VersionList>> {
    let (mut lists, mut next) = (Vec::new(), 0);
    for list in &history.lists {
        let end = next + list.versions;
        let is_in_place = |index| {
            let place = history.records.get(index).and_then(|record: &Record| record.parts.list);
            place == Some(ListPlace { list: list.hash, index })
        };
        let takes_more = list.plain_length < FULL_LIST_BYTES && end < history.records.len();
        if takes_more || !(next..end).all(is_in_place) {
            break;
        }
        lists.push(list.clone());
        next = end;
    }
    let mut runs: Vec<Run> = Vec::new();
    for index in next..history.records.len() {
        let mut run = runs.pop_if(|run| run.plain.len() < FULL_LIST_BYTES).unwrap_or_default();
        run.plain.extend(changes::version(history, index, Style::Abridged));
        run.plain.push(b'\n');
        run.versions += 1;
        runs.push(run);
    }
    lists.extend(runs.into_par_iter().map(Run::pack).collect::<Result<Vec<_>>>()?);
    Ok(lists)
}

#[derive(Default)]
struct Run {
    plain: Vec<u8>,
    versions: usize,
}

impl Run {
    fn pack(self) -> Result<VersionList> {
        let mut packed = frame::compress(&self.plain, &[], SETTINGS)?;
        // A list of very regular names must not be taken for a bomb when it is read.
        let padding = self.plain.len().div_ceil(BOMB_RATIO).saturating_sub(packed.len());
        if padding > 0 && self.plain.len() > SMALL_LIST_BYTES {
            packed.extend([SKIPPABLE_FRAME, padding as u32].map(u32::to_le_bytes).as_flattened());
            packed.resize(packed.len() + padding, 0);
        }
        let (hash, plain_length) = (Digest::of(&packed), self.plain.len());
        Ok(VersionList { hash, packed: Arc::new(packed), versions: self.versions, plain_length })
    }
}

/// All that follows the opening of `versionLists`, less the last brace.
pub(crate) fn ending(history: &History) -> Vec<u8> {
    let numbers: HashMap<Digest, usize> = history.numbered_contents().into_iter().zip(0..).collect();
    let name_of = |hash: Digest| numbers.get(&hash).map_or(Name::Hash(hash), |&number| Name::Number(number));
    let empty = Digest::of(&[]);
    let listed = |piece: &Piece| {
        let base = (piece.base != empty).then(|| name_of(piece.base));
        ListedPiece(name_of(piece.contents), piece.encoding, base, piece.length, piece.unpacked)
    };
    let mut packs = Vec::new();
    for pack in &history.packs {
        packs.push(ListedPack { number: pack.number, pieces: pack.pieces.iter().map(listed).collect() });
    }
    let hashes: Vec<String> = history.lists.iter().map(|list| format!("\"{}\"", list.hash)).collect();
    let mut json = Json { bytes: hashes.join(",").into_bytes() };
    json.bytes.extend(changes::ending(history));
    json.field("historyPacks", &packs);
    json.bytes
}
