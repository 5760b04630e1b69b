//! The mouse. An event first becomes a key, so that it can be mapped, and is then carried out.

use std::time::{Duration, Instant};

use super::modeless;
use crate::action::desktop::menus;
use crate::action::display::popups;
use crate::action::edit::visual;
use crate::action::navigation::scroll;
use crate::action::workspace::windows::{self, tabs};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::id::WindowId;
use crate::base::key::{self, Button, Code, Key, Mods};
use crate::base::pos::{Direction, Pos, Shape};
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::engine::layout::Axis;
use crate::protocol::{Mouse, MouseAction};
use crate::screen::scroll::pos_in_window;
use crate::screen::tab_panel;
use crate::screen::{self};
use crate::state::autocommands::events::Event;
use crate::state::input::menus::MenuMode;
use crate::state::input::mode::Mode;
use crate::state::input::pointer::Drag;
use crate::state::opt;

const WHEEL_LINES: usize = 3;
const WHEEL_COLUMNS: usize = 6;

/// Whether 'mouse' covers the current mode.
pub fn is_enabled(ed: &Editor) -> bool {
    let letter = match ed.mode {
        Mode::Insert(_) => 'i',
        Mode::CommandLine => 'c',
        Mode::HitEnter | Mode::More => 'r',
        _ if ed.visual.is_some() => 'v',
        _ => 'n',
    };
    ed.has_flag(opt::MOUSE, letter) || ed.has_flag(opt::MOUSE, 'a')
}

pub fn receive(ed: &mut Editor, event: Mouse) -> Result {
    let before = (
        std::mem::replace(&mut ed.pointer.row, event.row),
        std::mem::replace(&mut ed.pointer.col, event.col),
    );
    if event.action == MouseAction::Move && before == (event.row, event.col) {
        return Ok(());
    }
    ed.hide_balloon();
    let code = match event.action {
        MouseAction::Wheel(wheel) => {
            [Code::WheelUp, Code::WheelDown, Code::WheelLeft, Code::WheelRight][wheel as usize]
        }
        MouseAction::Move => return moved(ed),
        MouseAction::Press(button) => {
            let (now, limit) = (Instant::now(), Duration::from_millis(ed.get(opt::MOUSETIME) as u64));
            let last = ed.pointer.last_press.replace((now, button, event.row, event.col));
            let repeats = last.is_some_and(|(then, its, row, col)| {
                now - then < limit && (its, row, col) == (button, event.row, event.col)
            });
            ed.pointer.clicks = if repeats { ed.pointer.clicks % 4 + 1 } else { 1 };
            Code::Press(button)
        }
        MouseAction::Drag(button) => Code::Drag(button),
        MouseAction::Release(button) => Code::Release(button),
    };
    let is_prompted = matches!(ed.mode, Mode::HitEnter | Mode::More) && !ed.has_flag(opt::MOUSE, 'r');
    let is_elsewhere = event.mods == Mods::CTRL | Mods::SHIFT || is_prompted || !is_enabled(ed);
    if is_elsewhere && !matches!(event.action, MouseAction::Wheel(_)) {
        return modeless::run(ed, code);
    }
    if ed.mode != Mode::CommandLine {
        ed.pointer.modeless = None;
    }
    let clicks =
        if matches!(event.action, MouseAction::Wheel(_)) { 0 } else { ed.pointer.clicks.saturating_sub(1) };
    let mods = event.mods | Mods::from_bits_retain(Mods::DOUBLE_CLICK.bits() * clicks);
    ed.typeahead.push_back(&[Key { code, mods }], Source::TYPED);
    Ok(())
}

fn moved(ed: &mut Editor) -> Result {
    ed.restart_balloon();
    ed.close_moved_popups();
    if ed.get(opt::MOUSEMOVEEVENT) {
        ed.typeahead.push_back(&[Key::plain(Code::MouseMove)], Source::TYPED);
    }
    let follows = ed.get(opt::MOUSEFOCUS)
        && ed.mode == Mode::Normal
        && ed.visual.is_none()
        && ed.modal.pending.shown.is_empty();
    window_under(ed).filter(|_| follows).map_or(Ok(()), |window| windows::enter(ed, window))
}

fn cell(ed: &Editor) -> (usize, usize) {
    (ed.pointer.row.max(0) as usize, ed.pointer.col.max(0) as usize)
}

pub fn window_under(ed: &Editor) -> Option<WindowId> {
    let (row, col) = cell(ed);
    ed.window_at(row, col.min(ed.get(opt::COLUMNS) - 1))
}

/// The text in a window that is nearest to the pointer.
pub fn place_in(ed: &Editor, id: WindowId) -> Pos {
    let ((row, col), window) = (cell(ed), &ed.windows[id]);
    let row = row.saturating_sub(window.area.row).min(window.area.rows.saturating_sub(1));
    pos_in_window(
        ed,
        window,
        row,
        col.saturating_sub(window.area.col).min(window.area.cols.saturating_sub(1)),
    )
}

