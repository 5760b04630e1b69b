//! `:global`: a command for each line that matches.

use crate::action::navigation::search;
use crate::action::navigation::search::Slot;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail};
use crate::base::interrupt;
use crate::base::pos::{Line, LineRange, Pos};
use crate::command::ex::Addresses::WholeFile;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::pattern::Pattern;
use crate::state::navigation::marks::PendingLines;
use crate::state::{Context, Scoped, State, opt};

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("g[lobal]", |e, a| global(e, a, !a.bang))
        .range(WholeFile)
        .bang()
        .whole_line()
        .in_sandbox()
        .doc("Run a command on the lines that match"),
    ExCommand::new("v[global]", |e, a| global(e, a, false))
        .range(WholeFile)
        .whole_line()
        .in_sandbox()
        .doc("Run a command on the lines that do not match"),
];

pub fn check_delimiter(delimiter: u8) -> Result {
    if delimiter.is_ascii_alphabetic() {
        bail!(146, "Regular expressions can't be delimited by letters");
    }
    Ok(())
}

fn matching_lines(state: &State, pattern: &Pattern, mut lines: LineRange) -> Result<Vec<Line>> {
    let mut found = Vec::new();
    while let Some(line) = pattern.first_candidate(state.text(), lines) {
        found.extend(pattern.find_in_line(state.text(), line, 0, &state.surroundings())?.map(|_| line));
        lines.first = line + 1;
    }
    Ok(found)
}

fn global(editor: &mut Editor, args: &Args, wants_match: bool) -> Result {
    let (source, command) = match args.text {
        [] => bail!(148, "Regular expression missing from :global"),
        [b'\\', b'/' | b'?' | b'&', command @ ..] => (Vec::new(), command),
        [b'\\', ..] => bail!(10, "\\ should be followed by /, ? or &"),
        [delimiter, rest @ ..] => {
            check_delimiter(*delimiter)?;
            let (source, command) = search::split_pattern(editor, rest, *delimiter);
            (source, command.unwrap_or_default())
        }
    };
    let command = if command.skip_white().is_empty() { b"p" } else { command };
    let (saved, pattern) = search::use_pattern(editor, &source, Slot::Both, false)?;
    // Inside another, it only tests the line that the outer one is at.
    let is_nested = editor.is_under(Context::GLOBAL);
    if is_nested && args.range != editor.text().all() {
        bail!(147, "Cannot do :global recursive with a range");
    }
    let range = if is_nested { LineRange::one(editor.cursor().line) } else { args.range };
    let mut lines = matching_lines(editor, &pattern, range)?;
    if !wants_match {
        let mut matching = lines.into_iter().peekable();
        lines = range.into_iter().filter(|&line| matching.next_if_eq(&line).is_none()).collect();
    }
    match (lines.is_empty(), is_nested) {
        (true, true) => Ok(()),
        (false, true) => editor.run_line(command),
        (true, _) if editor.script.frame.is_vim9() && wants_match => Err(search::not_found(&saved.source)),
        (true, _) if editor.script.frame.is_vim9() => {
            bail!(538, "Pattern found in every line: {}", saved.source.as_bstr())
        }
        (true, _) => {
            editor.status(format!(
                "Pattern {}: {}",
                if wants_match { "not found" } else { "found in every line" },
                saved.source.as_bstr()
            ));
            Ok(())
        }
        (false, _) => on_each(editor, lines, command),
    }
}

pub(super) fn on_each(editor: &mut Editor, lines: Vec<Line>, command: &[u8]) -> Result {
    let (buffer, before, errors) = (editor.buffer().id, editor.last_line(), editor.script.trouble.shown);
    editor.push_jump();
    editor.buffer_mut().marks.pending_lines.push(PendingLines::new(lines));
    editor.search.tally = Default::default();
    let mut outcome = Ok(());
    while outcome.is_ok() && editor.buffer().id == buffer && editor.script.trouble.shown == errors {
        let Some(line) = editor.buffer_mut().marks.pending_lines.last_mut().and_then(PendingLines::pop)
        else {
            break;
        };
        let wanted_col = (!editor.get(opt::STARTOFLINE)).then(|| editor.fix_wanted_col());
        (editor.window_mut().cursor, editor.window_mut().wanted_col) = (Pos::new(line, 0), wanted_col);
        outcome = editor
            .under(Context::GLOBAL, |editor| editor.run_line(command))
            .and_then(|()| interrupt::check());
    }
    editor.buffers.get_mut(buffer).map(|buffer| buffer.marks.pending_lines.pop());
    editor.clamp_cursor();
    if !super::substitute::report(editor) && editor.buffer().id == buffer {
        let after = editor.last_line();
        editor.report_line_count(before, after);
    }
    outcome
}
