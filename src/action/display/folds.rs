//! Making, deleting, opening and closing folds in the current window.

use crate::base::bytes;
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Error, Result, bail, err};
use crate::base::pos::{Direction, LineRange, Pos};
use crate::editor::Editor;
use crate::engine::changes::anchored::folds::Tree;
use crate::engine::line::comments::Comments;
use crate::state::{State, opt};

fn no_fold() -> Error {
    err!(490, "No fold found")
}

fn markers(state: &State) -> [String; 2] {
    let option = state.get(opt::FOLDMARKER);
    let (opening, closing) = option.split_once(',').unwrap_or_default();
    [opening.into(), closing.into()]
}

/// A marker as 'commentstring' wraps it.
fn commented(state: &State, marker: &[u8]) -> Vec<u8> {
    let comment = state.get(opt::COMMENTSTRING);
    let (before, after) = comment.split_once("%s").unwrap_or_default();
    cat!(before, marker, after)
}

pub fn check_can_create(state: &State) -> Result {
    if !matches!(&*state.get(opt::FOLDMETHOD), "manual" | "marker") {
        bail!(350, "Cannot create fold with current 'foldmethod'");
    }
    Ok(())
}

pub fn create(editor: &mut Editor, lines: LineRange) -> Result {
    check_can_create(editor)?;
    editor.set(opt::FOLDENABLE, true);
    match &*editor.get(opt::FOLDMETHOD) {
        "manual" => editor.window_mut().folds.create(lines),
        _ => {
            for (line, marker) in [lines.first, lines.last].into_iter().zip(markers(editor)) {
                let in_comment =
                    Comments::new(&editor.get(opt::COMMENTS)).is_open_after(editor.text().line(line));
                let (end, text) = (
                    editor.text().line(line).len(),
                    if in_comment { marker.into() } else { commented(editor, marker.as_bytes()) },
                );
                editor.edit_line(line, end..end, &text)?;
            }
            editor.note_change(Pos::new(lines.first, 0));
        }
    }
    editor.update_folds();
    Ok(())
}

/// Deletes the folds that are seen in some lines, and with `whole` those inside them too.
pub fn delete(editor: &mut Editor, lines: LineRange, whole: bool) -> Result {
    let method = editor.get(opt::FOLDMETHOD);
    if !matches!(&*method, "manual" | "marker") {
        bail!(351, "Cannot delete fold with current 'foldmethod'");
    }
    let (mut line, mut deleted) = (lines.first, Vec::new());
    while line <= lines.last {
        let fold = editor.window_mut().folds.delete(line, whole);
        line = fold.as_ref().map_or(line, |fold| fold.lines.last) + 1;
        deleted.extend(fold);
    }
    if &*method == "marker" {
        deleted.iter().try_for_each(|fold| remove_markers(editor, fold))?;
        deleted.first().into_iter().for_each(|fold| editor.note_change(Pos::new(fold.lines.first, 0)));
    }
    if deleted.is_empty() { Err(no_fold()) } else { Ok(()) }
}

fn remove_markers(state: &mut State, fold: &Tree) -> Result {
    fold.children.iter().try_for_each(|child| remove_markers(state, child))?;
    for (line, marker) in [fold.lines.first, fold.lines.last].into_iter().zip(markers(state)) {
        let text = state.text().line(line);
        let Some(col) = text.find(&marker) else { continue };
        let numbered = text.between(
            col,
            col + marker.len() + text.after(col + marker.len()).span(|byte| byte.is_ascii_digit()),
        );
        let wrapped = commented(state, numbered);
        let cols =
            text.find(&wrapped).map_or(col..col + numbered.len(), |start| start..start + wrapped.len());
        state.edit_line(line, cols, b"")?;
    }
    Ok(())
}

/// Opens or closes one level of folds in some lines, or with `all` every level.
pub fn set(state: &mut State, lines: LineRange, closed: bool, all: bool) -> Result {
    in_step(state, lines, |state, lines| set_here(state, lines, closed, all))
}

