//! Moving through the undo tree.

use std::time::{Duration, SystemTime};

use crate::action::display::folds;
use crate::base::bytes::plural;
use crate::base::error::{Error, OrBeep, Result, bail};
use crate::base::pos::{Direction, Line, Pos};
use crate::editor::Editor;
use crate::engine::changes::change::LineShift;
use crate::engine::changes::undo::{Delta, LineBackup, Seq};
use crate::os::clock;
use crate::state::buffer::change::Retracing;
use crate::state::navigation::marks::VisualArea;
use crate::state::{Context, State, opt};

/// How far `:earlier` and `:later` go.
#[derive(Clone, Copy, Debug)]
pub enum Distance {
    Changes(usize),
    Time(Duration),
    Writes(usize),
}

/// `u` and CTRL-R.
pub fn step(editor: &mut Editor, mut direction: Direction, count: usize) -> Result {
    // With changes of the same mapping or script still open, `u` takes back only those.
    let count = if editor.buffer().undo.is_open() { 1 } else { count };
    editor.close_undo_step();
    if editor.cpo('u') && editor.buffer().undo.just_undone {
        direction = direction.reversed();
    }
    let undo = &editor.buffer().undo;
    let next = |&seq: &Seq| {
        if direction.is_forward() {
            undo.children(seq).last().copied()
        } else {
            Some(undo.steps.get(&seq)?.parent)
        }
    };
    let path: Vec<Seq> = std::iter::successors(Some(undo.current), next).skip(1).take(count).collect();
    match path.last() {
        Some(&target) => go_to(editor, target)?,
        None => editor.status(if direction.is_forward() {
            "Already at newest change"
        } else {
            "Already at oldest change"
        }),
    }
    editor.forget_wanted_col();
    (path.len() == count).or_beep()
}

/// `g-`, `g+`, `:earlier` and `:later`.
pub fn travel(editor: &mut Editor, direction: Direction, distance: Distance) -> Result {
    editor.close_undo_step();
    let undo = &editor.buffer().undo;
    let newest = undo.steps.keys().next_back().copied().unwrap_or(undo.root);
    let target = match distance {
        Distance::Changes(count) => {
            let wanted = direction.step(undo.current, count);
            let nearest = if direction.is_forward() {
                undo.steps.range(wanted..).next()
            } else {
                undo.steps.range(..=wanted).next_back()
            };
            nearest.map(|(&seq, _)| seq)
        }
        Distance::Time(span) => {
            let now = undo
                .steps
                .get(&undo.current)
                .or(undo.steps.values().next())
                .map_or(SystemTime::now(), |step| step.time);
            let wanted = if direction.is_forward() { now.checked_add(span) } else { now.checked_sub(span) };
            undo.steps.iter().rev().find(|(_, step)| Some(step.time) <= wanted).map(|(&seq, _)| seq)
        }
        Distance::Writes(count) => {
            let written = undo.steps.iter().filter(|(_, step)| step.write.is_some()).map(|(&seq, _)| seq);
            match direction {
                Direction::Forward => written.filter(|&seq| seq > undo.current).nth(count - 1),
                Direction::Backward => written.rev().filter(|&seq| seq < undo.current).nth(count - 1),
            }
        }
    };
    match target.unwrap_or(if direction.is_forward() { newest } else { undo.root }) {
        target if target != undo.current => go_to(editor, target)?,
        _ if direction.is_forward() => editor.status("Already at newest change"),
        _ => {
            editor.status("Already at oldest change");
            folds::reveal_for(editor, "undo");
        }
    }
    Ok(())
}

/// Makes the text what it was just after a change.
pub fn go_to(editor: &mut Editor, target: Seq) -> Result {
    editor.check_modifiable(editor.buffer().id)?;
    editor.close_undo_step();
    let undo = &editor.buffer().undo;
    let target = if target == 0 { undo.root } else { target };
    if target != undo.root && !undo.steps.contains_key(&target) {
        bail!(830, "Undo number {target} not found");
    }
    let size = |state: &State| if state.buffer().is_empty { 0 } else { state.last_line() };
    let (path, before) = (undo.path_to(target), size(editor));
    let id = editor.buffer().id;
    let changed: usize = editor
        .telling_listeners(id, Some(1), |state| Ok(path.iter().map(|&seq| swap_step(state, seq)).sum()))?;
    let Some((seq, step)) = path.last().and_then(|seq| Some((seq, editor.buffer().undo.steps.get(seq)?)))
    else {
        return Ok(());
    };
    let amount = match (size(editor).abs_diff(before), size(editor) > before) {
        (0, _) => format!("{changed} change{}", plural(changed)),
        (1, false) => "1 line less".into(),
        (count, grew) => format!("{count} {} line{}", if grew { "more" } else { "fewer" }, plural(count)),
    };
    let message =
        format!("{amount}; {} #{seq}  {}", if step.applied { "after" } else { "before" }, age(step.time));
    if !editor.is_under(Context::GLOBAL) {
        editor.status(message);
    }
    folds::reveal_for(editor, "undo");
    Ok(())
}

