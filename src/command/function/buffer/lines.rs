//! Functions that read and change the lines and variables of buffers.

use crate::base::bytes::Scan;
use crate::base::error::{Result, bail};
use crate::base::id::BufferId;
use crate::base::pos::{Line, LineRange, Pos, Shape};
use crate::base::{chars, error};
use crate::command::function::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::script::{Dict, Str, Value, dict};
use crate::engine::text::{Tally, Text};
use crate::script::{self, setting};
use crate::state::{State, opt, options};

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "append(lnum, >any): flag",
        |ed, args| put(ed, ed.buffer().id, args, Placement::Below),
        "Add lines below a line",
    ),
    Builtin::new(
        "appendbufline(buffer, lnum, >string|number|list): flag",
        |ed, args| put_in(ed, args, Placement::Below),
        "Add lines to a buffer",
    ),
    Builtin::new("byte2line(number): number", line_of_byte, "The line that has a byte of the file"),
    Builtin::new("deletebufline(buffer, lnum, ?lnum): flag", delete, "Delete lines of a buffer"),
    Builtin::new(
        "getbufline(buffer, lnum, ?lnum): list<string>",
        |ed, args| lines_in(ed, args).map(Value::from),
        "Lines of a buffer",
    ),
    Builtin::new(
        "getbufoneline(buffer, lnum): string",
        |ed, args| Ok(lines_in(ed, args)?.pop().unwrap_or(Str::EMPTY.into())),
        "A line of a buffer",
    ),
    Builtin::new("getbufvar(buffer, string, ?any): any", variable, "A variable or option of a buffer"),
    Builtin::new("getline(lnum, ?lnum): list<string>", get, "A line, or a list of lines"),
    Builtin::new("indent(lnum): number", indent, "The indent of a line, in cells"),
    Builtin::new("line2byte(lnum): number", byte_of_line, "The byte of the file at which a line starts"),
    Builtin::new(
        "nextnonblank(lnum): number",
        |ed, args| Ok(first_filled(ed, args.line(ed, 0)?, true).into()),
        "The first line from this one down that is not blank",
    ),
    Builtin::new(
        "prevnonblank(lnum): number",
        |ed, args| Ok(first_filled(ed, args.line(ed, 0)?, false).into()),
        "The first line from this one up that is not blank",
    ),
    Builtin::new(
        "setbufline(buffer, lnum, >string|number|list): flag",
        |ed, args| put_in(ed, args, Placement::Over),
        "Replace lines of a buffer",
    ),
    Builtin::new("setbufvar(buffer, string, >any)", set_variable, "Set a variable or option of a buffer")
        .not_in_sandbox(),
    Builtin::new(
        "setline(lnum, >any): flag",
        |ed, args| put(ed, ed.buffer().id, args, Placement::Over),
        "Replace lines",
    ),
    Builtin::new("wordcount(): dict<number>", word_count, "The bytes, characters and words of the buffer"),
];

#[derive(Clone, Copy, PartialEq)]
enum Placement {
    Over,
    Below,
}

const FAILED: Value = Value::Number(1);

fn get(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let first = args.line(ed, 0)?;
    if !args.has(1) {
        return Ok(ed.text().line(first).into());
    }
    Ok(ed
        .text()
        .lines(LineRange::new(first.max(1), args.line(ed, 1)?))
        .filter(|_| !is_negative(args, 0))
        .collect())
}

fn is_negative(args: Arguments, index: usize) -> bool {
    matches!(args[index], Value::Number(..0))
}

fn loaded(ed: &Editor, args: Arguments) -> Result<Option<BufferId>> {
    Ok(args.buffer(ed, 0)?.filter(|&id| ed.buffers[id].loaded))
}

fn lines_in(ed: &Editor, args: Arguments) -> Result<Vec<Value>> {
    let Some(buffer) = loaded(ed, args)?.filter(|_| !is_negative(args, 1)).map(|id| &ed.buffers[id]) else {
        return Ok(Vec::new());
    };
    let range =
        LineRange::new(args.line_in(ed, buffer, 1)?.max(1), args.line_in(ed, buffer, args.len() - 1)?);
    Ok(buffer.text().lines(range).map(Value::from).collect())
}

fn put_in(ed: &mut Editor, args: Arguments, placement: Placement) -> Result<Value> {
    if let (Value::Str(name), None) = (&args[0], args.buffer(ed, 0)?) {
        bail!(94, "No matching buffer for {name}");
    }
    loaded(ed, args)?.map_or(Ok(FAILED), |id| put(ed, id, args.from(1), placement))
}

