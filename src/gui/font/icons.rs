//! Icons: the compiled-in SVG family, and the user's own in SVG, PNG, BMP or XPM files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use image::RgbaImage;
use resvg::{tiny_skia, usvg};

use crate::gui::draw::{Bitmap, Pixels};

const MAX_FILE_BYTES: u64 = 4 << 20;
const MAX_SIDE: u32 = 2048;

macro_rules! svgs {
    ($folder:literal: $($name:literal)*) => {
        [$(include_str!(concat!("../../../icons/", $folder, "/", $name, ".svg"))),*]
    };
}

/// In the order of Vim's `BuiltIn00` to `BuiltIn30`.
const TOOLBAR: [&str; 31] = svgs!("toolbar":
    "new" "open" "save" "undo" "redo" "cut" "copy" "paste" "print" "help" "find" "save-all"
    "save-session" "new-session" "load-session" "run-script" "replace" "window-close" "window-max"
    "window-min" "window-split" "shell" "find-previous" "find-next" "find-help" "make" "tag-jump"
    "run-ctags" "window-vsplit" "window-max-width" "window-min-width");
const SYMBOLS: [&str; 6] = svgs!("chrome": "right" "up" "down" "close" "plus" "check");

/// The small signs of the chrome itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Right,
    Up,
    Down,
    Close,
    Plus,
    Check,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Picture {
    BuiltIn(usize),
    Symbol(Symbol),
    File(PathBuf),
}

impl Picture {
    /// Our own icons come as masks, which take the colour of the theme.
    pub fn draw(&self, size: i32) -> Option<Bitmap> {
        let mask = |svg: &str| {
            let rgba = render_svg(svg.as_bytes(), size as u32)?;
            Some(Pixels::Mask(rgba.into_iter().skip(3).step_by(4).collect()))
        };
        let pixels = match self {
            Picture::BuiltIn(number) => mask(TOOLBAR.get(*number)?)?,
            Picture::Symbol(symbol) => mask(SYMBOLS[*symbol as usize])?,
            Picture::File(path) => Pixels::Color(read_file(path, size as u32)?),
        };
        Some(Bitmap { width: size, height: size, pixels })
    }
}

pub fn application_icon() -> Option<winit::window::Icon> {
    const SIZE: u32 = 64;
    winit::window::Icon::from_rgba(render_svg(include_bytes!("../../../icons/vigrid.svg"), SIZE)?, SIZE, SIZE)
        .ok()
}

fn render_svg(svg: &[u8], size: u32) -> Option<Vec<u8>> {
    let tree = usvg::Tree::from_data(svg, &usvg::Options::default()).ok()?;
    let mut pixmap = tiny_skia::Pixmap::new(size, size)?;
    let scale = size as f32 / tree.size().width().max(tree.size().height());
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    let colors = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    Some(colors.flat_map(|color| [color.red(), color.green(), color.blue(), color.alpha()]).collect())
}

fn read_file(path: &Path, size: u32) -> Option<Vec<u8>> {
    std::fs::metadata(path).ok().filter(|file| file.is_file() && file.len() <= MAX_FILE_BYTES)?;
    let bytes = std::fs::read(path).ok()?;
    let image = match path.extension()?.to_ascii_lowercase().to_str()? {
        "svg" => return render_svg(&bytes, size),
        "xpm" => read_xpm(&String::from_utf8_lossy(&bytes))?,
        _ => {
            let mut reader =
                image::ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().ok()?;
            let mut limits = image::Limits::default();
            (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
            reader.limits(limits);
            reader.decode().ok()?.into_rgba8()
        }
    };
    Some(image::imageops::resize(&image, size, size, image::imageops::FilterType::Triangle).into_raw())
}

pub fn read_xpm(source: &str) -> Option<RgbaImage> {
    let mut strings = source.split('"').skip(1).step_by(2);
    let header: Vec<u32> = strings.next()?.split_whitespace().map_while(|word| word.parse().ok()).collect();
    let &[width @ 1..=MAX_SIDE, height @ 1..=MAX_SIDE, colors, key_length @ 1..=8, ..] = header.as_slice()
    else {
        return None;
    };
    let mut palette = HashMap::new();
    for _ in 0..colors {
        let (key, rest) = strings.next()?.split_at_checked(key_length as usize)?;
        let name = rest.split_whitespace().skip_while(|word| *word != "c").nth(1)?;
        palette.insert(key.as_bytes(), xpm_color(name));
    }
    let keys = strings.take(height as usize).flat_map(|row| row.as_bytes().chunks(key_length as usize));
    RgbaImage::from_raw(
        width,
        height,
        keys.flat_map(|key| palette.get(key).copied().unwrap_or_default()).collect(),
    )
}

fn xpm_color(name: &str) -> [u8; 4] {
    let channel = |hex: &str, index: usize| {
        let start = index * hex.len() / 3;
        hex.get(start..start + 2).and_then(|digits| u8::from_str_radix(digits, 16).ok()).unwrap_or(0)
    };
    match (name.strip_prefix('#'), name.to_ascii_lowercase().as_str()) {
        (Some(hex), _) => [channel(hex, 0), channel(hex, 1), channel(hex, 2), 255],
        (_, "none") => [0; 4],
        (_, "black") => [0, 0, 0, 255],
        (_, "white") => [255; 4],
        (_, "red") => [255, 0, 0, 255],
        (_, "green") => [0, 255, 0, 255],
        (_, "blue") => [0, 0, 255, 255],
        (_, "yellow") => [255, 255, 0, 255],
        _ => [128, 128, 128, 255],
    }
}
