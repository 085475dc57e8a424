//! The order of writes: finish what an interrupted save left; add the new entries and a new
//! directory after the old end; flush; add the end record; flush; hide what is dead; flush.

use std::io;
use std::path::Path;

use foldhash::HashSet;

use super::plan::Plan;
use super::tidy;
use crate::disk::{ArchiveFile, Extension, Output, Replacement, Section, WhenPresent};
use crate::formats::container::layout::{Piece, pieces};
use crate::formats::container::member::Member;
use crate::formats::container::reader::ZipReader;
use crate::formats::container::writer::ZipWriter;
use crate::model::{Error, ErrorCode, Job, Result};

/// A smaller archive is rewritten in a moment, and a rename is simpler to trust.
const LARGE_BYTES: u64 = 64_000_000;

#[cfg(test)]
thread_local!(static EXTENDS_ALL: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// Treats every archive as large, for the rest of this test.
#[cfg(test)]
pub(crate) fn extend_small_archives() {
    EXTENDS_ALL.set(true);
}

fn is_large(zip: &ZipReader) -> bool {
    #[cfg(test)]
    if EXTENDS_ALL.get() {
        return true;
    }
    zip.length >= LARGE_BYTES
}

/// The next state of a ZIP, being written after the last one. The caller holds the lock.
pub(crate) struct InPlace<'a> {
    base: &'a ZipReader,
    path: &'a Path,
    /// All of the last state, in order.
    pieces: Vec<Piece>,
    out: Extension,
    job: &'a Job,
}

impl<'a> InPlace<'a> {
    /// Tidies up after an interrupted save. Gives none for a ZIP that has to be rewritten.
    pub fn begin(base: &'a ZipReader, path: &'a Path, job: &'a Job) -> Result<Option<Self>> {
        if !is_large(base) {
            return Ok(None);
        }
        let Some(mut out) = Extension::begin(path, &base.file, job) else { return Ok(None) };
        let pieces: Vec<Piece> = pieces(&base.file).collect();
        let Some(dead) = unlisted(&pieces, base) else { return Ok(None) };
        // A killed save's last writes may not be on the disk yet, and all that follows builds on them.
        out.flush()?;
        let has_tail = out.length() > base.length;
        if has_tail {
            out.cut_to(base.length)?;
        }
        if has_tail || !dead.iter().all(|piece| tidy::is_hidden(piece)) {
            tidy::hide(&dead, &mut out)?;
        }
        Ok(Some(Self { base, path, pieces, out, job }))
    }

    pub fn writer(&mut self) -> ZipWriter<'_> {
        ZipWriter::after(self.base, &mut self.out)
    }

    /// Makes the writer's members the archive, and gives its length.
    pub fn commit(mut self, members: Vec<Member>) -> Result<u64> {
        let pieces = std::mem::take(&mut self.pieces);
        let plan = Plan::new(&members, &pieces, self.base.length);
        let can_extend = plan.is_possible() && !self.replaces_damage(&members);
        if !can_extend || plan.wastes_a_quarter(self.out.length()) {
            match self.rewritten(&members) {
                Ok(rewritten) => return self.give_way_to(rewritten),
                Err(error) if can_extend && error.code() == ErrorCode::Io => {
                    self.warn("its unused space was not freed", &error);
                }
                Err(error) => return Err(error),
            }
        }
        self.extend(members, &plan)?;
        let _finishing = self.job.beyond_cancelling();
        if let Err(error) = tidy::hide(&plan.dead, &mut self.out) {
            self.warn("until the next save, programs that read it from a pipe may see old files", &error);
        }
        Ok(self.out.length())
    }

    /// The same, leaving nothing of the last state behind.
    pub fn rewrite(self, members: &[Member]) -> Result<u64> {
        let rewritten = self.rewritten(members)?;
        self.give_way_to(rewritten)
    }

    fn give_way_to(self, rewritten: Replacement) -> Result<u64> {
        let length = rewritten.written()?.length();
        rewritten.commit(WhenPresent::ReplaceUnchanged(self.out.abandon()?))?;
        Ok(length)
    }

    fn warn(&self, what: &str, why: &Error) {
        self.job.warn(format!("{}: {what}: {}", self.path.display(), why.message()));
    }

    /// Whether a member was written again because it had rotted. Readers from a pipe check dead entries too.
    fn replaces_damage(&self, members: &[Member]) -> bool {
        let is_new = |member: &&Member| member.header_start >= self.base.length;
        let new: HashSet<(u32, u64)> = members.iter().filter(is_new).map(|new| (new.crc, new.size)).collect();
        let kept: HashSet<u64> = members.iter().map(|member| member.header_start).collect();
        let is_replaced =
            |old: &&Member| !kept.contains(&old.header_start) && new.contains(&(old.crc, old.size));
        let is_sound = |old: &Member| {
            self.base.stream(old).is_ok_and(|mut bytes| io::copy(&mut bytes, &mut io::sink()).is_ok())
        };
        !self.base.members.iter().filter(is_replaced).all(is_sound)
    }

    /// The same members without the dead space, beside the archive.
    fn rewritten(&self, members: &[Member]) -> Result<Replacement> {
        let mut replacement = Replacement::begin(self.path, self.job)?;
        let mut zip = ZipWriter::new(&mut replacement);
        copy_all(members.iter(), &self.out.written()?, &mut zip, self.job)?;
        zip.finish()?;
        Ok(replacement)
    }

    fn extend(&mut self, mut members: Vec<Member>, plan: &Plan<'_>) -> Result<()> {
        let end = self.out.length();
        let mut zip = ZipWriter::starting_at(end, &mut self.out);
        copy_all(plan.moving.iter().map(|&index| &members[index]), &self.base.file, &mut zip, self.job)?;
        for (&index, moved) in plan.moving.iter().zip(std::mem::take(&mut zip.members)) {
            members[index] = moved;
        }
        zip.members = members;
        let end_record = zip.write_directory()?;
        self.out.commit(&end_record)
    }
}

fn copy_all<'m>(
    members: impl Iterator<Item = &'m Member> + Clone,
    from: &ArchiveFile,
    zip: &mut ZipWriter<'_>,
    job: &Job,
) -> Result<()> {
    job.begin("Copying what is unchanged", members.clone().map(|member| member.packed).sum());
    let mut section = Section::new(from, 0, from.length());
    for member in members {
        zip.copy(&mut section, member, member.name.clone(), member.attributes)?;
        job.advance(member.packed)?;
    }
    Ok(())
}

/// The pieces that a ZIP's directory does not list. None unless the pieces are the whole ZIP, and
/// those can be hidden.
fn unlisted<'p>(pieces: &'p [Piece], zip: &ZipReader) -> Option<Vec<&'p Piece>> {
    let (directory, before) = pieces.split_last()?;
    let listed: HashSet<u64> = zip.members.iter().map(|member| member.header_start).collect();
    let dead: Vec<&Piece> = before.iter().filter(|piece| !listed.contains(&piece.start)).collect();
    let is_whole = directory.header.is_none()
        && directory.end == zip.length
        && dead.len() + listed.len() == before.len();
    (is_whole && dead.iter().all(|piece| tidy::can_be_hidden(piece))).then_some(dead)
}
