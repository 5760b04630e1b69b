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
fn lines_become_bytes_and_come_back() {
    evals(r#"str2blob(["é\n", '', 'b'])"#, "0zC3A9000A.0A62");
    evals("str2blob(['é'], {'encoding': 'latin1'})", "0zE9");
    evals(r#"blob2str(0zE9000A, {'encoding': 'latin1'}) == ["é\n", '']"#, "1");
    evals("[blob2str(0z), blob2str(0z61000A006200, {'encoding': 'utf-16le'})]", "[[], ['a', 'b']]");
    fails("echo blob2str(0z61FF)", "E1515");
    fails("echo str2blob(['€'], {'encoding': 'latin1'})", "E1516");
}

#[test]
fn uris_are_encoded_and_decoded() {
    evals("[uri_encode('a b/é~%'), uri_decode('%c3%A9+%2%zz')]", "['a%20b%2F%C3%A9~%25', 'é+%2%zz']");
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
