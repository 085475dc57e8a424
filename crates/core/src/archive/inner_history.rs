//! The history inside a JCF, or inside the Babel around one.

use super::findings::{Finding, Verified};
use super::history::{VersionHistory, VersionToSave};
use super::identity::{Identity, Mark};
use super::read::{self, Body};
use super::summary::{Config, Shares, Summary};
use super::write::{AfterWriting, Target};
use crate::formats::jcf::{History, Jcf, Role};
use crate::formats::{Format, Holds, WriteOptions};
use crate::model::{Change, Counts, Job, Label, Result, Tree, Version};

/// Compacting is worth suggesting once the manifest is this large, and a quarter of the file.
const LARGE_MANIFEST_BYTES: u64 = 1 << 20;

pub(super) struct InnerHistory {
    pub jcf: Box<Jcf>,
    pub format: Format,
    pub archive_bytes: u64,
}

impl VersionHistory for InnerHistory {
    fn count(&self) -> usize {
        self.jcf.history.records.len()
    }

    fn head(&self) -> Option<usize> {
        self.jcf.history.head
    }

    fn parent(&self, index: usize) -> Option<usize> {
        self.jcf.history.records[index].parent
    }

    fn id(&self, index: usize) -> String {
        self.jcf.history.records[index].id.clone()
    }

    fn named(&self, name: &str) -> Option<usize> {
        let history = &self.jcf.history;
        let tagged = || history.records.iter().rposition(|record| record.tags.iter().any(|tag| tag == name));
        history.refs.get(name).copied().or_else(tagged)
    }

    fn identity(&self) -> Identity {
        Identity::of_history(&self.jcf.history)
    }

    fn mark_of_saved(&self, version: &Version) -> Result<Mark> {
        Ok(Mark::of_version(&version.id, &version.timestamp))
    }

    fn versions(&self) -> Vec<Version> {
        (0..self.count()).map(|index| version_at(&self.jcf.history, index)).collect()
    }

    fn label(&self, index: usize, _: &Job) -> Result<Label> {
        Ok(self.jcf.history.records[index].label.clone())
    }

    fn tree(&self, index: usize, _: &Job) -> Result<Tree> {
        self.jcf.tree(Some(index))
    }

    fn newest(&self) -> Result<Tree> {
        self.jcf.newest()
    }

    fn has_unsaved_content(&self) -> bool {
        self.jcf.unsaved.is_some()
    }

    fn changes(&self, index: usize, _: &Job) -> Result<Vec<Change>> {
        Ok(self.jcf.history.records[index].changes())
    }

    fn contents(&self, _: usize, _: &Job) -> Result<Tree> {
        Ok(Tree::without_entries(self.jcf.store.clone()))
    }

    fn holds(&self) -> Holds {
        self.format.holds()
    }

    fn options(&self) -> WriteOptions {
        let history = &self.jcf.history;
        WriteOptions { compact: history.compact, checksum: history.checksum, ..WriteOptions::default() }
    }

    fn summary(&self) -> Summary {
        let history = &self.jcf.history;
        let text = |name| history.metadata.get(name).and_then(|value| value.as_str()).unwrap_or_default();
        let tags = history.metadata.get("tags").and_then(|tags| serde_json::from_value(tags.clone()).ok());
        let Shares { newest, earlier, manifest, .. } = self.shares();
        let manifest_is_large = manifest > LARGE_MANIFEST_BYTES.max((newest + earlier) / 3);
        let history_megabytes = (earlier + manifest) as f64 / 1e6;
        Summary {
            format_version: history.format_version.clone(),
            versions: self.count() as u32,
            description: text("description").into(),
            author: text("author").into(),
            tags: tags.unwrap_or_default(),
            current_ref: history.current_ref.clone(),
            suggest_compact: !history.compact && self.count() > 2 && manifest_is_large,
            over_history_limit: history.max_history_size().is_some_and(|limit| history_megabytes > limit),
            config: Config {
                compression_level: history.compression_level(),
                auto_gc: history.auto_gc(),
                max_history_size: history.max_history_size(),
            },
            ..Summary::of_files(self.format, self.archive_bytes, self.options(), self.jcf.newest_files())
        }
    }

    fn shares(&self) -> Shares {
        let mut shares = Shares::default();
        for member in &self.jcf.store.zip.members {
            match Role::of(&member.name) {
                Role::Content => shares.newest += member.packed,
                Role::Blob(_) | Role::Delta | Role::Pack => shares.earlier += member.packed,
                Role::Structure => shares.manifest += member.packed,
                Role::Unknown => {}
            }
        }
        shares.other = self.archive_bytes.saturating_sub(shares.newest + shares.earlier + shares.manifest);
        shares
    }

    fn verify(&self, job: &Job) -> Result<Verified> {
        let (faults, files) = self.jcf.verify(job)?;
        let findings = faults.into_iter().map(|fault| Finding {
            is_error: fault.is_error,
            message: fault.message,
            versions: fault.versions.into_iter().map(|index| index as u32 + 1).collect(),
            files: fault.files,
        });
        Ok(Verified { files: files as u64, versions: self.count() as u32, findings: findings.collect() })
    }

    fn save(&self, next: VersionToSave<'_>, target: &Target<'_>) -> Result<Option<Version>> {
        let (history, _) = target.write_jcf(Some(&self.jcf), AfterWriting::PutInPlace, |draft| {
            draft.spares.push(next.spare.clone());
            let Some(tree) = next.tree else { return Ok(()) };
            draft.add_last_version(tree, next.label, next.moves)
        })?;
        if history.max_history_size().is_some() && is_over_history_limit(target) {
            target.job.warn(format!(
                "{}: its history is larger than the limit set for it; thinning it would free space",
                target.path.display()
            ));
        }
        Ok(history.head.map(|head| version_at(&history, head)))
    }

    fn rewritable(&self) -> Result<&Jcf> {
        Ok(&self.jcf)
    }
}

fn is_over_history_limit(written: &Target<'_>) -> bool {
    let Ok(read::Opened { body: Body::Jcf(jcf), format, stamp, .. }) =
        read::open(written.path, written.path, written.context, written.job)
    else {
        return false;
    };
    InnerHistory { jcf, format, archive_bytes: stamp.size }.summary().over_history_limit
}

pub(crate) fn version_at(history: &History, index: usize) -> Version {
    let record = &history.records[index];
    let parent = record.parent.map(|parent| history.records[parent].id.clone());
    let counts = Some(Counts::of(&record.changes()));
    let refs = history.refs.iter().filter(|(_, at)| **at == index).map(|(name, _)| name.clone()).collect();
    Version {
        joined: record.joined().map(String::from),
        tags: record.tags.clone(),
        refs,
        ..Version::new(record.id.clone(), index, parent, record.label.clone(), counts)
    }
}
