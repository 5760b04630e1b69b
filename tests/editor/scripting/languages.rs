//! Lua, Ruby and Scheme.

use crate::{Sandbox, evals, fails, leaves};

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

/// `expression` in Scheme gives `value`, in a buffer with the lines a, b and c.
#[track_caller]
fn schemes(cases: &[(&str, &str)]) {
    let script = "call setline(1, ['a', 'b', 'c'])\nmzscheme (require (prefix-in vim- 'vimext))";
    let calls: Vec<_> =
        cases.iter().map(|case| format!("mzeval('{}')", case.0.replace('\'', "''"))).collect();
    let values: Vec<_> = cases.iter().map(|case| case.1).collect();
    leaves(script, &format!("[{}]", calls.join(", ")), &format!("[{}]", values.join(", ")));
}

#[test]
fn scheme_converts_values_both_ways() {
    schemes(&[
        ("(list 1 2.5 #t 'name (vector \"é\") (hash 'a 1))", "[1, 2.5, v:true, 'name', ['é'], {'a': 1}]"),
        ("(hash-ref (vim-eval \"{'a': [1, 0.5]}\") \"a\")", "[1, 0.5]"),
        ("((vim-eval \"function('toupper')\") \"x\")", "'X'"),
        ("(vim-eval \"mzeval('(* 6 7)')\")", "42"),
    ]);
}

#[test]
fn scheme_has_the_common_procedures() {
    schemes(&[
        ("(vim-command \"let g:n = 3\") (vim-beep) (vim-eval \"g:n\")", "3"),
        ("(vim-set-option \"ts=3\") (vim-get-option \"ts\")", "3"),
        ("(vim-set-option \"ts=5\" (vim-curr-buff)) (vim-get-option \"ts\" (vim-curr-buff))", "5"),
        (
            "(vim-set-option \"ts=6\" 'global) (list (vim-get-option \"ts\" 'global) (vim-get-option \"ts\"))",
            "[6, 5]",
        ),
        ("(vim-set-option \"nu\" (vim-curr-win)) (vim-get-option \"nu\" (vim-curr-win))", "1"),
        ("(vim-command \"2,3mz (define r (list (vim-range-start) (vim-range-end)))\") r", "[2, 3]"),
    ]);
}

#[test]
fn scheme_has_the_procedures_of_buffers() {
    let lines = "(vim-get-buff-line-list 1 (vim-get-buff-size))";
    schemes(&[
        ("(vim-set-buff-line 1 \"x\") (vim-get-buff-line 1)", "'x'"),
        (&format!("(vim-set-buff-line 2 #f) {lines}"), "['x', 'c']"),
        (&format!("(vim-set-buff-line-list 2 2 '(\"p\" \"q\")) {lines}"), "['x', 'p', 'q']"),
        (
            &format!("(vim-set-buff-line-list 1 3 '(\"z\")) (vim-insert-buff-line-list 0 \"y\") {lines}"),
            "['y', 'z']",
        ),
        (
            "(define b (vim-open-buff \"/no/other\")) (list (vim-get-buff-num b) (vim-get-buff-name b))",
            "[2, '/no/other']",
        ),
        ("(list (vim-buff? b) (vim-buff? 2) (vim-buff-count))", "[v:true, v:false, 2]"),
        ("(eq? b (vim-get-next-buff))", "v:true"),
        ("(list (eq? (vim-get-prev-buff b) (vim-curr-buff)) (vim-get-prev-buff))", "[v:true, v:false]"),
        (
            "(list (eq? b (vim-get-buff-by-name \"/no/other\")) (eq? b (vim-get-buff-by-num 2)))",
            "[v:true, v:true]",
        ),
        (
            "(vim-command \"bwipe 2\") (list (vim-buff-valid? b) (vim-get-buff-by-num 2))",
            "[v:false, v:false]",
        ),
        ("(with-handlers ([exn:vim? exn-message]) (vim-get-buff-size b))", "'buffer is invalid'"),
    ]);
}

#[test]
fn scheme_has_the_procedures_of_windows() {
    schemes(&[
        ("(vim-command \"split | vsplit\") (define w (vim-get-win-by-num 2)) (vim-win-count)", "3"),
        ("(list (vim-win? w) (vim-get-win-num w) (vim-get-win-num (vim-curr-win)))", "[v:true, 2, 1]"),
        (
            "(vim-set-win-height 4 w) (vim-set-win-width 9 w) (list (vim-get-win-height w) (vim-get-win-width w))",
            "[4, 9]",
        ),
        ("(vim-set-cursor '(3 . 1) w) (list (vim-get-cursor w) (vim-get-cursor))", "[[3, 1], [1, 1]]"),
        ("(length (vim-get-win-list (vim-get-win-buffer w)))", "3"),
        ("(vim-command \"only\") (vim-win-valid? w)", "v:false"),
    ]);
}

#[test]
fn scheme_runs_files_and_heredocs_and_shows_its_output() {
    let sandbox = Sandbox::default();
    sandbox.write("a.scm", "(define (twice n)\n  (* 2 n))\n");
    let script = "mzfile a.scm\nmzscheme << END\n(require (prefix vim- vimext))\n(define n (twice 4))\nEND";
    assert_eq!(sandbox.after(script, "split(execute('mz (displayln \"n is\") n'))"), "['n', 'is', '8']");
    fails("mzscheme << END\n1\n(error \"boom\")\nEND", "boom (mzscheme line 2)");
    fails("mz (require 'vimext) (command \"nonsense\")", "E492");
    fails("sandbox mz 1", "E48");
}

