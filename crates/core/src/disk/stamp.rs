use std::fs::{File, Metadata};
use std::io;
use std::path::Path;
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

#[cfg(windows)]
#[allow(unsafe_code, reason = "the standard library does not give the change time on Windows")]
fn change_time(file: &File) -> Option<i128> {
    use std::os::windows::io::AsRawHandle;
    use windows_sys::Win32::Storage::FileSystem::{
        FILE_BASIC_INFO, FileBasicInfo, GetFileInformationByHandleEx,
    };
    /// From 1601 to 1970, in tenths of a microsecond.
    const EPOCH_TICKS: i128 = 116_444_736_000_000_000;
    let mut times = FILE_BASIC_INFO::default();
    let size = size_of::<FILE_BASIC_INFO>() as u32;
    // SAFETY: the file stays open, and the buffer has the type and the size that this class asks for.
    let answered = unsafe {
        GetFileInformationByHandleEx(file.as_raw_handle(), FileBasicInfo, (&raw mut times).cast(), size)
    };
    (answered != 0 && times.ChangeTime > 0).then(|| (i128::from(times.ChangeTime) - EPOCH_TICKS) * 100)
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

    /// As [`Stamp::of`], and also on Windows with the id and the change time, which take a handle there.
    /// A handle also gives the true size, where a folder's listing lags behind a file that is open.
    pub fn at(path: &Path, metadata: &Metadata) -> Self {
        #[cfg(windows)]
        if !metadata.is_symlink() {
            use std::os::windows::fs::OpenOptionsExt;
            use windows_sys::Win32::Storage::FileSystem::{FILE_FLAG_BACKUP_SEMANTICS, FILE_READ_ATTRIBUTES};
            // No other program's hold on the file forbids this access. The flag lets a folder be opened.
            let file = File::options()
                .access_mode(FILE_READ_ATTRIBUTES)
                .custom_flags(FILE_FLAG_BACKUP_SEMANTICS)
                .open(path);
            if let Ok(stamp) = file.and_then(|file| Self::of_file(&file)) {
                return stamp;
            }
        }
        #[cfg(not(windows))]
        let _ = path;
        Self::of(metadata)
    }

    /// What [`Stamp::at`] gives for the same file.
    pub fn of_file(file: &File) -> io::Result<Self> {
        let stamp = Self::of(&file.metadata()?);
        // FAT has no change time, and numbers a file by its place in its folder.
        #[cfg(windows)]
        if let Some(changed) = change_time(file) {
            return Ok(Self { changed, inode: winapi_util::file::information(file)?.file_index(), ..stamp });
        }
        Ok(stamp)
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
