//! Keeping the window's size and the grid's size in step. When the user resizes the window, the
//! grid follows. When 'lines', the font or the bars change, the window follows.

use winit::dpi::{PhysicalPosition, PhysicalSize};

use super::{MainWindow, Timer};
use crate::gui::chrome::Layout;
use crate::gui::draw::Rect;
use crate::gui::system::placement::Placement;
use crate::protocol::{GridSize, Input};

impl MainWindow {
    pub(super) fn show_window(&mut self) {
        self.grid = self.frame.size;
        self.update_layout();
        self.window.set_visible(true);
        self.visible = true;
        // Window managers place a window as they like when it first shows, so it is moved after.
        if let Some((x, y)) = self.placement.position {
            let (screen, (w, h)) = (self.screen(), self.layout.window_size(self.grid));
            let rect =
                Rect::new(x.within(screen.w - w), y.within(screen.h - h), w, h).kept_in(self.desktop());
            self.window.set_outer_position(PhysicalPosition::new(rect.x, rect.y));
        }
    }

    fn screen(&self) -> Rect {
        let monitor = self.window.current_monitor().or_else(|| self.window.available_monitors().next());
        let size = monitor.map(|monitor| monitor.size()).filter(|size| size.width > 0);
        size.map_or(Rect::new(0, 0, 16_000, 16_000), |size| {
            Rect::new(0, 0, size.width as i32, size.height as i32)
        })
    }

    /// The rectangle around all screens.
    fn desktop(&self) -> Rect {
        let screens = self.window.available_monitors().map(|monitor| (monitor.position(), monitor.size()));
        screens
            .map(|(at, size)| Rect::new(at.x, at.y, size.width as i32, size.height as i32))
            .fold(self.screen(), Rect::union)
    }

    /// Follows changes of the font, the scale and the bars.
    pub(super) fn update_layout(&mut self) {
        let preview =
            self.dialog.as_ref().and_then(|dialog| dialog.previewed_font()).map(|font| font.to_string());
        let (settings, scale) = (&self.frame.settings, self.window.scale_factor() as f32);
        self.fonts.choose(settings, preview.as_ref().unwrap_or(&settings.guifont), scale);
        let layout = Layout::new(&self.frame.chrome, self.fonts.cell, scale);
        if std::mem::replace(&mut self.layout, layout) == layout || preview.is_some() {
            return;
        }
        let (width, height) = layout.window_size(GridSize { rows: 2, cols: 12 });
        self.window.set_min_inner_size(Some(PhysicalSize::new(width, height)));
        if self.visible && self.frame.chrome.keep_size { self.adopt_window_size() } else { self.fit_window() }
    }

    /// Asks for a window that holds the grid, or as much of it as the screen can.
    pub(super) fn fit_window(&mut self) {
        if self.visible && (self.window.is_maximized() || self.window.fullscreen().is_some()) {
            return self.adopt_window_size();
        }
        let screen = self.screen();
        let most = self.layout.grid_size(screen.w, screen.h - self.frame.settings.guiheadroom);
        let fitting = GridSize { rows: self.grid.rows.min(most.rows), cols: self.grid.cols.min(most.cols) };
        self.agree_on(fitting);
        let (width, height) = self.layout.window_size(fitting);
        let granted = self.window.request_inner_size(PhysicalSize::new(width, height));
        self.bounds = Rect::new(0, 0, width, height);
        match granted {
            Some(_) => self.adopt_window_size(),
            None => self.timers.set(Timer::Resize, 300),
        }
    }

    pub(super) fn resized(&mut self) {
        let size = self.window.inner_size();
        // Until a size that was asked for has come, earlier ones may still be reported.
        let is_stale = self.timers.is_set(Timer::Resize)
            && (size.width as i32, size.height as i32) != (self.bounds.w, self.bounds.h);
        if self.visible && !is_stale {
            self.adopt_window_size();
        }
    }

    pub(super) fn adopt_window_size(&mut self) {
        self.timers.cancel(Timer::Resize);
        let size = self.window.inner_size();
        if size.width > 0 && size.height > 0 {
            self.bounds = Rect::new(0, 0, size.width as i32, size.height as i32);
            self.agree_on(self.layout.grid_size(self.bounds.w, self.bounds.h));
        }
    }

    fn agree_on(&mut self, grid: GridSize) {
        if std::mem::replace(&mut self.grid, grid) != grid {
            self.input.send(Input::Resize(grid));
        }
    }

    pub(super) fn remember_placement(&self) {
        if self.visible && !self.window.is_maximized() {
            Placement::remember(self.grid, self.window.outer_position().ok().map(|at| (at.x, at.y)));
        }
    }
}
