//! Commands for what belongs to the user: links to folders, settings, and their default program.

use std::path::PathBuf;

use clap::Args;
use sheaf_core::{Error, ErrorCode, Result};

use crate::console::Console;
use crate::flags::{FilterFlags, Shared};
use crate::run::Run;

#[derive(Args)]
pub struct Link {
    /// The archive; alone, it shows the link
    archive: PathBuf,
    /// The folder to link it to. The filters stay, unless new ones are given
    folder: Option<PathBuf>,
    /// Remove the link
    #[arg(short, long, conflicts_with = "folder")]
    delete: bool,
    /// Whether the app, and `sheaf watch` with no archive named, save the folder automatically
    #[arg(long, value_name = "BOOL", conflicts_with = "delete")]
    automatic: Option<bool>,
    /// Whether they also do `thin --by-age` once a day
    #[arg(long, value_name = "BOOL", conflicts_with = "delete")]
    thin_by_age: Option<bool>,
    #[command(flatten)]
    filter: FilterFlags,
}

impl Link {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        let (archive, filter) = (run.open(&self.archive)?, sheaf_core::Filter::from(self.filter));
        let linked = || sheaf_core::link(archive.path(), &run.context);
        if self.automatic == Some(true) && !archive.holds().history {
            let error =
                Error::new(ErrorCode::Unsupported, "has no history inside it to save into automatically");
            return Err(error.at(archive.path()).with_hint("Convert it to JCF first."));
        }
        // What is not given stays as it is: the folder, or the filters.
        let (folder, filter) = match linked().filter(|_| !self.delete) {
            Some(link) if filter == Default::default() => (self.folder, link.filter),
            Some(link) => (self.folder.or(Some(link.folder)), filter),
            None => (self.folder, filter),
        };
        if self.delete || folder.is_some() {
            sheaf_core::set_link(
                archive.path(),
                folder.as_deref().map(|folder| (folder, &filter)),
                &run.context,
            )?;
        }
        if self.automatic.is_some() || self.thin_by_age.is_some() {
            sheaf_core::update_keeping(archive.path(), &run.context, |keeping| {
                keeping.automatic = self.automatic.or(keeping.automatic);
                keeping.thin_by_age = self.thin_by_age.unwrap_or(keeping.thin_by_age);
            })?;
        }
        run.console.report(&linked(), |link| {
            let Some(link) = link else { return vec!["No linked folder.".into()] };
            let includes = link.filter.include.iter().map(|glob| format!("  --include {glob}"));
            let excludes = link.filter.exclude.iter().map(|glob| format!("  --exclude {glob}"));
            let all = link.filter.all.then(|| "  --all".into());
            let automatic = (link.keeping.automatic == Some(true)).then(|| "  --automatic true".into());
            let thins = link.keeping.thin_by_age.then(|| "  --thin-by-age true".into());
            [link.folder.display().to_string()]
                .into_iter()
                .chain(all)
                .chain(includes)
                .chain(excludes)
                .chain(automatic)
                .chain(thins)
                .collect()
        })
    }
}

/// Here, --author and --store are remembered.
#[derive(Args)]
pub struct Settings {
    /// Forget the settings that are not given
    #[arg(long)]
    reset: bool,
}

impl Settings {
    pub fn run(self, shared: &Shared, console: &Console) -> Result<()> {
        let mut settings =
            if self.reset { sheaf_core::Settings::default() } else { sheaf_core::Settings::load()? };
        settings.author = shared.author.clone().or(settings.author);
        settings.store = shared.store.as_ref().map(std::path::absolute).transpose()?.or(settings.store);
        if self.reset || shared.author.is_some() || shared.store.is_some() {
            settings.save()?;
        }
        let in_effect = sheaf_core::Context::for_user()?;
        console.report(&settings, |_| {
            vec![format!("author  {}", in_effect.author), format!("store   {}", in_effect.store.display())]
        })
    }
}

#[derive(Args)]
pub struct DefaultApp {
    /// Register sheaf-desktop for the current user
    #[arg(long)]
    set: bool,
    /// Undo that
    #[arg(long, conflicts_with = "set")]
    unset: bool,
}

impl DefaultApp {
    pub fn run(self, console: &Console) -> Result<()> {
        if self.set || self.unset {
            sheaf_core::set_default_app(self.set.then(window_program).transpose()?.as_deref())?;
        }
        let is_default = sheaf_core::is_default_app();
        console.report(&serde_json::json!({ "isDefault": is_default }), |_| {
            vec![format!(
                "You have {}made Sheaf your default for .jcf.",
                if is_default == Some(true) { "" } else { "not " }
            )]
        })
    }
}

/// The window's program, beside this one or on the search path.
fn window_program() -> Result<PathBuf> {
    let name = format!("sheaf-desktop{}", std::env::consts::EXE_SUFFIX);
    let search_path = std::env::var_os("PATH").unwrap_or_default();
    let elsewhere = std::env::split_paths(&search_path).map(|folder| folder.join(&name));
    let found = [std::env::current_exe()?.with_file_name(&name)]
        .into_iter()
        .chain(elsewhere)
        .find(|path| path.is_file());
    Ok(std::path::absolute(
        found.ok_or_else(|| Error::new(ErrorCode::NotFound, "is not installed").at(&name))?,
    )?)
}
