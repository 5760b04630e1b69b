//! Joining lines.

use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::pos::{LineRange, Pos};
use crate::engine::line::comments::Comments;
use crate::engine::line::wrap;
use crate::state::{State, opt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// `J`: indents give way to a space.
    Tidy,
    /// `gJ`
    AsIs,
}

/// The characters after which a join leaves two spaces.
pub fn sentence_ends(state: &State) -> &'static [u8] {
    match (state.get(opt::JOINSPACES), state.cpo('j')) {
        (false, _) => b"",
        (true, true) => b".",
        (true, false) => b".?!",
    }
}

/// Leaves the cursor at the last seam.
pub fn join(state: &mut State, lines: LineRange, spacing: Spacing) -> Result {
    state.save_for_undo(lines)?;
    let (flags, ends) = (state.get(opt::FORMATOPTIONS), sentence_ends(state));
    let comments =
        (spacing == Spacing::Tidy && flags.contains('j')).then(|| Comments::new(&state.get(opt::COMMENTS)));
    let mut previous = state.text().line(lines.first);
    let (first_len, mut joined, mut seam) = (previous.len(), previous.to_vec(), 0);
    let mut in_comment = comments.as_ref().is_some_and(|comments| comments.is_open_after(previous));
    // For each later line: the bytes dropped from its start, and where the rest of it now starts.
    let mut moves = Vec::with_capacity(lines.count());
    for line in state.text().lines(lines).skip(1) {
        let mut rest = line;
        if let Some(comments) = &comments {
            let leader = comments.leader(line).filter(|&leader| in_comment && !comments.ends_comment(leader));
            (rest, in_comment) =
                (line.after(leader.map_or(0, |leader| leader.len)), comments.is_open_after(line));
        }
        seam = joined.len();
        if spacing == Spacing::Tidy {
            rest = rest.skip_white();
            joined.resize(
                seam + if seam == 0 { 0 } else { wrap::spaces_between(previous, rest, ends, &flags) },
                b' ',
            );
        }
        moves.push((line.len() - rest.len(), joined.len()));
        joined.extend(rest);
        previous = rest;
    }
    state.edit_line(lines.first, first_len..first_len, &joined[first_len..])?;
    for (line, &(dropped, start)) in (lines.first + 1..).zip(&moves) {
        state.buffer_mut().carry(Pos::new(line, dropped), Pos::new(lines.first, start));
    }
    state.move_anchors(|pos| {
        if let Some(&(dropped, start)) =
            pos.line.checked_sub(lines.first + 1).and_then(|index| moves.get(index))
        {
            *pos = Pos::new(lines.first, (pos.col + start).saturating_sub(dropped));
        }
    });
    state.delete_lines(LineRange::new(lines.first + 1, lines.last))?;
    state.mark_change(Pos::new(lines.first, first_len), Pos::new(lines.first, joined.len()));
    state.set_cursor(state.clamped(Pos::new(lines.first, if state.cpo('q') { first_len } else { seam })));
    Ok(())
}
