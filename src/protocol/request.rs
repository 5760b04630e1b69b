//! What the core asks of a front end, and the answers.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{CellPos, GridSize, MenuPath};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Selection {
    /// `"*`
    Primary,
    /// `"+`
    Clipboard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DisplayServer {
    Wayland,
    X11,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TextShape {
    Chars,
    Lines,
    Block,
}

/// The contents of a selection. Lines end in `\n`, and so does the whole if its shape is `Lines`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clip {
    pub text: Vec<u8>,
    pub shape: TextShape,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dialog {
    pub title: String,
    pub message: String,
    /// `&` marks the character that picks a button.
    pub buttons: Vec<String>,
    pub default: usize,
    /// The first text of an input field, if there is to be one.
    pub input: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BrowseFor {
    Open,
    Save,
    Folder,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Browse {
    pub purpose: BrowseFor,
    pub title: String,
    pub folder: PathBuf,
    pub name: String,
}

/// A line of the command palette.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choice {
    pub label: String,
    pub detail: String,
    pub keys: String,
}

/// Each says which [`Answer`] it gets. A front end that cannot serve one answers `None`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request {
    /// `Clip` or `Failed`
    GetSelection(Selection),
    /// `Done` or `Failed`
    SetSelection(Selection, Clip),
    /// Reaches the selections anew in this way, or in none. `Done` if that works.
    ReachSelections(Option<DisplayServer>),
    /// `Position`: the width and height of a cell in pixels.
    CellSize,
    /// `Number`: 1 if an input method takes the keys.
    HasInputMethod,
    Maximize(bool),
    /// `Button`, or `Text` for the first button of a dialog with a field, or `None` if cancelled.
    Dialog(Dialog),
    /// `Path`, or `None` if cancelled.
    Browse(Browse),
    /// The command palette. `Button`, or `None` if cancelled.
    Choose(Vec<Choice>),
    /// Opens the find dialog, which stays and sends [`Input::Find`](super::Input::Find).
    FindDialog {
        text: String,
        replace: bool,
    },
    /// `Text` with the name of the first usable font in a 'guifont' value, or `None`. An empty
    /// value stands for the default font.
    CheckFont(String),
    /// `Text` with a 'guifont' value, or `None` if cancelled.
    PickFont,
    /// Opens a menu at a cell, or at the pointer.
    PopupMenu(MenuPath, Option<CellPos>),
    TearOff(MenuPath),
    /// Opens the first menu of the bar, for the keys to work in.
    OpenMenuBar,
    /// The user set 'lines' or 'columns'.
    Resize(GridSize),
    /// `Position`, in pixels.
    GetPosition,
    SetPosition(i32, i32),
    /// `Number`
    WindowId,
    /// `Number`: 1 if the desktop has a dark look.
    IsDark,
    Foreground,
    Bell,
    /// The visual bell.
    Flash,
    /// Stops the process until the shell resumes it, or minimises the window.
    Suspend,
    /// Gives the terminal back, so that a shell command can use it. `Done` if there is one.
    ReleaseTerminal,
    /// Leaves the keys to a shell command, and keeps the screen. `Done` if there is a terminal.
    LendTerminal,
    /// While the terminal is released: prints this, and waits for Enter.
    AwaitKey(String),
    /// Takes the terminal again. The next frame is drawn whole.
    ResumeTerminal,
    /// Draws the next frame whole (CTRL-L).
    Repaint,
    /// Bytes for the terminal, as they are (`echoraw()`).
    Raw(Vec<u8>),
    /// `Text` that names the painter and its adapter.
    Renderer,
    /// Restores the terminal or closes the window, and ends the process with this status.
    Exit(i32),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    None,
    Done,
    /// With the reason.
    Failed(String),
    /// `None` if the selection holds no text.
    Clip(Option<Clip>),
    /// Counted from 0.
    Button(usize),
    Text(String),
    Path(PathBuf),
    Position(i32, i32),
    Number(u64),
}
