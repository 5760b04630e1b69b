//! Shell commands: run for the user to see, for their output, or as a filter over lines.

use crate::action::files;
use crate::action::files::{FileOptions, read, watch, write};
use crate::action::subshell::attending::{self, Purpose};
use crate::action::subshell::command;
use crate::action::subshell::redirection;
use crate::base::error::{Result, err};
use crate::base::id::BufferId;
use crate::base::interrupt;
use crate::base::pos::{Line, LineRange, Pos};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::engine::disk::file_format;
use crate::engine::text::Text;
use crate::os::programs::shell;
use crate::protocol::{Answer, Request};
use crate::state::autocommands::events::Event;
use crate::state::{Context, opt};

fn report_status(ed: &mut Editor) {
    if let Ok(status) = ed.script.get_vim("shell_error").to_number()
        && status != 0
    {
        ed.print_line(format!("shell returned {status}"));
    }
}

/// `:!`, and `:shell` with no `line`. In a terminal the command gets the terminal. Elsewhere its
/// output shows in the message area as it comes.
pub fn run(ed: &mut Editor, line: Option<&[u8]>) -> Result {
    attend(ed, line, None, Event::ShellCmdPost)
}

/// `:write !`
pub fn write_to(ed: &mut Editor, line: &[u8], lines: LineRange) -> Result {
    ed.mark_change(Pos::new(lines.first, 0), Pos::new(lines.last, 0));
    ed.fire(Event::FilterWritePre)?;
    let last = lines.last.min(ed.last_line());
    let input = as_input(ed, LineRange::new(lines.first.min(last), last));
    ed.fire(Event::FilterWritePost)?;
    attend(ed, Some(line), Some(input), Event::ShellFilterPost)
}

fn attend(ed: &mut Editor, line: Option<&[u8]>, input: Option<Vec<u8>>, afterwards: Event) -> Result {
    ed.check_not_restricted()?;
    let all: Vec<_> = ed.buffers.iter().map(|buffer| buffer.id).collect();
    for id in all {
        if ed.buffers.get(id).is_some() {
            write::autowrite(ed, id, false)?;
        }
    }
    if line.is_none() && ed.has_gui {
        return ed.call_command("terminal", Args::default());
    }
    let quote = ed.get(opt::SHELLQUOTE);
    let line = line.map(|line| [quote.as_bytes(), line, quote.as_bytes()].concat());
    let line = line.as_deref();
    ed.trace(4, |_| [b"Calling shell to execute: \"", line.unwrap_or_default(), b"\""].concat());
    let program = command(ed, line)?;
    let status = if ed.modal.batch && input.is_none()
        || ed.front_end.request(Request::ReleaseTerminal) == Answer::Done
    {
        let status = shell::run_attached(program, input).unwrap_or(127);
        if line.is_some() && !ed.is_under(Context::SILENT) && ed.typeahead.is_empty() && !ed.modal.batch {
            ed.front_end
                .request(Request::AwaitKey(format!("{}\nPress ENTER to continue", status_note(status))));
        }
        ed.front_end.request(Request::ResumeTerminal);
        ed.script.set_vim("shell_error", i64::from(status));
        None
    } else if ed.has_gui && input.is_none() && ed.has_flag(opt::GUIOPTIONS, '!') {
        Some(super::terminal::commands::run_in_window(ed, &program)?)
    } else if ed.has_gui
        && input.is_none()
        && ed.get(opt::GUIPTY)
        && cfg!(unix)
        && !ed.is_under(Context::SILENT)
    {
        Some(super::terminal::commands::run_in_messages(ed, program)?)
    } else {
        line.ok_or_else(|| err!(0, "An interactive shell needs a terminal"))?;
        Some(attending::run(ed, program, input, Purpose::Watching)?.1)
    };
    if let Some(status) = status {
        ed.script.set_vim("shell_error", i64::from(status));
        report_status(ed);
    }
    interrupt::check()?;
    ed.fire(afterwards)?;
    if ed.typeahead.is_empty() && ed.script.stack.is_empty() { watch::check_shown(ed) } else { Ok(()) }
}

