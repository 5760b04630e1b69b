//! Defining, listing and running autocommands.

use crate::action::definitions::autocommands::{Definition, define, events, patterns};
use crate::action::files::expand;
use crate::action::options::modelines;
use crate::base::bytes::{ByteSlice, Scan, is_white};
use crate::base::error::{Result, bail};
use crate::base::{chars, error};
use crate::command::ex::{Args, ExCommand};
use crate::editor::{Editor, Trigger};
use crate::state::autocommands::Autocommand;
use crate::state::autocommands::events::{EVENTS, Event};
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("au[tocmd]", autocommand)
        .bang()
        .no_comment()
        .protects(definition_len)
        .completes("event")
        .doc("Define, remove or list autocommands"),
    ExCommand::new("aug[roup]", group)
        .bang()
        .completes("augroup")
        .doc("Choose or delete a group of autocommands"),
    ExCommand::new("do[autocmd]", |ed, args| run(ed, args.text))
        .completes("event")
        .doc("Run the autocommands of an event"),
    ExCommand::new("doautoa[ll]", run_in_all)
        .needs_argument()
        .completes("event")
        .doc("Run the autocommands of an event in each buffer"),
];

/// A bar ends the command only before the pattern.
fn definition_len(text: &[u8]) -> usize {
    let Some(bar) = text.find_byte(b'|') else { return text.len() };
    let words: Vec<&[u8]> = text[..bar].fields_with(|c| c == ' ' || c == '\t').collect();
    let is_events =
        |word: &[u8]| word == b"*" || Event::named(word.split_while(|byte| byte != b',').0).is_some();
    let before_pattern = if words.first().is_some_and(|word| is_events(word)) { 1 } else { 2 };
    if words.len() <= before_pattern { 0 } else { text.len() }
}

fn split_group<'a>(ed: &Editor, text: &'a [u8]) -> (Option<&'a [u8]>, &'a [u8]) {
    let (word, rest) = text.split_word();
    if ed.autocommands.has_group(word) { (Some(word), rest) } else { (None, text) }
}

fn autocommand(ed: &mut Editor, args: &Args) -> Result {
    let (named_group, text) = split_group(ed, args.text);
    let (event_list, text) = if text.starts_with(b"\"") { (&b""[..], &b""[..]) } else { text.split_word() };
    let events = events(event_list, named_group.is_some())?;
    let end = (0..text.len())
        .find(|at| is_white(text[*at]) && text.at(at.wrapping_sub(1)) != b'\\')
        .unwrap_or(text.len());
    let (patterns, mut command) = (patterns(ed, &text[..end]), text[end..].skip_white());
    let (mut once, mut nested) = (false, false);
    while let (flag @ (b"++once" | b"++nested" | b"nested"), rest @ [_, ..]) = command.split_word() {
        if flag == b"nested" && ed.script.frame.is_vim9() {
            bail!(1078, "Invalid command \"nested\", did you mean \"++nested\"?");
        }
        if std::mem::replace(if flag == b"++once" { &mut once } else { &mut nested }, true) {
            bail!(983, "Duplicate argument: {}", flag.as_bstr());
        }
        command = rest;
    }
    if command.is_empty() && !args.bang {
        list(ed, named_group, &events, &patterns);
        return Ok(());
    }
    if event_list == b"*" && !command.is_empty() {
        bail!(1155, "Cannot define autocommands for ALL events");
    }
    let group = named_group.map_or_else(|| ed.autocommands.current_group.clone(), <[u8]>::to_vec);
    let command = expand_script_file(ed, command)?;
    for &event in &events {
        if args.bang {
            ed.autocommands.remove(event, |old| {
                old.group == group && (patterns.is_empty() || patterns.contains(&old.pattern))
            });
        }
        for pattern in patterns.iter().filter(|_| !command.is_empty()) {
            define(ed, event, pattern, &Definition { group: &group, command: &command, once, nested })?;
        }
    }
    Ok(())
}