fn feed(ed: &mut Editor, keys: &str) {
    ed.typeahead.push_front(&key::typing(keys.as_bytes()).collect::<Vec<_>>(), Source::UNMAPPED);
}

/// In Insert mode, what may move the cursor is done as one Normal mode command.
pub fn run_in_insert(ed: &mut Editor, key: Key) -> Result {
    match key.code {
        Code::Press(Button::Middle) => feed(ed, "\x12\x10*"),
        Code::Press(Button::Right) if wants_menu(ed) => return menus::pop_up(ed, vec!["PopUp".into()], None),
        Code::Drag(_) if ed.pointer.drag == Drag::Select && place_in(ed, ed.current) == ed.cursor() => {}
        Code::Press(_) | Code::Drag(_) => {
            ed.typeahead.push_front(&[Key::ctrl('\\'), Key::ctrl('O'), key], Source::UNMAPPED)
        }
        _ => return run(ed, key),
    }
    Ok(())
}

/// On the command line a click places the cursor, and the middle button pastes.
pub fn run_in_command_line(ed: &mut Editor, key: Key) -> Result {
    let (columns, (row, col)) = (ed.get(opt::COLUMNS), cell(ed));
    let cursor = ed.screen.cursor();
    modeless::run(ed, key.code)?;
    match (key.code, ed.modal.command_lines.last_mut()) {
        (Code::Press(Button::Middle), _) => feed(ed, "\x12\x12*"),
        (Code::Press(Button::Left), Some(line))
            if row >= cursor.row.saturating_sub(line.text.len() / columns) =>
        {
            let wanted = (chars::str_cells(&line.text[..line.cursor]) + row * columns + col)
                .checked_sub(cursor.row * columns + cursor.col);
            let mut starts = chars::clusters(&line.text).map(|(at, _)| at).chain([line.text.len()]);
            line.cursor = wanted.map_or(line.cursor, |wanted| {
                starts.find(|at| chars::str_cells(&line.text[..*at]) >= wanted).unwrap_or(line.text.len())
            });
        }
        _ => {}
    }
    Ok(())
}

fn wants_menu(ed: &Editor) -> bool {
    let can_have_items = ed.menus.root().find(&["PopUp".into()]).is_some() || ed.listens_to(Event::MenuPopup);
    ed.get(opt::MOUSEMODEL).starts_with("popup") && can_have_items
}

/// The item runs in its window, and the current one stays as it is.
fn click_bar(ed: &mut Editor, window: WindowId) -> Result {
    ed.pointer.drag = Drag::Nothing;
    let button =
        screen::overlay::menu::bar_buttons(&ed.windows[window]).find(|(_, cols)| cols.contains(&cell(ed).1));
    let Some(action) = button.and_then(|(item, _)| item.actions[MenuMode::Normal as usize].clone()) else {
        return Ok(());
    };
    ed.in_window(window, |ed| {
        let visual = ed.visual.take();
        let outcome = ed.run_keys(&action.keys, action.source());
        ed.visual = visual.filter(|_| ed.current == window);
        outcome
    })
}

/// In Normal and Visual mode.
pub fn run(ed: &mut Editor, key: Key) -> Result {
    if popups::take_mouse(ed, key.code) {
        return Ok(());
    }
    let (shift, ctrl) = (key.mods.contains(Mods::SHIFT), key.mods.contains(Mods::CTRL));
    let clicks = (key.mods & Mods::QUADRUPLE_CLICK).bits() / Mods::DOUBLE_CLICK.bits() + 1;
    let has_menu = ed.get(opt::MOUSEMODEL).starts_with("popup");
    match key.code {
        Code::WheelUp | Code::WheelDown | Code::WheelLeft | Code::WheelRight => {
            turn_wheel(ed, key.code, shift || ctrl)
        }
        Code::Press(_) if ed.tab_panel_cols().contains(&cell(ed).1) => {
            ed.pointer.drag = Drag::Nothing;
            let tab = tab_panel::tab_at(ed, cell(ed).0).unwrap_or((ed.tab_index + 1) % ed.tabs.len());
            return tabs::go(ed, tab);
        }
        Code::Press(button) if cell(ed).0 < ed.first_row() => return click_tab_line(ed, button, clicks),
        Code::Press(_)
            if let Some(id) = window_under(ed).filter(|id| cell(ed).0 < ed.windows[*id].area.row) =>
        {
            return click_bar(ed, id);
        }
        Code::Press(Button::Left) if shift && has_menu => extend(ed, key.mods),
        Code::Press(Button::Left) if shift || ctrl => {
            click(ed, 1).map(|()| feed(ed, if ctrl { "\x1d" } else { "*" }))?
        }
        Code::Press(Button::Left) => click(ed, clicks)?,
        Code::Press(Button::Right) if ctrl => feed(ed, "\x14"),
        Code::Press(Button::Right) if shift && !has_menu => click(ed, 1).map(|()| feed(ed, "#"))?,
        Code::Press(Button::Right) if has_menu => return open_menu(ed),
        Code::Press(Button::Right) => extend(ed, key.mods),
        Code::Press(Button::Middle) if ed.visual.is_some() => feed(ed, "\"*p"),
        Code::Press(Button::Middle) => click(ed, 1).map(|()| feed(ed, "\"*P"))?,
        Code::Press(Button::X1) => feed(ed, "\x0f"),
        Code::Press(Button::X2) => feed(ed, "\t"),
        Code::Drag(Button::Left | Button::Right) => drag(ed, key.mods),
        Code::Release(_) => ed.pointer.drag = Drag::Nothing,
        Code::MouseMove => {
            ed.restart_balloon();
            ed.close_moved_popups();
        }
        _ => {}
    }
    Ok(())
}

