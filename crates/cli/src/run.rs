//! What a command works with.

use std::path::Path;

use sheaf_core::{Amendment, Archive, Context, Job, Result};

use crate::console::Console;

pub struct Run<'a> {
    pub console: &'a Console,
    pub context: Context,
}

impl Run<'_> {
    pub fn work<T>(&self, work: impl FnOnce(&Context, &Job) -> Result<T>) -> Result<T> {
        self.console.work(|job| work(&self.context, job))
    }

    pub fn open(&self, archive: &Path) -> Result<Archive> {
        self.work(|context, job| Archive::open(archive, context, job))
    }

    pub fn amend(&self, archive: &Path, amendment: &Amendment) -> Result<()> {
        self.work(|context, job| sheaf_core::amend(archive, amendment, context, job))
    }
}
