//! Making this program the user's default for `.jcf`, where no installer has.

use sheaf_core::Result;

use crate::bridge::Call;

pub fn is_default_app(_: &Call, (): ()) -> Result<Option<bool>> {
    Ok(sheaf_core::is_default_app())
}

pub fn set_default_app(_: &Call, is_default: bool) -> Result<()> {
    sheaf_core::set_default_app(is_default.then(std::env::current_exe).transpose()?.as_deref())
}
