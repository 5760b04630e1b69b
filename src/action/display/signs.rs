//! Defining signs, and placing them in buffers.

use crate::action::workspace::{buffers, windows};
use crate::base::bytes::ByteSlice;
use crate::base::chars;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::Line;
use crate::editor::Editor;
use crate::engine::changes::anchored::Anchor;
use crate::engine::changes::anchored::signs::{Choice, Sign};
use crate::engine::script::{Dict, dict};
use crate::state::State;
use crate::state::display::overlays::SignType;

const DEFAULT_PRIORITY: i64 = 10;

pub fn unknown(name: &[u8]) -> Error {
    err!(155, "Unknown sign").about(name)
}

/// An attribute with an empty value is taken away.
pub fn define(
    state: &mut State,
    name: &[u8],
    attributes: Vec<(&'static str, Vec<u8>)>,
    priority: Option<i64>,
) -> Result {
    let index = state.sign_types.iter().position(|kind| *kind.name == *name);
    let mut kind = index.map_or_else(
        || SignType { name: name.into(), ..SignType::default() },
        |index| state.sign_types[index].clone(),
    );
    kind.priority = priority;
    for (attribute, mut value) in attributes {
        if attribute == "text" {
            match chars::str_cells(&value) {
                1 => value.push(b' '),
                2 if chars::unprintable_form(&value).is_none() => {}
                _ => bail!(239, "Invalid sign text: {}", value.as_bstr()),
            }
        } else if attribute != "icon" && !value.is_empty() {
            state.highlights.intern(&value.to_str_lossy())?;
        }
        kind.attributes.retain(|old| old.0 != attribute);
        kind.attributes.extend((!value.is_empty()).then_some((attribute, value)));
    }
    kind.attributes.sort_by_key(|own| SignType::ATTRIBUTES.iter().position(|&name| name == own.0));
    match index {
        Some(index) => state.sign_types[index] = kind,
        None => state.sign_types.push(kind),
    }
    Ok(())
}

pub fn undefine(state: &mut State, name: &[u8]) -> Result {
    let index = state.sign_types.iter().position(|kind| *kind.name == *name).ok_or_else(|| unknown(name))?;
    state.sign_types.remove(index);
    Ok(())
}

/// With no line, changes the sign that has this id. With no id, takes a free one. Gives the id.
pub fn place(
    state: &mut State,
    buffer: BufferId,
    at: &Choice,
    name: &[u8],
    priority: Option<i64>,
) -> Result<i64> {
    let kind = state.sign_types.iter().find(|kind| *kind.name == *name).ok_or_else(|| unknown(name))?;
    let signs = &mut state.buffers[buffer].signs;
    let id = at.id.unwrap_or_else(|| signs.next_id(&at.group));
    let old = signs.chosen(&Choice { id: Some(id), ..at.clone() }).first().map(|old| (old.id, old.line));
    let line = at.line.or(old.map(|old| old.1));
    let line = line.ok_or_else(|| err!(885, "Not possible to change sign {}", name.as_bstr()))?;
    old.into_iter().for_each(|(anchor, _)| signs.remove(anchor));
    signs.place(
        line,
        &at.group,
        id,
        kind.name.clone(),
        priority.or(kind.priority).unwrap_or(DEFAULT_PRIORITY),
    );
    Ok(id)
}

/// From one buffer or all. Says whether there were any.
pub fn unplace(state: &mut State, buffer: Option<BufferId>, choice: &Choice) -> bool {
    let buffers =
        buffer.map_or_else(|| state.buffers.iter().map(|buffer| buffer.id).collect(), |id| vec![id]);
    let mut found = false;
    for id in buffers {
        let signs = &mut state.buffers[id].signs;
        let doomed: Vec<_> = signs.chosen(choice).iter().map(|sign| sign.id).collect();
        found |= !doomed.is_empty();
        doomed.into_iter().for_each(|anchor| signs.remove(anchor));
    }
    found
}

/// Removes the foremost of the chosen signs in the cursor's line.
pub fn unplace_at_cursor(state: &mut State, choice: Choice) -> Result {
    let here = Choice { line: Some(state.cursor().line), ..choice };
    let foremost = state.buffer().signs.chosen(&here).first().map(|sign| sign.id);
    state.buffer_mut().signs.remove(foremost.ok_or_else(|| err!(159, "Missing sign number"))?);
    Ok(())
}

/// The name of a placed sign, whose definition may be gone.
pub fn name_of<'a>(state: &State, sign: &'a Sign) -> &'a [u8] {
    if state.sign_types.iter().any(|kind| kind.name == sign.name) { &sign.name } else { b"[Deleted]" }
}

/// A placed sign as scripts get it.
pub fn describe(state: &State, Anchor { line, value: sign, .. }: Anchor<Sign>) -> Dict {
    dict! { "id" => sign.id, "group" => &*sign.group, "name" => name_of(state, sign), "lnum" => line, "priority" => sign.priority }
}

/// Goes to a sign, in a window that shows its buffer if there is one. Gives its line.
pub fn jump(editor: &mut Editor, buffer: BufferId, choice: &Choice) -> Result<Line> {
    let found = editor.buffers[buffer].signs.chosen(choice).first().map(|sign| sign.line);
    let line = found.ok_or_else(|| err!(157, "Invalid sign ID: {}", choice.id.unwrap_or(0)))?;
    match editor.tab().windows().into_iter().find(|&window| editor.windows[window].buffer == buffer) {
        Some(window) => windows::enter(editor, window)?,
        None if editor.buffers[buffer].name.is_empty() => {
            bail!(934, "Cannot jump to a buffer that does not have a name")
        }
        None => buffers::show(editor, buffer)?,
    }
    let start = editor.first_non_blank(line);
    editor.set_cursor(start);
    Ok(line)
}
