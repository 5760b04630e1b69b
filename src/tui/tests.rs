use proptest::prelude::*;

use super::decode::Decoder;
use super::paint::Painter;
use crate::base::key::{Code, Key, Mods};
use crate::protocol::*;

fn decode(sequences: bool, pieces: &[&[u8]]) -> Vec<Input> {
    let mut decoder = Decoder::new(sequences);
    let mut events: Vec<Input> = pieces.iter().flat_map(|piece| decoder.feed(piece)).collect();
    events.extend(decoder.flush());
    events
}

fn typed(text: &str) -> Vec<Input> {
    text.chars().map(|c| Input::Key(Key::char(c))).collect()
}

#[test]
fn sequences_are_keys_unless_the_terminal_is_dumb() {
    assert_eq!(decode(true, &[b"\x1b[1;5", b"C"]), [Input::Key(Key::new(Code::Right, Mods::CTRL))]);
    assert_eq!(decode(false, &[b"\x1bOA"]), typed("\x1bOA"));
}

#[test]
fn an_escape_before_other_keys_stays_an_escape() {
    assert_eq!(decode(true, &[b"\x1bOx\x1b[[\x1b"]), typed("\x1bOx\x1b[[\x1b"));
}

#[test]
fn pasted_text_is_not_keys() {
    assert_eq!(decode(true, &[b"\x1b[200~a\x1b:q\r", b"\x1b[201~"]), [Input::Paste("a\x1b:q\n".into())]);
}

#[test]
fn a_drag_has_its_cell_and_modifiers() {
    let drag = Mouse { action: MouseAction::Drag(Button::Left), mods: Mods::CTRL, row: 4, col: 9 };
    assert_eq!(decode(true, &[b"\x1b[<48;10;5M"]), [Input::Mouse(drag)]);
}

#[test]
fn only_changed_cells_are_written() {
    let frame = |version, text: &str| Frame {
        rows: vec![Row { version, cells: text.chars().map(|c| Cell::new(c, Style::default())).collect() }],
        ..Frame::default()
    };
    let mut painter = Painter::default();
    assert!(painter.paint(frame(1, "one two")).contains("one two"));
    assert!(painter.paint(frame(2, "one Two")).contains("\x1b[1;5H\x1b[0mT\x1b"));
}

#[test]
fn a_true_background_does_not_get_a_numbered_foreground() {
    let style = Style { bg: Some(Rgb(1, 2, 3)), cterm_fg: Some(4), ..Style::default() };
    let frame = Frame {
        rows: vec![Row { version: 1, cells: [Cell::new('x', style)].into() }],
        settings: Settings { termguicolors: true, ..Settings::default() }.into(),
        ..Frame::default()
    };
    assert!(Painter::default().paint(frame).contains("\x1b[0;48;2;1;2;3mx"));
}

proptest! {
    #[test]
    fn where_a_read_ends_does_not_matter(text in "[\x1b\\[O0-9;<~AMé]{0,24}", cut in 0..24usize) {
        let (head, tail) = text.as_bytes().split_at(cut.min(text.len()));
        prop_assert_eq!(decode(true, &[head, tail]), decode(true, &[text.as_bytes()]));
    }
}

#[test]
fn a_report_ends_at_either_terminator_and_may_come_in_pieces() {
    let report = |text: &str| [Input::TerminalReport(text.into()), Input::Key(Key::char('x'))];
    assert_eq!(decode(true, &[b"\x1b]52;c;aG", b"k=\x07x"]), report("\x1b]52;c;aGk=\x07"));
    assert_eq!(decode(true, &[b"\x1b]11;rgb:00/00/00\x1b", b"\\x"]), report("\x1b]11;rgb:00/00/00\x1b\\"));
}
