//! Functions that convert text, count it and pick parts of it.

use crate::{edits, evals, fails, leaves};

#[test]
fn text_is_encoded_and_decoded() {
    evals("[base64_encode(0z00ff10), base64_decode('AP8='), base64_decode('')]", "['AP8Q', 0z00FF, 0z]");
    fails("call base64_decode('A')", "E475");
    evals("[uri_encode('a b/é~%'), uri_decode('a%20b%2F%c3%a9%zz+')]", "['a%20b%2F%C3%A9~%25', 'a b/é%zz+']");
    evals(
        "[blob2str(0z610A0A62), blob2str(0z610A), blob2str(0zE9, #{encoding: 'latin1'})]",
        "[['a', '', 'b'], ['a', ''], ['é']]",
    );
    evals("[str2blob(['a', \"b\\nc\"]), str2blob(['é'], #{encoding: 'latin1'})]", "[0z610A6200.63, 0zE9]");
    fails("call blob2str(0zE9)", "E1515");
    fails("call str2blob(['€'], #{encoding: 'nonesuch'})", "E1516");
    evals("trim(' a ', '')", "'a'");
    evals("sha256(0z61) == sha256('a')", "1");
    evals("[ngettext('one', 'many', 1), ngettext('one', 'many', 0)]", "['one', 'many']");
}

#[test]
fn places_are_counted_in_utf16() {
    evals("range(-1, 10)->map('utf16idx(\"a😊😊\", v:val)')", "[-1, 0, 1, 1, 1, 1, 3, 3, 3, 3, 5, -1]");
    evals("range(7)->map('byteidx(\"a😊😊\", v:val, 1)')", "[0, 1, 1, 5, 5, 9, -1]");
    evals("range(7)->map('charidx(\"a😊😊\", v:val, 0, 1)')", "[0, 1, 1, 2, 2, 3, -1]");
    evals(
        "[strutf16len(\"e\\u301😊\"), strutf16len(\"e\\u301😊\", 1), charidx('ab', 2), utf16idx('a😊b', 2, 0, 1)]",
        "[3, 4, 2, 3]",
    );
}

#[test]
fn all_matches_are_listed() {
    evals(
        "matchstrlist(['a1 b2', 3, 'c'], '\\a')->map('[v:val.idx, v:val.byteidx, v:val.text]')",
        "[[0, 0, 'a'], [0, 3, 'b'], [2, 0, 'c']]",
    );
    evals(
        "matchstrlist(['ab'], '\\(a\\)\\(b\\)', #{submatches: v:true})[0].submatches[:2]",
        "['a', 'b', '']",
    );
    leaves(
        "call setline(1, ['x', 'ab ab'])",
        "matchbufline('', 'b', 1, '$')->map('[v:val.lnum, v:val.byteidx]')",
        "[[2, 1], [2, 4]]",
    );
    fails("call matchbufline('', 'b', 2, 1)", "E475");
}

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
fn fuzzy_matches_score_word_starts_and_runs() {
    evals(
        "matchfuzzypos(['axb', 'a/b', 'abab', 'a.b', 'ba'], 'ab')",
        "[['abab', 'a/b', 'a.b', 'axb'], [[0, 1], [0, 2], [0, 2], [0, 2]], [1890, 1790, 1490, 890]]",
    );
    evals("matchfuzzypos(['one two'], 'two one')[1:]", "[[[4, 5, 6, 0, 1, 2]], [5660]]");
    evals("[matchfuzzy(['ABC'], 'abc'), matchfuzzy(['abc'], 'ABC')]", "[['ABC'], []]");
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

#[test]
fn a_dash_after_a_word_is_no_sign_with_blank() {
    edits("|a-1 -1", ":set nf=blank\r\x01$\x01", "a-2 |0");
}

#[test]
fn a_copy_replaces_no_file() {
    leaves(
        "call writefile(['x'], 'a')",
        "[filecopy('a', 'b'), filecopy('a', 'b'), filecopy('c', 'd'), readfile('b')]",
        "[1, 0, 0, ['x']]",
    );
}
