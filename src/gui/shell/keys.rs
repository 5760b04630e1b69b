//! Where typed keys go: to an open menu or dialog, or else to the core.

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{Ime, KeyEvent};

use super::MainWindow;
use crate::base::interrupt;
use crate::base::key::Key;
use crate::gui::chrome::Target;
use crate::gui::chrome::menu::{Anchor, OpenMenu, Outcome, has_mnemonic};
use crate::gui::draw::Rect;
use crate::gui::keyboard::{self, Chord, Stroke};
use crate::gui::system::desktop;
use crate::gui::{dialog, grid};
use crate::protocol::{Answer, Input, MenuItem, MenuKind, Selection, Shortcut};

#[derive(Default)]
pub struct Typing {
    /// What the input method is composing.
    pub preedit: String,
    pub has_input_method: bool,
    /// Where the input method was last told the cursor is. `None` while it is off.
    method_area: Option<Rect>,
    /// How often the cursor has gone on or off since it last moved.
    pub blinks: u32,
}

impl MainWindow {
    pub(super) fn key_pressed(&mut self, event: &KeyEvent) {
        for chord in keyboard::chords(event, self.mods) {
            if matches!(event.logical_key, winit::keyboard::Key::Dead(_)) {
                self.window.reset_dead_keys();
            }
            self.chord(chord);
        }
    }

    fn chord(&mut self, chord: Chord) {
        let stroke = chord.stroke();
        let pastes = chord.shortcut() == Some(Shortcut::Paste) || stroke == Some(Stroke::Ctrl('v'));
        if self.dialog.is_some() && pastes {
            if let Answer::Clip(Some(clip)) = self.clipboard.get(Selection::Clipboard) {
                self.stroke(&Stroke::Text(String::from_utf8_lossy(&clip.text).into()));
            }
        } else if self.menu.is_some() || self.dialog.is_some() {
            stroke.into_iter().for_each(|stroke| self.stroke(&stroke));
        } else if let Some(shortcut) = chord.shortcut() {
            self.input.send(Input::Shortcut(chord.key(), shortcut));
        } else if !self.open_menu_by_key(chord) {
            self.send_key(chord.key());
        }
    }

    fn send_key(&mut self, key: Key) {
        if key.is_interrupt() {
            interrupt::set();
        }
        self.input.send(Input::Key(key));
        self.dirty |= !self.cursor_lit;
        self.restart_blink();
        if self.frame.settings.mousehide {
            self.set_pointer_hidden(true);
        }
    }

    fn stroke(&mut self, stroke: &Stroke) {
        self.dirty = true;
        if let Some(menu) = &mut self.menu {
            let outcome = menu.key(&self.frame.chrome.menus, stroke);
            self.menu_outcome(outcome);
        } else if let Some(dialog) = &mut self.dialog {
            let outcome = dialog.key(stroke);
            self.dialog_outcome(outcome);
        }
    }

    /// ALT with a mnemonic. Says whether 'winaltkeys' keeps the key from the core.
    fn open_menu_by_key(&mut self, chord: Chord) -> bool {
        let Some(Stroke::Alt(letter)) = chord.stroke() else { return false };
        let settings = self.frame.settings.clone();
        settings.winaltkeys != "no" && self.enter_bar(|menu| has_mnemonic(menu, letter))
            || settings.winaltkeys == "yes"
    }

    /// Opens the first menu of the bar that passes the test, and says whether there is one.
    pub(super) fn enter_bar(&mut self, test: impl Fn(&MenuItem) -> bool) -> bool {
        let mut menus = self.frame.chrome.menus.iter();
        let index = menus.position(|menu| self.layout.menu_bar > 0 && menu.is_in_bar() && test(menu));
        if let Some(index) = index {
            self.open_bar_menu(index);
            self.stroke(&Stroke::Down);
        }
        index.is_some()
    }

    pub(super) fn open_bar_menu(&mut self, index: usize) {
        let hit = self.hits.iter().find(|hit| hit.target == Target::BarMenu(index));
        let (Some(hit), Some(item)) = (hit, self.frame.chrome.menus.get(index)) else { return };
        let path = vec![item.name.clone()];
        match item.kind {
            MenuKind::Submenu(_) => self.menu = Some(OpenMenu::new(path, Anchor::Bar(hit.rect))),
            _ => self.menu_outcome(Outcome::Run(path)),
        }
    }

    pub(super) fn menu_outcome(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Stay => return,
            Outcome::Neighbour(by) => return self.open_neighbour(by),
            Outcome::Close => {}
            Outcome::Run(path) => self.input.send(Input::Menu(path)),
            Outcome::TearOff(path) => self.menus_to_tear.push(path),
        }
        self.menu = None;
    }

    fn open_neighbour(&mut self, by: isize) {
        let (menus, open) = (&self.frame.chrome.menus, self.menu.as_ref().and_then(OpenMenu::bar_name));
        let in_bar: Vec<usize> = (0..menus.len())
            .filter(|index| menus[*index].is_in_bar() && !menus[*index].children().is_empty())
            .collect();
        if let Some(at) = in_bar.iter().position(|index| open == Some(&menus[*index].name)) {
            self.open_bar_menu(in_bar[(at as isize + by).rem_euclid(in_bar.len() as isize) as usize]);
            self.stroke(&Stroke::Down);
        }
    }

    pub(super) fn report_menu_tip(&mut self) {
        let selected = self.menu.as_ref().and_then(|menu| menu.selected(&self.frame.chrome.menus));
        let tip = selected.map_or("", |(_, item)| &item.tip);
        if tip != self.menu_tip {
            self.menu_tip = tip.to_owned();
            self.input.send(Input::MenuTip(tip.to_owned()));
        }
    }

    pub(super) fn dialog_outcome(&mut self, outcome: dialog::Outcome) {
        match outcome {
            dialog::Outcome::Stay => {}
            dialog::Outcome::Close(answer) => self.close_dialog(answer),
            dialog::Outcome::Find(find) => self.input.send(Input::Find(find)),
        }
    }

    pub(super) fn close_dialog(&mut self, answer: Answer) {
        self.dialog = None;
        if let Some(reply) = self.reply.take() {
            let _ = reply.send(answer);
        }
    }

    pub(super) fn input_method(&mut self, event: Ime) {
        match event {
            Ime::Preedit(text, _) => self.typing.preedit = text,
            Ime::Commit(text) if self.dialog.is_some() => self.stroke(&Stroke::Text(text)),
            Ime::Commit(text) => text.chars().for_each(|c| self.send_key(Key::char(c))),
            Ime::Enabled => (self.typing.preedit, self.typing.has_input_method) = (String::new(), true),
            Ime::Disabled => (self.typing.preedit, self.typing.has_input_method) = (String::new(), false),
        }
    }

    /// Turns the input method on where keys are text, and keeps its window at the cursor.
    pub(super) fn place_input_method(&mut self) {
        let wanted =
            (self.frame.takes_text || self.dialog.is_some()) && desktop::has_input_method(&self.window);
        let area = wanted.then(|| grid::cursor_cell(&self.frame, self.layout.origin(), self.layout.cell).1);
        let before = std::mem::replace(&mut self.typing.method_area, area);
        if before.is_some() != wanted {
            self.window.set_ime_allowed(wanted);
        }
        if let Some(area) = area.filter(|_| before != area) {
            self.window.set_ime_cursor_area(
                PhysicalPosition::new(area.x, area.y),
                PhysicalSize::new(area.w, area.h),
            );
        }
    }
}
