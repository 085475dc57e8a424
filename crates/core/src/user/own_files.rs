//! Writes the small files that Sheaf keeps for a user.

use std::path::Path;

use serde::Serialize;

use crate::disk::{WhenPresent, folder_of, sweep_stale, write_atomically};
use crate::model::{IoContext, Job, Result};

pub(crate) fn save_json(file: &Path, value: &impl Serialize) -> Result<()> {
    save_file(file, &serde_json::to_vec_pretty(value).map_err(std::io::Error::from).at(file)?)
}

pub(super) fn save_file(file: &Path, bytes: &[u8]) -> Result<()> {
    std::fs::create_dir_all(folder_of(file)).at(folder_of(file))?;
    sweep_stale(folder_of(file));
    write_atomically(file, WhenPresent::Replace, &Job::new(), |out| out.write_all(bytes).at(file))
}