/// Works on the current window, and on the matching lines of those that diff mode binds to it.
pub fn in_step(
    state: &mut State,
    lines: LineRange,
    work: impl Fn(&mut State, LineRange) -> Result,
) -> Result {
    let own = state.current;
    for other in state.tab().windows().into_iter().filter(|&other| other != own) {
        let sides = state
            .diff_side(state.window())
            .zip(state.diff_side(&state.windows[other]))
            .filter(|_| state.get(opt::SCROLLBIND) && state.windows[other].options.get(opt::SCROLLBIND));
        if let Some([first, last]) =
            sides.map(|(here, there)| [lines.first, lines.last].map(|line| here.beside(line, there.index)))
        {
            state.current = other;
            // The other side may have no fold there.
            let _ = work(state, LineRange::new(first, last));
            state.current = own;
        }
    }
    work(state, lines)
}

fn set_here(state: &mut State, lines: LineRange, closed: bool, all: bool) -> Result {
    let folds = &mut state.window_mut().folds;
    if !folds.any_in(lines) {
        return Err(no_fold());
    }
    let mut line = lines.first;
    match (all, closed) {
        (true, _) => folds.set_all(lines, Some(closed)),
        (false, false) => folds.open_one_level(lines),
        (false, true) => {
            while line <= lines.last {
                folds.close_one_level(line);
                line = folds.step(line, Direction::Forward, 1);
            }
        }
    }
    Ok(())
}

/// Opens just enough to show the cursor's line.
pub fn reveal_cursor(state: &mut State) {
    let line = state.cursor().line;
    if state.window().folds.closed_at(line).is_some() {
        let _ = set(state, LineRange::one(line), false, true);
    }
}

/// The same, if 'foldopen' lists the kind of command and the user typed it.
pub fn reveal_for(editor: &mut Editor, kind: &str) {
    if editor.typeahead.last.typed
        && (editor.has_item(opt::FOLDOPEN, kind) || editor.has_item(opt::FOLDOPEN, "all"))
    {
        editor.update_folds();
        reveal_cursor(editor);
    }
}

/// What `foldtext()` gives: the first line with text, without its markers and comment signs.
pub fn default_text(state: &State, fold: LineRange, dashes: &[u8]) -> Vec<u8> {
    let has_text = |line: &&[u8]| !matches!(line.skip_white().trim_white_end(), b"" | b"/*" | b"//");
    let line = state.text().lines(fold).find(has_text).unwrap_or_default().skip_white();
    let in_comment = state.text().line(fold.first).skip_white().starts_with(b"/*");
    let mut text = line
        .strip_prefix(b"/*")
        .or(line.strip_prefix(b"//"))
        .or(line.strip_prefix(b"*").filter(|_| in_comment))
        .unwrap_or(line)
        .skip_white()
        .to_vec();
    for marker in markers(state) {
        while let Some(col) = text.find(&marker).filter(|_| !marker.is_empty()) {
            let end = col + marker.len() + text.after(col + marker.len()).span(|byte| byte.is_ascii_digit());
            text.drain(col..end + text.after(end).white_len());
        }
    }
    for sign in state.get(opt::COMMENTSTRING).split("%s").map(str::trim).filter(|sign| !sign.is_empty()) {
        text = text.replace(sign, "");
    }
    cat!("+-", dashes, format!("{:3} line{}: ", fold.count(), bytes::plural(fold.count())), text.skip_white())
}

/// 'foldclose'
pub fn close_others(state: &mut State) {
    if state.is_set(opt::FOLDCLOSE) {
        let line = state.cursor().line;
        state.window_mut().folds.close_away_from(line);
    }
}

/// A selection takes in the closed folds at its ends. In a closed fold, `j` and `k` aim for the first column.
pub fn fit_cursor(state: &mut State) {
    if state.window().folds.is_empty() {
        return;
    }
    let (cursor, closed) = (state.cursor(), |pos: Pos| state.window().folds.closed_at(pos.line));
    let is_in_fold = closed(cursor).is_some();
    if let Some(visual) = state.visual {
        let (start, end) = (visual.start.min(cursor), visual.start.max(cursor));
        let start = closed(start).map_or(start, |fold| Pos::new(fold.first, 0));
        let end = closed(end).map_or(end, |fold| state.clamped(state.text().end_of(fold.last)));
        let (anchor, cursor) = if visual.start <= cursor { (start, end) } else { (end, start) };
        state.visual.iter_mut().for_each(|visual| visual.start = anchor);
        state.window_mut().cursor = cursor;
    }
    let window = state.window_mut();
    if is_in_fold {
        window.wanted_col.get_or_insert(window.view.left);
    }
}
