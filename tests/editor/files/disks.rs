//! Saving on file systems that are full, late to say so, or particular about names and rights.

use std::os::unix::fs::MetadataExt;

use crate::{EDITOR, Sandbox};

/// Runs a line of the shell, in which `edit` runs the editor on its arguments, and gives the output.
#[track_caller]
fn shell(sandbox: &Sandbox, wrapper: &[&str], line: &str) -> String {
    let edit =
        format!("edit() {{ timeout -sKILL 60 {EDITOR} -u NONE -N -n -es --cmd 'set backupskip=' \"$@\"; }}");
    let mut command = sandbox.command("env");
    let output = command.args(wrapper).args(["sh", "-c", &format!("{edit}\n{line}")]).output().unwrap();
    String::from_utf8_lossy(&output.stdout).into()
}

/// With mounts of its own.
#[track_caller]
fn mounting(sandbox: &Sandbox, line: &str) -> String {
    shell(sandbox, &["unshare", "--map-root-user", "--mount"], line)
}

const REPORT: &str = "-c 'call writefile([v:errmsg[:3] .. &modified], \"/dev/stdout\", \"a\")' -c 'qall!'";

fn with_failing_close() -> Sandbox {
    let sandbox = Sandbox::default();
    sandbox.write("close.c", include_str!("failing_close.c")).write("quota/file", "old\n");
    assert!(
        sandbox.command("cc").args(["-shared", "-fPIC", "-oclose.so", "close.c"]).status().unwrap().success()
    );
    sandbox
}

#[test]
fn a_failure_at_close_is_an_error_and_loses_nothing() {
    let sandbox = with_failing_close();
    for setting in ["nofsync", "fsync", "nofsync nowritebackup", "nofsync backupcopy=yes"] {
        for write in ["write", "write!"] {
            let line = format!(
                "LD_PRELOAD=./close.so edit quota/file -c 'set {setting}' -c s/old/new/ -c 'silent! {write}' {REPORT}
                 ls -A quota; cat quota/file"
            );
            assert_eq!(shell(&sandbox, &[], &line), "E5141\nfile\nold\n", "{setting}");
        }
    }
    let line = format!("LD_PRELOAD=./close.so edit -c 'silent! call writefile([1], \"quota/new\")' {REPORT}");
    assert_eq!(shell(&sandbox, &[], &line), "E80:0\n");
}

#[test]
fn a_write_in_place_that_is_cut_off_is_offered_at_the_next_opening() {
    for recover in ["--cmd 'autocmd SwapExists * let v:swapchoice = \"r\"'", "-r", "-c recover"] {
        let sandbox = with_failing_close();
        let line = format!(
            "KILL_AT_CLOSE=file LD_PRELOAD=./close.so edit quota/file -c 'set nowritebackup' -c s/old/new/ -c wq
             cat quota/file
             edit quota/file -c 'set readonly?' -c quit
             edit quota/file {recover} -c 'write!' -c quit; cat quota/file"
        );
        assert_eq!(shell(&sandbox, &[], &line), "n  readonly\nold\n", "{recover}");
    }
}

#[test]
fn a_bind_mount_is_written_in_place() {
    let sandbox = Sandbox::default();
    sandbox.write("real", "old\n").write("etc/hosts", "");
    let line =
        format!("mount --bind real etc/hosts; edit etc/hosts -c s/old/new/ -c write {REPORT}; ls -A etc");
    assert_eq!((mounting(&sandbox, &line), sandbox.read("real")), ("0\nhosts\n".into(), "new\n".into()));
}

#[test]
fn a_disk_with_room_for_one_copy_takes_a_forced_write() {
    let sandbox = Sandbox::default();
    let text = "some old text\n".repeat(5000);
    sandbox.write("text", &text).write("small/hidden", "");
    let run = |commands: &str| {
        let line = format!(
            "mount -t tmpfs -o size=100k none small; cp text small
             edit small/text -c 1s/old/new/ {commands} {REPORT}; ls -A small; head -1 small/text; wc -l <small/text"
        );
        mounting(&sandbox, &line)
    };
    assert_eq!(run("-c 'silent! write'"), "E5141\ntext\nsome old text\n5000\n");
    assert_eq!(run("-c write!"), "0\ntext\nsome new text\n5000\n");
    assert_eq!(run("-c 'set nowritebackup' -c write"), "0\ntext\nsome new text\n5000\n");
    assert_eq!(run("-c '%t$' -c 'silent! write!'"), "E5141\ntext\nsome old text\n5000\n");
}

#[test]
fn a_default_acl_gives_a_saved_file_and_its_backup_no_new_rights() {
    let sandbox = Sandbox::default();
    sandbox.write("folder/plain", "old\n").write("folder/shared", "old\n");
    let rights = |names: &str| shell(&sandbox, &[], &format!("cd folder; getfacl -cn {names}"));
    shell(&sandbox, &[], "setfacl -m u:4321:r folder/shared; setfacl -d -m u:1234:rwx folder");
    let before = rights("plain shared");
    assert!(before.contains("user:4321:r--") && rights(".").contains("default:user:1234"));
    shell(
        &sandbox,
        &[],
        "edit folder/plain folder/shared -c 'set backup' -c 'argdo s/old/new/ | write' -c quit",
    );
    assert_eq!(sandbox.read("folder/shared"), "new\n");
    assert_eq!([rights("plain shared"), rights("plain~ shared~")], [before.clone(), before]);
}

#[test]
fn the_file_itself_is_written_where_vim_writes_it() {
    for (setting, is_same) in [
        ("backupskip=", false),
        ("backupskip= nowritebackup backup", false),
        ("backupskip= nowritebackup patchmode=.orig", false),
        ("backupskip= nowritebackup", true),
        ("backupskip= nowritebackup backupcopy=no", true),
        ("backupskip=*/file", true),
        ("backupskip= backupcopy=yes", true),
        ("backupskip= backupcopy=yes,breakhardlink", true),
    ] {
        let sandbox = Sandbox::default();
        let held = std::fs::File::open(sandbox.write("file", "old\n").path("file")).unwrap();
        sandbox.after(&format!("set {setting}\nedit file\ns/old/new/\nwrite"), "0");
        assert_eq!(sandbox.read("file"), "new\n");
        assert_eq!(
            held.metadata().unwrap().ino() == sandbox.path("file").metadata().unwrap().ino(),
            is_same,
            "{setting}"
        );
    }
}
