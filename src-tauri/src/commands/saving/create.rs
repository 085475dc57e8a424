//! Making new archives: create and convert.

use serde::{Deserialize, Serialize};
use sheaf_core::{Context, ConvertRequest, CreateRequest, Filter, Result, WriteOptions, Written};
use ts_rs::TS;

use crate::bridge::Call;
use crate::commands::password::{NewPassword, with_new_password};
use crate::places::{Destination, Made, Place, PlaceId};

#[derive(Deserialize, TS)]
pub struct NameRequest {
    /// Its name is the one wished for, without `ending`.
    wished: Destination,
    ending: String,
}

#[derive(Serialize, TS)]
pub struct NameSuggestion {
    /// The wish, or the wish with a number, so that nothing is replaced.
    name: String,
    /// The archive that has the name wished for.
    existing: Option<Place>,
}

pub fn suggest_name(call: &Call, NameRequest { wished, ending }: NameRequest) -> Result<NameSuggestion> {
    let path_of = |name: &str| {
        call.shell.places.destination(&Destination { name: format!("{name}{ending}"), ..wished })
    };
    let (mut name, mut number) = (wished.name.clone(), 1);
    while path_of(&name)?.symlink_metadata().is_ok() {
        number += 1;
        name = format!("{} {number}", wished.name);
    }
    let first = path_of(&wished.name)?;
    let is_archive = first.is_file() && sheaf_core::Format::from_name(&first).is_some();
    Ok(NameSuggestion { name, existing: is_archive.then(|| call.shell.places.grant(&first)) })
}

pub fn oldest_first(call: &Call, copies: Vec<PlaceId>) -> Result<Vec<Place>> {
    let places = &call.shell.places;
    Ok(places.grant_all(&sheaf_core::oldest_first(&places.paths(&copies)?, &call.context()?, call.job())?))
}

/// Where and how an archive is to be written.
#[derive(Deserialize, TS)]
pub struct Output {
    to: Destination,
    filter: Filter,
    options: WriteOptions,
    force: bool,
    /// For a name that ends in `.jcf.age`.
    password: Option<NewPassword>,
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Creation {
    sources: Vec<PlaceId>,
    gather: bool,
    message: String,
    output: Output,
    dry_run: bool,
}

pub fn create(call: &Call, creation: Creation) -> Result<Made<Written>> {
    let (places, dry_run) = (&call.shell.places, creation.dry_run);
    let mut request = CreateRequest::default();
    request.sources = places.paths(&creation.sources)?;
    request.gather = creation.gather;
    request.message = creation.message;
    request.output = places.destination(&creation.output.to)?;
    request.filter = creation.output.filter;
    request.options = creation.output.options;
    request.force = creation.output.force;
    request.dry_run = dry_run;
    let write = |context: &Context| sheaf_core::create(&request, context, call.writing_job(dry_run));
    let password = creation.output.password.filter(|_| !dry_run);
    let report = with_new_password(call, password, write, |report| &report.output)?;
    Ok(Made { place: (!dry_run).then(|| places.grant(&report.output)), report })
}

#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Conversion {
    archive: PlaceId,
    at: Option<String>,
    /// The folder that supplies the contents of a listing.
    contents: Option<PlaceId>,
    output: Output,
    dry_run: bool,
}

pub fn convert(call: &Call, conversion: Conversion) -> Result<Made<Written>> {
    let (places, dry_run) = (&call.shell.places, conversion.dry_run);
    let mut request = ConvertRequest::default();
    request.archive = call.archive_path(conversion.archive)?;
    request.at = conversion.at;
    request.contents = conversion.contents.map(|folder| places.path(folder)).transpose()?;
    request.output = places.destination(&conversion.output.to)?;
    request.filter = conversion.output.filter;
    request.options = conversion.output.options;
    request.force = conversion.output.force;
    request.dry_run = dry_run;
    let write = |context: &Context| sheaf_core::convert(&request, context, call.writing_job(dry_run));
    let password = conversion.output.password.filter(|_| !dry_run);
    let report = with_new_password(call, password, write, |report| &report.output)?;
    Ok(Made { place: (!dry_run).then(|| places.grant(&report.output)), report })
}
