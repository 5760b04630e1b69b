//! Functions on the cursor and other positions.

use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::{Result, bail, err, invalid_argument};
use crate::base::id::{BufferId, WindowId};
use crate::base::pos::{END_OF_LINE, Pos};
use crate::command::function::{Arguments, Builtin, position};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::script::{Value, list};
use crate::screen::scroll;
use crate::state::State;
use crate::state::navigation::marks::Place;

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "charcol(string|list, ?number): number",
        |ed, args| column(ed, args, Unit::Characters),
        "The column of a position, in characters",
    ),
    Builtin::new(
        "col(string|list, ?number): number",
        |ed, args| column(ed, args, Unit::Bytes),
        "The column of a position, in bytes",
    ),
    Builtin::new(
        "cursor(number|string|list, ?number, ?number): number",
        |ed, args| move_cursor(ed, args, Unit::Bytes),
        "Move the cursor",
    ),
    Builtin::new(
        "getcharpos(string): list<number>",
        |ed, args| get(ed, args, Unit::Characters),
        "Like `getpos()`, in characters",
    ),
    Builtin::new(
        "getcurpos(?number): list<number>",
        |ed, args| get_cursor(ed, args, Unit::Bytes),
        "The cursor, with the column that it aims for",
    ),
    Builtin::new(
        "getcursorcharpos(?number): list<number>",
        |ed, args| get_cursor(ed, args, Unit::Characters),
        "Like `getcurpos()`, in characters",
    ),
    Builtin::new(
        "getpos(string): list<number>",
        |ed, args| get(ed, args, Unit::Bytes),
        "The buffer, line, column and offset of a position",
    ),
    Builtin::new("line(string, ?number): number", line, "The line of a position"),
    Builtin::new(
        "setcharpos(string, >list<number>): flag",
        |ed, args| set(ed, args, Unit::Characters),
        "Like `setpos()`, in characters",
    ),
    Builtin::new(
        "setcursorcharpos(number|string|list, ?number, ?number): flag",
        |ed, args| move_cursor(ed, args, Unit::Characters),
        "Like `cursor()`, in characters",
    ),
    Builtin::new(
        "setpos(string, >list<number>): flag",
        |ed, args| set(ed, args, Unit::Bytes),
        "Move the cursor or a mark",
    ),
    Builtin::new("virtcol(string|list, ?bool): any", virtual_column, "The screen column of a position"),
    Builtin::new(
        "virtcol2col(number, number, number): number",
        column_at_cell,
        "The byte column at a screen column",
    ),
];

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Bytes,
    Characters,
}

impl Unit {
    /// The column as scripts count it, from 1.
    fn column(self, line: &[u8], col: usize) -> usize {
        match self {
            _ if col >= END_OF_LINE => END_OF_LINE,
            Unit::Bytes => col + 1,
            Unit::Characters => chars::clusters(line.upto(col)).count() + 1,
        }
    }

    /// The byte that a column of 1 or more means.
    fn byte(self, line: &[u8], column: usize) -> usize {
        match self {
            _ if column >= END_OF_LINE => END_OF_LINE,
            Unit::Bytes => column.saturating_sub(1),
            Unit::Characters => {
                chars::clusters(line).nth(column.saturating_sub(1)).map_or(line.len(), |cluster| cluster.0)
            }
        }
    }
}

fn line_at(state: &State, place: Place) -> &[u8] {
    state.buffers.get(place.buffer).map_or(&[], |buffer| buffer.text().line(place.pos.line))
}

/// The place that a name or a list `[line, column, offset]` gives, if there is one.
fn place(state: &State, args: Arguments, unit: Unit) -> Result<Option<Place>> {
    let Value::List(list) = &args[0] else {
        let name = args.string(0)?;
        return match position::named(state, &name) {
            None if args.dialect.is_vim9() => bail!(1209, "Invalid value for a line number: \"{name}\""),
            place => Ok(place.filter(|place| place.pos.line > 0)),
        };
    };
    list.items().iter().take(3).try_for_each(|item| item.to_number().map(drop))?;
    let number = |at: usize| list.get(at).and_then(|item| usize::try_from(item.to_number().ok()?).ok());
    let Some(line) = number(0).filter(|&line| state.text().all().contains(line)) else { return Ok(None) };
    let text = state.text().line(line);
    let end = unit.column(text, text.len());
    let column = if list.get(1) == Some("$".into()) {
        Some(end)
    } else {
        number(1).filter(|column| (1..=end).contains(column))
    };
    Ok(column.map(|column| Place {
        buffer: state.buffer().id,
        pos: Pos { line, col: unit.byte(text, column), off: number(2).unwrap_or(0) },
    }))
}

