//! Questions to the user: as a dialog in a window, and in the message area elsewhere.

use std::io::Write;

use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::key::Code;
use crate::editor::Editor;
use crate::engine::script::number::parse_number;
use crate::os::path;
use crate::protocol::{Answer, Dialog, Request};
use crate::state::opt;

/// Whether a command that would fail for want of a `!` asks instead.
pub fn is_wanted(ed: &Editor) -> bool {
    ed.modifiers.confirm || ed.get(opt::CONFIRM)
}

/// Whether questions are shown as dialogs. Keys that are waiting answer in the message area.
pub fn is_graphical(ed: &Editor) -> bool {
    ed.has_gui && !ed.has_flag(opt::GUIOPTIONS, 'c') && ed.typeahead.is_empty() && ed.typeahead.scripted == 0
}

/// Shows the text as it is now behind the dialog.
pub fn ask_window(ed: &mut Editor, request: Request) -> Answer {
    if let (Some(file), Request::Dialog(dialog)) = (&ed.workspace.dialog_file, &request) {
        let log = std::fs::OpenOptions::new().append(true).create(true).open(path::to_path(file));
        let noted = log.and_then(|mut log| writeln!(log, "{}: {}", dialog.title, dialog.message));
        return noted.map_or(Answer::None, |()| Answer::Button(dialog.default));
    }
    ed.show_frame();
    ed.front_end.request(request)
}

/// The index of the button that was picked. `&` marks the letter that picks one.
pub fn choose(
    ed: &mut Editor,
    title: &str,
    message: &str,
    buttons: &[&str],
    default: usize,
) -> Option<usize> {
    if is_graphical(ed) {
        let buttons = buttons.iter().map(|text| text.to_string()).collect();
        let dialog = Dialog { title: title.into(), message: message.into(), buttons, default, input: None };
        return if let Answer::Button(index) = ask_window(ed, Request::Dialog(dialog)) {
            Some(index)
        } else {
            None
        };
    }
    let parts = |text: &str| {
        let (before, after) = text.split_once('&').unwrap_or(("", text));
        let mut rest = after.chars();
        (before.to_owned(), rest.next().unwrap_or(' '), rest.as_str().to_owned())
    };
    let shown = |(index, text): (usize, &&str)| match parts(text) {
        (before, letter, after) if index == default => format!("{before}[{letter}]{after}"),
        (before, letter, after) => format!("{before}({letter}){after}"),
    };
    let question =
        format!("{message}\n{}: ", buttons.iter().enumerate().map(shown).collect::<Vec<_>>().join(", "));
    loop {
        let picked = match ed.ask(&question).as_char() {
            Some('\r' | '\n') => return (default < buttons.len()).then_some(default),
            Some('\x1b' | '\x03') => return None,
            key => buttons
                .iter()
                .position(|text| key.is_some_and(|key| parts(text).1.to_lowercase().eq(key.to_lowercase()))),
        };
        if picked.is_some() {
            ed.messages.clear();
            return picked;
        }
    }
}

pub fn yes_or_no(ed: &mut Editor, question: &str) -> bool {
    choose(ed, "Question", question, &["&Yes", "&No"], 1) == Some(0)
}

/// Asks for the number of one of `count` things that were just listed, and gives its index.
pub fn read_choice(editor: &mut Editor, count: usize, prompt: &str) -> Result<Option<usize>> {
    editor.capture_line(prompt.as_bytes());
    let answer = (editor.hooks.read_line)(editor, b'@', prompt.as_bytes())?;
    editor.messages.clear();
    Ok(answer.and_then(|answer| answer.split_number()?.0.checked_sub(1)).filter(|&index| index < count))
}

/// Asks for a number, which a click on one of the last `rows` that were printed gives too, from 0 for the first.
pub fn read_number(ed: &mut Editor, rows: usize) -> i64 {
    let mut digits = String::new();
    loop {
        match ed
            .ask(&format!("Type number and <Enter> or click with the mouse (q or empty cancels): {digits}"))
            .code
        {
            Code::Char(digit @ '0'..='9') if !digits.is_empty() || digit != '0' => digits.push(digit),
            Code::Backspace | Code::Delete | Code::Char('\x08') => drop(digits.pop()),
            Code::Char('\r' | '\n') => return parse_number(digits.as_bytes()).0,
            Code::Press(_) => return i64::from(ed.pointer.row) + 1 + rows as i64 - ed.get(opt::LINES) as i64,
            Code::Char('q' | '\x1b' | '\x03') => return 0,
            _ => {}
        }
    }
}