fn put(ed: &mut Editor, id: BufferId, args: Arguments, placement: Placement) -> Result<Value> {
    let (line, last) = (args.line_in(ed, &ed.buffers[id], 0)?, ed.buffers[id].text().line_count());
    let at = line + usize::from(placement == Placement::Below);
    if at == 0 || is_negative(args, 0) {
        return if args.dialect.is_vim9() {
            Err(error::err!(966, "Invalid line number: {}", args.number(0)?))
        } else {
            Ok(FAILED)
        };
    }
    let mut text = Text::default();
    let mut add = |line: &Value| {
        if let Value::Str(line) = line { Ok(line.clone()) } else { line.repr_in(args.dialect) }
            .map(|line| text.push(&line))
    };
    match &args[1] {
        Value::List(lines) if lines.is_empty() => return Ok(0.into()),
        Value::List(lines) => lines.items().iter().try_for_each(add)?,
        line => add(line)?,
    }
    if at > last + 1 {
        return Ok(FAILED);
    }
    ed.check_modifiable(id)?;
    let (count, cursor) = (text.line_count(), ed.cursor());
    let covered = if placement == Placement::Over { count.min(last + 1 - at) } else { 0 };
    if covered > 0 {
        ed.telling_listeners(id, None, |state| {
            state.set_lines_in(id, at, text.iter().take(covered))?;
            state.buffers[id].properties.clear(LineRange::new(at, at + covered - 1));
            Ok(())
        })?;
        text.splice(1, covered, Text::default());
    }
    if covered < count {
        ed.replace_lines_in(id, at + covered, 0, text)?;
    }
    if placement == Placement::Over && count > 1 {
        ed.note_change_place(id, Pos::new((at + count - 1).min(last + 1), 0), false);
    }
    if id == ed.buffer().id {
        let moves = placement == Placement::Below && cursor.line >= at;
        ed.window_mut().cursor =
            ed.clamped(Pos { line: cursor.line + if moves { count } else { 0 }, ..cursor });
    }
    Ok(0.into())
}

fn delete(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let Some(id) = loaded(ed, args)? else { return Ok(FAILED) };
    let buffer = &ed.buffers[id];
    let range = LineRange::new(
        args.line_in(ed, buffer, 1)?,
        args.line_in(ed, buffer, args.len() - 1)?.min(buffer.text().line_count()),
    );
    if range.first == 0 || range.count() == 0 {
        return Ok(FAILED);
    }
    let cursor = ed.cursor();
    ed.replace_lines_in(id, range.first, range.count(), Text::default())?;
    if id == ed.buffer().id {
        let line =
            if cursor.line > range.last { cursor.line - range.count() } else { cursor.line.min(range.first) };
        ed.window_mut().cursor = ed.clamped(Pos { line, ..cursor });
    }
    Ok(0.into())
}

fn variable(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(1)?;
    let found = args.buffer(ed, 0)?.and_then(|id| match &*name {
        b"" => Some(script::buffer_variables(&ed.buffers[id]).into()),
        b"&" => ed.in_buffer(id, |ed| {
            let local = options::rows().filter(|row| {
                matches!(row.id.scope, options::Scope::Buffer | options::Scope::GlobalOrBuffer)
            });
            let value = |name: &str| crate::action::options::get(ed, format!("l:{name}").as_bytes()).ok();
            Some(local.filter_map(|row| Some((row.name, value(row.name)?))).collect::<Dict>().into())
        }),
        [b'&', option @ ..] => ed.in_buffer(id, |ed| setting::option(ed, option).ok()),
        _ => script::buffer_variables(&ed.buffers[id]).get(&name),
    });
    Ok(found.or_else(|| args.get(2).cloned()).unwrap_or(Str::EMPTY.into()))
}

fn set_variable(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let name = args.string(1)?;
    let Some(id) = args.buffer(ed, 0)? else { return Ok(().into()) };
    if let Some(option) = name.strip_prefix(b"&") {
        return ed
            .in_buffer(id, |ed| {
                setting::assign_option(ed, &Str::concat(b"l:", option), None, &args[2], args.dialect)
            })
            .map(Value::from);
    }
    let variables = script::buffer_variables(&ed.buffers[id]);
    script::check_entry(ed, &variables, &name, &args[2])?;
    variables.guard(&name).unwrap_or_default().check_assign(format_args!("b:{name}"))?;
    variables.insert(name, &args[2]);
    Ok(().into())
}

