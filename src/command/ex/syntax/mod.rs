//! `:syntax`.

mod define;
mod list;
mod timing;
mod words;

use bstr::ByteSlice;

use super::{Args, ExCommand};
use crate::action::files::{expand, runtime};
use crate::base::bytes::Scan;
use crate::base::chars::CharSet;
use crate::base::error::{Error, Result, bail, err};
use crate::editor::{Editor, Trigger};
use crate::engine::pattern::{self, Pattern};
use crate::engine::syntax::{Sync, Syntax};
use crate::os::path;
use crate::state::autocommands::events::Event;
use crate::state::opt;

pub const COMMANDS: &[&[ExCommand]] = &[&[
    ExCommand::new("sy[ntax]", run)
        .protects(words::protected_len)
        .completes("syntax")
        .doc("Turn syntax colours on or off, or define and list their items"),
    ExCommand::new("ow[nsyntax]", own_syntax)
        .needs_argument()
        .completes("syntax")
        .doc("Give this window a syntax of its own"),
    ExCommand::new("synti[me]", timing::run)
        .needs_argument()
        .completes("syntime")
        .doc("Measure how long the patterns of the syntax take"),
]];

fn syntax(ed: &mut Editor) -> &mut Syntax {
    let (window, buffer) = (ed.current, ed.buffer_mut());
    buffer.window_syntaxes.iter_mut().find(|own| own.0 == window).map_or(&mut buffer.syntax, |own| &mut own.1)
}

fn own_syntax(ed: &mut Editor, args: &Args) -> Result {
    let (window, buffer, name) = (ed.current, ed.window().buffer, ed.buffer().name.clone());
    ed.buffer_mut().window_syntaxes.retain(|own| own.0 != window);
    ed.buffer_mut().window_syntaxes.push((window, Syntax::default()));
    let (vars, window_vars) = (ed.buffer().vars.clone(), ed.window().vars.clone());
    let of_buffer = vars.get("current_syntax");
    let result = ed.trigger(Trigger {
        file: &name,
        word: Some(args.text),
        forced: true,
        ..Trigger::new(Event::Syntax, buffer)
    });
    vars.remove("current_syntax").into_iter().for_each(|name| window_vars.insert("current_syntax", name));
    of_buffer.into_iter().for_each(|name| vars.insert("current_syntax", name));
    result.map(drop)
}

fn illegal(argument: &[u8]) -> Error {
    err!(390, "Illegal argument").about(argument)
}

fn outdate_folds(ed: &mut Editor) {
    let buffer = ed.window().buffer;
    ed.windows.for_each_mut(|window| {
        if window.buffer == buffer && &*window.options.get(opt::FOLDMETHOD) == "syntax" {
            window.folds_made_from = None;
        }
    });
}

fn run(ed: &mut Editor, args: &Args) -> Result {
    let (name, rest) = args.text.split_while(|c| c.is_ascii_alphabetic());
    let rest = rest.skip_white();
    if !matches!(name, b"list" | b"") {
        outdate_folds(ed);
    }
    match name {
        b"keyword" | b"match" | b"region" => define::item(ed, name, rest).map(|item| syntax(ed).add(item)),
        b"cluster" => define::cluster(ed, rest),
        b"on" | b"enable" => load(ed, name, "syntax/syntax.vim"),
        b"manual" => load(ed, name, "syntax/manual.vim"),
        b"off" => load(ed, name, "syntax/nosyntax.vim"),
        b"reset" => load(ed, name, "syntax/syncolor.vim"),
        b"clear" => clear(ed, rest),
        b"include" => include(ed, rest),
        b"sync" => sync(ed, rest),
        b"iskeyword" => keyword_characters(ed, rest),
        b"case" | b"conceal" | b"foldlevel" | b"spell" => choose(ed, name, rest),
        b"list" | b"" => list::list(ed, rest),
        _ => bail!(410, "Invalid :syntax subcommand: {}", name.as_bstr()),
    }
}

fn load(ed: &mut Editor, command: &[u8], file: &str) -> Result {
    if command != b"off" {
        ed.highlights.add_syntax_groups(command == b"reset");
    }
    ed.script.globals.insert("syntax_cmd", command);
    let result = runtime::find(ed, &[file.as_bytes()])
        .and_then(|found| found.first().map_or(Ok(()), |file| runtime::source(ed, file)));
    ed.script.globals.remove("syntax_cmd");
    result
}

fn clear(ed: &mut Editor, names: &[u8]) -> Result {
    // A file that is being included does not clear the one that includes it.
    if syntax(ed).settings.including.is_some() {
        return Ok(());
    }
    if names.is_empty() {
        *syntax(ed) = Syntax::default();
        ed.buffer().vars.remove("current_syntax");
        ed.window().vars.remove("current_syntax");
    }
    for name in names.fields_with(char::is_whitespace) {
        match (
            name.strip_prefix(b"@").map(|name| syntax(ed).find_cluster(name)),
            ed.highlights.find(&name.to_str_lossy()),
        ) {
            (Some(Some(cluster)), _) => syntax(ed).members_mut(cluster).clear(),
            (Some(None), _) => bail!(391, "No such syntax cluster: {}", name.as_bstr()),
            (None, Some(id)) => syntax(ed).remove(id.0.into()),
            (None, None) => bail!(28, "No such highlight group name: {}", name.as_bstr()),
        }
    }
    Ok(())
}

