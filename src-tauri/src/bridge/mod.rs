//! The one door between the page and the shell.
//!
//! A command is a plain blocking function from a request to a reply. The [`Table`] runs it off the main
//! thread as a job that can be watched and cancelled, and the same table gives the page its types.

#[cfg(test)]
mod bindings;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use sheaf_core::{Context, Job, Result};
use tauri::ipc::Response;
use tauri::{AppHandle, Manager};
use ts_rs::TS;

use crate::archives::Opened;
use crate::error::invalid;
use crate::jobs::Running;
use crate::places::PlaceId;
use crate::shell::Shell;

/// What a command works with.
pub struct Call<'a> {
    pub app: &'a AppHandle,
    pub shell: &'a Shell,
    running: Running<'a>,
    warnings: RefCell<Vec<String>>,
}

impl Call<'_> {
    pub fn job(&self) -> &Job {
        self.running.job()
    }

    /// Makes work that began earlier this command's job, with its progress, warnings and Cancel.
    pub fn take_over(&self, job: &Job) {
        self.running.take_over(job);
    }

    /// The job of a command that changes files, unless it only plans. Quitting asks before it stops one.
    pub fn writing_job(&self, dry_run: bool) -> &Job {
        if !dry_run {
            self.running.mark_writing();
        }
        self.job()
    }

    /// Tells the user of something that is no failure of the command.
    pub fn warn(&self, warning: String) {
        self.warnings.borrow_mut().push(warning);
    }

    pub fn context(&self) -> Result<Context> {
        self.shell.context()
    }

    pub fn opened(&self, archive: PlaceId) -> Result<Arc<Opened>> {
        self.shell.archives.get(archive)
    }

    pub fn archive_path(&self, archive: PlaceId) -> Result<PathBuf> {
        Ok(self.opened(archive)?.archive.path().to_owned())
    }
}

#[derive(Serialize, TS)]
pub struct Answer<T> {
    value: T,
    warnings: Vec<String>,
}

type Handler = Box<dyn Fn(&Call, Value) -> Result<String> + Send + Sync>;

#[derive(Default)]
pub struct Table {
    handlers: BTreeMap<&'static str, Handler>,
    #[cfg(test)]
    pub bindings: bindings::Bindings,
}

impl Table {
    pub fn with<Request, Reply>(
        mut self,
        name: &'static str,
        command: fn(&Call, Request) -> Result<Reply>,
    ) -> Self
    where
        Request: DeserializeOwned + TS + 'static,
        Reply: Serialize + TS + 'static,
    {
        #[cfg(test)]
        self.bindings.add::<Request, Reply>(name);
        let handler = move |call: &Call, request| {
            let value = command(call, serde_json::from_value(request).map_err(invalid)?)?;
            let warnings = [call.job().take_warnings(), call.warnings.take()].concat();
            serde_json::to_string(&Answer { value, warnings }).map_err(invalid)
        };
        self.handlers.insert(name, Box::new(handler));
        self
    }
}

#[tauri::command]
pub async fn call(app: AppHandle, name: String, request: Value, job: Option<u32>) -> Result<Response> {
    let work = move || {
        let (table, shell) = (app.state::<Table>(), app.state::<Shell>());
        let handler =
            table.handlers.get(name.as_str()).ok_or_else(|| invalid(format!("no command {name}")))?;
        let call =
            Call { app: &app, shell: &shell, running: shell.jobs.start(job), warnings: RefCell::default() };
        handler(&call, request).map(Response::new)
    };
    tauri::async_runtime::spawn_blocking(work).await.map_err(invalid)?
}
