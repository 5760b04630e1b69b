//! Which kind of thing is being typed at the end of a line of commands.

use crate::base::bytes::{ByteSlice, Scan, abbreviates, is_name_byte, is_white};
use crate::command::parser;
use crate::command::parser::user_command;
use crate::editor::Editor;
use crate::engine::pattern::find_end;
use crate::state::autocommands::events::Event;

/// The script statements that are followed by an expression, each with its shortest form.
const STATEMENTS: [(&str, usize); 15] = [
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
    ("echowindow", 5),
    ("echoconsole", 5),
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
    let own = editor.script.commands.find(name, editor.buffer().id).ok().flatten().map(|found| found.0);
    let entry = parser::find(text).filter(|_| own.is_none()).map(|found| found.0);
    let usual = own
        .as_ref()
        .map_or(entry.map_or("".into(), |it| it.row.completes.into()), |own| own.complete.to_str_lossy());
    if let Some(rest) = inner_command(entry.map_or("", |it| &it.name), &usual, argument) {
        let (start, kind) = in_command(editor, rest);
        return (line.len() - rest.len() + start, kind);
    }
    let start = word_start(line, |byte| !is_white(byte)).max(line.len() - argument.len());
    let earlier: Vec<&[u8]> =
        line[line.len() - argument.len()..start].fields_with(char::is_whitespace).collect();
    let is = |full, least| abbreviates(name, full, least);
    let kind = match entry {
        _ if own.is_some() => usual.to_string(),
        _ if (is("let", 3) || is("unlet", 3) || is("const", 4) || is("var", 3) || is("final", 5))
            && !argument.contains(&b'=') =>
        {
            if matches!(line.at(start), b'$' | b'&') { "expression" } else { "var" }.into()
        }
        _ if STATEMENTS.iter().any(|&(full, least)| is(full, least)) => "expression".into(),
        _ if is("call", 3) => if argument.contains(&b'(') { "expression" } else { "function" }.into(),
        _ if name.is_empty() && has_bang => "shellcmdline".into(),
        Some(entry) => of_argument(&entry.name, entry.row.completes, &earlier, has_bang),
        None => String::new(),
    };
    if let Some(found) = entry.and_then(|entry| with_value(&entry.name, &kind, &line[start..])) {
        return (start + found.0, found.1);
    }
    if let Some(at) = argument.find_byte(b'!').filter(|_| is("read", 1) || is("write", 1)) {
        let shell = &argument[at..];
        return (
            start.max(line.len() - shell.len() + 1),
            if shell.contains(&b' ') { "file" } else { "shellcmd" }.into(),
        );
    }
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
        Some(dollar) if matches!(&*kind, "file" | "dir" | "dir_in_path") => {
            (start + dollar + 1, "environment".into())
        }
        _ if kind.starts_with("file")
            && line.at(start) == b'~'
            && start + 1 < line.len()
            && !line[start..].contains(&b'/') =>
        {
            (start + 1, "user".into())
        }
        _ if kind == "shellcmdline" => (start, if earlier.is_empty() { "shellcmd" } else { "file" }.into()),
        _ if kind.starts_with("event") => {
            (line[start..].rfind_byte(b',').map_or(start, |comma| start + comma + 1), kind)
        }
        _ if kind == "command_definition" => of_attribute(line, start),
        _ if matches!(&*kind, "expression" | "function") => (name_start(line), kind),
        _ => (start, kind),
    }
}

