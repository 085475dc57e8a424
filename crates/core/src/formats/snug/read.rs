use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use super::contents::Objects;
use super::envelope;
use super::layout::{TYPES, not_a_manifest};
use super::object::Object;
use super::store::Store;
use super::yaml::{self, Node};
use crate::formats::Snapshot;
use crate::formats::bounded::{self, Budget};
use crate::formats::text::excerpt;
use crate::model::{Entry, Error, ErrorCode, Job, Kind, Label, Owner, RelPath, Result, Tree, parse_time};

/// A manifest as it was read.
pub(crate) struct Manifest {
    pub snapshot: Snapshot,
    pub objects: Arc<Objects>,
}

/// Reads a manifest. The store is needed only once a file is opened.
pub(crate) fn read(path: &Path, store: &Path, job: &Job) -> Result<Manifest> {
    parse(bounded::read_file(path)?, store, job)
}

pub(crate) fn parse(bytes: Vec<u8>, store: &Path, job: &Job) -> Result<Manifest> {
    let mut budget = Budget::for_archive(bytes.len());
    let (text, embedded) = envelope::open(bytes, job)?;
    let mut document = Document::default();
    yaml::for_each_key(&text, &mut budget, job, |key, value, budget| document.take(key, value, budget))?;
    drop(text);
    if !document.is_snug {
        return Err(not_a_manifest());
    }
    let listed =
        document.entries.take().ok_or_else(|| Error::damaged("has no “entries”, so it may be cut short"))?;

    let mut objects = Objects { by_path: HashMap::default(), embedded, store: Store::at(store) };
    let mut entries = Vec::with_capacity(listed.len());
    for (fields, number) in listed.into_iter().zip(1..) {
        let placed = |error: Error| {
            let path = fields.path.as_deref().map(|path| format!(" ({})", excerpt(path))).unwrap_or_default();
            Error::new(error.code(), format!("entry {number}{path}: {}", error.message()))
        };
        let entry = document.entry(&fields, entries.last(), &mut objects).map_err(placed)?;
        budget.spend(entry.iter().map(bytes_held).sum())?;
        entries.extend(entry);
    }
    let objects = Arc::new(objects);
    let tree = Tree::new(entries, objects.clone())?;
    Ok(Manifest { snapshot: Snapshot { tree, label: document.label, warnings: Vec::new() }, objects })
}

/// What an entry copies of strings that aliases may share. An owner shared with a neighbour is free.
fn bytes_held(entry: &Entry) -> usize {
    let owner = entry.owner.as_ref().filter(|owner| Arc::strong_count(owner) == 1);
    let names = owner.into_iter().flat_map(|owner| [&owner.user, &owner.group]);
    entry.path.as_str().len() + names.chain([&entry.target]).flatten().map(String::len).sum::<usize>()
}

type Field = Option<Rc<str>>;

/// What an entry, a hash definition or the defaults may say.
#[derive(Default)]
struct Fields {
    kind: Field,
    path: Field,
    hash: Field,
    size: Field,
    algorithm: Field,
    target: Field,
    permissions: Field,
    file_permissions: Field,
    folder_permissions: Field,
    modified: Field,
    user: Field,
    group: Field,
    uid: Field,
    gid: Field,
}

impl Fields {
    fn of(node: &Node) -> Self {
        let field = |key| node.get(key).and_then(Node::text).cloned();
        Self {
            kind: field("type"),
            path: field("path"),
            hash: field("hash"),
            size: field("size"),
            algorithm: field("algorithm"),
            target: field("target"),
            permissions: field("permissions"),
            file_permissions: field("filePerms"),
            folder_permissions: field("dirPerms"),
            modified: field("modified"),
            user: field("owner"),
            group: field("group"),
            uid: field("uid"),
            gid: field("gid"),
        }
    }
}

fn parsed<T>(field: Option<&Rc<str>>, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
    let refuse = |text: &str| Error::damaged(format!("{} is not {what}", excerpt(text)));
    field
        .map(|text| (text.len() < 100).then(|| parse(text)).flatten().ok_or_else(|| refuse(text)))
        .transpose()
}

#[derive(Clone, Default)]
struct Definition {
    hash: Field,
    size: Field,
    algorithm: Field,
}

/// The top-level keys, which may come in any order.
#[derive(Default)]
struct Document {
    is_snug: bool,
    algorithm: Field,
    label: Label,
    defaults: Fields,
    /// What `hashes` says under each key.
    registry: BTreeMap<Rc<str>, Definition>,
    entries: Option<Vec<Fields>>,
}

