//! Lines of coloured text as a PostScript document.

use std::fmt::Write;

use crate::base::bytes::item_value;
use crate::base::chars;

/// Courier's width, as a share of its size.
const ADVANCE: f64 = 0.6;
const LINE_HEIGHT: f64 = 1.15;
const FONTS: [&str; 4] = ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"];
/// Each with its width and height in points.
const PAPERS: [(&str, [f64; 2]); 10] = [
    ("a4", [595.0, 842.0]),
    ("a3", [842.0, 1191.0]),
    ("a5", [420.0, 595.0]),
    ("b4", [729.0, 1032.0]),
    ("b5", [516.0, 729.0]),
    ("letter", [612.0, 792.0]),
    ("legal", [612.0, 1008.0]),
    ("tabloid", [792.0, 1224.0]),
    ("executive", [522.0, 756.0]),
    ("10x14", [720.0, 1008.0]),
];

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Ink {
    pub colour: [u8; 3],
    pub bold: bool,
    pub italic: bool,
}

/// One printed row: a character for each cell.
pub type Row = Vec<(u32, Ink)>;

/// The paper and its margins, from 'printoptions' and 'printfont'.
pub struct Sheet {
    paper: [f64; 2],
    landscape: bool,
    duplex: Option<&'static str>,
    /// Left, right, top and bottom.
    margins: [f64; 4],
    font_size: f64,
}

impl Sheet {
    pub fn new(options: &str, font: &str) -> Sheet {
        let named = |name: &str| PAPERS.iter().find(|paper| paper.0.eq_ignore_ascii_case(name));
        let paper = item_value(options, "paper").and_then(named).unwrap_or(&PAPERS[0]).1;
        let landscape = item_value(options, "portrait") == Some("n");
        let margin = |(name, default, side): (&str, &str, usize)| {
            let text = item_value(options, name).unwrap_or(default);
            let (number, unit) =
                text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
            let whole = paper[side ^ usize::from(landscape)];
            let unit = [("in", 72.0), ("pt", 1.0), ("mm", 72.0 / 25.4)]
                .iter()
                .find(|known| known.0 == unit)
                .map_or(whole / 100.0, |known| known.1);
            (number.parse().unwrap_or(0.0) * unit).min(whole * 0.4)
        };
        Sheet {
            paper,
            landscape,
            duplex: match item_value(options, "duplex") {
                Some("off") => None,
                Some("short") => Some("true"),
                _ => Some("false"),
            },
            margins: [("left", "10", 0), ("right", "5", 0), ("top", "5", 1), ("bottom", "5", 1)].map(margin),
            font_size: font
                .split(':')
                .find_map(|part| part.strip_prefix('h')?.parse().ok())
                .unwrap_or(10.0f64)
                .clamp(2.0, 72.0),
        }
    }

    fn size(&self) -> [f64; 2] {
        if self.landscape { [self.paper[1], self.paper[0]] } else { self.paper }
    }

    pub fn cols(&self) -> usize {
        ((self.size()[0] - self.margins[0] - self.margins[1]) / (self.font_size * ADVANCE)) as usize
    }

    pub fn rows(&self) -> usize {
        ((self.size()[1] - self.margins[2] - self.margins[3]) / (self.font_size * LINE_HEIGHT)) as usize
    }

    /// The whole document. Its fonts hold Latin-1, and any other character becomes a question mark.
    pub fn document(&self, title: &[u8], pages: &[Vec<Row>]) -> String {
        let ([width, height], size) = (self.paper, self.font_size);
        let title = literal(chars::characters(title).map(|(_, bytes)| chars::decode(bytes).0));
        let mut out = format!(
            "%!PS-Adobe-3.0\n%%Title: {title}\n%%Creator: vigrid\n%%Pages: {}\n%%BoundingBox: 0 0 {width} {height}\n%%EndComments\n\
             %%BeginProlog\n/latin {{ findfont dup length dict copy dup /Encoding ISOLatin1Encoding 256 array copy\n\
             dup 39 /quotesingle put dup 45 /hyphen put dup 96 /grave put put 1 index exch definefont {size} scalefont def }} def\n\
             %%EndProlog\n%%BeginSetup\n<< /PageSize [{width} {height}] {}>> setpagedevice\n",
            pages.len(),
            self.duplex.map(|tumbles| format!("/Duplex true /Tumble {tumbles} ")).unwrap_or_default(),
        );
        out.extend(FONTS.iter().enumerate().map(|(index, font)| format!("/F{index} /{font} latin\n")));
        out += "%%EndSetup\n";
        for (page, number) in pages.iter().zip(1..) {
            let turn = if self.landscape { format!(" {width} 0 translate 90 rotate") } else { String::new() };
            // Writing to a string cannot fail.
            let _ = writeln!(out, "%%Page: {number} {number}\nsave{turn}");
            for (row, index) in page.iter().zip(1..) {
                let y = self.size()[1] - self.margins[2] - f64::from(index) * size * LINE_HEIGHT;
                let _ = writeln!(out, "{:.2} {y:.2} moveto", self.margins[0]);
                for run in row.chunk_by(|a, b| a.1 == b.1) {
                    let (ink, text) = (run[0].1, literal(run.iter().map(|cell| cell.0)));
                    let [red, green, blue] = ink.colour.map(|part| f64::from(part) / 255.0);
                    let font = usize::from(ink.bold) + 2 * usize::from(ink.italic);
                    let _ = writeln!(
                        out,
                        "F{font} setfont {red:.2} {green:.2} {blue:.2} setrgbcolor {text} show"
                    );
                }
            }
            out += "restore showpage\n";
        }
        out + "%%EOF\n"
    }
}

/// A PostScript string, in which nothing of the text can be taken for code.
fn literal(codes: impl Iterator<Item = u32>) -> String {
    let escaped = codes.map(|code| match u8::try_from(code) {
        Ok(byte @ b' '..=b'~') if !b"()\\".contains(&byte) => char::from(byte).to_string(),
        Ok(byte) => format!("\\{byte:03o}"),
        Err(_) => "?".into(),
    });
    format!("({})", escaped.collect::<String>())
}
