//! Bytes from an xterm-like terminal, as keys, mouse events and pastes.

use crate::base::key::{Code, Key, Mods};
use crate::protocol::GridSize;
use crate::protocol::{Button, Input, Mouse, MouseAction, Wheel};

const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

enum Step {
    /// An event, or nothing worth one, and the number of bytes that it took.
    Done(Option<Input>, usize),
    /// More bytes may change what these mean.
    Partial,
}

pub struct Decoder {
    sequences: bool,
    pending: Vec<u8>,
}

impl Decoder {
    pub fn new(sequences: bool) -> Decoder {
        Decoder { sequences, pending: Vec::new() }
    }

    /// Whether bytes are held back that are keys of their own if no more come soon.
    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty() && !self.pending.starts_with(PASTE_START)
    }

    pub fn is_in_osc(&self) -> bool {
        is_osc(&self.pending)
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.pending.extend_from_slice(bytes);
        self.drain(false)
    }

    /// No more came in time.
    pub fn flush(&mut self) -> Vec<Input> {
        self.drain(self.is_waiting())
    }

    fn drain(&mut self, timed_out: bool) -> Vec<Input> {
        let (mut events, mut used) = (Vec::new(), 0);
        while let rest @ [first, ..] = &self.pending[used..] {
            let step =
                if self.sequences && *first == 0x1b { escape(rest) } else { character(rest, self.sequences) };
            let step =
                if timed_out && matches!(step, Step::Partial) && is_osc(rest) { report(rest) } else { step };
            let (event, length) = match step {
                Step::Done(event, length) => (event, length),
                Step::Partial if !timed_out => break,
                Step::Partial => (
                    Some(Input::Key(if *first == 0x1b { Key::ESC } else { Key::plain(Code::Byte(*first)) })),
                    1,
                ),
            };
            events.extend(event);
            used += length;
        }
        self.pending.drain(..used);
        events
    }
}

fn key(code: Code, mods: Mods, length: usize) -> Step {
    Step::Done(Some(Input::Key(Key::new(code, mods))), length)
}

fn character(bytes: &[u8], sequences: bool) -> Step {
    let head = &bytes[..bytes.len().min(4)];
    match head.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some('\x7f') => key(if sequences { Code::Backspace } else { Code::Delete }, Mods::empty(), 1),
        Some(c) => key(Code::Char(c), Mods::empty(), c.len_utf8()),
        None if str::from_utf8(head).is_err_and(|error| error.error_len().is_none()) => Step::Partial,
        None => key(Code::Byte(bytes[0]), Mods::empty(), 1),
    }
}

/// As in Vim, what is not a known sequence is an Escape followed by keys.
fn escape(bytes: &[u8]) -> Step {
    let plain = key(Code::Char('\x1b'), Mods::empty(), 1);
    match bytes {
        [_] | [_, b'O' | b']'] => Step::Partial,
        _ if is_osc(bytes) => osc(bytes),
        [_, b'O', last, ..] => letter_key(*last).map_or(plain, |code| key(code, Mods::empty(), 3)),
        _ if bytes.starts_with(PASTE_START) => paste(&bytes[PASTE_START.len()..]),
        [_, b'[', rest @ ..] => match rest.iter().position(|byte| !b"0123456789;<>?".contains(byte)) {
            None if rest.len() < 128 => Step::Partial,
            None => plain,
            Some(end) => control_sequence(&rest[..end], rest[end])
                .map_or(plain, |event| Step::Done(Some(event), end + 3)),
        },
        _ => plain,
    }
}

fn is_osc(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1b, b']', b'0'..=b'9', ..])
}

fn report(bytes: &[u8]) -> Step {
    Step::Done(Some(Input::TerminalReport(String::from_utf8_lossy(bytes).into())), bytes.len())
}

/// It ends in BEL, or in Escape and a backslash.
fn osc(bytes: &[u8]) -> Step {
    match memchr::memchr2(0x07, 0x1b, &bytes[1..]).map(|at| at + 1 + usize::from(bytes[at + 1] == 0x1b)) {
        Some(last) if last < bytes.len() => report(&bytes[..=last]),
        _ => Step::Partial,
    }
}

