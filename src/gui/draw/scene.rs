//! The display list, and what changed between two of them.

use std::rc::Rc;

use super::{BitmapId, Color, Rect};

/// A rectangle, perhaps with round corners or a soft edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub rect: Rect,
    pub color: Color,
    pub radius: i32,
    /// The edge fades from this far inside to this far outside.
    pub blur: i32,
}

impl Shape {
    pub fn plain(rect: Rect, color: Color) -> Shape {
        Shape { rect, color, radius: 0, blur: 0 }
    }

    pub fn extent(&self) -> Rect {
        self.rect.inset(-self.blur, -self.blur)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sprite {
    pub bitmap: BitmapId,
    pub x: i32,
    pub y: i32,
    pub color: Color,
}

/// A piece that is repainted as one, such as a row or a menu. Its sprites go over its shapes, and
/// both are cut off at its bounds. Parts of one layer must not overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    pub bounds: Rect,
    pub layer: u8,
    pub shapes: Vec<Shape>,
    pub sprites: Vec<Sprite>,
}

impl Part {
    pub fn moved_down(&self, by: i32) -> Part {
        let mut part = self.clone();
        part.bounds.y += by;
        part.shapes.iter_mut().for_each(|shape| shape.rect.y += by);
        part.sprites.iter_mut().for_each(|sprite| sprite.y += by);
        part
    }
}

pub struct Scene {
    pub bounds: Rect,
    pub background: Color,
    /// The generation of the bitmaps that the sprites name.
    pub generation: u32,
    /// From the lowest layer up.
    pub parts: Vec<Rc<Part>>,
}

impl Scene {
    /// Rectangles that cover every pixel that differs from `old`. They do not overlap.
    pub fn damage_since(&self, old: Option<&Scene>, generation: u32) -> Vec<Rect> {
        let comparable = |old: &&Scene| {
            (old.bounds, old.background, old.generation) == (self.bounds, self.background, generation)
        };
        let mut changed = Vec::new();
        match old.filter(comparable) {
            None => changed.push(self.bounds),
            Some(old) => {
                for index in 0..self.parts.len().max(old.parts.len()) {
                    let (before, after) = (old.parts.get(index), self.parts.get(index));
                    if before != after {
                        changed.extend(before.into_iter().chain(after).map(|part| part.bounds));
                    }
                }
            }
        }
        changed.sort_by_key(|rect| rect.y);
        let mut bands: Vec<Rect> = Vec::new();
        for rect in changed.iter().map(|rect| rect.intersect(self.bounds)).filter(|rect| !rect.is_empty()) {
            match bands.last_mut() {
                Some(band) if rect.y <= band.bottom() => *band = band.union(rect),
                _ => bands.push(rect),
            }
        }
        bands
    }

    /// The parts that show in `area`, each with the piece of `area` that it may paint.
    pub fn parts_in(&self, area: Rect) -> impl Iterator<Item = (&Part, Rect)> {
        let clipped = self.parts.iter().map(move |part| (&**part, part.bounds.intersect(area)));
        clipped.filter(|(_, clip)| !clip.is_empty())
    }
}
