//! Functions that convert text, count it and pick parts of it.

use crate::{fails, leaves};

#[test]
fn a_region_is_what_a_selection_would_be() {
    let text = "call setline(1, ['one', 'a語b', '', 'three'])";
    let region = |call: &str, wanted| leaves(text, call, wanted);
    region("getregion([0, 2, 2, 0], [0, 1, 2, 0])", "['ne', 'a語']");
    region("getregion([0, 1, 2, 0], [0, 2, 2, 0], #{exclusive: 1})", "['ne', 'a']");
    region("getregion([0, 1, 2, 0], [0, 2, 1, 0], #{type: 'V'})", "['one', 'a語b']");
    region("getregion([0, 1, 3, 0], [0, 4, 4, 0], #{type: \"\\<C-V>\"})", "['e', ' b', '  ', 're']");
    region(
        "getregionpos([0, 2, 2, 0], [0, 4, 2, 0])->map('[v:val[0][2], v:val[1][2]]')",
        "[[2, 5], [0, 0], [1, 2]]",
    );
    region(
        "getregionpos([0, 1, 1, 0], [0, 1, 1, 0], #{type: 'V', eol: 1})",
        "[[[1, 1, 1, 0], [1, 1, 4, 0]]]",
    );
    fails("call getregion([0, 1, 1, 0], [0, 9, 1, 0])", "E966");
    fails("call getregion([0, 1, 1, 0], [0, 1, 9, 0])", "E964");
}

#[test]
fn repeated_lines_are_dropped() {
    let after = |command: &str, wanted| {
        leaves(
            &format!("call setline(1, ['a', 'a', 'A', '1b', '2b', 'a'])\n{command}"),
            "getline(1, '$')",
            wanted,
        )
    };
    after("uniq", "['a', 'A', '1b', '2b', 'a']");
    after("uniq i", "['a', '1b', '2b', 'a']");
    after("uniq u", "['A', '1b', '2b', 'a']");
    after("uniq!", "['a']");
    after("4,$uniq r /\\a/", "['a', 'a', 'A', '1b', 'a']");
}
