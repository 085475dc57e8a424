//! The desktop's own notifications, which are seen when no window is open.

use notify_rust::Notification;
use tauri::AppHandle;

/// Blocks until the desktop has answered, so it is not for the main thread.
pub fn notify(app: &AppHandle, title: &str, text: &str) {
    let mut notification = Notification::new();
    notification.appname("Sheaf").icon("sheaf-desktop").summary(title).body(&as_plain_text(text));
    name_the_sender(app, &mut notification);
    // Where nothing shows notifications, the home screen still has its mark.
    let _ = notification.show();
}

/// Linux desktops read a notification's text as markup, and it holds the names of files.
fn as_plain_text(text: &str) -> String {
    if cfg!(any(windows, target_os = "macos")) {
        return text.into();
    }
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Windows drops a notification whose sender it does not know, and only the installer introduces Sheaf.
#[cfg(windows)]
fn name_the_sender(app: &AppHandle, notification: &mut Notification) {
    if std::env::current_exe().is_ok_and(|program| program.with_file_name("uninstall.exe").exists()) {
        notification.app_id(&app.config().identifier);
    }
}

#[cfg(target_os = "macos")]
fn name_the_sender(app: &AppHandle, _: &mut Notification) {
    let _ = notify_rust::set_application(&app.config().identifier);
}

#[cfg(not(any(windows, target_os = "macos")))]
fn name_the_sender(_: &AppHandle, _: &mut Notification) {}