/// `<sfile>` means the script that defines the command, not the one that runs it.
fn expand_script_file(ed: &mut Editor, command: &[u8]) -> Result<Vec<u8>> {
    let (mut out, mut rest) = (Vec::new(), command);
    while let Some(at) = rest.find("<sfile>") {
        let Some((name, after)) = expand::special(ed, &rest[at..])? else { break };
        out.extend([&rest[..at], &name].concat());
        rest = after;
    }
    Ok([&out, rest].concat())
}

fn list(ed: &mut Editor, group: Option<&[u8]>, events: &[Event], patterns: &[Vec<u8>]) {
    const COMMAND_COLUMN: usize = 14;
    ed.print_title("--- Autocommands ---");
    for &event in events {
        let wanted = |listed: &&std::rc::Rc<Autocommand>| {
            group.is_none_or(|group| group == listed.group)
                && (patterns.is_empty() || patterns.contains(&listed.pattern))
        };
        let shown: Vec<_> = ed.autocommands.of(event).iter().filter(wanted).cloned().collect();
        for (index, autocommand) in shown.iter().enumerate() {
            let previous = index
                .checked_sub(1)
                .map(|index| &shown[index])
                .filter(|previous| previous.group == autocommand.group);
            if previous.is_none() {
                let space = if autocommand.group.is_empty() { "" } else { "  " };
                let is_there = autocommand.group.is_empty() || ed.autocommands.has_group(&autocommand.group);
                let name = if is_there { &autocommand.group[..] } else { b"--Deleted--" };
                ed.print_title(&format!("{}{space}{}", name.as_bstr(), event.name()));
            }
            let is_new = previous.is_none_or(|previous| previous.pattern != autocommand.pattern);
            let mut head =
                if is_new { format!("    {}", autocommand.pattern.as_bstr()) } else { String::new() };
            if head.len() >= COMMAND_COLUMN {
                ed.print_line(std::mem::take(&mut head));
            }
            ed.print_line(format!("{head:COMMAND_COLUMN$}{}", chars::printable(&autocommand.command)));
            ed.print_origin(autocommand.origin);
        }
    }
}

fn group(ed: &mut Editor, args: &Args) -> Result {
    let name = args.text;
    match name {
        b"" if args.bang => return Err(error::argument_required()),
        b"" => ed.print_line(
            ed.autocommands.groups.iter().flat_map(|group| [&group[..], b"  "].concat()).collect::<Vec<u8>>(),
        ),
        _ if args.bang && !ed.autocommands.has_group(name) => {
            bail!(367, "No such group: \"{}\"", name.as_bstr())
        }
        _ if args.bang && ed.autocommands.current_group == name => {
            bail!(936, "Cannot delete the current group")
        }
        _ if args.bang => {
            if EVENTS
                .iter()
                .any(|known| ed.autocommands.of(known.0).iter().any(|autocommand| autocommand.group == name))
            {
                ed.warn("W19: Deleting augroup that is still in use");
            }
            ed.autocommands.groups.retain(|group| group != name);
        }
        _ if name.eq_ignore_ascii_case(b"end") => ed.autocommands.current_group.clear(),
        _ => {
            ed.autocommands.add_group(name);
            ed.autocommands.current_group = name.to_vec();
        }
    }
    Ok(())
}

fn run(ed: &mut Editor, text: &[u8]) -> Result {
    let without_modelines = text.strip_prefix(b"<nomodeline>").map(Scan::skip_white);
    let (group, text) = split_group(ed, without_modelines.unwrap_or(text));
    let (list, name) = text.split_word();
    match list {
        b"*" => bail!(217, "Can't execute autocommands for ALL events"),
        b"" | b"|" => return Ok(()),
        _ => {}
    }
    let mut any = false;
    for event in events(list, group.is_some())? {
        let trigger = Trigger { file: name, group, forced: true, ..Trigger::new(event, ed.window().buffer) };
        any |= ed.trigger(trigger)?;
    }
    if !any && ed.get(opt::VERBOSE) == 0 && ed.script.stack.is_empty() {
        ed.message([b"No matching autocommands: ", text].concat());
    }
    if any && without_modelines.is_none() { modelines::apply(ed) } else { Ok(()) }
}

fn run_in_all(ed: &mut Editor, args: &Args) -> Result {
    ed.in_each_buffer(|ed| run(ed, args.text))
}