impl Document {
    fn take(&mut self, key: &str, value: &Node, budget: &mut Budget) -> Result<()> {
        budget.spend(value.text().map_or(0, |text| text.len()))?;
        match (key, value) {
            ("format", Node::Text(format)) if &**format == "snug" => self.is_snug = true,
            ("format", _) => return Err(not_a_manifest()),
            ("version", Node::Text(version)) if self.is_snug && version.split('.').next() != Some("1") => {
                let message = format!("is Snug version {}, and this release reads only 1", excerpt(version));
                return Err(Error::new(ErrorCode::Unsupported, message));
            }
            ("hashAlgorithm", _) => self.algorithm = value.text().cloned(),
            ("created", Node::Text(time)) => self.label.time = parse_time(time),
            ("author", Node::Text(author)) => self.label.author = author.to_string(),
            ("message", Node::Text(message)) => self.label.message = message.to_string(),
            ("metadata" | "defaults", Node::Map(..)) => self.defaults = Fields::of(value),
            ("hashes", Node::Map(definitions, _)) => {
                for (hash, definition) in definitions.iter() {
                    budget.spend(Budget::ENTRY + hash.len())?;
                    let Fields { hash: whole, size, algorithm, .. } = Fields::of(definition);
                    let whole = whole.or_else(|| Some(hash.clone()));
                    self.registry.insert(hash.clone(), Definition { hash: whole, size, algorithm });
                }
            }
            ("entries", Node::List(items, _)) => {
                budget.spend(items.len() * 2 * Budget::ENTRY)?;
                self.entries.get_or_insert_default().extend(items.iter().map(Fields::of));
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives nothing for an entry that stands for the folder itself.
    fn entry(
        &self,
        fields: &Fields,
        previous: Option<&Entry>,
        objects: &mut Objects,
    ) -> Result<Option<Entry>> {
        let lacks = |what: &str| Error::damaged(format!("it has no {what}"));
        let named = fields.kind.as_deref().ok_or_else(|| lacks("type"))?;
        let (kind, special) = match TYPES.iter().find(|(name, ..)| *name == named) {
            Some((_, kind, special)) => (*kind, *special),
            None if named == "other" => (Kind::Other, None),
            None => return Err(Error::damaged(format!("the type {} is unknown", excerpt(named)))),
        };
        let path = fields.path.as_deref().ok_or_else(|| lacks("path"))?;
        if kind == Kind::Directory && matches!(path, "" | "." | "./") {
            return Ok(None);
        }
        let mut entry = Entry { special, ..Entry::new(RelPath::new(path)?, kind) };
        entry.modified = parsed(fields.modified.as_ref(), "a time", parse_time)?;
        entry.mode = self.mode(fields, kind)?;
        entry.owner = self.owner(fields)?.map(|owner| {
            let before = previous.and_then(|entry| entry.owner.clone());
            before.filter(|before| **before == owner).unwrap_or_else(|| Arc::new(owner))
        });
        if kind == Kind::Symlink {
            entry.target = fields.target.as_deref().map(String::from);
        }
        if kind == Kind::File {
            let object = self.object(fields.hash.as_ref().ok_or_else(|| lacks("hash"))?, fields, objects)?;
            let embedded = || objects.embedded.get(object.hash()).map(|bytes| bytes.len() as u64);
            entry.size =
                object.size.or_else(embedded).or_else(|| objects.store.size_of(&object)).unwrap_or(0);
            entry.hash = object.sha256();
            objects.by_path.insert(entry.path.clone(), object);
        }
        Ok(Some(entry))
    }

    fn object(&self, hash: &str, fields: &Fields, objects: &Objects) -> Result<Object> {
        let defined = self.definition_of(hash).cloned().unwrap_or_default();
        let size =
            parsed(fields.size.as_ref().or(defined.size.as_ref()), "a size", |text| text.parse().ok())?;
        let algorithm = fields.algorithm.as_ref().or(defined.algorithm.as_ref()).or(self.algorithm.as_ref());
        let named = |hash: &str| Object::new(hash, algorithm.map_or("sha256", |name| name), size);
        let as_written = named(hash);
        let Some(whole) = defined.hash.filter(|whole| whole.len() > hash.len()) else { return as_written };
        // A store may keep the object under the short name.
        let is_there = |object: &Object| {
            objects.embedded.contains_key(object.hash()) || objects.store.size_of(object).is_some()
        };
        if as_written.as_ref().is_ok_and(is_there) { as_written } else { named(&whole).or(as_written) }
    }

    /// The definition under this key, or under the only key that starts with it.
    fn definition_of(&self, hash: &str) -> Option<&Definition> {
        if let Some(definition) = self.registry.get(hash) {
            return Some(definition);
        }
        let start = hash.strip_suffix("...").unwrap_or(hash);
        let following = self.registry.range::<str, _>((Bound::Included(start), Bound::Unbounded));
        let mut matches = following.take_while(|(key, _)| key.starts_with(start));
        let (_, definition) = matches.next()?;
        matches.next().is_none().then_some(definition)
    }

    fn mode(&self, fields: &Fields, kind: Kind) -> Result<Option<u32>> {
        let template = [fields, &self.defaults].into_iter().find_map(|source| match kind {
            Kind::File => source.file_permissions.as_ref(),
            Kind::Directory => source.folder_permissions.as_ref(),
            _ => None,
        });
        let octal = |text: &str| u32::from_str_radix(text.strip_prefix("0o").unwrap_or(text), 8).ok();
        Ok(parsed(fields.permissions.as_ref().or(template), "a mode in octal", octal)?
            .map(|mode| mode & 0o7777))
    }

    fn owner(&self, fields: &Fields) -> Result<Option<Owner>> {
        let defaults = &self.defaults;
        let name = |own: &Field, default: &Field| match own.as_deref().or(default.as_deref()) {
            Some(name) if name.len() > 1024 => {
                Err(Error::damaged(format!("{} is not an owner", excerpt(name))))
            }
            name => Ok(name.map(String::from)),
        };
        let id = |own: &Field, default: &Field| {
            parsed(own.as_ref().or(default.as_ref()), "an id", |t| t.parse().ok())
        };
        let owner = Owner {
            user: name(&fields.user, &defaults.user)?,
            group: name(&fields.group, &defaults.group)?,
            uid: id(&fields.uid, &defaults.uid)?,
            gid: id(&fields.gid, &defaults.gid)?,
        };
        Ok((owner != Owner::default()).then_some(owner))
    }
}
