use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn lines_of(flat: &[u8]) -> Text {
    flat.split(|&byte| byte == LINE_BREAK).collect()
}

fn pos_at(flat: &[u8], offset: usize) -> Pos {
    Replacement { start: Pos::START, end: Pos::START, with: &flat[..offset] }.splice().new_end
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_change_and_its_inverse(
        pieces in prop::collection::vec(("[ab\0]{0,6}", "[cd\0]{0,4}", "[xy\0]{0,4}", any::<bool>()), 1..9),
        gap in 0..3usize,
    ) {
        let old: Vec<u8> = pieces.iter().flat_map(|(kept, gone, ..)| kept.bytes().chain(gone.bytes())).collect();
        let (mut text, mut change, mut new, mut offset) = (lines_of(&old), Replacements::default(), Vec::new(), 0);
        // Where each untouched byte is, before and after.
        let mut untouched = Vec::new();
        for (kept, gone, come, merges) in &pieces {
            let start = offset + kept.len();
            change.push(pos_at(&old, start), pos_at(&old, start + gone.len()), come.as_bytes());
            if *merges {
                change.merge_last(&text);
            } else {
                untouched.extend((1..kept.len()).map(|index| (offset + index, new.len() + index)));
            }
            new.extend(kept.bytes().chain(come.bytes()));
            offset = start + gone.len();
        }
        prop_assert!(lines_of(&new).iter().all(|line| line.len() <= change.longest_line(&text).max(old.len())));

        let (mut splices, mut ways_back) = (Vec::new(), Vec::new());
        for run in change.runs(gap) {
            let (lines, with) = (run.lines(), run.rewritten(&text));
            ways_back.push((lines.first, with.line_count(), text.splice(lines.first, lines.count(), with)));
            splices.extend(run.in_turn().map(Replacement::splice));
        }
        prop_assert_eq!(&text, &lines_of(&new));
        for (before, after) in untouched {
            let (before, after) = (pos_at(&old, before), pos_at(&new, after));
            prop_assert_eq!(splices.iter().fold(before, |pos, it| it.moved(pos, Lean::Left)), after);
            prop_assert_eq!(splices.iter().rfold(after, |pos, it| it.inverse().moved(pos, Lean::Right)), before);
        }
        for (at, count, lines) in ways_back.into_iter().rev() {
            text.splice(at, count, lines);
        }
        prop_assert_eq!(text, lines_of(&old));
    }
}
