//! Making a list of errors from a file, a buffer, an expression, a program or a search.

use super::{Kind, pairs};
use crate::action::files::picking;
use crate::action::files::{expand, write};
use crate::action::navigation::search;
use crate::action::navigation::search::Slot;
use crate::action::places::quickfix::grep::Wanted;
use crate::action::places::quickfix::{self, Draft, grep};
use crate::action::subshell;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::command::ex::Addresses::{Number, WholeFile};
use crate::command::ex::{Args, ExCommand, help};
use crate::editor::Editor;
use crate::engine::disk::file_format::Encoding;
use crate::engine::pattern::{Pattern, find_end};
use crate::engine::script::Value;
use crate::os::path;
use crate::protocol::BrowseFor;
use crate::script::Expression;
use crate::state::autocommands::events::Event;
use crate::state::opt;

/// What is done with the errors that were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Jump,
    Get,
    Add,
}

pub const COMMANDS: &[ExCommand] = pairs! {
    "cf[ile]" "lf[ile]" => file(Use::Jump).bang().completes("file").doc("Read errors from a file, and go to the first");
    "cg[etfile]" "lg[etfile]" => file(Use::Get).completes("file").doc("Read errors from a file");
    "caddf[ile]" "laddf[ile]" => file(Use::Add).completes("file").doc("Add the errors in a file");
    "cb[uffer]" "lb[uffer]" => buffer(Use::Jump).bang().range(WholeFile).argument().doc("Read errors from a buffer, and go to the first");
    "cgetb[uffer]" "lgetb[uffer]" => buffer(Use::Get).range(WholeFile).argument().doc("Read errors from a buffer");
    "cad[dbuffer]" "laddb[uffer]" => buffer(Use::Add).range(WholeFile).argument().doc("Add the errors in a buffer");
    "cex[pr]" "lex[pr]" => expression(Use::Jump).bang().whole_line().needs_argument().doc("Read errors from a value, and go to the first");
    "cgete[xpr]" "lgete[xpr]" => expression(Use::Get).whole_line().needs_argument().doc("Read errors from a value");
    "cadde[xpr]" "lad[dexpr]" => expression(Use::Add).whole_line().needs_argument().doc("Add the errors in a value");
    "mak[e]" "lmak[e]" => make().bang().no_comment().completes("file").doc("Run 'makeprg' and read its errors");
    "gr[ep]" "lgr[ep]" => external_grep(Use::Jump).bang().range(Number).no_comment().needs_argument().completes("file").doc("Run 'grepprg' and read its matches");
    "grepa[dd]" "lgrepa[dd]" => external_grep(Use::Add).bang().range(Number).no_comment().needs_argument().completes("file").doc("Run 'grepprg' and add its matches");
    "helpg[rep]" "lh[elpgrep]" => help_grep().whole_line().needs_argument().doc("Search the help pages for a pattern");
    "vim[grep]" "lv[imgrep]" => vimgrep(Use::Jump).bang().range(Number).protects(pattern_len).needs_argument().completes("file").doc("Search files for a pattern");
    "vimgrepa[dd]" "lvimgrepa[dd]" => vimgrep(Use::Add).bang().range(Number).protects(pattern_len).needs_argument().completes("file").doc("Add the matches of a pattern in files");
};

/// Runs QuickFixCmdPre, and gives the name of the command.
fn announce(editor: &mut Editor) -> Result<&'static str> {
    let name = editor.script.trouble.command;
    editor.fire_for(Event::QuickFixCmdPre, name.as_bytes()).map(|()| name)
}

/// Fills a list and runs QuickFixCmdPost, and says whether there was an entry to go to.
fn fill(
    editor: &mut Editor,
    name: &str,
    kind: Kind,
    title: &[u8],
    how: Use,
    work: impl FnOnce(&mut Editor, &mut Draft) -> Result,
) -> Result<bool> {
    let stack = kind.made(editor);
    let filled = quickfix::fill(editor, stack, title, how == Use::Add, work);
    // A list that could not be made leaves the older ones as they were.
    if filled.is_err()
        && how != Use::Add
        && editor.error_lists[stack].lists.pop_if(|list| list.entries().is_empty()).is_some()
    {
        let own = &mut editor.error_lists[stack];
        own.current = own.lists.len().saturating_sub(1);
    }
    let (id, found) =
        editor.error_lists[stack].list().map(|list| (list.id, !list.entries().is_empty())).unzip();
    filled.and(editor.fire_for(Event::QuickFixCmdPost, name.as_bytes()))?;
    let own = &mut editor.error_lists[stack];
    own.current = own.lists.iter().position(|list| Some(list.id) == id).unwrap_or(own.current);
    Ok(found == Some(true))
}

