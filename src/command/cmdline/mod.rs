//! Command-line mode: reading a line for `:`, `/`, `=` or `input()`.

pub mod complete;
mod editing;
mod ex_mode;
mod preview;
mod wild;
mod window;

pub use ex_mode::ex_mode;
pub use wild::TRIGGER;
pub use window::leave_window;

use crate::action::files::secrets;
use crate::base::error::{Error, Result, bail};
use crate::base::key::{self, Code, Key};
use crate::editor::Editor;
use crate::engine::script::dict;
use crate::script;
use crate::state::autocommands::events::Event;
use crate::state::input::history::HistoryKind;
use crate::state::input::mode::{CommandLine, Mode};
use crate::state::{Context, opt};

/// Opens the command-line window whatever 'cedit' is. No keyboard has this key.
pub const OPEN_WINDOW: Key = Key::plain(Code::Termcap(*b"\xfdT"));

/// How many command lines may be open within each other.
const MAX_DEPTH: usize = 50;

/// What goes with one command line while it is typed.
#[derive(Default)]
struct Session {
    /// The history entry that is shown, and what was typed before going there.
    recalled: Option<(usize, Vec<u8>)>,
    cycle: Option<wild::Cycle>,
    preview: Option<preview::Origin>,
    /// Some key came from the user, so the line belongs in the history.
    was_typed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    Stay,
    Accept,
    Cancel,
}

fn line(editor: &mut Editor) -> &mut CommandLine {
    let lines = &mut editor.modal.command_lines;
    if lines.is_empty() {
        lines.push(CommandLine::default());
    }
    let last = lines.len() - 1;
    &mut lines[last]
}

/// Reads a line. `kind` is what `getcmdtype()` gives, or `*` for a secret. `None` if cancelled.
pub fn read_line(
    editor: &mut Editor,
    kind: u8,
    prompt: &[u8],
    start: &[u8],
    completion: &str,
) -> Result<Option<Vec<u8>>> {
    if editor.modal.command_lines.len() >= MAX_DEPTH {
        bail!(169, "Command too recursive");
    }
    let (secret, kind) = (kind == b'*', if kind == b'*' { b'@' } else { kind });
    let silent = editor.typeahead.last.silent && kind != b'@';
    let typed = CommandLine {
        kind,
        prompt: prompt.into(),
        text: start.into(),
        cursor: start.len(),
        secret,
        silent,
        in_language: b"/?@".contains(&kind)
            && match editor.get(opt::IMSEARCH) {
                -1 => editor.get(opt::IMINSERT) == 1,
                own => own == 1,
            },
        ..Default::default()
    };
    editor.modal.command_lines.push(typed);
    editor.modal.pending.shown.clear();
    let outer = std::mem::replace(&mut editor.mode, Mode::CommandLine);
    let completion = match kind {
        b':' => "cmdline",
        b'=' => "expression",
        b'/' | b'?' => "pattern_in_buffer",
        _ => completion,
    };
    line(editor).completion = completion.into();
    let mut session = Session::default();
    let outcome = session.run(editor, kind);
    session.end_preview(editor, matches!(outcome, Ok(Next::Accept)));
    editor.mode = outer;
    let typed = editor.modal.command_lines.pop().unwrap_or_default();
    editor.notice_mode();
    if let Some(history) =
        HistoryKind::named(&[kind]).filter(|_| session.was_typed && !secret && !typed.text.is_empty())
    {
        let limit = editor.get(opt::HISTORY);
        editor.histories.of(history).add(&typed.text, limit);
    }
    let accepted = outcome? == Next::Accept;
    let is_mapped_command = kind == b':' && editor.typeahead.scripted == 0;
    if !typed.silent && !editor.is_under(Context::SILENT) {
        leave_on_screen(editor, &typed, accepted && (session.was_typed || is_mapped_command));
    }
    editor.modal.line_was_typed = session.was_typed;
    Ok(accepted.then_some(typed.text))
}

