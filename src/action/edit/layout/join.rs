//! Joining lines.

use crate::base::bytes::Scan;
use crate::base::error::Result;
use crate::base::pos::{LineRange, Pos};
use crate::engine::changes::change::Replacements;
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
    let (first_len, mut length, mut seam) = (previous.len(), previous.len(), 0);
    let mut in_comment = comments.as_ref().is_some_and(|comments| comments.is_open_after(previous));
    // For each later line: the bytes dropped from its start, and where the rest of it now starts.
    let (mut moves, mut seams) = (Vec::with_capacity(lines.count()), Replacements::default());
    for (line, number) in state.text().lines(lines).zip(lines).skip(1) {
        let mut rest = line;
        if let Some(comments) = &comments {
            let leader = comments.leader(line).filter(|&leader| in_comment && !comments.ends_comment(leader));
            (rest, in_comment) =
                (line.after(leader.map_or(0, |leader| leader.len)), comments.is_open_after(line));
        }
        let mut spaces = 0;
        if spacing == Spacing::Tidy {
            rest = rest.skip_white();
            spaces = if length == 0 { 0 } else { wrap::spaces_between(previous, rest, ends, &flags) };
        }
        let dropped = line.len() - rest.len();
        seams.push(state.text().end_of(number - 1), Pos::new(number, dropped), &b" ".repeat(spaces));
        moves.push((dropped, length + spaces));
        (seam, length, previous) = (length, length + spaces + rest.len(), rest);
    }
    state.move_marks(|pos| {
        if let Some(&(dropped, start)) =
            pos.line.checked_sub(lines.first + 1).and_then(|index| moves.get(index))
        {
            *pos = Pos::new(lines.first, (pos.col + start).saturating_sub(dropped));
        }
    });
    state.replace_all(seams)?;
    state.note_further_change(Pos::new(lines.first + 1, 0));
    state.mark_change(Pos::new(lines.first, first_len), Pos::new(lines.first, length));
    state.set_cursor(state.clamped(Pos::new(lines.first, if state.cpo('q') { first_len } else { seam })));
    Ok(())
}
