//! Picking the OSC and DCS sequences out of what a program writes. The emulator acts on the few that
//! it knows, but tells nobody of them.

const ESC: u8 = 0x1b;
const BELL: u8 = 0x07;
/// A longer one is dropped.
const MAX_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Scanner {
    /// The sequence that has begun, from its escape on. A lone escape may still become one.
    open: Vec<u8>,
    too_long: bool,
}

impl Scanner {
    /// The sequences that end in `bytes`, each without its terminator.
    pub fn scan(&mut self, mut bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut found = Vec::new();
        while let [first, rest @ ..] = bytes {
            match self.open[..] {
                [] => {
                    let Some(at) = memchr::memchr(ESC, bytes) else { break };
                    self.open.push(ESC);
                    bytes = &bytes[at + 1..];
                }
                [ESC] if matches!(first, b']' | b'P') => {
                    self.open.push(*first);
                    bytes = rest;
                }
                [ESC] => self.open.clear(),
                _ => {
                    let end = memchr::memchr2(ESC, BELL, bytes).unwrap_or(bytes.len());
                    self.too_long |= self.open.len() + end > MAX_BYTES;
                    self.open.extend(if self.too_long { &[] } else { &bytes[..end] });
                    bytes = &bytes[end..];
                    if !bytes.is_empty() {
                        let is_whole = !std::mem::take(&mut self.too_long);
                        found.extend(Some(std::mem::take(&mut self.open)).filter(|_| is_whole));
                    }
                }
            }
        }
        found
    }

    /// The emulator keeps all of an OSC sequence, so one that has no end must not reach it.
    pub fn is_flooded(&self) -> bool {
        self.too_long
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_are_found_however_the_bytes_are_cut() {
        let bytes = b"a\x1b[1mb\x1b]7;x\x07c\x1b\x1bP+q\x1b\\\x1b]51;[]\x1b\\\x1b]open";
        for size in 1..=bytes.len() {
            let mut scanner = Scanner::default();
            let found: Vec<_> = bytes.chunks(size).flat_map(|piece| scanner.scan(piece)).collect();
            assert_eq!(found, [&b"\x1b]7;x"[..], b"\x1bP+q", b"\x1b]51;[]"], "{size}");
        }
    }
}
