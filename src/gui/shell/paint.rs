//! Putting the grid, the cursor and the chrome together into one scene.

use std::rc::Rc;

use super::{MainWindow, Timer};
use crate::base::key::Mods;
use crate::gui::chrome::{self, Canvas, Target, Theme, hit_at};
use crate::gui::draw::{Part, Rect, Scene};
use crate::gui::grid::{self, Ink};
use crate::gui::system::screen_reader;

impl MainWindow {
    pub(super) fn theme(&self) -> Theme {
        Theme::new(Ink::of(&self.frame).bg, self.frame.chrome.dark)
    }

    pub(super) fn paint(&mut self) {
        if self.fonts.bitmaps.is_crowded() {
            self.fonts.clear();
        }
        self.update_layout();
        let mut parts = self.grid_view.parts(&self.frame, self.layout.origin(), &mut self.fonts);
        parts.push(Rc::new(self.cursor_part()));
        self.add_chrome(&mut parts);
        let generation = self.fonts.bitmaps.generation();
        self.surface.show(
            Scene { bounds: self.bounds, background: self.theme().page, generation, parts },
            &self.fonts.bitmaps,
        );
        self.paint_tear_offs();
        self.place_input_method();
        self.update_pointer_icon();
        let focus = match (&self.dialog, &self.menu) {
            (Some(dialog), _) => Some(dialog.spoken_focus()),
            (_, Some(menu)) => menu.selected(&self.frame.chrome.menus).map(|(target, _)| target),
            _ => None,
        };
        self.screen_reader
            .update_if_active(|| screen_reader::tree(&self.frame, &self.hits, self.dialog.as_ref(), focus));
    }

    /// Empty while there is no cursor to see, so that the parts after it keep their places.
    fn cursor_part(&mut self) -> Part {
        let (frame, origin) = (&self.frame, self.layout.origin());
        match () {
            _ if !self.typing.preedit.is_empty() => {
                grid::preedit(frame, origin, &self.typing.preedit, &mut self.fonts)
            }
            _ if frame.cursor.hidden || !self.cursor_lit => Part::default(),
            _ => grid::cursor(frame, origin, self.focused && self.dialog.is_none(), &mut self.fonts),
        }
    }

    fn add_chrome(&mut self, parts: &mut Vec<Rc<Part>>) {
        let (theme, chrome, header) = (self.theme(), &self.frame.chrome, self.layout.header());
        let tooltip = self.tooltip();
        let mut canvas = Canvas::new(&mut self.fonts, theme, self.bounds);
        (canvas.hovered, canvas.held) = (self.pointer.hovered, self.pointer.held());
        canvas.hit(Rect { y: header, ..self.bounds }, Target::Grid, "");
        let open = self.menu.as_ref().and_then(|menu| menu.bar_name());
        let by_keys = self.menu.as_ref().is_some_and(|menu| menu.by_keys);
        let mnemonics = by_keys || self.mods == Mods::ALT && self.frame.settings.winaltkeys != "no";
        chrome::bars::draw(&mut canvas, chrome, &self.layout, open, mnemonics);
        chrome::scrollbar::draw(&mut canvas, &chrome.scrollbars, &self.layout);
        if let Some(dialog) = &mut self.dialog {
            dialog.draw(&mut canvas, header);
        }
        if let Some(menu) = &mut self.menu {
            menu.draw(&mut canvas, &chrome.menus, chrome.tear_offs);
        }
        if let Some((text, anchor)) = tooltip {
            canvas.tooltip(&text, anchor);
        }
        if self.flashing {
            canvas.begin_overlay(self.bounds);
            canvas.fill(self.bounds, theme.on_page.with_alpha(40));
        }
        let (drawn, hits) = canvas.finish();
        parts.extend(drawn);
        self.hits = hits;
    }

    fn tooltip(&self) -> Option<(String, Rect)> {
        let (chrome, at) = (&self.frame.chrome, self.pointer.position);
        let hit = hit_at(&self.hits, at)
            .filter(|hit| self.menu.is_none() && self.pointer.hovered == Some(hit.target))?;
        let text = match hit.target {
            Target::Grid if !chrome.balloon.is_empty() => {
                return Some((chrome.balloon.clone(), Rect::new(at.x, at.y, 0, 12)));
            }
            Target::Tool(_) if chrome.toolbar?.tooltips => &hit.name,
            Target::Tab(_) | Target::TabNew => &hit.name,
            _ => return None,
        };
        self.pointer.resting.then(|| (text.clone(), hit.rect))
    }

    pub(super) fn restart_blink(&mut self) {
        self.cursor_lit = true;
        self.typing.blinks = 0;
        match self.frame.cursor.blink.filter(|_| self.focused) {
            Some(blink) => self.timers.set(Timer::Blink, blink.wait),
            None => self.timers.cancel(Timer::Blink),
        }
    }

    /// The cursor comes to rest after a while, so that a window left alone never wakes.
    pub(super) fn blink(&mut self) {
        const MOST_BLINKS: u32 = 30;
        self.cursor_lit ^= true;
        self.typing.blinks += 1;
        if let Some(blink) = self.frame.cursor.blink.filter(|_| self.typing.blinks < MOST_BLINKS) {
            self.timers.set(Timer::Blink, if self.cursor_lit { blink.on } else { blink.off }.max(20));
        }
    }
}
