//! Going through a list of errors.

use super::{Kind, pairs};
use crate::action::places::quickfix::{self, no_errors};
use crate::base::error::{Error, Result, err, invalid_range};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::command::ex::Addresses::{Count, Errors, Number};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;
use crate::state::navigation::quickfix::ErrorList;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Entry,
    File,
    Line,
}

pub const COMMANDS: &[ExCommand] = pairs! {
    "cc" "ll" => numbered(None).range(Number).count().bang().doc("Go to an error by number, or to the current one");
    "cr[ewind]" "lr[ewind]" => numbered(Some(Forward)).range(Count).count().bang().doc("Go to the first error");
    "cfir[st]" "lfir[st]" => numbered(Some(Forward)).range(Count).count().bang().doc("Go to the first error");
    "cla[st]" "lla[st]" => numbered(Some(Backward)).range(Count).count().bang().doc("Go to the last error");
    "cn[ext]" "lne[xt]" => step(Forward, Unit::Entry).range(Count).count().bang().doc("Go to the next error");
    "cp[revious]" "lp[revious]" => step(Backward, Unit::Entry).range(Count).count().bang().doc("Go to the previous error");
    "cN[ext]" "lN[ext]" => step(Backward, Unit::Entry).range(Count).count().bang().doc("Go to the previous error");
    "cnf[ile]" "lnf[ile]" => step(Forward, Unit::File).range(Count).count().bang().doc("Go to the first error of the next file");
    "cpf[ile]" "lpf[ile]" => step(Backward, Unit::File).range(Count).count().bang().doc("Go to the last error of the previous file");
    "cNf[ile]" "lNf[ile]" => step(Backward, Unit::File).range(Count).count().bang().doc("Go to the last error of the previous file");
    "cbel[ow]" "lbel[ow]" => near_cursor(Forward, Unit::Line).range(Count).count().doc("Go to the error below the cursor's line");
    "cabo[ve]" "lab[ove]" => near_cursor(Backward, Unit::Line).range(Count).count().doc("Go to the error above the cursor's line");
    "caf[ter]" "laf[ter]" => near_cursor(Forward, Unit::Entry).range(Count).count().doc("Go to the error after the cursor");
    "cbe[fore]" "lbe[fore]" => near_cursor(Backward, Unit::Entry).range(Count).count().doc("Go to the error before the cursor");
    "cdo" "ld[o]" => for_each(Unit::Entry).range(Errors(false)).bang().whole_line().needs_argument().doc("Run a command at each error");
    "cfd[o]" "lfd[o]" => for_each(Unit::File).range(Errors(false)).bang().whole_line().needs_argument().doc("Run a command in each file with errors");
};

fn no_more() -> Error {
    err!(553, "No more items")
}

fn numbered(editor: &mut Editor, args: &Args, kind: Kind, from: Option<Direction>) -> Result {
    let stack = kind.existing(editor).map_err(|error| if from.is_none() { no_errors() } else { error })?;
    let list = quickfix::list(editor, stack)?;
    let index = match from {
        _ if args.addresses > 0 => args.range.last.saturating_sub(1),
        None => list.index,
        Some(Forward) => 0,
        Some(Backward) => list.entries().len(),
    };
    quickfix::jump(editor, stack, index, args.bang)
}

fn step(editor: &mut Editor, args: &Args, kind: Kind, direction: Direction, unit: Unit) -> Result {
    let stack = kind.existing(editor)?;
    let list = quickfix::list(editor, stack)?;
    let next = |&from: &usize| {
        let mut stops = list.stops_from(from, direction);
        stops
            .find(|(_, entry)| unit == Unit::Entry || entry.buffer != list.entries()[from].buffer)
            .map(|stop| stop.0)
    };
    let index = std::iter::successors(Some(list.index), next)
        .skip(1)
        .take(args.range.last)
        .last()
        .ok_or_else(no_more)?;
    quickfix::jump(editor, stack, index, args.bang)
}

fn near_cursor(editor: &mut Editor, args: &Args, kind: Kind, direction: Direction, unit: Unit) -> Result {
    if args.range.last == 0 {
        return Err(invalid_range());
    }
    let (stack, cursor) = (kind.existing(editor).map_err(|_| no_errors())?, editor.cursor());
    let (buffer, own) = (editor.buffer().id, &mut editor.error_lists[stack]);
    let list = own.lists.get_mut(own.current).ok_or_else(no_errors)?;
    // The entries of a buffer are taken to be in order.
    let index = list.with_valid_in(buffer, |list, valid| {
        valid.first().ok_or_else(no_errors)?;
        let grain = |line: usize, col: usize| (line, if unit == Unit::Line { 0 } else { col });
        let place = |&index: &usize| {
            let entry = &list.entries()[index];
            grain(list.line_of(entry), entry.message.col)
        };
        let next = |&from: &(usize, usize)| match direction {
            Forward => valid.get(valid.partition_point(|it| place(it) <= from)).map(place),
            Backward => valid[..valid.partition_point(|it| place(it) < from)].last().map(place),
        };
        let places = std::iter::successors(Some(grain(cursor.line, cursor.col + 1)), next);
        let target = places.skip(1).take(args.range.last.min(valid.len())).last().ok_or_else(no_more)?;
        valid.get(valid.partition_point(|it| place(it) < target)).copied().ok_or_else(no_more)
    })?;
    quickfix::jump(editor, stack, index, false)
}

fn valid_stops(list: &ErrorList, unit: Unit) -> Vec<usize> {
    let mut stops: Vec<_> =
        list.entries().iter().enumerate().filter(|(_, entry)| entry.message.is_valid).collect();
    stops.dedup_by(|next, last| unit == Unit::File && next.1.buffer == last.1.buffer);
    stops.into_iter().map(|stop| stop.0).collect()
}

fn for_each(editor: &mut Editor, args: &Args, kind: Kind, unit: Unit) -> Result {
    let Ok(stack) = kind.existing(editor) else { return Ok(()) };
    let stops = editor.error_lists[stack].list().map(|list| valid_stops(list, unit)).unwrap_or_default();
    for (index, _) in
        stops.into_iter().zip(1..).filter(|&(_, number)| args.addresses == 0 || args.range.contains(number))
    {
        quickfix::jump(editor, stack, index, args.bang)?;
        editor.run_line(args.text)?;
    }
    Ok(())
}
