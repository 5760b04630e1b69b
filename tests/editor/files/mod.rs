//! Reading and writing files, and the command line that names them.

mod disks;
mod encodings;
mod from_vim;
mod recovery;
mod saving;
mod secrets;

use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::{Sandbox, fails, leaves};

#[test]
fn odd_files_keep_their_bytes_through_an_edit() {
    let samples: [&[u8]; 6] =
        [b"a\r\nb\r\n", b"a\r\nb\n", b"a\0b\n", b"a\xff\xc3\n", b"\xef\xbb\xbfa\n", b"\xff\xfea\0\n\0"];
    for bytes in samples {
        let sandbox = Sandbox::default();
        sandbox.write("file", bytes).types(&["file"], "rzra:wq\r");
        assert_eq!(sandbox.bytes("file"), bytes);
    }
}

#[test]
fn a_missing_last_line_end_can_be_kept() {
    let sandbox = Sandbox::default();
    sandbox.write("file", "a").types(&["file"], ":set nofixeol\r:w kept\r:set fixeol\r:wq\r");
    assert_eq!((sandbox.read("kept"), sandbox.read("file")), ("a".into(), "a\n".into()));
}

#[test]
fn a_save_goes_through_links_and_keeps_the_mode() {
    let sandbox = Sandbox::default();
    sandbox.write("real/file", "old\n").write("shared", "old\n");
    std::fs::set_permissions(sandbox.path("real/file"), PermissionsExt::from_mode(0o750)).unwrap();
    symlink("file", sandbox.path("real/near")).unwrap();
    symlink("real/near", sandbox.path("far")).unwrap();
    std::fs::hard_link(sandbox.path("shared"), sandbox.path("twin")).unwrap();
    sandbox.types(&["far"], "Cnew\x1b:w\r:e shared\rCn\x1b:wq\r");
    assert_eq!((sandbox.read("real/file"), sandbox.read("twin")), ("new\n".into(), "n\n".into()));
    assert!(sandbox.path("far").is_symlink());
    assert_eq!(sandbox.path("real/file").metadata().unwrap().mode() & 0o777, 0o750);
}

#[test]
fn a_failed_write_leaves_the_file_and_the_changes() {
    for link in ["", "call system('ln file twin')"] {
        let sandbox = Sandbox::default();
        let script = format!(
            "{link}\nedit file\nset fenc=latin1\ncall setline(1, repeat(['a'], 200000) + ['€'])\nsilent! write"
        );
        assert_eq!(sandbox.write("file", "old\n").after(&script, "[v:errmsg[:3], &modified]"), "['E513', 1]");
        assert_eq!(sandbox.read("file"), "old\n");
    }
    leaves("call setline(1, 'a')\nsilent! write! /dev/full", "[v:errmsg[:3], &modified]", "['E514', 1]");
}

#[test]
fn a_file_name_in_a_shell_command_stays_a_name() {
    let sandbox = Sandbox::default();
    sandbox.write("a b;$(touch ran)", "text\n").types(&["a b;$(touch ran)"], ":r !cat %\r:w! result\r:q!\r");
    assert_eq!(sandbox.read("result"), "text\ntext\n");
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn a_modeline_sets_options_and_runs_nothing() {
    let sandbox = Sandbox::default();
    sandbox
        .write("good", "# vim: set ts=3 : sw=9\n")
        .write("bad", "# vim: stl=%{system('touch\\ ran')} shell=evil\n");
    let script = "set modeline\nedit good\nlet g:first = [&ts, &sw]\nsilent! edit bad\nredraw";
    assert_eq!(sandbox.after(script, "[g:first, &stl, &shell]"), "[[3, 8], '', '/bin/sh']");
}

#[test]
fn flags_say_where_to_start() {
    let sandbox = Sandbox::default();
    let note = "call writefile([winnr('$') .. line('.') .. &ro .. g:early], 'seen') | qall";
    sandbox
        .write("a", "1\n2\n3\n")
        .types(&["-O", "-R", "+2", "--cmd", "let early = 7", "-c", note, "--", "a", "-b"], "");
    assert_eq!(sandbox.read("seen"), "2217\n");
    assert_eq!(sandbox.run(&["--nonsense"], b"").status.code(), Some(1));
}

#[test]
fn a_batch_reads_its_commands_from_standard_input() {
    let sandbox = Sandbox::default();
    let output = sandbox.write("a", "one\ntwo\n").run(&["-es", "-u", "NONE", "a"], b"%s/o/0/\n%print\nq!\n");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "0ne\ntw0\n");
    assert_eq!(sandbox.run(&["-es", "-u", "NONE"], b"nonsense\nq\n").status.code(), Some(1));
}

#[test]
fn the_autocommands_of_reading_and_writing_leave_a_buffer_unmodified() {
    let edit = |event: &str, command: &str, name: &str| {
        format!("call writefile(['a'], 'old')\nautocmd {event} * {command}\nedit {name}")
    };
    for (event, name) in
        [("BufReadPre", "old"), ("BufReadPost", "old"), ("BufNewFile", "new"), ("BufReadCmd", "old")]
    {
        leaves(&edit(event, "call setline(1, 'b')", name), "&modified", "0");
        leaves(&edit(event, "set modified", name), "&modified", "1");
    }
    leaves(
        &(edit("BufWritePost", "call setline(1, 'b')", "old") + "\nwrite"),
        "[getline(1), &modified]",
        "['b', 0]",
    );
}

#[test]
fn browse_asks_before_any_command_that_takes_a_file() {
    let commands = "edit write wall wq wqall xit xall exit view sview read saveas split mkexrc mkvimrc mksession mkview \
        vsplit tabedit tabnew cfile cgetfile caddfile lfile lgetfile laddfile diffsplit diffpatch open pedit redir> source \
        update visual";
    for command in commands.split(' ') {
        fails(&format!("call setline(1, 'changed')\nbrowse {command}"), "E338");
    }
}
