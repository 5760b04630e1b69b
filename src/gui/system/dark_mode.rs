//! Whether the desktop is dark, on X11 and Wayland, where winit cannot tell.

use std::sync::mpsc;
use std::time::Duration;

use zbus::blocking::{Connection, Proxy};
use zbus::zvariant::OwnedValue;

use crate::protocol::{Input, InputSender};

const SETTING: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");
const PREFERS_DARK: u32 = 1;
/// How long the start waits for the portal. A later answer comes as a change.
const PATIENCE: Duration = Duration::from_millis(100);

/// The first answer of the desktop's portal.
pub struct DarkMode(mpsc::Receiver<bool>);

impl DarkMode {
    /// From now on the core is told of each change, unless `$GTK_THEME` has fixed the look.
    pub fn watch(input: InputSender) -> DarkMode {
        let (first, answer) = mpsc::sync_channel(1);
        if std::env::var_os("GTK_THEME").is_none() && std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some() {
            std::thread::spawn(move || follow_portal(first, &input));
        }
        DarkMode(answer)
    }

    pub fn at_start(self) -> bool {
        self.0.recv_timeout(PATIENCE).unwrap_or_else(|why| {
            let has_no_portal = why == mpsc::RecvTimeoutError::Disconnected;
            has_no_portal && gtk_scheme().is_some_and(|name| name.to_lowercase().contains("dark"))
        })
    }
}

fn gtk_scheme() -> Option<String> {
    std::env::var("GTK_THEME").ok().or_else(|| {
        std::env::var_os("XDG_CURRENT_DESKTOP")?;
        let mut command = std::process::Command::new("gsettings");
        let output = command.args(["get", "org.gnome.desktop.interface", "color-scheme"]).output().ok()?;
        String::from_utf8(output.stdout).ok()
    })
}

fn follow_portal(first: mpsc::SyncSender<bool>, input: &InputSender) -> zbus::Result<()> {
    let (bus, name) = (Connection::session()?, "org.freedesktop.portal.Desktop");
    let settings =
        Proxy::new(&bus, name, "/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings")?;
    let changes = settings.receive_signal_with_args("SettingChanged", &[(0, SETTING.0), (1, SETTING.1)])?;
    let is_dark =
        |scheme: OwnedValue| scheme.downcast_ref::<u32>().is_ok_and(|scheme| scheme == PREFERS_DARK);
    if let Err(late) = first.send(is_dark(settings.call("Read", &SETTING)?)) {
        input.send(Input::Dark(late.0));
    }
    for change in changes {
        let (_, _, scheme): (String, String, OwnedValue) = change.body().deserialize()?;
        input.send(Input::Dark(is_dark(scheme)));
    }
    Ok(())
}
