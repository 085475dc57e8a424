//! The jobs that are running, so that the page can follow and cancel them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, OnceLock};

use sheaf_core::Job;

use crate::lock::locked;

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
    job: Job,
    taken_over: OnceLock<Job>,
    key: u64,
    jobs: &'a Jobs,
}

impl Jobs {
    pub fn start(&self, ticket: Option<u32>) -> Running<'_> {
        let (job, key) = (Job::new(), self.started.fetch_add(1, Relaxed));
        locked(&self.running).insert(key, Record { job: job.clone(), ticket, writes: false });
        Running { job, taken_over: OnceLock::new(), key, jobs: self }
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
    pub fn job(&self) -> &Job {
        self.taken_over.get().unwrap_or(&self.job)
    }

    pub fn take_over(&self, job: &Job) {
        if let Some(record) = locked(&self.jobs.running).get_mut(&self.key) {
            record.job = self.taken_over.get_or_init(|| job.clone()).clone();
        }
    }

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

#[cfg(test)]
mod tests {
    use sheaf_core::{Context, CreateRequest, ErrorCode};

    use super::*;

    #[test]
    fn cancel_reaches_work_that_was_taken_over() {
        let (jobs, earlier) = (Jobs::default(), Job::new());
        let running = jobs.start(Some(7));
        running.take_over(&earlier);
        jobs.find(7).unwrap().cancel();

        let home = tempfile::tempdir().unwrap();
        let context = Context::new("You", home.path().join("store"), home.path().join("data"));
        let mut request = CreateRequest::default();
        (request.sources, request.output) = (vec![home.path().into()], home.path().join("a.jcf"));
        assert_eq!(
            sheaf_core::create(&request, &context, &earlier).unwrap_err().code(),
            ErrorCode::Cancelled
        );
    }
}
