//! Everything that the page can ask for.

use super::{
    app, archive, babel, copies, default_app, deleted, desktop, documents, dragging, keeping, looking,
    password, prompting, restoring, saving, searching, upkeep,
};
use crate::bridge::Table;

pub fn table() -> Table {
    Table::default()
        .with("start", app::start)
        .with("home", keeping::home)
        .with("glance", keeping::glance)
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
        .with("dragOut", dragging::drag_out)
        .with("openCopy", desktop::open_copy)
        .with("saveText", desktop::save_text)
        .with("open", archive::open)
        .with("addPassword", password::add_password)
        .with("setPassword", password::set_password)
        .with("rememberPassword", password::remember_password)
        .with("isPasswordRemembered", password::is_password_remembered)
        .with("setCodePage", archive::set_code_page)
        .with("close", archive::close)
        .with("status", archive::status)
        .with("setLink", archive::set_link)
        .with("setKeeping", keeping::set_keeping)
        .with("setPaused", keeping::set_paused)
        .with("changes", looking::changes)
        .with("files", looking::files)
        .with("preview", looking::preview)
        .with("deletedFiles", deleted::deleted_files)
        .with("fileHistory", looking::file_history)
        .with("filesIn", looking::files_in)
        .with("search", searching::search)
        .with("foundSoFar", searching::found_so_far)
        .with("document", documents::document)
        .with("changeSummary", documents::change_summary)
        .with("gridRows", documents::grid_rows)
        .with("documentPicture", documents::document_picture)
        .with("documentBytes", documents::document_bytes)
        .with("suggestName", saving::suggest_name)
        .with("oldestFirst", saving::oldest_first)
        .with("create", saving::create)
        .with("convert", saving::convert)
        .with("extract", restoring::extract)
        .with("commit", saving::commit)
        .with("edit", saving::edit)
        .with("restore", restoring::restore)
        .with("switchBranch", restoring::switch_branch)
        .with("amend", saving::amend)
        .with("info", upkeep::info)
        .with("verify", upkeep::verify)
        .with("clean", upkeep::clean)
        .with("repair", upkeep::repair)
        .with("storeStatus", upkeep::store_status)
        .with("transferObjects", upkeep::transfer_objects)
        .with("combine", copies::combine)
        .with("areCopies", copies::are_copies)
        .with("conflictedCopies", copies::conflicted_copies)
        .with("secondCopy", copies::second_copy)
        .with("stopSecondCopy", copies::stop_second_copy)
        .with("backup", copies::backup)
        .with("fetch", copies::fetch)
        .with("tokens", prompting::tokens)
        .with("prompt", prompting::prompt)
        .with("babelPage", babel::babel_page)
        .with("copyBabel", babel::copy_babel)
        .with("babelEncode", babel::babel_encode)
        .with("babelDecode", babel::babel_decode)
}

#[cfg(test)]
mod bindings {
    use ts_rs::TypeVisitor;

    use crate::bridge::Answer;
    use crate::events::Event;

    const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/ui/src/shell/bindings.ts");

    #[test]
    fn the_pages_types_are_current() {
        let mut bindings = super::table().bindings;
        bindings.visit::<Event>();
        bindings.visit::<Answer<()>>();
        let text = bindings.text();
        if std::env::var_os("UPDATE_BINDINGS").is_some() {
            std::fs::write(FILE, &text).unwrap();
        }
        let stored = std::fs::read_to_string(FILE).unwrap().replace("\r\n", "\n");
        assert!(stored == text, "{FILE} is stale: run `UPDATE_BINDINGS=1 cargo test --workspace bindings`");
    }
}
