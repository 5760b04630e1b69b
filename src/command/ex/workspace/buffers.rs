//! Going through the buffer list, and adding to and deleting from it.

use super::{count, edit_of, for_each};
use crate::action::display::preview;
use crate::action::files::expand;
use crate::action::workspace::buffers::closing::{self, Disposal};
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::action::workspace::buffers::{self, missing};
use crate::action::workspace::windows::deleting;
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::{Scan, plural};
use crate::base::error;
use crate::base::error::{Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::{Direction, Pos};
use crate::command::ex::Addresses::{Buffers, LoadedBuffers, Number};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::workspace::Visit;
use crate::state::{Buffer, opt};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Which {
    Named,
    Step(Direction),
    End(Direction),
    Modified,
}

/// A command that goes to a buffer, and its twin that first splits the window.
macro_rules! going {
    ($name:literal, $which:expr, $addresses:expr, $splits:expr, $doc:literal) => {
        ExCommand::new($name, |ed, args| go(ed, args, $which, $splits))
            .bang()
            .range($addresses)
            .count()
            .completes("buffer")
            .doc($doc)
    };
}

const fn deleting(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).bang().range(Buffers).completes("buffer")
}

const NEXT: Which = Which::Step(Direction::Forward);
const PREVIOUS: Which = Which::Step(Direction::Backward);
const FIRST: Which = Which::End(Direction::Backward);
const LAST: Which = Which::End(Direction::Forward);

pub const COMMANDS: &[ExCommand] = &[
    going!("b[uffer]", Which::Named, Buffers, false, "Go to a buffer by its number or name"),
    ExCommand::new("pb[uffer]", show_in_preview)
        .range(Buffers)
        .bang()
        .argument()
        .completes("buffer")
        .doc("Show a buffer in the preview window"),
    going!("bn[ext]", NEXT, Number, false, "Go to the next buffer"),
    going!("bN[ext]", PREVIOUS, Number, false, "Go to the previous buffer"),
    going!("bp[revious]", PREVIOUS, Number, false, "Go to the previous buffer"),
    going!("bf[irst]", FIRST, Number, false, "Go to the first buffer"),
    going!("br[ewind]", FIRST, Number, false, "Go to the first buffer"),
    going!("bl[ast]", LAST, Number, false, "Go to the last buffer"),
    going!("bm[odified]", Which::Modified, Number, false, "Go to the next buffer with changes"),
    going!("sb[uffer]", Which::Named, Buffers, true, "Split, and go to a buffer"),
    going!("sbn[ext]", NEXT, Number, true, "Split, and go to the next buffer"),
    going!("sbN[ext]", PREVIOUS, Number, true, "Split, and go to the previous buffer"),
    going!("sbp[revious]", PREVIOUS, Number, true, "Split, and go to the previous buffer"),
    going!("sbf[irst]", FIRST, Number, true, "Split, and go to the first buffer"),
    going!("sbr[ewind]", FIRST, Number, true, "Split, and go to the first buffer"),
    going!("sbl[ast]", LAST, Number, true, "Split, and go to the last buffer"),
    going!("sbm[odified]", Which::Modified, Number, true, "Split, and go to the next buffer with changes"),
    deleting("bun[load]", |ed, args| delete(ed, args, Disposal::Unload))
        .range(LoadedBuffers)
        .doc("Unload buffers"),
    deleting("bd[elete]", |ed, args| delete(ed, args, Disposal::Delete))
        .doc("Unload buffers and take them off the list"),
    deleting("bw[ipeout]", |ed, args| delete(ed, args, Disposal::Wipe)).doc("Remove buffers altogether"),
    ExCommand::new("bad[d]", |ed, args| add(ed, args).map(drop))
        .needs_argument()
        .completes("file")
        .doc("Add a file to the buffer list"),
    ExCommand::new("balt", add_as_alternate)
        .needs_argument()
        .completes("file")
        .doc("Add a file to the list as the alternate one"),
    ExCommand::new("ba[ll]", |ed, args| open_all(ed, args, Buffer::is_listed))
        .range(Number)
        .count()
        .doc("Open a window for each buffer"),
    ExCommand::new("sba[ll]", |ed, args| open_all(ed, args, Buffer::is_listed))
        .range(Number)
        .count()
        .doc("Like :ball"),
    ExCommand::new("unh[ide]", |ed, args| open_all(ed, args, is_active))
        .range(Number)
        .count()
        .doc("Open a window for each loaded buffer"),
    ExCommand::new("sun[hide]", |ed, args| open_all(ed, args, is_active))
        .range(Number)
        .count()
        .doc("Like :unhide"),
    ExCommand::new("bufd[o]", in_each)
        .bang()
        .range(Buffers)
        .whole_line()
        .needs_argument()
        .completes("command")
        .doc("Run a command in each buffer"),
];

fn is_active(buffer: &Buffer) -> bool {
    buffer.is_listed() && buffer.loaded
}

/// The buffer that a count, a number or a pattern names.
pub fn named(ed: &mut Editor, args: &Args, text: &[u8], unlisted_too: bool) -> Result<BufferId> {
    let number = match text.split_number() {
        Some((number, b"")) => number,
        _ if text.is_empty() => count(args).unwrap_or(ed.window().buffer.0),
        _ => return buffers::matching(ed, &expand::variables(text), unlisted_too),
    };
    ed.buffers.get(BufferId(number)).map(|buffer| buffer.id).ok_or_else(|| missing(number))
}