fn jump(editor: &mut Editor, kind: Kind, force: bool) -> Result {
    // An autocommand may have done away with the list.
    let list = kind.existing(editor).and_then(|stack| Ok((stack, quickfix::list(editor, stack)?.index)));
    list.map_or(Ok(()), |(stack, index)| quickfix::jump(editor, stack, index, force))
}

fn title(args: &Args) -> Vec<u8> {
    cat!(":", args.whole.skip_white()).trim_white_end().into()
}

fn from_lines(
    editor: &mut Editor,
    args: &Args,
    kind: Kind,
    how: Use,
    (name, title): (&str, &[u8]),
    lines: Vec<Vec<u8>>,
) -> Result {
    let format = editor.get(opt::ERRORFORMAT);
    let found =
        fill(editor, name, kind, title, how, |editor, draft| draft.parse(editor, &lines, format.as_bytes()))?;
    if found && how == Use::Jump { jump(editor, kind, args.bang) } else { Ok(()) }
}

fn split_lines(text: &[u8]) -> Vec<Vec<u8>> {
    text.lines().map(Vec::from).collect()
}

fn file(editor: &mut Editor, args: &Args, kind: Kind, how: Use) -> Result {
    let name = announce(editor)?;
    if !args.text.is_empty() || editor.modifiers.browse {
        let file = picking::file_argument(editor, args.text, BrowseFor::Open, b"")?;
        editor.set(opt::ERRORFILE, &*file.to_str_lossy());
    }
    let file = editor.get(opt::ERRORFILE);
    let Ok(output) = std::fs::read(path::to_path(file.as_bytes())) else {
        kind.made(editor);
        editor.report(err!(40, "Can't open errorfile {file}"))?;
        return editor.fire_for(Event::QuickFixCmdPost, name.as_bytes());
    };
    from_lines(editor, args, kind, how, (name, &title(args)), output_lines(editor, &output))
}

fn buffer(editor: &mut Editor, args: &Args, kind: Kind, how: Use) -> Result {
    let name = announce(editor)?;
    let id = if args.text.is_empty() {
        Some(editor.buffer().id)
    } else {
        args.text.split_number().filter(|found| found.1.is_empty()).map(|found| BufferId(found.0))
    };
    let Some(buffer) = id.and_then(|id| editor.buffers.get(id)) else { bail!(474, "Invalid argument") };
    if !buffer.loaded {
        bail!(681, "Buffer is not loaded");
    }
    let lines = buffer
        .text()
        .lines(if args.addresses > 0 { args.range } else { buffer.text().all() })
        .map(Vec::from)
        .collect();
    let title = if buffer.name.is_empty() { title(args) } else { cat!(title(args), " (", buffer.name, ")") };
    from_lines(editor, args, kind, how, (name, &title), lines)
}

fn expression(editor: &mut Editor, args: &Args, kind: Kind, how: Use) -> Result {
    let (expression, rest) = Expression::leading(editor, args.text)?;
    let name = announce(editor)?;
    let lines = match expression.evaluate(editor)? {
        Value::List(lines) => {
            lines.to_vec().iter().filter_map(|line| Some(line.to_str().ok()?.to_vec())).collect()
        }
        Value::Str(text) => split_lines(&text),
        _ => bail!(777, "String or List expected"),
    };
    from_lines(editor, args, kind, how, (name, &title(args)), lines)?;
    rest.skip_white().strip_prefix(b"|").map_or(Ok(()), |next| editor.run_line(next))
}

/// The lines that a compiler has written in 'makeencoding'.
fn output_lines(editor: &Editor, output: &[u8]) -> Vec<Vec<u8>> {
    let encoding = Encoding::named(&editor.get(opt::MAKEENCODING)).unwrap_or(Encoding::Utf8);
    split_lines(&encoding.decode(output, Default::default()).0)
}

