//! Ex mode: reading and running one command line after another.

use super::{read_line, run_typed};
use crate::action::edit::visual;
use crate::base::error::{Result, bail};
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::state::Context;
use crate::state::opt;

/// Runs until `:visual`, or until the keys of a script run out.
pub fn ex_mode(editor: &mut Editor) {
    visual::end(editor);
    editor.modal.ex_mode = true;
    if editor.is_under(Context::GLOBAL) {
        return;
    }
    editor.print_line("Entering Ex mode.  Type \"visual\" to go to Normal mode.");
    while editor.modal.ex_mode && !(editor.typeahead.scripted > 0 && editor.typeahead.is_empty()) {
        one_line(editor).unwrap_or_else(|error| editor.report_uncaught(error));
    }
    editor.modal.ex_mode = false;
    editor.messages.clear();
}

fn one_line(editor: &mut Editor) -> Result {
    let prompt: &[u8] = if editor.get(opt::PROMPT) { b":" } else { b"" };
    let Some(mut text) = read_line(editor, b':', prompt, b"", "")? else { return Ok(()) };
    // A backslash at the end makes the line break part of the line, unless another one takes its meaning away.
    loop {
        let backslashes = text.iter().rev().take_while(|&&byte| byte == b'\\').count();
        if backslashes % 2 == 0 {
            break;
        }
        text.truncate(text.len() - backslashes.div_ceil(2));
        text.push(b'\n');
        text.extend(read_line(editor, b':', b"", b"", "")?.unwrap_or_default());
    }
    let before = (editor.cursor().line, editor.buffer().changedtick);
    if !text.is_empty() {
        run_typed(editor, text)?;
    } else if before.0 == editor.last_line() {
        bail!(501, "At end-of-file");
    } else {
        editor.go_to_line(before.0 + 1);
    }
    let line = editor.cursor().line;
    if editor.modal.ex_mode
        && !editor.modal.batch
        && (line, editor.buffer().changedtick) != before
        && !editor.buffer().is_empty
    {
        editor.call_command("print", Args::range(LineRange::one(line)))?;
    }
    Ok(())
}
