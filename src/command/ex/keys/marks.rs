//! Setting, deleting and listing marks, jumps and changes.

use crate::action::edit::describe;
use crate::base::bytes::Scan;
use crate::base::error::{Result, argument_required, bail, invalid_argument, trailing_characters};
use crate::base::pos::Pos;
use crate::command::ex::Addresses::CursorLine;
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::navigation::marks::Place;

pub const COMMANDS: &[ExCommand] = &[
    ExCommand::new("ma[rk]", mark).range(CursorLine).argument().in_sandbox().doc("Set a mark"),
    ExCommand::new("k", mark).range(CursorLine).argument().in_sandbox().doc("Set a mark"),
    ExCommand::new("marks", list_marks).argument().doc("List marks"),
    ExCommand::new("delm[arks]", delete_marks)
        .bang()
        .argument()
        .doc("Delete marks, or with ! all of this buffer"),
    ExCommand::new("ju[mps]", list_jumps).doc("List the jumps of this window"),
    ExCommand::new("cle[arjumps]", |e, _| {
        e.window_mut().jumps = Default::default();
        Ok(())
    })
    .doc("Empty the jump list"),
    ExCommand::new("changes", list_changes).doc("List the places of changes"),
];

fn mark(editor: &mut Editor, args: &Args) -> Result {
    let place = Place { buffer: editor.buffer().id, pos: editor.first_non_blank(args.range.last) };
    match args.text {
        [] => Err(argument_required()),
        [name] if editor.set_mark((*name).into(), place) => Ok(()),
        [_] => bail!(191, "Argument must be a letter or forward/backward quote"),
        _ => Err(trailing_characters(args.text)),
    }
}

fn list_marks(editor: &mut Editor, args: &Args) -> Result {
    let names =
        ['\''].into_iter().chain('a'..='z').chain('A'..='Z').chain('0'..='9').chain("\"[]^.<>".chars());
    let wanted = names.filter(|&name| args.text.is_empty() || args.text.contains(&(name as u8)));
    let rows: Vec<_> = wanted.filter_map(|name| Some((name, editor.mark(name)?))).collect();
    if rows.is_empty() {
        bail!(283, "No marks matching \"{}\"", String::from_utf8_lossy(args.text));
    }
    editor.print_title("mark line  col file/text");
    for (name, place) in rows {
        let text = describe::place(editor, place);
        if editor.passes_filter(text.as_bytes()) {
            editor.print_line(format!(" {name} {:6} {:4} {text}", place.pos.line, place.pos.col));
        }
    }
    Ok(())
}

fn delete_marks(editor: &mut Editor, args: &Args) -> Result {
    let mut rest = match (args.bang, args.text) {
        (true, []) => &b"a-z\"^.[]"[..],
        (true, _) => bail!(474, "Invalid argument"),
        (false, []) => return Err(argument_required()),
        (false, names) => names,
    };
    let (unset, kind) = (Place { buffer: editor.buffer().id, pos: Pos::default() }, |name: &u8| {
        (name.is_ascii_lowercase(), name.is_ascii_uppercase(), name.is_ascii_digit())
    });
    while !rest.is_empty() {
        let (names, after) = match rest {
            [first, b'-', last, after @ ..]
                if first.is_ascii_alphanumeric() && kind(first) == kind(last) && first <= last =>
            {
                (*first..=*last, after)
            }
            [name, after @ ..]
                if after.at(0) != b'-' && (name.is_ascii_alphanumeric() || b" \"^.[]<>".contains(name)) =>
            {
                (*name..=*name, after)
            }
            _ => return Err(invalid_argument(rest)),
        };
        for name in names {
            match name {
                b'^' => editor.buffer_mut().marks.last_insert = unset.pos,
                b'.' => editor.buffer_mut().marks.last_change = unset.pos,
                _ => drop(editor.set_mark(name.into(), unset)),
            }
        }
        rest = after;
    }
    if args.bang {
        editor.buffer_mut().marks.changes.clear();
    }
    Ok(())
}

/// Each is numbered by its distance from the current one.
fn list_places(editor: &mut Editor, title: &str, places: &[Place], current: usize, digits: usize) -> Result {
    editor.print_title(title);
    for (index, &place) in places.iter().enumerate() {
        let (pointer, text) = (if index == current { '>' } else { ' ' }, describe::place(editor, place));
        if editor.passes_filter(text.as_bytes()) {
            editor.print_line(format!(
                "{pointer} {:digits$} {:5} {:4} {text}",
                index.abs_diff(current),
                place.pos.line,
                place.pos.col
            ));
        }
    }
    if current == places.len() {
        editor.print_line(">");
    }
    Ok(())
}

fn list_jumps(editor: &mut Editor, _: &Args) -> Result {
    let is_stack = editor.jumps_are_stack();
    editor.window_mut().jumps.drop_duplicates(is_stack);
    let jumps = editor.window().jumps.clone();
    list_places(editor, " jump line  col file/text", &jumps.places, jumps.index, 2)
}

fn list_changes(editor: &mut Editor, _: &Args) -> Result {
    let places: Vec<_> =
        editor.buffer().marks.changes.iter().map(|&pos| Place { buffer: editor.buffer().id, pos }).collect();
    list_places(
        editor,
        "change line  col text",
        &places,
        editor.window().change_index.unwrap_or(places.len()),
        3,
    )
}
