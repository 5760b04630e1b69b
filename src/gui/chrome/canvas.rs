//! Drawing chrome into parts of the display list, and finding it again under the pointer.

use std::rc::Rc;

use super::Theme;
use crate::gui::draw::{BitmapId, Color, Part, Point, Rect, Shape, Sprite};
use crate::gui::font::{Picture, Symbol, Type, Typesetter};

/// Something that reacts to the pointer. Numbers index the frame's lists, or a dialog's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Grid,
    /// A part of a panel that does nothing, and hides what lies under it.
    Blank,
    BarMenu(usize),
    MenuItem {
        level: usize,
        index: usize,
    },
    MenuTear {
        level: usize,
    },
    MenuScroll {
        level: usize,
        rows: i32,
    },
    Tool(usize),
    Tab(usize),
    TabClose(usize),
    TabNew,
    Scrollbar(usize),
    Button(usize),
    Field(usize),
    Check(usize),
    ListRow(usize),
}

#[derive(Clone, Debug)]
pub struct Hit {
    pub rect: Rect,
    pub target: Target,
    /// What a screen reader calls it.
    pub name: String,
}

/// The topmost hit at `point`.
pub fn hit_at(hits: &[Hit], point: Point) -> Option<&Hit> {
    hits.iter().rev().find(|hit| hit.rect.contains(point))
}

pub struct Canvas<'a> {
    pub fonts: &'a mut Typesetter,
    pub theme: Theme,
    /// The whole window.
    pub bounds: Rect,
    pub hovered: Option<Target>,
    pub held: Option<Target>,
    parts: Vec<Part>,
    hits: Vec<Hit>,
}

