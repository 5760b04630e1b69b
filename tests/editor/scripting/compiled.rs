//! What a `:def` does once it is instructions: `:try`, closures, modifiers and the debugger.

use super::vim9::{both_give, run};
use crate::Sandbox;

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
fn the_instructions_of_a_try_are_listed() {
    let listing =
        run("def F()\ntry\nvar n = 1\nn += 2\nfinally\nendtry\nenddef\ng:r = execute('disassemble F')");
    assert!(listing.contains("n = n + 2"), "{listing}");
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
