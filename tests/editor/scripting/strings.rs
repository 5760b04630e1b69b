//! Offsets, encodings and the matches in strings.

use crate::{evals, fails, leaves};

#[test]
fn offsets_convert_between_bytes_characters_and_utf16() {
    let each = |call: &str| format!("map(range(7), {{i -> {}}})", call.replace('S', r#""aa\u0328\u0301😊""#));
    evals(&each("byteidx(S, i, 1)"), "[0, 1, 6, 6, 10, -1, -1]");
    evals(&each("byteidxcomp(S, i, 1)"), "[0, 1, 2, 4, 6, 6, 10]");
    evals(&each("charidx(S, i, 0, 1)"), "[0, 1, 2, 2, 3, -1, -1]");
    evals(&each("utf16idx(S, i + 5)"), "[1, 2, 2, 2, 2, 4, -1]");
    evals(&each("utf16idx(S, i, 1, 1)"), "[0, 1, 2, 3, 4, 6, -1]");
    evals(r#"[strutf16len("a\u0301😊"), strutf16len("a\u0301😊", 1), charidx('ab', 2)]"#, "[3, 4, 2]");
    fails("echo utf16idx('a', 0, 2)", "E1212");
    fails("echo byteidx('a', 0, 2)", "E1023");
}

#[test]
fn all_matches_are_listed() {
    let brief = |key| format!("->map({{_, m -> [m.{key}, m.byteidx, m.text]}})");
    evals(
        &format!("matchstrlist(['ab ac', 'x', 'ad'], 'a.'){}", brief("idx")),
        "[[0, 0, 'ab'], [0, 3, 'ac'], [2, 0, 'ad']]",
    );
    evals(&format!("matchstrlist(['abab'], 'a*'){}", brief("idx")), "[[0, 0, 'a'], [0, 1, '']]");
    evals(r"matchstrlist(['ab'], '\(a\)\(c\)\?', {'submatches': v:true})[0].submatches[:1]", "['a', '']");
    leaves(
        "call setline(1, ['a1', 'b2 3', 'c4'])",
        &format!(r"matchbufline('', '\d', 2, 9){}", brief("lnum")),
        "[[2, 1, '2'], [2, 3, '3'], [3, 1, '4']]",
    );
    fails("echo matchbufline('', 'a', 2, 1)", "E475");
    fails("echo matchbufline(99, 'a', 1, 1)", "E158");
}
