#![allow(unsafe_code, reason = "the shell's drag source has no safe wrapper that Cargo can link with Tauri")]

use std::error::Error;
use std::path::PathBuf;

use tauri::WebviewWindow;
use windows::Win32::System::Com::{IBindCtx, IDataObject};
use windows::Win32::System::Ole::{DROPEFFECT_COPY, IDropSource};
use windows::Win32::UI::Shell::Common::ITEMIDLIST;
use windows::Win32::UI::Shell::{
    BHID_DataObject, ILCreateFromPathW, ILFree, SHCreateShellItemArrayFromIDLists, SHDoDragDrop,
};
use windows::core::HSTRING;

pub const IS_SUPPORTED: bool = true;

/// The shell's name for a file.
struct Item(*const ITEMIDLIST);

impl Item {
    fn of(file: &std::path::Path) -> Option<Self> {
        // Joined anew, since the shell takes no forward slashes.
        let file: PathBuf = file.components().collect();
        // SAFETY: the string outlives the call.
        let list = unsafe { ILCreateFromPathW(&HSTRING::from(file.as_os_str())) };
        if list.is_null() { None } else { Some(Self(list)) }
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        // SAFETY: the shell allocated the list, and nothing else frees it.
        unsafe { ILFree(Some(self.0)) }
    }
}

/// Drags files until the button is let go. For the main thread, where the window has started OLE.
pub fn begin(_: &WebviewWindow, files: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    let items: Option<Vec<Item>> = files.iter().map(|file| Item::of(file)).collect();
    let items = items.ok_or("Windows cannot name one of the files")?;
    let lists: Vec<_> = items.iter().map(|item| item.0).collect();
    // SAFETY: `items` keeps the lists alive. Given no drop source, the shell supplies its own.
    unsafe {
        let array = SHCreateShellItemArrayFromIDLists(&lists)?;
        let data: IDataObject = array.BindToHandler(None::<&IBindCtx>, &BHID_DataObject)?;
        SHDoDragDrop(None, &data, None::<&IDropSource>, DROPEFFECT_COPY)?;
    }
    Ok(())
}
