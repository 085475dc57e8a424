//! What the menu can ask the page to do.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Action {
    NewFromFolder,
    NewFromFiles,
    Open,
    Fetch,
    BabelText,
    Extract,
    Convert,
    CopyAsText,
    Close,
    Settings,
    Quit,
    Save,
    SaveFrom,
    AddFiles,
    Restore,
    Undo,
    DeletedFiles,
    EditMessage,
    Branches,
    Details,
    LinkFolder,
    SecondCopy,
    Combine,
    Password,
    Verify,
    CleanUp,
    Home,
    NextTab,
    Search,
    ShowChanges,
    ShowFiles,
    ShowFormat,
    Older,
    Newer,
    Refresh,
    About,
}
