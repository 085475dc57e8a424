//! `s3://BUCKET/FOLDER?endpoint=URL&region=NAME`.

use std::fmt;
use std::path::Path;

use reqwest::Url;

use crate::model::{Error, Result};
use crate::user::Context;

const SCHEME: &str = "s3://";
const DEFAULT_REGION: &str = "us-east-1";

/// A folder in a bucket. Written out it names its service too, so that it means the same in any environment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub bucket: String,
    /// Without a slash at either end; empty for the top.
    pub folder: String,
    /// Amazon's, where there is none.
    pub endpoint: Option<String>,
    pub region: String,
}

/// The address is not repeated, since a wrong one may have keys in it.
fn invalid(fault: &str) -> Error {
    Error::invalid(format!("the bucket's address {fault}"))
        .with_hint("Write s3://BUCKET/FOLDER, and add ?endpoint=https://HOST or ?region=NAME if needed.")
}

fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
}

fn checked_endpoint(text: &str) -> Result<String> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or_else(|| invalid("has an endpoint that is not an https:// or http:// address"))?;
    let has_keys = !url.username().is_empty() || url.password().is_some();
    if has_keys || url.query().is_some() || url.fragment().is_some() {
        return Err(invalid("has an endpoint with more than a host and a path"));
    }
    Ok(url.as_str().trim_end_matches('/').to_owned())
}

impl Address {
    /// The address that a place is, or nothing if it is a path on a disk.
    pub fn of_place(place: &Path, context: &Context) -> Result<Option<Self>> {
        let text = place.to_string_lossy();
        let Some((scheme, rest)) = text.split_once("://") else { return Ok(None) };
        if scheme.eq_ignore_ascii_case("s3") {
            return Self::parse(rest, context).map(Some);
        }
        // One letter is a drive.
        if scheme.len() > 1 && is_plain_name(scheme) {
            return Err(Error::invalid(format!("Sheaf cannot reach {scheme}:// addresses"))
                .with_hint("Give a folder, or a bucket as s3://BUCKET/FOLDER."));
        }
        Ok(None)
    }

    /// The environment names the service only for an address that says nothing of it.
    fn parse(text: &str, context: &Context) -> Result<Self> {
        let (path, options) = text.split_once('?').unwrap_or((text, ""));
        let (mut endpoint, mut region) = (None, None);
        if options.is_empty() {
            endpoint = context.buckets.endpoint.as_deref();
            region = context.buckets.region.as_deref();
        }
        for option in options.split('&').filter(|option| !option.is_empty()) {
            match option.split_once('=') {
                Some(("endpoint", value)) => endpoint = Some(value),
                Some(("region", value)) => region = Some(value),
                _ => return Err(invalid("has an option other than endpoint and region")),
            }
        }
        let (bucket, folder) = path.split_once('/').unwrap_or((path, ""));
        let region = region.unwrap_or(DEFAULT_REGION);
        if !is_plain_name(bucket) {
            return Err(invalid("has no valid bucket name"));
        }
        if !is_plain_name(region) || region.contains('.') {
            return Err(invalid("has no valid region"));
        }
        let folder = object_store::path::Path::parse(folder).map_err(|_| invalid("has no valid folder"))?;
        Ok(Self {
            bucket: bucket.to_owned(),
            folder: folder.to_string(),
            endpoint: endpoint.map(checked_endpoint).transpose()?,
            region: region.to_owned(),
        })
    }

    /// The key of something in this folder.
    pub fn key(&self, name: &str) -> String {
        format!("{}/{name}", self.folder).trim_matches('/').to_owned()
    }

    pub fn child(&self, name: &str) -> Self {
        let name = name.replace(|c: char| c == '?' || c.is_control(), "_");
        Self { folder: self.key(&name), ..self.clone() }
    }

    /// The last part of the folder.
    pub fn name(&self) -> &str {
        self.folder.rsplit('/').next().unwrap_or_default()
    }

    /// Without the service, for people to read.
    pub fn short(&self) -> String {
        format!("{SCHEME}{}/{}", self.bucket, self.folder).trim_end_matches('/').to_owned()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}?region={}", self.short(), self.region)?;
        match &self.endpoint {
            Some(endpoint) => write!(out, "&endpoint={endpoint}"),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, endpoint: Option<&str>) -> Result<Option<Address>> {
        let mut context = Context::new("tester", "store", "data");
        context.buckets.endpoint = endpoint.map(String::from);
        Address::of_place(Path::new(text), &context)
    }

    #[test]
    fn an_address_written_out_means_the_same_in_any_environment() {
        for endpoint in [None, Some("http://127.0.0.1:9/")] {
            let address = read("s3://box/My files/", endpoint).unwrap().unwrap().child("why?.jcf");
            assert_eq!(address.short(), "s3://box/My files/why_.jcf");
            assert_eq!(address.endpoint.as_deref(), endpoint.map(|_| "http://127.0.0.1:9"));
            assert_eq!(read(&address.to_string(), Some("http://127.0.0.1:7")).unwrap(), Some(address));
        }
    }

    #[test]
    fn paths_are_not_addresses() {
        for path in ["usb", "/mnt/s3://x", r"E:\copies", "E://copies"] {
            assert_eq!(read(path, None).unwrap(), None);
        }
    }

    #[test]
    fn a_wrong_address_is_refused_and_never_repeated() {
        for text in [
            "s3://",
            "s3://id:hush@box",
            "s3://box?secret=hush",
            "s3://box?endpoint=http://id:hush@127.0.0.1",
            "s3://box?endpoint=hush",
            "s3://box?region=hush.invalid/",
            "s3://box/../hush",
            "ftp://hush",
        ] {
            assert!(!read(text, None).unwrap_err().to_string().contains("hush"), "{text}");
        }
    }
}
