//! 'scrollbind' and 'cursorbind': windows that follow the current one.

use crate::base::chars;
use crate::base::id::WindowId;
use crate::base::pos::{Direction, Pos};
use crate::editor::Editor;
use crate::screen::scroll;
use crate::state::options::Opt;
use crate::state::window::geometry::Rows;
use crate::state::window::{Leader, View};
use crate::state::{State, opt};

fn others_with(state: &State, option: Opt<bool>) -> Vec<WindowId> {
    let is_bound = |id: &WindowId| *id != state.current && state.windows[*id].options.get(option);
    state.tab().windows().into_iter().filter(is_bound).collect()
}

/// Follows what the current window has done since the last call.
pub fn follow_current(editor: &mut Editor) {
    let window = editor.window();
    let now = Leader { window: window.id, buffer: window.buffer, view: window.view, cursor: window.cursor };
    let before = editor.leader.replace(now).filter(|before| before.window == now.window);
    if editor.get(opt::SCROLLBIND) {
        editor.update_diffs();
        for id in others_with(editor, opt::SCROLLBIND) {
            editor
                .in_window(id, |other| {
                    other.update_folds();
                    Ok(())
                })
                .unwrap_or_else(|error| editor.report_uncaught(error));
        }
        let (top, is_compared) = (now.view.top as isize, editor.get(opt::DIFF));
        match before {
            Some(before) if before.view != now.view && (before.buffer == now.buffer || is_compared) => {
                scroll_others(editor, top - before.view.top as isize)
            }
            None if editor.has_item(opt::SCROLLOPT, "jump") => {
                let lines = editor.window().bound_top.map_or(0, |bound| top - bound);
                scroll_others(editor, lines)
            }
            _ => {}
        }
    }
    editor.window_mut().bound_top = editor.get(opt::SCROLLBIND).then_some(now.view.top as isize);
    if editor.get(opt::CURSORBIND) && before.is_none_or(|before| before.cursor != now.cursor) {
        editor.update_diffs();
        move_other_cursors(editor);
    }
}

/// Scrolls the other bound windows by some lines, or in diff mode to the same place.
pub fn scroll_others(state: &mut State, lines: isize) {
    let view = state.window().view;
    let scrolls_down = lines != 0 && state.has_item(opt::SCROLLOPT, "ver") || state.get(opt::DIFF);
    for id in others_with(state, opt::SCROLLBIND) {
        let sides = state.diff_side(state.window()).zip(state.diff_side(&state.windows[id]));
        let level = sides.map(|(own, its)| own.level_with(view, its.index));
        let (window, sideways) = (&mut state.windows[id], view.left);
        let bound = window.bound_top.unwrap_or(window.view.top as isize) + lines;
        if scrolls_down && level.is_none() {
            window.bound_top = Some(bound);
        }
        let binds_sideways = state.has_item(opt::SCROLLOPT, "hor");
        state.scroll(id, |other| {
            let (top, old) = (bound.clamp(1, other.last_line as isize) as usize, other.view.top);
            match level {
                Some((top, filler)) => other.set_top(top, filler),
                None if scrolls_down => {
                    let steps = other.distance(top.min(old), top.max(old));
                    other.scroll(Direction::forward_if(top > old), steps)
                }
                None => {}
            }
            other.keep_cursor_line_in_view();
            if binds_sideways {
                other.set_left(sideways);
            }
        });
    }
}

fn move_other_cursors(state: &mut State) {
    let (cursor, wanted) = (state.cursor(), state.window().wanted_col);
    for id in others_with(state, opt::CURSORBIND) {
        let sides = state.diff_side(state.window()).zip(state.diff_side(&state.windows[id]));
        let line = sides.map_or(cursor.line, |(own, its)| {
            own.cursor_beside(cursor.line, its.index, state.windows[id].cursor.line)
        });
        // It may be past the end of its line, until its window is entered.
        let text = state.buffers[state.windows[id].buffer].text();
        let line = line.clamp(1, text.line_count());
        let cursor =
            Pos::new(line, chars::cluster_start(text.line(line), cursor.col.min(text.line(line).len())));
        (state.windows[id].cursor, state.windows[id].wanted_col) = (cursor, wanted);
        if state.windows[id].options.get(opt::SCROLLBIND) {
            state.scroll(id, |other| other.follow_within_line());
        } else {
            scroll::follow_cursor(state, id);
        }
    }
}

/// `:syncbind`
pub fn level(state: &mut State) {
    let bound = others_with(state, opt::SCROLLBIND).into_iter().chain([state.current]);
    let bound: Vec<_> = bound.filter(|_| state.get(opt::SCROLLBIND)).collect();
    let last_top = |id: &WindowId| {
        let window = &state.windows[*id];
        Rows::new(state, window).last_line.saturating_sub(state.get_in(window, opt::SCROLLOFF))
    };
    let top = bound.iter().map(last_top).fold(state.window().view.top, usize::min).max(1);
    for id in bound {
        state.windows[id].bound_top = Some(top as isize);
        state.scroll(id, |window| {
            let View { top: old, .. } = window.view;
            let steps = window.distance(top.min(old), top.max(old));
            window.scroll(Direction::forward_if(top > old), steps);
            window.keep_cursor_line_in_view();
        });
    }
    state.leader = None;
}
