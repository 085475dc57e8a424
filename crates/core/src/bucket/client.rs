//! Blocking requests to one folder of a bucket, which a job can cancel.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use futures::{StreamExt, TryStreamExt};
use object_store::aws::{AmazonS3, AmazonS3Builder, AwsCredential};
use object_store::client::{HttpClient, HttpConnector};
use object_store::path::Path as Key;
use object_store::{
    BackoffConfig, ClientOptions, ObjectStore, ObjectStoreExt, PutMode, RetryConfig,
    StaticCredentialProvider, UpdateVersion,
};
use tokio::runtime::Runtime;

use super::address::Address;
use super::failure::{explain, service_code};
use super::keys::keys_for;
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// Enough for the largest request on a slow line.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(600);
const CANCEL_POLL: Duration = Duration::from_millis(50);

type Answer<T> = object_store::Result<T>;

#[derive(Clone)]
pub(crate) struct Bucket {
    pub address: Address,
    pub(super) job: Job,
    store: AmazonS3,
}

pub(super) struct Fetched {
    pub bytes: Vec<u8>,
    pub etag: Option<String>,
}

/// Hands `object_store` a client of ours, since its own follows redirects and uses proxies.
#[derive(Debug)]
struct Direct(reqwest::Client);

impl HttpConnector for Direct {
    fn connect(&self, _: &ClientOptions) -> Answer<HttpClient> {
        Ok(HttpClient::new(self.0.clone()))
    }
}

fn direct_client(address: &Address) -> Result<reqwest::Client> {
    // This fails only where a provider is installed already.
    #[allow(deprecated, reason = "its successor, aws-lc, is a large C library to build for each system")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let mut builder = reqwest::Client::builder()
        .user_agent(concat!("Sheaf/", env!("CARGO_PKG_VERSION")))
        .redirect(reqwest::redirect::Policy::none())
        .no_proxy()
        .http1_only()
        .connect_timeout(CONNECT_TIMEOUT)
        .timeout(REQUEST_TIMEOUT);
    if address.endpoint.as_ref().is_some_and(|endpoint| endpoint.starts_with("http://")) {
        // Plain HTTP must work on a system that has no certificates.
        builder = builder.tls_certs_only([]);
    }
    builder.build().map_err(|error| Error::new(ErrorCode::Io, format!("cannot set up a connection: {error}")))
}

fn runtime() -> Result<&'static Runtime> {
    static RUNTIME: OnceLock<Result<Runtime>> = OnceLock::new();
    let start = || Ok(tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build()?);
    RUNTIME.get_or_init(start).as_ref().map_err(Error::clone)
}

fn is_absent(error: &object_store::Error) -> bool {
    matches!(error, object_store::Error::NotFound { .. })
        && service_code(error).as_deref() != Some("NoSuchBucket")
}

impl Bucket {
    /// Sends nothing yet. Without keys it fails, for `object_store` would ask a metadata service for some.
    pub fn open(address: &Address, context: &Context, job: &Job) -> Result<Self> {
        let keys = keys_for(address, context).at(address.short())?;
        let credential = AwsCredential { key_id: keys.id, secret_key: keys.secret, token: keys.token };
        let backoff = BackoffConfig { max_backoff: Duration::from_secs(2), ..BackoffConfig::default() };
        let mut builder = AmazonS3Builder::new()
            .with_credentials(Arc::new(StaticCredentialProvider::new(credential)))
            .with_http_connector(Direct(direct_client(address)?))
            .with_retry(RetryConfig { backoff, max_retries: 5, retry_timeout: Duration::from_secs(30) })
            // Not every service can delete in bulk.
            .with_disable_bulk_delete(true)
            .with_bucket_name(&address.bucket)
            .with_region(&address.region);
        if let Some(endpoint) = &address.endpoint {
            builder = builder.with_endpoint(endpoint);
        }
        let store = builder.build().map_err(|error| explain(&error)).at(address.short())?;
        Ok(Self { address: address.clone(), job: job.clone(), store })
    }

    pub fn child(&self, name: &str) -> Self {
        Self { address: self.address.child(name), ..self.clone() }
    }

