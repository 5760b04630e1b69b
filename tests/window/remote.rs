//! Windows on a core that runs in another process: ours, and Neovim's.

use std::process::Stdio;

use crate::desktop::{Desktop, EDITOR, Process, wait_for};

/// Text in which `typed` stands out in this colour.
const RED: u32 = 0xff0000;
const COLOURS: &str = "set termguicolors | highlight Typed guibg=#ff0000 | match Typed /typed/";

fn start_core(desktop: &Desktop) -> Process {
    let mut command = desktop.command(EDITOR);
    command.args(["--headless", "--clean", "--listen", "./socket", "-c", COLOURS]);
    let core = Process::start(&mut command);
    wait_for("the socket", || desktop.path("socket").exists().then_some(()));
    core
}

fn expect_typed_text(desktop: &Desktop) {
    desktop.expect_picture("the typed text", |picture| picture.count(RED) > 200);
    assert_eq!(desktop.output(EDITOR, &["--server", "./socket", "--remote-expr", "getline(1)"]), "typed\n");
}

#[test]
fn a_remote_window_can_leave_and_join_again() {
    let mut desktop = Desktop::new();
    let _core = start_core(&desktop);
    let join = ["-f", "--remote-ui", "--server", "./socket"];
    desktop.start(&join);
    desktop.types("ityped");
    expect_typed_text(&desktop);
    desktop.editor = None;
    desktop.start(&join);
    expect_typed_text(&desktop);
}

#[test]
fn neovim_qt_shows_typed_text() {
    let mut desktop = Desktop::new();
    let _core = start_core(&desktop);
    let mut command = desktop.command("nvim-qt");
    command.args(["--nofork", "--server"]).arg(desktop.path("socket")).stderr(Stdio::null());
    let _window = Process::start(&mut command);
    desktop.window = desktop.find_window("vigrid");
    desktop.xdotool(&format!("windowactivate --sync {}", desktop.window));
    desktop.types("ityped");
    expect_typed_text(&desktop);
}

#[test]
fn a_file_is_sent_to_a_running_window() {
    let desktop = Desktop::editing("", "", &["--servername", "IDE"]);
    desktop.write("sent", "one\ntwo three\n");
    desktop.output(EDITOR, &["--servername", "IDE", "--remote-silent", "+call cursor(2, 5)", "sent"]);
    desktop.find_window("^sent");
    assert_eq!(desktop.value("expand('<cword>')"), "three");
}
