//! Encrypted files. The samples were written by Vim 9.2, with the key `sesame`.

use std::path::Path;

use super::recovery::{journals, kill, run, start};
use crate::{EDITOR, Sandbox, until, wait_for};

const METHODS: [&str; 5] = ["zip", "blowfish", "blowfish2", "xchacha20", "xchacha20v2"];
const MARKER: &str = "quince";

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(name)).unwrap()
}

fn with_notes(method: &str) -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("notes", sample(&format!("vim/{method}.encrypted")));
    sandbox
}

/// The files below a folder, and whether each gives the text or the key away.
fn leaks(folder: &Path) -> Vec<(String, bool)> {
    let look = |path: std::path::PathBuf| match std::fs::read(&path) {
        Ok(bytes) => {
            let text = String::from_utf8_lossy(&bytes);
            vec![(path.display().to_string(), text.contains(MARKER) || text.contains("sesame"))]
        }
        Err(_) => leaks(&path),
    };
    folder.read_dir().into_iter().flatten().flatten().flat_map(|entry| look(entry.path())).collect()
}

#[track_caller]
fn assert_no_leak(sandbox: &Sandbox, expected: &[&str]) {
    let files = leaks(&sandbox.path(""));
    assert!(files.iter().all(|file| !file.1), "{files:#?}");
    assert!(expected.iter().all(|ending| files.iter().any(|file| file.0.ends_with(ending))), "{files:#?}");
}

#[test]
fn what_vim_has_encrypted_opens_and_is_saved_the_same_way() {
    for method in METHODS {
        let sandbox = with_notes(method);
        let before = sandbox.bytes("notes");
        sandbox.types(&["notes"], "sesame\rA!\x1b:wq\r");
        assert_eq!(sandbox.bytes("notes")[..12], before[..12]);
        let seen = sandbox.after("set key=sesame\nedit notes", "[getline(1, 2), &cryptmethod, &key]");
        assert_eq!(seen, format!("[['The marker is {MARKER}.!', 'Zwölf Boxkämpfer'], '{method}', '*****']"));
    }
}

/// Debian 12's Vim is older than `xchacha20v2`, and crashes on more than 8 KB of `xchacha20`.
#[test]
fn vim_opens_what_we_have_encrypted() {
    for method in &METHODS[..4] {
        let sandbox = Sandbox::default();
        sandbox.after(&format!("call setline(1, range(1000))\nset key=sesame cm={method}\nwrite notes"), "0");
        let commands = [
            "-v",
            "-u",
            "NONE",
            "-N",
            "-n",
            "-es",
            "--cmd",
            "set key=sesame",
            "-c",
            "set key=|write plain|quit!",
            "notes",
        ];
        sandbox.command("vim.gtk3").args(commands).output().unwrap();
        assert_eq!(sandbox.read("plain"), (0..1000).map(|number| format!("{number}\n")).collect::<String>());
    }
}

#[test]
fn a_key_is_typed_twice_and_an_empty_one_ends_the_encryption() {
    let sandbox = Sandbox::default();
    sandbox.types(&["notes"], "iplain\x1b:X\rone\rtwo\rsesame\rsesame\r:wq\r");
    assert!(sandbox.bytes("notes").starts_with(b"VimCrypt~03!"));
    sandbox.types(&["notes"], "sesame\r:set key=\r:wq\r");
    assert_eq!(sandbox.read("notes"), "plain\n");
    sandbox.types(&["-x", "notes"], "sesame\rsesame\r:wq\r");
    assert_eq!(sandbox.after("set key=sesame\nread notes", "getline(2)"), "'plain'");
    assert!(sandbox.bytes("notes").starts_with(b"VimCrypt~03!"));
}

#[test]
fn a_weak_method_gets_a_warning() {
    let sandbox = Sandbox::default();
    sandbox.types(&[], ":set cm=zip | redir > said\r:X\rk\rk\r\r:redir END | q\r");
    assert!(sandbox.read("said").contains("Warning: Using a weak encryption method"));
}

#[test]
fn a_wrong_key_or_a_cut_file_damages_nothing() {
    for method in METHODS {
        for (len, key) in [(usize::MAX, "wrong"), (usize::MAX, ""), (20, "sesame")] {
            let sandbox = with_notes(method);
            let mut bytes = sandbox.bytes("notes");
            // What is left of a cut `zip` file is good text.
            bytes.truncate(if method == "zip" && key == "sesame" { continue } else { len });
            sandbox.write("notes", &bytes).types(&["notes"], &format!("{key}\r\rix\x1b:w!\r\r:q!\r"));
            assert_eq!(sandbox.bytes("notes"), bytes, "{method} with {key:?}");
        }
    }
}

