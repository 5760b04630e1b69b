//! Legacy Vim script.

use crate::{Sandbox, evals, fails, leaves};

#[test]
fn operators_convert_and_compare() {
    evals(
        "[1 + '2x', 7 / 2, -7 % 3, 1 / 0, 1.5 * 2, 1 << 4, 'a' . 1]",
        "[3, 3, -1, 9223372036854775807, 3.0, 16, 'a1']",
    );
    evals(
        "['a' ==? 'A', 'a' ==# 'A', [1] == [1], [1] is [1], 'ab' =~ '^a', '' ?? 'x']",
        "[1, 0, 1, 0, 1, 'x']",
    );
    evals("[017, 0x1f, 0b11, 0z01ff[1], \"\\x41\\u00e9\", $'{1 + 1}{{']", "[15, 31, 3, 255, 'Aé', '2{']");
    fails("echo [] + 1", "E745");
    fails("echo {} == []", "E691");
}

#[test]
fn a_dot_selects_or_joins() {
    leaves("let d = {'b': 1} | let s = 'x' | let b = 'y'", "[d.b, s.b, s.len(b)]", "[1, 'xy', 'x1']");
}

#[test]
fn assignment_reaches_items_and_ranges() {
    leaves(
        "let l = [1, 2, 3] | let l[1:2] = [5, 6] | let l[0] += 1 | let [a; b] = l",
        "[a, b]",
        "[2, [5, 6]]",
    );
    leaves(
        "let n = 'x' | let a{n} = 1 | let $V = 'e' | let @a = 'r' | let &ts = 3",
        "[ax, $V, @a, &ts]",
        "[1, 'e', 'r', 3]",
    );
    leaves("let t =<< trim eval END\n  a{1 + 1}\n    b\nEND", "t", "['a2', '  b']");
    fails("let [a, b] = [1]", "E688");
    fails("const c = [1] | call add(c, 2)", "E741");
    fails("let l = [[1]] | lockvar! l | let l[0][0] = 2", "E741");
}

#[test]
fn functions_take_defaults_ranges_and_dictionaries() {
    leaves(
        "function F(a, b = a:a + 1, ...)\nreturn [a:a, a:b, a:000]\nendfunction",
        "[F(1), F(1, 5, 6)]",
        "[[1, 2, []], [1, 5, [6]]]",
    );
    leaves(
        "let o = {'n': 2}\nfunction o.twice()\nreturn self.n * 2\nendfunction\nlet F = o.twice",
        "F()",
        "4",
    );
    leaves(
        "call setline(1, [1, 2, 3])\nfunction F() range\nlet g:r = [a:firstline, a:lastline]\nendfunction\n2,3call F()",
        "r",
        "[2, 3]",
    );
    fails("function F()\nreturn F()\nendfunction\ncall F()", "E132");
}

#[test]
fn closures_keep_their_variables() {
    let counter = "function Make()\nlet n = 0\nfunction! Next() closure\nlet n += 1\nreturn n\nendfunction\nreturn funcref('Next')\nendfunction";
    leaves(&format!("{counter}\nlet [A, B] = [Make(), Make()]"), "[A(), A(), B()]", "[1, 2, 1]");
    evals("[1, 2]->map({_, x -> {y -> x + y}(10)})", "[11, 12]");
}

#[test]
fn exceptions_unwind_through_finally_and_defer() {
    let script = "let l = []\nfunction F()\ndefer add(g:l, 'defer')\ntry\nthrow 'x'\nfinally\ncall add(g:l, 'finally')\nendtry\nendfunction\n\
                  try | call F() | catch /^x$/ | call add(l, v:exception) | endtry";
    leaves(script, "l", "['finally', 'defer', 'x']");
    fails("let x = nothing", "Vim(let):E121: Undefined variable: nothing");
}

#[test]
fn only_abort_ends_a_function_at_an_error() {
    let script = "let l = []\nfunction F()\ncall Nope()\ncall add(g:l, 1)\nendfunction\nfunction G() abort\ncall Nope()\ncall add(g:l, 2)\nendfunction\n\
                  call assert_fails('call F()') | call assert_fails('call G()')";
    leaves(script, "l", "[1]");
}

#[test]
fn a_syntax_error_counts_only_when_reached() {
    leaves("if 0\nlet x = ]\nendif", "1", "1");
    fails("let x = ]", "E15");
}

#[test]
fn a_loop_follows_its_list() {
    leaves(
        "let [l, seen] = [[1, 2, 3], []]\nfor x in l\ncall add(seen, remove(l, 0))\nendfor",
        "seen",
        "[1, 2, 3]",
    );
}

#[test]
fn user_commands_fill_in_their_fields() {
    let define = "command -nargs=* -range -bang C let g:r = [<line1>, <line2>, '<bang>', <q-mods>, <f-args>]";
    leaves(
        &format!("call setline(1, [1, 2])\n{define}\nvertical %C! a\\ b c"),
        "r",
        "[1, 2, '!', 'vertical', 'a b', 'c']",
    );
    fails("command -nargs=1 C echo\nC", "E471");
}

#[test]
fn ranges_take_marks_searches_and_offsets() {
    let define =
        "call setline(1, ['a', 'b', 'c', 'd'])\ncommand -range R let g:r = [<line1>, <line2>]\n2mark x";
    leaves(&format!("{define}\n'x;/d/-1R"), "r", "[2, 3]");
    fails(&format!("{define}\n9R"), "E16");
}

#[test]
fn output_can_be_captured() {
    leaves("redir => x | silent echo 1 'a' | silent echon 'b' | redir END", "split(x, \"\\n\")", "['1 ab']");
}

#[test]
fn scripts_are_loaded_on_demand() {
    let sandbox = Sandbox::default();
    sandbox.write("autoload/lib.vim", "let s:n = 4\nfunction lib#get()\nreturn s:n\nendfunction");
    assert_eq!(sandbox.after("set runtimepath=.", "lib#get()"), "4");
}

#[test]
fn the_sandbox_refuses_side_effects() {
    for command in
        ["call writefile([], 'x')", "call setline(1, 'x')", "let $X = 1", "call feedkeys('x')", "!true"]
    {
        fails(&format!("sandbox {command}"), "E48");
    }
}

#[test]
fn deep_nesting_is_refused() {
    fails("echo eval(repeat('(', 5000) . 1 . repeat(')', 5000))", "E1169");
    fails("let l = [] | for i in range(200) | let l = [l] | endfor | call deepcopy(l)", "E698");
    fails("let c = 'execute c' | execute c", "E169");
}

#[test]
fn an_autoloaded_function_gets_its_range_at_the_first_call() {
    let sandbox = crate::Sandbox::default();
    sandbox.write(
        "autoload/lib.vim",
        "function lib#Span() range\nlet g:r = [a:firstline, a:lastline]\nendfunction\n",
    );
    assert_eq!(
        sandbox.after("set runtimepath=.\ncall setline(1, [1, 2, 3])\n2,3call lib#Span()", "g:r"),
        "[2, 3]"
    );
}

#[test]
fn a_search_gives_up_at_its_timeout() {
    crate::leaves(
        "call setline(1, repeat('a', 5000) .. 'b')",
        r"search('\v^(a*)*\1b@<=c@=', '', 0, 50)",
        "0",
    );
}
