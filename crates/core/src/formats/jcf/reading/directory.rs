//! Corrects a damaged ZIP directory from the entries' own headers, with the history as the judge.

use foldhash::{HashMap, HashSet};

use crate::formats::container::{Attributes, ZipReader, disagreements, sound_reading};
use crate::formats::jcf::history::History;
use crate::formats::jcf::layout::{
    AWAITED, BLOBS, CHANGES, CONTENT, INDEX, LIST, LIST_COPY, MANIFEST, MIMETYPE, STORE_MANIFEST, pack_name,
};
use crate::formats::jcf::manifest::identify::Identifier;
use crate::formats::jcf::manifest::parse;
use crate::model::{Entry, Job, Result};

/// Gives the names of the entries that were listed wrongly.
pub(crate) fn correct_directory(zip: &mut ZipReader, job: &Job) -> Result<Vec<String>> {
    let (disputed, mut corrected) = (disagreements(zip), Vec::new());
    if disputed.is_empty() {
        return Ok(corrected);
    }
    for dispute in disputed.iter().filter(|dispute| dispute.on_data) {
        job.check()?;
        if let Some(reading) = sound_reading(zip, dispute.member)? {
            corrected.push(reading.name.clone());
            zip.members[dispute.member] = reading;
        }
    }
    let history = any_history(zip, job);
    let newest = newest_entries(&history);
    let expected = expected_names(&history, &newest);
    for dispute in disputed.into_iter().filter(|dispute| !dispute.on_data) {
        let listed = &zip.members[dispute.member];
        if let Some(name) = dispute.other_name {
            if expected.contains(&name) && !expected.contains(&listed.name) && zip.find(&name).is_none() {
                corrected.push(name.clone());
                zip.members[dispute.member].name = name;
            }
        } else if let Some(file) =
            newest.get(&listed.name).filter(|file| file.is_file() && file.size == listed.size)
        {
            corrected.push(listed.name.clone());
            zip.members[dispute.member].attributes = Attributes::of(file);
        }
    }
    Ok(corrected)
}

fn any_history(zip: &ZipReader, job: &Job) -> History {
    let mut documents = [CHANGES, MANIFEST, STORE_MANIFEST].into_iter().filter_map(|name| zip.find(name));
    documents
        .find_map(|member| parse::parse(zip, member, &mut Identifier::default(), job).ok())
        .unwrap_or_default()
}

/// By the name that each has in the ZIP.
fn newest_entries(history: &History) -> HashMap<String, Entry> {
    let mut entries = HashMap::default();
    for (path, state) in history.states(history.head) {
        let slash = if state.entry.is_directory() { "/" } else { "" };
        entries.insert(format!("{CONTENT}{path}{slash}"), state.entry.clone());
    }
    entries
}

fn expected_names(history: &History, newest: &HashMap<String, Entry>) -> HashSet<String> {
    let mut names: HashSet<String> = newest.keys().cloned().collect();
    names.extend([MIMETYPE, MANIFEST, STORE_MANIFEST, CHANGES, INDEX, AWAITED].map(String::from));
    names.extend(history.numbered_contents().iter().map(|hash| format!("{BLOBS}{hash}")));
    names.extend(history.patches().into_iter().map(|patch| patch.name));
    names.extend(history.packs.iter().map(|pack| pack_name(pack.number)));
    for list in &history.lists {
        names.extend([LIST, LIST_COPY].map(|prefix| format!("{prefix}{}", list.hash)));
    }
    names
}
