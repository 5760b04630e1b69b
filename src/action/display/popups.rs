//! Opening popup windows, setting their options, and what the mouse does to them.

use std::time::Duration;

use crate::base::bytes::{cat, item_value};
use crate::base::error::Result;
use crate::base::id::{BufferId, TabId, WindowId};
use crate::base::key::{Button, Code};
use crate::base::pos::Pos;
use crate::editor::Editor;
use crate::engine::script::value::Callee;
use crate::engine::script::{Dict, dict, list};
use crate::engine::text::Text;
use crate::screen::overlay::popup::lay_out;
use crate::screen::scroll;
use crate::state::display::annotations::{Popup, Role};
use crate::state::input::mode::Mode;
use crate::state::input::pointer::Drag;
use crate::state::options::{GlobalOptions, Scope};
use crate::state::{Buffer, State, Window, opt};

const WHEEL_LINES: isize = 3;

/// The options that are numbers.
pub const NUMBERS: &str = "cursorline drag dragall firstline fixed mapping maxheight maxwidth minheight minwidth posinvert resize scrollbar time wrap zindex";

fn defaults() -> Dict {
    let options = dict! {"pos" => "topleft", "close" => "none", "title" => "", "highlight" => "", "moved" => list![0, 0, 0], "mousemoved" => list![0, 0, 0]};
    NUMBERS
        .split(' ')
        .chain(["line", "col"])
        .for_each(|key| options.insert(key, ["mapping", "posinvert", "scrollbar", "wrap"].contains(&key)));
    options.insert("zindex", 50);
    options
}

/// An empty buffer for a popup's text. Those of closed popups are used again, so numbers stay low.
pub fn new_buffer(state: &mut State) -> BufferId {
    let options = state.fresh_buffer_options();
    let id = match state.spare_popup_buffers.pop() {
        Some(id) => state.buffers.restore(id, Buffer::new(id, options)),
        None => state.buffers.add(|id| Buffer::new(id, options)),
    };
    let buffer = &mut state.buffers[id];
    (buffer.loaded, buffer.was_used) = (true, true);
    buffer.options.set(opt::BUFTYPE, "popup");
    buffer.options.set(opt::BUFHIDDEN, "wipe");
    buffer.options.set(opt::BUFLISTED, false);
    buffer.options.set(opt::SWAPFILE, false);
    id
}

/// Adds a popup with the default options, and gives its index.
pub fn open(state: &mut State, buffer: BufferId, tab: Option<TabId>, role: Role) -> usize {
    let mut local = GlobalOptions::default().locals(Scope::Window);
    local.set(opt::SCROLLOFF, 0);
    local.set(opt::SIGNCOLUMN, "no");
    local.set(opt::FILLCHARS, "eob: ");
    let window = state.windows.add(|id| Window::new(id, buffer, local));
    let owns_buffer = &*state.buffers[buffer].options.get(opt::BUFTYPE) == "popup"
        && state.windows.iter().filter(|own| own.buffer == buffer).count() == 1;
    let (options, frame) = (defaults(), Default::default());
    state.popups.push(Popup {
        window,
        tab,
        options,
        hidden: false,
        owns_buffer,
        frame,
        has_scrollbar: false,
        role,
        timer: None,
        is_adrift: false,
        failures: 0,
    });
    state.popups.len() - 1
}

pub fn with_role(state: &State, role: Role) -> Option<usize> {
    state
        .popups
        .iter()
        .position(|popup| popup.role == role && popup.tab.is_none_or(|tab| tab == state.tab().id))
}

/// The index of the popup that has a role, which is opened if need be, with these options.
pub fn for_role(ed: &mut Editor, role: Role, options: Dict) -> Result<usize> {
    let index = with_role(ed, role).unwrap_or_else(|| {
        let (buffer, tab) = (new_buffer(ed), ed.tab().id);
        open(ed, buffer, Some(tab).filter(|_| role != Role::Message), role)
    });
    ed.popups[index].hidden = false;
    apply(ed, index, &options).map(|()| index)
}

