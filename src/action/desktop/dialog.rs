//! Questions to the user: as a dialog in a window, and in the message area elsewhere.

use std::io::Write;
use std::path::PathBuf;

use crate::action::files::{expand, quoted};
use crate::base::error::{Error, Result, bail};
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::{Answer, Browse, BrowseFor, Dialog, Request};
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

/// The file that a command's argument names, or else `usual`. After `:browse` the user picks it.
pub fn file_argument(ed: &mut Editor, text: &[u8], purpose: BrowseFor, usual: &[u8]) -> Result<Vec<u8>> {
    let name = if text.is_empty() { usual.into() } else { expand::one_name(ed, text)? };
    if !ed.modifiers.browse {
        return Ok(name);
    }
    let title = if purpose == BrowseFor::Save { "Save As" } else { "Open" };
    browse(ed, purpose, title, &name)?.ok_or_else(Error::reported)
}

/// For a command that needs a `!` to overwrite a file. The picker does not ask, so that is done here.
pub fn may_overwrite(ed: &mut Editor, name: &[u8], force: bool) -> bool {
    force
        || (ed.modifiers.browse || is_wanted(ed))
            && path::exists(name)
            && yes_or_no(ed, &format!("Overwrite existing file {}?", quoted(name)))
}

/// Lets the user pick a file or a folder, starting from `name`. `None` if they cancel.
pub fn browse(ed: &mut Editor, purpose: BrowseFor, title: &str, name: &[u8]) -> Result<Option<Vec<u8>>> {
    if !ed.has_gui {
        bail!(338, "Sorry, no file browser in console mode");
    }
    let start = path::full(if name.is_empty() { b"." } else { name });
    let (folder, file) = match (&*ed.get(opt::BROWSEDIR), &ed.buffer().file.path) {
        ("buffer" | "last", own) if name.is_empty() && !own.is_empty() => {
            (path::head(own).to_vec(), Vec::new())
        }
        (folder, _) if name.is_empty() && path::is_folder(folder.as_bytes()) => (folder.into(), Vec::new()),
        _ if path::is_folder(&start) => (start, Vec::new()),
        _ => (path::head(&start).to_vec(), path::tail(&start).to_vec()),
    };
    let folder: PathBuf = path::to_path(&folder);
    let wish = Browse { purpose, title: title.into(), folder, name: String::from_utf8_lossy(&file).into() };
    let Answer::Path(picked) = ask_window(ed, Request::Browse(wish)) else { return Ok(None) };
    Ok(Some(path::shorten(&path::to_bytes(&picked))))
}
