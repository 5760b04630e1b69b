//! Client-server, msgpack-RPC and the API.

use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::process::{Child, Stdio};

use crate::{EDITOR, Sandbox, fails, leaves, until, wait_for};

/// An editor with no front end, which ends with the test.
struct Server(Child);

impl Server {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Server {
        let mut command = sandbox.command(EDITOR);
        command.args(["--headless", "-u", "NONE", "-i", "NONE", "-n", "-c", "call writefile([], 'ready')"]);
        let server = Server(command.args(arguments).stdin(Stdio::null()).spawn().unwrap());
        wait_for("the server", || std::fs::remove_file(sandbox.path("ready")).ok());
        server
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn says(sandbox: &Sandbox, arguments: &[&str]) -> String {
    let output = sandbox.run(arguments, b"");
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
}

fn value(sandbox: &Sandbox, server: &str, expression: &str) -> String {
    says(sandbox, &["--server", server, "--remote-expr", expression]).trim_end().into()
}

fn pynvim_passes(transport: &str) {
    let sandbox = Sandbox::default();
    sandbox.write("api.py", include_str!("clients/api.py"));
    let output = sandbox
        .command("timeout")
        .args(["120", "/usr/bin/python3", "api.py", EDITOR, transport])
        .output()
        .unwrap();
    assert_eq!(output.stdout, b"passed\n", "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn pynvim_drives_an_embedded_editor() {
    pynvim_passes("embed");
}

#[test]
fn pynvim_drives_it_over_a_socket() {
    pynvim_passes("socket");
}

#[test]
fn pynvim_drives_it_over_tcp() {
    pynvim_passes("tcp");
}

#[test]
fn files_that_are_sent_stay_names() {
    let (sandbox, name) = (Sandbox::default(), "a|quit %\n<CR>");
    let _server = Server::start(sandbox.write(name, "1\n2 two\n"), &["--servername", "ide"]);
    assert_eq!(says(&sandbox, &["--serverlist"]), "IDE\n");
    assert_eq!(says(&sandbox, &["--servername", "ide", "--remote-send", "ihalf typed"]), "");
    assert_eq!(
        says(&sandbox, &["--servername", "IDE", "--remote-tab-silent", "+call cursor(2, 3)", name]),
        ""
    );
    assert_eq!(value(&sandbox, "IDE", "[mode(), getline('.')[col('.') - 1 :], tabpagenr()]"), "n\ntwo\n2");
    assert!(value(&sandbox, "IDE", "nothing").starts_with("E449"));
}

#[test]
fn a_client_waits_until_its_file_is_unloaded() {
    let sandbox = Sandbox::default();
    let _server = Server::start(&sandbox, &["--servername", "vigrid"]);
    let mut client = Server(sandbox.command(EDITOR).args(["--remote-wait", "message"]).spawn().unwrap());
    wait_for("the file", || (value(&sandbox, "vigrid", "bufname()") == "message").then_some(()));
    assert!(client.0.try_wait().unwrap().is_none());
    says(&sandbox, &["--remote-send", "idone<Esc>:write | bdelete<CR>"]);
    assert!(wait_for("the client", || client.0.try_wait().unwrap()).success());
    assert_eq!(sandbox.read("message"), "done\n");
}

#[test]
fn with_no_server_the_client_becomes_one() {
    let sandbox = Sandbox::default();
    let note = "+call writefile([v:servername, bufname()], 'out') | quit";
    sandbox.types(&["--servername", "ide", "--remote-silent", note, "file"], "");
    assert_eq!(sandbox.read("out"), "IDE\nfile\n");
    assert_eq!(says(&sandbox, &["--serverlist"]), "");
}

#[test]
fn scripts_talk_to_a_server_and_get_replies() {
    let sandbox = Sandbox::default();
    let _server = Server::start(&sandbox, &["--servername", "other"]);
    let script =
        "call remote_send('other', \":call server2client(expand('<client>'), 'hello')\\<CR>\", 'g:id')";
    assert_eq!(
        sandbox.after(script, "[remote_read(g:id, 30), remote_expr('OTHER', '6 * 7'), serverlist()]"),
        "['hello', '42', 'OTHER\n']"
    );
    fails("call remote_send('nobody', 'x')", "E241");
}

#[test]
fn the_folder_of_sockets_is_private_and_kept_clean() {
    let sandbox = Sandbox::default();
    drop(Server::start(&sandbox, &["--servername", "killed"]));
    assert!(sandbox.path("vigrid/KILLED.server").exists());
    assert_eq!(says(&sandbox, &["--serverlist"]), "");
    assert!(!sandbox.path("vigrid/KILLED.server").exists());
    assert_eq!(sandbox.path("vigrid").metadata().unwrap().permissions().mode() & 0o777, 0o700);

    std::fs::set_permissions(sandbox.path("vigrid"), PermissionsExt::from_mode(0o777)).unwrap();
    let _planted = UnixListener::bind(sandbox.path("vigrid/PLANTED.server")).unwrap();
    assert_eq!(says(&sandbox, &["--serverlist"]), "");
    assert!(sandbox.after("call remote_startserver('mine')", "0").contains("only you can enter"));
}

#[test]
fn listening_takes_only_loopback_and_replaces_no_file() {
    fails("call serverstart('0.0.0.0:0')", "loopback");
    let sandbox = Sandbox::default();
    assert!(
        sandbox
            .write("kept", "text")
            .after("call serverstart('./kept')", "0")
            .contains("Failed to start server")
    );
    assert_eq!(sandbox.read("kept"), "text");
}

#[test]
fn a_bad_client_loses_only_its_own_connection() {
    let sandbox = Sandbox::default();
    let _server = Server::start(&sandbox, &["--listen", "./socket"]);
    let too_deep = [&b"\x94\x00\x01\xa1x"[..], &[0x91; 500], b"\xc0"].concat();
    let too_long = b"\x94\x00\x01\xdb\xff\xff\xff\xff";
    for bytes in [&b"GET / HTTP/1.1\r\n\r\n"[..], b"\x94\x07\x07\x07\x07", &too_deep, too_long] {
        let mut client = UnixStream::connect(sandbox.path("socket")).unwrap();
        client.write_all(bytes).unwrap();
        assert_eq!(client.read(&mut [0]).unwrap_or(0), 0);
    }
    let mut deaf = UnixStream::connect(sandbox.path("socket")).unwrap();
    let request = b"\x94\x00\x01\xa9nvim_eval\x91\xb4repeat('x', 9000000)";
    wait_for("the end of a client that does not read", || deaf.write_all(request).err());
    assert_eq!(value(&sandbox, "./socket", "6 * 7"), "42");
}

#[test]
fn control_c_from_a_client_ends_a_loop() {
    let sandbox = Sandbox::default();
    let _server = Server::start(&sandbox, &["--listen", "./socket"]);
    let mut client = UnixStream::connect(sandbox.path("socket")).unwrap();
    says(
        &sandbox,
        &["--server", "./socket", "--remote-send", ":call writefile([], 'in') | while 1 | endwhile<CR>"],
    );
    wait_for("the loop", || sandbox.path("in").exists().then_some(()));
    client.write_all(b"\x93\x02\xaanvim_input\x91\xa5<C-c>").unwrap();
    assert_eq!(value(&sandbox, "./socket", "6 * 7"), "42");
}

#[test]
fn a_job_can_be_an_rpc_peer() {
    let start =
        "let peer = jobstart([v:progpath, '--embed', '--headless', '-u', 'NONE', '-i', 'NONE'], #{rpc: 1})";
    leaves(start, "rpcrequest(peer, 'nvim_eval', '[1, \"two\"]')", "[1, 'two']");
    fails(&format!("{start}\ncall rpcrequest(peer, 'nvim_command', 'qall')"), "closed");
}

#[test]
fn scripts_call_the_api() {
    leaves(
        "call nvim_buf_set_lines(0, 0, -1, v:true, ['a', 'b'])",
        "nvim_buf_get_lines(0, -2, -1, 0)",
        "['b']",
    );
    let autocommand = "let g:seen = []\ncall nvim_create_autocmd('User', #{callback: {it -> add(g:seen, it.match) is 0 ? 0 : v:true}})";
    leaves(&format!("{autocommand}\ndoautocmd User One\nsilent doautocmd User Two"), "g:seen", "['One']");
    fails("call nvim_win_get_cursor(77)", "E5555: API call: Invalid window id: 77");
}

#[test]
fn a_remote_terminal_can_leave_and_join_again() {
    let sandbox = Sandbox::default();
    let _server = Server::start(&sandbox, &["--listen", "./socket"]);
    let join = "let ui = term_start([v:progpath, '-v', '--remote-ui', '--server', './socket'])";
    let shown = until("term_getline(ui, 1) == 'kept'");
    let script = [join, &until("term_getline(ui, 2) =~ '^\\~'"), "call term_sendkeys(ui, 'ikept')", &shown];
    let leave =
        ["call job_stop(term_getjob(ui), 'kill')", &until("term_getstatus(ui) == 'finished'"), join, &shown];
    assert_eq!(sandbox.after(&[script, leave].concat().join("\n"), "term_getline(ui, 1)"), "'kept'");
}

#[test]
fn an_expression_is_evaluated_outside_the_function_that_runs() {
    let sandbox = Sandbox::default();
    sandbox.write(
        "busy.vim",
        "let name = 'global'\nfunction Busy()\nlet name = 'local'\nsleep 100\nendfunction",
    );
    let start = "call timer_start(0, {_ -> writefile([], 'busy') + Busy()})";
    let _server = Server::start(&sandbox, &["--listen", "./socket", "-S", "busy.vim", "-c", start]);
    wait_for("the function", || sandbox.path("busy").exists().then_some(()));
    assert_eq!(value(&sandbox, "./socket", "name"), "global");
}

#[test]
fn each_dropped_file_can_get_a_tab_page() {
    let names = "[tabpagenr(), map(gettabinfo(), 'bufname(winbufnr(v:val.windows[0]))')]";
    leaves("tab drop a b c\ntab drop d b", names, "[2, ['a', 'd', 'b', 'c']]");
}
