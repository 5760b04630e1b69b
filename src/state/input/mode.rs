//! The mode, and what is in progress in it.

use super::redo::SelectionSize;
use crate::base::id::{BufferId, WindowId};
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
pub enum Mode {
    /// Also Visual and Select mode, when there is a selection.
    #[default]
    Normal,
    /// An operator waits for its motion, which `v`, `V` or CTRL-V may have forced into a shape.
    OperatorPending(Option<Shape>),
    Insert(Typing),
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

/// The rest of what `mode()` and the bottom of the screen tell.
#[derive(Default)]
pub struct Modal {
    /// The command lines being typed, with the innermost last.
    pub command_lines: Vec<CommandLine>,
    /// The mode to go back to after the command that CTRL-O runs.
    pub resume_insert: Option<Typing>,
    /// Whether Select mode comes back after the current Visual command.
    pub resume_select: bool,
    pub ex_mode: bool,
    /// With 'insertmode', CTRL-L has been used to stay in Normal mode.
    pub left_insert_mode: bool,
    /// CTRL-X was typed in Insert mode, and waits for the key that says what to complete.
    pub after_ctrl_x: bool,
    /// Shown at the cursor while CTRL-R, CTRL-V or CTRL-K waits for more in Insert mode.
    pub placeholder: Option<char>,
    /// The page whose header is being made.
    pub printed_page: Option<usize>,
    /// A key is awaited for the job in a terminal window.
    pub in_terminal: bool,
    /// The next key is the first of a command, or is typed text.
    pub is_at_rest: bool,
    /// It waits for a key that finishes a command or answers a prompt.
    pub is_blocked: bool,
    /// The terminal that took the last key, for TermEnter and TermLeave.
    pub typed_terminal: Option<BufferId>,
    pub command_window: Option<CommandWindow>,
    /// The user typed some of the last command line, so it goes in the `:` register.
    pub line_was_typed: bool,
    /// The command that CTRL-O allows has not run yet.
    pub owes_command: bool,
    /// The line at whose end CTRL-O was typed.
    pub left_line_end: Option<Line>,
    /// Something was typed before CTRL-O, so the last change is that and not the one for `.`.
    pub insert_was_typed: bool,
    /// `:stopinsert` was used from within Insert mode.
    pub stop_insert: bool,
    /// SafeState has fired, and no key has come since.
    pub is_safe: bool,
    /// CursorHold has fired, and no key has come since.
    pub has_held: bool,
    /// The size of the last selection that an operator used, and of the one that `.` has just made.
    pub last_selection_size: Option<SelectionSize>,
    pub repeated_selection: Option<SelectionSize>,
    /// Where the text goes that typing in Select mode replaces.
    pub select_register: Option<char>,
    /// Select mode comes back when the Visual mode mapping that is running has ended.
    pub reselect_after_mapping: bool,
    /// The next key is a character of text, as after `f` or `r`, and not a command.
    pub wants_text: bool,
    /// Nothing is shown but what `:print` and its kin write (`-es`).
    pub batch: bool,
    /// The register that `q` records into, and the one that `@` is running.
    pub recording: Option<char>,
    pub executing: Option<char>,
    /// The keys of the unfinished command, for 'showcmd'.
    pub partial_command: String,
    /// `v:count`, `v:prevcount`, `v:register` and `v:operator`.
    pub count: usize,
    pub previous_count: usize,
    pub register: Option<char>,
    pub operator: &'static str,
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
        match (self.mode, self.visual, self.modal.resume_insert) {
            (Mode::Normal | Mode::OperatorPending(_), Some(Visual { shape, select: true, .. }), _) => {
                char::from(shape.letter() as u8 - 3).into()
            }
            (Mode::Normal | Mode::OperatorPending(_), Some(Visual { shape, .. }), _) => {
                format!("{}{}", shape.letter(), if self.modal.resume_select { "s" } else { "" })
            }
            (Mode::Normal | Mode::CommandLine, ..) if self.modal.ex_mode => "cv".into(),
            (Mode::Normal, None, Some(resumed)) => typing(resumed, ["niI", "niR", "niV"]),
            (Mode::Normal, ..) if self.buffer().terminal_in(Phase::Job).is_some() => "t".into(),
            (Mode::Normal, ..) if self.buffer().terminal_in(Phase::Normal).is_some() => "nt".into(),
            (Mode::Normal, ..) => "n".into(),
            (Mode::OperatorPending(forced), ..) => "no".chars().chain(forced.map(Shape::letter)).collect(),
            (Mode::Insert(kind), ..) => {
                typing(kind, ["i", "R", "Rv"])
                    + if self.modal.after_ctrl_x {
                        "x"
                    } else if self.completion.is_some() {
                        "c"
                    } else {
                        ""
                    }
            }
            (Mode::CommandLine, ..) => "c".into(),
            (Mode::HitEnter, ..) => "r".into(),
            (Mode::More, ..) => "rm".into(),
            (Mode::Confirm, ..) => "r?".into(),
        }
    }
}