#[test]
fn scheme_threads_call_the_editor_while_it_waits() {
    let start = "mz (require 'vimext) (define go (make-semaphore))\n\
                 mz (thread (lambda () (semaphore-wait go) (sleep 0.05) (command \"let g:done = 1\")))\n";
    let wait = "mz (semaphore-post go)\nwhile !exists('g:done')\nsleep 10m\nendwhile";
    leaves(&format!("{start}{wait}"), "g:done", "1");
    leaves("mz (require 'vimext) (thread-wait (thread (lambda () (command \"let g:n = 2\"))))", "g:n", "2");
}

#[test]
fn scheme_starts_again_after_it_has_died() {
    let kill = "silent! mz (require racket/os racket/system) (system (format \"kill -9 ~a\" (getpid)))";
    leaves(&format!("call setline(1, 'kept')\n{kill}"), "[mzeval('1'), getline(1)]", "[1, 'kept']");
}

#[test]
fn a_missing_interpreter_is_named() {
    fails("let $PATH = ''\nruby 1", "apt-get install ruby");
    fails("let $PATH = ''\nmzscheme 1", "apt-get install racket");
    leaves("let $PATH = ''", "[has('ruby'), has('mzscheme'), has('lua')]", "[0, 0, 1]");
}

/// `interrupt()` sets the same flag as CTRL-C does, and each loop goes on after it.
#[test]
fn an_interrupt_stops_an_endless_loop() {
    for command in [
        "lua pcall(vim.fn.interrupt) while true do end",
        "ruby begin; Vim.command('call interrupt()'); rescue Vim::Error; end; loop {}",
        "mz (require 'vimext) (with-handlers ([exn:vim? void]) (command \"call interrupt()\")) (let loop () (loop))",
    ] {
        fails(command, "Vim:Interrupt");
    }
}

#[test]
fn lua_and_ruby_run_files_and_lua_requires_from_the_runtime_path() {
    let sandbox = Sandbox::default();
    sandbox
        .write("p/lua/m/init.lua", "return 4")
        .write("a.lua", "vim.g.l = require('m')")
        .write("a.rb", "$r = 5");
    assert_eq!(sandbox.after("set rtp+=p\nluafile a.lua\nrubyfile a.rb", "[g:l, rubyeval('$r')]"), "[4, 5]");
    fails("lua os.exit(0)", "would end the editor");
    fails("ruby << END\n1\nraise 'boom'\nEND", "RuntimeError: boom (ruby line 2)");
}

#[test]
fn ruby_has_buffers_and_windows() {
    let script = "call setline(1, ['a', 'b'])\nsplit\nruby << END\n\
                  $curbuf.append(2, 'c'); $curbuf.delete(1); $curbuf[1] += '!'\n\
                  $curwin.height = 5; $curwin.cursor = [2, 0]; VIM::Buffer.current.line = 'z'\n\
                  Vim.set_option('ts=3')\nEND";
    let seen =
        "rubyeval('[Vim::Window.count, Vim::Window[0].height, $curwin.buffer.number, $curbuf.line_number]')";
    leaves(script, &format!("[getline(1, '$'), &ts, {seen}]"), "[['b!', 'z'], 3, [2, 5, 1, 2]]");
    fails("new\nruby $b = $curbuf\nbwipeout\nruby $b.count", "DeletedBufferError");
}

#[test]
fn luado_sees_the_lines_that_it_has_changed() {
    leaves(
        "call setline(1, ['a', 'b', 'c'])\nluado return linenr < 3 and line:upper() or vim.fn.getline(1) .. vim.fn.getline(2)",
        "getline(1, '$')",
        "['A', 'B', 'AB']",
    );
}

#[test]
fn lua_has_the_api_with_plain_tables() {
    leaves(
        "lua vim.api.nvim_buf_set_lines(0, 0, -1, true, {'a', 'b'})",
        "luaeval('table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), \"+\")')",
        "'a+b'",
    );
    evals(
        "nvim_exec_lua('local list, n = ...; return {sum = list[1] + list[2] + n}', [[1, 2], 3])",
        "{'sum': 6}",
    );
    leaves("lua vim.cmd('let g:x = 1')", "g:x", "1");
    fails("lua vim.api.nvim_buf_get_lines(99, 0, 1, true)", "Invalid buffer id: 99");
}

#[test]
fn lua_functions_are_callbacks_of_the_api() {
    let script = "lua << END\nvim.api.nvim_create_autocmd('User', {pattern = 'X', callback = function(event) vim.g.a = event.match end})\n\
vim.api.nvim_create_user_command('Say', function(command) vim.g.b = command.args end, {nargs = 1})\n\
vim.api.nvim_set_keymap('n', 'Q', '', {callback = function() vim.g.c = 3 end})\nEND\ndoautocmd User X\nSay hi\nnormal Q";
    leaves(script, "[g:a, g:b, g:c]", "['X', 'hi', 3]");
}

#[test]
fn the_sandbox_refuses_every_language() {
    for command in [
        "lua x = 1",
        "luado return 1",
        "luafile f",
        "call luaeval('1')",
        "ruby 1",
        "rubydo 1",
        "rubyfile f",
        "call rubyeval('1')",
        "mzscheme 1",
        "mzfile f",
        "call mzeval('1')",
    ] {
        fails(&format!("sandbox {command}"), "E48");
    }
}

#[test]
fn an_object_for_a_wiped_buffer_raises_an_error() {
    fails("new\nruby $b = $curbuf\nbwipeout\nruby $b.count", "deleted buffer");
    fails(
        "mzscheme (require (prefix-in vim- 'vimext))\nnew\nmzscheme (define b (vim-curr-buff))\nbwipeout\nmzscheme (vim-get-buff-size b)",
        "buffer is invalid",
    );
}

#[test]
fn lua_loads_a_module_in_c() {
    evals(r#"luaeval('require("lpeg").C(require("lpeg").R("az")^1):match("abc1")')"#, "'abc'");
}
