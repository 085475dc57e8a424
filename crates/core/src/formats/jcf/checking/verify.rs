//! Checks a JCF at all three levels: CRCs, the SHA-256 of everything rebuilt, and the manifest.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::formats::container::disagreements;
use crate::formats::jcf::history::{Cursor, History, Record, State};
use crate::formats::jcf::layout::{CHANGES, MEDIA_TYPE, MIMETYPE, Role};
use crate::formats::jcf::manifest::parse;
use crate::formats::jcf::reading::{Jcf, manifest_member};
use crate::model::{CheckedReader, Digest, Entry, Error, Job, RelPath, Result, Tree};

/// Something wrong, with the indexes of the versions and the files that it affects.
pub(crate) struct Fault {
    pub is_error: bool,
    pub message: String,
    pub versions: Vec<usize>,
    pub files: Vec<String>,
}

impl Fault {
    fn general(is_error: bool, message: impl Into<String>) -> Self {
        Self { is_error, message: message.into(), versions: Vec::new(), files: Vec::new() }
    }
}

/// A file's contents under one of its paths; twins in `content/` are separate members.
pub(crate) type Held = (RelPath, Option<Digest>);

impl Jcf {
    /// Gives every fault, and the number of different files that were rebuilt.
    pub fn verify(&self, job: &Job) -> Result<(Vec<Fault>, usize)> {
        let (unreadable, checked) = self.unreadable_files(job)?;
        let mut faults = self.affected_versions(unreadable);
        faults.extend(self.damaged_members(job)?);
        faults.extend(self.header_faults());
        faults.extend(self.manifest_faults(job)?);
        for remark in &self.history.remarks {
            faults.push(Fault::general(false, format!("{remark}; the next save puts it right")));
        }
        if self.unsaved.is_some() {
            faults.push(Fault::general(
                false,
                "content/ holds changes that no version has; the next save keeps them as one",
            ));
        }
        let zip = &self.store.zip;
        let first = zip
            .members
            .iter()
            .find(|member| member.header_start == 0)
            .filter(|member| member.name == MIMETYPE);
        if !first.is_some_and(|member| {
            member.packed == member.size && zip.read(member, 64).is_ok_and(|text| text == MEDIA_TYPE)
        }) {
            faults.push(Fault::general(
                false,
                "mimetype is not the first entry, stored; the next save puts it right",
            ));
        }
        Ok((faults, checked))
    }

    /// Rebuilds each file of each version once, and gives those that fail.
    pub fn unreadable_files(&self, job: &Job) -> Result<(HashMap<Held, Error>, usize)> {
        let unsaved = self.unsaved.iter().flat_map(Tree::files);
        let saved = self.history.all_states().map(|state| &state.entry).filter(|entry| entry.is_file());
        let mut seen = HashSet::default();
        let files: Vec<&Entry> =
            saved.chain(unsaved).filter(|entry| seen.insert((&entry.path, entry.hash, entry.size))).collect();
        job.begin(
            "Checking every version",
            files.iter().map(|entry| entry.size).fold(0, u64::saturating_add),
        );
        let contents = Tree::without_entries(self.store.clone());
        let failures = files.par_iter().filter_map(|entry| {
            let error = match contents.copy(entry, &mut io::sink(), job) {
                Ok(size) if size == entry.size => return None,
                Ok(size) => Error::damaged(format!("has {size} bytes, and the manifest says {}", entry.size)),
                Err(error) => error,
            };
            Some(if error.spoils_one_file() {
                Ok(((entry.path.clone(), entry.hash), error))
            } else {
                Err(error)
            })
        });
        Ok((failures.collect::<Result<Vec<_>>>()?.into_iter().collect(), files.len()))
    }

    fn affected_versions(&self, unreadable: HashMap<Held, Error>) -> Vec<Fault> {
        let mut by_cause: BTreeMap<(&RelPath, &str), BTreeSet<usize>> =
            unreadable.iter().map(|((path, _), error)| ((path, error.message()), BTreeSet::new())).collect();
        let mut cursor = Cursor::default();
        for index in (0..self.history.records.len()).filter(|_| !unreadable.is_empty()) {
            cursor.move_to(&self.history.records, Some(index));
            for ((path, hash), error) in &unreadable {
                if cursor
                    .states
                    .get(path)
                    .is_some_and(|state| state.entry.is_file() && state.entry.hash == *hash)
                {
                    by_cause.entry((path, error.message())).or_default().insert(index);
                }
            }
        }
        let fault = |((path, cause), versions): ((&RelPath, &str), BTreeSet<usize>)| Fault {
            is_error: true,
            message: format!("{path}: {cause}"),
            versions: versions.into_iter().collect(),
            files: vec![path.to_string()],
        };
        by_cause.into_iter().map(fault).collect()
    }