fn run_program(
    editor: &mut Editor,
    args: &Args,
    kind: Kind,
    how: Use,
    program: &str,
    format: &str,
) -> Result {
    let line = if program.contains("$*") {
        program.as_bytes().replace("$*", args.text)
    } else {
        cat!(program, " ", args.text)
    };
    let line = expand::specials(editor, line.trim_white_end(), <[u8]>::to_vec)?;
    let name = announce(editor)?;
    let found = fill(editor, name, kind, &cat!(":", line), how, |editor, draft| {
        if editor.get(opt::AUTOWRITE) {
            let changed: Vec<_> =
                editor.buffers.iter().filter(|it| it.has_unsaved_changes()).map(|it| it.id).collect();
            for id in changed {
                editor.buffers.get(id).is_some().then(|| write::autowrite(editor, id, false));
            }
        }
        editor.print_line(cat!(":!", line));
        let output = subshell::redirection::errors(editor, &line)?;
        let lines = output_lines(editor, &output);
        draft.parse(editor, &lines, format.as_bytes())
    })?;
    if found && !args.bang { jump(editor, kind, false) } else { Ok(()) }
}

fn make(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    run_program(editor, args, kind, Use::Jump, &editor.get(opt::MAKEPRG), &editor.get(opt::ERRORFORMAT))
}

fn external_grep(editor: &mut Editor, args: &Args, kind: Kind, how: Use) -> Result {
    match &*editor.get(opt::GREPPRG) {
        "internal" => vimgrep(editor, args, kind, how),
        program => run_program(editor, args, kind, how, program, &editor.get(opt::GREPFORMAT)),
    }
}

fn pattern_len(text: &[u8]) -> usize {
    if text.at(0).is_ascii_punctuation() { find_end(&text[1..], text[0], true) + 2 } else { 0 }
}

fn vimgrep(editor: &mut Editor, args: &Args, kind: Kind, how: Use) -> Result {
    let (source, flags, files) = match args.text {
        [delimiter, rest @ ..] if pattern_len(args.text) > 0 => {
            let (source, rest) = search::split_pattern(editor, rest, *delimiter);
            let (flags, files) = rest
                .ok_or_else(|| err!(682, "Invalid search pattern or delimiter"))?
                .split_while(|flag| b"gjf".contains(&flag));
            (source, flags, files.skip_white())
        }
        _ => (args.text.split_word().0.to_vec(), &[][..], args.text.split_word().1),
    };
    if files.is_empty() {
        bail!(683, "File name missing or invalid pattern");
    }
    let (title, kept) = (title(args), std::mem::replace(&mut editor.modifiers.keep_patterns, true));
    let compiled = search::use_pattern(editor, &source, Slot::Search, true);
    editor.modifiers.keep_patterns = kept;
    let ((saved, pattern), limit) =
        (compiled?, if args.addresses > 0 { args.range.last } else { usize::MAX });
    let name = announce(editor)?;
    let found = fill(editor, name, kind, &title, how, |editor, draft| {
        let names = expand::names(editor, files)?;
        draft.entries.extend(grep::search(
            editor,
            &Wanted {
                pattern: &pattern,
                fuzzy: flags.contains(&b'f').then_some(&source[..]),
                every_match: flags.contains(&b'g'),
                limit,
            },
            &names,
        )?);
        Ok(())
    })?;
    if !found {
        bail!(480, "No match: {}", saved.source.as_bstr());
    }
    if flags.contains(&b'j') { Ok(()) } else { jump(editor, kind, args.bang) }
}

fn help_grep(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    let source = args
        .text
        .rsplit_once_str("@")
        .filter(|(_, language)| language.len() == 2)
        .map_or(args.text, |(source, _)| source);
    let pattern = Pattern::new(source, Default::default())?;
    let pages = help::all_pages(editor)?;
    let (title, name) = (title(args), announce(editor)?);
    let found = fill(editor, name, kind, &title, Use::Jump, |editor, draft| {
        draft.entries = grep::search(
            editor,
            &Wanted { pattern: &pattern, fuzzy: None, every_match: true, limit: usize::MAX },
            &pages,
        )?;
        draft.entries.iter_mut().for_each(|entry| entry.message.kind = quickfix::HELP);
        Ok(())
    })?;
    if found { jump(editor, kind, false) } else { bail!(480, "No match: {}", source.as_bstr()) }
}
