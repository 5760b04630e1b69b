//! Normal, Visual and Insert mode, as the user types them.

use crate::{edits, leaves};

#[test]
fn folds() {
    edits("|a\nb\nc", "zfjdd", "|c");
    edits("|a\n\tb\n\tc\nd", ":set fdm=indent\rjj", "a\n\tb\n\tc\n|d");
    edits("|a {{{\nb }}}\nc", ":set fdm=marker\rzojx", "a {{{\n| }}}\nc");
}

#[test]
fn a_closed_fold_counts_as_one_line_and_one_word() {
    edits("|a b\nc d\ne", "zfjyyp", "a b\nc d\n|a b\nc d\ne");
    edits("|a b\nc d\ne", "zfjw", "a b\nc d\n|e");
    edits("|a\nb", ":set fdm=indent sw=2\rI  \x1bjI    \x1bk", "  |a\n    b");
}

