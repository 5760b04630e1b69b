//! `:digraphs`

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, err};
use crate::base::{bytes, chars, error};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::digraphs;
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("loadk[eymap]", load_keymap).lines().doc("Make :lmap mappings of the rest of a script"),
    ExCommand::new("dig[raphs]", digraphs).bang().argument().doc("Define or list digraphs"),
];

const ENTRY_CELLS: usize = 13;

fn digraphs(editor: &mut Editor, args: &Args) -> Result {
    let mut rest = args.text;
    if rest.is_empty() {
        list(editor);
    }
    while !rest.is_empty() {
        let pair = match rest.chars().take(2).collect::<Vec<_>>()[..] {
            [first, second] if first == '\x1b' || second == '\x1b' => {
                bail!(104, "Escape not allowed in digraph")
            }
            [first, second] => [first, second],
            _ => bail!(1214, "Digraph must be just two characters: {}", rest.as_bstr()),
        };
        let number = rest.after(pair[0].len_utf8() + pair[1].len_utf8()).skip_white().split_number();
        let (code, after) = number.ok_or_else(|| err!(39, "Number expected"))?;
        editor.digraphs.define(
            pair,
            u32::try_from(code).ok().and_then(char::from_u32).ok_or_else(|| err!(474, "Invalid argument"))?,
        );
        rest = after.skip_white();
    }
    Ok(())
}

fn list(editor: &mut Editor) {
    let entry = |([first, second], meaning): digraphs::Digraph| {
        let shown = chars::printable(meaning.to_string().as_bytes());
        let padding = " ".repeat(2usize.saturating_sub(chars::str_cells(shown.as_bytes())));
        let text = format!("{first}{second} {shown}{padding} {:3}", u32::from(meaning));
        format!("{text}{}", " ".repeat(ENTRY_CELLS.saturating_sub(chars::str_cells(text.as_bytes()))))
    };
    let entries: Vec<String> =
        digraphs::standard().chain(editor.digraphs.own.iter().copied()).map(entry).collect();
    for row in entries.chunks((editor.get(opt::COLUMNS) / ENTRY_CELLS).max(1)) {
        editor.print_line(row.concat().trim_end());
    }
}

fn load_keymap(editor: &mut Editor, args: &Args) -> Result {
    let lines = args.lines.ok_or_else(|| error::err!(105, "Using :loadkeymap not in a sourced file"))?;
    for line in lines.iter().map(|line| line.skip_white()).filter(|line| !matches!(line, [] | [b'"', ..])) {
        let (typed, rest) = line.split_word();
        let meant = rest.split_word().0;
        if meant.is_empty() {
            bail!(791, "Empty keymap entry");
        }
        let [typed, meant] = [typed, meant].map(|keys| keys.replace("\\\"", "\"").replace("\\\\", "\\"));
        editor.call_command("lnoremap", Args::text(&bytes::cat!("<buffer> ", typed, " ", meant)))?;
    }
    Ok(())
}
