//! The desktop's own file picker.

use std::path::{Path, PathBuf};

use crate::protocol::{Browse, BrowseFor};

/// With no portal to talk to, rfd acts as if the user had cancelled, or hangs.
pub fn is_available() -> bool {
    const PORTAL: &str = "dbus-1/services/org.freedesktop.portal.Desktop.service";
    let folders = std::env::var("XDG_DATA_DIRS").unwrap_or_else(|_| "/usr/local/share:/usr/share".into());
    cfg!(any(windows, target_os = "macos"))
        || std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
            && folders.split(':').any(|folder| Path::new(folder).join(PORTAL).exists())
}

/// Waits for the user, so it must not run on the event loop's thread.
pub fn pick(wish: &Browse) -> Option<PathBuf> {
    let dialog =
        rfd::FileDialog::new().set_title(&wish.title).set_directory(&wish.folder).set_file_name(&wish.name);
    match wish.purpose {
        BrowseFor::Open => dialog.pick_file(),
        BrowseFor::Save => dialog.save_file(),
        BrowseFor::Folder => dialog.pick_folder(),
    }
}
