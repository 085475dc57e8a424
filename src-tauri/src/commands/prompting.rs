//! Handing a version to a language model: token counts, and Markdown.

use serde::{Deserialize, Serialize};
use sheaf_core::{Prompt, PromptRequest, Result, Secret, Tokens};
use ts_rs::TS;

use crate::bridge::Call;
use crate::places::PlaceId;

#[derive(Deserialize, TS)]
pub struct TokensRequest {
    archive: PlaceId,
    at: Option<String>,
}

#[derive(Serialize, TS)]
pub struct TokenReport {
    tokens: Tokens,
    secrets: Vec<Secret>,
}

pub fn tokens(call: &Call, request: TokensRequest) -> Result<TokenReport> {
    let tree = call.opened(request.archive)?.tree(request.at.as_deref(), call.job())?;
    Ok(TokenReport {
        tokens: sheaf_core::count_tokens(&tree, call.job())?,
        secrets: sheaf_core::find_secrets(&tree, call.job())?,
    })
}

#[derive(Deserialize, TS)]
pub struct Prompting {
    archive: PlaceId,
    request: PromptRequest,
}

pub fn prompt(call: &Call, Prompting { archive, request }: Prompting) -> Result<Prompt> {
    sheaf_core::prompt(&call.opened(archive)?.archive, &request, call.job())
}
