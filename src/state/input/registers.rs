//! The registers that hold text.

use std::collections::BTreeMap;

use crate::base::chars;
use crate::base::pos::Shape;
use crate::engine::text::Text;

#[derive(Clone, Debug, Default)]
pub struct Register {
    pub lines: Text,
    pub shape: Shape,
    /// The cells across a block.
    pub width: usize,
}

impl Register {
    /// What `getregtype()` gives.
    pub fn type_name(&self) -> String {
        if self.shape == Shape::Block { format!("\x16{}", self.width) } else { self.shape.letter().into() }
    }

    pub fn new(lines: Text, shape: Shape) -> Register {
        let widest = || lines.iter().map(chars::str_cells).max().unwrap_or(0);
        Register { width: if shape == Shape::Block { widest() } else { 0 }, lines, shape }
    }

    /// From a string with newlines. With no shape given, a closing newline makes it whole lines.
    pub fn from_string(text: &[u8], shape: Option<Shape>) -> Register {
        let ends_line = matches!(text.last(), Some(b'\n' | b'\r'));
        let shape = shape.unwrap_or(if ends_line { Shape::Lines } else { Shape::Chars });
        let text = if shape == Shape::Chars { text } else { text.strip_suffix(b"\n").unwrap_or(text) };
        Register::new(text.split(|&byte| byte == b'\n').collect(), shape)
    }

    pub fn to_string(&self) -> Vec<u8> {
        let mut text: Vec<u8> =
            self.lines.blocks(self.lines.all()).flat_map(|run| run.bytes).copied().collect();
        if self.shape != Shape::Lines {
            text.pop();
        }
        text
    }

    pub fn append(&mut self, mut other: Register) {
        if other.shape == Shape::Lines {
            self.shape = Shape::Lines;
        }
        if self.shape == Shape::Chars {
            let end = self.lines.end_of(self.lines.line_count());
            self.lines.edit_line(
                end.line,
                end.col..end.col,
                other.lines.splice(1, 1, Text::default()).line(1),
            );
        }
        self.lines.append(other.lines);
    }
}

#[derive(Default)]
pub struct Registers {
    /// `0` to `9`, `a` to `z`, `-`, `*`, `+` and `~`.
    pub stored: BTreeMap<char, Register>,
    /// The register that the unnamed one points at.
    pub unnamed: Option<char>,
    /// `.`, in the byte form of keys.
    pub inserted: Option<Vec<u8>>,
    /// `:`
    pub command: Option<Vec<u8>>,
    /// `=`
    pub expression: Vec<u8>,
    /// What `@@` runs.
    pub executed: Option<char>,
    /// The register that `q` records into, and the one that `@` is running.
    pub recording: Option<char>,
    pub executing: Option<char>,
}
