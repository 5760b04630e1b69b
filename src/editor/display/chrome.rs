//! The menus, toolbar, tab bar and scrollbars of a frame.

use std::sync::Arc;

use super::status::plain_text;
use crate::base::chars;
use crate::base::pos::LineRange;
use crate::editor::Editor;
use crate::os::path;
use crate::protocol::{
    CellPos, Chrome, Icon, MenuItem, MenuKind, Pointer, PointerArea, Scrollbar, Side, TabLabel, ToolbarStyle,
};
use crate::screen::scroll::Rows;
use crate::screen::{buffer_label, cursor_look};
use crate::state::input::menus::{Menu, MenuMode};
use crate::state::input::mode::Mode;
use crate::state::{State, Window, opt};

/// The tools that have an icon by their name, in the order of `BuiltIn00` to `BuiltIn30`.
const TOOLS: &str = "New Open Save Undo Redo Cut Copy Paste Print Help Find SaveAll SaveSesn NewSesn LoadSesn RunScript Replace \
    WinClose WinMax WinMin WinSplit Shell FindPrev FindNext FindHelp Make TagJump RunCtags WinVSplit WinMaxWidth WinMinWidth";

/// The menus as they were last sent, for each mode, with the version that they were made from.
#[derive(Default)]
pub struct MenuCache([Option<(u64, Arc<[MenuItem]>)>; 8]);

/// Which of the built-in icons a tool's name asks for.
pub fn icon_number(name: &str) -> Option<usize> {
    let numbered = name.strip_prefix("BuiltIn").and_then(|digits| digits.parse().ok());
    numbered.or(TOOLS.split(' ').position(|known| known == name))
}

fn icon(state: &State, tool: &Menu) -> Icon {
    let name =
        if tool.icon.is_empty() { tool.untranslated.as_ref().unwrap_or(&tool.name) } else { &tool.icon };
    let folders = state.get(opt::RUNTIMEPATH);
    let in_bitmaps = folders.split(',').flat_map(|folder| {
        ["svg", "png", "xpm", "bmp"].map(|kind| format!("{folder}/bitmaps/{name}.{kind}"))
    });
    let file = (!tool.icon.is_empty())
        .then(|| name.clone())
        .into_iter()
        .chain(in_bitmaps)
        .find(|file| path::exists(file.as_bytes()));
    file.map(|file| Icon::File(file.into()))
        .or(icon_number(name).or(icon_number(&tool.name)).map(Icon::BuiltIn))
        .unwrap_or_default()
}

/// With `greyed`, items that do nothing in this mode are shown in grey, and otherwise left out.
fn menu_items(state: &State, parent: &Menu, mode: MenuMode, greyed: bool) -> Vec<MenuItem> {
    let shown = parent
        .children
        .iter()
        .filter(|menu| greyed || parent.name.is_empty() || menu.modes() & mode.bit() != 0);
    let item = |menu: &Menu| MenuItem {
        name: menu.name.clone(),
        mnemonic: menu.mnemonic,
        keys: menu.keys_text().into(),
        tip: menu.actions[MenuMode::Tip as usize]
            .iter()
            .flat_map(|tip| &tip.keys)
            .filter_map(|key| key.as_char())
            .collect(),
        enabled: menu.modes() & !menu.disabled & mode.bit() != 0,
        icon: if parent.is_called("ToolBar") && !menu.is_separator() {
            icon(state, menu)
        } else {
            Icon::None
        },
        kind: match () {
            _ if menu.is_separator() => MenuKind::Separator,
            _ if menu.children.is_empty() => MenuKind::Item,
            _ => MenuKind::Submenu(menu_items(state, menu, mode, greyed && menu.name != "PopUp")),
        },
    };
    shown.map(item).collect()
}

fn toolbar_style(state: &State) -> Option<ToolbarStyle> {
    let has = |item| state.has_item(opt::TOOLBAR, item);
    let sizes = [("tiny", 16), ("medium", 24), ("large", 32), ("huge", 40), ("giant", 48)];
    let icon_size =
        sizes.iter().find(|size| state.has_item(opt::TOOLBARICONSIZE, size.0)).map_or(20, |size| size.1);
    let style = ToolbarStyle { icons: has("icons"), text: has("text"), tooltips: has("tooltips"), icon_size };
    (state.has_flag(opt::GUIOPTIONS, 'T') && (style.icons || style.text)).then_some(style)
}

