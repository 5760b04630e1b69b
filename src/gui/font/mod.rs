//! Text and icons as bitmaps: finding fonts, shaping, rasterising, and the caches in between.

mod boxes;
mod icons;
mod library;
mod spec;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::rc::Rc;

pub use boxes::Underline;
use cosmic_text::{CacheKey, Family, SwashContent, Weight};
pub use icons::{Picture, Symbol, application_icon};
pub use library::Library;
use rustc_hash::FxHashMap;
pub use spec::FontSpec;

use super::draw::{Bitmap, BitmapId, Bitmaps, Pixels};
use crate::protocol::{Attrs, Cluster, Icon, Settings};

/// A bitmap and its offset from the top left of a cell or label.
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    pub bitmap: BitmapId,
    pub x: i32,
    pub y: i32,
}

pub type Glyphs = Rc<[Glyph]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellMetrics {
    pub width: i32,
    pub height: i32,
    pub baseline: i32,
    /// How thick a light line is.
    pub stroke: i32,
}

/// The sizes and weights of text in the chrome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Body,
    Small,
    Heading,
}

/// A shaped line of chrome text.
#[derive(Debug, Default)]
pub struct Label {
    pub glyphs: Vec<Glyph>,
    pub width: i32,
    pub height: i32,
    /// The byte offset and left edge of each cluster.
    edges: Vec<(usize, i32)>,
}

impl Label {
    pub fn x_of(&self, byte: usize) -> i32 {
        self.edges.iter().find(|edge| edge.0 >= byte).map_or(self.width, |edge| edge.1)
    }
}

/// The fonts of the grid, as the options give them.
struct GridFont {
    normal: FontSpec,
    wide: Option<FontSpec>,
    linespace: i32,
}

/// Past this many, the cached labels and ligatures are dropped.
const MAX_CACHED_TEXTS: usize = 4096;
const PIXELS_PER_POINT: f32 = 96.0 / 72.0;

#[derive(Default)]
struct Caches {
    rasters: FxHashMap<CacheKey, Option<Glyph>>,
    cells: FxHashMap<(Cluster, u8, Attrs), Glyphs>,
    ligatures: HashMap<(String, Attrs), Glyphs>,
    labels: HashMap<(String, Type), Rc<Label>>,
    pictures: HashMap<(Picture, i32), Option<BitmapId>>,
    underlines: HashMap<Underline, Option<BitmapId>>,
}

pub struct Typesetter {
    pub library: Library,
    pub bitmaps: Bitmaps,
    pub cell: CellMetrics,
    pub scale: f32,
    font: GridFont,
    /// The 'guifont', 'guifontwide' and 'linespace' that `font` came from.
    chosen: (String, String, i32),
    caches: Caches,
}

impl Typesetter {
    pub fn new(library: Library) -> Typesetter {
        let font = GridFont { normal: library.default_font(), wide: None, linespace: 0 };
        let cell = CellMetrics { width: 1, height: 1, baseline: 1, stroke: 1 };
        // No screen has this scale, so the first `choose` measures the cell.
        Typesetter {
            library,
            bitmaps: Bitmaps::default(),
            cell,
            scale: 0.0,
            font,
            chosen: Default::default(),
            caches: Caches::default(),
        }
    }

    pub fn font(&self) -> &FontSpec {
        &self.font.normal
    }

    /// Takes the fonts that the options name. A bad `guifont` keeps the font in use.
    pub fn choose(&mut self, settings: &Settings, guifont: &str, scale: f32) {
        let (normal, wide, linespace) = &self.chosen;
        if (&**normal, wide, *linespace, self.scale)
            == (guifont, &settings.guifontwide, settings.linespace, scale)
        {
            return;
        }
        self.chosen = (guifont.to_owned(), settings.guifontwide.clone(), settings.linespace);
        let wide = Some(&settings.guifontwide).filter(|value| !value.is_empty());
        let font = GridFont {
            normal: self.library.find(guifont).unwrap_or_else(|| self.font.normal.clone()),
            wide: wide.and_then(|value| self.library.find(value)),
            linespace: settings.linespace.clamp(-100, 1000),
        };
        (self.font, self.scale) = (font, scale);
        self.clear();
        let size = self.pixel_size();
        let (advance, ascent, descent) = self.library.measure(&self.font.normal.family, size);
        let extra = (self.font.linespace as f32 * scale).round() as i32;
        let (ascent, descent) = (ascent.ceil() as i32, descent.ceil() as i32);
        self.cell = CellMetrics {
            width: (advance.round() as i32).max(1),
            height: (ascent + descent + extra).max(2),
            baseline: ascent + extra / 2,
            stroke: ((size / 14.0).round() as i32).max(1),
        };
    }

    /// Forgets every bitmap. Only between frames.
    pub fn clear(&mut self) {
        self.bitmaps.clear();
        self.caches = Caches::default();
    }

    fn pixel_size(&self) -> f32 {
        self.font.normal.points * PIXELS_PER_POINT * self.scale
    }

    fn shape_cells(
        &mut self,
        text: &str,
        wide: bool,
        attrs: Attrs,
        size: f32,
    ) -> Vec<cosmic_text::LayoutGlyph> {
        let spec = self.font.wide.as_ref().filter(|_| wide).unwrap_or(&self.font.normal);
        let (bold, italic) =
            (spec.bold || attrs.contains(Attrs::BOLD), spec.italic || attrs.contains(Attrs::ITALIC));
        let style = self.library.style(&spec.family, bold, italic);
        self.library.shape(text, &style, size)
    }

