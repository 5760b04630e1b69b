//! Which kind of thing is being typed at the end of a line of commands.

use crate::base::bytes::{ByteSlice, Scan, abbreviates, is_name_byte, is_white};
use crate::command::parser;
use crate::command::parser::user_command;
use crate::editor::Editor;

/// The script statements that are followed by an expression, each with its shortest form.
const STATEMENTS: [(&str, usize); 13] = [
    ("echo", 2),
    ("echomsg", 5),
    ("echon", 5),
    ("echoerr", 5),
    ("execute", 3),
    ("let", 3),
    ("const", 4),
    ("if", 2),
    ("elseif", 5),
    ("while", 2),
    ("for", 3),
    ("return", 4),
    ("unlet", 3),
];

const MAP_ATTRIBUTES: &str = "<buffer> <expr> <nowait> <script> <silent> <special> <unique>";

fn word_start(line: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    (0..line.len())
        .rev()
        .find(|&at| !belongs(line[at]) && !line[..at].ends_with(b"\\"))
        .map_or(0, |at| at + 1)
}

/// Where the variable, function or option at the end of an expression starts.
pub fn name_start(line: &[u8]) -> usize {
    word_start(line, |byte| is_name_byte(byte) || b":#&$".contains(&byte))
}

/// The last command of a line, without its modifiers and range.
fn last_command<'a>(editor: &Editor, mut text: &'a [u8]) -> &'a [u8] {
    loop {
        text = text.after(text.span(|byte| is_white(byte) || byte == b':'));
        let len = parser::command_len(editor, text, Default::default());
        if len >= text.len() || text[len] != b'|' {
            break;
        }
        text = text.after(len + 1);
    }
    if text.contains(&b' ') {
        text = text.after(parser::modifiers_len(text, Default::default())).skip_white();
    }
    text.after(parser::range_len(text)).skip_white()
}

/// Where the last word of a line of commands starts, and what kind of thing it is.
pub fn in_command(editor: &Editor, line: &[u8]) -> (usize, String) {
    let text = last_command(editor, line);
    let (name, argument) = text.split_while(|byte| byte.is_ascii_alphanumeric() || byte == b'*');
    if argument.is_empty() {
        return (line.len() - name.len(), "command".into());
    }
    let (has_bang, argument) = argument.strip_prefix(b"!").map_or((false, argument), |rest| (true, rest));
    if let Some(len) = super::patterns::open_pattern(name, argument) {
        return (line.len() - len, "pattern_in_buffer".into());
    }
    let start = word_start(line, |byte| !is_white(byte)).max(line.len() - argument.len());
    let earlier: Vec<&[u8]> =
        line[line.len() - argument.len()..start].fields_with(char::is_whitespace).collect();
    let kind =
        match (editor.script.commands.find(name, editor.buffer().id).ok().flatten(), parser::find(text)) {
            (Some((own, _)), _) => own.complete.to_str_lossy().into_owned(),
            _ if (abbreviates(name, "let", 3) || abbreviates(name, "unlet", 3))
                && !argument.contains(&b'=') =>
            {
                if line.at(start) == b'$' { "expression" } else { "var" }.into()
            }
            _ if STATEMENTS.iter().any(|&(full, least)| abbreviates(name, full, least)) => {
                "expression".into()
            }
            _ if abbreviates(name, "call", 3) => {
                if argument.contains(&b'(') { "expression" } else { "function" }.into()
            }
            _ if name.is_empty() && has_bang => if earlier.is_empty() { "shellcmd" } else { "file" }.into(),
            (_, Some((entry, _)))
                if entry.name.ends_with("do") && entry.row.takes.contains(parser::Takes::BAR) =>
            {
                let (start, kind) = in_command(editor, argument);
                return (line.len() - argument.len() + start, kind);
            }
            (_, Some((entry, _))) => of_argument(&entry.name, entry.row.completes, &earlier, has_bang),
            _ => String::new(),
        };
    if let Some(at) = line[start..].find_byte(b'=').filter(|_| name.starts_with(b"sig")) {
        let kind = match &line[start..start + at] {
            b"name" => "sign_name",
            b"group" => "sign_group",
            b"file" => "buffer",
            b"icon" => "file",
            key if key.ends_with(b"hl") => "highlight",
            _ => "",
        };
        return (start + at + 1, kind.into());
    }
    match line[start..]
        .rfind_byte(b'$')
        .filter(|&at| line[start + at + 1..].iter().all(|&byte| is_name_byte(byte)))
    {
        Some(dollar) if matches!(&*kind, "file" | "dir") => (start + dollar + 1, "environment".into()),
        _ if kind == "shellcmdline" => (start, if earlier.is_empty() { "shellcmd" } else { "file" }.into()),
        _ if kind == "command_definition" => of_attribute(line, start),
        _ if matches!(&*kind, "expression" | "function") => (name_start(line), kind),
        _ => (start, kind),
    }
}

