//! What the user does, on its way to the core.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{CellPos, GridSize, MenuPath, Side};
pub use crate::base::key::Button;
use crate::base::key::{Key, Mods};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Wheel {
    Up,
    Down,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum MouseAction {
    Press(Button),
    Drag(Button),
    Release(Button),
    Wheel(Wheel),
    Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mouse {
    pub action: MouseAction,
    pub mods: Mods,
    /// Counted from 0. A drag may leave the grid on any side.
    pub row: i32,
    pub col: i32,
}

/// Tab pages are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TabAction {
    Select(usize),
    Close(usize),
    New,
    Move { from: usize, to: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FindAction {
    Next,
    Replace,
    ReplaceAll,
}

/// A button of the `:promptfind` or `:promptrepl` dialog.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Find {
    pub action: FindAction,
    pub text: String,
    pub replacement: String,
    pub whole_word: bool,
    pub match_case: bool,
    pub forward: bool,
}

/// The files of `--remote`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Open {
    pub files: Vec<Vec<u8>>,
    pub command: Vec<u8>,
    pub in_tabs: bool,
    /// The channel that is told when they have been edited.
    pub waiting: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shortcut {
    Palette,
    /// Inserts the clipboard as text, in any mode.
    Paste,
    MenuBar,
    /// Makes the font this many points larger.
    Zoom(i32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Input {
    /// With all the modifiers that the front end knows of.
    Key(Key),
    /// Text to insert as it is, in any mode.
    Paste(String),
    Mouse(Mouse),
    Scrollbar {
        side: Side,
        window: u64,
        value: usize,
    },
    Menu(MenuPath),
    /// The pointer or the keys have come to rest on a menu item, or left the menus.
    MenuTip(String),
    Tab(TabAction),
    Drop {
        files: Vec<PathBuf>,
        pos: CellPos,
        mods: Mods,
    },
    /// A key or a turn of the wheel, and what it does unless the user has mapped it.
    Shortcut(Key, Shortcut),
    Find(Find),
    Open(Open),
    /// The desktop has gone over to a dark or a light look.
    Dark(bool),
    /// What the terminal answered when it was asked for its version.
    TerminalReport(String),
    Resize(GridSize),
    Focus(bool),
    /// Another program has asked the editor in a terminal to stop.
    Suspend,
    /// The user wants the window closed.
    Close,
    /// No more keys will come: standard input has ended, or the terminal or display is gone.
    End,
}

impl Input {
    pub fn is_interrupt(&self) -> bool {
        matches!(self, Input::Key(key) if key.is_interrupt())
    }
}

/// How a front end posts input to the core, from any thread.
#[derive(Clone)]
pub struct InputSender(Arc<dyn Fn(Input) + Send + Sync>);

impl InputSender {
    pub fn new(post: impl Fn(Input) + Send + Sync + 'static) -> InputSender {
        InputSender(Arc::new(post))
    }

    pub fn send(&self, input: Input) {
        (self.0)(input);
    }
}
