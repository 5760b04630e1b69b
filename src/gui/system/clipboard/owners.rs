//! Under X11 and Wayland, copied text lives in the program that owns it.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use super::{Fetched, HOLD_FLAG, plain, x11};
use crate::protocol::{Clip, DisplayServer, Selection, TextShape};

pub enum Selections {
    X11(x11::Selections),
    Wayland(Box<plain::Selections>),
}

impl Selections {
    /// A compositor with no data-control protocol is reached through XWayland.
    pub fn open() -> Option<Selections> {
        Selections::through(DisplayServer::Wayland).or_else(|| Selections::through(DisplayServer::X11))
    }

    pub fn through(server: DisplayServer) -> Option<Selections> {
        match server {
            DisplayServer::X11 => x11::Selections::open().map(Selections::X11),
            DisplayServer::Wayland => {
                std::env::var_os("WAYLAND_DISPLAY")?;
                wl_clipboard_rs::utils::is_primary_selection_supported().ok()?;
                plain::Selections::open().map(Box::new).map(Selections::Wayland)
            }
        }
    }

    pub fn get(&mut self, selection: Selection) -> Fetched {
        match self {
            Selections::X11(own) => own.get(selection),
            Selections::Wayland(own) => own.get(selection),
        }
    }

    pub fn set(&mut self, selection: Selection, clip: Clip) -> Result<(), String> {
        match self {
            Selections::X11(own) => own.set(selection, clip),
            Selections::Wayland(own) => own.set(selection, clip),
        }
    }

    /// At exit a small process takes the clipboard over. It ends as soon as something else is copied.
    pub fn hand_over(&mut self) -> Option<()> {
        let clip = match self {
            Selections::X11(own) => own.owned(),
            Selections::Wayland(own) => own.owned(),
        }?;
        let mut command = Command::new(std::env::current_exe().ok()?);
        command.args([HOLD_FLAG, &format!("{:?}", clip.shape)]);
        let mut holder =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        holder.stdin.take()?.write_all(&clip.text).ok()?;
        // Its word comes once it has the clipboard, so that this is never empty.
        holder.stdout.take()?.read_exact(&mut [0]).ok()
    }
}

/// Serves standard input as the clipboard's text until that is replaced.
pub fn hold_clipboard() -> Option<()> {
    let mut text = Vec::new();
    std::io::stdin().read_to_end(&mut text).ok()?;
    let is_named =
        |shape: &TextShape| std::env::args_os().nth(2).is_some_and(|name| name == *format!("{shape:?}"));
    let shape = [TextShape::Lines, TextShape::Block].into_iter().find(is_named).unwrap_or(TextShape::Chars);
    let (clip, mut selections) = (Clip { text, shape }, Selections::open()?);
    selections.set(Selection::Clipboard, clip.clone()).ok()?;
    let _ = writeln!(std::io::stdout());
    match selections {
        Selections::X11(own) => own.wait_for_loss(),
        Selections::Wayland(mut own) => own.hold(&clip)?,
    }
    Some(())
}
