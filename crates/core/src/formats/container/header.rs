//! What every reader of ZIP's headers needs.

pub(super) const LOCAL_SIGNATURE: &[u8; 4] = b"PK\x03\x04";
pub(super) const LOCAL_HEADER_BYTES: u64 = 30;
pub(super) const CENTRAL_SIGNATURE: &[u8; 4] = b"PK\x01\x02";
pub(super) const CENTRAL_HEADER_BYTES: usize = 46;
pub(super) const END_RECORD_BYTES: usize = 22;
/// How the local name starts of an entry that an extended ZIP no longer lists.
pub(super) const UNUSED: &str = ".unused/";

/// Whether a file starts as a ZIP does.
pub(crate) fn sniff(head: &[u8]) -> bool {
    head.starts_with(LOCAL_SIGNATURE) || head.starts_with(b"PK\x05\x06")
}

/// The little-endian number in `bytes[at..at + width]`, or 0 past the end.
pub(crate) fn number_at(bytes: &[u8], at: usize, width: usize) -> u64 {
    let field = bytes.get(at..at + width).unwrap_or_default();
    field.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}
