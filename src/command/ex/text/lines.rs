//! Deleting, copying, moving, joining and adding whole lines.

use super::print::{self, Manner};
use crate::action::edit::delete::{self, Deletion};
use crate::action::edit::layout::indent;
use crate::action::edit::layout::join::{self, Spacing};
use crate::action::edit::put::{self, Placement, Put};
use crate::action::edit::{Region, registers, yank};
use crate::base::bytes::{Scan, plural};
use crate::base::error::{OrBeep, Result, bail, invalid_range};
use crate::base::pos::{Direction, Line, LineRange, Pos, Shape};
use crate::command::cmdline;
use crate::command::ex::Addresses::{CursorLine, Number};
use crate::command::ex::{Args, ExCommand};
use crate::command::parser;
use crate::editor::Editor;
use crate::engine::line::columns;
use crate::engine::text::Text;
use crate::state::{Context, opt};

const fn changing(name: &'static str, run: fn(&mut Editor, &Args) -> Result) -> ExCommand {
    ExCommand::new(name, run).range(CursorLine).modifies().argument()
}

pub const COMMANDS: &[ExCommand] = &[
    changing("d[elete]", delete_lines).register().count().doc("Delete lines"),
    ExCommand::new("y[ank]", yank_lines).range(CursorLine).register().count().doc("Copy lines to a register"),
    changing("pu[t]", |e, a| put_lines(e, a, Put::default()))
        .register()
        .bang()
        .zero()
        .doc("Put a register as lines below, or with ! above"),
    changing("ip[ut]", |e, a| put_lines(e, a, Put { match_indent: true, ..Put::default() }))
        .register()
        .bang()
        .zero()
        .doc("Do :put with the indent of the current line"),
    changing("co[py]", copy).doc("Copy lines to below another"),
    changing("t", copy).doc("Copy lines to below another"),
    changing("m[ove]", move_lines).doc("Move lines to below another"),
    changing("j[oin]", join_lines).bang().count().doc("Join lines"),
    changing(">", |e, a| shift(e, a, Direction::Forward)).doc("Indent lines more"),
    changing("<", |e, a| shift(e, a, Direction::Backward)).doc("Indent lines less"),
    changing("a[ppend]", |e, a| add(e, a, a.range.last + 1, 0))
        .bang()
        .zero()
        .lines()
        .doc("Add the lines that follow below"),
    changing("i[nsert]", |e, a| add(e, a, a.range.last.max(1), 0))
        .bang()
        .zero()
        .lines()
        .doc("Add the lines that follow above"),
    changing("c[hange]", |e, a| add(e, a, a.range.first, a.range.count()))
        .bang()
        .count()
        .lines()
        .doc("Replace lines with those that follow"),
    ExCommand::new("go[to]", go_to_byte).range(Number).count().doc("Go to a byte of the file"),
];

fn go_to_first(editor: &mut Editor, lines: LineRange) {
    editor.push_jump();
    editor.go_to_line(lines.first);
}

fn delete_lines(editor: &mut Editor, args: &Args) -> Result {
    let manner = Manner::parse(args.text)?;
    go_to_first(editor, args.range);
    let region = Region::of_lines(args.range);
    delete::delete(editor, region, Deletion { register: args.register, ..Deletion::default() })?;
    print::after_change(editor, manner)
}

fn yank_lines(editor: &mut Editor, args: &Args) -> Result {
    yank::yank(editor, Region::of_lines(args.range), args.register)
}

fn put_lines(editor: &mut Editor, args: &Args, how: Put) -> Result {
    let name = args.register.or(args.text.starts_with(b"=").then_some('='));
    let expression = args.text.strip_prefix(b"=").filter(|_| args.register.is_none()).unwrap_or(args.text);
    if name == Some('=') && !expression.is_empty() {
        editor.registers.expression = expression.to_vec();
    }
    let register = registers::get(editor, name)?;
    let cursor = Pos { line: args.range.last.max(1), ..editor.cursor() };
    editor.fix_wanted_col();
    editor.mark_change(cursor, cursor);
    editor.window_mut().cursor = editor.clamped(cursor);
    let Some(mut register) = register else {
        editor.save_for_undo(LineRange::one(cursor.line))?;
        return Err(registers::nothing_in(name));
    };
    register.shape = Shape::Lines;
    let placement = if args.bang || args.range.last == 0 { Placement::Before } else { Placement::After };
    put::put(editor, &register, Put { placement, ..how })?;
    let last = editor.first_non_blank(editor.cursor().line + register.lines.line_count() - 1);
    editor.set_cursor(last);
    Ok(())
}

