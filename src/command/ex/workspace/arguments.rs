//! The commands of the argument list.

use super::{count, edit_of, files, for_each};
use crate::action::files::{expand, modifiers};
use crate::action::workspace::buffers;
use crate::action::workspace::buffers::editing::Edit;
use crate::action::workspace::windows::arguments;
use crate::action::workspace::windows::{self, Split};
use crate::base::error;
use crate::base::error::{Result, bail, invalid_range};
use crate::command::ex::Addresses::{Arguments, Number};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::engine::formats::wildcards;
use crate::os::path;
use crate::state::workspace::Argument;
use crate::state::{Context, Scoped};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Which {
    Numbered,
    Next,
    Previous,
    First,
    Last,
}
use Which::*;

macro_rules! going {
    ($name:literal, $which:expr, $splits:expr, $doc:literal) => {
        ExCommand::new($name, |ed, args| go(ed, args, $which, $splits))
            .bang()
            .range(Number)
            .completes("file")
            .doc($doc)
    };
}

const fn on_files(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().completes("file")
}

pub const COMMANDS: &[ExCommand] = &[
    on_files("ar[gs]", set_or_list).doc("Show or set the argument list"),
    on_files("argl[ocal]", make_local).doc("Give the window an argument list of its own"),
    on_files("argg[lobal]", make_global).doc("Use the global argument list in the window"),
    on_files("arga[dd]", add).range(Arguments).zero().doc("Add files to the argument list"),
    on_files("arge[dit]", add_and_edit)
        .range(Arguments)
        .zero()
        .needs_argument()
        .doc("Add a file to the argument list and edit it"),
    on_files("argd[elete]", delete)
        .completes("arglist")
        .range(Arguments)
        .doc("Take files off the argument list"),
    ExCommand::new("argded[upe]", drop_duplicates).doc("Take repeated files off the argument list"),
    going!("argu[ment]", Numbered, false, "Edit an argument by its number").range(Arguments).count(),
    going!("n[ext]", Next, false, "Edit the next argument, or set the list"),
    going!("N[ext]", Previous, false, "Edit the previous argument").count(),
    going!("prev[ious]", Previous, false, "Edit the previous argument").count(),
    going!("fir[st]", First, false, "Edit the first argument"),
    going!("rew[ind]", First, false, "Edit the first argument"),
    going!("la[st]", Last, false, "Edit the last argument"),
    going!("sa[rgument]", Numbered, true, "Split, and edit an argument").range(Arguments).count(),
    going!("sn[ext]", Next, true, "Split, and edit the next argument"),
    going!("sN[ext]", Previous, true, "Split, and edit the previous argument").count(),
    going!("spr[evious]", Previous, true, "Split, and edit the previous argument").count(),
    going!("sfir[st]", First, true, "Split, and edit the first argument"),
    going!("sre[wind]", First, true, "Split, and edit the first argument"),
    going!("sla[st]", Last, true, "Split, and edit the last argument"),
    on_files("wn[ext]", |ed, args| write_and_go(ed, args, Next))
        .range(Number)
        .doc("Write, and edit the next argument"),
    on_files("wN[ext]", |ed, args| write_and_go(ed, args, Previous))
        .range(Number)
        .doc("Write, and edit the previous argument"),
    on_files("wp[revious]", |ed, args| write_and_go(ed, args, Previous)).range(Number).doc("Like :wNext"),
    ExCommand::new("al[l]", open_all).bang().range(Number).count().doc("Open a window for each argument"),
    ExCommand::new("sal[l]", open_all).bang().range(Number).count().doc("Like :all"),
    on_files("dr[op]", drop_files).needs_argument().doc("Go to a window on a file, or edit it"),
    ExCommand::new("argdo", in_each)
        .bang()
        .range(Arguments)
        .whole_line()
        .needs_argument()
        .completes("command")
        .doc("Run a command in each argument"),
];

fn go(ed: &mut Editor, args: &Args, which: Which, splits: bool) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let (current, steps) = (ed.window().argument as isize, count(args).unwrap_or(1) as isize);
    let index = match which {
        Next if !text.is_empty() => 0,
        _ if !text.is_empty() => return Err(error::trailing_characters(text)),
        Numbered => count(args).map_or(current, |number| number as isize - 1),
        Next => current.saturating_add(steps),
        Previous => current.min(ed.arguments().len() as isize) - steps,
        First => 0,
        Last => ed.arguments().len() as isize - 1,
    };
    let names = expand::names(ed, text)?;
    if names.is_empty() && splits {
        arguments::check_index(ed, index)?;
    }
    if splits {
        windows::split(ed, Split::by_modifiers(ed, false, None))?;
    }
    if names.is_empty() { arguments::go(ed, index, &edit) } else { arguments::replace(ed, names, &edit) }
}

fn write_and_go(ed: &mut Editor, args: &Args, which: Which) -> Result {
    files::write(ed, &Args { range: ed.text().all(), ..args.clone() })?;
    go(ed, &Args { text: b"", ..args.clone() }, which, false)
}