fn turn_wheel(ed: &mut Editor, code: Code, by_page: bool) {
    ed.in_window(window_under(ed).unwrap_or(ed.current), |ed| {
        let (area, left) = (ed.window().area, ed.window().view.left);
        let (lines, cols) =
            if by_page { (area.rows.max(1), area.cols) } else { (WHEEL_LINES, WHEEL_COLUMNS) };
        match code {
            Code::WheelUp | Code::WheelDown => {
                let direction = Direction::forward_if(code == Code::WheelDown);
                if by_page && ed.mode == Mode::Normal {
                    scroll::by_pages(ed, direction, 1).unwrap_or_default()
                } else {
                    scroll::by_lines(ed, direction, lines)
                }
            }
            _ if ed.get(opt::WRAP) => {}
            _ => scroll::set_left(ed, Direction::forward_if(code == Code::WheelRight).step(left, cols)),
        }
    });
}

fn open_menu(ed: &mut Editor) -> Result {
    let selected = |ed: &Editor, pos: Pos| {
        ed.visual.is_some_and(|visual| {
            (visual.start.min(ed.cursor()).line..=visual.start.max(ed.cursor()).line).contains(&pos.line)
        })
    };
    if &*ed.get(opt::MOUSEMODEL) == "popup_setpos"
        && !(window_under(ed) == Some(ed.current) && selected(ed, place_in(ed, ed.current)))
    {
        click(ed, 1)?;
    }
    ed.pointer.drag = Drag::Nothing;
    if wants_menu(ed) { menus::pop_up(ed, vec!["PopUp".into()], None) } else { Ok(()) }
}

/// What a click in the tab line is on: `T` or `X`, and the number of the tab page.
fn tab_line_target(ed: &Editor) -> Option<(u8, usize)> {
    let (col, mut end) = (cell(ed).1, ed.window_cols().start);
    let mut reaches = |cells: usize| {
        end += cells;
        end > col
    };
    match &ed.custom_lines.tabs {
        Some(line) => line.iter().find(|glyph| reaches(chars::cells(&glyph.text)))?.look.click,
        None if col + 1 == ed.window_cols().end && ed.tabs.len() > 1 => Some((b'X', 999)),
        None => screen::tab_labels(ed)
            .position(|label| reaches(chars::str_cells(label.as_bytes())))
            .map(|index| (b'T', index + 1)),
    }
}

fn click_tab_line(ed: &mut Editor, button: Button, clicks: u8) -> Result {
    ed.pointer.drag = Drag::Tab;
    match (tab_line_target(ed), button) {
        (Some((b'X', 999)), _) => tabs::close(ed, ed.tab_index, false),
        (Some((b'X', number)), _) | (Some((_, number)), Button::Middle) => tabs::close(ed, number - 1, false),
        _ if clicks == 2 => tabs::open(ed, None),
        (Some((_, number)), _) => tabs::go(ed, number - 1),
        (None, _) => tabs::go(ed, (ed.tab_index + 1) % ed.tabs.len()),
    }
}

fn start_selection(ed: &mut Editor, shape: Shape) {
    let select = ed.has_item(opt::SELECTMODE, "mouse");
    visual::start(ed, shape, select);
}

fn move_cursor(ed: &mut Editor, pos: Pos) {
    let pos = ed.clamped(pos);
    ed.set_cursor(pos);
}