/// The kind of the argument that follows `earlier` ones.
fn of_argument(command: &str, usual: &str, earlier: &[&[u8]], has_bang: bool) -> String {
    let is_attribute = |word: &&[u8]| MAP_ATTRIBUTES.split(' ').any(|known| known.as_bytes() == *word);
    match (command, usual, earlier) {
        ("read" | "write", ..) if has_bang && command == "read" => "shellcmd",
        (_, "mapping" | "abbreviation", _) if !earlier.iter().all(is_attribute) => "",
        (_, "abbreviation", _) if has_bang => "",
("command", _, _) if earlier.iter().all(|word| word.starts_with(b"-")) => "command_definition",
("command", _, [.., last]) if !last.starts_with(b"-") => "command",
("echohl", ..) => "highlight_or_none",
(_, "highlight", []) if command == "highlight" => "highlight_or_verb",
("highlight", _, [first, ..]) if !["clear", "default", "link"].iter().any(|verb| abbreviates(first, verb, 1)) => "",
("behave", ..) => "behave",
        ("syntax", _, []) => "words,case clear cluster conceal enable foldlevel include iskeyword keyword list manual match off on region reset spell sync",
        ("syntax", _, [b"case"]) => "words,ignore match",
        ("syntax", _, [b"spell"]) => "words,default notoplevel toplevel",
        ("syntax", _, [b"sync"]) => "words,ccomment clear fromstart linebreaks= linecont lines= match maxlines= minlines= region",
        ("syntax", ..) => "highlight",
        ("sign", _, [b"define", _, ..]) => "words,culhl= icon= linehl= numhl= priority= text= texthl=",
        ("sign", _, [b"place", _, ..]) => "words,buffer= file= group= line= name= priority=",
        ("sign", _, [b"jump" | b"unplace" | b"place", ..]) => "words,buffer= file= group=",
        ("sign", _, [b"define" | b"undefine" | b"list", ..]) => "sign_name", ("sign", _, [_, ..]) => "",
        ("autocmd" | "doautocmd" | "doautoall", _, []) => "event_or_group",
        ("autocmd" | "doautocmd" | "doautoall", _, [_]) => "event",
        ("augroup", ..) => "augroup",
        ("function" | "delfunction", ..) => "user_function",
        ("delcommand", ..) => "user_command",
("runtime", _, [place @ (b"START" | b"OPT" | b"PACK" | b"ALL"), ..]) => return format!("runtime {}", place.as_bstr()),
("runtime", _, []) => "runtime",
("runtime", ..) => "runtime FILES",
        ("language", _, []) => "words,C POSIX collate ctype messages time",
        ("language", ..) => "locale",
        ("scriptnames", ..) => "scriptnames",
        ("filetype", ..) => "words,detect indent off on plugin",
        _ if command.ends_with("mapclear") || command.ends_with("abclear") => "mapclear",
        _ => usual,
    }
    .into()
}

pub(super) fn map_attributes() -> impl Iterator<Item = &'static str> {
    MAP_ATTRIBUTES.split(' ')
}

/// The last word of `:command`, which starts at `start`.
fn of_attribute(line: &[u8], start: usize) -> (usize, String) {
    let words = |words: &str| format!("words,{words}");
    match line[start..].strip_prefix(b"-").map(|word| word.split_once_str("=")) {
        None => (start, "user_command".into()),
        Some(None) => {
            (start + 1, words("addr bang bar buffer complete count keepscript nargs range register"))
        }
        Some(Some((name, value))) => (
            line.len() - value.len(),
            match name {
                b"nargs" => words("* + 0 1 ?"),
                b"addr" => words("arguments buffers lines loaded_buffers other quickfix tabs windows"),
                b"complete" if !value.contains(&b',') => words(user_command::COMPLETIONS),
                _ => String::new(),
            },
        ),
    }
}
