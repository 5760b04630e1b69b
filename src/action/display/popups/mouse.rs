//! What the mouse does to popups: scrolling, closing, moving and resizing them.

use crate::base::id::WindowId;
use crate::base::key::{Button, Code};
use crate::editor::Editor;
use crate::screen::overlay::float;
use crate::screen::scroll::Rows;
use crate::state::State;
use crate::state::display::floats::{Bounds, Closing, Corner};
use crate::state::input::pointer::Drag;

const WHEEL_LINES: isize = 3;

/// Acts on a mouse key, and says whether it was for a popup.
pub fn take_mouse(ed: &mut Editor, code: Code) -> bool {
    let (row, col) = (ed.pointer.row.max(0) as usize, ed.pointer.col.max(0) as usize);
    if let (Code::Drag(_) | Code::Release(_), Drag::Popup { window, grip, resizes }) = (code, ed.pointer.drag)
    {
        follow_drag(ed, window, [row, col], grip, resizes);
        return true;
    }
    let Some((float, popup)) = ed.popup_at(row, col).and_then(|float| Some((float, float.popup()?))) else {
        return false;
    };
    let (window, frame, border) = (float.window, float.frame, float.trim.border);
    let (grip, text) = ([row - frame.row, col - frame.col], ed.windows[window].area);
    let (below, right) = (frame.rows - 1 - grip[0], frame.cols - 1 - grip[1]);
    let on_border =
        grip[0] < border.top || right < border.right || below < border.bottom || grip[1] < border.left;
    let resizes = (below, right) == (0, 0) && on_border && popup.resizes;
    let closes = match popup.closing {
        Closing::Never => false,
        Closing::Button => (grip[0], right) == (0, 0),
        Closing::Click => true,
    };
    match code {
        Code::WheelUp if popup.has_scrollbar => scroll(ed, window, -WHEEL_LINES),
        Code::WheelDown if popup.has_scrollbar => scroll(ed, window, WHEEL_LINES),
        Code::WheelUp | Code::WheelDown => {}
        Code::Press(_) if closes => {
            ed.pointer.drag = Drag::Nothing;
            ed.close_popup(window, Some((-2).into()))
        }
        Code::Press(Button::Left)
            if resizes || on_border && popup.drags_by_border || popup.drags_anywhere =>
        {
            ed.pointer.drag = Drag::Popup { window, grip, resizes }
        }
        Code::Press(Button::Left) if popup.has_scrollbar && right == border.right => {
            ed.pointer.drag = Drag::Nothing;
            scroll(ed, window, if row < text.row + text.rows / 2 { -1 } else { 1 })
        }
        Code::Press(_) => ed.pointer.drag = Drag::Nothing,
        _ => return false,
    }
    true
}

/// It stops where the popup would get smaller.
fn scroll(state: &mut State, id: WindowId, by: isize) {
    let mut rows = Rows::new(state, &state.windows[id]);
    let old = rows.view.top;
    let top = old.saturating_add_signed(by).clamp(1, rows.top_for_bottom(rows.last_line).max(old));
    rows.view.top = top;
    let bottom = rows.last_shown();
    let window = &mut state.windows[id];
    (window.view.top, window.cursor.line) = (top, window.cursor.line.clamp(top, bottom));
    state
        .popup_mut(id)
        .into_iter()
        .for_each(|popup| popup.first_line = if popup.first_line == 0 { 0 } else { top as i64 });
    float::lay_out(state, id);
}

fn follow_drag(state: &mut State, id: WindowId, pointer: [usize; 2], grip: [usize; 2], resizes: bool) {
    let Some((frame, text)) = state.float(id).map(|float| (float.frame, state.windows[id].area)) else {
        return;
    };
    let Some(popup) = state.popup_mut(id) else { return };
    if resizes {
        let rows = (pointer[0] + 1).saturating_sub(frame.row + frame.rows - text.rows);
        let cols = (pointer[1] + 1).saturating_sub(frame.col + frame.cols - text.cols);
        (popup.height, popup.width) = (Bounds::exactly(rows.max(1)), Bounds::exactly(cols.max(1)));
    }
    let [row, col] = if resizes {
        [frame.row, frame.col]
    } else {
        [0, 1].map(|axis| pointer[axis].saturating_sub(grip[axis]))
    };
    (popup.line, popup.col, popup.corner) = (row as i64 + 1, col as i64 + 1, Some(Corner::default()));
    (popup.tie, popup.may_invert) = (None, false);
    float::lay_out(state, id);
}
