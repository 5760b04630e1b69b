//! The pointer: what it is on, what it holds, and what a click there means.

use winit::dpi::PhysicalPosition;
use winit::event::{ElementState, MouseButton, MouseScrollDelta};
use winit::window::CursorIcon;

use super::{MainWindow, Timer};
use crate::base::key::Mods;
use crate::base::key::{Code, Key};
use crate::gui::chrome::menu::{Anchor, OpenMenu, Outcome};
use crate::gui::chrome::scrollbar::Track;
use crate::gui::chrome::{Target, bars, hit_at};
use crate::gui::draw::Point;
use crate::gui::system::desktop;
use crate::protocol::Shortcut;
use crate::protocol::{self, Answer, Button, CellPos, Input, Mouse, MouseAction, Pointer, TabAction, Wheel};

/// The hidden menu that the right button opens on a tab.
const TAB_MENU: &str = "]Tab";
/// Lines that the core scrolls for one notch of the wheel.
const LINES_PER_NOTCH: f64 = 3.0;

#[derive(Clone, Copy)]
struct Grab {
    target: Target,
    button: Button,
    /// Where on a scrollbar's thumb it was taken hold of.
    thumb_offset: Option<i32>,
}

#[derive(Default)]
pub struct PointerState {
    pub position: Point,
    pub hovered: Option<Target>,
    /// It has not moved to something else for long enough to show a tooltip.
    pub resting: bool,
    /// Where a wheel is a pair of buttons, as over VNC, winit reports their release as a turn too.
    pub wheel_released: bool,
    grab: Option<Grab>,
    /// Parts of a notch, across and down, that small movements of a touchpad have added up to.
    wheel: (f64, f64),
    icon: CursorIcon,
    hidden: bool,
}

impl PointerState {
    pub fn held(&self) -> Option<Target> {
        self.grab.map(|grab| grab.target)
    }
}

impl MainWindow {
    pub(super) fn set_pointer_hidden(&mut self, hidden: bool) {
        if std::mem::replace(&mut self.pointer.hidden, hidden) != hidden {
            self.window.set_cursor_visible(!hidden);
        }
    }

    fn is_blocked(&self) -> bool {
        self.dialog.as_ref().is_some_and(|dialog| dialog.is_modal())
    }

    fn send_mouse(&self, action: MouseAction) {
        let (row, col) = self.layout.cell_at(self.pointer.position);
        self.input.send(Input::Mouse(Mouse { action, mods: self.mods, row, col }));
    }

    pub(super) fn pointer_moved(&mut self, position: PhysicalPosition<f64>) {
        let position = Point { x: position.x as i32, y: position.y as i32 };
        let before = std::mem::replace(&mut self.pointer.position, position);
        self.set_pointer_hidden(self.pointer.hidden && before == position);
        self.hover(hit_at(&self.hits, position).map(|hit| hit.target));
        let changed_cell = self.layout.cell_at(before) != self.layout.cell_at(position);
        match self.pointer.grab {
            Some(Grab { target: Target::Grid, button, .. }) if changed_cell && self.menu.is_none() => {
                self.send_mouse(MouseAction::Drag(button));
                self.timers.set(Timer::Repeat, 80);
            }
            Some(Grab { target: Target::Scrollbar(index), thumb_offset: Some(offset), .. }) => {
                self.scroll_to(index, |track| track.value_at(track.along(position) - offset));
            }
            Some(Grab { target: Target::Tab(from), button: Button::Left, .. }) => self.drag_tab(from),
            None if changed_cell
                && self.frame.settings.mouse_moves
                && self.pointer.hovered == Some(Target::Grid) =>
            {
                self.send_mouse(MouseAction::Move);
            }
            _ => {}
        }
        self.update_pointer_icon();
    }

    pub(super) fn pointer_left(&mut self) {
        self.hover(None);
    }

    fn hover(&mut self, target: Option<Target>) {
        if std::mem::replace(&mut self.pointer.hovered, target) == target {
            return;
        }
        (self.dirty, self.pointer.resting) = (true, false);
        if matches!(target, Some(Target::Tool(_) | Target::Tab(_) | Target::TabNew)) {
            self.timers.set(Timer::Tooltip, 500);
        }
        match (&mut self.menu, target) {
            (Some(menu), Some(Target::BarMenu(index))) if menu.bar_name().is_some() => {
                let has_items =
                    self.frame.chrome.menus.get(index).is_some_and(|menu| !menu.children().is_empty());
                if has_items {
                    self.open_bar_menu(index);
                }
            }
            (Some(menu), _) => menu.hover(&self.frame.chrome.menus, target),
            _ => {}
        }
    }

