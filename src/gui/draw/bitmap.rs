//! Rasterised glyphs and icons. Both painters copy from the same ones.

pub enum Pixels {
    /// Coverage, one byte a pixel. The sprite gives the colour.
    Mask(Vec<u8>),
    /// RGBA, not premultiplied.
    Color(Vec<u8>),
}

pub struct Bitmap {
    pub width: i32,
    pub height: i32,
    pub pixels: Pixels,
}

/// Sixteen bits, since that is what glyphon keys its atlas by.
pub type BitmapId = u16;

#[derive(Default)]
pub struct Bitmaps {
    all: Vec<Bitmap>,
    generation: u32,
}

impl Bitmaps {
    /// `None` for an empty bitmap, or when the ids have run out.
    pub fn add(&mut self, bitmap: Bitmap) -> Option<BitmapId> {
        let id = BitmapId::try_from(self.all.len()).ok().filter(|_| bitmap.width > 0 && bitmap.height > 0)?;
        self.all.push(bitmap);
        Some(id)
    }

    pub fn get(&self, id: BitmapId) -> Option<&Bitmap> {
        self.all.get(usize::from(id))
    }

    /// Whether the next frame might run out of ids.
    pub fn is_crowded(&self) -> bool {
        self.all.len() > 40_000
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.generation += 1;
    }

    /// Changes whenever ids that were handed out lose their meaning.
    pub fn generation(&self) -> u32 {
        self.generation
    }
}
