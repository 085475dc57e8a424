use std::fs::Metadata;
use std::time::{SystemTime, UNIX_EPOCH};

/// What the file system says of a file, enough to tell that it has been touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub size: u64,
    pub modified: i128,
    /// The time of the last change of any kind, which no program can set back; 0 where there is none.
    pub changed: i128,
    pub inode: u64,
}

pub(crate) fn nanoseconds(time: SystemTime) -> i128 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    }
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let (changed, inode) = {
            use std::os::unix::fs::MetadataExt;
            (i128::from(metadata.ctime()) * 1_000_000_000 + i128::from(metadata.ctime_nsec()), metadata.ino())
        };
        #[cfg(not(unix))]
        let (changed, inode) = (0, 0);
        Self { size: metadata.len(), modified: metadata.modified().map_or(0, nanoseconds), changed, inode }
    }

    /// A new hard link or mode moves `changed` alone, and leaves the bytes as they were.
    pub fn same_bytes(&self, other: &Self) -> bool {
        Self { changed: other.changed, ..*self } == *other
    }

    /// Whether any later edit is sure to give another stamp. File clocks tick coarsely, so an edit
    /// in the same tick as the last would not.
    pub fn is_settled(&self, taken: SystemTime) -> bool {
        let whole_seconds_only = self.changed % 1_000_000_000 == 0;
        let margin = if whole_seconds_only { 2_500_000_000 } else { 50_000_000 };
        self.changed != 0 && self.changed + margin < nanoseconds(taken)
    }
}
