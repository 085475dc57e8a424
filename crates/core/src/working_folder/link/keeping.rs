use jiff::Timestamp;
use serde::{Deserialize, Serialize};

/// How a linked folder is looked after with nobody at the window. It is part of the link.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Keeping {
    /// Whether the folder is saved automatically; none until the user has chosen.
    pub automatic: Option<bool>,
    /// Whether old automatic versions are thinned out.
    pub thin_by_age: bool,
    /// The version before an automatic save that deleted or rewrote most of the folder, until the
    /// user has seen to it.
    pub before_sweeping: Option<String>,
    /// Whether the last check found damage.
    pub damaged: bool,
    /// When the archive was last checked for damage.
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub(crate) checked: Option<Timestamp>,
    /// When the saver last did its daily chores.
    #[cfg_attr(feature = "ts", ts(skip))]
    pub(crate) tidied: Option<Timestamp>,
}
