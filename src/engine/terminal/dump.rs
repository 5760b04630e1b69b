//! A screen as text, in the format of Vim's `term_dumpwrite()`.
//!
//! Each cell is `|`, or `>` under the cursor, and its characters. Where its look differs from the
//! cell before, `+` (`*` for a wide one) follows with the attributes and both colours, and `&`
//! stands for what is unchanged. `@N` repeats a cell N times.

use std::fmt::Write;

use super::Emulator;
use crate::protocol::{Attrs, Cell, CellPos, Rgb};

/// The bits are those that `term_getattr()` takes.
pub const ATTRIBUTE_BITS: [(&str, Attrs, u32); 5] = [
    ("reverse", Attrs::REVERSE, 1),
    ("bold", Attrs::BOLD, 2),
    ("italic", Attrs::ITALIC, 4),
    ("underline", Attrs::UNDERLINE.union(Attrs::UNDERCURL).union(Attrs::UNDERDOUBLE), 8),
    ("strike", Attrs::STRIKETHROUGH, 0x400),
];

pub fn attribute_bits(attrs: Attrs) -> u32 {
    ATTRIBUTE_BITS.iter().filter(|known| attrs.intersects(known.1)).map(|known| known.2).sum()
}

/// After its value comes 0 for the default colour, 1 to 16 for one of the palette, or else 255.
fn colour(rgb: Option<Rgb>, index: Option<u8>, default: Rgb) -> String {
    let (Rgb(r, g, b), other) = (rgb.unwrap_or(default), if rgb.is_some() { 255 } else { 0 });
    format!("#{r:02x}{g:02x}{b:02x}{}", index.filter(|index| *index < 16).map_or(other, |index| index + 1))
}

/// `ink` has the default colours of text and page.
pub fn write(screen: &Emulator, rows: usize, cols: usize, ink: (Rgb, Rgb)) -> String {
    let look = |cell: &Cell| {
        let style = cell.style;
        (
            attribute_bits(style.attrs),
            colour(style.fg, style.cterm_fg, ink.0),
            colour(style.bg, style.cterm_bg, ink.1),
        )
    };
    let (mut out, mut previous) = (String::new(), None::<Cell>);
    let mut last_look = (0, colour(None, None, Rgb::BLACK), colour(None, None, Rgb::BLACK));
    for row in 0..rows.min(screen.size().0) {
        let mut repeats = 0;
        for (col, cell) in
            screen.row(row as isize).iter().enumerate().take(cols).filter(|(_, cell)| cell.width > 0)
        {
            let (own, is_cursor) =
                (look(cell), screen.shows_cursor() && screen.cursor() == CellPos { row, col });
            let same_width = previous.is_some_and(|previous| previous.width == cell.width);
            if !is_cursor
                && same_width
                && own == last_look
                && previous.is_some_and(|previous| previous.cluster == cell.cluster)
            {
                repeats += 1;
                continue;
            }
            end_repeats(&mut out, &mut repeats);
            out.push(if is_cursor { '>' } else { '|' });
            cell.cluster.push_to(&mut out);
            if !same_width || own != last_look {
                out.push(if cell.width == 2 { '*' } else { '+' });
                let changed =
                    |new: &'_ str, old: &str| if new == old { "&".to_owned() } else { new.to_owned() };
                out += &if own == last_look {
                    "&".into()
                } else {
                    format!("{}{}{}", own.0, changed(&own.1, &last_look.1), changed(&own.2, &last_look.2))
                };
            }
            (previous, last_look) = (Some(*cell), own);
        }
        end_repeats(&mut out, &mut repeats);
        out.push('\n');
    }
    out
}

fn end_repeats(out: &mut String, repeats: &mut usize) {
    if *repeats > 0 {
        let _ = write!(out, "@{}", std::mem::take(repeats));
    }
}