/// The first and last characters of the run of one class at a place.
fn word_at(ed: &Editor, pos: Pos) -> (Pos, Pos) {
    let line = ed.text().line(pos.line);
    let class = |col: usize| chars::class(chars::char_at(line, col), &ed.buffer().keyword);
    let is_alike = |col: &usize| *col < line.len() && class(*col) == class(pos.col);
    let first =
        std::iter::successors(Some(pos.col), |col| (*col > 0).then(|| chars::prev_cluster(line, *col)))
            .take_while(is_alike)
            .last();
    let last = std::iter::successors(Some(pos.col), |col| Some(chars::next_cluster(line, *col)))
        .take_while(is_alike)
        .last()
        .unwrap_or(pos.col);
    let end = if ed.has_item(opt::SELECTION, "exclusive") { chars::next_cluster(line, last) } else { last };
    (pos.with_col(first.unwrap_or(pos.col)), pos.with_col(end))
}

fn click(ed: &mut Editor, clicks: u8) -> Result {
    ed.pointer.drag = Drag::Nothing;
    let Some(id) = window_under(ed) else { return Ok(()) };
    let ((row, col), area) = (cell(ed), ed.windows[id].area);
    let edge = (row == area.row + area.rows)
        .then_some(Axis::Height)
        .or((col == area.col + area.cols && ed.windows[id].has_separator).then_some(Axis::Width));
    if edge.is_none() || id != ed.current {
        visual::end(ed);
    }
    if edge != Some(Axis::Width) {
        windows::enter(ed, id)?;
    }
    ed.pointer.drag = edge.map_or(Drag::Select, |axis| Drag::Edge(id, axis));
    if edge.is_some() || ed.current != id {
        return Ok(());
    }
    move_cursor(ed, place_in(ed, id));
    match clicks {
        2 if ed.line().get(ed.cursor().col).is_some_and(|byte| b"()[]{}".contains(byte)) => {
            start_selection(ed, Shape::Chars);
            feed(ed, if ed.visual.is_some_and(|visual| visual.select) { "\x0f%" } else { "%" });
        }
        2 => {
            let (first, last) = word_at(ed, ed.cursor());
            move_cursor(ed, first);
            start_selection(ed, Shape::Chars);
            move_cursor(ed, last);
            ed.pointer.drag = Drag::SelectWords(first, last);
        }
        3 => start_selection(ed, Shape::Lines),
        4 => start_selection(ed, Shape::Block),
        _ => {}
    }
    Ok(())
}

/// Moves the end of the selection that is nearer to the pointer, or starts one at the cursor.
fn extend(ed: &mut Editor, mods: Mods) {
    if window_under(ed) != Some(ed.current) {
        return;
    }
    let (pos, cursor) = (place_in(ed, ed.current), ed.cursor());
    let distance = |end: Pos| (end.line.abs_diff(pos.line), end.col.abs_diff(pos.col));
    match &mut ed.visual {
        Some(visual) if distance(visual.start) < distance(cursor) => visual.start = cursor,
        Some(_) => {}
        None => start_selection(ed, if mods.contains(Mods::ALT) { Shape::Block } else { Shape::Chars }),
    }
    move_cursor(ed, pos);
    ed.pointer.drag = Drag::Select;
}

fn drag(ed: &mut Editor, mods: Mods) {
    let (row, col) = (ed.pointer.row as isize, ed.pointer.col as isize);
    match ed.pointer.drag {
        Drag::Nothing | Drag::Popup { .. } => {}
        Drag::Tab => tab_line_target(ed)
            .filter(|target| target.0 == b'T')
            .into_iter()
            .for_each(|(_, number)| tabs::reorder(ed, ed.tab_index, number - 1)),
        Drag::Edge(id, axis) => {
            let Some(area) = ed.windows.get(id).map(|window| window.area) else { return };
            let by = if axis == Axis::Height {
                row - (area.row + area.rows) as isize
            } else {
                col - (area.col + area.cols) as isize
            };
            windows::drag_edge(ed, id, axis, by);
        }
        Drag::Select | Drag::SelectWords(..) => drag_selection(ed, mods),
    }
}

fn drag_selection(ed: &mut Editor, mods: Mods) {
    let (area, row) = (ed.window().area, ed.pointer.row as isize);
    let beyond = if row < area.row as isize {
        row - area.row as isize
    } else {
        (row + 1 - (area.row + area.rows) as isize).max(0)
    };
    let mut pos = place_in(ed, ed.current);
    // Past the edge the cursor leaves the window, and the view follows it.
    pos.line = pos.line.saturating_add_signed(beyond).clamp(1, ed.last_line());
    if ed.visual.is_none() && ed.clamped(pos) != ed.cursor() {
        start_selection(ed, if mods.contains(Mods::ALT) { Shape::Block } else { Shape::Chars });
    }
    if let Drag::SelectWords(first, last) = ed.pointer.drag {
        let (word, is_backward) = (word_at(ed, pos), pos < first);
        pos = if is_backward { word.0 } else { word.1 };
        ed.visual.iter_mut().for_each(|visual| visual.start = if is_backward { last } else { first });
    }
    move_cursor(ed, pos);
}
