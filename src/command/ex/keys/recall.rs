//! Listing what is remembered: registers, histories and messages.

use crate::action::edit::registers;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail, trailing_characters};
use crate::command::ex::Addresses::Number;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::input::history::{History, HistoryKind};
use crate::state::opt;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("reg[isters]", list_registers).no_comment().in_sandbox().doc("List registers"),
    ExCommand::new("di[splay]", list_registers).no_comment().in_sandbox().doc("List registers"),
    ExCommand::new("his[tory]", list_history)
        .completes("history")
        .doc("List what was typed on the command line"),
    ExCommand::new("mes[sages]", messages)
        .range(Number)
        .zero()
        .completes("messages")
        .doc("List earlier messages, or clear them"),
];

fn list_registers(editor: &mut Editor, args: &Args) -> Result {
    editor.print_title("Type Name Content");
    let names = ['"'].into_iter().chain('0'..='9').chain('a'..='z').chain("-*+.:%#/=".chars());
    for name in names.filter(|&name| args.text.is_empty() || args.text.contains(&(name as u8))) {
        let register = if "*+".contains(name) {
            registers::get(editor, Some(name))?
        } else {
            registers::peek(editor, name)
        };
        let Some(register) = register.filter(|register| !register.to_string().is_empty()) else { continue };
        let (text, room) = (register.to_string(), editor.get(opt::COLUMNS).saturating_sub(11));
        let shown: String =
            chars::printable(text.upto(4 * room)).replace("^@", "^J").chars().take(room).collect();
        if editor.passes_filter(&text) {
            editor.print_line(format!("  {}  \"{name}   {shown}", ['c', 'l', 'b'][register.shape as usize]));
        }
    }
    Ok(())
}

/// A number that may be negative, and the rest.
fn entry_number(text: &[u8]) -> (Option<i64>, &[u8]) {
    let is_negative = text.starts_with(b"-");
    text.after(is_negative.into()).split_number().map_or((None, text), |(number, rest)| {
        (Some(if is_negative { -(number as i64) } else { number as i64 }), rest.skip_white())
    })
}

fn list_history(editor: &mut Editor, args: &Args) -> Result {
    let (name, range) = args.text.split_while(|byte| byte.is_ascii_alphabetic() || b":=@>/?".contains(&byte));
    let wanted = match HistoryKind::named(name) {
        None if !b"all".starts_with(name) => return Err(trailing_characters(args.text)),
        wanted => wanted,
    };
    let (first, rest) = entry_number(range.skip_white());
    let (last, rest) = rest.strip_prefix(b",").map_or((first, rest), |rest| entry_number(rest.skip_white()));
    if !rest.is_empty() {
        return Err(trailing_characters(rest));
    } else if editor.get(opt::HISTORY) == 0 {
        editor.message("'history' option is zero");
        return Ok(());
    }
    for (kind, name, _) in
        HistoryKind::ALL.into_iter().filter(|row| wanted.is_none_or(|wanted| wanted == row.0))
    {
        let history = editor.histories.of(kind);
        let resolve = |history: &History, number: i64| {
            if number < 0 {
                history.index_of(number).map_or(0, |index| history.entries[index].0)
            } else {
                number as usize
            }
        };
        let (numbers, entries) = (
            resolve(history, first.unwrap_or(1))..=resolve(history, last.unwrap_or(-1)),
            history.entries.clone(),
        );
        editor.print_title(&format!("      #  {name} history"));
        for (index, (number, text)) in
            entries.iter().enumerate().filter(|(_, entry)| numbers.contains(&entry.0))
        {
            if editor.passes_filter(text) {
                editor.print_line(format!(
                    "{}{number:6}  {}",
                    if index + 1 == entries.len() { '>' } else { ' ' },
                    chars::printable(text)
                ));
            }
        }
    }
    Ok(())
}

fn messages(editor: &mut Editor, args: &Args) -> Result {
    let history = &mut editor.messages.history;
    let older = history.len().saturating_sub(args.range.last);
    match args.text {
        b"clear" => drop(history.drain(..if args.addresses == 0 { history.len() } else { older })),
        b"" => {
            for (text, group) in history.clone().into_iter().skip(if args.addresses == 0 { 0 } else { older })
            {
                editor.start_line();
                editor.print_visible(&text, group);
            }
        }
        _ => bail!(474, "Invalid argument"),
    }
    Ok(())
}