/// Puts checked options in force.
pub fn apply(ed: &mut Editor, index: usize, options: &Dict) -> Result {
    let id: WindowId = ed.popups[index].window;
    options.entries().into_iter().for_each(|(key, value)| ed.popups[index].options.insert(key, value));
    // These are the window's own options, which `setwinvar()` changes too.
    if let Some(colours) = options.string("highlight")? {
        ed.windows[id].options.set(opt::WINCOLOR, &*colours.to_string());
    }
    for (key, option) in [("wrap", opt::WRAP), ("cursorline", opt::CURSORLINE)] {
        options.number(key)?.into_iter().for_each(|on| ed.windows[id].options.set(option, on != 0));
    }
    if let Some(time @ 1..) = options.number("time")? {
        // The timer passes its own number, which `popup_close()` hands to the callback.
        let close = Callee {
            name: "popup_close".into(),
            args: vec![id.0.into()],
            is_partial: true,
            ..Callee::default()
        };
        let timer = ed.timers.start(Duration::from_millis(time as u64), 1, close.into());
        let earlier = ed.popups[index].timer.replace(timer);
        ed.timers.all.retain(|timer| Some(timer.id) != earlier);
    }
    if options.number("firstline")?.is_some_and(|line| line > 0) || options.contains("line") {
        let last = ed.buffers[ed.windows[id].buffer].text().line_count();
        if let Ok(first @ 1..) = usize::try_from(ed.popups[index].number("firstline")) {
            let (window, top) = (&mut ed.windows[id], first.min(last));
            window.view.top = top;
            window.cursor = Pos::new(window.cursor.line.clamp(top, top + window.area.rows.max(1) - 1), 0);
        }
    }
    lay_out(ed, index);
    Ok(())
}

fn scroll(state: &mut State, index: usize, by: isize) {
    let window = &mut state.windows[state.popups[index].window];
    let last = state.buffers[window.buffer].text().line_count();
    window.view.top = window
        .view
        .top
        .saturating_add_signed(by)
        .clamp(1, (last + 1).saturating_sub(window.area.rows).max(1));
    window.cursor.line =
        window.cursor.line.clamp(window.view.top, window.view.top + window.area.rows.max(1) - 1);
    state.popups[index].options.insert("firstline", 0);
}

/// Acts on a mouse key, and says whether it was for a popup.
pub fn take_mouse(ed: &mut Editor, code: Code) -> bool {
    let (row, col) = (ed.pointer.row.max(0) as usize, ed.pointer.col.max(0) as usize);
    if let (Code::Drag(_) | Code::Release(_), Drag::Popup { window, grip, resizes }) = (code, ed.pointer.drag)
    {
        ed.popups
            .iter()
            .filter(|popup| popup.window == window)
            .for_each(|popup| follow_drag(popup, &ed.windows[window], [row, col], grip, resizes));
        return true;
    }
    let Some(window) = ed.popup_at(row, col).map(|popup| popup.window) else { return false };
    let Some(index) = ed.popups.iter().position(|popup| popup.window == window) else { return false };
    let (popup, text) = (&ed.popups[index], ed.windows[window].area);
    let (grip, border) = ([row - popup.frame.row, col - popup.frame.col], popup.sides("border"));
    let from_end = [popup.frame.rows - 1 - grip[0], popup.frame.cols - 1 - grip[1]];
    let on_border =
        grip[0] < border[0] || from_end[1] < border[1] || from_end[0] < border[2] || grip[1] < border[3];
    let resizes = from_end == [0, 0] && on_border && popup.number("resize") != 0;
    match code {
        Code::WheelUp | Code::WheelDown => {
            scroll(ed, index, if code == Code::WheelUp { -WHEEL_LINES } else { WHEEL_LINES })
        }
        Code::Press(_)
            if popup.text("close") == "click"
                || popup.text("close") == "button" && grip[0] == 0 && from_end[1] == 0 =>
        {
            ed.pointer.drag = Drag::Nothing;
            ed.close_popup(window, Some((-2).into()))
        }
        Code::Press(Button::Left)
            if resizes || on_border && popup.number("drag") != 0 || popup.number("dragall") != 0 =>
        {
            ed.pointer.drag = Drag::Popup { window, grip, resizes }
        }
        Code::Press(Button::Left) if popup.has_scrollbar && from_end[1] == border[1] => {
            ed.pointer.drag = Drag::Nothing;
            scroll(ed, index, if row < text.row + text.rows / 2 { -1 } else { 1 })
        }
        Code::Press(_) => ed.pointer.drag = Drag::Nothing,
        _ => return false,
    }
    true
}

