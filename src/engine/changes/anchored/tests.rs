use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::ranges::{Edge, Ranges, Trail};
use super::*;
use crate::base::pos::{Direction, LineRange, Pos};
use crate::engine::changes::change::{Lean, LineShift, Splice};

/// Its reach, which is also its weight when that is not negative.
impl Anchored for isize {
    fn reach(&self) -> isize {
        *self
    }

    fn weight(&self) -> usize {
        (*self).max(0) as usize
    }
}

fn edge() -> impl Strategy<Value = Edge> {
    (1..30usize, 0..6usize, any::<bool>()).prop_map(|(line, col, right)| Edge {
        pos: Pos::new(line, col),
        lean: if right { Lean::Right } else { Lean::Left },
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn anchors_match_a_plain_list(steps in prop::collection::vec((0..8, 1..60usize, 0..4usize, -3..4isize), 1..200)) {
        let (mut anchors, mut plain) = (Anchors::default(), Vec::<(AnchorId, usize, isize)>::new());
        for (step, line, count, reach) in steps {
            let (shift, index) = (LineShift { at: line, removed: count, added: reach.unsigned_abs() }, line % plain.len().max(1));
            match step {
                0 if !plain.is_empty() => prop_assert_eq!(anchors.remove(plain[index].0), plain.remove(index).2),
                1 if !plain.is_empty() => {
                    anchors.update(plain[index].0, |value| *value = reach);
                    anchors.relocate(plain[index].0, line);
                    plain[index] = (plain[index].0, line, reach);
                }
                2 => {
                    anchors.follow(shift);
                    plain.retain_mut(|it| shift.moved(it.1).map(|line| it.1 = line).is_some());
                }
                3 => {
                    anchors.follow_keeping(shift, |line| line);
                    plain.iter_mut().for_each(|it| it.1 = shift.moved(it.1).unwrap_or(it.1));
                }
                _ => plain.push((anchors.insert(line, reach), line, reach)),
            }
            let sorted = |found: Vec<Anchor<isize>>| {
                let mut found: Vec<_> = found.iter().map(|it| (it.id, it.line, *it.value)).collect();
                found.sort();
                found
            };
            plain.sort();
            let picked = |test: &dyn Fn(isize, isize) -> bool| -> Vec<_> {
                plain.iter().copied().filter(|it| test(it.1 as isize, it.1 as isize + it.2)).collect()
            };
            let (first, last) = (line as isize, (line + count) as isize);
            prop_assert!(plain.iter().all(|it| anchors.get(it.0).line == it.1));
            prop_assert!(anchors.from(0).map(|it| it.line).is_sorted());
            prop_assert_eq!(sorted(anchors.from(line).collect()), picked(&|own, _| own >= first));
            prop_assert_eq!(sorted(anchors.back_from(line).collect()), picked(&|own, _| own <= first));
            prop_assert_eq!(
                sorted(anchors.touching(LineRange::new(line, line + count))),
                picked(&|own, end| own.min(end) <= last && own.max(end) >= first)
            );
            prop_assert_eq!(
                anchors.last_where(|own, _| own <= line).map_or(0, |(it, before)| before + it.value.weight()),
                picked(&|own, _| own <= first).iter().map(|it| it.2.weight()).sum::<usize>()
            );
        }
    }

    #[test]
    fn ranges_move_as_single_places_would_and_undo_brings_them_back(
        first in prop::collection::vec((edge(), edge()), 100),
        changes in prop::collection::vec((edge(), 0..3usize, 0..3usize, 0..4usize), 30),
    ) {
        let (mut ranges, mut plain, mut trail) = (Ranges::default(), first.clone(), Trail::default());
        first.iter().zip(0..).for_each(|(&(start, end), id)| ranges.add((1, id), start, Some(end), ()));
        let all = |ranges: &Ranges<()>| -> Vec<_> {
            (0..100).filter_map(|id| ranges.get((1, id))).filter_map(|it| Some((it.start, it.end?))).collect()
        };
        for (Edge { pos: start, .. }, removed, added, cols) in changes {
            let end = |lines, cols| Pos::new(start.line + lines, start.col + cols);
            let splice = Splice { start, old_end: end(removed, cols), new_end: end(added, 3 - cols) };
            ranges.follow(splice, Some(&mut trail));
            plain.iter_mut().flat_map(|(start, end)| [start, end]).for_each(|it| it.pos = splice.moved(it.pos, it.lean));
        }
        prop_assert_eq!(&all(&ranges), &plain);
        ranges.retrace(&trail, Direction::Backward);
        prop_assert_eq!(all(&ranges), first);
        ranges.retrace(&trail, Direction::Forward);
        prop_assert_eq!(all(&ranges), plain);
    }
}
