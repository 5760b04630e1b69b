//! The mode, and what is in progress in it.

use crate::base::id::WindowId;
use crate::base::pos::{ByteCol, Line, Pos, Shape};
use crate::state::terminal::Phase;
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    #[default]
    Insert,
    Replace,
    VirtualReplace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inserting {
    pub typing: Typing,
    pub ctrl_x: Option<CtrlX>,
    /// `:stopinsert` was used, so the mode ends before its next key.
    pub is_stopping: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CtrlX {
    /// It waits for the key that says what to complete.
    Choosing,
    /// CTRL-E and CTRL-Y scroll.
    Scrolling,
}

/// Insert mode while CTRL-O has left it, or before `:startinsert` has begun it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Suspended {
    pub typing: Typing,
    /// The command that CTRL-O allows has not run yet.
    pub owes_command: bool,
    /// The line at whose end CTRL-O was typed.
    pub left_line_end: Option<Line>,
    /// Something was typed before CTRL-O, so the last change is that and not the one for `.`.
    pub was_typed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Also Visual and Select mode, when there is a selection.
    #[default]
    Normal,
    /// An operator waits for its motion, which `v`, `V` or CTRL-V may have forced into a shape.
    OperatorPending(Option<Shape>),
    Insert(Inserting),
    CommandLine,
    HitEnter,
    More,
    Confirm,
}

/// The selection, which runs from here to the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visual {
    pub start: Pos,
    pub shape: Shape,
    /// Select mode, in which typing replaces the selection.
    pub select: bool,
}

/// The line being typed at the bottom of the screen.
#[derive(Clone, Debug, Default)]
pub struct CommandLine {
    /// What `getcmdtype()` gives: one of `:/?=@-`.
    pub kind: u8,
    pub prompt: Vec<u8>,
    pub text: Vec<u8>,
    pub cursor: ByteCol,
    /// Shown at the cursor while CTRL-R, CTRL-V or CTRL-K waits for more.
    pub placeholder: Option<char>,
    /// Where `setcmdpos()` wants the cursor once the text being worked out has gone in.
    pub wanted_cursor: Option<ByteCol>,
    pub secret: bool,
    /// It comes from a `<silent>` mapping.
    pub silent: bool,
    pub overstrike: bool,
    /// The mappings of `:lmap` apply.
    pub in_language: bool,
    /// What Tab completes, by the names of `:command -complete`.
    pub completion: String,
    pub menu: Option<WildMenu>,
    pub offered: Option<Offered>,
}

/// What Tab last found, for `cmdcomplete_info()`.
#[derive(Clone, Debug)]
pub struct Offered {
    /// The line as it was before.
    pub line: Vec<u8>,
    pub matches: std::rc::Rc<[Vec<u8>]>,
    pub picked: Option<usize>,
}

/// The matches that 'wildmenu' shows.
#[derive(Clone, Default, Debug)]
pub struct WildMenu {
    pub labels: Vec<Vec<u8>>,
    /// What was typed of them.
    pub typed: Vec<u8>,
    pub picked: Option<usize>,
    /// Where in the line the labels would go.
    pub start: ByteCol,
    /// The first label in view.
    pub first: std::rc::Rc<std::cell::Cell<usize>>,
}

/// The window that shows a history for editing.
#[derive(Clone, Copy, Debug)]
pub struct CommandWindow {
    pub kind: u8,
    pub window: WindowId,
    pub ending: Option<WindowEnding>,
}

/// What happens to the cursor's line when the command-line window is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowEnding {
    Run,
    Edit,
}

/// What the key that is being waited for will be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Awaited {
    #[default]
    RestOfCommand,
    /// The first of a command, or typed text.
    Command,
    /// A character of text, as after `f` or `r`.
    Text,
    /// For the job in a terminal window.
    ForJob,
    /// What follows CTRL-R, CTRL-V or CTRL-K in Insert mode. This is shown at the cursor meanwhile.
    Behind(char),
}

/// When Visual mode turns back into Select mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SelectAgain {
    AfterCommand,
    AfterMapping,
}

/// The Normal mode command that is being read or run.
#[derive(Default)]
pub struct Pending {
    /// Its keys so far, for 'showcmd'.
    pub shown: String,
    /// `v:count`, `v:prevcount`, `v:register` and `v:operator`.
    pub count: usize,
    pub previous_count: usize,
    pub register: Option<char>,
    pub operator: &'static str,
    /// Where an inclusive motion has left the cursor, one past the end of an exclusive selection.
    pub stepped_past: Option<Pos>,
}