fn target(ed: &mut Editor, args: &Args, text: &[u8], which: Which) -> Result<BufferId> {
    let (current, steps) = (ed.window().buffer, count(args).unwrap_or(1).max(1));
    let wanted = |buffer: &&Buffer| {
        if which == Which::Modified { buffer.has_unsaved_changes() } else { buffer.is_listed() }
    };
    let mut ids: Vec<BufferId> = ed.buffers.iter().filter(wanted).map(|buffer| buffer.id).collect();
    match which {
        Which::Named => return named(ed, args, text, true),
        _ if !text.is_empty() => return Err(error::trailing_characters(text)),
        Which::Modified if ids.is_empty() => bail!(84, "No modified buffer found"),
        _ if ids.is_empty() => bail!(85, "There is no listed buffer"),
        PREVIOUS | LAST => ids.reverse(),
        _ => {}
    }
    let first =
        ids.iter().position(|id| if which == PREVIOUS { *id < current } else { *id > current }).unwrap_or(0);
    Ok(if matches!(which, Which::End(_)) {
        ids[0]
    } else {
        ids[(first + (steps - 1) % ids.len()) % ids.len()]
    })
}

fn go(ed: &mut Editor, args: &Args, which: Which, splits: bool) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let id = target(ed, args, text, which)
        .or_else(|error| editing::check_not_pinned(ed, args.bang || splits).and(Err(error)))?;
    match windows::already_showing(ed, id) {
        Some(window) if splits => windows::enter(ed, window)?,
        _ if splits => windows::split(ed, Split::by_modifiers(ed, false, None))?,
        _ => {}
    }
    closing::save_before_leaving(ed, args.bang)?;
    buffers::check_exists(ed, id)?;
    editing::switch(ed, id, &edit)
}

fn show_in_preview(ed: &mut Editor, args: &Args) -> Result {
    let (edit, text) = edit_of(ed, args)?;
    let id = named(ed, args, text, true)?;
    preview::in_preview(ed, |ed| buffers::check_exists(ed, id).and_then(|()| editing::switch(ed, id, &edit)))
}

fn delete(ed: &mut Editor, args: &Args, disposal: Disposal) -> Result {
    if args.addresses > 1 && !args.text.is_empty() {
        return Err(error::trailing_characters(args.text));
    }
    let in_range = |id: &BufferId| args.addresses > 0 && args.range.contains(id.0);
    let mut ids: Vec<BufferId> = ed.buffers.iter().map(|buffer| buffer.id).filter(in_range).collect();
    let mut rest = args.text;
    while !rest.is_empty() {
        let (word, after) = expand::split_name(rest);
        match word.split_number() {
            Some((number, b"")) => ids.push(BufferId(number)),
            _ => match buffers::matching(ed, &expand::variables(word), disposal == Disposal::Wipe) {
                Ok(id) => ids.push(id),
                // Those that were named before it still go.
                Err(error) => {
                    return ids
                        .into_iter()
                        .try_for_each(|id| deleting::delete(ed, id, disposal, args.bang).map(drop))
                        .and(Err(error));
                }
            },
        }
        rest = after;
    }
    let current = ed.window().buffer;
    ids.retain(|&id| {
        !args.text.is_empty() || ed.popups().all(|(float, _)| ed.windows[float.window].buffer != id)
    });
    ids.extend((args.addresses == 0 && args.text.is_empty()).then_some(current));
    // The current one goes last, so that no other is loaded only to be deleted.
    ids.sort_by_key(|id| *id == current);
    let mut done = 0;
    for id in ids {
        done += usize::from(deleting::delete(ed, id, disposal, args.bang)?);
    }
    let (number, verb) = [(515, "unloaded"), (516, "deleted"), (517, "wiped out")][disposal as usize - 1];
    match done {
        0 => return Err(err!(number, "No buffers were {verb}")),
        _ if done >= ed.get(opt::REPORT) => ed.status(format!("{done} buffer{} {verb}", plural(done))),
        _ => {}
    }
    Ok(())
}

fn add(ed: &mut Editor, args: &Args) -> Result<BufferId> {
    let (edit, text) = edit_of(ed, args)?;
    let name = expand::one_name(ed, text)?;
    let (id, window) = (buffers::for_file(ed, &name, true)?, ed.current);
    let line = edit.options.command.and_then(|command| Some(command.split_number()?.0)).unwrap_or(1);
    if ed.buffers[id].visits.is_empty() {
        ed.buffers[id].visits.push(Visit {
            window,
            cursor: Pos::new(line, 0),
            options: None,
            change_index: None,
        });
    }
    Ok(id)
}

fn add_as_alternate(ed: &mut Editor, args: &Args) -> Result {
    ed.window_mut().alternate = Some(add(ed, args)?);
    Ok(())
}

fn open_all(ed: &mut Editor, args: &Args, wanted: fn(&Buffer) -> bool) -> Result {
    let ids = ed
        .buffers
        .iter()
        .filter(|buffer| wanted(buffer))
        .map(|buffer| buffer.id)
        .take(count(args).unwrap_or(usize::MAX))
        .collect();
    windows::spread(ed, ids, args.bang)
}

fn in_each(ed: &mut Editor, args: &Args) -> Result {
    let wanted =
        |buffer: &&Buffer| buffer.is_listed() && (args.addresses == 0 || args.range.contains(buffer.id.0));
    let ids = ed.buffers.iter().filter(wanted).map(|buffer| buffer.id).collect();
    let edit = Edit { force: args.bang, ..Edit::default() };
    windows::leave_pinned(ed, args.bang)?;
    for_each(ed, ids, args.text, |ed, id| {
        if ed.buffers.get(id).is_some() { editing::switch(ed, id, &edit).map(|()| true) } else { Ok(false) }
    })
}
