//! Says what a source has and a format does not hold. Both are described as [`Holds`].

use std::path::Path;

use foldhash::HashSet;

use crate::archive::Archive;
use crate::formats::{Format, Holds};
use crate::model::{Entry, Job, Kind, Owner, Result, Tree};
use crate::user::{Context, PASSWORD_NOT_KEPT, is_private};

/// One sentence for each thing that is lost.
pub(super) fn losses(has: Holds, kept: Holds) -> Vec<String> {
    // Every field is named, so that one that is added must be given its sentence.
    let Holds {
        history: _, // Told with the number of versions.
        binary: _,  // Told path by path.
        contents,
        modes,
        times,
        links,
        folders,
        owners,
        owner_names,
        messages,
        tags,
        refs,
        description,
    } = has;
    let notes = [
        (contents && !kept.contents, "The contents of files are not kept, only a listing."),
        (modes && !kept.modes, "Permissions are not kept."),
        (times && !kept.times, "Modification times are not kept."),
        (links && !kept.links, "Symbolic links are not kept."),
        (folders && !kept.folders, "Empty folders are not kept."),
        (owners && !kept.owners, "Owners and groups are not kept."),
        (
            owner_names && kept.owners && !kept.owner_names,
            "The names of owners and groups are not kept, only their numbers.",
        ),
        (messages && !kept.messages, "The version's message and author are not kept."),
        (tags && !kept.tags, "Tags are not kept."),
        (refs && !kept.refs, "Named refs (branches) are not kept."),
        (description && !kept.description, "The archive's description and its own tags are not kept."),
    ];
    notes.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, sentence)| sentence.into()).collect()
}

/// What a format keeps when it is given trees and their messages, rather than a whole history.
pub(super) fn kept_of_trees(holds: Holds) -> Holds {
    Holds { tags: false, refs: false, description: false, ..holds }
}

/// Adds what a tree has to what its source has besides. Every folder on a disk has owners, so they count
/// only where the source says that it recorded them.
pub(super) fn with_facts_of(tree: &Tree, besides: Holds) -> Holds {
    let entries = tree.entries();
    let occupied: HashSet<&str> = entries.iter().filter_map(|entry| entry.path.ancestors().next()).collect();
    let is_named = |owner: &Owner| owner.user.is_some() || owner.group.is_some();
    Holds {
        contents: entries.iter().any(Entry::is_file),
        modes: entries.iter().any(|entry| entry.mode.is_some()),
        times: entries.iter().any(|entry| entry.modified.is_some()),
        links: entries.iter().any(|entry| entry.kind == Kind::Symlink),
        folders: entries.iter().any(|entry| entry.is_directory() && !occupied.contains(entry.path.as_str())),
        owners: besides.owners && entries.iter().any(|entry| entry.owner.is_some()),
        owner_names: entries.iter().any(|entry| entry.owner.as_deref().is_some_and(is_named)),
        ..besides
    }
}

/// What an archive has besides its trees.
pub(super) fn facts_of_archive(archive: &Archive) -> Holds {
    let Holds { history, messages, owners, .. } = archive.holds();
    if !history {
        return Holds { messages, owners, ..Holds::NOTHING };
    }
    let (summary, versions) = (archive.summary(), archive.versions());
    Holds {
        messages,
        tags: versions.iter().any(|version| !version.tags.is_empty()),
        refs: versions.iter().any(|version| !version.refs.is_empty()),
        description: !summary.description.is_empty() || !summary.tags.is_empty(),
        ..Holds::NOTHING
    }
}

/// What `source` has besides its newest files, where only those are taken and it is an archive.
pub(super) fn facts_of_source(source: &Path, context: &Context, job: &Job) -> Result<Holds> {
    Ok(match Format::detect(source)? {
        Some(Format::Jcf) => {
            Holds { messages: false, ..facts_of_archive(&Archive::open(source, context, job)?) }
        }
        Some(format) => Holds { owners: format.holds().owners, ..Holds::NOTHING },
        None => Holds::NOTHING,
    })
}

/// Warns of what a save drops. What every save of a folder drops was told when the archive was made.
pub(super) fn warn_of_losses(
    archive: &Archive,
    source_archive: Option<&Path>,
    tree: &Tree,
    message: &str,
    job: &Job,
) {
    let mut has = Holds::NOTHING;
    if let Some(source) = source_archive {
        has = with_facts_of(tree, facts_of_source(source, archive.context(), job).unwrap_or(has));
    }
    if source_archive.is_some_and(is_private) && !archive.has_password() {
        job.warn(PASSWORD_NOT_KEPT);
    }
    has.messages = !message.trim().is_empty();
    for loss in losses(has, kept_of_trees(archive.holds())) {
        job.warn(loss);
    }
}
