//! Menus that were torn off, each in a small window of its own.

use std::sync::Arc;

use winit::dpi::PhysicalSize;
use winit::event::{ElementState, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowId, WindowLevel};

use super::MainWindow;
use crate::gui::chrome::menu::{Anchor, OpenMenu, Outcome};
use crate::gui::chrome::{Canvas, Hit, Target, hit_at};
use crate::gui::draw::{Point, Rect, Scene, Surface};
use crate::gui::keyboard;
use crate::gui::system::desktop;
use crate::protocol::{MenuItem, MenuPath};

/// A longer menu scrolls.
const MAX_HEIGHT: i32 = 760;

pub struct TearOff {
    window: Arc<Window>,
    surface: Surface,
    menu: OpenMenu,
    /// The size that the menu last asked for.
    wanted: (i32, i32),
    hits: Vec<Hit>,
    hovered: Option<Target>,
}

impl MainWindow {
    pub(super) fn open_tear_offs(&mut self, event_loop: &ActiveEventLoop) {
        for path in std::mem::take(&mut self.menus_to_tear) {
            self.tear_offs.retain(|torn| torn.menu.path() != path);
            let torn = self.tear_off(event_loop, path);
            self.tear_offs.extend(torn);
        }
    }

    fn tear_off(&mut self, event_loop: &ActiveEventLoop, path: MenuPath) -> Option<TearOff> {
        let attributes = desktop::tear_off_attributes()
            .with_title(path.last()?)
            .with_window_level(WindowLevel::AlwaysOnTop);
        let (menu, theme) = (OpenMenu::new(path, Anchor::Window), self.theme());
        let mut canvas = Canvas::new(&mut self.fonts, theme, Rect::default());
        let wanted = menu.size(&mut canvas, &self.frame.chrome.menus);
        let size = PhysicalSize::new(wanted.0, wanted.1.min(canvas.px(MAX_HEIGHT)));
        let window =
            Arc::new(event_loop.create_window(attributes.with_inner_size(size).with_active(false)).ok()?);
        let surface = Surface::new(window.clone(), None).ok()?;
        Some(TearOff { window, surface, menu, wanted, hits: Vec::new(), hovered: None })
    }

    /// Each follows the menu that it came from, and goes when that goes.
    pub(super) fn paint_tear_offs(&mut self) {
        let (theme, menus) = (self.theme(), &self.frame.chrome.menus);
        self.tear_offs.retain(|torn| MenuItem::find(menus, torn.menu.path()).is_some());
        for torn in &mut self.tear_offs {
            let size = torn.window.inner_size();
            let bounds = Rect::new(0, 0, size.width as i32, size.height as i32);
            let mut canvas = Canvas::new(&mut self.fonts, theme, bounds);
            canvas.hovered = torn.hovered;
            let wanted = torn.menu.size(&mut canvas, menus);
            if std::mem::replace(&mut torn.wanted, wanted) != wanted {
                let _ = torn
                    .window
                    .request_inner_size(PhysicalSize::new(wanted.0, wanted.1.min(canvas.px(MAX_HEIGHT))));
            }
            torn.menu.draw(&mut canvas, menus, false);
            let (parts, hits) = canvas.finish();
            torn.hits = hits;
            let scene = Scene {
                bounds,
                background: theme.panel,
                generation: self.fonts.bitmaps.generation(),
                parts: parts.collect(),
            };
            torn.surface.show(scene, &self.fonts.bitmaps);
        }
    }

    pub(super) fn tear_off_event(&mut self, id: WindowId, event: &WindowEvent) {
        let Some(index) = self.tear_offs.iter().position(|torn| torn.window.id() == id) else { return };
        let (torn, menus) = (&mut self.tear_offs[index], &self.frame.chrome.menus);
        let mut outcome = Outcome::Stay;
        match event {
            WindowEvent::RedrawRequested | WindowEvent::Resized(_) => torn.surface.invalidate(),
            WindowEvent::CloseRequested => outcome = Outcome::Close,
            WindowEvent::CursorMoved { position, .. } => {
                torn.hovered = hit_at(&torn.hits, Point { x: position.x as i32, y: position.y as i32 })
                    .map(|hit| hit.target);
                torn.menu.hover(menus, torn.hovered);
            }
            WindowEvent::CursorLeft { .. } => torn.menu.hover(menus, None),
            WindowEvent::MouseInput { state: ElementState::Released, .. } => {
                outcome = torn.hovered.map_or(Outcome::Stay, |target| torn.menu.click(menus, target));
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                let stroke = keyboard::chords(event, self.mods).first().and_then(|chord| chord.stroke());
                outcome = stroke.map_or(Outcome::Stay, |stroke| torn.menu.key(menus, &stroke));
            }
            _ => return,
        }
        self.dirty = true;
        match outcome {
            Outcome::Close => drop(self.tear_offs.remove(index)),
            Outcome::Run(_) => {
                self.window.focus_window();
                self.menu_outcome(outcome);
            }
            _ => self.menu_outcome(outcome),
        }
    }
}
