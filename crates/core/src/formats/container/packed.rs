use super::deflate;
use super::member::Method;
use crate::model::Result;

/// Bytes ready to go into a ZIP.
pub(crate) struct Packed {
    pub method: Method,
    pub crc: u32,
    pub size: u64,
    pub bytes: Vec<u8>,
}

impl Packed {
    /// Deflates, unless the level is 0 or nothing is gained.
    pub fn new(plain: Vec<u8>, level: u32) -> Result<Self> {
        let (crc, size) = (crc32fast::hash(&plain), plain.len() as u64);
        let deflated = if level > 0 && size > 0 { Some(deflate::whole(&plain, level)?) } else { None };
        Ok(match deflated.filter(|deflated| deflated.len() < plain.len()) {
            Some(bytes) => Self { method: Method::DEFLATED, crc, size, bytes },
            None => Self { method: Method::STORED, crc, size, bytes: plain },
        })
    }
}
