//! Writes that fail at each step, what a write keeps, and files that change behind the editor's back.

use crate::{Sandbox, leaves};

/// With `setup`, writing a changed buffer gives `error`, and neither the file nor the change is lost.
#[track_caller]
fn survives(setup: &str, error: &str) {
    for link in ["", "call system('ln folder/file twin')"] {
        let sandbox = Sandbox::default();
        let script = format!(
            "{link}\nedit folder/file\ncall setline(1, repeat(['new'], 50000))\n{setup}\nsilent! write"
        );
        let outcome = sandbox.write("folder/file", "old\n").after(&script, "[v:errmsg[:3], &modified]");
        assert_eq!(outcome, format!("['{error}', 1]"), "{setup}");
        let folder = if sandbox.path("moved").exists() { "moved" } else { "folder" };
        assert_eq!(sandbox.read(&format!("{folder}/file")), "old\n");
        let names = sandbox.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        assert_eq!(names.filter(|name| name.to_string_lossy().contains("vigrid")).count(), 0);
    }
}

#[test]
fn a_write_that_fails_at_any_step_loses_nothing() {
    survives("set readonly", "E45:");
    survives("call setfperm('folder/file', 'r--r--r--')", "E505");
    survives("autocmd BufWritePre * call rename('folder', 'moved')", "E212");
    survives("set backup backupskip= backupdir=nowhere", "E510");
    survives("set backup backupskip= backupdir=.\ncall mkdir('folder/file~')", "E509");
    survives("set fileencoding=latin1\ncall append('$', '€')", "E513");
    // A limit on the size of files fails part of the way through, as a full disk does.
    survives("call system('prlimit --fsize=100000 --pid ' .. getpid())", "E514");
}

#[test]
fn extended_attributes_survive_a_write() {
    let sandbox = Sandbox::default();
    sandbox.write("file", "old\n");
    xattr::set(sandbox.path("file"), "user.note", b"kept").unwrap();
    sandbox.types(&["file"], "Cnew\x1b:wq\r");
    assert_eq!(sandbox.read("file"), "new\n");
    assert_eq!(xattr::get(sandbox.path("file"), "user.note").unwrap(), Some(b"kept".to_vec()));
}

#[test]
fn a_pipe_or_a_device_never_hangs() {
    let script =
        "call system('mkfifo pipe')\nedit pipe\nedit /dev/zero\nenew\nnormal! ia\nsilent! write! pipe";
    leaves(script, "[v:errmsg[:3], &modified]", "['E212', 1]");
}

#[test]
fn only_a_change_of_the_text_raises_an_alarm() {
    let start = "call writefile(['a'], 'f')\nedit f\nautocmd FileChangedShell * let g:why = v:fcs_reason";
    let reason = "get(g:, 'why', '')";
    leaves(&format!("{start}\nnormal! rb\nwrite\nchecktime"), reason, "''");
    leaves(&format!("{start}\ncall writefile(['b', 'c'], 'f')\nchecktime"), reason, "'changed'");
    leaves(&format!("{start}\nnormal! rb\ncall writefile(['c', 'd'], 'f')\nchecktime"), reason, "'conflict'");
    leaves(&format!("{start}\ncall delete('f')\nchecktime"), reason, "'deleted'");
    let touched = "call writefile(['a'], 'f')\nedit f\ncall system('touch -d 2001-01-01 f')\n\
        let g:said = execute('checktime')\nnormal! rb\nwrite";
    leaves(touched, "[g:said, readfile('f')]", "['', ['b']]");
}

#[test]
fn editors_that_close_in_any_order_merge_their_history() {
    let sandbox = Sandbox::default();
    sandbox.write("notes", "1\n2\n3\n");
    let other = "call system(v:progpath .. ' -v --not-a-term -N -u NONE -i info notes -c \"normal G\" \
        -c \"call histadd(58->nr2char(), 222)\" -c \"let @b = 2\" -c quit')";
    sandbox.types(&["-i", "info"], &format!(":call histadd(':', 111) | let @a = 1\r:{other}\r:q\r"));
    let kept =
        "[@a, @b, index(map(range(1, 9), 'histget(\":\", -v:val)'), '222') >= 0, len(getjumplist()[0]) > 0]";
    assert_eq!(sandbox.after("set viminfo& viminfofile=\nrviminfo info", kept), "['1', '2', 1, 1]");
}
