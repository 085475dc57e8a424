//! Bounds on what an archive may claim, far above real use. `docs/safety.md` lists them.

/// The longest path, in bytes.
pub const PATH_BYTES: usize = 4096;
/// The longest name that common disks hold, in bytes.
pub const NAME_BYTES: usize = 255;
/// The deepest nesting of folders.
pub const PATH_DEPTH: usize = 512;
/// The most entries in one version.
pub const ENTRIES: usize = 2_000_000;
/// The memory for folders that an archive does not list, but its paths pass through.
pub const IMPLIED_FOLDER_BYTES: usize = 128 << 20;
/// The largest file that counts as text.
pub const TEXT_BYTES: u64 = 16 << 20;
/// The largest file that is ever held in memory whole.
pub const WHOLE_FILE_BYTES: u64 = 256 << 20;