/// The command that is being typed in the argument of another.
fn inner_command<'a>(command: &str, usual: &str, argument: &'a [u8]) -> Option<&'a [u8]> {
    let after_word = |text: &'a [u8]| {
        Some(text.skip_white().split_while(|byte| !is_white(byte)).1).filter(|rest| !rest.is_empty())
    };
    match command {
        "global" | "vglobal" => {
            let (&delimiter, rest) = argument.skip_white().split_first()?;
            rest.get(find_end(rest, delimiter, true) + 1..)
        }
        "autocmd" => {
            let is_event =
                Event::named(argument.skip_white().split_while(|byte| byte.is_ascii_alphanumeric()).0)
                    .is_some();
            after_word(after_word(if is_event { argument } else { after_word(argument)? })?)
        }
        "command" => {
            let mut rest = argument;
            while rest.skip_white().starts_with(b"-") {
                rest = after_word(rest)?;
            }
            after_word(rest)
        }
        "argdo" | "bufdo" | "cdo" | "cfdo" | "ldo" | "lfdo" | "tabdo" | "windo" | "debug" | "folddoopen"
        | "folddoclosed" => Some(argument),
        _ if usual == "command" => Some(argument),
        _ if usual == "file"
            && argument.skip_white().starts_with(b"+")
            && !argument.skip_white().starts_with(b"++") =>
        {
            Some(&argument.skip_white()[1..]).filter(|rest| !rest.contains(&b' '))
        }
        _ => None,
    }
}

const ATTRIBUTES: &str = "words,bold standout underline undercurl underdouble underdotted underdashed italic reverse inverse \
    nocombine strikethrough NONE";
const TERMINAL_COLOURS: &str = "words,fg bg Black Blue Brown Cyan DarkBlue DarkCyan DarkGray DarkGreen DarkGrey DarkMagenta \
    DarkRed DarkYellow Gray Green Grey LightBlue LightCyan LightGray LightGreen LightGrey LightMagenta LightRed LightYellow \
    Magenta NONE Red White Yellow";

/// For a word such as `++ff=` or `gui=bold,`: where its last part starts, and the kind of that.
fn with_value(command: &str, kind: &str, word: &[u8]) -> Option<(usize, String)> {
    let (key, start) =
        (word.split_once_str("=").map(|pair| pair.0), word.rfind_byteset("=,").map(|at| at + 1));
    let is_file_option = word.starts_with(b"++") && (kind.starts_with("file") || command == "terminal");
    let kind = match (command, key) {
        ("terminal", None) if is_file_option => {
            "words,close noclose open curwin hidden norestore shell kill= rows= cols= eof= type= api="
        }
        ("terminal", Some(b"++kill")) => "words,term hup quit int kill winch",
        (_, None) if is_file_option => "words,fileformat= encoding= binary nobinary bad= edit",
        (_, Some(b"++ff" | b"++fileformat")) if is_file_option => "words,unix dos mac",
        (_, Some(b"++enc" | b"++encoding")) if is_file_option => "encoding",
        (_, Some(b"++bad")) if is_file_option => "words,? keep drop",
        ("highlight", Some(b"term" | b"cterm" | b"gui")) => ATTRIBUTES,
        ("highlight", Some(b"ctermfg" | b"ctermbg" | b"ctermul")) => TERMINAL_COLOURS,
        ("highlight", Some(b"guifg" | b"guibg" | b"guisp")) => "colour_name",
        ("highlight", Some(_)) => "",
        _ => return None,
    };
    Some((start.unwrap_or(2), kind.into()))
}

