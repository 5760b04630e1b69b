//! The format of 'statusline' and its kin: `%` items, groups, alignment and truncation.

use crate::base::bytes::{ByteSlice, Scan};
use crate::base::chars;

/// How deep `%{%…%}` and `%(` may nest.
const MAX_DEPTH: usize = 100;
const MAX_WIDTH: usize = 10_000;

/// What an item comes to.
pub enum Item {
    Text(Vec<u8>),
    Number(usize),
    /// Such as `[+]`. A leading space or comma is dropped where it would look odd.
    Flag(&'static str),
}

/// Knows the window that the line is for.
pub trait Source {
    fn item(&mut self, letter: u8) -> Option<Item>;
    fn evaluate(&mut self, expression: &[u8]) -> Vec<u8>;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Look {
    /// Empty for the line's own highlighting.
    pub group: String,
    /// What a click there goes to or closes, from `%T` and `%X`.
    pub click: Option<(u8, usize)>,
}

/// One character with its marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub text: Vec<u8>,
    pub look: Look,
}

struct Builder<'a> {
    source: &'a mut dyn Source,
    /// The most rows, and the cells in each.
    size: [usize; 2],
    rows: Vec<Vec<Glyph>>,
    out: Vec<Glyph>,
    look: Look,
    fill: char,
    /// Where each `%=` was.
    gaps: Vec<usize>,
    /// Where a line that is too long is cut: at `%<`, or else at the first item.
    cut: Option<usize>,
    item_count: usize,
    /// How many items have had something to show.
    filled: usize,
    after_flag: bool,
    /// How many results of `%{%…%}` are being read.
    nesting: usize,
}

#[derive(Clone, Copy)]
struct Widths {
    left: bool,
    zeros: bool,
    least: usize,
    most: usize,
}

pub fn width(glyphs: &[Glyph]) -> usize {
    glyphs.iter().map(|glyph| chars::cells(&glyph.text)).sum()
}

/// The line, cut to `room` cells. It is padded to that only if it has a `%=`. It ends with an empty
/// glyph, whose look is that for the rest of the row.
pub fn render(format: &[u8], room: usize, fill: char, source: &mut dyn Source) -> Vec<Glyph> {
    render_rows(format, [1, room], fill, source).swap_remove(0)
}

/// The same with up to `rows` lines, each ended by `%@`.
pub fn render_rows(
    format: &[u8],
    [rows, room]: [usize; 2],
    fill: char,
    source: &mut dyn Source,
) -> Vec<Vec<Glyph>> {
    let mut builder = Builder {
        source,
        size: [rows, room],
        rows: Vec::new(),
        out: Vec::new(),
        look: Look::default(),
        fill,
        gaps: Vec::new(),
        cut: None,
        item_count: 0,
        filled: 0,
        after_flag: true,
        nesting: 0,
    };
    let mut rest = format;
    while !rest.is_empty() {
        rest = builder.items(rest, 0);
    }
    builder.end_row();
    builder.rows.truncate(rows.max(1));
    builder.rows
}

/// Cuts from `at` on and marks that with `<`, or cuts the end if that is not enough.
fn truncate(glyphs: &mut Vec<Glyph>, at: usize, room: usize) {
    let (mut excess, mut end) = (width(glyphs) + 1 - room, at);
    while excess > 0 && end < glyphs.len() {
        excess = excess.saturating_sub(chars::cells(&glyphs[end].text));
        end += 1;
    }
    let look = glyphs[end.saturating_sub(1).min(glyphs.len() - 1)].look.clone();
    if excess == 0 {
        glyphs.splice(at..end, [Glyph { text: b"<".to_vec(), look }]);
    } else {
        while width(glyphs) + 1 > room && glyphs.pop().is_some() {}
        glyphs.push(Glyph { text: b">".to_vec(), look });
    }
}

fn parse_widths(text: &[u8]) -> (Widths, &[u8]) {
    let (signs, text) = text.split_while(|byte| byte == b'-' || byte == b'0');
    let (least, text) = text.split_number().unwrap_or((0, text));
    let (most, text) = text
        .strip_prefix(b".")
        .map_or((MAX_WIDTH, text), |text| text.split_number().unwrap_or((MAX_WIDTH, text)));
    (Widths { left: signs.contains(&b'-'), zeros: signs.contains(&b'0'), least, most: most.max(1) }, text)
}