    /// Checks the entries that rebuilding the versions may not have touched.
    fn damaged_members(&self, job: &Job) -> Result<Vec<Fault>> {
        let zip = &self.store.zip;
        let rebuilt: HashSet<usize> = self.store.content.values().map(|file| file.member).collect();
        let members: Vec<_> =
            zip.members.iter().enumerate().filter(|(index, _)| !rebuilt.contains(index)).collect();
        job.begin("Checking every entry", members.iter().map(|(_, member)| member.packed).sum());
        let faults = members.par_iter().filter_map(|(_, member)| {
            let outcome = zip.stream(member).and_then(|mut stream| match Role::of(&member.name) {
                Role::Blob(hash) if self.store.encrypted.is_empty() => {
                    Ok(io::copy(&mut CheckedReader::new(stream, hash), &mut io::sink())?)
                }
                _ => Ok(io::copy(&mut stream, &mut io::sink())?),
            });
            match outcome.and_then(|_| job.advance(member.packed)).err()? {
                error if error.spoils_one_file() => {
                    Some(Ok(Fault::general(true, format!("entry {}: {}", member.name, error.message()))))
                }
                error => Some(Err(error)),
            }
        });
        faults.collect()
    }

    /// Other programs go by the directory or by the entries' own headers, so the two must agree.
    fn header_faults(&self) -> Vec<Fault> {
        let zip = &self.store.zip;
        let disputes = disagreements(zip);
        // A later save in place has renamed the headers of what it replaced.
        if zip.check_not_extended().is_err() {
            return Vec::new();
        }
        let mut names: BTreeSet<&String> = self.misdescribed.iter().collect();
        for dispute in disputes {
            let name = &zip.members[dispute.member].name;
            // ZIP programs have many ways to spell other letters.
            if dispute.on_data
                || (dispute.other_name.is_some() && (name.is_ascii() || self.indexed_changes.is_some()))
            {
                names.insert(name);
            }
        }
        let fault = |name| Fault::general(true, format!("entry {name}: its two ZIP headers disagree"));
        names.into_iter().map(fault).collect()
    }

    /// Other programs read the manifest and never the cached list of changes, so the two must agree.
    fn manifest_faults(&self, job: &Job) -> Result<Option<Fault>> {
        let zip = &self.store.zip;
        let manifest = manifest_member(zip)?;
        let reread = || -> Result<(bool, bool)> {
            Ok(match self.indexed_changes {
                Some(CHANGES) => {
                    let plain = Self::from_manifest(zip.try_clone()?, manifest, job)?;
                    (plain.checksum_fails, same_versions(&plain.history, &self.history))
                }
                Some(_) => (self.history.checksum && !parse::checksum_holds(zip, manifest)?, true),
                None => (self.checksum_fails, true),
            })
        };
        let message = match reread() {
            Ok((true, _)) => "the manifest does not match its _checksum".into(),
            Ok((_, false)) => "the manifest and the cached list of changes disagree".into(),
            Ok(_) => return Ok(None),
            Err(error) if error.spoils_one_file() => error.message().to_owned(),
            Err(error) => return Err(error),
        };
        Ok(Some(Fault {
            versions: (0..self.history.records.len()).collect(),
            ..Fault::general(true, message)
        }))
    }
}

fn same_versions(a: &History, b: &History) -> bool {
    fn effects(record: &Record) -> impl Iterator<Item = (&RelPath, Option<&Entry>)> {
        fn entry(state: &Option<std::sync::Arc<State>>) -> Option<&Entry> {
            state.as_ref().map(|state| &state.entry)
        }
        let visible = record.deltas.iter().filter(|delta| entry(&delta.before) != entry(&delta.after));
        visible.map(|delta| (&delta.path, entry(&delta.after)))
    }
    let mut pairs = a.records.iter().zip(&b.records);
    (a.head, a.records.len()) == (b.head, b.records.len())
        && pairs.all(|(a, b)| {
            (&a.id, a.parent, &a.label) == (&b.id, b.parent, &b.label) && effects(a).eq(effects(b))
        })
}