impl<'a> Canvas<'a> {
    pub fn new(fonts: &'a mut Typesetter, theme: Theme, bounds: Rect) -> Canvas<'a> {
        Canvas { fonts, theme, bounds, hovered: None, held: None, parts: Vec::new(), hits: Vec::new() }
    }

    pub fn finish(self) -> (impl Iterator<Item = Rc<Part>> + use<>, Vec<Hit>) {
        (self.parts.into_iter().map(Rc::new), self.hits)
    }

    /// A length given at scale 1, in whole pixels.
    pub fn px(&self, length: i32) -> i32 {
        (length as f32 * self.fonts.scale).round() as i32
    }

    /// Starts a part that lies beside the grid.
    pub fn begin(&mut self, bounds: Rect) {
        self.parts.push(Part { bounds, layer: 1, ..Part::default() });
    }

    /// Starts a part that lies over all before it.
    pub fn begin_overlay(&mut self, bounds: Rect) {
        let layer = self.parts.last().map_or(2, |part| part.layer.saturating_add(1));
        self.parts.push(Part { bounds, layer, ..Part::default() });
    }

    /// Starts an overlay with a floating panel in it.
    pub fn panel(&mut self, rect: Rect, radius: i32) {
        let (blur, drop) = (self.px(10), self.px(3));
        let shadow =
            Shape { rect: Rect { y: rect.y + drop, ..rect }, color: self.theme.shadow, radius: blur, blur };
        self.begin_overlay(shadow.extent());
        self.shape(shadow);
        self.framed(rect, self.theme.panel, self.theme.line, radius);
        self.hit(rect, Target::Blank, "");
    }

    pub fn hit(&mut self, rect: Rect, target: Target, name: &str) {
        self.hits.push(Hit { rect, target, name: name.to_owned() });
    }

    /// Notes a flat button, and shades it while the pointer is on it.
    pub fn flat_button(&mut self, rect: Rect, target: Target, name: &str) {
        if self.hovered == Some(target) {
            self.rounded(
                rect,
                if self.held == Some(target) { self.theme.pressed } else { self.theme.hover },
                6,
            );
        }
        self.hit(rect, target, name);
    }

    fn shape(&mut self, shape: Shape) {
        if let Some(part) = self.parts.last_mut() {
            part.shapes.push(shape);
        }
    }

    pub fn fill(&mut self, rect: Rect, color: Color) {
        self.shape(Shape::plain(rect, color));
    }

    pub fn rounded(&mut self, rect: Rect, color: Color, radius: i32) {
        self.shape(Shape {
            rect,
            color,
            radius: self.px(radius).min(rect.w.min(rect.h) / 2).max(0),
            blur: 0,
        });
    }

    pub fn framed(&mut self, rect: Rect, color: Color, border: Color, radius: i32) {
        self.rounded(rect, border, radius);
        self.rounded(rect.inset(self.px(1), self.px(1)), color, radius - 1);
    }

    pub fn sprite(&mut self, bitmap: Option<BitmapId>, x: i32, y: i32, color: Color) {
        if let (Some(part), Some(bitmap)) = (self.parts.last_mut(), bitmap) {
            part.sprites.push(Sprite { bitmap, x, y, color });
        }
    }

    pub fn symbol(&mut self, symbol: Symbol, within: Rect, color: Color) {
        let size = self.px(16);
        let (bitmap, at) = (self.fonts.picture(Picture::Symbol(symbol), size), within.centered(size, size));
        self.sprite(bitmap, at.x, at.y, color);
    }

    pub fn measure(&mut self, text: &str, kind: Type) -> i32 {
        self.fonts.label(text, kind).width
    }

    /// `text`, cut short with an ellipsis if it is wider than `room`.
    fn shortened(&mut self, text: &str, kind: Type, room: i32) -> String {
        let label = self.fonts.label(text, kind);
        if label.width <= room {
            return text.to_owned();
        }
        let room = room - self.measure("…", kind);
        let ends = text.char_indices().map(|(at, _)| at).take_while(|at| label.x_of(*at) <= room);
        format!("{}…", &text[..ends.last().unwrap_or(0)])
    }

    /// One line at the left of `within`, midway between its top and bottom.
    pub fn text(&mut self, text: &str, kind: Type, within: Rect, color: Color) {
        let text = self.shortened(text, kind, within.w);
        let label = self.fonts.label(&text, kind);
        let top = within.y + (within.h - label.height) / 2;
        for glyph in &label.glyphs {
            self.sprite(Some(glyph.bitmap), within.x + glyph.x, top + glyph.y, color);
        }
    }

    pub fn centered_text(&mut self, text: &str, kind: Type, within: Rect, color: Color) {
        let width = self.measure(text, kind).min(within.w);
        self.text(text, kind, within.centered(width, within.h), color);
    }

    pub fn right_text(&mut self, text: &str, kind: Type, within: Rect, color: Color) {
        let w = self.measure(text, kind).min(within.w);
        self.text(text, kind, Rect { x: within.right() - w, w, ..within }, color);
    }

    /// Body text with the character at the byte `mnemonic` underlined.
    pub fn marked_text(&mut self, text: &str, mnemonic: Option<usize>, within: Rect, color: Color) {
        self.text(text, Type::Body, within, color);
        if let Some(at) = mnemonic {
            let label = self.fonts.label(text, Type::Body);
            let (left, right) = (label.x_of(at), label.x_of(at + 1));
            let y = within.y + (within.h + label.height) / 2 - self.px(2);
            self.fill(Rect::new(within.x + left, y, right - left, self.px(1)), color);
        }
    }

    /// The lines of `text`, broken between words to fit in `width`.
    pub fn wrap(&mut self, text: &str, kind: Type, width: i32) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let mut line = String::new();
            for word in paragraph.split_inclusive([' ', '/']) {
                if !line.is_empty() && self.measure(format!("{line}{word}").trim_end(), kind) > width {
                    lines.push(std::mem::take(&mut line).trim_end().to_owned());
                }
                line.push_str(word);
            }
            lines.push(line);
        }
        lines
    }

    /// A tooltip or balloon just below `anchor`.
    pub fn tooltip(&mut self, text: &str, anchor: Rect) {
        let (padding, line_height) = (self.px(8), self.px(17));
        let lines = self.wrap(text, Type::Small, self.px(480).min(self.bounds.w - 2 * padding));
        let width = lines.iter().map(|line| self.measure(line, Type::Small)).max().unwrap_or(0);
        let height = lines.len() as i32 * line_height + padding;
        let rect = Rect::new(anchor.x, anchor.bottom() + self.px(6), width + 2 * padding, height)
            .kept_in(self.bounds);
        self.panel(rect, 6);
        self.hits.pop();
        for (index, line) in lines.iter().enumerate() {
            let within = Rect::new(
                rect.x + padding,
                rect.y + padding / 2 + index as i32 * line_height,
                width,
                line_height,
            );
            self.text(line, Type::Small, within, self.theme.text);
        }
    }
}
