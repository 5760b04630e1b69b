//! Lua and Ruby.

use crate::{evals, fails, leaves};

#[test]
fn lua_shares_lists_and_calls_both_ways() {
    leaves("let g:l = [1]\nlua vim.eval('g:l'):add(vim.fn.toupper('x'))", "g:l", "[1, 'X']");
    evals("luaeval('vim.fn.map(_A, function(_, n) return n * 2 end)', [1, 2])", "[2, 4]");
}

#[test]
fn both_change_each_line() {
    for command in ["luado return line:upper()", "rubydo $_ = $_.upcase"] {
        leaves(
            &format!("call setline(1, ['a', 'b', 'c'])\n2,3{command}"),
            "getline(1, '$')",
            "['a', 'B', 'C']",
        );
    }
}

#[test]
fn errors_can_be_caught_and_name_their_line() {
    fails("lua << END\nlocal a = 1\nerror('boom')\nEND", "[string \"vim chunk\"]:2: boom");
    fails("ruby $curbuf[9]", "IndexError: line number 9 out of range");
    fails("new\nlua b = vim.buffer()\nbwipeout\nlua print(#b)", "invalid");
    fails("sandbox lua print(1)", "E48");
}

#[test]
fn ruby_keeps_its_state_and_calls_nest() {
    leaves("ruby $n = 20", "rubyeval('Vim.evaluate(\"rubyeval(''$n + 1'')\") * 2')", "42");
}

#[test]
fn ruby_starts_again_after_it_has_died() {
    leaves("silent! ruby Process.kill(:KILL, $$)", "rubyeval('[1, {a: nil}]')", "[1, {'a': v:null}]");
}
