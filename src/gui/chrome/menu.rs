//! Open menus: a stack of panels that the pointer and the keys drive.

use super::{Canvas, Target};
use crate::gui::draw::Rect;
use crate::gui::font::{Symbol, Type};
use crate::gui::keyboard::Stroke;
use crate::protocol::{MenuItem, MenuKind, MenuPath};

/// What the user asked of a menu.
#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    Stay,
    Close,
    Run(MenuPath),
    TearOff(MenuPath),
    /// Open the menu this many places along the bar.
    Neighbour(isize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Under a name in the menu bar.
    Bar(Rect),
    /// Under the pointer or a cell.
    Popup(Rect),
    /// It fills a window of its own.
    Window,
    /// Beside the selected row of the level before.
    Parent,
}

struct Level {
    path: MenuPath,
    anchor: Anchor,
    selected: Option<usize>,
    /// The first item that shows, in a menu that is too long for the window.
    first: usize,
    /// Whether to scroll to the selected item at the next drawing.
    reveal: bool,
}

pub struct OpenMenu {
    levels: Vec<Level>,
    /// Mnemonics are underlined once a key was used.
    pub by_keys: bool,
}

const ROW: i32 = 26;
const SEPARATOR: i32 = 9;
const STRIP: i32 = 14;
const PADDING: i32 = 5;

fn items<'a>(menus: &'a [MenuItem], path: &[String]) -> &'a [MenuItem] {
    MenuItem::find(menus, path).map_or(&[], MenuItem::children)
}

fn is_selectable(item: &MenuItem) -> bool {
    item.enabled && item.kind != MenuKind::Separator
}

pub fn has_mnemonic(item: &MenuItem, key: char) -> bool {
    let marked = item.mnemonic.and_then(|at| item.name.get(at..)?.chars().next());
    marked.is_some_and(|marked| marked.to_lowercase().eq(key.to_lowercase()))
}

impl Level {
    fn new(path: MenuPath, anchor: Anchor) -> Level {
        Level { path, anchor, selected: None, first: 0, reveal: false }
    }

    /// Selects the next item that can be picked, going round at the ends.
    fn step(&mut self, items: &[MenuItem], forward: bool) {
        let count = items.len();
        let start = self.selected.unwrap_or(if forward { count.saturating_sub(1) } else { 0 }).min(count);
        let mut order = (1..=count).map(|n| if forward { start + n } else { start + count - n } % count);
        self.selected = order.find(|index| is_selectable(&items[*index]));
        self.reveal = true;
    }
}

impl OpenMenu {
    pub fn new(path: MenuPath, anchor: Anchor) -> OpenMenu {
        OpenMenu { levels: vec![Level::new(path, anchor)], by_keys: false }
    }

    pub fn path(&self) -> &[String] {
        &self.levels[0].path
    }

    /// The name in the menu bar that this hangs from.
    pub fn bar_name(&self) -> Option<&str> {
        self.path().first().filter(|_| matches!(self.levels[0].anchor, Anchor::Bar(_))).map(String::as_str)
    }

