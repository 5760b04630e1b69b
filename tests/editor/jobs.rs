//! Timers, jobs, channels and terminal windows.

use std::io::{BufRead, BufReader, Write};

use crate::{EDITOR, Sandbox, fails, leaves, until};

#[test]
fn a_timer_repeats() {
    let script = format!(
        "let g:n = []\ncall timer_start(1, {{_ -> add(g:n, 1)}}, #{{repeat: 3}})\n{}",
        until("empty(timer_info())")
    );
    leaves(&script, "g:n", "[1, 1, 1]");
}

#[test]
fn a_job_gives_lines_and_then_its_status() {
    let start = "let g:seen = []\nlet job = job_start(['sh', '-c', 'read a; echo $a; printf last; exit 3'], \
        #{out_cb: {_, line -> add(g:seen, line)}})\ncall ch_sendraw(job, \"first\\n\")";
    let script = format!("{start}\n{}", until("len(g:seen) == 2 && job_status(job) == 'dead'"));
    leaves(&script, "[g:seen, job_info(job).exitval]", "[['first', 'last'], 3]");
}

#[test]
fn a_server_on_loopback_answers_after_broken_json() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let script = format!("let channel = ch_open('{}', #{{waittime: 5000}})", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let (mut stream, mut request) = (listener.accept().unwrap().0, String::new());
        BufReader::new(&stream).read_line(&mut request).unwrap();
        stream.write_all(b"[0, nonsense]\n[1, {\"answer\": 42}]\n").unwrap();
        request
    });
    leaves(&script, "ch_evalexpr(channel, ['ask'], #{timeout: 20000})", "{'answer': 42}");
    assert_eq!(server.join().unwrap(), "[1,[\"ask\"]]\n");
}

#[test]
fn a_flood_of_output_does_not_stop_timers() {
    let script = format!(
        "let buffer = term_start('yes')\ncall timer_start(200, {{_ -> execute('let g:done = 1')}})\n{}",
        until("exists('g:done')")
    );
    leaves(&script, "term_getline(buffer, 2)", "'y'");
}

#[test]
fn a_shell_in_a_terminal_takes_typed_keys() {
    let script = format!(
        "terminal ++noclose sh\ncall feedkeys(\"echo $((6 * 7)) >out; exit\\r\", 'xt')\n{}",
        until("term_getstatus('') == 'finished'")
    );
    leaves(&script, "readfile('out')", "['42']");
}

#[test]
fn the_editor_runs_in_its_own_terminal() {
    let sandbox = Sandbox::default();
    let start =
        "let buffer = term_start([v:progpath, '-v', '--clean', '--noplugin', '-n', 'text'], #{term_rows: 6})";
    let typing = "call term_sendkeys(buffer, \"A two\\<Left>\\<Left>w\")";
    let script = [
        start,
        &until("term_getline(buffer, 1) == 'one'"),
        typing,
        &until("term_getline(buffer, 1) =~ 'ww'"),
    ]
    .join("\n");
    assert_eq!(
        sandbox
            .write("text", "one\n")
            .after(&script, "[term_getline(buffer, 1), term_getline(buffer, 6)[:11]]"),
        "['one twwo', '-- INSERT --']"
    );
}

#[test]
fn a_running_terminal_is_not_closed_by_accident() {
    fails("terminal sleep 30\nquit", "E948");
    fails("sandbox call job_start('true')", "E48");
}

/// Runs `command` in a terminal, and for each step waits until the screen matches and then types.
fn converse(sandbox: &Sandbox, command: &str, steps: &[(&str, &str)]) -> String {
    let screen = "join(map(range(1, 10), 'term_getline(buffer, v:val)'), '|')";
    let step = |(seen, keys): &(&str, &str)| {
        format!("{}\ncall term_sendkeys(buffer, \"{keys}\")", until(&format!("{screen} =~ '{seen}'")))
    };
    let steps: Vec<String> = steps.iter().map(step).collect();
    let script = [
        &format!("let buffer = term_start('{command}', #{{term_rows: 10}})"),
        &steps.join("\n"),
        &until("term_getstatus(buffer) == 'finished'"),
    ];
    sandbox.after(&script.map(String::as_str).join("\n"), "job_info(term_getjob(buffer)).exitval")
}

#[test]
fn bash_less_and_vim_run_in_a_terminal() {
    let sandbox = Sandbox::default();
    sandbox.write("text", (1..=50).map(|number| format!("line {number}\n")).collect::<String>());
    assert_eq!(converse(&sandbox, "bash --norc", &[("bash", r"stty size\r"), ("|10 80|", r"exit 7\r")]), "7");
    assert_eq!(converse(&sandbox, "less text", &[("^line 1|", "G"), ("line 50|(END)", "q")]), "0");
    assert_eq!(
        converse(
            &sandbox,
            "vim.gtk3 -v -u NONE -N -i NONE text",
            &[("^line 1|", r"jdG"), ("^line 1|\\~", r":wq\r")]
        ),
        "0"
    );
    assert_eq!(sandbox.read("text"), "line 1\n");
}

