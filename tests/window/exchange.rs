//! Text and files from and to other programs.

use std::process::Stdio;

use crate::desktop::{Desktop, EDITOR, Process, wait_for};
use crate::drag::drop_files;

fn expect_selection(desktop: &Desktop, selection: &str, text: &str) {
    wait_for(text, || (desktop.output("xclip", &["-o", "-selection", selection]) == text).then_some(()));
}

#[test]
fn copied_text_reaches_xclip_and_outlives_the_editor() {
    let mut desktop = Desktop::editing("één two\n", "", &[]);
    desktop.types("\"*yew\"+yy");
    expect_selection(&desktop, "primary", "één");
    expect_selection(&desktop, "clipboard", "één two\n");
    desktop.types(":q\r");
    assert_eq!(desktop.editor.as_mut().unwrap().status(), Some(0));
    expect_selection(&desktop, "clipboard", "één two\n");
}

#[test]
fn pasted_text_is_never_keys() {
    let desktop = Desktop::editing("", "", &[]);
    desktop.write("copied", "a\x1b:q!");
    let _owner = Process::start(
        desktop.command("xclip").args(["-quiet", "-selection", "clipboard", "copied"]).stderr(Stdio::null()),
    );
    expect_selection(&desktop, "clipboard", "a\x1b:q!");
    desktop.types("\"+pA-");
    desktop.xdotool("key ctrl+shift+v");
    assert_eq!(desktop.value("strtrans(getline(1))"), "a^[:q!-a^[:q!");
}

#[test]
fn dropped_files_open_as_named() {
    let desktop = Desktop::editing("", "", &[]);
    let names = ["+x [1] %|quit", "line\nbreak #"];
    names.iter().for_each(|name| desktop.write(name, "dropped\n"));
    drop_files(&desktop, &names.map(|name| desktop.path(name)));
    desktop.find_window("quit");
    assert_eq!(
        desktop.value("getline(1) .. strtrans(join(argv(), '/'))"),
        "dropped+x [1] %|quit/line^@break #"
    );
}

#[test]
fn the_holder_of_copied_text_ends_with_the_display() {
    let mut desktop = Desktop::new();
    desktop.write("copied", "held");
    let text = std::fs::File::open(desktop.path("copied")).unwrap();
    let mut holder = Process::start(desktop.command(EDITOR).arg("--hold-clipboard").stdin(text));
    expect_selection(&desktop, "clipboard", "held");
    desktop.server.0.kill().unwrap();
    assert!(holder.status().is_some());
}

#[test]
fn the_terminal_front_end_has_a_clipboard_where_there_is_a_display() {
    let desktop = Desktop::new();
    let script = "call writefile([has('clipboard')], 'has') | quit";
    let run = || {
        let mut command = desktop.command(EDITOR);
        command.args(["-v", "--not-a-term", "--clean", "-c", script]);
        command
    };
    run().output().unwrap();
    desktop.expect_file("has", "1\n");
    run().env_remove("DISPLAY").output().unwrap();
    desktop.expect_file("has", "0\n");
}

fn offer(desktop: &Desktop, target: &str, bytes: &[u8]) -> Process {
    std::fs::write(desktop.path("copied"), bytes).unwrap();
    let mut owner = desktop.command("xclip");
    let owner = Process::start(
        owner.args(["-quiet", "-selection", "clipboard", "-t", target, "copied"]).stderr(Stdio::null()),
    );
    wait_for(target, || {
        (in_form(desktop, target) == bytes && !in_form(desktop, "TARGETS").ends_with(b"text/plain\n"))
            .then_some(())
    });
    owner
}

fn in_form(desktop: &Desktop, target: &str) -> Vec<u8> {
    desktop.command("xclip").args(["-o", "-selection", "clipboard", "-t", target]).output().unwrap().stdout
}

#[test]
fn twenty_megabytes_go_both_ways() {
    let text = format!("{}\n", "0123456789".repeat(100)).repeat(20_000);
    let desktop = Desktop::editing(&text, "", &[]);
    desktop.types(":%yank +\r");
    wait_for("the whole text", || (in_form(&desktop, "UTF8_STRING") == text.as_bytes()).then_some(()));
    let _owner = offer(&desktop, "UTF8_STRING", text.replace('0', "o").as_bytes());
    assert_eq!(desktop.value("@+[:1] .. len(@+)"), format!("o1{}", text.len()));
}

#[test]
fn each_text_target_is_offered_and_taken() {
    let desktop = Desktop::editing("é€\n", "", &[]);
    let forms: [(&str, &[u8], &str); 4] = [
        ("text/plain;charset=utf-8", "é€".as_bytes(), "é€"),
        ("STRING", b"\xe9?", "é?"),
        ("COMPOUND_TEXT", b"\xe9\x1b%G\xe2\x82\xac\x1b%@", "é€"),
        ("TEXT", "é€".as_bytes(), "é€"),
    ];
    for (target, bytes, text) in forms {
        desktop.types("\"+y$");
        wait_for(target, || in_form(&desktop, "TARGETS").ends_with(b"text/plain\n").then_some(()));
        // xclip turns compound text into UTF-8 on its way out.
        assert!([bytes, text.as_bytes()].contains(&&*in_form(&desktop, target)), "{target}");
        let _owner = offer(&desktop, target, bytes);
        assert_eq!(desktop.value("@+"), text);
    }
}

#[test]
fn a_paste_that_fails_says_so_and_gives_no_older_text() {
    let desktop = Desktop::editing("old\n", "set nomore cmdheight=3", &[]);
    assert_eq!(desktop.value("setreg('+', 'older')"), "0");
    let owner = offer(&desktop, "image/png", b"picture");
    desktop.types("\"+p");
    assert_eq!(desktop.value("v:errmsg .. getline(1)"), "E353: Nothing in register +old");
    desktop.output("kill", &["-STOP", &owner.0.id().to_string()]);
    desktop.types("\"+p");
    assert!(desktop.value("v:errmsg .. getline(1)").ends_with("does not answerold"));
}

#[test]
fn a_block_keeps_its_shape_to_and_from_gvim() {
    let desktop = Desktop::editing("", "", &[]);
    assert_eq!(desktop.value("setreg('+', ['ab', 'é'], 'b')"), "0");
    let script = "call writefile([getregtype('+')[0]] + getreg('+', 1, 1), 'seen') | call setreg('+', ['x', 'yz', 'w'], 'b') \
        | call writefile([], 'copied')";
    let mut gvim = desktop.command("vim.gtk3");
    let _gvim = Process::start(gvim.args(["-gf", "--clean", "-c", script]).stderr(Stdio::null()));
    desktop.expect_file("seen", "\x16\nab\né\n");
    desktop.expect_file("copied", "");
    desktop.xdotool(&format!("windowactivate --sync {}", desktop.window));
    assert_eq!(desktop.value("getregtype('+') .. join(getreg('+', 1, 1))"), "\x162x yz w");
}