    /// The glyphs of a cell that is `width` columns wide. `attrs` holds only bold and italic.
    pub fn cell_glyphs(&mut self, cluster: Cluster, width: u8, attrs: Attrs) -> &[Glyph] {
        let key = (cluster, width, attrs);
        if !self.caches.cells.contains_key(&key) {
            let glyphs = self.set_cell(cluster, width, attrs);
            self.caches.cells.insert(key, glyphs);
        }
        &self.caches.cells[&key]
    }

    fn set_cell(&mut self, cluster: Cluster, width: u8, attrs: Attrs) -> Glyphs {
        let room = self.cell.width * i32::from(width);
        if let Some(bitmap) =
            cluster.as_char().and_then(|c| boxes::draw(c, CellMetrics { width: room, ..self.cell }))
        {
            return self.bitmaps.add(bitmap).map(|bitmap| Glyph { bitmap, x: 0, y: 0 }).into_iter().collect();
        }
        let (text, size) = (cluster.text(), self.pixel_size());
        let advance = |glyphs: &[cosmic_text::LayoutGlyph]| glyphs.iter().map(|glyph| glyph.w).sum::<f32>();
        let mut shaped = self.shape_cells(&text, width > 1, attrs, size);
        // A glyph from another font has that font's advance, and must not leave its cell.
        if advance(&shaped) > room as f32 + 1.0 {
            shaped = self.shape_cells(&text, width > 1, attrs, size * room as f32 / advance(&shaped));
        }
        let left = ((room as f32 - advance(&shaped)) / 2.0).round();
        let baseline = self.cell.baseline;
        shaped.iter().filter_map(|glyph| self.rasterize(glyph, (left + glyph.x).round(), baseline)).collect()
    }

    /// The glyphs of narrow cells that are shaped together. Each cluster starts at its own cell.
    pub fn ligature_glyphs(&mut self, text: String, attrs: Attrs) -> Glyphs {
        let key = (text, attrs);
        if let Some(glyphs) = self.caches.ligatures.get(&key) {
            return glyphs.clone();
        }
        let (shaped, cell) = (self.shape_cells(&key.0, false, attrs, self.pixel_size()), self.cell);
        let left = |start: usize| {
            (key.0.get(..start).map_or(0, |before| before.chars().count()) as i32 * cell.width) as f32
        };
        let glyphs: Glyphs = shaped
            .iter()
            .filter_map(|glyph| self.rasterize(glyph, left(glyph.start), cell.baseline))
            .collect();
        if self.caches.ligatures.len() > MAX_CACHED_TEXTS {
            self.caches.ligatures.clear();
        }
        self.caches.ligatures.insert(key, glyphs.clone());
        glyphs
    }

    pub fn underline(&mut self, kind: Underline) -> Option<BitmapId> {
        *self
            .caches
            .underlines
            .entry(kind)
            .or_insert_with(|| self.bitmaps.add(boxes::underline(kind, self.cell)?))
    }

    pub fn label(&mut self, text: &str, kind: Type) -> Rc<Label> {
        let key = (text.to_owned(), kind);
        if let Some(label) = self.caches.labels.get(&key) {
            return label.clone();
        }
        let (size, weight) = match kind {
            Type::Body => (14.0, Weight::NORMAL),
            Type::Small => (12.0, Weight::NORMAL),
            Type::Heading => (16.0, Weight::BOLD),
        };
        let size = size * self.scale;
        let family = self.library.chrome_family.clone();
        let style = cosmic_text::AttrsOwned::new(
            &cosmic_text::Attrs::new().family(Family::Name(&family)).weight(weight),
        );
        let shaped = self.library.shape(&text.replace(|c: char| c.is_ascii_control(), " "), &style, size);
        let label = Rc::new(Label {
            glyphs: shaped
                .iter()
                .filter_map(|glyph| self.rasterize(glyph, glyph.x, size.round() as i32))
                .collect(),
            width: shaped.iter().map(|glyph| (glyph.x + glyph.w).ceil() as i32).max().unwrap_or(0),
            height: (size * 1.3).round() as i32,
            edges: shaped.iter().map(|glyph| (glyph.start, glyph.x.round() as i32)).collect(),
        });
        if self.caches.labels.len() > MAX_CACHED_TEXTS {
            self.caches.labels.clear();
        }
        self.caches.labels.insert(key, label.clone());
        label
    }

    /// A square picture `size` pixels wide, or `None` if it cannot be read.
    pub fn picture(&mut self, picture: Picture, size: i32) -> Option<BitmapId> {
        let entry = self.caches.pictures.entry((picture, size));
        *entry.or_insert_with_key(|(picture, _)| self.bitmaps.add(picture.draw(size)?))
    }

    pub fn icon(&mut self, icon: &Icon, size: i32) -> Option<BitmapId> {
        match icon {
            Icon::None => None,
            Icon::BuiltIn(number) => self.picture(Picture::BuiltIn(*number), size),
            Icon::File(path) => self.picture(Picture::File(path.clone()), size),
        }
    }

    fn rasterize(&mut self, glyph: &cosmic_text::LayoutGlyph, x: f32, baseline: i32) -> Option<Glyph> {
        let placed = glyph.physical((x - glyph.x, 0.0), 1.0);
        let raster = *self.caches.rasters.entry(placed.cache_key).or_insert_with(|| {
            let image = self.library.image(placed.cache_key)?;
            let pixels = match image.content {
                SwashContent::Mask => Pixels::Mask(image.data),
                SwashContent::Color => Pixels::Color(image.data),
                SwashContent::SubpixelMask => return None,
            };
            let (width, height) = (image.placement.width as i32, image.placement.height as i32);
            let bitmap = self.bitmaps.add(Bitmap { width, height, pixels })?;
            Some(Glyph { bitmap, x: image.placement.left, y: -image.placement.top })
        });
        raster.map(|raster| Glyph { x: raster.x + placed.x, y: raster.y + placed.y + baseline, ..raster })
    }
}
