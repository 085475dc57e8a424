//! A real S3 server on loopback, which a test can stop, start again, and make misbehave.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use hyper::body::Incoming;
use hyper::{Method, Request, Response};
use hyper_util::rt::TokioIo;
use s3s::auth::SimpleAuth;
use s3s::service::{S3Service, S3ServiceBuilder};
use tokio::net::TcpListener;
use tokio::runtime::Runtime;

use crate::user::Context;

pub const KEY_ID: &str = "tester-id";
pub const SECRET: &str = "tester-secret";

/// What the server does about one request.
pub enum Reply {
    Serve,
    Status(u16),
    RedirectTo(String),
    /// Closes the connection without doing anything.
    HangUp,
    /// Does the work, and then answers as if it had failed.
    ServeAndFail,
    IgnoreConditions,
}

type Rule = Box<dyn FnMut(&Method, &str) -> Reply + Send>;

struct Shared {
    rule: Mutex<Rule>,
    requests: Mutex<Vec<String>>,
    /// S3 checks a condition and writes in one step. `s3s-fs` takes two, so requests take turns.
    turn: tokio::sync::Mutex<()>,
}

pub struct Server {
    runtime: Option<Runtime>,
    folder: tempfile::TempDir,
    address: SocketAddr,
    shared: Arc<Shared>,
}

async fn answer(
    service: S3Service,
    shared: Arc<Shared>,
    mut request: Request<Incoming>,
) -> Result<Response<s3s::Body>, std::io::Error> {
    let _turn = shared.turn.lock().await;
    let target = request.uri().to_string();
    shared.requests.lock().unwrap().push(format!("{} {target}", request.method()));
    let reply = shared.rule.lock().unwrap()(request.method(), &target);
    let bare = |status: u16| Response::builder().status(status);
    match &reply {
        Reply::Status(status) => return Ok(bare(*status).body(s3s::Body::empty()).unwrap()),
        Reply::RedirectTo(url) => {
            return Ok(bare(307).header("location", url).body(s3s::Body::empty()).unwrap());
        }
        Reply::HangUp => return Err(std::io::ErrorKind::ConnectionAborted.into()),
        Reply::IgnoreConditions if request.headers_mut().remove("if-match").is_some() => {
            return Ok(bare(200).header("etag", "\"1\"").body(s3s::Body::empty()).unwrap());
        }
        _ => {}
    }
    let response = service.call(request.map(s3s::Body::from)).await.unwrap();
    match reply {
        Reply::ServeAndFail => Ok(bare(503).body(s3s::Body::empty()).unwrap()),
        _ => Ok(response),
    }
}

impl Server {
    /// With one bucket, `box`.
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("box")).unwrap();
        let shared = Shared {
            rule: Mutex::new(Box::new(|_, _| Reply::Serve)),
            requests: Mutex::default(),
            turn: tokio::sync::Mutex::default(),
        };
        let address = (Ipv4Addr::LOCALHOST, 0).into();
        let mut server = Self { runtime: None, folder, address, shared: Arc::new(shared) };
        server.start();
        server
    }

    /// After a kill it has the same objects, and another port.
    pub fn start(&mut self) {
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
        self.address = listener.local_addr().unwrap();
        let mut builder = S3ServiceBuilder::new(s3s_fs::FileSystem::new(self.folder.path()).unwrap());
        builder.set_auth(SimpleAuth::from_single(KEY_ID, SECRET));
        let (service, shared) = (builder.build(), self.shared.clone());
        runtime.spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                let _ = stream.set_nodelay(true);
                let (service, shared) = (service.clone(), shared.clone());
                let serve = hyper::service::service_fn(move |request| {
                    answer(service.clone(), shared.clone(), request)
                });
                tokio::spawn(
                    hyper::server::conn::http1::Builder::new().serve_connection(TokioIo::new(stream), serve),
                );
            }
        });
        self.runtime = Some(runtime);
    }

    /// Drops every connection in the middle of whatever it is doing.
    pub fn kill(&mut self) {
        self.runtime = None;
    }

    pub fn endpoint(&self) -> String {
        format!("http://{}", self.address)
    }

    /// The full address of a folder in the bucket.
    pub fn place(&self, folder: &str) -> PathBuf {
        format!("s3://box/{folder}?endpoint={}", self.endpoint()).into()
    }

    pub fn admit(&self, context: &mut Context) {
        context.set_bucket_keys(KEY_ID, SECRET);
    }

    pub fn set_rule(&self, rule: impl FnMut(&Method, &str) -> Reply + Send + 'static) {
        *self.shared.rule.lock().unwrap() = Box::new(rule);
    }

    /// The requests since the last call, each as its method and target.
    pub fn take_requests(&self) -> Vec<String> {
        std::mem::take(&mut self.shared.requests.lock().unwrap())
    }

    /// The file in which the server keeps an object.
    pub fn file(&self, key: &str) -> PathBuf {
        self.folder.path().join("box").join(key)
    }

    pub fn objects(&self) -> BTreeMap<String, Vec<u8>> {
        crate::tests::sandbox::files_in(&self.file(""))
    }
}
