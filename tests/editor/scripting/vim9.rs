//! Vim9 script.

use crate::Sandbox;

/// What `g:r` is after a Vim9 script, or else the exception.
pub fn run(script: &str) -> String {
    let sandbox = Sandbox::default();
    sandbox.write("lib.vim", "vim9script\nexport const N = 3\nvar hidden = 1\nexport def Twice(n: number): number\n  return n * 2\nenddef");
    sandbox.write("main.vim", format!("vim9script\n{script}\n"));
    sandbox.after("source main.vim", "g:r")
}

pub fn in_def(body: &str) -> String {
    run(&format!("def F()\n{body}\nenddef\nF()"))
}

#[track_caller]
pub fn both_give(body: &str, value: &str) {
    assert_eq!([run(body), in_def(body)], [value; 2], "{body}");
}

#[track_caller]
pub fn has_error(outcome: String, error: &str) {
    assert!(outcome.contains(error), "{outcome}");
}

#[test]
fn only_exported_items_can_be_imported() {
    assert_eq!(run("import './lib.vim'\ng:r = lib.Twice(lib.N)"), "6");
    has_error(run("import './lib.vim'\ng:r = lib.hidden"), "E1049");
}

#[test]
fn a_silenced_function_goes_on_after_an_error() {
    crate::leaves(
        "def F()\neval [][0]\ng:r = 'on'\nenddef\ndef G()\nsilent! g:F()\nenddef\ncall G()",
        "g:r",
        "'on'",
    );
}

#[test]
fn commands_take_lists_and_continued_expressions() {
    crate::leaves(
        "def F()\nvar names = ['a b', 'c']\nargs `=names`\nput =[1, 2]\n->join()\nenddef\ncall F()",
        "[argv(), getline(2)]",
        "[['a b', 'c'], '1 2']",
    );
}

/// Runs a body both as instructions and, under `:silent!`, as a tree.
#[track_caller]
fn gives(body: &str, value: &str) {
    let script =
        format!("def F(): any\n{body}\nenddef\ndef G()\nsilent! g:b = g:F()\nenddef\nlet a = F()\ncall G()");
    crate::leaves(&script, "[a, b]", &format!("[{value}, {value}]"));
}

#[test]
fn loops_go_on_and_end_from_within_other_blocks() {
    gives(
        "var r = []\nfor i in range(9, 0, -2)\ntry\nif i == 7\ncontinue\nelseif i < 3\nbreak\nendif\nfinally\nadd(r, -i)\nendtry\nadd(r, i)\nendfor\nreturn r",
        "[-9, 9, -7, -5, 5, -3, 3, -1]",
    );
    gives(
        "var s = ''\nfor [k, v] in [['a', 1], ['b', 2]]\nfor c in 'xé'\ns ..= k .. v .. c\nendfor\nendfor\nreturn s",
        "'a1xa1éb2xb2é'",
    );
}

#[test]
fn operands_are_read_in_their_order() {
    gives("var n = 1\nvar Bump = (): number => {\nn += 10\nreturn n\n}\nreturn [n + Bump(), n]", "[12, 11]");
    gives(
        "var s = 'a'\ns = s .. s\ns = 'b' .. s\nvar n = 3\nn = n > 2 ? n - 1 : n\nreturn [s, n]",
        "['baa', 2]",
    );
}

#[test]
fn numbers_keep_their_rules() {
    gives(
        "var a = -7\nvar f = 1.0\nf += a\nreturn [a / 2, a % 2, -a / 2, f / 4, a < 0 && !(a == 1) || a > 9]",
        "[-3, -1, 3, -1.5, v:true]",
    );
    crate::fails("def F()\nvar n = 0\necho 1 / n\nenddef\ncall F()", "E1154");
    crate::fails("def F()\nconst c = [1]\nvar l = c\nl[0] = 2\nenddef\ncall F()", "E1119");
}

#[test]
fn a_list_is_shared_and_grows_in_place() {
    gives(
        "var l = [1, 2]\nvar same = l\nl += [3]\nl[0] += 4\nl[-1] = l[0] * l[1]\nreturn same",
        "[5, 2, 10]",
    );
}

#[test]
fn a_call_may_follow_a_colon_and_a_copy_has_no_declared_items() {
    let def = "def Made(): list<any>\n:silent! autocmd_delete([{group: 'None'}])\nvar all = [1]->copy()\nreturn all->add('a')\nenddef";
    crate::leaves(def, "Made()", "[1, 'a']");
}

#[test]
fn a_stack_trace_has_scripts_events_and_functions() {
    let script =
        "func Inner()\nlet g:trace = getstacktrace()\nendfunc\nau User Go call Inner()\ndoautocmd User Go";
    let places = "g:trace->map('[v:val.lnum, get(v:val, \"event\", get(v:val, \"funcref\"))]')";
    crate::leaves(script, places, r#"[[6, 0], [5, 'User Autocommands for "Go"'], [3, function('Inner')]]"#);
}
