//! Box-drawing, block and Powerline characters, and underlines. They are drawn to the size of the
//! cell, so that neighbours join whatever the font and 'linespace' are.

use resvg::tiny_skia::{self, FillRule, PathBuilder, Transform};

use super::CellMetrics;
use crate::gui::draw::{Bitmap, Pixels, Rect};

/// The left, right, upper and lower arm of each character from U+2500 on: 1 is light, 2 heavy and
/// 3 double. Those without arms here are dashed, round or diagonal.
const ARMS: &str = "\
    1100 2200 0011 0022 0000 0000 0000 0000 0000 0000 0000 0000 0101 0201 0102 0202 \
    1001 2001 1002 2002 0110 0210 0120 0220 1010 2010 1020 2020 0111 0211 0121 0112 \
    0122 0221 0212 0222 1011 2011 1021 1012 1022 2021 2012 2022 1101 2101 1201 2201 \
    1102 2102 1202 2202 1110 2110 1210 2210 1120 2120 1220 2220 1111 2111 1211 2211 \
    1121 1112 1122 2121 1221 2112 1212 2221 2212 2122 1222 2222 0000 0000 0000 0000 \
    3300 0033 0301 0103 0303 3001 1003 3003 0310 0130 0330 3010 1030 3030 0311 0133 \
    0333 3011 1033 3033 3301 1103 3303 3310 1130 3330 3311 1133 3333 0000 0000 0000 \
    0000 0000 0000 0000 1000 0010 0100 0001 2000 0020 0200 0002 1200 0012 2100 0021 ";

