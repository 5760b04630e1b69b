use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::line::columns;
use crate::engine::line::columns::Tabs;

/// Lines that are often long enough to fill blocks and to split them.
fn lines() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let line = (any::<u8>(), prop_oneof![0..4usize, 0..9000usize]).prop_map(|(byte, len)| vec![byte; len]);
    prop::collection::vec(line, 0..12)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn edits_match_a_plain_list(edits in prop::collection::vec((0..40usize, 0..9usize, lines(), any::<bool>()), 1..20)) {
        let (mut text, mut list) = (Text::default(), Vec::<Vec<u8>>::new());
        for (at, count, new, within_line) in edits {
            let (copy, copied) = (text.clone(), list.clone());
            let at = at.min(list.len());
            if within_line && at < list.len() {
                let cut = count.min(list[at].len());
                text.edit_line(at + 1, 0..count, &new.concat());
                list[at].splice(0..cut, new.concat());
            } else {
                let removed = text.splice(at + 1, count, Text::from_iter(&new));
                let expected: Vec<_> = list.splice(at..(at + count).min(list.len()), new).collect();
                prop_assert!(removed.iter().eq(&expected));
            }
            prop_assert_eq!(text.line_count(), list.len());
            prop_assert!((1..=list.len()).all(|line| text.line(line) == list[line - 1]));
            prop_assert_eq!(text.size(text.all()), list.iter().map(|line| line.len() + 1).sum::<usize>());
            prop_assert!(copy.iter().eq(&copied));
            let mut patched = copy.clone();
            for [gone, come] in copy.unshared(&text) {
                patched.splice(come.first, gone.count(), text.slice(come));
            }
            prop_assert!(patched == text);
            prop_assert_eq!(text.tally(text.all()), list.iter().map(|line| Tally::of(line)).fold(Tally::default(), Tally::and));
            let above: usize = list.iter().take(at).map(|line| line.len() + 2).sum();
            prop_assert_eq!(text.pos_of_byte(above, 2), (at < list.len()).then_some(Pos::new(at + 1, 0)));
        }
    }
}

#[test]
fn a_nul_of_a_file_stays_inside_its_line() {
    let mut text = Text::default();
    text.push_file_bytes(b"a\0b\nc\n".to_vec());
    assert!(text.iter().eq([&b"a\nb"[..], b"c"]));
    assert!(text.blocks(text.all()).all(|run| run.has_nul() && run.pos_at(4) == Pos::new(2, 0)));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_long_line_measures_the_same_from_its_landmarks(
        edits in prop::collection::vec((0..30_000usize, 0..30_000usize, "[a\té漢\u{301}]{0,9}", 1..9usize), 1..9),
    ) {
        let mut text = Text::of_line("ab\t漢e\u{301}".repeat(3000).as_bytes());
        for (col, asked, new, tab_width) in edits {
            let (tabs, line) = (Tabs::new(tab_width / 4 + 7, ""), text.line(1));
            prop_assert_eq!(columns::span_in(&text, Pos::new(1, asked), &tabs), columns::span_at(line, asked, &tabs));
            prop_assert_eq!(columns::col_in(&text, 1, asked, &tabs), columns::col_at(line, asked, &tabs));
            text.edit_line(1, col..col + 2, new.as_bytes());
        }
    }
}
