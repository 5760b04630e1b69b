use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::journal::{self, Contents};
use super::viminfo::Entries;
use crate::base::pos::Pos;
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
        prop_assert_eq!(journal::read(&mut &bytes[..]).unwrap().text, Some(old));
        let at = head + damaged.index(bytes.len() - head);
        bytes[at] ^= 0x81;
        let expected = ends.into_iter().rfind(|(end, _)| *end <= at).map(|(_, text)| text);
        prop_assert_eq!(journal::read(&mut &bytes[..]).unwrap().text, expected);
    }
}

#[test]
fn a_merge_keeps_what_each_editor_changed() {
    let parse = |text: &str| Entries::parse(text.as_bytes()).unwrap();
    let read = parse(":old\n\"a\tCHAR\t0\n\tone\n\"b\tCHAR\t0\n\tone\n");
    let ours = parse(":ours\n:old\n\"a\tCHAR\t0\n\ttwo\n\"b\tCHAR\t0\n\tone\n");
    let theirs = parse(":theirs\n:old\n\"a\tCHAR\t0\n\tone\n\"b\tCHAR\t0\n\tthree\n");
    let merged = ours.merged(&read, theirs).to_bytes(|_| 9);
    assert!(merged.ends_with(b":ours\n:theirs\n:old\n\"a\tCHAR\t0\n\ttwo\n\"b\tCHAR\t0\n\tthree\n"));
}