pub fn age(time: SystemTime) -> String {
    let format = match time.elapsed().unwrap_or_default().as_secs() as usize {
        seconds @ 0..100 => return format!("{seconds} second{} ago", plural(seconds)),
        100..43_200 => "%H:%M:%S",
        _ => "%Y/%m/%d %H:%M:%S",
    };
    let seconds = time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
    String::from_utf8_lossy(&clock::format(format.as_bytes(), seconds as i64)).into_owned()
}

/// Undoes a step that is applied, or redoes one that is not. Gives the lines that it touched.
fn swap_step(state: &mut State, seq: Seq) -> usize {
    let now = state.undo_snapshot(state.buffer().id);
    state.push_jump();
    let Some(step) = state.buffer_mut().undo.steps.get_mut(&seq) else { return 0 };
    let (mut deltas, saved_cursor, then) =
        (std::mem::take(&mut step.deltas), step.cursor, std::mem::replace(&mut step.snapshot, now));
    let (trail, direction) = (step.trail.take(), Direction::forward_if(!step.applied));
    let retracing = if trail.is_some() { Retracing::Trail } else { Retracing::Guess };
    let (mut cursor, mut highest, mut first, mut last) = (state.cursor(), Line::MAX, Line::MAX, 0);
    deltas.reverse();
    let count = deltas.len();
    for (index, delta) in deltas.iter_mut().enumerate() {
        let (incoming, at) = (delta.lines.line_count(), delta.at);
        if (at - 1..=at + incoming).contains(&saved_cursor.line) {
            (cursor, highest) = (saved_cursor, 0);
        } else if at <= highest
            && let Some(line) =
                first_difference(state, delta).or((highest == Line::MAX && index + 1 == count).then_some(at))
        {
            (cursor.line, highest) = (line, line - 1);
        }
        first = if first > at + delta.present - 1 { at } else { first.min(at) };
        last = (if last >= at + delta.present { last + incoming - delta.present } else { last })
            .max(at + incoming.max(1) - 1);
        state.swap_delta(delta, retracing);
    }
    let (touched, last_line) = (deltas.iter().map(|delta| delta.present).sum(), state.last_line());
    state.mark_change(Pos::new(first.min(last_line), 0), Pos::new(last.min(last_line), 0));
    let buffer = state.buffer_mut();
    buffer.marks.letters.extend(then.marks.into_iter().filter(|(_, pos)| pos.line > 0));
    buffer.marks.visual = then
        .visual
        .map(|(start, end, shape, wanted_col)| VisualArea { start, end, shape, wanted_col })
        .or(buffer.marks.visual);
    trail.iter().for_each(|trail| buffer.extmarks.marks.retrace(trail, direction));
    buffer.is_empty = then.is_empty;
    buffer.options.set(opt::MODIFIED, then.modified);
    let undo = &mut buffer.undo;
    undo.prefer(seq);
    if let Some(step) = undo.steps.get_mut(&seq) {
        (step.deltas, step.trail, step.applied) = (deltas, trail, !step.applied);
        (undo.current, undo.just_undone) = if step.applied { (seq, false) } else { (step.parent, true) };
    }
    place_cursor(state, cursor, saved_cursor);
    touched
}

/// The first line that a delta brings back which is not there already.
fn first_difference(state: &State, delta: &Delta) -> Option<Line> {
    let same = delta
        .lines
        .to_text()
        .iter()
        .zip(delta.at..delta.at + delta.present)
        .take_while(|&(old, line)| old == state.text().line(line))
        .count();
    (same < delta.lines.line_count()).then_some(delta.at + same)
}

fn place_cursor(state: &mut State, cursor: Pos, saved: Pos) {
    // After taking back an `o`, the cursor goes back to the line where it was typed.
    let line = if cursor.line == saved.line + 1 { saved.line } else { cursor.line };
    if line > state.last_line() {
        state.set_cursor(Pos::new(state.last_line(), 0));
    } else if line == saved.line {
        state.set_cursor(state.clamped(saved));
    } else {
        state.go_to_line(line);
    }
}

/// `U`
pub fn restore_line(state: &mut State) -> Result {
    let backup =
        state.buffer().undo.line_backup.clone().filter(|backup| backup.cursor.line <= state.last_line());
    let LineBackup { cursor: pos, text, properties } = backup.ok_or_else(Error::beep)?;
    let way_back =
        state.buffer().backup_of(if state.cursor().line == pos.line { state.cursor() } else { pos });
    state.set_line(pos.line, &text)?;
    let buffer = state.buffer_mut();
    buffer.properties.put_back(LineShift::within(pos.line), properties);
    buffer.undo.line_backup = Some(way_back);
    state.set_cursor(state.clamped(pos));
    Ok(())
}
