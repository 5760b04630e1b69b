//! Text and files from and to other programs.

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
        desktop
            .command("xclip")
            .args(["-quiet", "-selection", "clipboard", "copied"])
            .stderr(std::process::Stdio::null()),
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
