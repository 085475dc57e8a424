//! Files that a sync program keeps in the cloud alone. Reading one would download it, or hang.

use std::fs::Metadata;

pub(super) const ONLINE_ONLY: &str = "it is online only, and not on this computer";

#[cfg(windows)]
pub(super) fn is_online_only(metadata: &Metadata) -> bool {
    const OFFLINE: u32 = 0x1000;
    const RECALL_ON_OPEN: u32 = 0x4_0000;
    const RECALL_ON_DATA_ACCESS: u32 = 0x40_0000;
    let attributes = std::os::windows::fs::MetadataExt::file_attributes(metadata);
    attributes & (OFFLINE | RECALL_ON_OPEN | RECALL_ON_DATA_ACCESS) != 0
}

#[cfg(target_os = "macos")]
pub(super) fn is_online_only(metadata: &Metadata) -> bool {
    const SF_DATALESS: u32 = 0x4000_0000;
    std::os::macos::fs::MetadataExt::st_flags(metadata) & SF_DATALESS != 0
}

/// Other systems do not say. There such a file fails to be read, and is named for that.
#[cfg(not(any(windows, target_os = "macos")))]
pub(super) fn is_online_only(_: &Metadata) -> bool {
    false
}

/// Before macOS 14, iCloud leaves `.NAME.icloud` where `NAME` was.
pub(super) fn stands_in_for(name: &str) -> Option<&str> {
    name.strip_prefix('.')?.strip_suffix(".icloud")
}
