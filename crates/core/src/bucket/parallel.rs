use std::sync::{Mutex, PoisonError};

use crate::model::Result;

/// Requests mostly wait, so they get threads of their own and leave the pool to work that computes.
const REQUESTS_AT_ONCE: usize = 6;

/// Works on several items at once, and gives the results in order. The first failure ends it.
pub(crate) fn in_parallel<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let waiting = Mutex::new(Some(items.enumerate()));
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).as_mut()?.next();
    let finished = Mutex::new(Vec::new());
    let worker = || {
        while let Some((position, item)) = next() {
            let outcome = work(item);
            if outcome.is_err() {
                *waiting.lock().unwrap_or_else(PoisonError::into_inner) = None;
            }
            finished.lock().unwrap_or_else(PoisonError::into_inner).push((position, outcome));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..REQUESTS_AT_ONCE {
            scope.spawn(worker);
        }
    });
    let mut finished = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
    finished.sort_by_key(|(position, _)| *position);
    finished.into_iter().map(|(_, outcome)| outcome).collect()
}
