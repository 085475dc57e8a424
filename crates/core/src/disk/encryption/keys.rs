//! Turns a password into a file's key. That takes about a second on purpose, so the last few keys
//! are remembered, in memory only.

use std::cell::RefCell;
use std::collections::{HashSet, VecDeque};
use std::sync::{Arc, Mutex, PoisonError};

use age::secrecy::{ExposeSecret, SecretString};
use age::{DecryptError, EncryptError, Encryptor, Identity, Recipient};
use age_core::format::{FileKey, Stanza};

use crate::model::{Error, ErrorCode, Result};

/// scrypt's cost as a power of two: 256 MiB, as in `age -p`.
const WORK_FACTOR: u8 = if cfg!(test) { 10 } else { 18 };
/// 2 GiB. A stranger's file must not ask for all the memory.
const HIGHEST_WORK_FACTOR: u8 = 21;
const REMEMBERED_TRIALS: usize = 64;

type Unwrapped = std::result::Result<FileKey, DecryptError>;

static TRIALS: Mutex<VecDeque<Trial>> = Mutex::new(VecDeque::new());

/// A password that was tried on a file.
struct Trial {
    password: SecretString,
    /// The key as the file holds it, with its salt. It differs in every file.
    wrapped: Vec<u8>,
    /// None if the password was wrong.
    key: Option<Key>,
}

/// The key of one file.
#[derive(Clone)]
pub(super) struct Key(Arc<FileKey>);

impl Key {
    fn of(key: &FileKey) -> Self {
        Self(Arc::new(copy_of(key)))
    }
}

fn copy_of(key: &FileKey) -> FileKey {
    FileKey::init_with_mut(|copy| copy.copy_from_slice(key.expose_secret()))
}

impl Identity for Key {
    fn unwrap_stanza(&self, _: &Stanza) -> Option<Unwrapped> {
        Some(Ok(copy_of(&self.0)))
    }
}

fn wrapped_key(stanza: &Stanza) -> Vec<u8> {
    [stanza.args.join(" ").as_bytes(), &stanza.body].concat()
}

fn remember(password: &str, stanza: &Stanza, key: Option<&FileKey>) {
    let trial = Trial { password: password.into(), wrapped: wrapped_key(stanza), key: key.map(Key::of) };
    let mut trials = TRIALS.lock().unwrap_or_else(PoisonError::into_inner);
    trials.push_front(trial);
    trials.truncate(REMEMBERED_TRIALS);
}

/// What trying a password would give, if that is known. Once one has fitted, all others are wrong.
fn recall(password: &str, stanza: &Stanza) -> Option<Unwrapped> {
    let trials = TRIALS.lock().unwrap_or_else(PoisonError::into_inner);
    let wrapped = wrapped_key(stanza);
    let is_same = |trial: &Trial| trial.password.expose_secret() == password;
    let tells = |trial: &&Trial| trial.wrapped == wrapped && (trial.key.is_some() || is_same(trial));
    let trial = trials.iter().find(tells)?;
    let key = trial.key.as_ref().filter(|_| is_same(trial));
    Some(key.map(|key| copy_of(&key.0)).ok_or(DecryptError::DecryptionFailed))
}

/// A password as age's identity and recipient, which notes the key that passes through it.
pub(super) struct ByPassword<'a> {
    password: &'a str,
    key: RefCell<Option<Key>>,
}

impl<'a> ByPassword<'a> {
    pub fn new(password: &'a str) -> Self {
        Self { password, key: RefCell::new(None) }
    }

    pub fn into_key(self) -> Option<Key> {
        self.key.into_inner()
    }

    fn derive(&self, stanza: &Stanza) -> Option<Unwrapped> {
        let mut identity = age::scrypt::Identity::new(self.password.into());
        identity.set_max_work_factor(HIGHEST_WORK_FACTOR);
        let outcome = identity.unwrap_stanza(stanza)?;
        if matches!(outcome, Ok(_) | Err(DecryptError::DecryptionFailed)) {
            remember(self.password, stanza, outcome.as_ref().ok());
        }
        Some(outcome)
    }
}

impl Identity for ByPassword<'_> {
    fn unwrap_stanza(&self, stanza: &Stanza) -> Option<Unwrapped> {
        let outcome = recall(self.password, stanza).or_else(|| self.derive(stanza))?;
        self.key.replace(outcome.as_ref().ok().map(Key::of));
        Some(outcome)
    }
}

type Wrapped = std::result::Result<(Vec<Stanza>, HashSet<String>), EncryptError>;

impl Recipient for ByPassword<'_> {
    fn wrap_file_key(&self, key: &FileKey) -> Wrapped {
        let mut recipient = age::scrypt::Recipient::new(self.password.into());
        recipient.set_work_factor(WORK_FACTOR);
        let (stanzas, labels) = recipient.wrap_file_key(key)?;
        for stanza in &stanzas {
            remember(self.password, stanza, Some(key));
        }
        Ok((stanzas, labels))
    }
}

/// A recipient that keeps the key to itself, so that the file can be read by this process alone.
#[derive(Default)]
struct InMemory(RefCell<Option<Key>>);

impl Recipient for InMemory {
    fn wrap_file_key(&self, key: &FileKey) -> Wrapped {
        self.0.replace(Some(Key::of(key)));
        let placeholder = Stanza { tag: "in-memory".into(), args: Vec::new(), body: Vec::new() };
        Ok((vec![placeholder], HashSet::new()))
    }
}

fn failed(why: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Io, format!("could not be encrypted: {why}"))
}

pub(in crate::disk) fn encryptor_for(password: &str) -> Result<Encryptor> {
    let recipient: &dyn Recipient = &ByPassword::new(password);
    Encryptor::with_recipients(std::iter::once(recipient)).map_err(failed)
}

/// An encryptor with a new key that is written nowhere.
pub(super) fn one_time_encryptor() -> Result<(Encryptor, Key)> {
    let recipient = InMemory::default();
    let encryptor =
        Encryptor::with_recipients(std::iter::once(&recipient as &dyn Recipient)).map_err(failed)?;
    Ok((encryptor, recipient.0.into_inner().ok_or_else(|| failed("there is no key"))?))
}