impl Builder<'_> {
    fn end_row(&mut self) {
        let (mut out, gaps, room) =
            (std::mem::take(&mut self.out), std::mem::take(&mut self.gaps), self.size[1]);
        let cut = self.cut.take().unwrap_or(0);
        if width(&out) > room {
            truncate(&mut out, cut, room);
        } else {
            let spare = room - width(&out);
            for (index, &at) in gaps.iter().enumerate().rev() {
                let share = spare / gaps.len() + if index + 1 == gaps.len() { spare % gaps.len() } else { 0 };
                let glyph = Glyph { text: self.fill.to_string().into_bytes(), look: out[at].look.clone() };
                out.splice(at..at, std::iter::repeat_n(glyph, share));
            }
        }
        out.retain(|glyph| !glyph.text.is_empty());
        out.push(Glyph { text: Vec::new(), look: self.look.clone() });
        self.rows.push(out);
    }

    fn push(&mut self, text: &[u8]) {
        let text = chars::printable(text);
        self.out.extend(
            chars::clusters(text.as_bytes())
                .map(|(_, cluster)| Glyph { text: cluster.to_vec(), look: self.look.clone() }),
        );
    }

    /// A newline in the format is the older way to write `%@`.
    fn push_plain(&mut self, text: &[u8], depth: usize) {
        if depth > 0 || self.size[0] == 1 {
            return self.push(text);
        }
        for (index, part) in text.split_str("\n").enumerate() {
            if index > 0 {
                self.end_row();
            }
            self.push(part);
        }
    }

    /// Goes up to the `%)` that ends the group, and gives what follows it.
    fn items<'t>(&mut self, mut text: &'t [u8], depth: usize) -> &'t [u8] {
        loop {
            let (plain, rest) = text.split_while(|byte| byte != b'%');
            self.push_plain(plain, depth);
            self.after_flag &= plain.is_empty();
            let (widths, rest) = parse_widths(rest.after(1));
            let Some((&letter, rest)) = rest.split_first().filter(|_| depth < MAX_DEPTH) else { return b"" };
            text = rest;
            let start = self.out.len();
            if !b"%)".contains(&letter) {
                self.item_count += 1;
                self.cut.get_or_insert(start);
            }
            match letter {
                b')' => return rest,
                b'%' => self.push(b"%"),
                b'=' if depth == 0 => {
                    self.gaps.push(start);
                    self.out.push(Glyph { text: Vec::new(), look: self.look.clone() });
                }
                b'@' if depth == 0 && self.size[0] > 1 => self.end_row(),
                b'<' if depth == 0 => self.cut = Some(start),
                b'*' => {
                    self.look.group = if (1..=9).contains(&widths.least) {
                        format!("User{}", widths.least)
                    } else {
                        String::new()
                    }
                }
                b'T' | b'X' => self.look.click = Some((letter, widths.least)).filter(|_| widths.least > 0),
                b'#' => {
                    let (name, after) = rest.split_while(|byte| byte != b'#');
                    (self.look.group, text) = (name.to_str_lossy().into(), after.after(1));
                }
                b'(' => {
                    let (filled, item_count) = (self.filled, self.item_count);
                    text = self.items(rest, depth + 1);
                    if self.filled == filled && self.item_count > item_count {
                        self.out.truncate(start);
                    }
                    self.fit(start, widths, false);
                }
                b'{' => text = self.expression(rest, widths, depth),
                _ => self.source.item(letter).into_iter().for_each(|item| self.show(item, widths, letter)),
            }
        }
    }

    fn expression<'t>(&mut self, text: &'t [u8], widths: Widths, depth: usize) -> &'t [u8] {
        if let Some((expression, rest)) = text.strip_prefix(b"%").and_then(|inner| inner.split_once_str("%}"))
        {
            let format = self.source.evaluate(expression);
            self.nesting += 1;
            if self.nesting < MAX_DEPTH {
                _ = self.items(&format, depth)
            } else {
                self.push(&format)
            }
            self.nesting -= 1;
            return rest;
        }
        let (expression, rest) = text.split_while(|byte| byte != b'}');
        let value = self.source.evaluate(expression);
        let number = value.split_number().filter(|split| split.1.is_empty()).map(|split| split.0);
        self.show(number.map_or(Item::Text(value), Item::Number), widths, b'{');
        rest.after(1)
    }

    fn show(&mut self, item: Item, widths: Widths, letter: u8) {
        let (start, is_number) = (self.out.len(), matches!(item, Item::Number(_)));
        let text = match item {
            Item::Text(text) => text,
            Item::Number(number) if b"BO".contains(&letter) => format!("{number:X}").into_bytes(),
            // Digits that do not fit are dropped, and their count follows a `>`.
            Item::Number(number) => match number.to_string() {
                digits if digits.len() > widths.most && widths.most > 2 => {
                    format!("{}>{}", &digits[..widths.most - 2], digits.len() + 2 - widths.most)
                }
                digits => digits,
            }
            .into_bytes(),
            Item::Flag(flag) => flag.into(),
        };
        let is_flag = b"mMrRhHwWyY{".contains(&letter);
        let skips = is_flag
            && text.len() > 1
            && (text[0] == b',' && (!self.after_flag || self.filled == 0)
                || text[0] == b' ' && self.after_flag && start > 0);
        self.push(text.after(skips.into()));
        if !text.is_empty() {
            (self.filled, self.after_flag) = (self.filled + 1, is_flag);
        }
        if !text.is_empty() || widths.least > 0 && letter != b'{' {
            self.fit(start, widths, is_number);
        }
    }

    /// Cuts or pads what was added from `start` on.
    fn fit(&mut self, start: usize, widths: Widths, is_number: bool) {
        let mut added = self.out.split_off(start.min(self.out.len()));
        if width(&added) > widths.most {
            truncate(&mut added, 0, widths.most);
        }
        let fill = if widths.zeros && is_number && !widths.left { '0' } else { self.fill };
        let glyph = Glyph { text: fill.to_string().into_bytes(), look: self.look.clone() };
        let at = if widths.left { added.len() } else { 0 };
        added.splice(
            at..at,
            std::iter::repeat_n(glyph, widths.least.min(widths.most).min(50).saturating_sub(width(&added))),
        );
        self.out.extend(added);
    }
}
