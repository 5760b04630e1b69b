//! Timers, jobs, channels and terminal windows.

use std::io::{BufRead, BufReader, Write};

use crate::{Sandbox, fails, leaves, until};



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
    let start = "let buffer = term_start([v:progpath, '-v', '--clean', '--noplugin', '-n', 'text'], #{term_rows: 6})";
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
