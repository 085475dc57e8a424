//! A saver is idle for hours, and should not hold what its last save needed.

/// glibc keeps what threads have freed, unless it is asked.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the standard library has no such call")]
pub(super) fn release_freed_memory() {
    // SAFETY: the call takes the allocator's own locks, and touches only free memory.
    unsafe { libc::malloc_trim(0) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn release_freed_memory() {}
