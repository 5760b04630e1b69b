//! What a `:def` does once it is instructions: `:try`, closures, modifiers and the debugger.

use super::vim9::{both_give, has_error, in_def, run};
use crate::{Sandbox, evals, fails, leaves};

#[test]
fn every_way_out_of_try_runs_finally() {
    both_give(
        "g:r = ''
        for i in range(5)
          try
            try
              if i == 1
                continue
              elseif i == 2
                throw 'two'
              elseif i == 3
                break
              endif
              g:r ..= i
            finally
              g:r ..= 'f'
            endtry
          catch /one/
            g:r ..= 'wrong'
          catch
            g:r ..= v:exception
          endtry
        endfor",
        "'0ffftwof'",
    );
    let returns = "def F(): number\ntry\nreturn 1\nfinally\ng:r = [2]\nendtry\nreturn 9\nenddef";
    assert_eq!(run(&format!("{returns}\nvar n = F()\ng:r += [n]")), "[2, 1]");
}

#[test]
fn a_loop_with_closures_can_be_left_from_inside_try() {
    let body = "var l: list<func>
        var total = 0
        for i in range(9)
          var n = i * 2
          try
            if i == 1
              continue
            elseif i == 4
              break
            endif
            l->add(() => n + total)
          finally
            total += 10
          endtry
        endfor
        g:r = l->mapnew((_, G) => G())";
    assert_eq!(in_def(body), "[50, 54, 56]");
}

#[test]
fn silent_goes_on_with_the_next_command() {
    let script = "def G()\ng:r = [1]\necho g:nothing\ng:r += [3]\nenddef\ndef F()\nsilent! G()\nenddef\nF()";
    assert_eq!(run(script), "[1, 3]");
}

#[test]
fn defaults_see_the_arguments_before_them() {
    let script = "def F(a = 1, b = a + 1): list<number>\nreturn [a, b]\nenddef\n\
        def G()\ng:r = [F(), F(5), F(v:none, 7)]\nenddef\nG()";
    assert_eq!(run(script), "[[1, 2], [5, 6], [1, 7]]");
}

#[test]
fn targets_are_worked_out_in_order() {
    let body = "var d: dict<any> = {a: {b: [1, 2]}}\nd.a.b[0] += 5\nvar [i, j] = [0, 1]\n[i, d.a.b[i]] = [j, 9]\ng:r = d";
    assert_eq!(in_def(body), "{'a': {'b': [6, 9]}}");
}

#[test]
fn a_lambda_can_be_deferred() {
    assert_eq!(in_def("g:r = [1]\ndefer (n: number) => {\ng:r += [n]\n}(3)\ng:r += [2]"), "[1, 2, 3]");
}

#[test]
fn a_final_list_can_grow_and_a_final_string_cannot() {
    assert_eq!(run("final l = [1]\nl += [2]\ng:r = l"), "[1, 2]");
    has_error(run("final s = 'a'\ns ..= 'b'"), "E46");
}

#[test]
fn the_instructions_of_a_try_are_listed() {
    let listing =
        run("def F()\ntry\nvar n = 1\nn += 2\nfinally\nendtry\nenddef\ng:r = execute('disassemble F')");
    assert!(listing.contains("n = n + 2"), "{listing}");
}

#[test]
fn printf_takes_numbered_arguments() {
    evals("printf('%2$s %1$0*3$d %2$s', 7, 'a', 3)", "'a 007 a'");
    fails("echo printf('%s%1$s', 1)", "E1500");
    fails("echo printf('%2$s', 1, 2)", "E1501");
    fails("echo printf('%1$s%2$s', 1)", "E1503");
    fails("echo printf('%1$s%1$d', 1)", "E1504");
    fails("echo printf('%1$2000000d', 1)", "E1510");
    fails("echo printf('%1$*2$d', 1, 2000000)", "E1510");
}

#[test]
fn functions_tell_their_arity() {
    let arity = "get(function('F', [1]), 'arity') == {'required': 1, 'optional': 1, 'varargs': v:true}";
    leaves("function F(a, b, c = 1, ...)\nendfunction", arity, "1");
}

#[test]
fn silent_ends_only_the_function_that_throws() {
    let script = "let g:r = []\nfunction T()\nthrow 'x'\nlet g:r += [1]\nendfunction\n\
                  function W()\ncall T()\nlet g:r += [2]\nendfunction\nsilent! call W()\n\
                  try\nsilent! call W()\ncatch\nlet g:r += [v:exception]\nendtry";
    let sandbox = Sandbox::default();
    sandbox.write("x.vim", script).types(&["-S", "x.vim"], ":call writefile(g:r, 'out')\r:qall!\r");
    assert_eq!(sandbox.read("out"), "2\nx\n");
}

#[test]
fn a_plain_message_is_the_status() {
    leaves("echomsg 'a'\nechohl Title\nechomsg 'b'\nechohl None\necho 'c'", "v:statusmsg", "'a'");
}