/// What outlasts the current [`Mode`]: the modes that it is nested in, and those that come after it.
#[derive(Default)]
pub struct Modal {
    /// The command lines being typed, with the innermost last.
    pub command_lines: Vec<CommandLine>,
    pub command_window: Option<CommandWindow>,
    /// The user typed some of the last command line, so it goes in the `:` register.
    pub line_was_typed: bool,
    pub suspended: Option<Suspended>,
    /// With 'insertmode', CTRL-L has been used to stay in Normal mode.
    pub left_insert_mode: bool,
    pub select_again: Option<SelectAgain>,
    /// Where the text goes that typing in Select mode replaces.
    pub select_register: Option<char>,
    pub pending: Pending,
    /// It changes only through `Editor::awaiting`.
    pub awaited: Awaited,
    /// It waits for a key that finishes a command or answers a prompt.
    pub is_blocked: bool,
    pub ex_mode: bool,
    /// Nothing is shown but what `:print` and its kin write (`-es`).
    pub batch: bool,
}

impl Mode {
    pub fn insert(typing: Typing) -> Mode {
        Mode::Insert(Inserting { typing, ..Inserting::default() })
    }

    pub fn is_after_ctrl_x(self) -> bool {
        matches!(self, Mode::Insert(Inserting { ctrl_x: Some(CtrlX::Choosing), .. }))
    }

    /// Changes Insert mode's own state, if this is Insert mode.
    pub fn if_inserting<T>(&mut self, change: impl FnOnce(&mut Inserting) -> T) -> Option<T> {
        if let Mode::Insert(inserting) = self { Some(change(inserting)) } else { None }
    }

    pub fn stop_inserting(&mut self) {
        self.if_inserting(|inserting| inserting.is_stopping = true);
    }
}

impl State {
    /// What stands for the `:lmap` mappings while they are in use.
    pub fn language_name(&self) -> String {
        let own = self
            .buffer()
            .vars
            .get("keymap_name")
            .and_then(|name| name.to_str().ok())
            .map(|name| name.to_string());
        own.or(Some(self.get(opt::KEYMAP).to_string()))
            .filter(|name| !name.is_empty())
            .unwrap_or("lang".into())
    }

    /// What `mode(1)` gives.
    pub fn mode_name(&self) -> String {
        let typing = |typing, names: [&str; 3]| names[typing as usize].to_owned();
        match (self.mode, self.visual, self.modal.suspended) {
            (Mode::Normal | Mode::OperatorPending(_), Some(Visual { shape, select: true, .. }), _) => {
                char::from(shape.letter() as u8 - 3).into()
            }
            (Mode::Normal | Mode::OperatorPending(_), Some(Visual { shape, .. }), _) => {
                format!(
                    "{}{}",
                    shape.letter(),
                    if self.modal.select_again == Some(SelectAgain::AfterCommand) { "s" } else { "" }
                )
            }
            (Mode::Normal | Mode::CommandLine, ..) if self.modal.ex_mode => "cv".into(),
            (Mode::Normal, None, Some(resumed)) => typing(resumed.typing, ["niI", "niR", "niV"]),
            (Mode::Normal, ..) if self.buffer().terminal_in(Phase::Job).is_some() => "t".into(),
            (Mode::Normal, ..) if self.buffer().terminal_in(Phase::Normal).is_some() => "nt".into(),
            (Mode::Normal, ..) => "n".into(),
            (Mode::OperatorPending(forced), ..) => "no".chars().chain(forced.map(Shape::letter)).collect(),
            (Mode::Insert(Inserting { typing: kind, .. }), ..) => {
                typing(kind, ["i", "R", "Rv"])
                    + if self.mode.is_after_ctrl_x() {
                        "x"
                    } else if self.completion.is_some() {
                        "c"
                    } else {
                        ""
                    }
            }
            (Mode::CommandLine, ..)
                if self.modal.command_lines.last().is_some_and(|line| line.overstrike) =>
            {
                "cr".into()
            }
            (Mode::CommandLine, ..) => "c".into(),
            (Mode::HitEnter, ..) => "r".into(),
            (Mode::More, ..) => "rm".into(),
            (Mode::Confirm, ..) => "r?".into(),
        }
    }
}
