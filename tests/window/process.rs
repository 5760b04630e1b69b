//! Starting, detaching, interrupting and ending, and starting on Wayland.

use std::process::{Command, Stdio};

use crate::desktop::{Desktop, EDITOR, Process, wait_for};

#[test]
fn the_shell_gets_its_prompt_back_unless_asked_to_wait() {
    let mut desktop = Desktop::new();
    desktop.start(&["--clean"]);
    assert_eq!(desktop.editor.as_mut().unwrap().status(), Some(0));
    assert_eq!(desktop.value("has('gui_running')"), "1");
    desktop.types(":q\r");
    assert_eq!(
        Process::start(desktop.command(EDITOR).args(["-f", "--clean", "-c", "cquit 3"])).status(),
        Some(3)
    );
}

#[test]
fn the_size_is_remembered() {
    let mut desktop = Desktop::editing("", "", &[]);
    desktop.types(":set columns=71 lines=19\r");
    assert_eq!(desktop.value("&columns"), "71");
    desktop.types(":q\r");
    desktop.editor.as_mut().unwrap().status();
    desktop.start(&["-f"]);
    assert_eq!(desktop.value("&columns .. 'x' .. &lines"), "71x19");
}

#[test]
fn a_kept_placement_of_format_1_is_read() {
    let mut desktop = Desktop::new();
    std::fs::create_dir_all(desktop.path(".local/state/vigrid")).unwrap();
    desktop.write(".local/state/vigrid/window", "1 66x17+40+30\n");
    desktop.write(".local/state/vigrid/recent", "1\n/some/file\n");
    desktop.start(&["-f"]);
    assert_eq!(
        desktop.value("&columns .. 'x' .. &lines .. menu_info('File.Open Recent').submenus[0]"),
        "66x17/some/file"
    );
}

#[test]
fn an_endless_loop_ends_with_control_c() {
    let desktop = Desktop::editing("", "", &[]);
    desktop.types(":call writefile(['in'], 'loop') | while 1 | endwhile\r");
    desktop.expect_file("loop", "in\n");
    desktop.xdotool("key ctrl+c");
    assert_eq!(desktop.value("6 * 7"), "42");
}

#[test]
fn it_runs_on_wayland_with_each_painter() {
    let home = tempfile::tempdir().unwrap();
    let command = |program: &str| {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).current_dir(home.path());
        command.env("HOME", home.path()).env("XDG_RUNTIME_DIR", home.path());
        command
    };
    let _compositor = Process::start(
        command("weston").args(["--backend=headless-backend.so", "--socket=test"]).stderr(Stdio::null()),
    );
    wait_for("Weston", || home.path().join("test").exists().then_some(()));
    for renderer in ["cpu", "gpu"] {
        // The sleep has a frame painted, so a painter that fails has been replaced by then.
        let script =
            "redraw | sleep 300m | call writefile(split(execute('version'), '\\n')[-1 :], 'painter') | quit";
        let mut editor = Process::start(command(EDITOR).env("WAYLAND_DISPLAY", "test").args([
            "-f",
            "--clean",
            "--renderer",
            renderer,
            "-c",
            script,
        ]));
        assert_eq!(editor.status(), Some(0));
        assert!(
            std::fs::read_to_string(home.path().join("painter"))
                .unwrap()
                .starts_with(&format!("Renderer: {renderer}"))
        );
    }
}

#[test]
fn a_shell_command_reads_what_is_typed_in_the_window() {
    let desktop = Desktop::editing("", "", &[]);
    desktop.types(":!test -t 0 && echo in >started && read word && echo $word >heard\r");
    desktop.expect_file("started", "in\n");
    desktop.types("hello\r");
    desktop.expect_file("heard", "hello\n");
}

#[test]
fn the_terminal_options_are_those_of_a_window() {
    let desktop = Desktop::editing("", "", &["-c", "set term=xterm"]);
    assert_eq!(desktop.value("&term .. &t_Co .. v:errmsg[: 4]"), "builtin_gui16777216E530:");
}