fn vertical_bar(state: &State, window: &Window, side: Side) -> Scrollbar {
    let (rows, top) = (Rows::new(state, window), window.view.top);
    let size = if rows.last_shown() < rows.last_line {
        (rows.last_shown() + 1).saturating_sub(top)
    } else {
        window.area.rows
    }
    .max(1);
    // The last line can be scrolled to the top.
    let total = rows.last_line + size - 1;
    Scrollbar {
        side,
        window: window.id.0 as u64,
        first_row: window.area.row,
        rows: window.area.rows,
        value: top - 1,
        size,
        total,
    }
}

fn bottom_bar(state: &State) -> Scrollbar {
    const MAX_MEASURED: usize = 100_000;
    let window = state.window();
    let lines = match state.has_flag(opt::GUIOPTIONS, 'h') {
        true => LineRange::one(window.cursor.line),
        false => LineRange::new(window.view.top, window.view.top + window.area.rows),
    };
    let widths = state.text().lines(lines).filter(|_| !state.get(opt::WRAP));
    let longest = widths
        .map(|line| if line.len() > MAX_MEASURED { line.len() } else { chars::str_cells(line) })
        .max()
        .unwrap_or(0);
    let (size, value) = (window.area.cols, window.view.left);
    Scrollbar {
        side: Side::Bottom,
        window: window.id.0 as u64,
        first_row: 0,
        rows: 0,
        value,
        size,
        total: longest.max(value + size),
    }
}

/// With a bar on each side, the current window uses the nearer one, and the other serves the
/// windows at its edge. A single bar serves the column of the current window.
fn scrollbars(state: &State) -> Vec<Scrollbar> {
    let (windows, columns, own) = (state.tab().windows(), state.get(opt::COLUMNS), state.window().area);
    let is_split = windows.iter().any(|id| state.windows[*id].has_separator);
    let has = |always, if_split| {
        state.has_flag(opt::GUIOPTIONS, always) || is_split && state.has_flag(opt::GUIOPTIONS, if_split)
    };
    let (left, right, is_leftish) = (has('l', 'L'), has('r', 'R'), own.col + own.cols / 2 < columns / 2);
    let served = [
        (Side::Left, left, if is_leftish || !right { own.col } else { 0 }),
        (
            Side::Right,
            right,
            if !is_leftish || !left { (own.col + own.cols).saturating_sub(1) } else { columns - 1 },
        ),
    ];
    let mut bars = Vec::new();
    for (side, _, col) in served.into_iter().filter(|side| side.1) {
        let crossed = windows
            .iter()
            .map(|id| &state.windows[*id])
            .filter(|window| (window.area.col..=window.area.col + window.area.cols).contains(&col));
        bars.extend(crossed.map(|window| vertical_bar(state, window, side)));
    }
    bars.extend(state.has_flag(opt::GUIOPTIONS, 'b').then(|| bottom_bar(state)));
    bars
}

/// What 'mouseshape' has for a mode or a place.
fn shape_name(state: &State, mode: &str) -> String {
    let option = state.get(opt::MOUSESHAPE);
    let mut parts = option.split(',').filter_map(|part| part.split_once(':'));
    let part = parts.rfind(|(modes, _)| modes.split('-').any(|listed| listed == mode || listed == "a"));
    part.map_or("arrow", |part| part.1).into()
}

fn pointer_mode(state: &State) -> &str {
    if state.mode == Mode::More { "m" } else { cursor_look::mode_name(state) }
}

fn pointer_for(state: &State, mode: &str) -> Pointer {
    match &*shape_name(state, mode) {
        "beam" | "pencil" => Pointer::Beam,
        "blank" => Pointer::Blank,
        "busy" => Pointer::Busy,
        "crosshair" => Pointer::Crosshair,
        "hand1" | "hand2" => Pointer::Hand,
        "leftright" | "lrsizing" => Pointer::LeftRight,
        "no" => Pointer::No,
        "question" => Pointer::Question,
        "updown" | "udsizing" => Pointer::UpDown,
        _ => Pointer::Arrow,
    }
}