/// The quarters of U+2596 to U+259F. The bits go upper left, upper right, lower left, lower right.
const QUARTERS: [u8; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Underline {
    Curl,
    Dotted,
    Dashed,
}

struct Tile {
    mask: tiny_skia::Mask,
    cell: CellMetrics,
}

impl Tile {
    fn new(cell: CellMetrics) -> Option<Tile> {
        Some(Tile { mask: tiny_skia::Mask::new(cell.width as u32, cell.height as u32)?, cell })
    }

    fn finish(self) -> Bitmap {
        Bitmap { width: self.cell.width, height: self.cell.height, pixels: Pixels::Mask(self.mask.take()) }
    }

    fn set(&mut self, rect: Rect, alpha: u8) {
        let rect = rect.intersect(Rect::new(0, 0, self.cell.width, self.cell.height));
        for y in (rect.y..rect.bottom()).filter(|_| !rect.is_empty()) {
            let start = (y * self.cell.width + rect.x) as usize;
            self.mask.data_mut()[start..start + rect.w as usize].fill(alpha);
        }
    }

    fn fill(&mut self, path: PathBuilder) -> Option<()> {
        self.mask.fill_path(&path.finish()?, FillRule::Winding, true, Transform::identity());
        Some(())
    }

    fn stroke(&mut self, path: PathBuilder) -> Option<()> {
        let pen = tiny_skia::Stroke { width: self.cell.stroke as f32, ..Default::default() };
        self.mask.fill_path(
            &path.finish()?.stroke(&pen, 1.0)?,
            FillRule::Winding,
            true,
            Transform::identity(),
        );
        Some(())
    }

    /// An arm from an edge to the far side of a crossing line that is `across` thick.
    fn arm(&self, side: usize, thickness: i32, across: i32) -> Rect {
        let (w, h) = (self.cell.width, self.cell.height);
        let start = |length: i32, thickness: i32| {
            (length - self.cell.stroke) / 2 - (thickness - self.cell.stroke) / 2
        };
        match side {
            0 => Rect::new(0, start(h, thickness), start(w, across) + across, thickness),
            1 => Rect::new(start(w, across), start(h, thickness), w, thickness),
            2 => Rect::new(start(w, thickness), 0, thickness, start(h, across) + across),
            _ => Rect::new(start(w, thickness), start(h, across), thickness, h),
        }
    }

    /// A double line is a thick one with its middle taken out again.
    fn lines(&mut self, arms: [i32; 4]) {
        let stroke = self.cell.stroke;
        let across =
            |side: usize| if side < 2 { arms[2].max(arms[3]) } else { arms[0].max(arms[1]) }.max(1) * stroke;
        for side in (0..4).filter(|side| arms[*side] == 3) {
            self.set(self.arm(side, 3 * stroke, across(side)), 255);
        }
        for side in (0..4).filter(|side| arms[*side] == 3) {
            self.set(self.arm(side, stroke, stroke), 0);
        }
        for side in (0..4).filter(|side| matches!(arms[*side], 1 | 2)) {
            self.set(self.arm(side, arms[side] * stroke, across(side)), 255);
        }
    }

    fn dashes(&mut self, count: i32, variant: u32) {
        let (weight, vertical) = (1 + (variant & 1) as i32, variant & 2 != 0);
        self.lines(if vertical { [0, 0, weight, weight] } else { [weight, weight, 0, 0] });
        let (w, h) = (self.cell.width, self.cell.height);
        let length = if vertical { h } else { w };
        let gap = (length / count / 3).max(1);
        for at in (1..=count).map(|dash| dash * length / count - gap) {
            self.set(if vertical { Rect::new(0, at, w, gap) } else { Rect::new(at, 0, gap, h) }, 0);
        }
    }

    fn round_corner(&mut self, c: char) -> Option<()> {
        let CellMetrics { width, height, stroke, .. } = self.cell;
        let middle = |length: i32| ((length - stroke) / 2) as f32 + stroke as f32 / 2.0;
        let (x, y) = (middle(width), middle(height));
        let edge_x = if matches!(c, '╭' | '╰') { width as f32 } else { 0.0 };
        let edge_y = if matches!(c, '╭' | '╮') { height as f32 } else { 0.0 };
        let mut path = PathBuilder::new();
        path.move_to(x, edge_y);
        path.line_to(x, y + (edge_x - x).abs().min(y).copysign(edge_y - y));
        path.quad_to(x, y, edge_x, y);
        self.stroke(path)
    }

    /// Straight lines between points that are given as fractions of the cell.
    fn polyline(&self, points: &[(f32, f32)]) -> PathBuilder {
        let mut path = PathBuilder::new();
        for (index, (x, y)) in points.iter().enumerate() {
            let (x, y) = (x * self.cell.width as f32, y * self.cell.height as f32);
            if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        path
    }

    fn half_circle(&self, center_x: i32) -> Option<PathBuilder> {
        let (w, h) = (self.cell.width as f32, self.cell.height as f32);
        let mut path = PathBuilder::new();
        path.push_oval(tiny_skia::Rect::from_xywh(center_x as f32 - w, 0.0, 2.0 * w, h)?);
        Some(path)
    }

    fn block(&mut self, code: i32) {
        let (w, h) = (self.cell.width, self.cell.height);
        let eighths = |length: i32, count: i32| ((length * count + 4) / 8).max(1);
        match code {
            0x00 => self.set(Rect::new(0, 0, w, h - eighths(h, 4)), 255),
            0x01..=0x08 => self.set(Rect::new(0, h - eighths(h, code), w, h), 255),
            0x09..=0x0f => self.set(Rect::new(0, 0, eighths(w, 0x10 - code), h), 255),
            0x10 => self.set(Rect::new(eighths(w, 4), 0, w, h), 255),
            0x11..=0x13 => self.set(Rect::new(0, 0, w, h), 64 * (code - 0x10) as u8),
            0x14 => self.set(Rect::new(0, 0, w, eighths(h, 1)), 255),
            0x15 => self.set(Rect::new(w - eighths(w, 1), 0, w, h), 255),
            _ => {
                let (x, y) = (eighths(w, 4), h - eighths(h, 4));
                let quarters = [
                    Rect::new(0, 0, x, y),
                    Rect::new(x, 0, w, y),
                    Rect::new(0, y, x, h),
                    Rect::new(x, y, w, h),
                ];
                for bit in (0..4).filter(|bit| QUARTERS[code as usize - 0x16] >> bit & 1 == 1) {
                    self.set(quarters[bit], 255);
                }
            }
        }
    }
}

/// The bitmap of a character that is drawn here and not taken from a font.
pub fn draw(c: char, cell: CellMetrics) -> Option<Bitmap> {
    const RIGHT_ARROW: [(f32, f32); 3] = [(0.0, 0.0), (1.0, 0.5), (0.0, 1.0)];
    const LEFT_ARROW: [(f32, f32); 3] = [(1.0, 0.0), (0.0, 0.5), (1.0, 1.0)];
    const RISING: [(f32, f32); 2] = [(0.0, 1.0), (1.0, 0.0)];
    const FALLING: [(f32, f32); 2] = [(0.0, 0.0), (1.0, 1.0)];
    if !matches!(c, '\u{2500}'..='\u{259f}' | '\u{e0b0}'..='\u{e0b7}') {
        return None;
    }
    let (mut tile, code) = (Tile::new(cell)?, u32::from(c));
    match c {
        '┄'..='┇' => tile.dashes(3, code),
        '┈'..='┋' => tile.dashes(4, code),
        '╌'..='╏' => tile.dashes(2, code),
        '╭'..='╰' => tile.round_corner(c)?,
        '╱' => tile.stroke(tile.polyline(&RISING))?,
        '╲' => tile.stroke(tile.polyline(&FALLING))?,
        '╳' => tile.stroke(tile.polyline(&RISING)).and(tile.stroke(tile.polyline(&FALLING)))?,
        '▀'..='▟' => tile.block(code as i32 - 0x2580),
        '\u{e0b0}' => tile.fill(tile.polyline(&RIGHT_ARROW))?,
        '\u{e0b1}' => tile.stroke(tile.polyline(&RIGHT_ARROW))?,
        '\u{e0b2}' => tile.fill(tile.polyline(&LEFT_ARROW))?,
        '\u{e0b3}' => tile.stroke(tile.polyline(&LEFT_ARROW))?,
        '\u{e0b4}' => tile.fill(tile.half_circle(0)?)?,
        '\u{e0b5}' => tile.stroke(tile.half_circle(0)?)?,
        '\u{e0b6}' => tile.fill(tile.half_circle(cell.width)?)?,
        '\u{e0b7}' => tile.stroke(tile.half_circle(cell.width)?)?,
        _ => {
            let digits = &ARMS.as_bytes()[(code as usize - 0x2500) * 5..];
            tile.lines(std::array::from_fn(|side| i32::from(digits[side] - b'0')));
        }
    }
    Some(tile.finish())
}

/// One cell's length of a patterned underline.
pub fn underline(kind: Underline, cell: CellMetrics) -> Option<Bitmap> {
    let mut tile = Tile::new(cell)?;
    let CellMetrics { width, height, baseline, stroke } = cell;
    let y = (baseline + stroke).min(height - stroke);
    match kind {
        Underline::Curl => {
            let swing = 1.25 * stroke as f32;
            let middle = (y as f32 + swing).min(height as f32 - swing - stroke as f32 / 2.0);
            let wave = |step: i32| {
                let x = step as f32 / 16.0;
                (x, (middle + swing * (x * std::f32::consts::TAU).sin()) / height as f32)
            };
            tile.stroke(tile.polyline(&(-1..=17).map(wave).collect::<Vec<_>>()))?;
        }
        Underline::Dotted => {
            let dots = (width / (2 * stroke)).max(1);
            (0..dots).for_each(|dot| tile.set(Rect::new(dot * width / dots, y, stroke, stroke), 255));
        }
        Underline::Dashed => tile.set(Rect::new(width / 5, y, width * 3 / 5, stroke), 255),
    }
    Some(tile.finish())
}
