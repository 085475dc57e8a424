//! What a Snug archive needs of a store, and copying that between stores.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::archive::Archive;
use crate::bucket::{Address, Bucket, BucketStore, in_parallel};
use crate::formats::snug::{Deposit, Object, Store};
use crate::model::{IoContext, Job, RelPath, Result};

/// Contents that an archive names and a store lacks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MissingObject {
    /// Its name in a store.
    pub hash: String,
    /// The files that have these contents, in any version.
    pub paths: Vec<RelPath>,
}

/// How an archive's versions stand with its store.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StoreStatus {
    /// The store's folder.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub store: PathBuf,
    /// How many different objects the archive names.
    pub objects: u64,
    /// Their bytes, each counted once.
    pub stored_bytes: u64,
    /// How much more all files of all versions would take if none were shared.
    pub saved_bytes: u64,
    /// The objects that are absent, or of the wrong size.
    pub missing: Vec<MissingObject>,
}

/// Which way objects are copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// From the archive's store to the other.
    Push,
    /// From the other store to the archive's.
    Pull,
}

/// What a push or a pull did.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Transferred {
    /// How many objects were copied.
    pub copied: u64,
    /// Their bytes.
    pub bytes: u64,
    /// How many were there already.
    pub present: u64,
    /// Those that neither store has intact.
    pub missing: Vec<MissingObject>,
}

/// The files that share an object.
#[derive(Default)]
struct Users {
    paths: BTreeSet<RelPath>,
    count: u64,
}

fn needs(archive: &Archive, job: &Job) -> Result<(Store, Vec<(Object, Users)>)> {
    let mut objects = BTreeMap::<Object, Users>::new();
    for manifest in archive.snug_manifests(job)? {
        for (path, object) in manifest.objects.in_store() {
            let users = objects.entry(object.clone()).or_default();
            users.paths.insert(path.clone());
            users.count += 1;
        }
    }
    Ok((Store::at(&archive.context().store), objects.into_iter().collect()))
}

fn missing(object: &Object, users: &Users) -> MissingObject {
    MissingObject { hash: object.hash().to_owned(), paths: users.paths.iter().cloned().collect() }
}

/// Looks for the objects of all versions of a Snug archive in its store, without reading them.
pub fn store_status(archive: &Archive, job: &Job) -> Result<StoreStatus> {
    let (store, objects) = needs(archive, job)?;
    job.begin("Looking in the store", objects.len() as u64);
    let (mut stored_bytes, mut saved_bytes, mut absent) = (0u64, 0u64, Vec::new());
    for (object, users) in &objects {
        job.advance(1)?;
        let found = store.size_of(object);
        let size = object.size.or(found).unwrap_or(0);
        stored_bytes = stored_bytes.saturating_add(size);
        saved_bytes = saved_bytes.saturating_add(size.saturating_mul(users.count - 1));
        if found != Some(size) {
            absent.push(missing(object, users));
        }
    }
    absent.sort_by(|a, b| a.paths.cmp(&b.paths));
    let (store, objects) = (store.root().to_owned(), objects.len() as u64);
    Ok(StoreStatus { store, objects, stored_bytes, saved_bytes, missing: absent })
}

enum Outcome {
    Present,
    Copied(u64),
    Missing,
}

impl Outcome {
    fn of(copied: Result<u64>) -> Result<Self> {
        match copied {
            Err(error) if error.spoils_one_file() => Ok(Self::Missing),
            copied => copied.map(Self::Copied),
        }
    }

    fn present(object: &Object, job: &Job) -> Result<Self> {
        job.advance(object.size.unwrap_or(0)).map(|()| Self::Present)
    }
}