#[test]
fn a_python_server_answers() {
    let server = "import json, socket\nserver = socket.create_server(('127.0.0.1', 0))\nprint(server.getsockname()[1], flush=True)\n\
        link = server.accept()[0].makefile('rw')\nid, numbers = json.loads(link.readline())\nprint(json.dumps([id, sum(numbers)]), file=link, flush=True)";
    let script = "let job = job_start('python3 server.py')\nlet link = ch_open('127.0.0.1:' .. ch_read(job, #{timeout: 30000}))";
    assert_eq!(
        Sandbox::default()
            .write("server.py", server)
            .after(script, "ch_evalexpr(link, [40, 2], #{timeout: 30000})"),
        "42"
    );
}

#[test]
fn neovim_jobs_give_partial_lines_or_all_at_once() {
    let start = |options: &str| {
        format!(
            "let g:seen = []\nlet Note = {{_, data, event -> add(g:seen, [event, data])}}\n\
             let job = jobstart('cat; exit 3', #{{on_stdout: Note, on_exit: Note{options}}})\ncall chansend(job, ['a', 'b'])"
        )
    };
    let end = "call chanclose(job, 'stdin')\nlet status = jobwait([job])";
    let script = [&start(""), &until("len(g:seen)"), end].join("\n");
    leaves(&script, "[status, g:seen]", "[[3], [['stdout', ['a', 'b']], ['stdout', ['']], ['exit', 3]]]");
    leaves(
        &[&start(", stdout_buffered: 1"), end].join("\n"),
        "g:seen",
        "[['stdout', ['a', 'b']], ['exit', 3]]",
    );
    leaves("let job = jobstart('sleep 30')\ncall jobstop(job)", "jobwait([job, 99])", "[143, -3]");
    fails("call jobstart(['no such program'])", "E475");
    fails("call sockconnect('pipe', 'nobody')", "connection failed");
}

#[test]
fn a_neovim_terminal_tells_of_its_life() {
    let events = "let g:seen = []\nfor event in ['TermOpen', 'TermEnter', 'TermLeave', 'TermRequest', 'TermClose']\n\
        execute 'autocmd' event '* call add(g:seen, ' string(event) ')'\nendfor";
    let typing = r#"call feedkeys("i\<C-W>done\r\<C-\>\<C-N>l", 'xt')"#;
    let script = [
        events,
        r"edit term://read a; printf '\\033]7;x\\007'; exit 4",
        typing,
        &until("len(g:seen) == 5 && search('exited', 'n')"),
    ];
    let wanted =
        "[['TermOpen', 'TermEnter', 'TermLeave', 'TermRequest', 'TermClose'], ']7;x', '[Process exited 4]']";
    leaves(&script.join("\n"), "[g:seen, v:termrequest[1 :], getline('$')]", wanted);
}

#[test]
fn a_name_starts_no_job() {
    let sandbox = Sandbox::default();
    let check = "call writefile([&buftype, len(job_info())], 'out') | qall!";
    sandbox.types(
        &[
            "-c",
            "edit",
            "-c",
            "execute 'normal iterm://true' | silent! normal gf",
            "-c",
            check,
            "term://true",
        ],
        "",
    );
    assert_eq!(sandbox.read("out"), "\n0\n");
}

#[test]
fn a_session_brings_terminals_back() {
    let sandbox = Sandbox::default();
    sandbox.after(
        "edit term://cat\nterminal ++kill=term sleep 30\nterminal ++norestore sleep 31\nmksession",
        "0",
    );
    let commands = "map(range(1, winnr('$')), 'job_info(term_getjob(winbufnr(v:val))).cmd[-1]')";
    assert_eq!(sandbox.after("source Session.vim", commands), "['30', 'cat']");
}

#[test]
fn a_job_can_call_only_the_functions_meant_for_it() {
    let sandbox = Sandbox::default();
    sandbox.write("said", "\x1b]51;[\"call\",\"Other\",1]\x07\x1b]51;[\"call\",\"Tapi_Note\",[2]]\x07\x1b]51;[\"drop\",\"a|b\"]\x07");
    let functions = "let g:seen = []\nfor name in ['Other', 'Tapi_Note']\n\
        execute 'function' name .. \"(buffer, it)\\ncall add(g:seen, a:it)\\nendfunction\"\nendfor";
    let script = [functions, "terminal cat said", &until("bufname() == 'a|b'")].join("\n");
    assert_eq!(sandbox.after(&script, "g:seen"), "[[2]]");
}

#[test]
fn dumps_are_read_back_and_compared() {
    let sandbox = Sandbox::default();
    sandbox.write("first", "|a+0&#ffffff0@2|b\n").write("second", "|a+0&#ffffff0|a+2&&|c+0&&\n");
    assert_eq!(
        sandbox.after("call term_dumpdiff('first', 'second')", "[getline(1), getline(3), getline(5)]"),
        "['aaab', ' aX-', 'aac']"
    );
}

