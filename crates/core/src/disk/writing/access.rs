//! Gives a new file the owner, mode and access list of the one that it will replace.

use std::fs::{self, File};
use std::path::Path;

use tempfile::NamedTempFile;

/// Best effort: disks such as FAT have none of these.
pub(super) fn keep_access(old: &Path, new: &NamedTempFile) {
    let Ok(existing) = fs::metadata(old) else { return };
    keep_owner(&existing, new.as_file());
    // Before the mode: without its list, the mode of a file that has one opens it to the whole group.
    keep_list(old, new);
    let _ = new.as_file().set_permissions(existing.permissions());
}

#[cfg(unix)]
fn keep_owner(existing: &fs::Metadata, file: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    if fchown(file, Some(existing.uid()), Some(existing.gid())).is_err() {
        let _ = fchown(file, None, Some(existing.gid()));
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::Metadata, _: &File) {}

#[cfg(target_os = "linux")]
fn keep_list(old: &Path, new: &NamedTempFile) {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    const LARGEST_ATTRIBUTE: usize = 64 << 10;
    let mut list = vec![0; LARGEST_ATTRIBUTE];
    for name in ["system.posix_acl_access", "system.nfs4_acl", "system.cifs_acl"] {
        let _ = match getxattr(old, name, &mut list[..]) {
            Ok(length) => fsetxattr(new.as_file(), name, &list[..length], XattrFlags::empty()),
            // The new file may have inherited a list from its folder.
            Err(rustix::io::Errno::NODATA) => fremovexattr(new.as_file(), name),
            Err(error) => Err(error),
        };
    }
}

#[cfg(target_os = "macos")]
#[allow(unsafe_code, reason = "the standard library has no access lists")]
fn keep_list(old: &Path, new: &NamedTempFile) {
    use std::os::fd::AsRawFd;
    let Ok(old) = File::open(old) else { return };
    // SAFETY: both files stay open during the call, and a null state is allowed.
    unsafe { libc::fcopyfile(old.as_raw_fd(), new.as_raw_fd(), std::ptr::null_mut(), libc::COPYFILE_ACL) };
}

#[cfg(windows)]
#[allow(unsafe_code, reason = "the standard library has no access lists")]
fn keep_list(old: &Path, new: &NamedTempFile) {
    use std::os::windows::ffi::OsStrExt;
    use windows_sys::Win32::Security::{DACL_SECURITY_INFORMATION, GetFileSecurityW, SetFileSecurityW};
    /// A list has at most 64 KiB, and the descriptor around it a few bytes more.
    const DESCRIPTOR_BYTES: u32 = 65 << 10;
    let (Ok(old), Ok(new)) = (fs::canonicalize(old), fs::canonicalize(new.path())) else { return };
    let old: Vec<u16> = old.as_os_str().encode_wide().chain([0]).collect();
    let new: Vec<u16> = new.as_os_str().encode_wide().chain([0]).collect();
    let mut buffer = vec![0u64; DESCRIPTOR_BYTES as usize / size_of::<u64>()];
    let descriptor = buffer.as_mut_ptr().cast();
    let mut needed = 0;
    // SAFETY: both names end in a NUL, and the buffer is aligned and has the length that is given.
    unsafe {
        if GetFileSecurityW(
            old.as_ptr(),
            DACL_SECURITY_INFORMATION,
            descriptor,
            DESCRIPTOR_BYTES,
            &mut needed,
        ) != 0
        {
            SetFileSecurityW(new.as_ptr(), DACL_SECURITY_INFORMATION, descriptor);
        }
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
fn keep_list(_: &Path, _: &NamedTempFile) {}
