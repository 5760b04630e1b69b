use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::levels::{Carry, Reading, Source, mend};
use super::methods::{ByIndent, ByMarker, by_expression};
use super::*;
use crate::engine::line::columns::Tabs;

/// Lines that each mean something to one of the methods.
const LINES: [[&str; 10]; 3] = [
    ["", "#", "a", "a", " a", " a", "  a", "  a", "   a", "     a"],
    ["", "", "", "{{{", "}}}", "{{{1", "{{{3", "}}}2", "}}} {{{", "{{{ }}}"],
    ["=", "=", "-1", "0", "1", ">1", ">2", "<2", "a1", "s1"],
];

struct Page {
    method: usize,
    lines: Vec<usize>,
    folds: Folds,
    lines_read: usize,
}

impl Page {
    fn new(method: usize, lines: Vec<usize>, level: usize) -> Page {
        let mut page = Page { method, lines, folds: Folds::default(), lines_read: 0 };
        page.folds.set_rules(Rules { enabled: true, level, min_lines: 1 });
        page.folds.invalidate_all(page.lines.len());
        mend(&mut page);
        page
    }

    fn replace(&mut self, index: usize, removed: usize, new: &[usize]) {
        let shift = LineShift { at: index + 1, removed, added: new.len() };
        self.lines.splice(index..index + removed, new.iter().copied());
        shift.surplus().into_iter().for_each(|surplus| self.folds.follow(surplus));
        self.folds.invalidate(shift.new_lines());
    }
}

impl Source for Page {
    fn folds(&mut self) -> &mut Folds {
        &mut self.folds
    }

    fn line_count(&self) -> usize {
        self.lines.len()
    }

    fn read(&mut self, line: Line, carry: Carry) -> Reading {
        self.lines_read += 1;
        let text = LINES[self.method][self.lines[line - 1]].as_bytes();
        match self.method {
            0 => ByIndent { tabs: Tabs::new(8, ""), shift_width: 1, ignored: b"#", deepest: 4 }.read(text),
            1 => ByMarker::new("{{{,}}}").read(text, carry),
            _ => by_expression(text, carry),
        }
    }
}

fn hidden(folds: &Folds) -> Vec<LineRange> {
    folds.hiding.touching(EVERYWHERE).map(|fold| fold.lines).collect()
}

fn are_nested(trees: &[Tree], within: LineRange) -> bool {
    trees
        .iter()
        .all(|tree| overlap(tree.lines, within) == tree.lines && are_nested(&tree.children, tree.lines))
        && trees.windows(2).all(|pair| pair[0].lines.last < pair[1].lines.first)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn mended_folds_are_those_made_anew(
        (method, level) in (0..3usize, 0..3usize),
        lines in prop::collection::vec(0..10usize, 1..120),
        edits in prop::collection::vec((0..120usize, 0..4usize, prop::collection::vec(0..10usize, 0..4), 0..4), 1..40),
    ) {
        let mut page = Page::new(method, lines, level);
        for (index, removed, new, waits) in edits {
            let index = index % (page.lines.len() + 1);
            page.replace(index, removed.min(page.lines.len() - index.max(1)), &new);
            if waits == 0 {
                mend(&mut page);
                let anew = Page::new(method, page.lines.clone(), level);
                prop_assert_eq!(page.folds.trees(), anew.folds.trees());
                prop_assert_eq!(hidden(&page.folds), hidden(&anew.folds));
            }
        }
    }

    #[test]
    fn what_manual_folds_hide_is_kept_true(steps in prop::collection::vec((0..7, 1..40usize, 0..9usize), 1..40)) {
        let mut folds = Folds::default();
        folds.set_rules(Rules { enabled: true, level: 0, min_lines: 1 });
        for (step, line, count) in steps {
            match step {
                0 | 1 => folds.create(LineRange::new(line, line + count)),
                2 => folds.open_one_level(LineRange::new(line, line + count)),
                3 => folds.close_one_level(line),
                4 => drop(folds.delete(line, count > 4)),
                5 => folds.follow(LineShift { at: line, removed: count, added: 0 }),
                _ => folds.follow(LineShift { at: line, removed: 0, added: count }),
            }
            let mut anew = folds.clone();
            anew.refresh(EVERYWHERE);
            prop_assert_eq!(hidden(&folds), hidden(&anew));
            prop_assert!(are_nested(&folds.trees(), EVERYWHERE));
        }
    }
}

#[test]
fn a_change_in_a_long_fold_reads_only_the_lines_near_it() {
    let mut page = Page::new(2, [vec![5], vec![0; 1000]].concat(), 0);
    page.lines_read = 0;
    page.replace(500, 0, &[5]);
    mend(&mut page);
    assert_eq!(hidden(&page.folds), [LineRange::new(1, 500), LineRange::new(501, 1002)]);
    assert!(page.lines_read < 10, "{} lines were read", page.lines_read);
}