fn include(ed: &mut Editor, text: &[u8]) -> Result {
    let (cluster, file) = text.strip_prefix(b"@").map_or((&b""[..], text), Scan::split_word);
    if file.is_empty() {
        bail!(397, "Filename required");
    }
    let name =
        if matches!(file[0], b'$' | b'<' | b'~') { expand::one_name(ed, file)? } else { file.to_vec() };
    let files = if path::is_absolute(&name) || path::is_url(&name) {
        vec![name]
    } else {
        runtime::find(ed, &name.fields_with(char::is_whitespace).collect::<Vec<_>>())?
    };
    if files.is_empty() {
        bail!(484, "Can't open file {}", file.as_bstr());
    }
    let cluster = syntax(ed).cluster(cluster);
    let settings = &mut syntax(ed).settings;
    settings.includes_made += 1;
    let outer = settings.including.replace((settings.includes_made, cluster));
    let result = files.iter().try_for_each(|file| runtime::source(ed, file));
    syntax(ed).settings.including = outer;
    result
}

/// A subcommand that shows or takes one of a few words.
fn choose(ed: &mut Editor, name: &[u8], value: &[u8]) -> Result {
    let settings = &mut syntax(ed).settings;
    let (words, flag) = match (name, &*value.to_ascii_lowercase()) {
        (b"case", _) => (["match", "ignore"], &mut settings.ignore_case),
        (b"conceal", _) => (["off", "on"], &mut settings.conceal),
        (b"foldlevel", _) => (["start", "minimum"], &mut settings.fold_at_minimum),
        (_, b"") => {
            let shown = format!(
                "syntax spell {}",
                if settings.spell.is_empty() { "default" } else { settings.spell }
            );
            ed.message(shown);
            return Ok(());
        }
        (_, word) => {
            settings.spell = ["toplevel", "notoplevel", "default"]
                .into_iter()
                .find(|known| known.as_bytes() == word)
                .ok_or_else(|| illegal(value))?;
            return Ok(());
        }
    };
    if value.is_empty() {
        let shown = format!("syntax {} {}", name.as_bstr(), words[usize::from(*flag)]);
        ed.message(shown);
    } else {
        *flag = words
            .iter()
            .position(|word| value.eq_ignore_ascii_case(word.as_bytes()))
            .ok_or_else(|| illegal(value))?
            == 1;
    }
    Ok(())
}

fn keyword_characters(ed: &mut Editor, value: &[u8]) -> Result {
    let text = value.trim_white_end().to_str_lossy().into_owned();
    syntax(ed).settings.keyword = match &*text {
        "" => {
            let shown =
                syntax(ed).settings.keyword.as_ref().map_or("not set".into(), |keyword| keyword.1.clone());
            ed.print_line(format!("syntax iskeyword {shown}"));
            return Ok(());
        }
        "clear" => None,
        _ => Some((CharSet::parse(&text).ok_or_else(|| err!(474, "Invalid argument"))?, text)),
    };
    syntax(ed).forget();
    Ok(())
}

fn sync(ed: &mut Editor, text: &[u8]) -> Result {
    if text.is_empty() {
        list::list_sync(ed);
    }
    let illegal = || err!(404, "Illegal arguments").about(text);
    let mut rest = text;
    syntax(ed).forget();
    while !matches!(rest.at(0), 0 | b'"' | b'#') {
        let word;
        (word, rest) = rest.split_word();
        let word = word.to_ascii_lowercase();
        let (key, value) = word.split_once_str("=").unwrap_or((&word, b""));
        let number = || value.split_number().map(|number| number.0).ok_or_else(illegal);
        match key {
            b"ccomment" => {
                let name;
                (name, rest) = if matches!(rest.at(0), 0 | b'"' | b'#') || rest.split_word().0.contains(&b'=')
                {
                    (&b"Comment"[..], rest)
                } else {
                    rest.split_word()
                };
                syntax(ed).sync.c_comment = Some(define::group(ed, name)?);
            }
            b"lines" | b"minlines" => syntax(ed).sync.min_lines = number()?,
            b"maxlines" => syntax(ed).sync.max_lines = number()?,
            b"linebreaks" => syntax(ed).sync.line_breaks = number()?,
            b"fromstart" => syntax(ed).sync.min_lines = usize::MAX,
            b"clear" if rest.is_empty() => syntax(ed).sync = Sync::default(),
            b"clear" => {
                for name in std::mem::take(&mut rest).fields_with(char::is_whitespace) {
                    let group = define::group(ed, name)?;
                    syntax(ed).sync.points.retain(|point| point.name != group);
                }
            }
            b"match" | b"region" => {
                return define::sync_point(ed, key, rest);
            }
            b"linecont" if rest.len() > 1 => {
                let len = pattern::find_end(&rest[1..], rest[0], true);
                if len + 2 > rest.len() {
                    return Err(illegal());
                }
                if syntax(ed).sync.continuation.is_some() {
                    bail!(403, "syntax sync: Line continuations pattern specified twice");
                }
                syntax(ed).sync.continuation = Some(Pattern::cached(&rest[1..=len], Default::default())?);
                rest = rest.after(len + 2).skip_white();
            }
            _ => return Err(illegal()),
        }
    }
    Ok(())
}
