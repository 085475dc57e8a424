use rayon::prelude::*;
use serde::Serialize;

use crate::archive::Archive;
use crate::model::{Error, ErrorCode, Job, Result};

/// One thing that is wrong with an archive.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    /// Whether something is damaged or missing, rather than only unusual.
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
    /// The numbers of the versions that it affects.
    pub versions: Vec<u32>,
    /// The files that it affects.
    pub files: Vec<String>,
}

/// All that a check found.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Verified {
    /// How many files were read back, counting each version of a file.
    pub files: u64,
    /// How many versions were checked.
    pub versions: u32,
    /// Every finding.
    pub findings: Vec<Finding>,
}

/// Reads back every file of every version, and checks every checksum that the format has.
pub fn verify(archive: &Archive, job: &Job) -> Result<Verified> {
    let mut report = Verified { files: 0, versions: archive.version_count() as u32, findings: Vec::new() };
    if let Some(jcf) = archive.jcf() {
        let (faults, files) = jcf.verify(job).map_err(|error| error.at(archive.path()))?;
        report.files = files as u64;
        report.findings.extend(faults.into_iter().map(|fault| Finding {
            is_error: fault.is_error,
            message: fault.message,
            versions: fault.versions.into_iter().map(|index| index as u32 + 1).collect(),
            files: fault.files,
        }));
        return Ok(report);
    }
    for index in 0..archive.version_count() {
        let finding = |error: Error, files| match error.code() {
            ErrorCode::Cancelled => Err(error),
            _ => Ok(Finding {
                is_error: true,
                message: error.to_string(),
                versions: vec![index as u32 + 1],
                files,
            }),
        };
        match archive.tree_at(Some(index), job) {
            Err(error) => report.findings.push(finding(error, Vec::new())?),
            Ok(tree) if archive.holds().contents => {
                job.begin("Checking every file", tree.total_bytes());
                let files: Vec<_> = tree.files().collect();
                let failures = files.par_iter().filter_map(|entry| {
                    let error = tree.copy(entry, &mut std::io::sink(), job).err()?;
                    Some(finding(error, vec![entry.path.to_string()]))
                });
                report.findings.extend(failures.collect::<Result<Vec<_>>>()?);
                report.files += files.len() as u64;
            }
            Ok(_) => {}
        }
    }
    Ok(report)
}
