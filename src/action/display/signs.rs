//! Defining signs, and placing them in buffers.

use crate::action::{buffers, windows};
use crate::base::bytes::ByteSlice;
use crate::base::chars;
use crate::base::error::{Error, Result, bail, err};
use crate::base::id::BufferId;
use crate::base::pos::{Line, Pos};
use crate::editor::Editor;
use crate::state::State;
use crate::state::display::overlays::{Sign, SignType};

pub const DEFAULT_PRIORITY: i64 = 10;

/// Which placed signs are meant. What is `None` does not matter.
#[derive(Clone, Default)]
pub struct Choice {
    pub buffer: Option<BufferId>,
    /// `*` is every group, and empty is the global one.
    pub group: Vec<u8>,
    pub id: Option<i64>,
    pub line: Option<Line>,
}

impl Choice {
    pub fn has(&self, sign: &Sign) -> bool {
        (self.group == b"*" || self.group == sign.group)
            && self.id.is_none_or(|id| id == sign.id)
            && self.line.is_none_or(|line| line == sign.pos.line)
    }
}

pub fn unknown(name: &[u8]) -> Error {
    err!(155, "Unknown sign").about(name)
}

/// An attribute with an empty value is taken away.
pub fn define(state: &mut State, name: &[u8], attributes: Vec<(&'static str, Vec<u8>)>) -> Result {
    let index = state.sign_types.iter().position(|kind| kind.name == name);
    let mut kind = index.map_or_else(
        || SignType { name: name.to_vec(), ..SignType::default() },
        |index| state.sign_types[index].clone(),
    );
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
    let index = state.sign_types.iter().position(|kind| kind.name == name).ok_or_else(|| unknown(name))?;
    state.sign_types.remove(index);
    Ok(())
}

/// With no line, changes the sign that has this id. With no id, takes a free one. Gives the id.
pub fn place(state: &mut State, buffer: BufferId, at: &Choice, name: &[u8], priority: i64) -> Result<i64> {
    if !state.sign_types.iter().any(|kind| kind.name == name) {
        return Err(unknown(name));
    }
    let signs = &mut state.buffers[buffer].signs;
    let id = at.id.unwrap_or_else(|| {
        signs.iter().filter(|sign| sign.group == at.group).map(|sign| sign.id + 1).max().unwrap_or(1)
    });
    let old = signs
        .iter()
        .position(|sign| Choice { id: Some(id), ..at.clone() }.has(sign))
        .map(|index| signs.remove(index));
    let line = at
        .line
        .or(old.map(|old| old.pos.line))
        .ok_or_else(|| err!(885, "Not possible to change sign {}", name.as_bstr()))?;
    let index = signs.partition_point(|sign| (sign.pos.line, -sign.priority) < (line, -priority));
    signs.insert(
        index,
        Sign { id, group: at.group.clone(), name: name.to_vec(), pos: Pos::new(line, 0), priority },
    );
    Ok(id)
}

/// Says whether there were any.
pub fn unplace(state: &mut State, choice: &Choice) -> bool {
    let mut found = false;
    state.buffers.for_each_mut(|buffer| {
        let before = buffer.signs.len();
        buffer.signs.retain(|sign| choice.buffer.is_some_and(|id| id != buffer.id) || !choice.has(sign));
        found |= buffer.signs.len() < before;
    });
    found
}

/// Goes to a sign, in a window that shows its buffer if there is one. Gives its line.
pub fn jump(editor: &mut Editor, buffer: BufferId, choice: &Choice) -> Result<Line> {
    let found = editor.buffers[buffer].signs.iter().find(|sign| choice.has(sign));
    let line = found.ok_or_else(|| err!(157, "Invalid sign ID: {}", choice.id.unwrap_or(0)))?.pos.line;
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