    /// The innermost selected item.
    pub fn selected<'a>(&self, menus: &'a [MenuItem]) -> Option<(Target, &'a MenuItem)> {
        self.levels.iter().enumerate().rev().find_map(|(level, at)| {
            let index = at.selected?;
            Some((Target::MenuItem { level, index }, items(menus, &at.path).get(index)?))
        })
    }

    pub fn scroll(&mut self, level: usize, rows: i32) {
        self.levels.truncate(level + 1);
        if let Some(level) = self.levels.get_mut(level) {
            level.first = level.first.saturating_add_signed(rows as isize);
        }
    }

    /// The pointer has moved onto `target`.
    pub fn hover(&mut self, menus: &[MenuItem], target: Option<Target>) {
        match target {
            Some(Target::MenuItem { level, index }) if self.levels[0].anchor != Anchor::Window => {
                self.select(menus, level, index);
            }
            Some(Target::MenuItem { index, .. }) => self.levels[0].selected = Some(index),
            _ => self.levels.iter_mut().last().into_iter().for_each(|level| level.selected = None),
        }
    }

    /// Selects an item and opens its submenu. Gives the path of one that has none.
    fn select(&mut self, menus: &[MenuItem], level: usize, index: usize) -> Option<MenuPath> {
        self.levels.truncate(level + 1);
        let at = self.levels.get_mut(level)?;
        let item = items(menus, &at.path).get(index).filter(|item| is_selectable(item));
        at.selected = item.map(|_| index);
        let path = [at.path.as_slice(), std::slice::from_ref(&item?.name)].concat();
        if item?.kind == MenuKind::Item {
            return Some(path);
        }
        self.levels.push(Level::new(path, Anchor::Parent));
        None
    }

    pub fn click(&mut self, menus: &[MenuItem], target: Target) -> Outcome {
        match target {
            Target::MenuItem { level, index } => match self.select(menus, level, index) {
                Some(path) => return Outcome::Run(path),
                // A torn-off menu has no room for a submenu, so that gets a window too.
                None if self.levels[0].anchor == Anchor::Window && self.levels.len() > 1 => {
                    return Outcome::TearOff(self.levels.remove(1).path);
                }
                None => {}
            },
            Target::MenuTear { level } if level < self.levels.len() => {
                return Outcome::TearOff(self.levels[level].path.clone());
            }
            Target::MenuScroll { level, rows } => self.scroll(level, rows),
            _ => {}
        }
        Outcome::Stay
    }

    pub fn key(&mut self, menus: &[MenuItem], stroke: &Stroke) -> Outcome {
        self.by_keys = true;
        let level = self.levels.len() - 1;
        let at = &mut self.levels[level];
        let items = items(menus, &at.path);
        let on_submenu =
            at.selected.and_then(|index| items.get(index)).is_some_and(|item| item.kind != MenuKind::Item);
        let mut pick = None;
        match stroke {
            Stroke::Down | Stroke::Tab => at.step(items, true),
            Stroke::Up | Stroke::BackTab => at.step(items, false),
            Stroke::Home | Stroke::End | Stroke::PageUp | Stroke::PageDown => {
                at.selected = None;
                at.step(items, matches!(stroke, Stroke::Home | Stroke::PageUp));
            }
            Stroke::Left | Stroke::Escape if level > 0 => self.levels.truncate(level),
            Stroke::Escape => return Outcome::Close,
            Stroke::Left => return Outcome::Neighbour(-1),
            Stroke::Right if !on_submenu => return Outcome::Neighbour(1),
            Stroke::Right | Stroke::Enter | Stroke::Char(' ') => pick = at.selected,
            Stroke::Char(key) | Stroke::Alt(key) => {
                pick = items.iter().position(|item| is_selectable(item) && has_mnemonic(item, *key));
            }
            _ => {}
        }
        let Some(index) = pick else { return Outcome::Stay };
        let outcome = self.click(menus, Target::MenuItem { level, index });
        if let Some(opened) = self.levels.get_mut(level + 1) {
            opened.step(self::items(menus, &opened.path), true);
        }
        outcome
    }

    pub fn draw(&mut self, canvas: &mut Canvas, menus: &[MenuItem], tear_offs: bool) {
        let tear = tear_offs && matches!(self.levels[0].anchor, Anchor::Bar(_));
        let mut parent_row = Rect::default();
        for (number, level) in self.levels.iter_mut().enumerate() {
            let panel = Panel { items: items(menus, &level.path), number, tear, mnemonics: self.by_keys };
            let size = panel.size(canvas);
            let rect = place(canvas, level.anchor, size, parent_row);
            if level.anchor == Anchor::Window {
                canvas.begin(rect);
                canvas.fill(rect, canvas.theme.panel);
            } else {
                canvas.panel(rect, 9);
            }
            parent_row = panel.draw(canvas, level, rect.inset(canvas.px(PADDING), canvas.px(PADDING)));
        }
    }

    /// The size of a window that holds the whole menu.
    pub fn size(&self, canvas: &mut Canvas, menus: &[MenuItem]) -> (i32, i32) {
        Panel { items: items(menus, self.path()), number: 0, tear: false, mnemonics: false }.size(canvas)
    }
}

/// Where a panel goes. It always lies in the window, and scrolls if it is too long for that.
fn place(canvas: &Canvas, anchor: Anchor, (w, h): (i32, i32), parent_row: Rect) -> Rect {
    let mut room = canvas.bounds.inset(canvas.px(2), canvas.px(2));
    let (x, y) = match anchor {
        Anchor::Window => return canvas.bounds,
        Anchor::Bar(name) => {
            room = room.intersect(Rect { y: name.bottom() + canvas.px(2), ..room });
            (name.x, room.y)
        }
        Anchor::Popup(at) => (at.x, at.bottom()),
        Anchor::Parent => {
            let leftward = parent_row.right() + w > room.right() && parent_row.x >= w;
            (if leftward { parent_row.x - w } else { parent_row.right() }, parent_row.y - canvas.px(PADDING))
        }
    };
    Rect::new(x, y, w.min(room.w), h.min(room.h)).kept_in(room)
}