/// The kind of the argument that follows `earlier` ones.
fn of_argument(command: &str, usual: &str, earlier: &[&[u8]], has_bang: bool) -> String {
    let is_attribute = |word: &&[u8]| MAP_ATTRIBUTES.split(' ').any(|known| known.as_bytes() == *word);
    match (command, usual, earlier) {
        ("read" | "write", ..) if has_bang && command == "read" => "shellcmd",
        (_, "mapping" | "abbreviation", _) if !earlier.iter().all(is_attribute) => "",
        (_, "abbreviation", _) if has_bang => "",
("command", _, _) if earlier.iter().all(|word| word.starts_with(b"-")) => "command_definition",

("echohl", ..) => "highlight_or_none",
(_, "highlight", []) if command == "highlight" => "highlight_or_verb",
        ("highlight", _, [verb, rest @ ..]) if abbreviates(verb, "default", 3) => {
            return of_argument(command, usual, rest, has_bang);
        }
        ("highlight", _, [verb] | [verb, _]) if abbreviates(verb, "link", 1) => "highlight",
        ("highlight", _, [verb]) if abbreviates(verb, "clear", 1) => "highlight",
        ("highlight", _, [verb, ..]) if abbreviates(verb, "link", 1) || abbreviates(verb, "clear", 1) => "",
        ("highlight", ..) => "words,term= start= stop= cterm= ctermfg= ctermbg= ctermul= ctermfont= gui= guifg= guibg= guisp= NONE",
        ("match", _, []) => "highlight_or_none",
        ("match", ..) => "",
        ("retab", ..) => "retab",
        ("breakadd", _, []) => "breakpoint",
        ("breakdel", _, []) => "words,file func here",
        ("profdel", _, []) => "words,file func",
        ("profile", _, []) => "words,continue dump file func pause start stop",
        ("breakadd", _, [b"expr", ..]) => "expression",
        ("breakadd" | "breakdel" | "profdel" | "profile", _, [b"func", ..]) => "user_function",
        ("breakadd" | "breakdel" | "profdel" | "profile", _, [b"file" | b"start", ..]) => "file",
        ("breakadd" | "breakdel" | "profdel" | "profile", ..) => "",
        ("cd" | "chdir" | "lcd" | "lchdir" | "tcd" | "tchdir", ..) => "dir_in_path",
        ("sfind" | "tabfind", ..) => "file_in_path",
        ("cexpr" | "caddexpr" | "cgetexpr" | "lexpr" | "laddexpr" | "lgetexpr", ..) => "expression",
("behave", ..) => "behave",
        ("syntax", _, []) => "words,case clear cluster conceal enable foldlevel include iskeyword keyword list manual match off on region reset spell sync",
        ("syntax", _, [b"case"]) => "words,ignore match",
        ("syntax", _, [b"spell"]) => "words,default notoplevel toplevel",
        ("syntax", _, [b"sync"]) => "words,ccomment clear fromstart linebreaks= linecont lines= match maxlines= minlines= region",
        ("syntax", _, [b"list" | b"keyword" | b"match" | b"region", ..]) => "highlight",
("syntax", ..) => "",
        ("sign", _, [b"define", _, ..]) => "words,culhl= icon= linehl= numhl= priority= text= texthl=",
        ("sign", _, [b"place", _, ..]) => "words,buffer= file= group= line= name= priority=",
        ("sign", _, [b"jump" | b"unplace" | b"place", ..]) => "words,buffer= file= group=",
        ("sign", _, [b"define" | b"undefine" | b"list", ..]) => "sign_name", ("sign", _, [_, ..]) => "",
        ("autocmd" | "doautocmd" | "doautoall", _, []) => "event_or_group",
        ("autocmd" | "doautocmd" | "doautoall", _, [first]) if Event::named(first).is_none() => "event",
        ("autocmd" | "doautocmd" | "doautoall", ..) => "file",
        ("augroup", ..) => "augroup",
        ("function" | "delfunction", ..) => "user_function",
        ("delcommand", ..) => "user_command",
("runtime", _, [place @ (b"START" | b"OPT" | b"PACK" | b"ALL"), ..]) => return format!("runtime {}", place.as_bstr()),
("runtime", _, []) => "runtime",
("runtime", ..) => "runtime FILES",
        ("language", _, []) => "words,C POSIX collate ctype messages time",
        ("language", ..) => "locale",
        ("scriptnames", ..) => "scriptnames",
        ("filetype", _, []) => "filetypecmd",
        ("filetype", _, [b"plugin"]) => "words,indent off on",
        ("filetype", _, [b"indent"]) => "words,off on plugin",
        ("filetype", _, [b"plugin", b"indent"] | [b"indent", b"plugin"]) => "words,off on",
        ("filetype", ..) => "",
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