fn follow_drag(popup: &Popup, window: &Window, pointer: [usize; 2], grip: [usize; 2], resizes: bool) {
    let (frame, text) = (popup.frame, window.area);
    let corner = if resizes {
        [frame.row, frame.col]
    } else {
        [0, 1].map(|axis| pointer[axis].saturating_sub(grip[axis]))
    };
    let changes =
        dict! { "pos" => "topleft", "line" => corner[0] + 1, "col" => corner[1] + 1, "posinvert" => 0 };
    if resizes {
        let rows = (pointer[0] + 1).saturating_sub(frame.row + frame.rows - text.rows).max(1);
        let cols = (pointer[1] + 1).saturating_sub(frame.col + frame.cols - text.cols).max(1);
        [("minheight", rows), ("maxheight", rows), ("minwidth", cols), ("maxwidth", cols)]
            .into_iter()
            .for_each(|(key, size)| changes.insert(key, size));
    }
    changes.entries().into_iter().for_each(|(key, value)| popup.options.insert(key, value));
}

/// Works in the popup that takes the place of the preview window with 'previewpopup'.
pub fn in_preview(ed: &mut Editor, work: impl FnOnce(&mut Editor) -> Result) -> Result {
    let (option, cursor) = (ed.get(opt::PREVIEWPOPUP), scroll::cursor_on_screen(ed, ed.window()));
    let options = dict! {
        "pos" => "botleft", "line" => cursor.row.max(1), "col" => cursor.col + 1, "border" => list![], "close" => "button", "drag" => 1, "resize" => 1,
        "highlight" => item_value(&option, "highlight").unwrap_or_default(),
    };
    for name in ["height", "width"] {
        let size = item_value(&option, name).and_then(|number| number.parse::<i64>().ok()).unwrap_or(0);
        ["min", "max"].into_iter().for_each(|end| options.insert(format!("{end}{name}"), size));
    }
    let index = for_role(ed, Role::Preview, options)?;
    let (window, options) = (ed.popups[index].window, ed.popups[index].options.clone());
    ed.popups[index].owns_buffer = false;
    ed.in_window(window, |ed| {
        work(ed)?;
        ed.window_mut().view.top = ed.cursor().line;
        options.insert("title", cat!(" ", ed.buffer().name, " "));
        Ok(())
    })
}

/// A popup on a running terminal has a size of its own, and takes the keys until it is closed.
pub fn host_terminal(ed: &mut Editor, index: usize, options: &Dict) -> Result {
    for (least, most, usual) in [("minwidth", "maxwidth", 20), ("minheight", "maxheight", 5)] {
        let given = |key| options.number(key).map(|size| size.filter(|size| *size > 0));
        let size = given(least)?.unwrap_or(given(most)?.map_or(usual, |most| most.min(usual)));
        [least, most].into_iter().for_each(|key| options.insert(key, size));
    }
    options.insert("scrollbar", 0i64);
    let window = ed.popups[index].window;
    ed.make_current(window);
    ed.messages.clear();
    ed.modal.stop_insert = matches!(ed.mode, Mode::Insert(_));
    Ok(())
}

/// Adds a line to the window for messages at the bottom, which goes away after some seconds.
pub fn show_message(ed: &mut Editor, text: &[u8], seconds: usize) -> Result {
    let is_new = with_role(ed, Role::Message).is_none_or(|index| ed.popups[index].hidden);
    let options = dict! {
     "pos" => "botleft", "col" => 1, "minwidth" => 9999, "border" => list![1, 0, 0, 0], "firstline" => -1,
     "scrollbar" => 0, "posinvert" => 0, "zindex" => 300, "close" => "click", "time" => seconds * 1000,
     "highlight" => if ed.highlights.find("MessageWindow").is_some() { "MessageWindow" } else { "WarningMsg" },
    };
    let index = for_role(ed, Role::Message, options)?;
    let buffer = ed.windows[ed.popups[index].window].buffer;
    let mut lines = if is_new { Text::default() } else { ed.buffers[buffer].text().clone() };
    text.split(|&byte| byte == b'\n').for_each(|line| lines.push(line));
    ed.buffers[buffer].reset_text(lines);
    Ok(())
}
