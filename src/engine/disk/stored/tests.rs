use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::journal::{self, Contents};
use super::viminfo::{Entries, quoted};
use super::{vim_swap, vim_undo};
use crate::base::pos::Pos;
use crate::engine::formats::binary::{damaged, sample};
use crate::engine::text::Text;

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_journal_gives_the_last_state_before_the_damage(
        states in prop::collection::vec(prop::collection::vec(prop::collection::vec(0..3u8, 0..3), 1..6), 1..6),
        damaged in any::<prop::sample::Index>(),
    ) {
        let (mut bytes, mut old, mut ends) = (Vec::new(), Text::default(), Vec::new());
        journal::write_head(&mut bytes, &Contents::default()).unwrap();
        let head = bytes.len();
        for new in states.iter().map(Text::from_iter) {
            journal::write_change(&mut bytes, &old, &new, Pos::START).unwrap();
            ends.push((bytes.len(), new.clone()));
            old = new;
        }
        prop_assert_eq!(journal::read(&mut &bytes[..], b"").unwrap().text, Some(old));
        let at = head + damaged.index(bytes.len() - head);
        bytes[at] ^= 0x81;
        let expected = ends.into_iter().rfind(|(end, _)| *end <= at).map(|(_, text)| text);
        prop_assert_eq!(journal::read(&mut &bytes[..], b"").unwrap().text, expected);
    }
}

#[test]
fn a_journal_holds_only_the_lines_that_changed_and_no_half_of_a_change() {
    let old: Text = (0..20_000).map(|number| format!("line {number}")).collect();
    let (mut new, mut bytes) = (old.clone(), Vec::new());
    new.splice(10, 2, Text::of_line(b"top"));
    new.edit_line(19_000, 0..4, b"bottom");
    journal::write_head(&mut bytes, &Contents::default()).unwrap();
    journal::write_change(&mut bytes, &Text::default(), &old, Pos::START).unwrap();
    let before = bytes.len();
    journal::write_change(&mut bytes, &old, &new, Pos::START).unwrap();
    assert!(bytes.len() - before < 200, "{} bytes were added", bytes.len() - before);
    assert_eq!(journal::read(&mut &bytes[..], b"").unwrap().text, Some(new));
    assert_eq!(journal::read(&mut &bytes[..bytes.len() - 1], b"").unwrap().text, Some(old));
}

#[test]
fn a_merge_keeps_what_each_editor_changed() {
    let parse = |text: &str| Entries::parse(text.as_bytes()).unwrap();
    let read = parse(":old\n\"a\tCHAR\t0\n\tone\n\"b\tCHAR\t0\n\tone\n");
    let ours = parse(":ours\n:old\n\"a\tCHAR\t0\n\ttwo\n\"b\tCHAR\t0\n\tone\n");
    let theirs = parse(":theirs\n:old\n\"a\tCHAR\t0\n\tone\n\"b\tCHAR\t0\n\tthree\n");
    let merged = String::from_utf8(ours.merged(&read, theirs).to_bytes(7, |_| 9)).unwrap();
    let plain: Vec<&str> = merged.lines().skip(3).filter(|line| !line.starts_with('|')).collect();
    assert_eq!(plain, [":ours", ":theirs", ":old", "\"a\tCHAR\t0", "\ttwo", "\"b\tCHAR\t0", "\tthree"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_plain_lines_and_the_bar_lines_each_say_all(texts in prop::collection::vec("[a\",\\\\\n\x16>|é]{1,700}", 1..4)) {
        let lines = || texts.iter().map(|text| quoted(text.as_bytes()));
        let mut entries = Entries::default();
        lines().for_each(|text| entries.add(vec![[b":", &text[..]].concat()]));
        entries.add([b"\"q@\tBLOCK\t4".into()].into_iter().chain(lines().map(|text| [b"\t", &text[..]].concat())).collect());
        let written = entries.to_bytes(7, |_| 9);
        for bars in [true, false] {
            let half: Vec<&[u8]> = written.split(|&byte| byte == b'\n').filter(|line| line.starts_with(b"|") == bars).collect();
            let read = Entries::parse(&half.join(&b'\n')).unwrap();
            prop_assert!(read.0.values().map(|entry| &entry.lines).eq(entries.0.values().map(|entry| &entry.lines)));
        }
    }
}

const UNDO_FILES: &[&[u8]] = &[sample!("plain.undo"), sample!("zip.undo"), sample!("blowfish2.undo")];
const SWAP_FILES: &[&[u8]] = &[sample!("plain.swap"), sample!("partial.swap"), sample!("blowfish2.swap")];

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_state_of_a_damaged_undo_file_of_vims_can_be_reached(file in damaged(UNDO_FILES)) {
        let text = Text::of_line(b"fresh");
        let tree = vim_undo::read(&file, &text, b"sesame").unwrap_or_default();
        for &target in tree.steps.keys() {
            let mut text = text.clone();
            for delta in tree.path_to(target).iter().flat_map(|seq| tree.steps[seq].deltas.iter().rev()) {
                prop_assert!(delta.at + delta.present <= text.line_count() + 1);
                text.splice(delta.at, delta.present, delta.lines.to_text());
                prop_assert!(text.line_count() > 0);
            }
        }
    }

    #[test]
    fn a_damaged_swap_file_gives_no_more_than_it_can_hold(file in damaged(SWAP_FILES)) {
        let original: Text = (0..600).map(|number| number.to_string()).collect();
        let found = vim_swap::Head::read(&file).ok().and_then(|head| vim_swap::recover(&file, &head, &original, b"sesame").ok());
        prop_assert!(found.is_none_or(|found| found.text.line_count() <= file.len() / 4 + 600));
    }
}
