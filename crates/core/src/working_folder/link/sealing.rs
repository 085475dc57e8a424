//! The link of an encrypted archive keeps whatever names a file under that archive's password.
//! Most links have nothing of the kind, and so need no password.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use super::baseline::Baseline;
use crate::disk::encryption::{OnDamage, seal, unseal};
use crate::model::{RelPath, Result};
use crate::user::{Context, find_password, open_plain};

/// The parts of a link that may tell what is in the archive.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Names {
    pub include: Vec<String>,
    pub exclude: Vec<String>,
    pub restored_paths: Vec<RelPath>,
    pub baseline: Option<Baseline>,
}

/// [`Names`] as an age file.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Sealed {
    age: String,
    /// What it holds, once a password has opened it.
    #[serde(skip)]
    pub opened: Option<Names>,
}

impl Sealed {
    /// None for an archive that turns out to have no password.
    pub fn new(names: &Names, archive: &Path, context: &Context) -> Result<Option<Self>> {
        let Some(password) = open_plain(archive, OnDamage::Fail, &context.without_asking())?.password else {
            return Ok(None);
        };
        let plain = serde_json::to_vec(names).map_err(std::io::Error::from)?;
        Ok(Some(Self { age: BASE64_STANDARD.encode(seal(&plain, &password)?), opened: Some(names.clone()) }))
    }

    /// Asks nobody: whoever needs the names has opened the archive.
    pub fn open(&mut self, archive: &Path, context: &Context) {
        let Ok(bytes) = BASE64_STANDARD.decode(&self.age) else { return };
        let plain =
            find_password(archive, &context.without_asking(), |password| Ok(unseal(&bytes, password)));
        self.opened = plain.ok().and_then(|plain| serde_json::from_slice(&plain).ok());
    }
}
