//! How a dialog is laid out and drawn.

use super::{Dialog, Field, List, Purpose};
use crate::gui::chrome::{Canvas, Target};
use crate::gui::draw::Rect;
use crate::gui::font::{Symbol, Type};

const LINE: i32 = 20;
const CONTROL: i32 = 32;
const ROW: i32 = 28;
const GAP: i32 = 10;
const MAX_ROWS: i32 = 10;

/// Hands out the strips of a panel from the top down.
struct Column {
    rest: Rect,
    gap: i32,
}

impl Column {
    fn take(&mut self, h: i32) -> Rect {
        let strip = Rect { h, ..self.rest };
        self.rest.y += h + self.gap;
        strip
    }
}

impl Dialog {
    /// `top` is where the text starts, below the bars.
    pub fn draw(&mut self, canvas: &mut Canvas, top: i32) {
        let is_palette = matches!(self.purpose, Purpose::Palette);
        let (padding, gap) = (canvas.px(if is_palette { 10 } else { 20 }), canvas.px(GAP));
        let buttons: i32 = (0..self.buttons.len()).map(|index| self.button_width(canvas, index) + gap).sum();
        let wanted = canvas.px(if is_palette { 640 } else { 440 }).max(buttons + 2 * padding);
        let width = wanted.min(canvas.bounds.w - 2 * gap);
        let mut lines = canvas.wrap(&self.message, Type::Body, width - 2 * padding);
        lines.truncate(((canvas.bounds.h - canvas.px(150)) / canvas.px(LINE)).max(1) as usize);
        let strip = |shown: bool, height: i32| if shown { height + gap } else { 0 };
        let fixed = strip(!self.title.is_empty(), canvas.px(24))
            + strip(!lines.is_empty(), lines.len() as i32 * canvas.px(LINE))
            + self.fields.len() as i32 * strip(true, canvas.px(CONTROL))
            + strip(!self.checks.is_empty(), canvas.px(24))
            + strip(!self.buttons.is_empty(), canvas.px(CONTROL + 6))
            + 2 * padding
            - gap;
        let mut rows = ((canvas.bounds.h - fixed - 3 * gap) / canvas.px(ROW)).clamp(1, MAX_ROWS);
        if let Some(list) = self.list.as_ref().filter(|_| is_palette) {
            rows = rows.min(list.matching.len().max(1) as i32);
        }
        let mut rect =
            canvas.bounds.centered(width, fixed + strip(self.list.is_some(), rows * canvas.px(ROW)));
        match self.purpose {
            Purpose::Palette => rect.y = top + gap,
            Purpose::Find => (rect.x, rect.y) = (canvas.bounds.w - width - 2 * gap, top + gap),
            Purpose::Font(_) => rect.x = canvas.bounds.w - width - 2 * gap,
            Purpose::Question | Purpose::Files(_) => {
                canvas.begin_overlay(canvas.bounds);
                canvas.fill(canvas.bounds, canvas.theme.shadow);
            }
        }
        rect = rect.kept_in(canvas.bounds);
        canvas.panel(rect, 12);
        self.draw_contents(canvas, Column { rest: rect.inset(padding, padding), gap }, &lines, rows);
    }

    fn draw_contents(&mut self, canvas: &mut Canvas, mut column: Column, lines: &[String], rows: i32) {
        let text = canvas.theme.text;
        if !self.title.is_empty() {
            canvas.text(&self.title, Type::Heading, column.take(canvas.px(24)), text);
        }
        if !lines.is_empty() {
            let h = canvas.px(LINE);
            let block = column.take(lines.len() as i32 * h);
            for (index, line) in lines.iter().enumerate() {
                canvas.text(line, Type::Body, Rect { y: block.y + index as i32 * h, h, ..block }, text);
            }
        }
        for (index, field) in self.fields.iter().enumerate() {
            let rect = column.take(canvas.px(CONTROL));
            canvas.hit(rect, Target::Field(index), &format!("{} {}", field.hint, field.text));
            draw_field(canvas, field, rect, self.focus == Target::Field(index));
        }
        if let Some(list) = &mut self.list {
            draw_list(canvas, list, column.take(rows * canvas.px(ROW)), rows as usize);
        }
        if !self.checks.is_empty() {
            self.draw_checks(canvas, column.take(canvas.px(24)));
        }
        let strip = column.take(canvas.px(CONTROL + 6));
        self.draw_buttons(canvas, Rect { y: strip.y + canvas.px(6), h: canvas.px(CONTROL), ..strip });
    }

