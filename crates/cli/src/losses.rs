//! Tells what a new archive leaves out, loses or gives away.

use std::cell::RefCell;
use std::collections::BTreeSet;

use sheaf_core::Written;

use crate::console::Console;
use crate::show;

/// Says each thing once, though a source that changes is planned again.
pub struct Losses<'a> {
    console: &'a Console,
    list_ignored: bool,
    told: RefCell<Option<Written>>,
}

impl<'a> Losses<'a> {
    pub fn new(console: &'a Console, list_ignored: bool) -> Self {
        Self { console, list_ignored, told: RefCell::default() }
    }

    pub fn tell(&self, plan: &Written) {
        let (skipped, losses, secrets) = (self.told.replace(Some(plan.clone())))
            .map(|told| (told.skipped, told.losses, told.secrets))
            .unwrap_or_default();
        show::warn_of_skipped(self.console, &untold(&plan.skipped, &skipped), self.list_ignored);
        untold(&plan.losses, &losses).iter().for_each(|loss| self.console.note(format_args!("note: {loss}")));
        show::warn_of_secrets(self.console, &untold(&plan.secrets, &secrets));
    }
}

pub fn untold<T: Clone + Ord>(found: &[T], told: &[T]) -> Vec<T> {
    let told: BTreeSet<&T> = told.iter().collect();
    found.iter().filter(|item| !told.contains(item)).cloned().collect()
}
