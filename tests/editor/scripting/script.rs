//! Legacy Vim script.

use crate::{Sandbox, evals, fails, leaves};

#[test]
fn closures_keep_their_variables() {
    let counter = "function Make()\nlet n = 0\nfunction! Next() closure\nlet n += 1\nreturn n\nendfunction\nreturn funcref('Next')\nendfunction";
    leaves(&format!("{counter}\nlet [A, B] = [Make(), Make()]"), "[A(), A(), B()]", "[1, 2, 1]");
    evals("[1, 2]->map({_, x -> {y -> x + y}(10)})", "[11, 12]");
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
