//! The level that each fold method gives a line.

use memchr::memmem::Finder;

use super::levels::{Carry, Level, Reading};
use crate::base::bytes::Scan;
use crate::engine::line::columns::{self, Tabs};

pub struct ByIndent<'a> {
    pub tabs: Tabs,
    pub shift_width: usize,
    /// 'foldignore'
    pub ignored: &'a [u8],
    pub deepest: usize,
}

impl ByIndent<'_> {
    pub fn read(&self, line: &[u8]) -> Reading {
        let counts = line.skip_white().first().is_some_and(|first| !self.ignored.contains(first));
        let depth = || (columns::indent(line, &self.tabs) / self.shift_width).min(self.deepest);
        (counts.then(|| Level::flat(depth())), 0)
    }
}

pub struct ByMarker<'a> {
    opening: Finder<'a>,
    closing: Finder<'a>,
}

impl<'a> ByMarker<'a> {
    /// From the value of 'foldmarker'.
    pub fn new(markers: &'a str) -> ByMarker<'a> {
        let (opening, closing) = markers.split_once(',').unwrap_or(("{{{", "}}}"));
        ByMarker { opening: Finder::new(opening), closing: Finder::new(closing) }
    }

    pub fn read(&self, line: &[u8], carry: Carry) -> Reading {
        let mut found = Vec::new();
        for (marker, opens) in [(&self.opening, true), (&self.closing, false)] {
            found.extend(marker.find_iter(line).map(|col| (col + marker.needle().len(), opens)));
        }
        found.sort_unstable();
        let mut open = carry as usize;
        let (mut depth, mut goes_on) = (open, open);
        for (end, opens) in found {
            let number =
                line.after(end).split_number().map(|(number, _)| number).filter(|&number| number > 0);
            match (number, opens) {
                (Some(number), true) => (depth, goes_on, open) = (number, goes_on.min(number - 1), number),
                (None, true) => (depth, open) = (depth.saturating_add(1), open.saturating_add(1)),
                (Some(number), false) => (depth, open) = (depth.max(number), number - 1),
                (None, false) => open = open.saturating_sub(1),
            }
        }
        (Some(Level::new(depth, goes_on)), open as Carry)
    }
}

/// What a value of 'foldexpr' means.
pub fn by_expression(value: &[u8], carry: Carry) -> Reading {
    let digits = value.after(value.span(|byte| !byte.is_ascii_digit()));
    let (number, open) = (digits.split_number().map_or(0, |(number, _)| number), carry as usize);
    let (depth, goes_on, after) = match value.at(0) {
        b'-' => return (None, carry),
        b'=' => (open, open, open),
        b'a' => (open.saturating_add(number), open, open.saturating_add(number)),
        b's' => (open, open, open.saturating_sub(number)),
        b'<' => (open, open, open.min(number.saturating_sub(1))),
        b'>' => (number, open.min(number.saturating_sub(1)), number),
        _ => (number, open, number),
    };
    (Some(Level::new(depth, goes_on)), after as Carry)
}
