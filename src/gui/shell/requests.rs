//! Serving what the core and screen readers ask of the window.

use std::sync::mpsc;

use winit::dpi::PhysicalPosition;

use super::{MainWindow, Timer};
use crate::gui::chrome::Target;
use crate::gui::chrome::menu::{Anchor, OpenMenu};
use crate::gui::dialog::Dialog;
use crate::gui::draw::Rect;
use crate::gui::system::placement::Offset;
use crate::gui::system::screen_reader;
use crate::protocol::{Answer, CellPos, Input, Request, TabAction};

impl MainWindow {
    pub(super) fn serve(&mut self, request: Request, reply: mpsc::Sender<Answer>) {
        let dialog = match request {
            Request::Dialog(asked) => Dialog::question(asked),
            Request::Choose(choices) => Dialog::palette(choices),
            Request::Browse(wish) => Dialog::file_picker(wish),
            Request::PickFont => {
                Dialog::font_picker(self.fonts.font().clone(), self.fonts.library.monospaced_families())
            }
            _ => return reply.send(self.answer(request)).unwrap_or(()),
        };
        (self.dialog, self.reply, self.menu) = (Some(dialog), Some(reply), None);
        if !self.visible {
            self.frame.size = self.grid;
            self.show_window();
        }
    }

    fn answer(&mut self, request: Request) -> Answer {
        match request {
            Request::CheckFont(value) => {
                return self
                    .fonts
                    .library
                    .find(&value)
                    .map_or(Answer::None, |font| Answer::Text(font.to_string()));
            }
            Request::GetPosition => {
                return self.window.outer_position().map_or(Answer::None, |at| Answer::Position(at.x, at.y));
            }
            Request::CellSize => return Answer::Position(self.fonts.cell.width, self.fonts.cell.height),
            Request::HasInputMethod => return Answer::Number(self.typing.has_input_method.into()),
            Request::Maximize(on) => self.window.set_maximized(on),
            Request::WindowId => return Answer::Number(self.window.id().into()),
            Request::IsDark => {
                return Answer::Number((self.window.theme() == Some(winit::window::Theme::Dark)).into());
            }
            Request::Renderer => return Answer::Text(self.surface.describe()),
            Request::FindDialog { text, replace } => self.dialog = Some(Dialog::find(&text, replace)),
            Request::PopupMenu(path, at) => {
                self.menu = Some(OpenMenu::new(path, Anchor::Popup(self.popup_anchor(at))))
            }
            Request::OpenMenuBar => drop(self.enter_bar(|_| true)),
            Request::TearOff(path) => self.menus_to_tear.push(path),
            Request::Resize(grid) => {
                self.grid = grid;
                if self.visible {
                    self.fit_window();
                }
            }
            Request::SetPosition(x, y) if self.visible => {
                self.window.set_outer_position(PhysicalPosition::new(x, y))
            }
            Request::SetPosition(x, y) => {
                self.placement.position = Some((Offset::FromStart(x), Offset::FromStart(y)))
            }
            Request::Foreground => {
                self.window.set_minimized(false);
                self.window.focus_window();
            }
            Request::Flash => {
                self.flashing = true;
                self.timers.set(Timer::Flash, 60);
            }
            Request::Suspend => self.window.set_minimized(true),
            Request::Repaint => self.surface.invalidate(),
            Request::Exit(_) => self.remember_placement(),
            _ => return Answer::None,
        }
        Answer::Done
    }

    pub(super) fn popup_anchor(&self, at: Option<CellPos>) -> Rect {
        let (origin, cell, pointer) = (self.layout.origin(), self.layout.cell, self.pointer.position);
        match at {
            Some(at) => Rect::new(
                origin.x + at.col as i32 * cell.width,
                origin.y + at.row as i32 * cell.height,
                0,
                cell.height,
            ),
            None => Rect::new(pointer.x + 1, pointer.y + 1, 0, 0),
        }
    }

    pub(super) fn screen_reader_event(&mut self, event: accesskit_winit::WindowEvent) {
        let accesskit_winit::WindowEvent::ActionRequested(asked) = event else { return };
        let mut targets =
            self.hits.iter().map(|hit| hit.target).filter(|_| asked.action == accesskit::Action::Click);
        match targets.find(|target| screen_reader::node_id(*target) == asked.target_node) {
            Some(Target::BarMenu(index)) => self.open_bar_menu(index),
            Some(Target::Tab(index)) => self.input.send(Input::Tab(TabAction::Select(index))),
            Some(target) => self.activate(target),
            None => {}
        }
    }
}