    /// Runs a request about `name`, and waits for it or for the job to be cancelled.
    pub(super) fn request<T, F>(&self, name: &str, start: impl FnOnce(AmazonS3, Key) -> F) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Answer<T>> + Send + 'static,
    {
        self.job.check()?;
        let place = self.address.short();
        let key = Key::parse(self.address.key(name)).map_err(|_| Error::invalid("is no valid name"));
        let request = start(self.store.clone(), key.at(&place)?);
        let (sender, receiver) = mpsc::channel();
        let task = runtime()?.spawn(async move { sender.send(request.await).is_ok() });
        loop {
            match receiver.recv_timeout(CANCEL_POLL) {
                Ok(answer) => return answer.map_err(|error| explain(&error)).at(&place),
                Err(RecvTimeoutError::Timeout) => self.job.check().inspect_err(|_| task.abort())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::new(ErrorCode::Io, "the request could not be made").at(&place));
                }
            }
        }
    }

    /// An object, if it is there. Reading stops soon after `limit` bytes.
    pub(super) fn get(&self, name: &str, limit: usize) -> Result<Option<Fetched>> {
        self.request(name, |store, key| async move {
            let found = match store.get(&key).await {
                Err(error) if is_absent(&error) => return Ok(None),
                found => found?,
            };
            let mut fetched = Fetched { bytes: Vec::new(), etag: found.meta.e_tag.clone() };
            let mut stream = found.into_stream();
            while fetched.bytes.len() <= limit
                && let Some(bytes) = stream.next().await
            {
                fetched.bytes.extend_from_slice(&bytes?);
            }
            Ok(Some(fetched))
        })
    }

    pub(super) fn get_range(&self, name: &str, range: Range<u64>) -> Result<Vec<u8>> {
        self.request(name, |store, key| async move { Ok(store.get_range(&key, range).await?.into()) })
    }

    pub(super) fn put(&self, name: &str, bytes: Vec<u8>) -> Result<()> {
        self.job.write_step()?;
        self.request(name, |store, key| async move { store.put(&key, bytes.into()).await.map(drop) })
    }

    /// Writes only over the object with this ETag, or without one only where there is none. Says whether it did.
    pub(super) fn put_if(&self, name: &str, bytes: Vec<u8>, etag: Option<String>) -> Result<bool> {
        use object_store::Error::{AlreadyExists, Precondition};
        self.job.write_step()?;
        let mode = match etag {
            Some(etag) => PutMode::Update(UpdateVersion { e_tag: Some(etag), version: None }),
            None => PutMode::Create,
        };
        self.request(name, |store, key| async move {
            match store.put_opts(&key, bytes.into(), mode.into()).await {
                Ok(_) => Ok(true),
                Err(AlreadyExists { .. } | Precondition { .. }) => Ok(false),
                Err(error) => Err(error),
            }
        })
    }

    pub(super) fn delete(&self, name: &str) -> Result<()> {
        self.job.write_step()?;
        self.request(name, |store, key| async move {
            match store.delete(&key).await {
                Err(error) if is_absent(&error) => Ok(()),
                outcome => outcome,
            }
        })
    }

    /// The size of everything below `folder`, by its name from this bucket's own folder.
    pub(super) fn sizes(&self, folder: &str) -> Result<BTreeMap<String, u64>> {
        let list = |store: AmazonS3, key| store.list(Some(&key)).try_collect::<Vec<_>>();
        let mut sizes = BTreeMap::new();
        for object in self.request(folder, list)? {
            if let Some(name) = object.location.as_ref().strip_prefix(&self.address.folder) {
                sizes.insert(name.trim_start_matches('/').to_owned(), object.size);
            }
        }
        Ok(sizes)
    }

    /// The names of the folders directly inside.
    pub fn folders(&self) -> Result<Vec<String>> {
        let listing =
            self.request("", |store, key| async move { store.list_with_delimiter(Some(&key)).await })?;
        Ok(listing.common_prefixes.iter().filter_map(Key::filename).map(String::from).collect())
    }
}