    pub(super) fn update_pointer_icon(&mut self) {
        let (row, col) = self.layout.cell_at(self.pointer.position);
        let covers = |start: usize, end: usize, at: i32| (start as i32..end as i32).contains(&at);
        let mut areas = self.frame.chrome.pointer_areas.iter();
        let area = areas.find(|area| {
            covers(area.start.row, area.end.row, row) && covers(area.start.col, area.end.col, col)
        });
        let icon = match (self.pointer.hovered, area.map_or(self.frame.chrome.pointer, |area| area.pointer)) {
            _ if self.pointer.grab.is_some() => self.pointer.icon,
            (Some(Target::Field(_)), _) => CursorIcon::Text,
            _ if self.menu.is_some() || self.is_blocked() => CursorIcon::Default,
            (Some(Target::Grid), Pointer::Beam) => CursorIcon::Text,
            (Some(Target::Grid), Pointer::UpDown) => CursorIcon::RowResize,
            (Some(Target::Grid), Pointer::LeftRight) => CursorIcon::ColResize,
            (Some(Target::Grid), Pointer::Busy) => CursorIcon::Wait,
            (Some(Target::Grid), Pointer::Crosshair) => CursorIcon::Crosshair,
            (Some(Target::Grid), Pointer::Hand) => CursorIcon::Pointer,
            (Some(Target::Grid), Pointer::No) => CursorIcon::NotAllowed,
            (Some(Target::Grid), Pointer::Question) => CursorIcon::Help,
            (Some(Target::Grid), Pointer::Blank) => return self.set_pointer_hidden(true),
            _ => CursorIcon::Default,
        };
        if std::mem::replace(&mut self.pointer.icon, icon) != icon {
            self.window.set_cursor(icon);
        }
    }

    fn drag_tab(&mut self, from: usize) {
        if let (Some(Target::Tab(to)), Some(grab)) = (self.pointer.hovered, &mut self.pointer.grab)
            && to != from
        {
            grab.target = Target::Tab(to);
            self.input.send(Input::Tab(TabAction::Move { from, to }));
        }
    }

    fn track(&self, index: usize) -> Option<Track> {
        Some(Track::new(*self.frame.chrome.scrollbars.get(index)?, &self.layout, self.bounds))
    }

    fn scroll_to(&self, index: usize, value: impl FnOnce(&Track) -> usize) {
        if let Some(track) = self.track(index) {
            let (bar, value) = (self.frame.chrome.scrollbars[index], value(&track));
            self.input.send(Input::Scrollbar { side: bar.side, window: bar.window, value });
        }
    }

    pub(super) fn button_changed(&mut self, button: MouseButton, state: ElementState) {
        let button = match button {
            MouseButton::Left => Button::Left,
            MouseButton::Middle => Button::Middle,
            MouseButton::Right => Button::Right,
            MouseButton::Back => Button::X1,
            MouseButton::Forward => Button::X2,
            MouseButton::Other(_) => return,
        };
        // What lies under the pointer may have changed since it last moved.
        let target = hit_at(&self.hits, self.pointer.position).map(|hit| hit.target);
        self.timers.cancel(Timer::Tooltip);
        self.timers.cancel(Timer::Repeat);
        self.pointer.resting = false;
        if state.is_pressed() { self.press(button, target) } else { self.release(button, target) }
    }

    fn press(&mut self, button: Button, target: Option<Target>) {
        use Target::*;
        let in_menu = matches!(target, Some(MenuItem { .. } | MenuTear { .. } | MenuScroll { .. } | Blank));
        let in_dialog = matches!(target, Some(Button(_) | Field(_) | Check(_) | ListRow(_) | Blank));
        if self.menu.take_if(|_| !in_menu).is_some() {
            return;
        }
        if let Some(dialog) = self.dialog.as_mut().filter(|dialog| dialog.is_modal() && !in_dialog) {
            let outcome = dialog.click(None);
            return self.dialog_outcome(outcome);
        }
        let Some(target) = target else { return };
        let mut thumb_offset = None;
        match target {
            Grid => {
                self.close_dialog(Answer::None);
                self.send_mouse(MouseAction::Press(button));
            }
            BarMenu(index) => self.open_bar_menu(index),
            Tab(index) if button == self::Button::Middle => {
                self.input.send(Input::Tab(TabAction::Close(index)))
            }
            Tab(index) => {
                self.input.send(Input::Tab(TabAction::Select(index)));
                let path = vec![TAB_MENU.to_owned()];
                if button == self::Button::Right
                    && protocol::MenuItem::find(&self.frame.chrome.menus, &path).is_some()
                {
                    self.menu = Some(OpenMenu::new(path, Anchor::Popup(self.popup_anchor(None))));
                }
            }
            Scrollbar(index) => thumb_offset = self.press_scrollbar(index),
            _ => {}
        }
        self.pointer.grab = Some(Grab { target, button, thumb_offset });
    }