    fn draw_checks(&self, canvas: &mut Canvas, strip: Rect) {
        let (theme, size) = (canvas.theme, canvas.px(18));
        let mut x = strip.x;
        for (index, &(name, checked)) in self.checks.iter().enumerate() {
            let mark = Rect { x, w: size, ..strip }.centered(size, size);
            let label = Rect { x: mark.right() + canvas.px(7), w: canvas.measure(name, Type::Body), ..strip };
            self.focus_ring(canvas, Target::Check(index), mark);
            if checked {
                canvas.rounded(mark, theme.accent, 5);
                canvas.symbol(Symbol::Check, mark, theme.on_accent);
            } else {
                canvas.framed(mark, theme.field, theme.disabled, 5);
            }
            canvas.text(name, Type::Body, label, theme.text);
            canvas.hit(mark.union(label), Target::Check(index), name);
            x = label.right() + canvas.px(18);
        }
    }

    fn focus_ring(&self, canvas: &mut Canvas, target: Target, rect: Rect) {
        if self.focus == target {
            canvas.rounded(rect.inset(-canvas.px(3), -canvas.px(3)), canvas.theme.accent.with_alpha(90), 9);
        }
    }

    fn button_width(&self, canvas: &mut Canvas, index: usize) -> i32 {
        (canvas.measure(&self.buttons[index].text, Type::Body) + canvas.px(28)).max(canvas.px(80))
    }

    fn draw_buttons(&self, canvas: &mut Canvas, strip: Rect) {
        let (theme, gap) = (canvas.theme, canvas.px(GAP));
        let widths: Vec<i32> =
            (0..self.buttons.len()).map(|index| self.button_width(canvas, index)).collect();
        let mut x = strip.right() + gap - widths.iter().map(|width| width + gap).sum::<i32>();
        for (index, (button, w)) in self.buttons.iter().zip(widths).enumerate() {
            let (rect, is_default) = (Rect { x, w, ..strip }, index == self.default);
            self.focus_ring(canvas, Target::Button(index), rect);
            match is_default {
                true => canvas.rounded(rect, theme.accent, 6),
                false => canvas.framed(rect, theme.bar, theme.line, 6),
            }
            canvas.flat_button(rect, Target::Button(index), &button.text);
            let within = rect.centered(canvas.measure(&button.text, Type::Body), rect.h);
            canvas.marked_text(
                &button.text,
                button.mnemonic,
                within,
                if is_default { theme.on_accent } else { theme.text },
            );
            x += w + gap;
        }
    }
}

fn draw_field(canvas: &mut Canvas, field: &Field, rect: Rect, focused: bool) {
    let theme = canvas.theme;
    canvas.framed(rect, theme.field, if focused { theme.accent } else { theme.line }, 6);
    let within = rect.inset(canvas.px(10), canvas.px(7));
    let label = canvas.fonts.label(&field.text, Type::Body);
    // A long text is shown from a place that keeps the caret in sight.
    let overflow = label.x_of(field.caret) - within.w + canvas.px(20);
    let start =
        field.text.char_indices().map(|(at, _)| at).find(|at| label.x_of(*at) >= overflow).unwrap_or(0);
    match field.text.is_empty() {
        true => canvas.text(field.hint, Type::Body, within, theme.disabled),
        false => canvas.text(&field.text[start..], Type::Body, within, theme.text),
    }
    if focused && field.selected {
        canvas.fill(Rect { w: label.width.min(within.w), ..within }, theme.accent.with_alpha(80));
    } else if focused {
        let x = within.x + label.x_of(field.caret) - label.x_of(start);
        canvas.fill(Rect { x, w: canvas.px(1), ..within }, theme.text);
    }
}

fn draw_list(canvas: &mut Canvas, list: &mut List, area: Rect, rows: usize) {
    let (theme, h) = (canvas.theme, canvas.px(ROW));
    list.first = list.first.clamp((list.selected + 1).saturating_sub(rows), list.selected);
    if list.matching.is_empty() {
        canvas.centered_text("Nothing matches", Type::Body, area, theme.faint);
    }
    for (row, &index) in list.matching.iter().enumerate().skip(list.first).take(rows) {
        let choice = &list.choices[index];
        let rect = Rect { y: area.y + (row - list.first) as i32 * h, h, ..area };
        let (mut color, mut faint) = (theme.text, theme.faint);
        if row == list.selected {
            canvas.rounded(rect, theme.accent, 6);
            (color, faint) = (theme.on_accent, theme.on_accent.mix(theme.accent, 18));
        }
        canvas.flat_button(rect, Target::ListRow(row), &choice.label);
        let within = rect.inset(canvas.px(10), 0);
        let used = canvas.measure(&choice.label, Type::Body) + canvas.px(12);
        let left = within.w - used - canvas.measure(&choice.keys, Type::Small) - canvas.px(12);
        canvas.text(&choice.label, Type::Body, within, color);
        if left > canvas.px(40) {
            canvas.text(&choice.detail, Type::Small, Rect { x: within.x + used, w: left, ..within }, faint);
        }
        canvas.right_text(&choice.keys, Type::Small, within, faint);
    }
}