/// Runs `work` in the window that the argument at `index` names, or gives 0 if there is none.
fn in_window(
    ed: &mut Editor,
    args: Arguments,
    index: usize,
    work: impl FnOnce(&mut Editor) -> Result<Value>,
) -> Result<Value> {
    let id = if args.has(index) { WindowId(args.count(index)?) } else { ed.current };
    if ed.windows.get(id).is_some() { ed.in_window(id, work) } else { Ok(0.into()) }
}

fn line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    in_window(ed, args, 1, |ed| {
        if matches!(&args[0], Value::Str(name) if name.starts_with(b"w")) {
            let window = ed.current;
            scroll::follow_cursor(ed, window);
        }
        Ok(place(ed, args, Unit::Bytes)?.map_or(0, |place| place.pos.line).into())
    })
}

/// Like `place`, where `$` is the end of the cursor line and marks in other buffers do not count.
fn place_in_line(state: &State, args: Arguments, unit: Unit) -> Result<Option<Pos>> {
    match &args[0] {
        Value::Str(name) if name == "$" => Ok(Some(state.text().end_of(state.cursor().line))),

        Value::Str(_) | Value::List(_) => {
            let own = place(state, args, unit)?.filter(|place| place.buffer == state.buffer().id);
            Ok(own.map(
                |Place { pos, .. }| if pos.col >= END_OF_LINE { state.text().end_of(pos.line) } else { pos },
            ))
        }
        _ => Err(args.wrong(0, "string|list")),
    }
}

fn column(ed: &mut Editor, args: Arguments, unit: Unit) -> Result<Value> {
    if args.has(1) && !matches!(args[1], Value::Number(_)) {
        return Err(args.wrong(1, "number"));
    }
    in_window(ed, args, 1, |ed| {
        Ok(place_in_line(ed, args, unit)?
            .map_or(0, |pos| unit.column(ed.text().line(pos.line), pos.col))
            .into())
    })
}

fn virtual_column(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let (first, last) = match place_in_line(ed, args, Unit::Bytes)? {
        Some(pos) => {
            let span = ed.columns_at(Pos { col: pos.col.min(ed.text().line(pos.line).len()), ..pos });
            let before = 1 + ed.columns_above(ed.window(), pos.line);
            (span.first + before, span.last + before)
        }
        None => (0, 0),
    };
    Ok(if args.flag(1)? { list![first, last].into() } else { last.into() })
}

fn window_argument(state: &State, number: usize) -> Option<WindowId> {
    match number {
        0 => Some(state.current),
        1..1000 => state.tab().windows().get(number - 1).copied(),
        _ => state.windows.get(WindowId(number)).map(|window| window.id),
    }
}

fn column_at_cell(ed: &mut Editor, args: Arguments) -> Result<Value> {
    if let Some(wrong) = args.iter().position(|arg| !matches!(arg, Value::Number(_))) {
        return Err(args.wrong(wrong, "number"));
    }
    let numbers =
        [args.number(0)?, args.number(1)?, args.number(2)?].map(|number| usize::try_from(number).ok());
    let [Some(window), Some(line), Some(cell)] = numbers else { return Ok((-1).into()) };
    let buffer = window_argument(ed, window)
        .map(|id| &ed.buffers[ed.windows[id].buffer])
        .filter(|buffer| line <= buffer.text().line_count());
    Ok(buffer.map_or(Value::Number(-1), |buffer| {
        let text = buffer.text().line(line);
        (columns::col_at(text, cell.saturating_sub(1), &buffer.tabs()).0 + 1).min(text.len()).into()
    }))
}