fn set_or_list(ed: &mut Editor, args: &Args) -> Result {
    if !args.text.is_empty() {
        return go(ed, args, Next, false);
    }
    let shown = |(index, argument): (usize, &Argument)| {
        let name = ed.buffers.get(argument.buffer).map_or(&argument.name, |buffer| &buffer.name);
        if index == ed.window().argument { [b"[", &name[..], b"]"].concat() } else { name.clone() }
    };
    let names: Vec<Vec<u8>> = ed.arguments().iter().enumerate().map(shown).collect();
    ed.print_columns(&names);
    Ok(())
}

fn make_local(ed: &mut Editor, args: &Args) -> Result {
    arguments::check_not_locked(ed)?;
    let copy = ed.workspace.argument_lists.first().cloned().unwrap_or_default();
    ed.window_mut().argument_list = ed.workspace.argument_lists.len().max(1);
    *ed.arguments_mut() = copy;
    if args.text.is_empty() { Ok(()) } else { go(ed, args, Next, false) }
}

fn make_global(ed: &mut Editor, args: &Args) -> Result {
    ed.window_mut().argument_list = 0;
    if args.text.is_empty() { Ok(()) } else { go(ed, args, Next, false) }
}

fn place_for_new(ed: &Editor, args: &Args) -> usize {
    count(args).unwrap_or(ed.window().argument + 1).min(ed.arguments().len())
}

fn add(ed: &mut Editor, args: &Args) -> Result {
    let names =
        if args.text.is_empty() { vec![ed.buffer().name.clone()] } else { expand::names(ed, args.text)? };
    arguments::insert(
        ed,
        place_for_new(ed, args),
        names.into_iter().filter(|name| !name.is_empty()).collect(),
    )
}

fn add_and_edit(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let (names, at) = (expand::names(ed, text)?, place_for_new(ed, args));
    if let Some(first) = names.first() {
        buffers::for_file_or_blank(ed, first)?;
    }
    arguments::insert(ed, at, names)?;
    arguments::go(ed, at as isize, &edit)
}

fn delete(ed: &mut Editor, args: &Args) -> Result {
    arguments::check_not_locked(ed)?;
    match (args.addresses, args.text) {
        (0, b"") if ed.window().argument >= ed.arguments().len() => bail!(610, "No argument to delete"),
        (_, b"") if args.range.first > ed.arguments().len().max(1) => return Err(invalid_range()),
        (_, b"") => {
            arguments::remove(ed, |index, _| args.range.contains(index + 1));
            ed.window_mut().argument = ed.window().argument.min(ed.arguments().len().saturating_sub(1));
        }
        (0, _) => {}
        _ => bail!(474, "Invalid argument"),
    }
    let line = expand::specials(ed, args.text, modifiers::escape_name)?;
    let mut rest = &line[..];
    while !rest.is_empty() {
        let ((pattern, after), before) = (expand::split_name(rest), ed.arguments().len());
        arguments::remove(ed, |_, argument| wildcards::matches(pattern, &argument.name, false));
        if ed.arguments().len() == before && pattern != b"*" {
            bail!(480, "No match: {}", String::from_utf8_lossy(pattern));
        }
        rest = after;
    }
    Ok(())
}

fn drop_duplicates(ed: &mut Editor, _: &Args) -> Result {
    let names: Vec<Vec<u8>> = ed.arguments().iter().map(|argument| path::full(&argument.name)).collect();
    let first_of =
        |index: usize| names.iter().position(|name| Some(name) == names.get(index)).unwrap_or(index);
    ed.window_mut().argument = first_of(ed.window().argument);
    arguments::remove(ed, |index, _| first_of(index) != index);
    Ok(())
}

fn open_all(ed: &mut Editor, args: &Args) -> Result {
    let names: Vec<Vec<u8>> = ed
        .arguments()
        .iter()
        .take(count(args).unwrap_or(usize::MAX))
        .map(|argument| argument.name.clone())
        .collect();
    let ids = names.iter().map(|name| buffers::for_file(ed, name, true)).collect::<Result<_>>()?;
    ed.under(Context::ARGUMENT_LOCK, |ed| windows::spread(ed, ids, args.bang))
}

fn drop_files(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let names = expand::names(ed, text)?;
    arguments::drop_files(ed, names, &edit)
}

fn in_each(ed: &mut Editor, args: &Args) -> Result {
    arguments::check_index(ed, 0)?;
    let indices = (0..ed.arguments().len())
        .filter(|index| args.addresses == 0 || args.range.contains(index + 1))
        .collect();
    let edit = Edit { force: args.bang, ..Edit::default() };
    windows::leave_pinned(ed, args.bang)?;
    for_each(ed, indices, args.text, |ed, index| {
        if index < ed.arguments().len() {
            arguments::go(ed, index as isize, &edit).map(|()| true)
        } else {
            Ok(false)
        }
    })
}
