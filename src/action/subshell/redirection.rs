//! Catching a command's output in a file, for a user who has chosen how: 'shellredir', 'shellpipe' and
//! 'makeef'. While those have their defaults, the output is read from a pipe and no file is made.

use super::attending::Purpose;
use super::temporary_name;
use crate::base::bytes::cat;
use crate::base::error::{Result, err};
use crate::editor::Editor;
use crate::os::path;
use crate::state::opt;
use crate::state::options::{Opt, Setting, Words, rows};

fn is_chosen(ed: &Editor, option: Opt<Words>) -> bool {
    let default = rows().find(|row| row.id == option.0).map(|row| ed.option_notes.default_of(row));
    default.is_some_and(|default| default != Setting::Text(ed.get(option)))
}

/// `line` with the words that send its output to `file`. In them, `%s` stands for the file and `%%` for `%`.
fn redirected(ed: &Editor, line: &[u8], words: &str, file: &[u8]) -> Vec<u8> {
    let file = super::quoted(ed, file, |_| 0);
    let pieces = words.split("%%").map(|piece| piece.split("%s").map(str::as_bytes).collect::<Vec<_>>());
    let (has_place, pieces) =
        (pieces.clone().any(|parts| parts.len() > 1), pieces.map(|it| it.join(&file[..])));
    let words = pieces.collect::<Vec<_>>().join(&b'%');
    if has_place { cat!(line, " ", words) } else { cat!(line, " ", words, " ", file) }
}

fn take(file: &[u8]) -> std::io::Result<Vec<u8>> {
    let file = path::to_path(file);
    std::fs::read(&file).inspect(|_| drop(std::fs::remove_file(&file)))
}

/// All that a command writes, as 'shellredir' catches it.
pub fn output(ed: &mut Editor, line: &[u8], input: Option<Vec<u8>>, purpose: Purpose) -> Result<Vec<u8>> {
    if !is_chosen(ed, opt::SHELLREDIR) {
        return super::output_for(ed, line, input, purpose);
    }
    let file = temporary_name()?;
    let line = redirected(ed, &cat!("(", line, ")"), &ed.get(opt::SHELLREDIR), &file);
    let outcome = super::output_for(ed, &line, input, purpose);
    let output =
        take(&file).map_err(|_| err!(282, "Cannot read from \"{}\"", String::from_utf8_lossy(&file)));
    outcome.and(output)
}

/// `##` in 'makeef' becomes the first number that names no file.
fn error_file(ed: &Editor) -> Result<Vec<u8>> {
    let name = ed.get(opt::MAKEEF);
    let numbered = |number: u64| name.replacen("##", &number.to_string(), 1).into_bytes();
    let mut names = (u64::from(std::process::id())..).map(numbered);
    let found = names.find(|file| !name.contains("##") || !path::exists(file));
    found.filter(|file| !file.is_empty()).map_or_else(temporary_name, Ok)
}

/// The messages of the program of `:make` or `:grep`, which the user sees too.
pub fn errors(ed: &mut Editor, line: &[u8]) -> Result<Vec<u8>> {
    if !is_chosen(ed, opt::SHELLPIPE) && !is_chosen(ed, opt::MAKEEF) {
        return super::output_for(ed, &cat!("(", line, ") 2>&1"), None, Purpose::Watching);
    }
    let (file, pipe) = (error_file(ed)?, ed.get(opt::SHELLPIPE));
    let _ = std::fs::remove_file(path::to_path(&file));
    // With no words, the program writes the file itself.
    let line = if pipe.is_empty() { line.to_vec() } else { redirected(ed, line, &pipe, &file) };
    let outcome = super::output_for(ed, &line, None, Purpose::Watching);
    outcome.and(take(&file).map_err(|_| err!(40, "Can't open errorfile {}", String::from_utf8_lossy(&file))))
}
