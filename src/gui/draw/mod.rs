//! The display list, and the two painters that turn it into pixels.

mod bitmap;
mod cpu;
mod geometry;
pub mod gpu;
mod gpu_shapes;
mod gpu_window;
mod scene;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use bitmap::{Bitmap, BitmapId, Bitmaps, Pixels};
use cpu::CpuPainter;
pub use geometry::{Color, Point, Rect};
pub use gpu::{Gpu, has_hardware_gpu};
use gpu_window::GpuPainter;
pub use scene::{Part, Scene, Shape, Sprite};
use winit::window::Window;

enum Painter {
    Cpu(CpuPainter),
    Gpu(Box<GpuPainter>),
}

/// A window's pixels. It repaints only what differs from the scene shown last.
pub struct Surface {
    window: Arc<Window>,
    painter: Painter,
    shown: Option<Scene>,
}

impl Surface {
    /// Paints with `gpu` if it can serve this window, and otherwise on the CPU.
    pub fn new(window: Arc<Window>, gpu: Option<Gpu>) -> Result<Surface, String> {
        let painter = match gpu.and_then(|gpu| GpuPainter::new(gpu, window.clone())) {
            Some(painter) => Painter::Gpu(Box::new(painter)),
            None => Painter::Cpu(CpuPainter::new(window.clone()).map_err(|error| error.to_string())?),
        };
        Ok(Surface { window, painter, shown: None })
    }

    pub fn describe(&self) -> String {
        match &self.painter {
            Painter::Cpu(_) => "cpu (softbuffer)".into(),
            Painter::Gpu(painter) => format!("gpu (wgpu, {})", painter.renderer.gpu.name()),
        }
    }

    /// Has the next scene painted whole.
    pub fn invalidate(&mut self) {
        self.shown = None;
    }

    pub fn show(&mut self, scene: Scene, bitmaps: &Bitmaps) {
        let damage = scene.damage_since(self.shown.as_ref(), bitmaps.generation());
        if damage.is_empty() {
            return;
        }
        let painted = match &mut self.painter {
            Painter::Cpu(painter) => painter.paint(&scene, &damage, bitmaps).is_ok(),
            Painter::Gpu(painter) => match painter.paint(&scene, &damage, bitmaps) {
                Ok(()) => true,
                Err(gpu::Lost) => return self.fall_back(scene, bitmaps),
            },
        };
        self.shown = painted.then_some(scene);
    }

    fn fall_back(&mut self, scene: Scene, bitmaps: &Bitmaps) {
        self.shown = None;
        if let Ok(painter) = CpuPainter::new(self.window.clone()) {
            self.painter = Painter::Cpu(painter);
            self.show(scene, bitmaps);
        }
    }
}
