//! Two characters that stand for one, mostly as RFC 1345 lists them.

/// Each line has the two characters and, after a space, the code in hexadecimal.
const STANDARD: &str = include_str!("../../assets/digraphs.txt");

pub type Digraph = ([char; 2], char);

/// The user's own digraphs, which go before the standard ones.
#[derive(Default)]
pub struct Digraphs {
    pub own: Vec<Digraph>,
}

pub fn standard() -> impl Iterator<Item = Digraph> {
    STANDARD.lines().filter_map(|line| {
        let mut chars = line.chars();
        let pair = [chars.next()?, chars.next()?];
        Some((pair, char::from_u32(u32::from_str_radix(chars.as_str().trim(), 16).ok()?)?))
    })
}

impl Digraphs {
    fn all(&self) -> impl Iterator<Item = Digraph> {
        self.own.iter().copied().chain(standard())
    }

    pub fn define(&mut self, pair: [char; 2], meaning: char) {
        match self.own.iter_mut().find(|digraph| digraph.0 == pair) {
            Some(digraph) => digraph.1 = meaning,
            None => self.own.push((pair, meaning)),
        }
    }

    /// The two may come in either order. If they mean nothing, the second stands for itself.
    pub fn find(&self, first: char, second: char) -> char {
        let listed = |pair| self.all().find(|digraph| digraph.0 == pair).map(|digraph| digraph.1);
        let with_high_bit =
            |space, other: char| (space == ' ' && other.is_ascii()).then(|| char::from(other as u8 | 0x80));
        listed([first, second])
            .or_else(|| with_high_bit(first, second))
            .or_else(|| listed([second, first]))
            .or_else(|| with_high_bit(second, first))
            .unwrap_or(second)
    }

    pub fn pair_for(&self, meaning: char) -> Option<[char; 2]> {
        self.all().find(|digraph| digraph.1 == meaning).map(|digraph| digraph.0)
    }
}
