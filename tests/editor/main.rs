//! Tests that run the real binary with no window, and the helpers that they share.
//!
//! `VIGRID_TEST_EDITOR=vim cargo test --test editor` asks Vim 9.2 for the same values.

mod commands;
mod editing;
mod files;
mod jobs;
mod layers;
mod menus;
mod options;
mod remote;
mod screen;
mod scripting;
mod shell;
mod workspace;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub const EDITOR: &str = env!("CARGO_BIN_EXE_vigrid");

/// A folder in which the editor runs, and which is also its home.
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }
}

impl Sandbox {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Sandbox {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into_owned()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        command.env("HOME", self.0.path()).env("XDG_RUNTIME_DIR", self.0.path());
        command.envs([("LANG", "C.UTF-8"), ("LINES", "24"), ("COLUMNS", "80"), ("SHELL", "/bin/sh")]);
        command
    }

    /// Runs the editor with exactly these arguments.
    pub fn run(&self, arguments: &[&str], input: &[u8]) -> Output {
        let editor = std::env::var("VIGRID_TEST_EDITOR").unwrap_or(EDITOR.into());
        let mut command = self.command("timeout");
        command.args(["-sKILL", "60", &editor]).args(arguments);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The editor may have quit before it has read everything.
        let _ = child.stdin.take().unwrap().write_all(input);
        child.wait_with_output().unwrap()
    }

    /// Types `keys` into an editor that has no vimrc.
    pub fn types(&self, arguments: &[&str], keys: &str) -> Output {
        let plain = ["-v", "--not-a-term", "-u", "NONE", "-i", "NONE", "-N", "-n", "-T", "dumb"];
        self.run(&[&plain, arguments].concat(), keys.as_bytes())
    }

    /// Sources `script`, and gives the value of `expression` after it, or else the exception.
    pub fn after(&self, script: &str, expression: &str) -> String {
        let result = self.path(".result").display().to_string();
        let driver = format!(
            "try\n{script}\nlet g:result = string({expression})\ncatch\nlet g:result = v:exception\nendtry\n\
             call writefile(split(g:result, \"\\n\", 1), '{result}', 'b')\nqall!\n"
        );
        self.write(".driver", driver).types(&["--cmd", "set nomore", "-S", ".driver"], "");
        self.read(".result")
    }
}

/// Types `keys` into `before`. In both texts a `|` stands before the cursor.
#[track_caller]
pub fn edits(before: &str, keys: &str, after: &str) {
    let (head, tail) = before.split_once('|').unwrap_or(("", before));
    let (line, col) = (head.matches('\n').count() + 1, head.len() - head.rfind('\n').map_or(0, |at| at + 1));
    let sandbox = Sandbox::default();
    sandbox.write("text", format!("{head}{tail}\n"));
    let place = format!("call cursor({line}, {})", col + 1);
    sandbox.types(
        &["-c", &place, "text"],
        &format!("{keys}\x1b\x1b:set nopaste tw=0 noet\ri|\x1b:w! result\r:qall!\r"),
    );
    assert_eq!(sandbox.read("result"), format!("{after}\n"), "{before:?} with {keys:?}");
}

/// `value` is written as `string()` gives it.
#[track_caller]
pub fn evals(expression: &str, value: &str) {
    leaves("", expression, value);
}

/// After `script` has run, `expression` has `value`.
#[track_caller]
pub fn leaves(script: &str, expression: &str, value: &str) {
    assert_eq!(Sandbox::default().after(script, expression), value, "{script}\n{expression}");
}

/// `script` gives an error that has `error` in it.
#[track_caller]
pub fn fails(script: &str, error: &str) {
    let exception = Sandbox::default().after(script, "'no error'");
    assert!(exception.contains(error), "{script}\ngave {exception}");
}

/// Script that sleeps until a condition holds.
pub fn until(condition: &str) -> String {
    format!("while !({condition}) | sleep 5m | endwhile")
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut found: impl FnMut() -> Option<T>) -> T {
    let deadline = std::time::Instant::now() + std::time::Duration::from_secs(60);
    while std::time::Instant::now() < deadline {
        match found() {
            Some(value) => return value,
            None => std::thread::sleep(std::time::Duration::from_millis(10)),
        }
    }
    panic!("waited in vain for {what}");
}
