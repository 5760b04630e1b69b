//! `:terminal`.

use crate::action::definitions::mappings::keys_in;
use crate::action::files::{expand, modifiers};
use crate::action::programs::{jobs, terminal};
use crate::action::subshell;
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail};
use crate::base::key::{self};
use crate::command::ex::{Addresses, Args, ExCommand};
use crate::editor::Editor;
use crate::engine::script::{Dict, Str};
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[ExCommand::new("ter[minal]", open)
    .bang()
    .range(Addresses::CursorLine)
    .whole_line()
    .completes("shellcmd")
    .doc("Run a program in a terminal window")];

fn open(ed: &mut Editor, args: &Args) -> Result {
    let (options, mut text, mut by_shell) = (Dict::new(), args.text, false);
    let mut finish = None;
    while let Some((word, rest)) = text.strip_prefix(b"++").map(Scan::split_word) {
        match word.split_once_str("=").unwrap_or((word, b"")) {
            (b"close" | b"open" | b"noclose", _) => finish = Some(word),
            (b"curwin" | b"hidden" | b"norestore", _) => options.insert(word, 1i64),
            (b"shell", _) => by_shell = true,
            (b"eof", keys) => options.insert("eof_chars", key::to_bytes(&keys_in(ed, keys))),
            (name @ (b"rows" | b"cols" | b"kill" | b"api"), value) => {
                options.insert([b"term_", name].concat(), value)
            }
            (b"type", kind) => options.insert("tty_type", kind),
            _ => bail!(181, "Invalid attribute: {}", word.as_bstr()),
        }
        text = rest;
    }
    let line = expand::specials(ed, text, modifiers::escape_name)?;
    let mut words = subshell::words(
        if line.is_empty() || by_shell { ed.get(opt::SHELL).as_bytes().to_vec() } else { line.clone() }
            .as_slice(),
    );
    if by_shell && !line.is_empty() {
        words.extend([ed.get(opt::SHELLCMDFLAG).as_bytes().to_vec(), line.clone()]);
    }
    finish
        .or(line.is_empty().then_some(b"close"))
        .filter(|finish| *finish != b"noclose")
        .into_iter()
        .for_each(|finish| options.insert("term_finish", finish));
    if args.addresses > 0 {
        options.insert("in_io", "buffer");
        let input =
            [("in_buf", ed.window().buffer.0), ("in_top", args.range.first), ("in_bot", args.range.last)];
        input.into_iter().for_each(|(key, number)| options.insert(key, number));
    }
    let words = jobs::command_words(&words.into_iter().map(Str::from).collect())?;
    terminal::open(ed, words, &options, args.bang).map(drop)
}
