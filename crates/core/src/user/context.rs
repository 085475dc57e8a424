use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::bucket_access::{BucketAccess, BucketKeys};
use super::own_files::save_json;
use super::programs::windowless;
use crate::disk::canonicalize;
use crate::formats::Password;
use crate::formats::code_page::CodePage;
use crate::formats::zip::NameHints;
use crate::model::{Error, ErrorCode, IoContext, Result};

/// The choices that the window and the command share.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// The name on new versions.
    pub author: Option<String>,
    /// Where Snug keeps contents.
    pub store: Option<PathBuf>,
}

fn homeless() -> Error {
    Error::new(ErrorCode::NotFound, "this user has no home folder").with_hint("Set HOME.")
}

impl Settings {
    /// The folder of Sheaf's settings.
    pub fn folder() -> Result<PathBuf> {
        Ok(dirs::config_dir().ok_or_else(homeless)?.join("sheaf"))
    }

    /// Reads the user's settings; there may be none yet.
    pub fn load() -> Result<Self> {
        let file = Self::folder()?.join("settings.json");
        match std::fs::read(&file) {
            Err(_) if !file.exists() => Ok(Self::default()),
            bytes => serde_json::from_slice(bytes.at(&file)?.trim_ascii_start()).map_err(|error| {
                Error::invalid(format!("is not valid: {error}"))
                    .at(&file)
                    .with_hint("Correct it, or delete it.")
            }),
        }
    }

    /// Writes the user's settings.
    pub fn save(&self) -> Result<()> {
        save_json(&Self::folder()?.join("settings.json"), self)
    }
}

/// All that an operation knows of its user. Nothing else in the engine reads their configuration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Context {
    /// The name on new versions.
    pub author: String,
    /// Where Snug keeps contents.
    pub store: PathBuf,
    /// Where links to folders, and remembered hashes, are kept.
    pub data_folder: PathBuf,
    /// Whether a Codebase's MD5 sums are checked.
    pub verify_hashes: bool,
    /// What opens an archive that is protected by a password.
    pub password: Password,
    /// For the names in a ZIP: by its path, or with none for every ZIP.
    code_pages: BTreeMap<Option<PathBuf>, &'static CodePage>,
    /// Such as "pl-PL". It tips a guess at a code page.
    locale: Option<String>,
    pub(crate) buckets: BucketAccess,
    pub(crate) has_keyring: bool,
}

impl Context {
    /// A context that owes nothing to the environment.
    pub fn new(
        author: impl Into<String>,
        store: impl Into<PathBuf>,
        data_folder: impl Into<PathBuf>,
    ) -> Self {
        Self {
            author: author.into(),
            store: store.into(),
            data_folder: data_folder.into(),
            verify_hashes: true,
            password: Password::default(),
            code_pages: BTreeMap::new(),
            locale: None,
            buckets: BucketAccess::default(),
            has_keyring: false,
        }
    }

    /// Reads the names that are not in Unicode in this code page, such as "cp852", rather than guess.
    /// It holds for one ZIP, or with none for all.
    pub fn set_code_page(&mut self, zip: Option<&Path>, code_page: &str) -> Result<()> {
        self.code_pages.insert(zip.map(real_path), CodePage::named(code_page)?);
        Ok(())
    }

    pub(crate) fn name_hints(&self, zip: &Path) -> NameHints<'_> {
        let chosen = self.code_pages.get(&Some(real_path(zip))).or(self.code_pages.get(&None));
        NameHints { chosen: chosen.copied(), locale: self.locale.as_deref() }
    }

    /// For an archive that the user did not ask about, or work that they are not waiting for.
    pub(crate) fn without_asking(&self) -> Self {
        Self { password: self.password.without_asking(), ..self.clone() }
    }

    /// Uses these keys for buckets, in place of the environment's and the keyring's.
    pub fn set_bucket_keys(&mut self, id: &str, secret: &str) {
        self.buckets.keys = Some(BucketKeys::new(id, secret));
    }

    /// The current user's context, from their settings, their environment and git's configuration.
    pub fn for_user() -> Result<Self> {
        let settings = Settings::load()?;
        let home = dirs::home_dir().ok_or_else(homeless)?;
        let named =
            |name: Option<String>| name.map(|name| name.trim().to_owned()).filter(|name| !name.is_empty());
        let author =
            named(settings.author).or_else(|| named(git_user_name(&home))).or_else(|| named(login_name()));
        let store = env::var_os("SNUG_STORAGE")
            .filter(|store| !store.is_empty())
            .map(PathBuf::from)
            .or(settings.store);
        let data_folder = dirs::data_local_dir().ok_or_else(homeless)?.join("sheaf");
        let plain = Self::new(
            author.unwrap_or_else(|| "unknown".into()),
            store.unwrap_or_else(|| home.join(".snug")),
            data_folder,
        );
        Ok(Self {
            buckets: BucketAccess::from_environment(),
            has_keyring: true,
            locale: sys_locale::get_locale(),
            ..plain
        })
    }
}

fn real_path(path: &Path) -> PathBuf {
    canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Git is asked only where it is set up: on macOS, running it may offer to install Xcode.
fn git_user_name(home: &Path) -> Option<String> {
    let xdg =
        env::var_os("XDG_CONFIG_HOME").map_or_else(|| home.join(".config"), PathBuf::from).join("git/config");
    let named = env::var_os("GIT_CONFIG_GLOBAL").map(PathBuf::from);
    [home.join(".gitconfig"), xdg, ".git".into()].into_iter().chain(named).find(|file| file.exists())?;
    String::from_utf8(windowless("git").args(["config", "user.name"]).output().ok()?.stdout).ok()
}

fn login_name() -> Option<String> {
    let from_environment = ["USER", "LOGNAME", "USERNAME"].into_iter().find_map(|name| env::var(name).ok());
    #[cfg(unix)]
    return from_environment.or_else(|| uzers::get_current_username()?.into_string().ok());
    #[cfg(not(unix))]
    return from_environment;
}
