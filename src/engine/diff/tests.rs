use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::changes::change::LineShift;

fn anew(texts: &[&Text], options: &Options) -> Blocks {
    let whole = texts.iter().map(|text| 1..text.line_count() + 1).collect();
    Blocks::new(texts, blocks_in(texts, &whole, options, |old, new| hunks(old, new, options)), options)
}

/// Whether the texts are the same between the blocks.
fn accounts_for(blocks: &Blocks, texts: &[&Text]) -> bool {
    let common = |side: usize| {
        let in_block = move |line: Line| blocks.from(side, line).any(|block| block[side].contains(&line));
        texts[side]
            .all()
            .into_iter()
            .filter(move |&line| !in_block(line))
            .map(move |line| texts[side].line(line))
    };
    (1..texts.len()).all(|side| common(side).eq(common(0)))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// Where lines repeat there can be several smallest differences, so then any true one will do.
    #[test]
    fn mended_blocks_are_those_made_anew(
        (sides, repeats, linematch) in (2..4usize, any::<bool>(), prop::sample::select(vec!["", "linematch:9"])),
        edits in prop::collection::vec((0..3usize, 0..90usize, 0..3usize, 0..3usize, 0..3), 1..30),
    ) {
        let (options, mut numbers) = (Options::parse([linematch]), 0..);
        let mut fresh = |count: usize| -> Text {
            numbers.by_ref().take(count).map(|number| (if repeats { number * number % 7 } else { number }).to_string()).collect()
        };
        let mut texts = vec![fresh(90); sides];
        let mut blocks = anew(&texts.iter().collect::<Vec<_>>(), &options);
        for (side, index, removed, added, waits) in edits {
            let (side, at) = (side % sides, 1 + index % (texts[side % sides].line_count() + 1));
            let removed = texts[side].splice(at, removed, fresh(added)).line_count();
            blocks.follow(side, LineShift { at, removed, added });
            let texts: Vec<&Text> = texts.iter().collect();
            if waits == 0 {
                blocks.mend(&texts, &options, Some(2));
                prop_assert!(repeats || blocks.from(0, 1).eq(anew(&texts, &options).from(0, 1)));
            }
            prop_assert!(accounts_for(&blocks, &texts));
        }
    }
}
