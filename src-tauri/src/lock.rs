//! Locking that outlives a failed thread.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks state that stays valid even if another thread failed while it held it.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
