//! Where typed keys go: to an open menu or dialog, or else to the core.

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{Ime, KeyEvent};

use super::MainWindow;
use crate::base::interrupt;
use crate::base::key::{Code, Key, Mods};
use crate::gui::chrome::Target;
use crate::gui::chrome::menu::{Anchor, OpenMenu, Outcome, has_mnemonic};
use crate::gui::draw::Rect;
use crate::gui::keyboard::{self, Chord, Stroke};
use crate::gui::{dialog, grid};
use crate::protocol::{Answer, Input, MenuKind, Selection};

#[derive(Default)]
pub struct Typing {
    /// What the input method is composing.
    pub preedit: String,
    /// Where the input method was last told the cursor is. `None` while it is off.
    method_area: Option<Rect>,
    /// How often the cursor has gone on or off since it last moved.
    pub blinks: u32,
}

impl MainWindow {
    pub(super) fn key_pressed(&mut self, event: &KeyEvent) {
        for chord in keyboard::chords(event, self.mods) {
            self.chord(chord);
        }
    }

    fn chord(&mut self, chord: Chord) {
        let stroke = chord.stroke();
        if chord.is_shortcut('v') || self.dialog.is_some() && stroke == Some(Stroke::Ctrl('v')) {
            if let Some(clip) = self.clipboard.get(Selection::Clipboard) {
                self.paste(clip.text);
            }
        } else if self.menu.is_some() || self.dialog.is_some() {
            stroke.into_iter().for_each(|stroke| self.stroke(&stroke));
        } else if chord.is_shortcut('p') {
            self.input.send(Input::Palette);
        } else if !self.open_menu_by_key(chord) {
            self.send_key(chord.key());
        }
    }

    fn send_key(&mut self, key: Key) {
        if key == Key::INTERRUPT {
            interrupt::set();
        }
        self.input.send(Input::Key(key));
        self.dirty |= !self.cursor_lit;
        self.restart_blink();
        if self.frame.settings.mousehide {
            self.set_pointer_hidden(true);
        }
    }

    fn paste(&mut self, text: String) {
        if self.dialog.is_some() {
            self.stroke(&Stroke::Text(text))
        } else {
            self.input.send(Input::Paste(text))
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

    /// ALT with a mnemonic, or SHIFT-F10 for the first menu.
    fn open_menu_by_key(&mut self, chord: Chord) -> bool {
        let menus = self.frame.chrome.menus.clone();
        let mut in_bar =
            (0..menus.len()).filter(|index| self.layout.menu_bar > 0 && menus[*index].is_in_bar());
        let index = match chord.stroke() {
            Some(Stroke::Alt(key)) if self.frame.settings.winaltkeys != "no" => {
                in_bar.find(|index| has_mnemonic(&menus[*index], key))
            }
            _ if chord == (Chord { code: Code::F(10), mods: Mods::SHIFT }) => in_bar.next(),
            _ => None,
        };
        if let Some(index) = index {
            self.open_bar_menu(index);
            self.stroke(&Stroke::Down);
        }
        index.is_some()
            || self.frame.settings.winaltkeys == "yes" && matches!(chord.stroke(), Some(Stroke::Alt(_)))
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
            Ime::Enabled | Ime::Disabled => self.typing.preedit.clear(),
        }
    }

    /// Turns the input method on where keys are text, and keeps its window at the cursor.
    pub(super) fn place_input_method(&mut self) {
        let wanted = self.frame.takes_text || self.dialog.is_some();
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
