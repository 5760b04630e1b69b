//! Vim9 script.

use crate::Sandbox;

/// What `g:r` is after a Vim9 script, or else the exception.
fn run(script: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("lib.vim", "vim9script\nexport const N = 3\nvar hidden = 1\nexport def Twice(n: number): number\n  return n * 2\nenddef");
    sandbox.write("main.vim", format!("vim9script\n{script}\n"));
    sandbox.after("source main.vim", "g:r")
}

fn in_def(body: &str) -> String {
    run(&format!("def F()\n{body}\nenddef\nF()"))
}

#[track_caller]
fn both_give(body: &str, value: &str) {
    assert_eq!([run(body), in_def(body)], [value; 2], "{body}");
}

#[track_caller]
fn has_error(outcome: String, error: &str) {
    assert!(outcome.contains(error), "{outcome}");
}

#[test]
fn expressions_span_lines_and_index_characters() {
    both_give(
        "g:r = [1, 2]\n  # comment\n  ->mapnew((_, v) => v * 2)\n  + ['éa'[1], 1 < 2]",
        "[2, 4, 'a', v:true]",
    );
    both_give("var d = {a: 1, ['b' .. 1]: 2}\nvar [x, _] = [d.b1, 0]\n++x\ng:r = x", "3");
}

#[test]
fn types_are_checked_when_compiling() {
    has_error(
        run("def F()\n  var n: number = 'x'\nenddef\ndefcompile"),
        "E1012: Type mismatch; expected number but got string",
    );
    has_error(
        in_def("strlen([1])"),
        "E1013: Argument 1: type mismatch, expected string but got list<number>",
    );
    has_error(in_def("const c = 1\nc = 2"), "E1018");
    has_error(in_def("echo nothing"), "E1001");
    has_error(run("def F(): number\nenddef\ndefcompile"), "E1027");
}

#[test]
fn types_are_checked_when_running() {
    has_error(in_def("g:s = 'x'\nvar n: number = g:s"), "E1012");
    has_error(run("var l: list<number> = [1]\nl->add('x')"), "E1012");
    has_error(run("strlen([1])"), "E1220");
    has_error(run("if 2\nendif"), "E1023");
}

#[test]
fn white_space_matters() {
    has_error(run("var x = 1+2"), "E1004");
    has_error(in_def("var l = [1,2]"), "E1069");
}

#[test]
fn each_round_of_a_loop_has_its_own_variables() {
    both_give(
        "var l: list<func>\nfor i in range(2)\n  var n = i\n  l->add(() => [i, n])\nendfor\ng:r = [l[0](), l[1]()]",
        "[[1, 0], [1, 1]]",
    );
}

#[test]
fn a_branch_that_cannot_run_is_not_compiled() {
    assert_eq!(in_def("if has('amiga')\n  Missing()\nendif\ng:r = 1"), "1");
}

#[test]
fn only_exported_items_can_be_imported() {
    assert_eq!(run("import './lib.vim'\ng:r = lib.Twice(lib.N)"), "6");
    has_error(run("import './lib.vim'\ng:r = lib.hidden"), "E1049");
}

#[test]
fn an_expression_in_a_substitution_sees_local_variables() {
    both_give("var n = 'x'\ng:r = substitute('ab', 'a', '\\=n', '')", "'xb'");
    both_give("var n = 'x'\nsetline(1, 'aa')\nset gdefault\ns/a/\\=n/\ng:r = getline(1)", "'xa'");
}

#[test]
fn normal_takes_an_equals_sign_as_a_key() {
    both_give("setline(1, ['a', '  b'])\nnormal =G\ng:r = getline(2)", "'b'");
    both_give("var normal = 1\nnormal += 2\ng:r = normal", "3");
}

#[test]
fn a_silenced_function_goes_on_after_an_error() {
    crate::leaves("def F()\neval [][0]\ng:r = 'on'\nenddef\nsilent! call F()", "g:r", "'on'");
}

#[test]
fn commands_take_lists_and_continued_expressions() {
    crate::leaves(
        "def F()\nvar names = ['a b', 'c']\nargs `=names`\nput =[1, 2]\n->join()\nenddef\ncall F()",
        "[argv(), getline(2)]",
        "[['a b', 'c'], '1 2']",
    );
}