fn get(ed: &mut Editor, args: Arguments, unit: Unit) -> Result<Value> {
    let Some(place) = place(ed, args, unit)? else { return Ok(list![0, 0, 0, 0].into()) };
    let names_file = matches!(&*args.string(0).unwrap_or_default(), [b'\'', b'A'..=b'Z' | b'0'..=b'9']);
    Ok(list![
        if names_file { place.buffer.0 } else { 0 },
        place.pos.line,
        unit.column(line_at(ed, place), place.pos.col),
        place.pos.off
    ]
    .into())
}

fn get_cursor(ed: &mut Editor, args: Arguments, unit: Unit) -> Result<Value> {
    let Some(id) = usize::try_from(args.number(0)?).ok().and_then(|number| window_argument(ed, number))
    else {
        return Ok(list![0, 0, 0, 0, 0].into());
    };
    Ok(ed.in_window(id, |ed| {
        let (pos, wanted) = (ed.cursor(), ed.window().wanted_col.unwrap_or_else(|| ed.cursor_column()));
        list![
            0,
            pos.line,
            unit.column(ed.line(), pos.col),
            pos.off,
            wanted.saturating_add(1).min(END_OF_LINE)
        ]
        .into()
    }))
}

/// Moves to `[line, column, offset, wanted]`. Line 0 is the cursor's, and so is column 0.
fn go(state: &mut State, numbers: &[usize], unit: Unit) {
    let line = if numbers[0] == 0 { state.cursor().line } else { numbers[0].min(state.last_line()) };
    let text = state.text().line(line);
    let col = if numbers[1] == 0 { state.cursor().col } else { unit.byte(text, numbers[1]) };
    let pos = state.clamped(Pos {
        line,
        col: chars::cluster_start(text, col.min(text.len())),
        off: numbers.get(2).copied().unwrap_or(0),
    });
    state.set_cursor(pos);
    state.window_mut().wanted_col = numbers
        .get(3)
        .map(|&wanted| if wanted >= END_OF_LINE { END_OF_LINE } else { wanted.saturating_sub(1) });
}

fn numbers(list: &Value, lengths: std::ops::RangeInclusive<usize>) -> Option<Vec<usize>> {
    let items = list.as_list().ok().filter(|list| lengths.contains(&list.len()))?.to_vec();
    items.iter().map(|item| usize::try_from(item.to_number().ok()?).ok()).collect()
}

fn move_cursor(ed: &mut Editor, args: Arguments, unit: Unit) -> Result<Value> {
    let numbers = match &args[..] {
        [Value::Number(line @ ..0), _, ..] => return Err(invalid_argument(line.to_string().as_bytes())),
        [Value::Number(_) | Value::Str(_), Value::Number(..0), ..] | [_, _, Value::Number(..0)] => {
            return Ok((-1).into());
        }
        [Value::Number(_) | Value::Str(_), Value::Number(_) | Value::Str(_), ..] => {
            vec![args.line(ed, 0)?, args.count(1)?, args.count(2)?]
        }
        _ => numbers(&args[0], 2..=4).ok_or_else(|| err!(474, "Invalid argument"))?,
    };
    go(ed, &numbers, unit);
    Ok(0.into())
}

fn set(ed: &mut Editor, args: Arguments, unit: Unit) -> Result<Value> {
    let name = args.string(0)?;
    let Some(mut numbers) = numbers(&args[1], 3..=5) else { return Ok((-1).into()) };
    let is_set = match *name {
        [b'.']
            if numbers[0] > 0
                && unit == Unit::Characters
                && ed.buffers.get(BufferId(numbers[0])).is_none() =>
        {
            false
        }
        [b'.'] => {
            (numbers[1], numbers[2]) = (numbers[1].max(1), numbers[2].max(1));
            go(ed, &numbers[1..], unit);
            true
        }
        [b'\'', mark] => {
            let buffer = if numbers[0] == 0 { ed.buffer().id } else { BufferId(numbers[0]) };
            let mut place = Place {
                buffer,
                pos: Pos { line: numbers[1], col: 0, off: numbers.get(3).copied().unwrap_or(0) },
            };
            place.pos.col = unit.byte(line_at(ed, place), numbers[2]);
            ed.buffers.get(buffer).is_some() && ed.set_mark(mark.into(), place)
        }
        _ => bail!(474, "Invalid argument"),
    };
    Ok(if is_set { 0 } else { -1 }.into())
}
