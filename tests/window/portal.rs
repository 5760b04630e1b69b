//! Following the desktop's dark mode, with a portal of the test's own on a private bus.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use zbus::zvariant::Value;

use crate::desktop::{Desktop, EDITOR, Process};

const PATH: &str = "/org/freedesktop/portal/desktop";

struct DarkSettings;

#[zbus::interface(name = "org.freedesktop.portal.Settings")]
impl DarkSettings {
    fn read(&self, space: &str, key: &str) -> Value<'static> {
        Value::Value(Box::new(
            u32::from((space, key) == ("org.freedesktop.appearance", "color-scheme")).into(),
        ))
    }
}

#[test]
fn the_background_follows_the_desktop_until_it_is_set() {
    let mut desktop = Desktop::new();
    let listen = format!("--address=unix:path={}", desktop.path("private-bus").display());
    let mut daemon = desktop.command("dbus-daemon");
    let mut daemon = Process::start(
        daemon.args(["--session", "--print-address", &listen]).stdout(Stdio::piped()).stderr(Stdio::null()),
    );
    let address = BufReader::new(daemon.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let portal = zbus::blocking::connection::Builder::address(&*address)
        .and_then(|it| it.name("org.freedesktop.portal.Desktop")?.serve_at(PATH, DarkSettings)?.build())
        .unwrap();
    let announce = |scheme: u32| {
        let change = ("org.freedesktop.appearance", "color-scheme", Value::from(scheme));
        portal
            .emit_signal(None::<&str>, PATH, "org.freedesktop.portal.Settings", "SettingChanged", &change)
            .unwrap();
    };
    desktop.run(desktop.command(EDITOR).args(["-f", "--clean"]).env("DBUS_SESSION_BUS_ADDRESS", &address));
    let expect_page = |what: &str, is_dark: bool| {
        desktop
            .expect_picture(what, |it| (it.pixels[it.height / 2 * it.width + 200] & 0xff < 0x80) == is_dark);
    };
    expect_page("a dark start", true);
    announce(2);
    expect_page("the change to light", false);
    announce(1);
    expect_page("the change to dark", true);
    desktop.types(":set background=dark\r");
    assert_eq!(desktop.value("&background"), "dark");
    announce(2);
    assert_eq!(desktop.value("&background"), "dark");
}
