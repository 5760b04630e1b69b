//! The rows of a frame and its cursor, as parts of the display list.

use std::ops::Range;
use std::rc::Rc;

use super::draw::{Color, Part, Point, Rect, Shape, Sprite};
use super::font::{CellMetrics, Glyph, Typesetter, Underline};
use crate::protocol::{Attrs, Cell, Cluster, CursorShape, Frame, Rgb, Row, Style};

/// The default colours of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ink {
    pub fg: Rgb,
    pub bg: Rgb,
}

impl Ink {
    pub fn of(frame: &Frame) -> Ink {
        let bg = frame.normal.bg.unwrap_or(Rgb::WHITE);
        Ink { fg: frame.normal.fg.unwrap_or(if bg.is_dark() { Rgb::WHITE } else { Rgb::BLACK }), bg }
    }

    fn with(self, style: &Style) -> Ink {
        let (fg, bg) = (style.fg.unwrap_or(self.fg), style.bg.unwrap_or(self.bg));
        if style.attrs.intersects(Attrs::REVERSE | Attrs::STANDOUT) {
            Ink { fg: bg, bg: fg }
        } else {
            Ink { fg, bg }
        }
    }
}

/// What every row depends on besides its cells.
#[derive(PartialEq)]
struct Setting {
    origin: Point,
    ink: Ink,
    generation: u32,
    ligatures: String,
}

struct Built {
    version: u64,
    /// The column of the cursor, under which a ligature opens up.
    split: Option<usize>,
    part: Rc<Part>,
}

/// Keeps the part of each row until its version has left the screen.
#[derive(Default)]
pub struct GridView {
    setting: Option<Setting>,
    rows: Vec<Built>,
    /// How many rows were set from their cells so far.
    pub rows_set: usize,
}

impl GridView {
    pub fn parts(&mut self, frame: &Frame, origin: Point, fonts: &mut Typesetter) -> Vec<Rc<Part>> {
        let (ink, ligatures) = (Ink::of(frame), &frame.settings.guiligatures);
        let setting = Some(Setting {
            origin,
            ink,
            generation: fonts.bitmaps.generation(),
            ligatures: ligatures.clone(),
        });
        if self.setting != setting {
            self.setting = setting;
            self.rows.clear();
        }
        let (old, cursor) = (std::mem::take(&mut self.rows), frame.cursor.pos);
        for (index, Row { version, cells }) in frame.rows.iter().enumerate() {
            let split = (index == cursor.row && !ligatures.is_empty()).then_some(cursor.col);
            let corner = Point { x: origin.x, y: origin.y + index as i32 * fonts.cell.height };
            let known =
                old.get(index).into_iter().chain(&old).find(|it| (it.version, it.split) == (*version, split));
            let part = match known.map(|built| &built.part) {
                Some(part) if part.bounds.y == corner.y => part.clone(),
                Some(part) => Rc::new(part.moved_down(corner.y - part.bounds.y)),
                None => {
                    let mut writer = RowWriter::new(corner, cells.len(), ink, fonts);
                    writer.cells(cells, ligatures, split);
                    self.rows_set += 1;
                    Rc::new(writer.part)
                }
            };
            self.rows.push(Built { version: *version, split, part });
        }
        self.rows.iter().map(|built| built.part.clone()).collect()
    }
}

struct RowWriter<'a> {
    part: Part,
    ink: Ink,
    cell: CellMetrics,
    fonts: &'a mut Typesetter,
}

