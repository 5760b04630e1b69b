//! Font names as 'guifont' spells them: in the GTK, Windows and XLFD forms.

use std::fmt;

const POINTS: std::ops::RangeInclusive<f32> = 2.0..=200.0;

#[derive(Clone, Debug, PartialEq)]
pub struct FontSpec {
    pub family: String,
    pub points: f32,
    pub bold: bool,
    pub italic: bool,
}

impl Default for FontSpec {
    fn default() -> FontSpec {
        FontSpec { family: String::new(), points: 11.0, bold: false, italic: false }
    }
}

/// The GTK form.
impl fmt::Display for FontSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bold, italic) = (if self.bold { " Bold" } else { "" }, if self.italic { " Italic" } else { "" });
        write!(f, "{}{bold}{italic} {}", self.family.replace(',', "\\,"), self.points)
    }
}

impl FontSpec {
    /// The well-formed entries of a comma-separated list, in which `\,` is a comma.
    pub fn parse_list(value: &str) -> Vec<FontSpec> {
        let protected = value.replace("\\,", "\0");
        let entries =
            protected.split(',').filter_map(|entry| FontSpec::parse(entry.replace('\0', ",").trim()));
        entries.filter(|spec| POINTS.contains(&spec.points)).collect()
    }

    fn parse(name: &str) -> Option<FontSpec> {
        match name {
            _ if name.starts_with('-') => FontSpec::parse_xlfd(name),
            _ if name.contains(':') => FontSpec::parse_windows(name),
            _ => Some(FontSpec::parse_gtk(name)),
        }
    }

    /// `DejaVu Sans Mono Bold 14`
    fn parse_gtk(name: &str) -> FontSpec {
        let mut spec = FontSpec::default();
        let mut words: Vec<&str> = name.split_whitespace().collect();
        let size = |word: &str| match word.strip_suffix("px") {
            Some(pixels) => pixels.parse().ok().map(|pixels: f32| pixels * 0.75),
            None => word.parse().ok(),
        };
        if let Some(points) = words.last().and_then(|word| size(word)) {
            spec.points = points;
            words.pop();
        }
        while let Some(word) = words.last() {
            match word.to_ascii_lowercase().as_str() {
                "bold" | "semi-bold" | "semibold" | "heavy" => spec.bold = true,
                "italic" | "oblique" => spec.italic = true,
                "regular" | "book" | "normal" | "medium" | "light" => {}
                _ => break,
            }
            words.pop();
        }
        FontSpec { family: words.join(" "), ..spec }
    }

    /// `DejaVu_Sans_Mono:h14:b:cANSI`
    fn parse_windows(name: &str) -> Option<FontSpec> {
        let mut fields = name.split(':');
        let mut spec = FontSpec { family: fields.next()?.replace('_', " "), ..FontSpec::default() };
        for field in fields {
            match field.split_at_checked(1)? {
                ("h", points) => spec.points = points.parse().ok()?,
                ("W", weight) => spec.bold = weight.parse::<u32>().ok()? >= 600,
                ("b", "") => spec.bold = true,
                ("i", "") => spec.italic = true,
                ("w" | "u" | "s" | "c" | "q", _) => {}
                _ => return None,
            }
        }
        Some(spec)
    }

    /// `-misc-dejavu sans mono-bold-r-normal--*-140-*-*-m-*-iso10646-1`
    fn parse_xlfd(name: &str) -> Option<FontSpec> {
        let fields: Vec<&str> = name.split('-').collect();
        let number = |index: usize| fields.get(index)?.parse::<f32>().ok().filter(|value| *value > 0.0);
        let points = number(8).map(|tenths| tenths / 10.0).or(number(7).map(|pixels| pixels * 0.75));
        Some(FontSpec {
            family: fields.get(2)?.replace('*', ""),
            points: points.unwrap_or(FontSpec::default().points),
            bold: fields.get(3).is_some_and(|weight| weight.eq_ignore_ascii_case("bold")),
            italic: matches!(fields.get(4), Some(&("i" | "o"))),
        })
    }
}
