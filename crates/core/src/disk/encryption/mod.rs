//! Archives with a password, in age's format. All the cryptography is the `age` crate's.

mod decrypted;
mod keys;
mod scratch;
mod spool;
mod whole;

pub(crate) use decrypted::{OnDamage, check_takes_password, decrypt, encrypted_length, starts_as_age};
pub(super) use keys::encryptor_for;
pub(super) use scratch::Scratch;
pub(crate) use spool::Spool;
pub(crate) use whole::{seal, unseal};
