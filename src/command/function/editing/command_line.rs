//! The command line being typed, its completion and its histories.

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};
use crate::base::{bytes, chars};
use crate::command::cmdline::{self, complete};
use crate::command::function::{Arguments, Builtin};
use crate::command::parser;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::engine::script::value::Case;
use crate::engine::script::{Value, dict};
use crate::screen::overlay::completion_menu;
use crate::script;
use crate::state::autocommands::events::Event;
use crate::state::input::history::{History, HistoryKind};
use crate::state::input::mappings::Remap;
use crate::state::input::mode::CommandLine;
use crate::state::opt;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getcmdline(): string",
        |e, _| {
            Ok(line(e).filter(|line| !line.secret).map(|line| line.text.clone()).unwrap_or_default().into())
        },
        "The command line being typed",
    ),
    Builtin::new(
        "getcmdpos(): number",
        |e, _| Ok(line(e).map_or(0, |line| line.cursor + 1).into()),
        "The cursor's byte in the command line",
    ),
    Builtin::new("getcmdscreenpos(): number", screen_position, "The cursor's cell in the command line"),
    Builtin::new(
        "getcmdtype(): string",
        |e, _| Ok(Vec::from_iter(line(e).map(|line| line.kind)).into()),
        "The kind of command line",
    ),
    Builtin::new(
        "getcmdwintype(): string",
        |e, _| Ok(Vec::from_iter(e.modal.command_window.map(|open| open.kind)).into()),
        "The kind of command-line window that is open",
    ),
    Builtin::new("getcmdcompltype(): string", completion_kind, "What Tab would complete in the command line"),
    Builtin::new(
        "getcmdcomplpat(): string",
        completed_word,
        "The word that Tab would complete in the command line",
    ),
    Builtin::new(
        "getcompletiontype(string): string",
        |e, args| Ok(public_name(&complete::in_command(e, &args.strict_string(0)?).1).into()),
        "What Tab would complete after some text",
    ),
    Builtin::new(
        "getcmdprompt(): string",
        |e, _| {
            Ok(line(e)
                .filter(|line| line.kind == b'@')
                .map(|line| line.prompt.clone())
                .unwrap_or_default()
                .into())
        },
        "The prompt of `input()`",
    ),
    Builtin::new("cmdcomplete_info(): dict<any>", offered, "The matches that Tab has found"),
    Builtin::new("wildtrigger(): number", trigger, "Complete as Tab does, but quietly"),
    Builtin::new("setcmdline(string, ?number): flag", set_line, "Replace the command line being typed"),
    Builtin::new("setcmdpos(number): flag", set_position, "Move the cursor in the command line"),
    Builtin::new(
        "wildmenumode(): number",
        |e, _| Ok(usize::from(line(e).is_some_and(|line| line.menu.is_some())).into()),
        "Whether the menu of matches is shown",
    ),
    Builtin::new(
        "getcompletion(string, string, ?bool): list<string>",
        completions,
        "The things of a kind that start with some text",
    ),
    Builtin::new("fullcommand(string, ?bool): string", full_command, "The whole name of an Ex command"),
    Builtin::new("histadd(string, >string): flag", add, "Add to a history").not_in_sandbox(),
    Builtin::new(
        "histdel(string, ?string|number): flag",
        delete,
        "Empty a history, or remove entries by number or pattern",
    ),
    Builtin::new("histget(string, ?number): string", get, "An entry of a history"),
    Builtin::new("histnr(string): number", newest, "The number of the newest entry of a history"),
];

fn line(editor: &mut Editor) -> Option<&mut CommandLine> {
    editor.modal.command_lines.last_mut()
}

fn screen_position(editor: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(line(editor)
        .map_or(0, |line| chars::str_cells(&line.prompt) + chars::str_cells(line.text.upto(line.cursor)) + 1)
        .into())
}

/// The name that scripts have for a kind of completion.
fn public_name(kind: &str) -> &str {
    match kind.split([' ', ',']).next().unwrap_or_default() {
        "highlight_or_verb" | "highlight_or_none" => "highlight",
        "event_or_group" => "event",
        "user_function" => "function",
        "sign_name" | "sign_group" => "sign",
        "words" | "pattern_in_buffer" | "colour_name" | "encoding" | "user_command" => "",
        "abbreviation" => "mapping",
        "runtime" => "runtime",
        _ => kind,
    }
}

/// The word before the cursor, and what kind of thing it is.
fn word_and_kind(editor: &Editor) -> Option<(&[u8], String)> {
    let line = editor.modal.command_lines.last().filter(|line| !line.secret)?;
    let (start, kind) = complete::word_in(editor, line.text.upto(line.cursor), &line.completion);
    (!kind.is_empty()).then(|| (line.text.between(start, line.cursor), kind))
}

fn completion_kind(editor: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(public_name(&word_and_kind(editor).unwrap_or_default().1).into())
}

