//! The size and place of the window at start: from `-geometry`, or as it was last closed.

use std::path::{Path, PathBuf};

use crate::os::path;
use crate::protocol::GridSize;

const DEFAULT_GRID: GridSize = GridSize { rows: 32, cols: 100 };
/// The first word of the file in which the placement is kept. A geometry follows it.
const FORMAT_VERSION: &str = "1";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    FromStart(i32),
    FromEnd(i32),
}

impl Offset {
    fn parse(text: &str) -> Option<Offset> {
        let pixels = text.get(1..)?.parse::<i16>().ok()?.into();
        Some(if text.starts_with('+') { Offset::FromStart(pixels) } else { Offset::FromEnd(pixels) })
    }

    /// The coordinate, where `spare` is the screen's length less the window's.
    pub fn within(self, spare: i32) -> i32 {
        match self {
            Offset::FromStart(pixels) => pixels,
            Offset::FromEnd(pixels) => spare - pixels,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    pub size: Option<GridSize>,
    pub position: Option<(Offset, Offset)>,
}

pub fn state_folder() -> Option<PathBuf> {
    Some(path::state_folder()).filter(|folder| folder.is_absolute())
}

/// What is kept here is a convenience, so a failure to keep it is not worth a message.
pub fn write_state(file: &Path, contents: &[u8]) {
    let _ = file.parent().map(std::fs::create_dir_all);
    let _ = std::fs::write(file, contents);
}

impl Placement {
    /// Reads `[COLSxROWS][{+-}X{+-}Y]`.
    pub fn parse(geometry: &str) -> Option<Placement> {
        let geometry = geometry.trim_start_matches('=');
        let (size, place) = geometry.split_at(geometry.find(['+', '-']).unwrap_or(geometry.len()));
        let mut placement = Placement::default();
        if !size.is_empty() {
            let (cols, rows) = size.split_once(['x', 'X'])?;
            let (rows, cols) =
                (rows.parse::<usize>().ok()?.clamp(2, 1000), cols.parse::<usize>().ok()?.clamp(12, 10_000));
            placement.size = Some(GridSize { rows, cols });
        }
        if !place.is_empty() {
            let (x, y) = place.split_at(place.get(2..)?.find(['+', '-'])? + 2);
            placement.position = Some((Offset::parse(x)?, Offset::parse(y)?));
        }
        Some(placement)
    }

    pub fn or(self, other: Placement) -> Placement {
        Placement { size: self.size.or(other.size), position: self.position.or(other.position) }
    }

    pub fn grid(self) -> GridSize {
        self.size.unwrap_or(DEFAULT_GRID)
    }

    pub fn remembered() -> Placement {
        let text = state_folder().and_then(|folder| std::fs::read_to_string(folder.join("window")).ok());
        text.and_then(|text| Placement::parse(text.strip_prefix(FORMAT_VERSION)?.strip_prefix(' ')?.trim()))
            .unwrap_or_default()
    }

    pub fn remember(grid: GridSize, position: Option<(i32, i32)>) {
        let position = position.map(|(x, y)| format!("+{x}+{y}")).unwrap_or_default();
        if let Some(folder) = state_folder() {
            write_state(
                &folder.join("window"),
                format!("{FORMAT_VERSION} {}x{}{position}\n", grid.cols, grid.rows).as_bytes(),
            );
        }
    }
}