struct Panel<'a> {
    items: &'a [MenuItem],
    number: usize,
    tear: bool,
    mnemonics: bool,
}

fn height(canvas: &Canvas, items: &[MenuItem]) -> i32 {
    items.iter().map(|item| canvas.px(if item.kind == MenuKind::Separator { SEPARATOR } else { ROW })).sum()
}

impl Panel<'_> {
    fn size(&self, canvas: &mut Canvas) -> (i32, i32) {
        let rows = self.items.iter().filter(|item| item.kind != MenuKind::Separator);
        let widest = rows
            .map(|item| canvas.measure(&item.name, Type::Body) + canvas.measure(&item.keys, Type::Small))
            .max();
        let tear = if self.tear { canvas.px(STRIP) } else { 0 };
        (
            (widest.unwrap_or(0) + canvas.px(76)).max(canvas.px(170)),
            height(canvas, self.items) + tear + 2 * canvas.px(PADDING),
        )
    }

    /// Draws the rows in `area`, and gives the place of the selected one.
    fn draw(&self, canvas: &mut Canvas, level: &mut Level, mut area: Rect) -> Rect {
        let strip = canvas.px(STRIP);
        if self.tear {
            self.tear_line(canvas, Rect { h: strip, ..area });
            area = Rect { y: area.y + strip, h: area.h - strip, ..area };
        }
        if height(canvas, self.items) > area.h {
            self.scroll_button(canvas, Rect { h: strip, ..area }, Symbol::Up, -5);
            self.scroll_button(canvas, Rect { y: area.bottom() - strip, h: strip, ..area }, Symbol::Down, 5);
            area = area.inset(0, strip);
        }
        // The first item that can show if the list is to reach down to `end`.
        let first_for = |end: usize| {
            (0..end).rev().take_while(|first| height(canvas, &self.items[*first..end]) <= area.h).last()
        };
        level.first = level.first.min(first_for(self.items.len()).unwrap_or(0));
        if let Some(selected) = level.selected.filter(|selected| level.reveal && *selected < self.items.len())
        {
            level.first = level.first.clamp(first_for(selected + 1).unwrap_or(selected), selected);
        }
        level.reveal = false;
        let (mut y, mut selected_row) = (area.y, area);
        for (index, item) in self.items.iter().enumerate().skip(level.first) {
            let row = Rect { y, h: height(canvas, std::slice::from_ref(item)), ..area };
            if row.bottom() > area.bottom() {
                break;
            }
            let selected = level.selected == Some(index) && is_selectable(item);
            if selected {
                selected_row = row;
            }
            self.row(canvas, index, row, selected);
            y = row.bottom();
        }
        selected_row
    }

    fn tear_line(&self, canvas: &mut Canvas, rect: Rect) {
        canvas.flat_button(rect, Target::MenuTear { level: self.number }, "Tear off");
        let line = rect.centered(rect.w - canvas.px(20), canvas.px(1));
        for x in (line.x..line.right()).step_by(canvas.px(8).max(1) as usize) {
            canvas.fill(Rect { x, w: canvas.px(4), ..line }, canvas.theme.disabled);
        }
    }

    fn scroll_button(&self, canvas: &mut Canvas, rect: Rect, symbol: Symbol, rows: i32) {
        canvas.flat_button(rect, Target::MenuScroll { level: self.number, rows }, "Scroll");
        canvas.symbol(symbol, rect, canvas.theme.faint);
    }

    fn row(&self, canvas: &mut Canvas, index: usize, rect: Rect, selected: bool) {
        let (item, theme) = (&self.items[index], canvas.theme);
        if item.kind == MenuKind::Separator {
            return canvas.fill(rect.centered(rect.w - canvas.px(12), canvas.px(1)), theme.line);
        }
        let (color, faint) = match () {
            _ if selected => (theme.on_accent, theme.on_accent.mix(theme.accent, 18)),
            _ if item.enabled => (theme.text, theme.faint),
            _ => (theme.disabled, theme.disabled),
        };
        if selected {
            canvas.rounded(rect, theme.accent, 5);
        }
        canvas.hit(rect, Target::MenuItem { level: self.number, index }, &item.name);
        let within = rect.inset(canvas.px(11), 0);
        canvas.marked_text(&item.name, item.mnemonic.filter(|_| self.mnemonics), within, color);
        match item.kind {
            MenuKind::Item => canvas.right_text(&item.keys, Type::Small, within, faint),
            _ => canvas.symbol(Symbol::Right, Rect { x: rect.right() - rect.h, w: rect.h, ..rect }, faint),
        }
    }
}