/// Copies the objects of all versions of a Snug archive that one store lacks, or has damaged, from the other.
/// The other store is a folder, or a bucket as `s3://BUCKET/FOLDER`.
pub fn transfer_objects(
    archive: &Archive,
    direction: Direction,
    other_store: &Path,
    job: &Job,
) -> Result<Transferred> {
    let (own, needed) = needs(archive, job)?;
    let objects: Vec<&Object> = needed.iter().map(|(object, _)| object).collect();
    job.begin("Copying", objects.iter().filter_map(|object| object.size).fold(0, u64::saturating_add));
    let list = |address| BucketStore::list(Bucket::open(&address, archive.context(), job)?);
    let bucket = Address::of_place(other_store, archive.context())?.map(list).transpose()?;
    let outcomes = match (direction, bucket) {
        (Direction::Push, Some(bucket)) => push_to_bucket(&objects, &own, &bucket, job)?,
        (Direction::Pull, Some(bucket)) => pull_from_bucket(&objects, &bucket, &own, job)?,
        (Direction::Push, None) => {
            job.write_step().and_then(|()| fs::create_dir_all(other_store)).at(other_store)?;
            copy_between_folders(&objects, &own, &Store::at(other_store), job)?
        }
        (Direction::Pull, None) => {
            fs::read_dir(other_store).at(other_store)?;
            own.create_private(job)?;
            copy_between_folders(&objects, &Store::at(other_store), &own, job)?
        }
    };
    let mut report = Transferred::default();
    for ((object, users), outcome) in needed.iter().zip(outcomes) {
        match outcome {
            Outcome::Present => report.present += 1,
            Outcome::Copied(bytes) => {
                report.copied += 1;
                report.bytes += bytes;
            }
            Outcome::Missing => report.missing.push(missing(object, users)),
        }
    }
    report.missing.sort_by(|a, b| a.paths.cmp(&b.paths));
    Ok(report)
}

fn copy_between_folders(
    objects: &[&Object],
    source: &Store,
    target: &Store,
    job: &Job,
) -> Result<Vec<Outcome>> {
    let deposit = Deposit::new(target, job);
    let copy = |object: &&Object| {
        if target.has_intact(object, job)? {
            return Outcome::present(object, job);
        }
        let copied = source.open(object).and_then(|mut reader| deposit.add(object, &mut reader));
        Outcome::of(copied).at(source.root())
    };
    let outcomes = objects.par_iter().map(copy).collect::<Result<_>>()?;
    deposit.commit().map(|()| outcomes)
}

fn name_in_bucket(object: &Object) -> String {
    let hash = object.hash();
    format!("{}/{}/{hash}", &hash[..2], &hash[2..4])
}

/// An object of the right size counts as present, since reading it back would cost as much as sending it.
fn push_to_bucket(objects: &[&Object], own: &Store, bucket: &BucketStore, job: &Job) -> Result<Vec<Outcome>> {
    in_parallel(objects.iter(), |object| {
        let (name, size) = (name_in_bucket(object), object.size.or_else(|| own.size_of(object)));
        if bucket.size_of(&name).is_some_and(|found| size.is_none_or(|size| size == found)) {
            return Outcome::present(object, job);
        }
        Outcome::of(own.open(object).and_then(|mut reader| bucket.add(&name, size.unwrap_or(0), &mut reader)))
    })
}

fn pull_from_bucket(
    objects: &[&Object],
    bucket: &BucketStore,
    own: &Store,
    job: &Job,
) -> Result<Vec<Outcome>> {
    own.create_private(job)?;
    let deposit = Deposit::new(own, job);
    let outcomes = in_parallel(objects.iter(), |object| {
        if own.has_intact(object, job)? {
            return Outcome::present(object, job);
        }
        match bucket.open(&name_in_bucket(object)) {
            Some(reader) => Outcome::of(deposit.add(object, &mut object.checked(reader))),
            None => Ok(Outcome::Missing),
        }
    });
    // What arrived before the network failed need not be fetched again.
    let committed = deposit.commit();
    outcomes.and_then(|outcomes| committed.map(|()| outcomes))
}