impl<'a> RowWriter<'a> {
    fn new(corner: Point, cols: usize, ink: Ink, fonts: &'a mut Typesetter) -> RowWriter<'a> {
        let cell = fonts.cell;
        let bounds = Rect::new(corner.x, corner.y, cols as i32 * cell.width, cell.height);
        RowWriter {
            part: Part { bounds, sprites: Vec::with_capacity(cols), ..Part::default() },
            ink,
            cell,
            fonts,
        }
    }

    fn area(&self, cols: &Range<usize>) -> Rect {
        let Rect { x, y, h, .. } = self.part.bounds;
        Rect::new(x + cols.start as i32 * self.cell.width, y, cols.len() as i32 * self.cell.width, h)
    }

    fn cells(&mut self, cells: &[Cell], ligatures: &str, split: Option<usize>) {
        let mut col = 0;
        for run in cells.chunk_by(|a, b| a.style == b.style) {
            let (style, area) = (&run[0].style, self.area(&(col..col + run.len())));
            let ink = self.ink.with(style);
            if ink.bg != self.ink.bg {
                self.part.shapes.push(Shape::plain(area, ink.bg.into()));
            }
            self.text(run, col, ink.fg.into(), ligatures, split);
            self.lines(area, style, ink.fg.into());
            col += run.len();
        }
    }

    fn text(&mut self, run: &[Cell], first_col: usize, color: Color, ligatures: &str, split: Option<usize>) {
        let face = run[0].style.attrs & (Attrs::BOLD | Attrs::ITALIC);
        let joining = |index: usize| {
            let cell = run.get(index).filter(|cell| cell.width == 1 && split != Some(first_col + index))?;
            cell.cluster.as_char().filter(|c| ligatures.contains(*c))
        };
        let mut index = 0;
        while let Some(cell) = run.get(index) {
            let Rect { x, y, .. } = self.area(&(first_col + index..first_col + index));
            let place =
                |glyph: &Glyph| Sprite { bitmap: glyph.bitmap, x: x + glyph.x, y: y + glyph.y, color };
            if !ligatures.is_empty() && joining(index).and(joining(index + 1)).is_some() {
                let text: String = (index..).map_while(joining).collect();
                index += text.chars().count();
                self.part.sprites.extend(self.fonts.ligature_glyphs(text, face).iter().map(place));
                continue;
            }
            if cell.width > 0 && cell.cluster != Cluster::SPACE {
                self.part
                    .sprites
                    .extend(self.fonts.cell_glyphs(cell.cluster, cell.width, face).iter().map(place));
            }
            index += 1;
        }
    }

    fn lines(&mut self, area: Rect, style: &Style, fg: Color) {
        let CellMetrics { width, height, baseline, stroke } = self.cell;
        let color = style.special.map_or(fg, Color::from);
        let under = (baseline + stroke).min(height - stroke);
        let double = under.min(height - 3 * stroke);
        for (attr, y, color) in [
            (Attrs::UNDERLINE, under, color),
            (Attrs::UNDERDOUBLE, double, color),
            (Attrs::UNDERDOUBLE, double + 2 * stroke, color),
            (Attrs::STRIKETHROUGH, baseline * 7 / 10, fg),
        ] {
            if style.attrs.contains(attr) {
                self.part.shapes.push(Shape::plain(Rect::new(area.x, area.y + y, area.w, stroke), color));
            }
        }
        let patterns = [
            (Attrs::UNDERCURL, Underline::Curl),
            (Attrs::UNDERDOTTED, Underline::Dotted),
            (Attrs::UNDERDASHED, Underline::Dashed),
        ];
        for (_, kind) in patterns.into_iter().filter(|(attr, _)| style.attrs.contains(*attr)) {
            let Some(bitmap) = self.fonts.underline(kind) else { continue };
            let starts = (area.x..area.right()).step_by(width as usize);
            self.part.sprites.extend(starts.map(|x| Sprite { bitmap, x, y: area.y, color }));
        }
    }
}

/// The cell under the cursor, and where it is.
pub fn cursor_cell(frame: &Frame, origin: Point, metrics: CellMetrics) -> (Cell, Rect) {
    let pos = frame.cursor.pos;
    let cell = frame.rows.get(pos.row).and_then(|row| row.cells.get(pos.col)).copied().unwrap_or_default();
    let (x, y) = (origin.x + pos.col as i32 * metrics.width, origin.y + pos.row as i32 * metrics.height);
    (cell, Rect::new(x, y, i32::from(cell.width.max(1)) * metrics.width, metrics.height))
}

/// The cursor. In a window without the focus it is an outline.
pub fn cursor(frame: &Frame, origin: Point, focused: bool, fonts: &mut Typesetter) -> Part {
    let (cell, area) = cursor_cell(frame, origin, fonts.cell);
    let under = Ink::of(frame).with(&cell.style);
    let (fg, bg) = (frame.cursor.fg.unwrap_or(under.bg), frame.cursor.bg.unwrap_or(under.fg));
    let Rect { x, y, w, h } = area;
    let stroke = fonts.cell.stroke;
    let share = |length: i32, percent: u8| (length * i32::from(percent) + 50).div_euclid(100).max(stroke);
    let rects = match frame.cursor.shape {
        _ if !focused => {
            let (right, bottom) = (x + w - stroke, y + h - stroke);
            vec![
                Rect { h: stroke, ..area },
                Rect { w: stroke, ..area },
                Rect { x: right, ..area },
                Rect { y: bottom, ..area },
            ]
        }
        CursorShape::Block => vec![area],
        CursorShape::Vertical(percent) => vec![Rect { w: share(fonts.cell.width, percent), ..area }],
        CursorShape::Horizontal(percent) => vec![Rect { y: y + h - share(h, percent), ..area }],
    };
    let mut writer = RowWriter::new(Point { x, y }, usize::from(cell.width.max(1)), Ink { fg, bg }, fonts);
    writer.part.shapes.extend(rects.into_iter().map(|rect| Shape::plain(rect, bg.into())));
    if focused && frame.cursor.shape == CursorShape::Block {
        writer.text(&[cell], 0, fg.into(), "", None);
    }
    Part { layer: 1, ..writer.part }
}

/// What an input method is composing, underlined, over the text at the cursor.
pub fn preedit(frame: &Frame, origin: Point, text: &str, fonts: &mut Typesetter) -> Part {
    let style = Style { attrs: Attrs::UNDERLINE, ..Style::default() };
    let mut cells = Vec::new();
    for c in text.chars() {
        let width = unicode_width::UnicodeWidthChar::width(c).unwrap_or(1).clamp(1, 2) as u8;
        cells.push(Cell { width, ..Cell::new(c, style) });
        cells.extend((width == 2).then_some(Cell { width: 0, ..Cell::new(' ', style) }));
    }
    let (ink, (_, Rect { x, y, .. })) = (Ink::of(frame), cursor_cell(frame, origin, fonts.cell));
    let mut writer = RowWriter::new(Point { x, y }, cells.len(), ink, fonts);
    writer.part.shapes.push(Shape::plain(writer.part.bounds, ink.bg.into()));
    writer.cells(&cells, "", None);
    Part { layer: 1, ..writer.part }
}
