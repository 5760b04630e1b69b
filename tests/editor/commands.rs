//! The Ex commands for lines, lists of errors, tags, signs and differences.

use crate::{Sandbox, fails, leaves};

#[test]
fn a_list_of_errors_leads_to_its_places() {
    let sandbox = Sandbox::default();
    sandbox.write("a.c", "one\ntwo\nthree two\n");
    assert_eq!(
        sandbox.after("cexpr ['a.c:2:3: bad', 'noise', 'a.c:3: worse']\ncnext", "[@%, line('.')]"),
        "['a.c', 3]"
    );
    assert_eq!(sandbox.after("vimgrep /two/ a.c\ncopen", "getline(2)"), "'a.c|3 col 7-10| three two'");
    fails("cexpr []\ncnext", "E42");
}

#[test]
fn a_tag_is_found_and_popped() {
    let sandbox = Sandbox::default();
    sandbox.write("a.c", "// main\nint main()\n").write("tags", "main\ta.c\t/^int main()$/;\"\tf\n");
    assert_eq!(sandbox.after("tag main", "[@%, line('.')]"), "['a.c', 2]");
    assert_eq!(sandbox.after("edit a.c\ntag main\npop", "line('.')"), "1");
    assert!(sandbox.after("tag other", "0").contains("E426"));
}

#[test]
fn signs_follow_their_lines() {
    let script = "call setline(1, [1, 2])\nsign define s text=>\nsign place 7 line=2 name=s buffer=1\n1put! ='new'\nredraw";
    leaves(script, "[sign_getplaced(1)[0].signs[0].lnum, screenstring(3, 1)]", "[3, '>']");
}

#[test]
fn long_lines_wrap_after_their_numbers() {
    let row = |row| format!("map(range(1, 6), 'screenstring({row}, v:val)')->join('')");
    leaves(
        "set number\ncall setline(1, repeat('a', 76) .. 'bc')\nredraw",
        &format!("[{}, {}]", row(1), row(2)),
        "['  1 aa', '    bc']",
    );
}

#[test]
fn what_is_not_built_says_so() {
    fails("cscope", "E319");
    fails("python print 1", "E319");

    fails("cscopex", "E492");
    leaves("", "[exists(':cscope'), has('cscope'), has('perl')]", "[0, 0, 0]");
}
