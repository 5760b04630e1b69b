//! Showing a list of errors, and changing to an older or newer one.

use super::{Kind, pairs};
use crate::action::places::quickfix::{self, kind_label, on_one_line, place_label, window};
use crate::base::bytes::{ByteSlice, Scan};
use crate::base::error::{Result, bail, invalid_range, trailing_characters};
use crate::base::pos::{Direction, Pos};
use crate::command::ex::Addresses::{Count, Number};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::os::path;
use crate::state::navigation::quickfix::{Stack, StackId};

pub const COMMANDS: &[ExCommand] = pairs! {
    "cope[n]" "lop[en]" => open().range(Number).count().doc("Open the window with the list of errors");
    "ccl[ose]" "lcl[ose]" => close().range(Number).count().doc("Close the window with the list of errors");
    "cw[indow]" "lw[indow]" => open_if_needed().range(Number).count().doc("Open that window if there are errors, and else close it");
    "cbo[ttom]" "lbo[ttom]" => bottom().doc("Scroll that window to its end");
    "cl[ist]" "lli[st]" => list().bang().argument().doc("List the errors");
    "col[der]" "lol[der]" => switch(Direction::Backward).range(Count).count().doc("Go to an older list of errors");
    "cnew[er]" "lnew[er]" => switch(Direction::Forward).range(Count).count().doc("Go to a newer list of errors");
    "chi[story]" "lhi[story]" => history().range(Number).count().doc("List the lists of errors, or go to one");
};

fn open(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    window::open(editor, kind.existing(editor)?, (args.addresses > 0).then_some(args.range.last))
}

fn close(editor: &mut Editor, _: &Args, kind: Kind) -> Result {
    kind.existing(editor).map_or(Ok(()), |stack| window::close(editor, stack))
}

fn open_if_needed(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    let stack = kind.existing(editor)?;
    match editor.error_lists[stack].list().is_some_and(|list| list.has_valid()) {
        true if window::showing(editor, stack).is_some() => Ok(()),
        true => open(editor, args, kind),
        false => close(editor, args, kind),
    }
}

fn bottom(editor: &mut Editor, _: &Args, kind: Kind) -> Result {
    if let Some(id) = window::showing(editor, kind.existing(editor)?) {
        editor.windows[id].cursor =
            Pos::new(editor.buffers[editor.windows[id].buffer].text().line_count(), 0);
    }
    Ok(())
}

fn list(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    editor.shorten_names();
    let list = quickfix::list(editor, kind.existing(editor)?)?.clone();
    let number = |text: &[u8]| match text.trim_ascii().to_str().unwrap_or("?").parse::<isize>() {
        Ok(number) => Ok(Some(if number < 0 {
            (list.entries().len() + 1).saturating_add_signed(number)
        } else {
            number as usize
        })),
        Err(_) if text.is_empty() => Ok(None),
        Err(_) => Err(trailing_characters(text)),
    };
    let numbers =
        match (args.text.strip_prefix(b"+"), args.text.split_once_str(",").unwrap_or((args.text, args.text)))
        {
            (Some(count), _) => list.index + 1..=list.index + 1 + number(count)?.unwrap_or(0),
            (None, (first, last)) => number(first)?.unwrap_or(1)..=number(last)?.unwrap_or(usize::MAX),
        };
    let entries = list.entries().iter().enumerate().filter(|(_, entry)| args.bang || list.is_stop(entry));
    for (index, entry) in entries.filter(|(index, _)| numbers.contains(&(index + 1))) {
        let (message, file) = (
            &entry.message,
            entry.buffer.and_then(|id| editor.buffers.get(id)).map(|buffer| {
                if entry.message.kind == quickfix::HELP {
                    path::tail(&buffer.name).to_vec()
                } else {
                    buffer.name.clone()
                }
            }),
        );
        let name = Some(message.module.clone())
            .filter(|module| !module.is_empty())
            .or(file)
            .map(|name| format!(" {}", name.as_bstr()))
            .unwrap_or_default();
        let place = if message.line > 0 {
            format!(":{}", place_label(list.line_of(entry), message))
        } else {
            String::new()
        };
        let pattern = if message.pattern.is_empty() {
            String::new()
        } else {
            format!("{}:", message.pattern.as_bstr())
        };
        let text = if message.text.is_empty() {
            b" ".to_vec()
        } else {
            on_one_line(if name.is_empty() && place.is_empty() {
                &message.text
            } else {
                message.text.skip_white()
            })
        };
        if [name.trim_start().as_bytes(), &message.pattern, &text]
            .iter()
            .any(|part| editor.passes_filter(part))
        {
            editor.print_line(format!(
                "{:2}{name}{place}{}:{pattern} {}",
                index + 1,
                kind_label(message),
                text.as_bstr()
            ));
        }
    }
    Ok(())
}

fn summary(stack: &Stack, index: usize, lead: &str) -> String {
    let counts = format!(
        "{lead}error list {} of {}; {} errors ",
        index + 1,
        stack.lists.len(),
        stack.lists[index].entries().len()
    );
    format!("{counts:34}{}", stack.lists[index].title.as_bstr())
}

fn go_to_list(editor: &mut Editor, stack: StackId, index: usize) -> Result {
    editor.error_lists[stack].current = index;
    if index < editor.error_lists[stack].lists.len() {
        editor.status(summary(&editor.error_lists[stack], index, ""));
    }
    window::refresh(editor, stack, 0)
}

fn switch(editor: &mut Editor, args: &Args, kind: Kind, direction: Direction) -> Result {
    let stack = kind.existing(editor)?;
    let (current, newest) =
        (editor.error_lists[stack].current, editor.error_lists[stack].lists.len().saturating_sub(1));
    let index = direction.step(current, args.range.last).min(newest);
    go_to_list(editor, stack, index)?;
    match direction {
        _ if index.abs_diff(current) == args.range.last => Ok(()),
        Direction::Forward => bail!(381, "At top of quickfix stack"),
        Direction::Backward => bail!(380, "At bottom of quickfix stack"),
    }
}

fn history(editor: &mut Editor, args: &Args, kind: Kind) -> Result {
    if args.addresses > 0 {
        let stack = kind.existing(editor)?;
        let index =
            args.range.last.checked_sub(1).filter(|&index| index < editor.error_lists[stack].lists.len());
        return go_to_list(editor, stack, index.ok_or_else(invalid_range)?);
    }
    let summaries = |stack: &Stack| -> Vec<String> {
        let lead = |index| if index == stack.current { "> " } else { "  " };
        (0..stack.lists.len()).map(|index| summary(stack, index, lead(index))).collect()
    };
    let lines = kind.existing(editor).map(|stack| summaries(&editor.error_lists[stack])).unwrap_or_default();
    if lines.is_empty() {
        editor.message("No entries");
    }
    lines.into_iter().for_each(|line| editor.print_line(line));
    Ok(())
}
