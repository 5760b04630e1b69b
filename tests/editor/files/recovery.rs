//! What comes back after a crash, and what is kept from one run to the next.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::{EDITOR, Sandbox};

const FLAGS: [&str; 7] = ["-v", "--not-a-term", "-u", "NONE", "-N", "-T", "dumb"];

pub fn start(sandbox: &Sandbox, arguments: &[&str], keys: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vigrid"));
    command
        .args(FLAGS)
        .args(arguments)
        .current_dir(sandbox.path(""))
        .env_clear()
        .env("HOME", sandbox.path(""))
        .env("PATH", std::env::var_os("PATH").unwrap());
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    child
}

pub fn run(sandbox: &Sandbox, arguments: &[&str], keys: &str) {
    sandbox.run(&[&FLAGS, arguments].concat(), keys.as_bytes());
}

pub fn journals(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    let entries = sandbox.path(".local/state/vigrid/recovery").read_dir().into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.path().extension().is_some_and(|ending| ending == "journal"))
        .filter_map(|entry| std::fs::read(entry.path()).ok())
        .collect()
}

fn wait_for_journal_with(sandbox: &Sandbox, text: &str) {
    let deadline = Instant::now() + Duration::from_secs(30);
    while !journals(sandbox).iter().any(|journal| String::from_utf8_lossy(journal).contains(text)) {
        assert!(Instant::now() < deadline, "no journal has {text:?}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn typing_survives_a_kill_and_the_loss_of_the_file() {
    let sandbox = Sandbox::default();
    let child = start(sandbox.write("file", "old\n"), &["file"], "otyped");
    wait_for_journal_with(&sandbox, "typed");
    kill(child);
    std::fs::remove_file(sandbox.path("file")).unwrap();
    run(&sandbox, &["file"], "r:wq\r");
    assert_eq!(sandbox.read("file"), "old\ntyped\n");
    assert!(journals(&sandbox).is_empty());
}

#[test]
fn text_with_no_name_survives_too() {
    let sandbox = Sandbox::default();
    let child = start(&sandbox, &[], "inameless");
    wait_for_journal_with(&sandbox, "nameless");
    kill(child);
    run(&sandbox, &[], ":recover\r:wq found\r");
    assert_eq!(sandbox.read("found"), "nameless\n");
}

#[test]
fn a_file_that_is_open_elsewhere_gets_a_warning() {
    let sandbox = Sandbox::default();
    let child = start(sandbox.write("file", "text\n"), &["file"], "");
    wait_for_journal_with(&sandbox, "/file");
    run(
        &sandbox,
        &["--cmd", "autocmd SwapExists * let v:swapchoice = 'o'", "file"],
        ":call writefile([&readonly], 'seen')\r:q\r",
    );
    kill(child);
    assert_eq!(sandbox.read("seen"), "1\n");
}

/// Each round types a line and saves, again and again, and is killed somewhere in that.
#[test]
fn a_kill_at_any_moment_leaves_a_whole_file_and_a_whole_journal() {
    let filler = "some text that makes a save take a while\n".repeat(2000);
    let is_whole = |text: &str| {
        text.strip_prefix(&filler)
            .is_some_and(|added| added.split_terminator('\n').all(|line| "line".starts_with(line)))
    };
    let round = |number: u64| {
        let sandbox = Sandbox::default();
        let child = start(
            sandbox.write("file", &filler),
            &["--cmd", "set backupskip=", "file"],
            &"Goline\x1b:w\rGoline\x1b:preserve\r".repeat(200),
        );
        std::thread::sleep(Duration::from_micros(number.wrapping_mul(0x9e37_79b9) % 150_000));
        kill(child);
        assert!(is_whole(&sandbox.read("file")), "the file of round {number}");
        run(&sandbox, &["--cmd", "autocmd SwapExists * let v:swapchoice = 'r'", "file"], ":wq! recovered\r");
        assert!(is_whole(&sandbox.read("recovered")), "the journal of round {number}");
    };
    std::thread::scope(|scope| {
        (0..4).for_each(|first| drop(scope.spawn(move || (first..200).step_by(4).for_each(round))))
    });
}

#[test]
fn undo_goes_back_past_an_exit() {
    let sandbox = Sandbox::default();
    run(sandbox.write("file", "one\n"), &["--cmd", "set undofile", "file"], "cwtwo\x1b:wq\r");
    run(&sandbox, &["--cmd", "set undofile", "file"], "u:wq\r");
    assert_eq!(sandbox.read("file"), "one\n");
}

#[test]
fn a_damaged_undo_file_is_set_aside() {
    let sandbox = Sandbox::default();
    run(
        sandbox.write("file", "one\n").write(".file.vigrid-undo", "vigrid undo 1\nnonsense"),
        &["--cmd", "set undofile", "file"],
        "\r:q\r",
    );
    assert!(sandbox.path(".file.vigrid-undo.damaged").exists());
}

#[test]
fn registers_marks_and_history_outlive_the_editor_and_vims_file_is_only_read() {
    let (sandbox, vims) = (Sandbox::default(), ":from vim\n\"v\tCHAR\t0\n\timported\n");
    run(sandbox.write("file", "one\ntwo\n").write(".viminfo", vims), &["file"], "j\"ayemb:echo 1\r:q\r");
    run(&sandbox, &["file"], ":call writefile([@a, @v, line(\"'b\"), histget(':', 1)], 'seen')\r:q\r");
    assert_eq!(
        (sandbox.read("seen"), sandbox.read(".viminfo")),
        ("two\nimported\n2\nfrom vim\n".into(), vims.into())
    );
}

#[test]
fn files_of_the_first_formats_still_open() {
    let sandbox = Sandbox::default();
    sandbox.write("1.journal", include_bytes!("../../samples/version-1.journal")).write("file", "after\n");
    sandbox
        .write("undo", include_bytes!("../../samples/version-1.vigrid-undo"))
        .write("info", include_bytes!("../../samples/version-1.viminfo"));
    assert_eq!(sandbox.after("recover 1.journal", "getline(1, '$')"), "['first', 'second']");
    assert_eq!(sandbox.after("edit file\nrundo undo\nundo", "getline(1)"), "'before'");
    assert_eq!(sandbox.after("set viminfofile=\nrviminfo info", "[@a, histget('/')]"), "['kept', 'needle']");
}

#[test]
fn vim_and_vigrid_keep_each_others_history_in_one_file() {
    let sandbox = Sandbox::default();
    let run = |program: &str, commands: &str| {
        let arguments =
            ["-v", "--not-a-term", "-u", "NONE", "-N", "-i", "info", "-c", commands, "-c", "quit"];
        assert!(sandbox.command(program).args(arguments).output().unwrap().status.success());
    };
    let note = r#"call writefile([string([min([len(histget(':', 1)), len(histget(':', 2))]), len(histget(':', 1) .. histget(':', 2)), histget('/'), @a, getreg('b', 1, 1), getregtype('b')[1]])], 'seen')"#;
    run("vim.gtk3", r#"call histadd(':', 'from "Vim"') | call histadd('/', 'a\b') | let @a = 'kept'"#);
    run(EDITOR, "call histadd(':', repeat('é', 600)) | call setreg('b', ['x', 'y'], 'b3')");
    for program in ["vim.gtk3", EDITOR, "vim.gtk3"] {
        run(program, note);
        assert_eq!(sandbox.read("seen"), "[10, 1210, 'a\\b', 'kept', ['x', 'y'], '3']\n", "{program}");
    }
}

#[test]
fn a_change_reaches_the_journal_whatever_runs_next() {
    let waits = [
        "call system('while [ -e file ]; do sleep 0.1; done')",
        "while 1 | endwhile",
        "lua while true do end",
        "call input('')",
    ];
    for wait in waits {
        let sandbox = Sandbox::default();
        let keys = format!(
            ":for n in range(9000) | call setline(2, n) | endfor | 1s/old/new/ | call append(1, 'last') | {wait}\r"
        );
        let child = start(sandbox.write("file", "old\n"), &["file"], &keys);
        wait_for_journal_with(&sandbox, "last");
        kill(child);
        run(&sandbox, &["file"], "r:wq! found\r");
        assert_eq!(sandbox.read("found"), "new\nlast\n8999\n", "{wait}");
    }
}

#[test]
fn an_abort_waits_for_the_journal() {
    let sandbox = Sandbox::default();
    let abort = ":call setline(1, 'saved') | call libcallnr('libc.so.6', 'abort', 0)\r";
    assert_eq!(start(sandbox.write("file", "old\n"), &["file"], abort).wait().unwrap().code(), None);
    run(&sandbox, &["file"], "r:wq\r");
    assert_eq!(sandbox.read("file"), "saved\n");
}

#[test]
fn a_journal_that_cannot_be_written_stays_in_sight() {
    let script = format!(
        "set updatecount=200 directory=. | call system('prlimit --fsize=50000: --pid ' .. getpid())
        call setline(1, range(50000))\n{}\necho 'other'\nredraw\nlet g:seen = [Shown(), glob('.*.new')]
        call system('prlimit --fsize=unlimited: --pid ' .. getpid())\n1delete\n{}",
        crate::until("v:errmsg =~ 'E303'"),
        crate::until("execute('redraw') .. Shown() == '0'"),
    );
    let shown =
        "let Shown = {-> range(1, 80)->map({_, col -> screenstring(&lines, col)})->join('') =~ 'E303'}";
    crate::leaves(&format!("{shown}\n{script}"), "g:seen", "[1, '']");
}
