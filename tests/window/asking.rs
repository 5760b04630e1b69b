//! Commands that ask something: a shell command for a password, and `:browse` for a file.

use crate::desktop::{Desktop, wait_for};

const ASKING: &str = "stty -echo </dev/tty; printf 'Password: ' >/dev/tty; touch asked; read word </dev/tty
    echo $word >heard; cat";

#[test]
fn every_command_can_ask_for_a_password() {
    let desktop = Desktop::editing("line\n", "set makeprg=sh\\ ask", &[]);
    desktop.write("ask", ASKING);
    for (command, word) in [("w !sh ask", "dd"), ("r !sh ask", "xx"), ("%!sh ask", "D"), ("make", "cc")] {
        desktop.types(&format!(":{command}\r"));
        wait_for(command, || std::fs::remove_file(desktop.path("asked")).ok());
        desktop.types(&format!("{word}\r"));
        desktop.expect_file("heard", &format!("{word}\n"));
        wait_for("the editor", || {
            desktop.types("\r:call writefile(getline(1, '$'), 'lines')\r");
            std::fs::read_to_string(desktop.path("lines")).ok()
        });
        desktop.expect_file("lines", "line\n");
        std::fs::remove_file(desktop.path("lines")).unwrap();
    }
}

#[test]
fn keys_that_no_command_asks_for_stay_typed_ahead() {
    let desktop = Desktop::editing("b\na\n", "", &[]);
    desktop.types(":%!sleep 0.5; sort\rx:write\r");
    desktop.expect_file("text", "\nb\n");
}

#[test]
fn what_a_command_leaves_running_outlives_its_terminal() {
    let desktop = Desktop::editing("", "", &[]);
    desktop.types(":silent w !(sleep 0.3; echo late >heard) >/dev/null 2>&1 &\r");
    desktop.expect_file("heard", "late\n");
}

#[test]
fn browse_asks_for_the_file() {
    let desktop = Desktop::editing("", "set guioptions=Mr", &[]);
    desktop.write("script", "call writefile(['ran'], 'result')\n");
    for (command, name) in [("source", "script"), ("mksession", "stored")] {
        desktop.types(&format!(":browse {command}"));
        desktop.xdotool("key Return");
        desktop.expect_picture("the dialog", |picture| picture.pixels[8 * picture.width + 300] != 0xff_ffff);
        desktop.xdotool("key ctrl+u");
        desktop.types(&format!("{name}\r"));
        desktop.expect_picture("the text", |picture| picture.pixels[8 * picture.width + 300] == 0xff_ffff);
    }
    desktop.expect_file("result", "ran\n");
    wait_for("the session", || desktop.path("stored").exists().then_some(()));
    assert!(!desktop.path("Session.vim").exists());
}
