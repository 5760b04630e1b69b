//! The operators: what each does with its target.

use super::Command;
use super::row::Action::Operator as Operates;
use super::row::Row;
use super::target::Target;
use crate::action::asking::callback;
use crate::action::display::folds;
use crate::action::edit::case::{self, Case};
use crate::action::edit::delete::{self, Deletion};
use crate::action::edit::layout::join::{self, Spacing};
use crate::action::edit::layout::{format, indent, reindent};
use crate::action::edit::{Region, increment, replace, yank};
use crate::base::error::{Error, OrBeep, Result, bail};
use crate::base::key;
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::base::pos::{LineRange, Pos, Shape};
use crate::command::{cmdline, insert};
use crate::editor::Editor;
use crate::editor::tables::Args;
use crate::state::navigation::marks::Place;
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Delete,
    Yank,
    YankTrimmed,
    Change,
    Shift(Direction),
    Case(Case),
    Format,
    FormatInPlace,
    Reindent,
    Filter,
    Function,
    Fold,
    // These work on a selection only.
    Join(Spacing),
    Replace,
    Insert,
    Append,
    Add(Direction),
}

pub(super) const ROWS: &[Row] = &[
    ("d", Operates(Operator::Delete), "Delete"),
    ("y", Operates(Operator::Yank), "Copy to a register"),
    ("zy", Operates(Operator::YankTrimmed), "Copy a block without the white space at its right"),
    ("c", Operates(Operator::Change), "Delete, then insert"),
    (">", Operates(Operator::Shift(Forward)), "Indent more"),
    ("<lt>", Operates(Operator::Shift(Backward)), "Indent less"),
    ("gU", Operates(Operator::Case(Case::Upper)), "Make upper case"),
    ("gu", Operates(Operator::Case(Case::Lower)), "Make lower case"),
    ("g~", Operates(Operator::Case(Case::Swap)), "Swap case"),
    ("g?", Operates(Operator::Case(Case::Rot13)), "Encode with rot13"),
    ("gq", Operates(Operator::Format), "Fill to 'textwidth'"),
    ("gw", Operates(Operator::FormatInPlace), "Fill to 'textwidth', and keep the cursor on its text"),
    ("=", Operates(Operator::Reindent), "Work out the indent again"),
    ("!", Operates(Operator::Filter), "Pass through a shell command"),
    ("zf", Operates(Operator::Fold), "Make a fold"),
    ("g@", Operates(Operator::Function), "Call 'operatorfunc'"),
];

impl Operator {
    /// What `v:operator` holds.
    pub fn name(self) -> &'static str {
        let row = ROWS.iter().find(|row| matches!(row.1, Operates(operator) if operator == self));
        row.map_or("", |row| if row.0 == "<lt>" { "<" } else { row.0 })
    }

    pub fn works_on_lines(self) -> bool {
        matches!(
            self,
            Self::Shift(_)
                | Self::Format
                | Self::FormatInPlace
                | Self::Reindent
                | Self::Filter
                | Self::Join(_)
        )
    }

    pub fn is_repeatable(self, state: &State) -> bool {
        self != Operator::Fold && (!matches!(self, Self::Yank | Self::YankTrimmed) || state.cpo('y'))
    }
}