fn status_note(status: i32) -> String {
    if status == 0 { String::new() } else { format!("\nshell returned {status}\n") }
}

/// Stops the editor until the shell resumes it, or minimises the window.
pub fn suspend(ed: &mut Editor) -> Result {
    ed.check_not_restricted()?;
    ed.fire(Event::VimSuspend)?;
    ed.front_end.request(Request::Suspend);
    ed.fire(Event::VimResume)
}

/// The lines of the current buffer as they would be written.
fn as_input(ed: &Editor, lines: LineRange) -> Vec<u8> {
    let format = file_format::Format {
        encoding: String::new(),
        bom: false,
        ..write::format(ed, &FileOptions::default(), lines)
    };
    let (lines, mut bytes) = (if ed.buffer().is_empty { LineRange::new(1, 0) } else { lines }, Vec::new());
    file_format::encode(ed.text(), lines, &format, &mut bytes).map_or(Vec::new(), |_| bytes)
}

fn output_lines(ed: &mut Editor, line: &[u8], input: Option<Vec<u8>>, after: Line) -> Result<Text> {
    let output = redirection::output(ed, line, input, Purpose::Filtering)?;
    ed.mark_change(Pos::new(after.max(1), 0), Pos::new(after.max(1), 0));
    ed.fire(Event::FilterReadPre)?;
    report_status(ed);
    Ok(files::read::decode(ed, &mut &output[..], &FileOptions::default())
        .map_err(|error| err!(485, "Can't read file: {error}"))?
        .text)
}

/// `:read !`
pub fn insert_output(ed: &mut Editor, line: &[u8], after: Line) -> Result {
    let text = output_lines(ed, line, None, after)?;
    let (count, before) = (text.line_count(), ed.last_line());
    read::insert_text(ed, after, text)?;
    let cursor = ed.first_non_blank(after + count);
    ed.set_cursor(cursor);
    ed.report_line_count(before, before + count);
    ed.fire(Event::FilterReadPost)?;
    ed.fire(Event::ShellFilterPost)
}

/// Puts what a command makes of some lines in their place.
pub fn filter(ed: &mut Editor, line: &[u8], lines: LineRange) -> Result {
    ed.check_modifiable(ed.window().buffer)?;
    ed.mark_change(Pos::new(lines.first, 0), Pos::new(lines.last, 0));
    ed.fire(Event::FilterWritePre)?;
    let input = as_input(ed, lines);
    ed.fire(Event::FilterWritePost)?;
    let buffer = ed.buffer().id;
    let mut text = output_lines(ed, line, Some(input), lines.last)?;
    check_same_buffer(ed, buffer)?;
    if ed.listens_to(Event::FilterReadPost) {
        // The autocommands find the output below the old lines, and may change it.
        let below = ed.last_line().saturating_sub(lines.last);
        read::insert_text(ed, lines.last, text)?;
        ed.fire(Event::FilterReadPost)?;
        check_same_buffer(ed, buffer)?;
        let output = LineRange::new(lines.last + 1, ed.last_line().saturating_sub(below));
        text = ed.text().slice(output);
        ed.delete_lines(output)?;
    }
    let last = (lines.first + text.line_count()).saturating_sub(1).max(1);
    if ed.cpo('R') && !ed.modifiers.keep_marks {
        ed.buffer_mut().marks.letters.retain(|_, pos| !lines.contains(pos.line));
    }
    ed.replace_lines(lines.first, lines.count(), text)?;
    ed.mark_change(Pos::new(lines.first, 0), Pos::new(last, 0));
    let cursor = ed.first_non_blank(lines.first);
    ed.set_cursor(cursor);
    if lines.count() > ed.get(opt::REPORT) {
        ed.status(format!("{} lines filtered", lines.count()));
    }
    ed.fire(Event::ShellFilterPost)
}

fn check_same_buffer(ed: &Editor, buffer: BufferId) -> Result {
    if ed.buffer().id == buffer {
        Ok(())
    } else {
        Err(err!(135, "*Filter* Autocommands must not change current buffer"))
    }
}
