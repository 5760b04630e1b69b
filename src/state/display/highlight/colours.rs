//! Colours by name.

use crate::protocol::Rgb;

const NAMED: &str = include_str!("../../../../assets/colour-names.txt");

/// Each with its number on a terminal of 8, 16 and 256 colours.
const TERMINAL: [(&str, [u8; 3]); 24] = [
    ("black", [0, 0, 0]),
    ("darkblue", [4, 4, 4]),
    ("darkgreen", [2, 2, 2]),
    ("darkcyan", [6, 6, 6]),
    ("darkred", [1, 1, 1]),
    ("darkmagenta", [5, 5, 5]),
    ("brown", [3, 3, 130]),
    ("darkyellow", [3, 3, 3]),
    ("gray", [7, 7, 248]),
    ("lightgray", [7, 7, 7]),
    ("darkgray", [0, 8, 242]),
    ("blue", [4, 12, 12]),
    ("lightblue", [4, 12, 81]),
    ("green", [2, 10, 10]),
    ("lightgreen", [2, 10, 121]),
    ("cyan", [6, 14, 14]),
    ("lightcyan", [6, 14, 159]),
    ("red", [1, 9, 9]),
    ("lightred", [1, 9, 224]),
    ("magenta", [5, 13, 13]),
    ("lightmagenta", [5, 13, 225]),
    ("yellow", [3, 11, 11]),
    ("lightyellow", [3, 11, 229]),
    ("white", [7, 15, 15]),
];

fn plain(name: &str) -> String {
    name.to_ascii_lowercase().replace(' ', "").replace("grey", "gray")
}

/// `#rrggbb` or a name.
pub fn rgb(name: &str) -> Option<Rgb> {
    let hex = match name.strip_prefix('#') {
        Some(hex) => hex,
        None => {
            let name = plain(name);
            NAMED.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(&name)?.strip_prefix(':'))?
        }
    };
    u32::from_str_radix(hex, 16).ok().filter(|_| hex.len() == 6).map(Rgb::hex)
}

/// A number or a name, on a terminal with this many `colours`.
pub fn terminal(name: &str, colours: usize) -> Option<u8> {
    let name = plain(name);
    let named = || TERMINAL.iter().find(|entry| entry.0 == name);
    let column = match colours {
        8 => 0,
        16 => 1,
        _ => 2,
    };
    name.parse::<u32>().ok().map(|number| number.min(255) as u8).or_else(|| Some(named()?.1[column]))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    NAMED
        .lines()
        .skip(1)
        .flat_map(str::split_ascii_whitespace)
        .filter_map(|entry| Some(entry.split_once(':')?.0))
}