#[test]
fn quitting_leaves_only_a_detached_job() {
    let sandbox = Sandbox::default();
    let script = "let stubborn = job_start(['sh', '-c', 'trap \"\" TERM; echo; sleep 60'])\ncall ch_read(stubborn, #{timeout: 30000})\n\
        let detached = jobstart(['sleep', '60'], #{detach: 1})";
    let ids = sandbox.after(script, "job_info(stubborn).process .. ' ' .. jobpid(detached)");
    let (stubborn, detached) = ids.trim_matches('\'').split_once(' ').unwrap();
    let runs =
        |id: &str| std::fs::read(format!("/proc/{id}/cmdline")).is_ok_and(|command| !command.is_empty());
    crate::wait_for("the job to end", || (!runs(stubborn)).then_some(()));
    assert!(
        runs(detached)
            && sandbox.command("sh").args(["-c", &format!("kill {detached}")]).status().unwrap().success()
    );
}

fn debugs(setting: &str) {
    let sandbox = Sandbox::default();
    sandbox.write(
        "a.c",
        "int twice(int n) {\n  int sum = n + n;\n  return sum;\n}\nint main() {\n  return twice(21);\n}\n",
    );
    assert!(sandbox.command("gcc").args(["-g", "a.c"]).status().unwrap().success());
    let signs = "sign_getplaced('a.c', #{group: '*'})[0].signs->map('v:val.name .. v:val.lnum')->sort()";
    let stands = |line: usize| until(&format!("index({signs}, 'debugPC{line}') >= 0"));
    let script = [
        setting,
        "edit a.c\npackadd termdebug\nTermdebug a.out\nSource\n2\nBreak",
        &until(&format!("len({signs})")),
        "Run",
        &stands(2),
        &format!("let g:seen = {signs}"),
        "Over",
        &stands(3),
        "Evaluate sum + 1",
        &until("execute('messages') =~ '\"sum + 1\": 43'"),
        "Var",
        &until("search('sum *42', 'n')"),
        "Asm",
        &until("search('^=>', 'n')"),
        "Up",
        &stands(6),
        "Source\n2\nClear",
        &until(&format!("len({signs}) == 1")),
        "call TermDebugSendCommand('set confirm off')\ncall TermDebugSendCommand('quit')",
        &until("!exists(':Over')"),
    ];
    assert_eq!(
        sandbox.after(&script.join("\n"), "[g:seen, winnr('$')]"),
        "[['debugBreakpoint12', 'debugPC2'], 1]"
    );
}

#[test]
fn gdb_stops_at_a_breakpoint() {
    debugs("");
}

#[test]
fn gdb_stops_at_a_breakpoint_in_prompt_mode() {
    debugs("let g:termdebug_config = #{use_prompt: 1}");
}

#[test]
fn the_title_is_sent_between_the_codes_that_are_set() {
    let sandbox = Sandbox::default();
    sandbox.write(
        "inner.vim",
        "set title titlestring=[\\\"drop\\\",\\\"sent\\\"]\nlet &t_ts = \"\\e]51;\"\nredraw\nset t_ts=",
    );
    let start = "call term_start([v:progpath, '-v', '--clean', '-S', 'inner.vim'], #{term_kill: 'kill'})";
    assert_eq!(sandbox.after(&[start, &until("bufname() == 'sent'")].join("\n"), "bufname()"), "'sent'");
}

#[test]
fn a_terminal_for_a_list_is_named_for_its_program() {
    leaves("call term_start(['sh', '-c', 'true'])", "bufname()", "'!sh'");
}

#[test]
fn a_job_that_asks_is_told_of_the_focus() {
    let job = r#"stty raw -echo; printf "\033[?1004hready"; head -c 3 >heard"#;
    let script = [
        &format!("call term_start(['sh', '-c', '{job}'])"),
        &until("term_getline('', 1) == 'ready'"),
        r#"call feedkeys("\<FocusLost>", 'xt')"#,
        &until("term_getstatus('') == 'finished'"),
    ];
    leaves(&script.join("\n"), "strtrans(readfile('heard')[0])", "'^[[O'");
}

#[test]
fn a_function_that_a_job_calls_cannot_delete_its_terminal() {
    let script = [
        "function Tapi_Delete(buffer, _)\ntry\nexecute 'bdelete!' a:buffer\ncatch\nlet g:caught = v:exception\nendtry\nendfunction",
        r#"call term_start(['printf', '\033]51;["call", "Tapi_Delete", 0]\007'])"#,
        &until("exists('g:caught')"),
    ];
    leaves(&script.join("\n"), r"matchstr(g:caught, 'E\d*')", "'E937'");
}

#[test]
fn the_editor_ends_with_the_shell_in_its_last_window() {
    let command = format!("{EDITOR} -v --clean -n +terminal +only");
    let sandbox = Sandbox::default();
    assert_eq!(
        converse(&sandbox, &format!("env SHELL=/bin/sh PS1=ready {command}"), &[("ready", r"exit\r")]),
        "0"
    );
}
