//! One zstd frame, which may refer to other bytes as if they came just before it.

use zstd::zstd_safe::{self, CCtx, CParameter, DCtx};

use crate::model::{Error, ErrorCode, Result};

/// Above this, zstd's usual search loses its place in a repetitive prefix, such as a spreadsheet's XML.
const LONG_PREFIX_BYTES: usize = 16 << 10;
const WINDOW_LOGS: std::ops::RangeInclusive<u32> = 10..=27;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub level: i32,
    /// Whether the frame itself can tell that it was unpacked rightly.
    pub checksum: bool,
}

pub(crate) fn compress(bytes: &[u8], prefix: &[u8], settings: Settings) -> Result<Vec<u8>> {
    let failed =
        |code| Error::new(ErrorCode::Io, format!("compression failed: {}", zstd_safe::get_error_name(code)));
    let reach = (prefix.len() + bytes.len()).next_power_of_two().ilog2();
    let mut context = CCtx::create();
    for parameter in [
        CParameter::CompressionLevel(settings.level),
        CParameter::ChecksumFlag(settings.checksum),
        CParameter::WindowLog(reach.clamp(*WINDOW_LOGS.start(), *WINDOW_LOGS.end())),
        CParameter::EnableLongDistanceMatching(prefix.len() >= LONG_PREFIX_BYTES),
    ] {
        context.set_parameter(parameter).map_err(failed)?;
    }
    let mut frame = Vec::with_capacity(zstd_safe::compress_bound(bytes.len()));
    context.compress_with_prefix(&mut frame, bytes, prefix).map_err(failed)?;
    frame.shrink_to_fit();
    Ok(frame)
}

/// Unpacks a frame that says that it holds no more than `limit` bytes.
pub(crate) fn decompress(frame: &[u8], prefix: &[u8], limit: u64) -> Result<Vec<u8>> {
    let damaged = || Error::damaged("the stored bytes are damaged (they do not unpack)");
    let size = zstd_safe::get_frame_content_size(frame).ok().flatten();
    let size = size.filter(|&size| size <= limit).ok_or_else(damaged)?;
    let mut bytes = Vec::with_capacity(size as usize);
    let mut context = DCtx::create();
    context.ref_prefix(prefix).map_err(|_| damaged())?;
    context.decompress(&mut bytes, frame).map_err(|_| damaged())?;
    Ok(bytes)
}
