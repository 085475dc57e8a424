//! The native menu. Every item is an [`Action`] that the page carries out.

use serde::Serialize;
use tauri::menu::{Menu, MenuEvent, MenuItem, MenuItemKind, SubmenuBuilder};
use tauri::{AppHandle, Wry};
use ts_rs::TS;

use crate::action::Action;
use crate::events::Event;

/// An action, its label and its shortcut.
type Item = (Action, &'static str, Option<&'static str>);
/// Items that stand together, between separators.
type Group = &'static [Item];

const ABOUT: Group = &[(Action::About, "About Sheaf", None)];
const SETTINGS: Group = &[(Action::Settings, "Settings…", Some("CmdOrCtrl+,"))];
const QUIT: Group = &[(Action::Quit, "Quit Sheaf", Some("CmdOrCtrl+Q"))];

const FILE: &[Group] = &[
    &[
        (Action::NewFromFolder, "New from Folder…", Some("CmdOrCtrl+N")),
        (Action::NewFromFiles, "New from Files…", Some("CmdOrCtrl+Shift+N")),
        (Action::Open, "Open…", Some("CmdOrCtrl+O")),
        (Action::Fetch, "Fetch a Second Copy…", None),
        (Action::BabelText, "Babel Text…", None),
    ],
    &[
        (Action::Extract, "Extract…", Some("CmdOrCtrl+E")),
        (Action::Convert, "Convert…", Some("CmdOrCtrl+Shift+E")),
        (Action::CopyAsText, "Copy as Text…", Some("CmdOrCtrl+Shift+C")),
    ],
    &[(Action::Close, "Close Archive", Some("CmdOrCtrl+W"))],
];

const VERSION: &[Group] = &[
    &[
        (Action::Save, "Save a Version", Some("CmdOrCtrl+S")),
        (Action::SaveFrom, "Save Another Folder as a Version…", None),
        (Action::AddFiles, "Add Files…", None),
    ],
    &[
        (Action::Restore, "Restore…", Some("CmdOrCtrl+R")),
        (Action::Undo, "Undo Restore", None),
        (Action::DeletedFiles, "Deleted Files…", Some("CmdOrCtrl+D")),
    ],
    &[(Action::EditMessage, "Message and Tags…", Some("CmdOrCtrl+T"))],
    &[(Action::Older, "Older", Some("CmdOrCtrl+[")), (Action::Newer, "Newer", Some("CmdOrCtrl+]"))],
];

const ARCHIVE: &[Group] = &[
    &[
        (Action::Details, "Details…", Some("CmdOrCtrl+I")),
        (Action::LinkFolder, "Linked Folder…", None),
        (Action::Branches, "Branches…", Some("CmdOrCtrl+B")),
        (Action::Password, "Password…", None),
    ],
    &[(Action::SecondCopy, "Second Copy…", None), (Action::Combine, "Combine with Another Copy…", None)],
    &[(Action::Verify, "Check for Damage…", None), (Action::CleanUp, "Clean Up…", None)],
];

const VIEW: &[Group] = &[
    &[(Action::Search, "Search…", Some("CmdOrCtrl+F"))],
    &[
        (Action::ShowChanges, "Changes", Some("CmdOrCtrl+1")),
        (Action::ShowFiles, "Files", Some("CmdOrCtrl+2")),
        (Action::ShowFormat, "Format Panel", Some("CmdOrCtrl+3")),
    ],
    &[
        (Action::Home, "Home", Some("CmdOrCtrl+0")),
        (Action::NextTab, "Next Archive", Some("Ctrl+PageDown")),
        (Action::Refresh, "Refresh", Some("F5")),
    ],
];

#[derive(Serialize, TS)]
pub struct Shortcut {
    action: Action,
    keys: &'static str,
}

/// For the page to listen to: WebView2 passes no key on to the menu.
pub fn shortcuts() -> Vec<Shortcut> {
    let groups = [FILE, VIEW, VERSION, ARCHIVE, &[SETTINGS, QUIT]].concat();
    let shortcut = |(action, _, keys): Item| Some(Shortcut { action, keys: keys? });
    groups.concat().into_iter().filter_map(shortcut).collect()
}

pub fn build(app: &AppHandle) -> tauri::Result<Menu<Wry>> {
    let menu = Menu::new(app)?;
    let add = |title: &str, groups: &[Group]| {
        let mut submenu = SubmenuBuilder::new(app, title);
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                submenu = submenu.separator();
            }
            for (action, label, shortcut) in *group {
                submenu = submenu.item(&MenuItem::with_id(
                    app,
                    serde_json::to_string(action)?,
                    label,
                    true,
                    *shortcut,
                )?);
            }
        }
        menu.append(&submenu.build()?)
    };
    let is_mac = cfg!(target_os = "macos");
    if is_mac {
        add("Sheaf", &[ABOUT, SETTINGS, QUIT])?;
        add("File", FILE)?;
        // Without these items, macOS gives text fields no shortcuts.
        let edit =
            SubmenuBuilder::new(app, "Edit").undo().redo().separator().cut().copy().paste().select_all();
        menu.append(&edit.build()?)?;
    } else {
        add("&File", &[FILE, &[SETTINGS, QUIT]].concat())?;
    }
    add("&View", VIEW)?;
    add("Ve&rsion", VERSION)?;
    add("&Archive", ARCHIVE)?;
    if is_mac {
        menu.append(&SubmenuBuilder::new(app, "Window").minimize().maximize().fullscreen().build()?)?;
    } else {
        add("&Help", &[ABOUT])?;
    }
    Ok(menu)
}

pub fn forward(app: &AppHandle, event: MenuEvent) {
    if let Ok(action) = serde_json::from_str(event.id().as_ref()) {
        Event::Menu { action }.send(app);
    }
}

/// Greys out every action but those given.
pub fn enable_only(app: &AppHandle, enabled: &[Action]) -> tauri::Result<()> {
    let Some(menu) = app.menu() else { return Ok(()) };
    for submenu in menu.items()?.iter().filter_map(MenuItemKind::as_submenu) {
        for item in submenu.items()?.iter().filter_map(MenuItemKind::as_menuitem) {
            if let Ok(action) = serde_json::from_str(item.id().as_ref()) {
                item.set_enabled(enabled.contains(&action))?;
            }
        }
    }
    Ok(())
}
