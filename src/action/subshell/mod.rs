//! Running a shell command, to which the user may attend.

pub mod attending;
pub mod redirection;
pub mod relay;

use std::process::Command;

use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::os::file::attributes;
use crate::os::path;
use crate::os::programs::shell;
use crate::state::opt;
use attending::Purpose;
use bstr::ByteSlice;

/// The words of a command. Double quotes and backslashes protect white space.
pub fn words(text: &[u8]) -> Vec<Vec<u8>> {
    let (mut words, mut word, mut quoted, mut bytes) =
        (Vec::new(), None::<Vec<u8>>, false, text.iter().copied());
    while let Some(byte) = bytes.next() {
        match byte {
            b' ' | b'\t' if !quoted => words.extend(word.take()),
            b'"' => (quoted, word) = (!quoted, word.or(Some(Vec::new()))),
            b'\\' if cfg!(unix) => word.get_or_insert_default().push(bytes.next().unwrap_or(byte)),
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.into_iter().chain(word).collect()
}

/// `text` as one word for the shell. `extra` says how many more backslashes the start of a rest needs.
pub fn quoted(ed: &Editor, text: &[u8], extra: impl Fn(&[u8]) -> usize) -> Vec<u8> {
    let shell = ed.get(opt::SHELL);
    let like = |name: &str| path::tail(shell.as_bytes()).contains_str(name);
    let mut out = vec![b'\''];
    for (at, &byte) in text.iter().enumerate() {
        let is_escaped = matches!(byte, b'\n' | b'!') && like("csh") || byte == b'\\' && like("fish");
        let backslashes = usize::from(is_escaped) + extra(&text[at..]);
        out.extend(std::iter::repeat_n(b'\\', backslashes));
        out.extend_from_slice(match byte {
            b'\'' if like("pwsh") || like("powershell") => b"''",
            b'\'' => b"'\\''",
            _ => &text[at..=at],
        });
    }
    out.push(b'\'');
    out
}

/// With no `line`, the shell itself.
pub fn command(ed: &Editor, line: Option<&[u8]>) -> Result<Command> {
    ed.check_not_restricted()?;
    let mut program = words(ed.get(opt::SHELL).as_bytes());
    if program.is_empty() {
        return Err(err!(91, "'shell' option is empty"));
    }
    program.extend(line.map(|_| words(ed.get(opt::SHELLCMDFLAG).as_bytes())).unwrap_or_default());
    let quoted = line.map(|line| match &*ed.get(opt::SHELLXQUOTE) {
        "(" => {
            let special = ed.get(opt::SHELLXESCAPE);
            let escaped = line
                .iter()
                .flat_map(|byte| [b'^', *byte].into_iter().skip((!special.as_bytes().contains(byte)).into()));
            [b"(", &escaped.collect::<Vec<u8>>()[..], b")"].concat()
        }
        "\"(" => [b"\"(", line, b")\""].concat(),
        quote => [quote.as_bytes(), line, quote.as_bytes()].concat(),
    });
    Ok(shell::command(&program, quoted.as_deref()))
}

/// All that a command writes, for a script. Its status goes to `v:shell_error`.
pub fn output(ed: &mut Editor, line: &[u8], input: Option<Vec<u8>>) -> Result<Vec<u8>> {
    redirection::output(ed, line, input, Purpose::Asking)
}

fn output_for(ed: &mut Editor, line: &[u8], input: Option<Vec<u8>>, purpose: Purpose) -> Result<Vec<u8>> {
    let (output, status) = attending::run(ed, command(ed, Some(line))?, input, purpose)?;
    ed.script.set_vim("shell_error", i64::from(status));
    interrupt::check().map(|()| output)
}

/// A name for a file that another program is to read or write.
pub fn temporary_name() -> Result<Vec<u8>> {
    attributes::temporary_name().map_err(|_| err!(483, "Can't get temp file name"))
}
