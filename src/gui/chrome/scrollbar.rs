//! Scrollbars: where the thumb is, and what a place on the track stands for.

use super::{Canvas, Layout, Target};
use crate::gui::draw::{Point, Rect};
use crate::protocol::{Scrollbar, Side};

pub struct Track {
    bar: Scrollbar,
    rect: Rect,
    thumb_length: i32,
}

impl Track {
    pub fn new(bar: Scrollbar, layout: &Layout, window: Rect) -> Track {
        let mut rect = layout.gutter(bar.side, window);
        if bar.side != Side::Bottom {
            rect.y = layout.origin().y + bar.first_row as i32 * layout.cell.height;
            rect.h = bar.rows as i32 * layout.cell.height;
        }
        let (length, breadth) = if bar.side == Side::Bottom { (rect.w, rect.h) } else { (rect.h, rect.w) };
        let share = (f64::from(length) * bar.size as f64 / bar.total.max(1) as f64) as i32;
        Track { bar, rect, thumb_length: share.max(3 * breadth).min(length) }
    }

    /// How far along the track a point lies.
    pub fn along(&self, point: Point) -> i32 {
        if self.bar.side == Side::Bottom { point.x - self.rect.x } else { point.y - self.rect.y }
    }

    fn travel(&self) -> f64 {
        f64::from(
            (self.along(Point { x: self.rect.right(), y: self.rect.bottom() }) - self.thumb_length).max(1),
        )
    }

    fn last_value(&self) -> usize {
        self.bar.total.saturating_sub(self.bar.size)
    }

    /// From where to where along the track the thumb lies.
    pub fn thumb(&self) -> std::ops::Range<i32> {
        let share = (self.bar.value as f64 / self.last_value().max(1) as f64).min(1.0);
        let start = (self.travel() * share).round() as i32;
        start..start + self.thumb_length
    }

    /// The value at which the thumb starts at `along`.
    pub fn value_at(&self, along: i32) -> usize {
        ((f64::from(along) / self.travel()).clamp(0.0, 1.0) * self.last_value() as f64).round() as usize
    }

    /// The value one page toward `along`, for a click in the trough.
    pub fn page_toward(&self, along: i32) -> usize {
        let page = self.bar.size.saturating_sub(2).max(1);
        if along < self.thumb().start {
            self.bar.value.saturating_sub(page)
        } else {
            (self.bar.value + page).min(self.last_value())
        }
    }
}

pub fn draw(canvas: &mut Canvas, bars: &[Scrollbar], layout: &Layout) {
    for (index, &bar) in bars.iter().enumerate() {
        let (track, target) = (Track::new(bar, layout, canvas.bounds), Target::Scrollbar(index));
        let (rect, span) = (track.rect, track.thumb());
        let thumb = match bar.side {
            Side::Bottom => Rect { x: rect.x + span.start, w: track.thumb_length, ..rect },
            _ => Rect { y: rect.y + span.start, h: track.thumb_length, ..rect },
        };
        let (inset, alpha) = match () {
            _ if canvas.held == Some(target) => (2, 150),
            _ if canvas.hovered == Some(target) => (2, 110),
            _ => (3, 60),
        };
        // The part is the thumb alone, so that a move of it repaints little.
        canvas.begin(thumb);
        canvas.rounded(
            thumb.inset(canvas.px(inset), canvas.px(inset)),
            canvas.theme.on_page.with_alpha(alpha),
            6,
        );
        canvas.hit(rect, target, "");
    }
}
