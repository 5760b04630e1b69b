//! The system libraries that winit loads while it runs. It panics on some if they are missing.

use crate::os::process;

/// Each with its Debian package.
const X11: [(&str, &str); 6] = [
    ("libX11.so.6", "libx11-6"),
    ("libX11-xcb.so.1", "libx11-xcb1"),
    ("libXcursor.so.1", "libxcursor1"),
    ("libXi.so.6", "libxi6"),
    ("libxkbcommon.so.0", "libxkbcommon0"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
];
const WAYLAND: [(&str, &str); 2] =
    [("libwayland-client.so.0", "libwayland-client0"), ("libxkbcommon.so.0", "libxkbcommon0")];

pub fn check() -> Result<(), String> {
    let on_wayland = std::env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty());
    let needed = if on_wayland { &WAYLAND[..] } else { &X11[..] };
    let missing =
        needed.iter().filter(|(library, _)| cfg!(target_os = "linux") && !process::can_load(library));
    match missing.copied().unzip::<_, _, Vec<_>, Vec<_>>() {
        (libraries, _) if libraries.is_empty() => Ok(()),
        (libraries, packages) => Err(format!(
            "The window needs {}. On Debian: apt-get install {}",
            libraries.join(", "),
            packages.join(" ")
        )),
    }
}