/// The line stays in view until a message takes its place, or below output that is still shown.
fn leave_on_screen(editor: &mut Editor, typed: &CommandLine, stays: bool) {
    if editor.messages_fit() && editor.messages.replaceable {
        editor.messages.clear();
    }
    if stays && !typed.secret {
        let captures = std::mem::take(&mut editor.messages.captures);
        editor.start_line();
        editor.messages.kept_rows = editor.messages.rows.len().saturating_sub(1);
        editor.print_visible(&[&typed.prompt[..], &typed.text].concat(), Default::default());
        editor.messages.replaceable = !editor.modal.ex_mode;
        editor.messages.captures = captures;
    }
}

impl Session {
    fn run(&mut self, editor: &mut Editor, kind: u8) -> Result<Next> {
        editor.notice_mode();
        editor.fire_for(Event::CmdlineEnter, &[kind])?;
        let watched =
            |editor: &Editor| editor.listens_to(Event::CmdlineChanged) || editor.get(opt::INCSEARCH);
        let (next, last_key) = loop {
            let (before, cursor) = (watched(editor).then(|| line(editor).text.clone()), line(editor).cursor);
            let key = editor.key();
            self.was_typed |= editor.typeahead.last.typed;
            match self.press(editor, key).or_else(|error| editor.report(error).map(|()| Next::Stay))? {
                // A command that sets the line has told of that itself.
                Next::Stay if matches!(key.code, Code::Cmd | Code::ScriptCmd) => {
                    self.show_preview(editor, None)
                }
                Next::Stay if before.is_some_and(|before| before != line(editor).text) => {
                    editor.fire_for(Event::CmdlineChanged, &[kind])?;
                    self.show_preview(editor, None);
                }
                Next::Stay => {}
                next => break (next, key),
            }
            if line(editor).cursor != cursor {
                editor.fire_for(Event::CursorMovedC, &[kind])?;
            }
        };
        for event in [Event::CmdlineLeavePre, Event::CmdlineLeave] {
            if editor.listens_to(event) {
                editor.script.set_vim("char", key::to_bytes(&[last_key]));
                editor.fire_with(event, Some(&[kind]), dict! { "cmdtype" => &[kind][..] })?;
            }
            line(editor).offered = None;
        }
        Ok(next)
    }
}

/// Reads the expression for the `=` register. An empty line keeps the last one.
pub fn read_expression(editor: &mut Editor) -> Result {
    let expression = read_line(editor, b'=', b"=", b"", "")?.ok_or_else(Error::cancelled)?;
    if !expression.is_empty() {
        editor.registers.expression = expression;
    }
    Ok(())
}

/// Runs a line that was typed after `:`, and asks for more while an `:if` or the like is open.
pub fn run_typed(editor: &mut Editor, text: Vec<u8>) -> Result {
    let was_typed = editor.modal.line_was_typed && !text.is_empty();
    let outcome = script::run_typed(editor, &text, &mut |editor| {
        read_line(editor, b':', b":  ", b"", "").ok().flatten()
    });
    if was_typed {
        editor.registers.command =
            Some(if editor.is_set(opt::KEY) { secrets::without_key(&text) } else { text });
    }
    outcome
}

/// Reads and runs the command that follows `<Cmd>` in a mapping, and gives its text.
pub fn run_mapped(editor: &mut Editor) -> Result<Vec<u8>> {
    editor.modal.pending.shown.clear();
    let origin = editor.typeahead.script_command.take();
    let mut keys = Vec::new();
    loop {
        if editor.typeahead.is_empty() {
            bail!(1255, "<Cmd> mapping must end with <CR>");
        }
        match editor.unmapped_key() {
            Key { code: Code::Char('\r' | '\n'), .. } => break,
            Key { code: Code::Cmd | Code::ScriptCmd, .. } => {
                bail!(1136, "<Cmd> mapping must end with <CR> before second <Cmd>")
            }
            key => keys.push(key),
        }
    }
    let text = key::to_bytes(&keys);
    match origin {
        Some(origin) => script::run_line(editor, &text, origin),
        None => script::run_typed(editor, &text, &mut |_| None),
    }
    .map(|()| text)
}
