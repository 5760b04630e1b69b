use proptest::prelude::*;

use super::*;

struct OneCell;

impl Limits for OneCell {
    fn floor(&self, _: Axis) -> usize {
        1
    }

    fn least(&self, _: WindowId, _: Axis) -> usize {
        1
    }

    fn is_fixed(&self, window: WindowId, _: Axis) -> bool {
        window.0 % 5 == 4
    }
}

proptest! {
    #[test]
    fn windows_always_tile_the_area(steps in prop::collection::vec((0..6, 0..9usize, any::<bool>(), 0..40usize), 0..40)) {
        let mut layout = Layout::new(WindowId(0), [40, 40]);
        for (number, (step, which, vertical, size)) in steps.into_iter().enumerate() {
            let (placed, axis) = (layout.placed(), Axis::BOTH[usize::from(vertical)]);
            let Placed { window, size: room, .. } = placed[which % placed.len()];
            match step {
                0 | 1 if room[axis as usize] >= 4 => layout.insert(WindowId(number + 1), Some(window), axis, step == 0, size.max(2), &OneCell),
                2 => _ = layout.remove(window, [vertical; 2], &OneCell),
                3 => layout.set_size(window, axis, size, &OneCell),
                4 => _ = layout.drag_edge(window, axis, size as isize - 20, &OneCell),
                _ => layout.equalize(axis, Favourite { window, wish: size }, &OneCell),
            }
            let placed = layout.placed();
            prop_assert_eq!(placed.iter().map(|at| at.size[0] * at.size[1]).sum::<usize>(), 1600);
            prop_assert!(placed.iter().all(|at| (0..2).all(|axis| at.size[axis] >= 2 && at.start[axis] + at.size[axis] <= 40)));
        }
    }
}