fn pointer_areas(state: &State) -> Vec<PointerArea> {
    let area = |row, col, rows, cols, pointer| PointerArea {
        start: CellPos { row, col },
        end: CellPos { row: row + rows, col: col + cols },
        pointer,
    };
    let edges = |window: &Window| {
        let at = window.area;
        let status = window
            .has_status_line()
            .then(|| area(at.row + at.rows, at.col, window.status_rows, at.cols, pointer_for(state, "s")));
        status.into_iter().chain(
            window
                .has_separator
                .then(|| area(at.row, at.col + at.cols, at.rows + 1, 1, pointer_for(state, "vs"))),
        )
    };
    let tab_line = area(0, 0, state.first_row(), state.get(opt::COLUMNS), Pointer::Arrow);
    state.tab().windows().into_iter().flat_map(|id| edges(&state.windows[id])).chain([tab_line]).collect()
}

impl Editor {
    /// Only a window has a pointer whose shape is known.
    pub fn pointer_name(&self) -> String {
        let (row, col) = (self.pointer.row as usize, self.pointer.col as usize);
        let edge = |window: &Window| {
            let at = window.area;
            let (is_level, is_below) =
                ((at.row..=at.row + at.rows).contains(&row), (at.col..at.col + at.cols).contains(&col));
            let on_status = window.has_status_line() && is_below && row == at.row + at.rows;
            let on_separator = window.has_separator && is_level && col == at.col + at.cols;
            on_status.then_some("s").or(on_separator.then_some("vs"))
        };
        let place = self.tab().windows().into_iter().find_map(|id| edge(&self.windows[id]));
        if self.has_gui { shape_name(self, place.unwrap_or(pointer_mode(self))) } else { String::new() }
    }

    fn tab_label(&mut self, index: usize) -> Option<TabLabel> {
        let window = self.tabs.get(index).map(|_| self.current_window_of(index))?;
        self.script.set_vim("lnum", index + 1);
        let mut custom = |option| {
            self.formatted(option, window, 500, ' ')
                .map(|line| plain_text(&line))
                .filter(|text| !text.is_empty())
        };
        let (text, tip) = (custom(opt::GUITABLABEL), custom(opt::GUITABTOOLTIP));
        let (buffer, windows) =
            (&self.buffers[self.windows.get(window)?.buffer], self.tabs.get(index)?.windows());
        let is_modified =
            windows.iter().any(|id| self.buffers[self.windows[*id].buffer].has_unsaved_changes());
        let plain = || {
            format!(
                "{}{}",
                if is_modified { "• " } else { "" },
                chars::printable(path::tail(&buffer_label(buffer)))
            )
        };
        let tip = tip.unwrap_or_else(|| chars::printable(&path::abbreviate_home(&buffer.file.path)));
        Some(TabLabel { text: text.unwrap_or_else(plain), tip, current: index == self.tab_index })
    }

    pub fn chrome(&mut self) -> Chrome {
        let count = if self.shows_tabs() && self.uses_tab_bar() { self.tabs.len() } else { 0 };
        let tabs = (0..count).filter_map(|index| self.tab_label(index)).collect();
        let (state, flag) = (&self.state, |flag| self.state.has_flag(opt::GUIOPTIONS, flag));
        let (mode, version) = (state.menu_mode(), state.menus.version() * 2 + u64::from(flag('g')));
        let cached = &mut self.menu_cache.0[mode as usize];
        cached.take_if(|cached| cached.0 != version);
        Chrome {
            menus: cached
                .get_or_insert_with(|| {
                    (version, menu_items(state, state.menus.root(), mode, flag('g')).into())
                })
                .1
                .clone(),
            menu_bar: flag('m'),
            tear_offs: flag('t'),
            toolbar: toolbar_style(state),
            tabs,
            scrollbars: scrollbars(state),
            pointer: pointer_for(state, pointer_mode(state)),
            pointer_areas: pointer_areas(state),
            balloon: state.pointer.balloon.clone(),
            dark: flag('d'),
            keep_size: flag('k'),
        }
    }
}
