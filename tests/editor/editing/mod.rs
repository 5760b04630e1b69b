//! Normal, Visual and Insert mode, as the user types them.

mod changes;
mod completing;
mod mappings;
mod random;
mod suggestions;

use crate::edits;
use crate::leaves;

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

#[test]
fn a_very_long_line_is_filled_like_any_other() {
    let script = "set textwidth=30\nlet words = range(3000)->mapnew({at -> repeat('é', at % 7) .. at .. (at % 500 ? '' : repeat('x', 900))})
        call setline(1, join(words))\ncall search('2500x')\nnormal! magqq\nlet long = [getline(1, '$'), getpos(\"'a\")[1:2]]
        %delete\ncall setline(1, words)\ncall search('2500x')\nnormal! magggqG";
    leaves(script, "[long[0] == getline(1, '$'), long[1] == getpos(\"'a\")[1:2], line('$')]", "[1, 1, 855]");
}
