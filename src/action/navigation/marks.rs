//! Going to marks, and through the jump list and the change list.

use crate::action::workspace::buffers;
use crate::base::error::{Error, OrBeep, Result, bail, err};
use crate::base::pos::{Direction, Pos};
use crate::editor::Editor;
use crate::state::State;
use crate::state::navigation::marks::Place;

/// Where a mark is.
pub fn find(state: &State, name: char) -> Result<Place> {
    if !name.is_ascii_alphanumeric() && !"'`[]<>.^\"(){}".contains(name) {
        bail!(78, "Unknown mark");
    }
    state.mark(name).ok_or_else(not_set)
}

pub fn not_set() -> Error {
    err!(20, "Mark not set")
}

/// Shows the buffer of a place, and gives the position in it.
pub fn enter(editor: &mut Editor, place: Place) -> Result<Pos> {
    if place.buffer != editor.buffer().id {
        buffers::show(editor, place.buffer)?;
    }
    if place.pos.line > editor.last_line() {
        bail!(19, "Mark has invalid line number");
    }
    Ok(place.pos)
}

/// CTRL-O and CTRL-I.
pub fn through_jumps(editor: &mut Editor, direction: Direction, count: usize) -> Result {
    let state = &mut editor.state;
    let mut jumps = std::mem::take(&mut state.window_mut().jumps);
    jumps.places.retain(|place| state.buffers.get(place.buffer).is_some());
    jumps.index = jumps.index.min(jumps.places.len());
    jumps.drop_duplicates(state.jumps_are_stack());
    let (is_past_newest, reaches) =
        (jumps.index == jumps.places.len(), direction.is_forward() || count <= jumps.index);
    state.window_mut().jumps = jumps;
    reaches.or_beep()?;
    if is_past_newest && !direction.is_forward() {
        // The place that is being left has to be in the list, to come back to.
        state.push_jump();
        let jumps = &mut state.window_mut().jumps;
        jumps.index = jumps.places.len().saturating_sub(1);
    }
    let jumps = &mut state.window_mut().jumps;
    let index =
        if direction.is_forward() { jumps.index.checked_add(count) } else { jumps.index.checked_sub(count) }
            .or_beep()?;
    let place = *jumps.places.get(index).or_beep()?;
    let buffer = editor.buffer().id;
    let kept = std::mem::replace(&mut editor.modifiers.keep_jumps, true);
    let entered = enter(editor, Place { pos: Pos::START, ..place });
    editor.modifiers.keep_jumps = kept;
    entered?;
    editor.window_mut().jumps.index = index;
    let pos = editor.clamped(place.pos);
    editor.set_cursor(pos);
    if buffer != place.buffer {
        editor.window_mut().forget_context_mark();
    }
    Ok(())
}

/// `g;` and `g,`
pub fn through_changes(state: &mut State, direction: Direction, count: usize) -> Result {
    let changes = &state.buffer().marks.changes;
    let index = state.window().change_index.unwrap_or(changes.len());
    match direction {
        _ if changes.is_empty() => bail!(664, "Changelist is empty"),
        Direction::Backward if index == 0 => bail!(662, "At start of changelist"),
        Direction::Forward if index + 1 == changes.len() => bail!(663, "At end of changelist"),
        _ => {}
    }
    let index = direction.step(index, count).min(changes.len() - 1);
    let pos = state.clamped(changes[index]);
    state.set_cursor(pos);
    state.window_mut().change_index = Some(index);
    Ok(())
}