fn completed_word(editor: &mut Editor, _: Arguments) -> Result<Value> {
    Ok(word_and_kind(editor).unwrap_or_default().0.into())
}

fn offered(editor: &mut Editor, _: Arguments) -> Result<Value> {
    let has_menu = completion_menu::area(editor).is_some();
    let info = line(editor).and_then(|line| line.offered.as_ref()).map(|offered| {
        dict! {
            "cmdline_orig" => &offered.line,
            "matches" => offered.matches.iter().collect::<Value>(),
            "pum_visible" => usize::from(has_menu),
            "selected" => offered.picked.map_or(-1, |index| index as i64),
        }
    });
    Ok(info.unwrap_or_default().into())
}

fn trigger(editor: &mut Editor, _: Arguments) -> Result<Value> {
    let has_paused = editor.typeahead.is_empty() || editor.script.overrides.contains_key(&b"char_avail"[..]);
    if has_paused && line(editor).is_some_and(|line| line.menu.is_none()) {
        editor.typeahead.push_front(&[cmdline::TRIGGER], Source { remap: Remap::None, ..Source::default() });
    }
    Ok(0.into())
}

fn set_line(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, position) = (
        args.strict_string(0)?,
        if args.has(1) {
            Some(
                args.get(1)
                    .filter(|value| matches!(value, Value::Number(_)))
                    .ok_or_else(|| args.wrong(1, "number"))?
                    .to_number()?,
            )
        } else {
            None
        },
    );
    if position.is_some_and(|position| position < 1) {
        bail!(487, "Argument must be positive");
    }
    let Some(line) = line(editor) else { return Ok(1.into()) };
    line.replace(0..usize::MAX, &text);
    line.cursor = position.map_or(text.len(), |position| (position as usize - 1).min(text.len()));
    let kind = line.kind;
    editor.fire_for(Event::CmdlineChanged, &[kind]).map(|()| 0.into())
}

/// It counts in the line as it will be once CTRL-R or CTRL-\ e has put its text in.
fn set_position(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let position = args.count(0)?.checked_sub(1);
    Ok(usize::from(line(editor).map(|line| line.wanted_cursor = position).is_none()).into())
}

fn completions(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (word, kind) = (args.string(0)?, String::from_utf8_lossy(&args.strict_string(1)?).into_owned());
    let names = if kind == "cmdline" {
        complete::in_line(editor, &word, &kind)?.1
    } else {
        complete::of_kind(editor, &kind, &word)?
    };
    Ok(names.into_iter().collect())
}

fn full_command(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let text = args.string(0)?;
    let text = text.after(text.span(|byte| byte == b':'));
    let text = text.after(parser::range_len(text));
    let modifier = || {
        parser::MODIFIERS.iter().find(|row| bytes::abbreviates(text, row.0, row.1)).map(|row| row.0.into())
    };
    let own = || Some(editor.script.commands.find(text, editor.buffer().id).ok()??.0.name.clone().into());
    Ok(parser::find(text)
        .map(|(entry, _)| Value::from(&entry.name))
        .or_else(modifier)
        .or_else(own)
        .unwrap_or_else(|| "".into()))
}

fn history<'a>(editor: &'a mut Editor, args: Arguments) -> Result<Option<&'a mut History>> {
    Ok(HistoryKind::named(&args.string(0)?).map(|kind| editor.histories.of(kind)))
}

fn add(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, limit) = (args.string(1)?, editor.get(opt::HISTORY));
    Ok(usize::from(
        history(editor, args)?
            .filter(|_| !text.is_empty())
            .map(|history| history.add(&text, limit))
            .is_some(),
    )
    .into())
}

fn delete(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(mut kept) = history(editor, args)?.map(|history| history.clone()) else { return Ok(0.into()) };
    let before = kept.entries.len();
    match args.values.get(1) {
        None => kept = History::default(),
        Some(Value::Number(number)) => drop(kept.index_of(*number).map(|index| kept.entries.remove(index))),
        Some(source) => {
            let pattern = script::pattern(editor, &source.to_str()?, Case::Match)?;
            kept.entries.retain(|entry| !pattern.is_match(&entry.1, &editor.surroundings()).unwrap_or(false));
        }
    }
    let succeeded = kept.entries.len() < before || !args.has(1);
    history(editor, args)?.into_iter().for_each(|history| *history = std::mem::take(&mut kept));
    Ok(usize::from(succeeded).into())
}

fn get(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let number = args.number_or(1, -1)?;
    Ok(history(editor, args)?
        .and_then(|history| Some(history.entries[history.index_of(number)?].1.clone()))
        .unwrap_or_default()
        .into())
}

fn newest(editor: &mut Editor, args: Arguments) -> Result<Value> {
    Ok(history(editor, args)?
        .and_then(|history| history.entries.back())
        .map_or(-1, |entry| entry.0 as i64)
        .into())
}
