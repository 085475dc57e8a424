//! What goes on with or without a window: saving, the tray icon and notifications.

pub mod lifetime;
mod notification;
pub mod saver;
pub mod tray;
