//! The password of a JCF.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use sheaf_core::Result;

use crate::run::Run;

#[derive(Args)]
pub struct Password {
    /// The JCF
    archive: PathBuf,
    /// Give it a password, or another one. NAME.jcf becomes NAME.jcf.age
    #[arg(long)]
    set: bool,
    /// Take its password off. NAME.jcf.age becomes NAME.jcf
    #[arg(long, conflicts_with_all = ["set", "remember"])]
    remove: bool,
    /// Whether the system's keyring keeps the password, so that you are not asked and saves can be automatic
    #[arg(long, value_name = "BOOL")]
    remember: Option<bool>,
}

impl Password {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let mut archive = self.archive;
        if self.set || self.remove {
            archive = run.work(|context, job| sheaf_core::set_password(&archive, self.set, context, job))?;
        }
        let has_password = run.open(&archive)?.summary().has_password;
        if let Some(remember) = self.remember {
            sheaf_core::remember_password(&archive, remember, &run.context)?;
        }
        let is_remembered = has_password && sheaf_core::is_password_remembered(&archive, &run.context);
        let state = match (has_password, is_remembered) {
            (false, _) => "no password",
            (true, false) => "a password",
            (true, true) => "a password, which the keyring remembers",
        };
        let archive = archive.display().to_string();
        let report =
            json!({ "archive": archive, "hasPassword": has_password, "isRemembered": is_remembered });
        run.console.report(&report, |_| vec![format!("{archive} has {state}.")])
    }
}