#[test]
fn a_wrong_key_is_asked_for_again() {
    for method in ["blowfish2", "xchacha20v2"] {
        let sandbox = with_notes(method);
        sandbox.types(&["notes"], "wrong\r\r:edit\rsesame\r:call writefile([getline(1)], 'seen') | q\r");
        assert!(sandbox.read("seen").contains(MARKER), "{method}");
    }
}

#[test]
fn nothing_readable_reaches_the_disk() {
    let sandbox = with_notes("blowfish2");
    let settings = "set undofile backup viminfo='20,<50,! sessionoptions+=options,localoptions backupskip=";
    let keys = format!(
        "sesame\ryyp$b*:s/{MARKER}/&s/\r:set key=sesame\r:let SEEN = getline(1)\r:w\r:mksession\r:mkview\r:w copy\r:q\r"
    );
    run(&sandbox, &["--cmd", settings, "-i", "history", "notes"], &keys);
    assert_no_leak(&sandbox, &["history", ".vigrid-undo", "notes~", "Session.vim", "copy"]);
    let script = "set undofile key=sesame\nedit notes\nlet lines = line('$')\nundo 0";
    assert_eq!(sandbox.after(script, "[lines, line('$')]"), "[13, 12]");
}

#[test]
fn a_file_that_becomes_encrypted_leaves_no_readable_copy() {
    let sandbox = Sandbox::default();
    let settings = ["--cmd", "set undofile backupskip=", "-i", "NONE", "notes"];
    run(&sandbox, &settings, &format!("i{MARKER}\x1b:w\rdd:w\ru:wq\r"));
    run(&sandbox, &settings, ":set noundofile backup\r:X\rsesame\rsesame\r:wq\r");
    assert_no_leak(&sandbox, &["notes"]);
}

#[test]
fn after_a_kill_the_journal_tells_nothing_and_the_key_brings_the_text_back() {
    let sandbox = with_notes("xchacha20v2");
    let child = start(
        &sandbox,
        &["notes"],
        &format!("sesame\rOmore {MARKER}\x1b:preserve | call writefile([], 'done')\r"),
    );
    wait_for("the journal", || sandbox.path("done").exists().then_some(()));
    kill(child);
    assert_no_leak(&sandbox, &[".journal"]);
    run(&sandbox, &["notes"], "sesame\rr:wq\r");
    assert_eq!(sandbox.after("set key=sesame\nedit notes", "getline(1)"), format!("'more {MARKER}'"));
    assert!(journals(&sandbox).is_empty());
}

#[test]
fn a_journal_that_was_readable_is_replaced_when_a_key_is_set() {
    let sandbox = Sandbox::default();
    let keys =
        format!("i{MARKER}\x1b:preserve\r:X\rsesame\rsesame\r:preserve | call writefile([], 'done')\r");
    let child = start(&sandbox, &["new"], &keys);
    wait_for("the journal", || sandbox.path("done").exists().then_some(()));
    kill(child);
    assert_no_leak(&sandbox, &[".journal"]);
    run(&sandbox, &["-r", "new"], "wrong\r\r:q!\r");
    run(&sandbox, &["-r", "new"], "sesame\r\r:wq\r");
    assert_no_leak(&sandbox, &["new"]);
    assert_eq!(sandbox.after("set key=sesame\nedit new", "getline(1)"), format!("'{MARKER}'"));
}

#[test]
fn text_that_is_rescued_at_a_signal_is_encrypted() {
    let sandbox = with_notes("blowfish2");
    let script = format!(
        "let screen = term_start(['{EDITOR}', '-v', '-u', 'NONE', '-i', 'NONE', '-N', '-n', 'notes'], #{{cwd: '{}'}})\n\
         call term_sendkeys(screen, \"sesame\\ryyp:call system('kill ' .. getpid())\\r\")\n{}",
        sandbox.path("").display(),
        until("term_getstatus(screen) == 'finished'")
    );
    Sandbox::default().after(&script, "0");
    assert_no_leak(&sandbox, &["notes.1.save"]);
    assert_eq!(sandbox.after("set key=sesame\nedit notes.1.save", "line('$')"), "13");
}

#[test]
fn files_of_the_second_formats_still_open() {
    let sandbox = Sandbox::default();
    sandbox.write("2.journal", sample("version-2.journal")).write("undo", sample("version-2.vigrid-undo"));
    assert_eq!(sandbox.after("set key=sesame\nrecover 2.journal", "getline(1, '$')"), "['first', 'second']");
    assert_eq!(
        sandbox.after("call setline(1, 'after')\nset key=sesame\nrundo undo\nundo", "getline(1)"),
        "'before'"
    );
    assert!(sandbox.after("call setline(1, 'after')\nrundo undo", "0").contains("E832"));
}
