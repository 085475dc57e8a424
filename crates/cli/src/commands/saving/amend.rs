//! Commands that change what a JCF says of its versions and of itself.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use sheaf_core::{Amendment, Result};

use crate::run::Run;

#[derive(Clone, Copy)]
pub enum NameKind {
    Tag,
    Ref,
}

#[derive(Args)]
pub struct Names {
    /// The archive; alone, it lists the names
    archive: PathBuf,
    /// The name to add
    name: Option<String>,
    /// The version that gets it [default: the newest]
    version: Option<String>,
    /// Delete the name instead
    #[arg(short, long, requires = "name", conflicts_with = "version")]
    delete: bool,
}

impl Names {
    pub fn run(self, kind: NameKind, run: &Run<'_>) -> Result<()> {
        if let Some(name) = self.name {
            let version = self.version.unwrap_or_else(|| "HEAD".into());
            let amendment = match (kind, self.delete) {
                (NameKind::Tag, false) => Amendment::Tag { version, name },
                (NameKind::Tag, true) => Amendment::Untag { name },
                (NameKind::Ref, false) => Amendment::CreateRef { name, version },
                (NameKind::Ref, true) => Amendment::DeleteRef { name },
            };
            run.amend(&self.archive, &amendment)?;
        }
        let archive = run.open(&self.archive)?;
        let current = archive.summary().current_ref.filter(|_| matches!(kind, NameKind::Ref));
        let (mut rows, mut lines) = (Vec::new(), Vec::new());
        for version in archive.versions().iter().rev() {
            for name in if matches!(kind, NameKind::Tag) { &version.tags } else { &version.refs } {
                let is_current = current.as_ref() == Some(name);
                rows.push(json!({ "name": name, "version": version.id, "number": version.number, "current": is_current }));
                lines.push(format!("{}{:>4}  {name}", if is_current { '*' } else { ' ' }, version.number));
            }
        }
        run.console.report(&rows, |_| lines)
    }
}

#[derive(Args)]
pub struct Message {
    /// The archive
    archive: PathBuf,
    /// The version
    version: String,
    /// Its new message
    message: String,
}

impl Message {
    pub fn run(self, run: &Run<'_>) -> Result<()> {
        run.amend(
            &self.archive,
            &Amendment::Message { version: self.version.clone(), message: self.message },
        )?;
        let archive = run.open(&self.archive)?;
        run.console.report(archive.resolve(&self.version)?, |version| {
            vec![format!("Version {}: {}", version.number, version.message)]
        })
    }
}

#[derive(Args)]
pub struct Set {
    /// The archive; --author sets its author
    archive: PathBuf,
    /// What the archive is
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// The archive's own tags, separated by commas
    #[arg(long, value_delimiter = ',')]
    tags: Option<Vec<String>>,
    /// From 0 (stored) to 9, for files saved from now on
    #[arg(long, value_name = "LEVEL", value_parser = clap::value_parser!(u32).range(0..=9))]
    compression_level: Option<u32>,
    /// Whether every save also removes what no version needs
    #[arg(long, value_name = "BOOL")]
    auto_gc: Option<bool>,
    /// Megabytes of history above which Sheaf warns; 0 for no limit
    #[arg(long, value_name = "MB")]
    max_history_size: Option<f64>,
    /// Whether the manifest carries a checksum
    #[arg(long, value_name = "BOOL")]
    checksum: Option<bool>,
}

impl Set {
    pub fn run(self, author: Option<String>, run: &Run<'_>) -> Result<()> {
        let before = run.open(&self.archive)?.summary().config;
        let mut config = before.clone();
        config.compression_level = self.compression_level.or(config.compression_level);
        config.auto_gc = self.auto_gc.unwrap_or(config.auto_gc);
        config.max_history_size =
            self.max_history_size.map_or(config.max_history_size, |size| (size != 0.0).then_some(size));
        let tags = self.tags.map(|tags| tags.into_iter().filter(|tag| !tag.is_empty()).collect());
        let describes = self.description.is_some() || author.is_some() || tags.is_some();
        let amendments = [
            (config != before).then_some(Amendment::Configure { config }),
            describes.then_some(Amendment::Describe { description: self.description, author, tags }),
            self.checksum.map(|enabled| Amendment::Checksum { enabled }),
        ];
        amendments.iter().flatten().try_for_each(|amendment| run.amend(&self.archive, amendment))?;
        run.console.report(&run.open(&self.archive)?.summary(), |summary| {
            let or_unset = |value: Option<String>| value.unwrap_or_else(|| "not set".into());
            vec![
                format!("description        {}", summary.description),
                format!("author             {}", summary.author),
                format!("tags               {}", summary.tags.join(", ")),
                format!(
                    "compression-level  {}",
                    or_unset(summary.config.compression_level.map(|level| level.to_string()))
                ),
                format!("auto-gc            {}", summary.config.auto_gc),
                format!(
                    "max-history-size   {}",
                    or_unset(summary.config.max_history_size.map(|size| format!("{size} MB")))
                ),
                format!("checksum           {}", summary.checksum),
            ]
        })
    }
}
