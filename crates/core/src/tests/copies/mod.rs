mod combining;
// The S3 server is built on Unix only.
#[cfg(unix)]
mod in_buckets;
mod in_folders;
#[cfg(unix)]
mod two_computers;