    /// Takes hold of the thumb, or pages if the pointer is in the trough.
    fn press_scrollbar(&mut self, index: usize) -> Option<i32> {
        let track = self.track(index)?;
        let along = track.along(self.pointer.position);
        if track.thumb().contains(&along) {
            return Some(along - track.thumb().start);
        }
        self.scroll_to(index, |track| track.page_toward(along));
        self.timers.set(Timer::Repeat, if self.pointer.grab.is_some() { 60 } else { 350 });
        None
    }

    /// A button held in a trough pages on, and a drag held at an edge scrolls on.
    pub(super) fn repeat_held(&mut self) {
        match self.pointer.grab {
            Some(Grab { target: Target::Scrollbar(index), .. }) => _ = self.press_scrollbar(index),
            Some(Grab { target: Target::Grid, button, .. }) => {
                self.send_mouse(MouseAction::Drag(button));
                self.timers.set(Timer::Repeat, 50);
            }
            _ => {}
        }
    }

    fn release(&mut self, button: Button, target: Option<Target>) {
        let held = self.pointer.grab.take().map(|grab| grab.target);
        if held == Some(Target::Grid) {
            self.send_mouse(MouseAction::Release(button));
        }
        // A menu item may be picked by dragging to it from where the menu was opened.
        let dragged_in_menu = self.menu.is_some() && held.is_some() && target == self.pointer.hovered;
        if let Some(target) = target.filter(|_| target == held || dragged_in_menu) {
            self.activate(target);
        }
    }

    pub(super) fn activate(&mut self, target: Target) {
        match target {
            Target::MenuItem { .. } | Target::MenuTear { .. } | Target::MenuScroll { .. } => {
                let outcome = self.menu.as_mut().map(|menu| menu.click(&self.frame.chrome.menus, target));
                self.menu_outcome(outcome.unwrap_or(Outcome::Stay));
            }
            Target::Button(_) | Target::Field(_) | Target::Check(_) | Target::ListRow(_) => {
                if let Some(outcome) = self.dialog.as_mut().map(|dialog| dialog.click(Some(target))) {
                    self.dialog_outcome(outcome);
                }
            }
            Target::Tool(index) => {
                if let Some(tool) = bars::tools(&self.frame.chrome).get(index) {
                    self.input.send(Input::Menu(vec!["ToolBar".into(), tool.name.clone()]));
                }
            }
            Target::TabClose(index) => self.input.send(Input::Tab(TabAction::Close(index))),
            Target::TabNew => self.input.send(Input::Tab(TabAction::New)),
            _ => {}
        }
    }

    pub(super) fn wheel_turned(&mut self, delta: MouseScrollDelta) {
        if std::mem::take(&mut self.pointer.wheel_released) {
            return;
        }
        let notch = f64::from(self.layout.cell.height) * LINES_PER_NOTCH;
        let (dx, dy) = match delta {
            MouseScrollDelta::LineDelta(x, y) => (f64::from(x), f64::from(y)),
            MouseScrollDelta::PixelDelta(by) => (by.x / notch, by.y / notch),
        };
        let (x, y) = (self.pointer.wheel.0 + dx, self.pointer.wheel.1 + dy);
        self.pointer.wheel = (x.fract(), y.fract());
        let (left, up) = ((x as i32).clamp(-100, 100), (y as i32).clamp(-100, 100));
        match (&mut self.menu, &mut self.dialog, self.pointer.hovered) {
            (Some(menu), _, Some(Target::MenuItem { level, .. })) => menu.scroll(level, -3 * up),
            (Some(_), ..) => {}
            (_, Some(dialog), _) if dialog.is_modal() => dialog.scroll(-3 * up as isize),
            _ if self.mods == Mods::CTRL && up != 0 => {
                let key = Key { code: if up > 0 { Code::WheelUp } else { Code::WheelDown }, mods: self.mods };
                self.input.send(Input::Shortcut(key, Shortcut::Zoom(up)))
            }
            _ => {
                for (turns, wheel) in
                    [(up, Wheel::Up), (-up, Wheel::Down), (left, Wheel::Left), (-left, Wheel::Right)]
                {
                    (0..turns).for_each(|_| self.send_mouse(MouseAction::Wheel(wheel)));
                }
            }
        }
    }

    /// Files arrive one by one, with no place and no modifiers, so the system is asked for those.
    pub(super) fn deliver_drop(&mut self) {
        let (point, mods) =
            desktop::pointer_state(&self.window).unwrap_or((self.pointer.position, self.mods));
        let (row, col) = self.layout.cell_at(point);
        let pos = CellPos { row: row.max(0) as usize, col: col.max(0) as usize };
        self.input.send(Input::Drop { files: std::mem::take(&mut self.dropped), pos, mods });
    }
}
