//! `getregion()` and `getregionpos()`: the text between two positions, as a selection would have it.

use crate::action::edit::{Region, visual, yank};
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::{Line, Pos, Shape};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::line::columns::{self, CellSpan};
use crate::engine::script::{Value, list};
use crate::state::{State, opt};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "getregion(list, list, ?dict): list<string>",
        |ed, args| with_region(ed, args, |state, region| yank::copy(state, region).lines.iter().collect()),
        "The text between two positions",
    ),
    Builtin::new(
        "getregionpos(list, list, ?dict): list<list<list<number>>>",
        segments,
        "Where the text between two positions starts and ends in each line",
    ),
];

/// What `getpos()` gives for the column of a mark that is at the end of its line.
const LAST_COLUMN: i64 = i32::MAX as i64;

/// The most cells of a block, or past the end of a line, since short lines are padded to them.
const WIDEST: usize = 1 << 20;

/// The buffer, line, column and offset of a list such as `getpos()` gives.
fn numbers(args: Arguments, index: usize) -> Result<Option<[i64; 4]>> {
    let numbers = args.list(index)?.items().iter().map(Value::to_number).collect::<Result<Vec<_>>>()?;
    Ok(match numbers[..] {
        _ if numbers.iter().take(3).any(|&number| number < 0) => None,
        [buffer, line, col] => Some([buffer, line, col, 0]),
        [buffer, line, col, off] | [buffer, line, col, off, _] => Some([buffer, line, col, off.max(0)]),
        _ => None,
    })
}

fn position(state: &State, [_, line, col, off]: [i64; 4]) -> Result<Pos> {
    if !(1..=state.last_line() as i64).contains(&line) {
        bail!(966, "Invalid line number: {line}");
    }
    let text = state.text().line(line as usize);
    let col = match col {
        LAST_COLUMN => text.len(),
        _ if (1..=text.len() as i64 + 1).contains(&col) => chars::char_start(text, col as usize - 1),
        _ => bail!(964, "Invalid column number: {col}"),
    };
    let off = if state.virtual_edit() || state.has_item(opt::VIRTUALEDIT, "block") { off } else { 0 };
    Ok(Pos { line: line as usize, col, off: (off as usize).min(WIDEST) })
}

fn with_region(
    ed: &mut Editor,
    args: Arguments,
    read: impl FnOnce(&State, &Region) -> Value,
) -> Result<Value> {
    let (ends, options) = (numbers(args, 0)?.zip(numbers(args, 1)?), args.dict(2)?);
    let kind = options.string("type")?.unwrap_or("v".into());
    let (shape, width) = match &kind[..] {
        b"v" => (Shape::Chars, None),
        b"V" => (Shape::Lines, None),
        b"\x16" => (Shape::Block, None),
        [0x16, digits @ ..] if let Some((width @ 1..=WIDEST, b"")) = digits.split_number() => {
            (Shape::Block, Some(width))
        }
        _ => bail!(475, "Invalid value for argument type: {kind}"),
    };
    let is_exclusive = if options.contains("exclusive") {
        options.flag("exclusive")?
    } else {
        ed.has_item(opt::SELECTION, "exclusive")
    };
    let buffer_of = |end: [i64; 4]| if end[0] == 0 { ed.buffer().id } else { BufferId(end[0] as usize) };
    let Some((one, other)) = ends.filter(|ends| buffer_of(ends.0) == buffer_of(ends.1)) else {
        return Ok(list![].into());
    };
    let Some(buffer) = ed.buffers.get(buffer_of(one)).filter(|buffer| buffer.loaded) else {
        bail!(681, "Buffer is not loaded")
    };
    ed.in_buffer(buffer.id, |ed| {
        let (one, other) = (position(ed, one)?, position(ed, other)?);
        let is_virtual = ed.virtual_edit() || shape == Shape::Block && ed.has_item(opt::VIRTUALEDIT, "block");
        let mut region = Region { is_virtual, ..Region::new(one.min(other), one.max(other), shape, true) };
        match shape {
            Shape::Chars if is_exclusive && one != other => {
                region.end = visual::before(ed.text(), region.end)
            }
            Shape::Block => region.cells = cells_across(ed, &region, width, is_exclusive),
            _ => {}
        }
        Ok(read(ed, &region))
    })
}

/// The cells that a position is on: with 'virtualedit' only one of those of a tab.
fn cells_at(state: &State, region: &Region, pos: Pos) -> CellSpan {
    let cells = columns::span_in(state.text(), pos, &state.buffer().tabs());
    let is_space = matches!(state.text().line(pos.line).at(pos.col), b'\t' | 0);
    if region.is_virtual && is_space { CellSpan::one(cells.first + pos.off) } else { cells }
}

fn cells_across(state: &State, region: &Region, width: Option<usize>, is_exclusive: bool) -> CellSpan {
    let (top, bottom) = (cells_at(state, region, region.start), cells_at(state, region, region.end));
    let first = top.first.min(bottom.first);
    let last = match width {
        Some(width) => first + width - 1,
        None if is_exclusive && top.last < bottom.first => bottom.first - 1,
        None => top.last.max(bottom.last),
    };
    CellSpan { first, last }
}

/// A column from 1, and cells into the character there.
type Edge = (usize, usize);

fn edges(state: &State, region: &Region, line: Line) -> [Edge; 2] {
    let (text, tabs) = (state.text().line(line), state.buffer().tabs());
    let last_byte = |col: usize| chars::next_cluster(text, col).max(col + 1);
    let left = |cell| {
        let (col, first) = columns::col_at(text, cell, &tabs);
        (col + 1, cell - first)
    };
    let right = |cell| {
        let (col, first) = columns::col_at(text, cell, &tabs);
        let is_whole = col < text.len() && columns::col_at(text, cell + 1, &tabs).0 > col;
        if is_whole { (last_byte(col), 0) } else { (col + 1, cell + 1 - first) }
    };
    match region.shape {
        Shape::Lines => [(1, 0), (text.len() + 1, 0)],
        Shape::Block => [left(region.cells.first), right(region.cells.last)],
        Shape::Chars => [
            if line == region.start.line { (region.start.col + 1, region.start.off) } else { (1, 0) },
            match line == region.end.line {
                true if region.is_virtual => right(cells_at(state, region, region.end).last),
                true => (last_byte(region.end.col), 0),
                false => (text.len() + 1, 0),
            },
        ],
    }
}

fn segments(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let goes_past_end = args.dict(2)?.flag("eol")?;
    with_region(ed, args, |state, region| {
        let segment = |line| {
            let ([start, end], len) = (edges(state, region, line), state.text().line(line).len());
            let edges = match () {
                _ if goes_past_end => [start, end],
                _ if start.0 > len => [(0, 0), (0, 0)],
                _ if end.0 > len => [start, (len, 0)],
                _ => [start, end],
            };
            edges.into_iter().map(|(col, off)| list![state.buffer().id.0, line, col, off]).collect::<Value>()
        };
        region.lines().into_iter().map(segment).collect()
    })
}
