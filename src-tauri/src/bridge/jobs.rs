//! The jobs that are running, so that the page can follow and cancel them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex};

use sheaf_core::Job;

use crate::shell::locked;

#[derive(Default)]
pub struct Jobs {
    running: Mutex<HashMap<u64, Record>>,
    started: AtomicU64,
    one_ended: Condvar,
}

struct Record {
    job: Job,
    /// The number that the page knows it by.
    ticket: Option<u32>,
    writes: bool,
}

/// A job that is listed until this is dropped.
pub struct Running<'a> {
    pub job: Job,
    key: u64,
    jobs: &'a Jobs,
}

impl Jobs {
    pub fn start(&self, ticket: Option<u32>) -> Running<'_> {
        let (job, key) = (Job::new(), self.started.fetch_add(1, Relaxed));
        locked(&self.running).insert(key, Record { job: job.clone(), ticket, writes: false });
        Running { job, key, jobs: self }
    }

    pub fn find(&self, ticket: u32) -> Option<Job> {
        let running = locked(&self.running);
        running.values().find(|record| record.ticket == Some(ticket)).map(|record| record.job.clone())
    }

    pub fn is_writing(&self) -> bool {
        locked(&self.running).values().any(|record| record.writes)
    }

    /// Cancels everything, and waits until the writers have cleared up after themselves.
    pub fn stop_all(&self) {
        let still_writing = |running: &mut HashMap<u64, Record>| {
            running.values().for_each(|record| record.job.cancel());
            running.values().any(|record| record.writes)
        };
        drop(self.one_ended.wait_while(locked(&self.running), still_writing));
    }
}

impl Running<'_> {
    pub fn mark_writing(&self) {
        if let Some(record) = locked(&self.jobs.running).get_mut(&self.key) {
            record.writes = true;
        }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        locked(&self.jobs.running).remove(&self.key);
        self.jobs.one_ended.notify_all();
    }
}
