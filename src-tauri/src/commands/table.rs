//! Everything that the page can ask for.

mod app;
mod archive;
mod browse;
mod care;
mod create;
mod default_app;
mod desktop;
mod text;
mod versions;

use crate::bridge::Table;

pub fn table() -> Table {
    Table::default()
        .with("start", app::start)
        .with("recents", app::recents)
        .with("forgetRecent", app::forget_recent)
        .with("choose", app::choose)
        .with("settings", app::settings)
        .with("saveSettings", app::save_settings)
        .with("present", app::present)
        .with("progress", app::progress)
        .with("cancel", app::cancel)
        .with("quit", app::quit)
        .with("isDefaultApp", default_app::is_default_app)
        .with("setDefaultApp", default_app::set_default_app)
        .with("pick", desktop::pick)
        .with("copy", desktop::copy)
        .with("showFolder", desktop::show_folder)
        .with("openCopy", desktop::open_copy)
        .with("saveText", desktop::save_text)
        .with("open", archive::open)
        .with("close", archive::close)
        .with("status", archive::status)
        .with("setLink", archive::set_link)
        .with("setAutoSave", archive::set_auto_save)
        .with("changes", browse::changes)
        .with("files", browse::files)
        .with("preview", browse::preview)
        .with("fileHistory", browse::file_history)
        .with("search", browse::search)
        .with("suggestName", create::suggest_name)
        .with("oldestFirst", create::oldest_first)
        .with("create", create::create)
        .with("convert", create::convert)
        .with("extract", create::extract)
        .with("commit", versions::commit)
        .with("edit", versions::edit)
        .with("restore", versions::restore)
        .with("switchBranch", versions::switch_branch)
        .with("amend", care::amend)
        .with("info", care::info)
        .with("verify", care::verify)
        .with("clean", care::clean)
        .with("repair", care::repair)
        .with("storeStatus", care::store_status)
        .with("transferObjects", care::transfer_objects)
        .with("tokens", text::tokens)
        .with("prompt", text::prompt)
        .with("babelPage", text::babel_page)
        .with("copyBabel", text::copy_babel)
        .with("babelEncode", text::babel_encode)
        .with("babelDecode", text::babel_decode)
}