/// The line that `:copy` and `:move` put lines below, and their flags.
fn destination(editor: &mut Editor, args: &Args) -> Result<(Line, Option<Manner>)> {
    let (line, flags) = parser::line_address(editor, args.text)?;
    if line > editor.last_line() {
        return Err(invalid_range());
    }
    Ok((line, Manner::parse(flags)?))
}

fn arrive(editor: &mut Editor, lines: LineRange, manner: Option<Manner>) -> Result {
    editor.mark_change(Pos::new(lines.first, 0), Pos::new(lines.last, 0));
    editor.go_to_line(lines.last);
    print::after_change(editor, manner)
}

fn copy(editor: &mut Editor, args: &Args) -> Result {
    let ((below, manner), lines) = (destination(editor, args)?, editor.text().slice(args.range));
    editor.fix_wanted_col();
    editor.insert_lines(below + 1, lines)?;
    editor.report_line_count(0, args.range.count());
    arrive(editor, LineRange::new(below + 1, below + args.range.count()), manner)
}

fn move_lines(editor: &mut Editor, args: &Args) -> Result {
    let ((below, manner), range, count) = (destination(editor, args)?, args.range, args.range.count());
    if below >= range.first && below < range.last {
        bail!(134, "Cannot move a range of lines into itself");
    } else if below + 1 == range.first || below == range.last {
        editor.go_to_line(range.last);
        return print::after_change(editor, manner);
    }
    editor.fix_wanted_col();
    editor.move_lines(range, below)?;
    let first = if below < range.first { below + 1 } else { below + 1 - count };
    editor.note_change(Pos::new(first.min(range.first), 0));
    if count > editor.get(opt::REPORT) && !editor.is_under(Context::GLOBAL) {
        editor.status(format!("{count} line{} moved", plural(count)));
    }
    arrive(editor, LineRange::new(first, first + count - 1), manner)
}

fn join_lines(editor: &mut Editor, args: &Args) -> Result {
    let (manner, mut lines) = (Manner::parse(args.text)?, args.range);
    editor.window_mut().cursor.line = lines.first;
    if lines.count() == 1 && args.addresses >= 2 {
        return Ok(());
    }
    lines.last = lines.last.max(lines.first + 1);
    (lines.last <= editor.last_line()).or_beep()?;
    join::join(editor, lines, if args.bang { Spacing::AsIs } else { Spacing::Tidy })?;
    let start = editor.first_non_blank(lines.first);
    editor.set_cursor(start);
    print::after_change(editor, manner)
}

/// Each further `>` shifts once more, and a count may follow them.
fn shift(editor: &mut Editor, args: &Args, direction: Direction) -> Result {
    let (more, rest) = args.text.split_while(|byte| byte == if direction.is_forward() { b'>' } else { b'<' });
    let (count, flags) =
        rest.skip_white().split_number().map_or((None, rest), |(count, flags)| (Some(count), flags));
    let lines = count.map_or(args.range, |count| {
        LineRange::new(
            args.range.last,
            args.range.last.saturating_add(count.max(1) - 1).min(editor.last_line()),
        )
    });
    let manner = Manner::parse(flags.skip_white())?;
    go_to_first(editor, lines);
    indent::shift(editor, Region::of_lines(lines), direction, more.len() + 1, lines.last)?;
    let start = editor.first_non_blank(lines.last);
    editor.set_cursor(start);
    print::after_change(editor, manner)
}

/// `:append`, `:insert` and `:change`.
fn add(editor: &mut Editor, args: &Args, at: Line, replaced: usize) -> Result {
    let mut lines: Text = args.lines.unwrap_or_default().iter().collect();
    while args.lines.is_none()
        && let Some(line) = cmdline::read_line(editor, b'-', b"", b"", "")?.filter(|line| line != b".")
    {
        lines.push(&line);
    }
    if editor.get(opt::AUTOINDENT) != args.bang {
        let mut cells = indent::of_line(editor, args.range.first);
        let deeper = |line: &[u8]| {
            cells += columns::indent(line, &editor.buffer().tabs());
            if line.is_empty() { Vec::new() } else { indent::indented(editor, line, cells) }
        };
        lines = lines.iter().map(deeper).collect();
    }
    let (at, replaced) =
        if editor.buffer().is_empty && lines.line_count() > 0 { (1, 1) } else { (at, replaced) };
    let last = (at + lines.line_count()).saturating_sub(1).max(1);
    if lines.line_count() + replaced > 0 {
        editor.replace_lines(at, replaced, lines)?;
    }
    arrive(editor, LineRange::new(at.min(last), last), None)
}

fn go_to_byte(editor: &mut Editor, args: &Args) -> Result {
    let end = editor.text().end_of(editor.last_line());
    let pos = editor.clamped(editor.buffer().pos_of_byte(args.range.last.saturating_sub(1)).unwrap_or(end));
    editor.push_jump();
    editor.set_cursor(pos);
    Ok(())
}
