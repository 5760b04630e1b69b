//! Going to where a tag says.

use crate::action::display::folds;
use crate::action::files::expand;
use crate::action::navigation::search::{self, Query};
use crate::action::workspace::buffers::editing::{self, Edit};
use crate::base::bytes::{ByteSlice, Scan, cat, escape};
use crate::base::error::{Result, bail, err};
use crate::base::pos::{Direction, Pos};
use crate::editor::Editor;
use crate::engine::formats::tags::{Tag, address_len};
use crate::engine::pattern::{Flags, Pattern};
use crate::os::path;
use crate::state::State;
use crate::state::navigation::search::SavedPattern;

/// Shows a tag in the current window. Its address is only ever searched for, never run.
pub fn go_to(editor: &mut Editor, tag: &Tag, force: bool) -> Result {
    let file = expand::variables(&tag.file);
    if !path::exists(&file) && editor.buffer_named(&file).is_none() {
        bail!(429, "File \"{}\" does not exist", file.as_bstr());
    } else if editor.buffer_named(&file) == Some(editor.buffer().id) {
        editor.push_jump();
    } else {
        editing::edit_file(editor, &file, &Edit { force, ..Edit::default() })?;
    }
    // Where the same text comes twice, the `line` field tells which is meant.
    let hinted = tag
        .field("line")
        .and_then(Scan::split_number)
        .map(|(line, _)| Pos::new(line.clamp(1, editor.last_line()), 0));
    let (mut pos, mut rest) = (None, &tag.address[..]);
    while address_len(rest) > 0 {
        let (part, after) = rest.split_at(address_len(rest));
        let found = match part.split_number() {
            Some((line, _)) => Some(editor.first_non_blank(line)),
            None => search_for(
                editor,
                &search::split_pattern(editor, &part[1..], part[0]).0,
                part[0],
                pos.or(hinted),
            ),
        };
        let guess = || {
            search_for(
                editor,
                &cat!("\\V\\^\\(\\[#a-zA-Z_]\\.\\*\\<\\)\\=", escape(&tag.name, b"\\"), "\\s\\*("),
                b'/',
                None,
            )
        };
        pos = Some(found.or_else(guess).ok_or_else(|| err!(434, "Can't find tag pattern"))?);
        if found.is_none() {
            editor.message("E435: Couldn't find tag, just guessing!");
        } else if editor.cpo('t') && !part[0].is_ascii_digit() {
            let source = search::split_pattern(editor, &part[1..], part[0]).0;
            search::remember(
                editor,
                &SavedPattern { source, magic: false, no_smart_case: true },
                search::Slot::Search,
            );
        }
        rest = after.strip_prefix(b";").unwrap_or(after);
    }
    let pos = editor.clamped(pos.unwrap_or(Pos::START));
    editor.set_cursor(pos);
    folds::reveal_for(editor, "tag");
    Ok(())
}

/// With the right case if there is such a match, and else with any.
fn search_for(state: &State, source: &[u8], delimiter: u8, from: Option<Pos>) -> Option<Pos> {
    let direction = Direction::forward_if(delimiter == b'/');
    let start = from.unwrap_or(if direction.is_forward() {
        Pos::START
    } else {
        state.text().end_of(state.last_line())
    });
    [false, true].into_iter().find_map(|ignore_case| {
        let pattern = Pattern::new(source, Flags { magic: false, ignore_case, ..Flags::default() }).ok()?;
        Some(
            search::find(
                state,
                &pattern,
                start,
                Query { direction, accepts_start: true, wraps: true, ..Query::default() },
            )
            .ok()??
            .pos,
        )
    })
}