fn indent(ed: &mut Editor, args: Arguments) -> Result<Value> {
    match args.line(ed, 0)? {
        line if ed.text().all().contains(line) => {
            Ok(columns::indent(ed.text().line(line), &ed.buffer().tabs()).into())
        }
        _ if args.dialect.is_vim9() => bail!(966, "Invalid line number: {}", args.number(0)?),
        _ => Ok((-1).into()),
    }
}

fn first_filled(state: &State, from: Line, downwards: bool) -> Line {
    let lines =
        std::iter::successors(
            Some(from),
            |line| if downwards { line.checked_add(1) } else { line.checked_sub(1) },
        );
    lines
        .take_while(|&line| state.text().all().contains(line))
        .find(|&line| !state.text().line(line).skip_white().is_empty())
        .unwrap_or(0)
}

/// The bytes that the lines before `line` take in the file.
fn bytes_before(state: &State, line: Line) -> usize {
    let ending = 1 + usize::from(&*state.get(opt::FILEFORMAT) == "dos");
    let lacks_ending = line > state.last_line()
        && !state.get(opt::ENDOFLINE)
        && (state.get(opt::BINARY) || !state.get(opt::FIXENDOFLINE));
    state.text().size(LineRange::new(1, line - 1)) + (line - 1) * (ending - 1)
        - if lacks_ending { ending } else { 0 }
}

fn byte_of_line(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let line = Some(args.line(ed, 0)?)
        .filter(|line| (1..=ed.last_line() + 1).contains(line) && !ed.buffer().is_empty);
    Ok(line.map_or(Value::Number(-1), |line| (bytes_before(ed, line) + 1).into()))
}

fn line_of_byte(ed: &mut Editor, args: Arguments) -> Result<Value> {
    let byte = args.count(0)?;
    let is_within = byte > 0 && !ed.buffer().is_empty && byte <= bytes_before(ed, ed.last_line() + 1);
    let pos = is_within.then(|| ed.buffer().pos_of_byte(byte - 1)).flatten();
    Ok(pos.map_or(Value::Number(-1), |pos| pos.line.into()))
}

fn word_count(ed: &mut Editor, _: Arguments) -> Result<Value> {
    let ending = 1 + usize::from(&*ed.get(opt::FILEFORMAT) == "dos");
    // From one place up to and including another. Past the end of a line is its line break.
    let count = |from: Pos, to: Pos| {
        let (text, lines) = (ed.text(), LineRange::new(from.line, to.line));
        let (first, last) = (text.line(from.line), text.line(to.line));
        let (end, breaks) = match to.col < last.len() {
            true => (chars::next_cluster(last, to.col), lines.count() - 1),
            false => (last.len(), lines.count()),
        };
        let tally = if from.line == to.line {
            Tally::of(last.between(from.col, end))
        } else {
            let between = text.tally(LineRange::new(from.line + 1, to.line - 1));
            Tally::of(first.after(from.col)).and(between).and(Tally::of(last.upto(end)))
        };
        let bytes = text.size(lines) - lines.count() - from.col.min(first.len()) - (last.len() - end);
        let counts = [bytes + breaks * ending, tally.chars + breaks * ending, tally.words];
        if ed.buffer().is_empty { [0; 3] } else { counts }
    };
    let (prefix, part) = match ed.visual {
        Some(visual) => {
            let (from, to) = (visual.start.min(ed.cursor()), visual.start.max(ed.cursor()));
            let whole_lines = visual.shape == Shape::Lines;
            (
                "visual_",
                if whole_lines {
                    count(from.with_col(0), ed.text().end_of(to.line))
                } else {
                    count(from, to)
                },
            )
        }
        None => ("cursor_", count(Pos::START, ed.cursor())),
    };
    let counts = dict! {};
    for (prefix, numbers) in [("", count(Pos::START, ed.text().end_of(ed.last_line()))), (prefix, part)] {
        ["bytes", "chars", "words"]
            .iter()
            .zip(numbers)
            .for_each(|(name, number)| counts.insert(format!("{prefix}{name}"), number));
    }
    let encoding = ed.get(opt::FILEENCODING);
    let mark = if encoding.starts_with("ucs-4") {
        4
    } else if encoding.starts_with("ucs-2") || encoding.starts_with("utf-16") {
        2
    } else {
        3
    };
    counts.insert("bytes", counts.number("bytes")?.unwrap_or(0) + mark * i64::from(ed.get(opt::BOMB)));
    Ok(counts.into())
}
