//! Where a name is declared in C and its kin, for `gd` and `searchdecl()`.

use super::search::{self, Query};
use crate::base::bytes::{cat, escape};
use crate::base::error::Result;
use crate::base::pos::{Direction, Pos};
use crate::engine::indent::c;
use crate::engine::motion::{Boundary, Walker};
use crate::engine::pattern::{Flags, Pattern};
use crate::state::State;

#[derive(Clone, Copy)]
pub struct Scope {
    /// From the top of the file, and not of the function.
    pub is_global: bool,
    /// A block that ends before the cursor does not count.
    pub skips_closed_blocks: bool,
}

pub fn pattern_for(name: &[u8]) -> Vec<u8> {
    cat!("\\V\\<", escape(name, b"\\"), "\\>")
}

pub fn find(state: &State, name: &[u8], scope: Scope) -> Result<Option<Pos>> {
    let cursor = state.cursor();
    let body = state
        .with_walker(cursor, |walker| walker.paragraph(Direction::Backward, 1, Boundary::Section(b"{")))
        .1
        .line;
    let is_header = |line: &usize| !state.text().line(*line).trim_ascii().is_empty();
    let first =
        if scope.is_global { 1 } else { (1..=body).rev().take_while(is_header).last().unwrap_or(body) };
    let pattern = Pattern::new(&pattern_for(name), Flags { smart_case: false, ..state.pattern_flags() })?;
    let (mut from, mut query) =
        (Pos::new(first, 0), Query { accepts_start: true, stop_line: Some(cursor.line), ..Query::default() });
    let closed_before = |walker: &mut Walker| {
        walker.unmatched(walker.nesting(b'{', b'}', Direction::Forward)).is_some_and(|end| end < cursor)
    };
    let mut found = None;
    while let Some(next) =
        search::find(state, &pattern, from, query)?.filter(|next| next.pos.line < cursor.line)
    {
        (from, query.accepts_start) = (next.pos, false);
        if !c::is_code(state.text(), next.pos)
            || scope.skips_closed_blocks && state.with_walker(next.pos, closed_before).0
        {
            continue;
        }
        // Before the body, a later use is the declaration of an old-style parameter.
        if scope.is_global || next.pos.line >= body {
            return Ok(found.or(Some(next.pos)));
        }
        found = Some(next.pos);
    }
    Ok(found)
}
