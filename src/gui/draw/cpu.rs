//! The softbuffer painter, for machines with no hardware GPU.

use std::num::NonZeroU32;
use std::sync::Arc;

use softbuffer::SoftBufferError;
use winit::window::Window;

use super::{Bitmap, Bitmaps, Color, Pixels, Rect, Scene, Shape, Sprite};

pub struct CpuPainter {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    /// What the frame before changed, for systems that alternate between two buffers.
    earlier_damage: Vec<Rect>,
    bounds: Rect,
}

fn positive(value: i32) -> NonZeroU32 {
    NonZeroU32::new(value.max(1) as u32).unwrap_or(NonZeroU32::MIN)
}

impl CpuPainter {
    pub fn new(window: Arc<Window>) -> Result<CpuPainter, SoftBufferError> {
        let context = softbuffer::Context::new(window.clone())?;
        let surface = softbuffer::Surface::new(&context, window)?;
        Ok(CpuPainter { surface, earlier_damage: Vec::new(), bounds: Rect::default() })
    }

    pub fn paint(
        &mut self,
        scene: &Scene,
        damage: &[Rect],
        bitmaps: &Bitmaps,
    ) -> Result<(), SoftBufferError> {
        if self.bounds != scene.bounds {
            self.surface.resize(positive(scene.bounds.w), positive(scene.bounds.h))?;
            self.bounds = scene.bounds;
        }
        let mut buffer = self.surface.buffer_mut()?;
        let areas = match buffer.age() {
            1 => damage.to_vec(),
            2 => damage.iter().chain(&self.earlier_damage).map(|rect| rect.intersect(scene.bounds)).collect(),
            _ => vec![scene.bounds],
        };
        let mut target = Target { pixels: &mut buffer, width: scene.bounds.w };
        for &area in areas.iter().filter(|area| !area.is_empty()) {
            target.paint(scene, area, bitmaps);
        }
        self.earlier_damage = damage.to_vec();
        let convert = |rect: &Rect| softbuffer::Rect {
            x: rect.x as u32,
            y: rect.y as u32,
            width: positive(rect.w),
            height: positive(rect.h),
        };
        buffer.present_with_damage(&damage.iter().map(convert).collect::<Vec<_>>())
    }
}

/// Pixels as `0x00RRGGBB`. Every rectangle given to it lies inside.
struct Target<'a> {
    pixels: &'a mut [u32],
    width: i32,
}

fn pack([r, g, b, _]: [u8; 4]) -> u32 {
    u32::from_be_bytes([0, r, g, b])
}

/// Red and blue are far enough apart to be blended in one multiplication.
fn blend(under: u32, over: u32, alpha: u8) -> u32 {
    let alpha = u32::from(alpha) + u32::from(alpha >> 7);
    let lanes = |mask: u32| (((over & mask) * alpha + (under & mask) * (256 - alpha)) >> 8) & mask;
    lanes(0xff00ff) | lanes(0x00ff00)
}

/// How much of a pixel a shape covers. `shaders/shapes.wgsl` has the same formula.
fn coverage(shape: &Shape, x: i32, y: i32) -> f32 {
    let (rect, radius) = (shape.rect, shape.radius as f32);
    let past = |at: i32, start: i32, length: i32| {
        let half = length as f32 / 2.0;
        (at as f32 + 0.5 - start as f32 - half).abs() - half + radius
    };
    let (dx, dy) = (past(x, rect.x, rect.w), past(y, rect.y, rect.h));
    let distance = (dx.max(0.0).powi(2) + dy.max(0.0).powi(2)).sqrt() + dx.max(dy).min(0.0) - radius;
    let t = (0.5 - distance / (2 * shape.blur).max(1) as f32).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

impl Target<'_> {
    fn paint(&mut self, scene: &Scene, area: Rect, bitmaps: &Bitmaps) {
        self.fill(area, scene.background);
        for (part, clip) in scene.parts_in(area) {
            for shape in &part.shapes {
                self.shape(shape, clip);
            }
            for sprite in &part.sprites {
                if let Some(bitmap) = bitmaps.get(sprite.bitmap) {
                    self.sprite(sprite, bitmap, clip);
                }
            }
        }
    }

    fn line(&mut self, rect: Rect, y: i32) -> &mut [u32] {
        let start = (y * self.width + rect.x) as usize;
        &mut self.pixels[start..start + rect.w as usize]
    }

    fn fill(&mut self, rect: Rect, Color(color): Color) {
        if rect.is_empty() {
            return;
        }
        let packed = pack(color);
        for y in rect.y..rect.bottom() {
            match color[3] {
                255 => self.line(rect, y).fill(packed),
                alpha => {
                    self.line(rect, y).iter_mut().for_each(|pixel| *pixel = blend(*pixel, packed, alpha))
                }
            }
        }
    }

    fn shape(&mut self, shape: &Shape, clip: Rect) {
        let margin = shape.radius + shape.blur;
        let area = shape.extent().intersect(clip);
        let solid = shape.rect.inset(margin, margin).intersect(clip);
        self.fill(solid, shape.color);
        if margin == 0 || area.is_empty() {
            return;
        }
        let (packed, alpha) = (pack(shape.color.0), f32::from(shape.color.0[3]));
        for y in area.y..area.bottom() {
            let crosses_solid = !solid.is_empty() && (solid.y..solid.bottom()).contains(&y);
            let (gap_start, gap_end) =
                if crosses_solid { (solid.x, solid.right()) } else { (area.x, area.x) };
            for x in (area.x..gap_start).chain(gap_end..area.right()) {
                let pixel = &mut self.pixels[(y * self.width + x) as usize];
                *pixel = blend(*pixel, packed, (coverage(shape, x, y) * alpha + 0.5) as u8);
            }
        }
    }

    fn sprite(&mut self, sprite: &Sprite, bitmap: &Bitmap, clip: Rect) {
        let area = Rect::new(sprite.x, sprite.y, bitmap.width, bitmap.height).intersect(clip);
        if area.is_empty() {
            return;
        }
        let packed = pack(sprite.color.0);
        for y in area.y..area.bottom() {
            let first = ((y - sprite.y) * bitmap.width + area.x - sprite.x) as usize;
            let line = self.line(area, y).iter_mut();
            match &bitmap.pixels {
                Pixels::Mask(mask) => {
                    line.zip(&mask[first..])
                        .for_each(|(pixel, &alpha)| *pixel = blend(*pixel, packed, alpha));
                }
                Pixels::Color(rgba) => {
                    for (pixel, &color) in line.zip(rgba[first * 4..].as_chunks::<4>().0) {
                        *pixel = blend(*pixel, pack(color), color[3]);
                    }
                }
            }
        }
    }
}
