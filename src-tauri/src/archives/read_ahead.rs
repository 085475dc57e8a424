//! Reads the archive that Sheaf was started with while the window is still being made.

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use sheaf_core::{Archive, Context, Job, Result};

pub struct ReadAhead {
    path: PathBuf,
    pub job: Job,
    reading: JoinHandle<Result<Archive>>,
}

impl ReadAhead {
    pub fn start(path: PathBuf, context: impl FnOnce() -> Result<Context> + Send + 'static) -> Self {
        let job = Job::new();
        let (its_path, its_job) = (path.clone(), job.clone());
        let reading = std::thread::spawn(move || {
            let archive = Archive::open(&its_path, &context()?, &its_job)?;
            // The archive keeps this list, which the page asks for first.
            archive.versions();
            Ok(archive)
        });
        Self { path, job, reading }
    }

    pub fn is_of(&self, path: &Path) -> bool {
        self.path == path
    }

    /// Waits for the archive. `None` if it must be read again.
    pub fn finish(self) -> Option<Result<Archive>> {
        self.reading.join().ok().filter(|outcome| !outcome.as_ref().is_ok_and(Archive::is_stale))
    }
}

#[cfg(test)]
mod tests {
    use sheaf_core::CreateRequest;

    use super::*;

    #[test]
    fn an_archive_that_was_replaced_meanwhile_is_not_used() {
        let home = tempfile::tempdir().unwrap();
        let context = Context::new("You", home.path().join("store"), home.path().join("data"));
        let mut request = CreateRequest::default();
        (request.sources, request.output) = (vec![home.path().join("a.txt")], home.path().join("a.jcf"));
        request.force = true;
        let save = |text| {
            std::fs::write(&request.sources[0], text).unwrap();
            sheaf_core::create(&request, &context, &Job::new()).unwrap();
        };
        let read = || {
            let context = context.clone();
            let ahead = ReadAhead::start(request.output.clone(), || Ok(context));
            while !ahead.reading.is_finished() {
                std::thread::yield_now();
            }
            ahead
        };

        save("one");
        assert_eq!(read().finish().unwrap().unwrap().summary().bytes, 3);
        let outdated = read();
        save("another");
        assert!(outdated.finish().is_none());
    }
}