fn paste(rest: &[u8]) -> Step {
    let Some(end) = memchr::memmem::find(rest, PASTE_END) else { return Step::Partial };
    let text = String::from_utf8_lossy(&rest[..end]).replace("\r\n", "\n").replace('\r', "\n");
    Step::Done((!text.is_empty()).then_some(Input::Paste(text)), PASTE_START.len() + end + PASTE_END.len())
}

fn letter_key(letter: u8) -> Option<Code> {
    Some(match letter {
        b'A' => Code::Up,
        b'B' => Code::Down,
        b'C' => Code::Right,
        b'D' => Code::Left,
        b'H' => Code::Home,
        b'F' => Code::End,
        b'P'..=b'S' => Code::F(letter - b'P' + 1),
        _ => return None,
    })
}

fn numbered_key(number: u32) -> Option<Code> {
    Some(match number {
        1 | 7 => Code::Home,
        2 => Code::Insert,
        3 => Code::Delete,
        4 | 8 => Code::End,
        5 => Code::PageUp,
        6 => Code::PageDown,
        11..=15 => Code::F(number as u8 - 10),
        17..=21 => Code::F(number as u8 - 11),
        23..=26 => Code::F(number as u8 - 12),
        _ => return None,
    })
}

/// SHIFT, ALT and CTRL are the three lowest bits.
fn mods(bits: u32) -> Mods {
    let all = [Mods::SHIFT, Mods::ALT, Mods::CTRL].into_iter().enumerate();
    all.filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, modifier)| modifier).collect()
}

fn control_sequence(parameters: &[u8], last: u8) -> Option<Input> {
    let text = str::from_utf8(parameters).ok()?;
    let numbers: Vec<u32> =
        text.trim_start_matches('<').split(';').filter_map(|field| field.parse().ok()).collect();
    let code = match (last, numbers.as_slice()) {
        (b'M' | b'm', &[button, col, row]) if text.starts_with('<') => {
            return mouse(button, col, row, last == b'm');
        }
        (b't', &[48, rows, cols, ..]) => {
            return Some(Input::Resize(GridSize {
                rows: rows.clamp(2, 1000) as usize,
                cols: cols.clamp(12, 10_000) as usize,
            }));
        }
        (b'c', _) if text.starts_with(['>', '?']) => {
            return Some(Input::TerminalReport(format!("\x1b[{text}c")));
        }
        (b'I' | b'O', []) => return Some(Input::Focus(last == b'I')),
        (b'Z', []) => return Some(Input::Key(Key::new(Code::Char('\t'), Mods::SHIFT))),
        (b'~', &[27, held, code]) | (b'u', &[code, held])
            if mods(held.saturating_sub(1)).contains(Mods::SHIFT) =>
        {
            Code::Char(char::from_u32(code)?.to_ascii_uppercase())
        }
        (b'~', &[27, _, code]) | (b'u', &[code, ..]) => Code::Char(char::from_u32(code)?),
        (b'~', &[number, ..]) => numbered_key(number)?,
        _ => letter_key(last)?,
    };
    let mut mods = mods(numbers.get(1).map_or(0, |bits| bits.saturating_sub(1)));
    // SHIFT has done its work by choosing the character.
    if matches!(code, Code::Char(c) if c > ' ' && !(c.is_ascii_alphabetic() && mods.contains(Mods::CTRL))) {
        mods -= Mods::SHIFT;
    }
    Some(Input::Key(Key { code: if code == Code::Char('\x7f') { Code::Backspace } else { code }, mods }))
}

fn mouse(code: u32, col: u32, row: u32, released: bool) -> Option<Input> {
    let low = code as usize & 3;
    let button = if code & 128 == 0 {
        &[Button::Left, Button::Middle, Button::Right][..]
    } else {
        &[Button::X1, Button::X2]
    }
    .get(low)
    .copied();
    let action = match () {
        _ if code & 64 != 0 => MouseAction::Wheel([Wheel::Up, Wheel::Down, Wheel::Left, Wheel::Right][low]),
        _ if code & 32 != 0 => button.map_or(MouseAction::Move, MouseAction::Drag),
        _ if released => MouseAction::Release(button?),
        _ => MouseAction::Press(button?),
    };
    Some(Input::Mouse(Mouse {
        action,
        mods: mods(code >> 2),
        row: row.min(10_000) as i32 - 1,
        col: col.min(10_000) as i32 - 1,
    }))
}