/// The cursor is at the start of the target.
pub(super) fn apply(
    editor: &mut Editor,
    command: &mut Command,
    operator: Operator,
    target: Target,
) -> Result {
    let Target { region, count, .. } = target;
    let (lines, register) = (region.lines(), command.register);
    let is_empty = region.shape == Shape::Chars
        && region.start == region.end
        && (!region.inclusive || operator == Operator::Yank && editor.text().char_at(region.end) == 0);
    (!is_empty || !editor.cpo('E')).or_beep()?;
    if !matches!(operator, Operator::Yank | Operator::YankTrimmed | Operator::Function | Operator::Fold) {
        editor.check_modifiable(editor.buffer().id)?;
    }
    let deletion = Deletion { register, numbered: target.is_jump, for_change: operator == Operator::Change };
    match operator {
        Operator::Delete if is_empty => editor.save_for_undo(lines),
        Operator::Delete => {
            delete::delete(editor, region, deletion)?;
            if region.shape == Shape::Lines { Ok(()) } else { format::automatically(editor) }
        }
        Operator::Change => {
            if !is_empty {
                delete::delete(editor, region, deletion)?;
            }
            insert::change(editor, &region)
        }
        Operator::Yank => yank::yank(editor, region, register),
        Operator::YankTrimmed => yank::yank(editor, Region { is_trimmed: true, ..region }, register),
        Operator::Shift(direction) => indent::shift(editor, region, direction, count, region.start.line),
        Operator::Case(case) => case::change(editor, region, case),
        Operator::Format | Operator::FormatInPlace => {
            fill(editor, &target, operator == Operator::FormatInPlace)
        }
        Operator::Reindent if editor.get(opt::EQUALPRG).is_empty() => reindent::lines(editor, lines),
        Operator::Reindent => through_program(editor, lines, &editor.get(opt::EQUALPRG)),
        Operator::Filter => filter(editor, command, &region),
        Operator::Fold => folds::create(editor, lines),
        Operator::Function => call_function(editor, region),
        Operator::Join(spacing) => {
            let lines = LineRange::new(lines.first, lines.last.max(lines.first + 1));
            (lines.last <= editor.last_line()).or_beep()?;
            join::join(editor, lines, spacing)
        }
        Operator::Replace => {
            let typed: Vec<u8> = command.keys[1..].iter().filter_map(|key| key.text()).flatten().collect();
            let breaks_lines = region.shape == Shape::Block && matches!(typed[..], [b'\r' | b'\n']);
            let with = typed.strip_prefix(b"\x16").filter(|quoted| !quoted.is_empty()).unwrap_or(&typed);
            replace::replace(editor, region, (!breaks_lines).then_some(with))
        }
        Operator::Insert | Operator::Append => {
            insert::at_selection(editor, &region, operator == Operator::Append, count)
        }
        Operator::Add(direction) => {
            let amount = if direction.is_forward() { count as i128 } else { -(count as i128) };
            increment::in_region(editor, region, amount, command.char(0) == 'g')
        }
    }
}

fn fill(editor: &mut Editor, target: &Target, keeps_cursor: bool) -> Result {
    let (lines, before) = (target.region.lines(), editor.last_line());
    if !keeps_cursor && format::by_expression(editor, lines, "")? {
        return Ok(());
    }
    if !keeps_cursor && !editor.get(opt::FORMATPRG).is_empty() {
        through_program(editor, lines, &editor.get(opt::FORMATPRG))?;
        let last = (lines.last + editor.last_line()).saturating_sub(before).clamp(1, editor.last_line());
        let cursor = editor.first_non_blank(last);
        editor.set_cursor(cursor);
        return Ok(());
    }
    editor.set_cursor(target.origin);
    let (followed, last) = format::format_around(editor, lines, target.origin)?;
    let last = editor.first_non_blank(last + usize::from(target.was_pulled_back));
    editor.mark_change(target.region.start, last);
    let (pos, after) = (editor.clamped(if keeps_cursor { followed } else { last }), editor.last_line());
    editor.set_cursor(pos);
    editor.report_line_count(before, after);
    Ok(())
}

fn through_program(editor: &mut Editor, lines: LineRange, program: &str) -> Result {
    editor.call_command("!", Args { text: program.as_bytes(), ..Args::range(lines) })
}

fn filter(editor: &mut Editor, command: &mut Command, region: &Region) -> Result {
    let shown = editor.window().folds.index_of(region.end.line) + 1
        - editor.window().folds.index_of(region.start.line);
    let range = match if shown == 1 { 1 } else { region.lines().count() } {
        _ if region.is_selection && !editor.typeahead.is_replaying() => "'<,'>!".into(),
        1 => ".!".into(),
        _ if region.end.line == editor.last_line() => ".,$!".into(),
        _ if shown < region.lines().count() => format!("{},{}!", region.start.line, region.end.line),
        count => format!(".,.+{}!", count - 1),
    };
    let known = command.keys.len();
    let line = command.read_line(editor, b':', &range).inspect_err(|_| editor.redo.cancel())?;
    if editor.cpo('!') {
        editor.redo.extend(key::typing(b"!\n"))
    } else {
        editor.redo.extend(command.keys[known..].iter().copied())
    }
    cmdline::run_typed(editor, line)
}

fn call_function(editor: &mut Editor, region: Region) -> Result {
    if editor.get(opt::OPERATORFUNC).is_empty() {
        bail!(774, "'operatorfunc' is empty");
    }
    let is_past_last = region.shape == Shape::Chars && !region.inclusive;
    let end: Pos =
        if is_past_last { editor.with_walker(region.end, |walker| walker.prev_char()).1 } else { region.end };
    let buffer = editor.buffer().id;
    for (name, pos) in [('[', region.start), (']', end)] {
        editor.set_mark(name, Place { buffer, pos }).then_some(()).ok_or_else(Error::beep)?;
    }
    let redo = editor.redo.clone();
    let outcome = callback::call_option(
        editor,
        opt::OPERATORFUNC,
        vec![["char", "line", "block"][region.shape as usize].into()],
    );
    editor.redo = redo;
    outcome.map(drop)
}
