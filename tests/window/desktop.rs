//! A private X server with a window manager, and an editor on it.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask, ImageFormat};
use x11rb::rust_connection::RustConnection;

pub const EDITOR: &str = env!("CARGO_BIN_EXE_vigrid");

/// A window manager holds back the clicks that it has bindings for, so later keys could overtake them.
const NO_MOUSE_BINDINGS: &str =
    r#"<openbox_config xmlns="http://openbox.org/3.4/rc"><mouse/></openbox_config>"#;

/// A child that ends with the test.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Process {
        Process(command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}")))
    }

    pub fn status(&mut self) -> Option<i32> {
        wait_for("the process to end", || self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut found: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(40);
    while Instant::now() < deadline {
        match found() {
            Some(value) => return value,
            None => std::thread::sleep(Duration::from_millis(20)),
        }
    }
    panic!("waited in vain for {what}");
}

#[derive(PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// As `0xRRGGBB`.
    pub pixels: Vec<u32>,
}

impl Picture {
    pub fn count(&self, colour: u32) -> usize {
        self.pixels.iter().filter(|pixel| **pixel == colour).count()
    }
}

pub struct Desktop {
    pub editor: Option<Process>,
    pub window: u32,
    pub x: RustConnection,
    display: String,
    home: tempfile::TempDir,
    _manager: Process,
    pub server: Process,
}

impl Desktop {
    pub fn new() -> Desktop {
        let mut command = Command::new("Xvfb");
        command.args([
            "-displayfd",
            "1",
            "-screen",
            "0",
            "1280x900x24",
            "-dpi",
            "96",
            "-noreset",
            "-nolisten",
            "tcp",
        ]);
        let (mut server, mut number) =
            (Process::start(command.stdout(Stdio::piped()).stderr(Stdio::null())), String::new());
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let (display, home) = (format!(":{}", number.trim()), tempfile::tempdir().unwrap());
        std::fs::write(home.path().join("openbox.xml"), NO_MOUSE_BINDINGS).unwrap();
        let mut command = Command::new("openbox");
        command
            .args(["--config-file", "openbox.xml", "--startup", "touch managed"])
            .current_dir(home.path())
            .env("DISPLAY", &display)
            .env("HOME", home.path());
        let manager = Process::start(command.stdout(Stdio::null()).stderr(Stdio::null()));
        wait_for("the window manager", || home.path().join("managed").exists().then_some(()));
        let x = x11rb::connect(Some(&display)).unwrap().0;
        Desktop { editor: None, window: 0, x, display, home, _manager: manager, server }
    }

    /// An editor on the file `text`, with these lines as its vimrc.
    pub fn editing(contents: &str, vimrc: &str, arguments: &[&str]) -> Desktop {
        let mut desktop = Desktop::new();
        desktop.write("text", contents);
        desktop.write(".vimrc", &format!("set guicursor+=a:blinkon0 shortmess+=F\n{vimrc}\n"));
        desktop.start(&[&["-f", "-geometry", "80x24", "text"], arguments].concat());
        desktop
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.home.path())
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap())
            .stdin(Stdio::null());
        command
            .env("DISPLAY", &self.display)
            .env("HOME", self.home.path())
            .env("XDG_RUNTIME_DIR", self.home.path())
            .env("LANG", "C.UTF-8");
        command
    }

    pub fn start(&mut self, arguments: &[&str]) {
        self.run(self.command(EDITOR).args(arguments));
    }

    pub fn run(&mut self, editor: &mut Command) {
        self.editor = Some(Process::start(editor));
        self.window = self.find_window("vigrid$");
        self.xdotool(&format!("windowactivate --sync {}", self.window));
        wait_for("the first frame", || self.picture().pixels.iter().any(|pixel| *pixel != 0).then_some(()));
    }

    pub fn output(&self, program: &str, arguments: &[&str]) -> String {
        String::from_utf8_lossy(&self.command(program).args(arguments).output().unwrap().stdout).into()
    }

    pub fn find_window(&self, title: &str) -> u32 {
        wait_for(title, || {
            self.output("xdotool", &["search", "--onlyvisible", "--name", title]).lines().next()?.parse().ok()
        })
    }

    pub fn xdotool(&self, words: &str) {
        assert!(self.command("xdotool").args(words.split(' ')).status().unwrap().success(), "{words}");
    }

    pub fn types(&self, text: &str) {
        assert!(self.command("xdotool").args(["type", "--", text]).status().unwrap().success());
    }

    pub fn point(&self, x: usize, y: usize) {
        self.xdotool(&format!("mousemove --window {} {x} {y}", self.window));
    }

    pub fn click(&self, x: usize, y: usize) {
        self.point(x, y);
        self.xdotool("click 1");
    }

    /// As the close button of the title bar does.
    pub fn ask_to_close(&self) {
        let atom = |name: &str| self.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
        let message = ClientMessageEvent::new(
            32,
            self.window,
            atom("WM_PROTOCOLS"),
            [atom("WM_DELETE_WINDOW"), 0, 0, 0, 0],
        );
        self.x.send_event(false, self.window, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write(&self, name: &str, contents: &str) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    pub fn expect_file(&self, name: &str, contents: &str) {
        let read = || std::fs::read_to_string(self.path(name)).ok();
        wait_for(&format!("{contents:?} in {name}"), || read().filter(|text| text == contents));
    }

    /// Asks the editor, by typing.
    pub fn value(&self, expression: &str) -> String {
        let _ = std::fs::remove_file(self.path("value"));
        self.xdotool("key Escape");
        self.types(&format!(":call writefile([{expression}], 'value')\r"));
        wait_for(expression, || {
            Some(std::fs::read_to_string(self.path("value")).ok()?.strip_suffix('\n')?.to_owned())
        })
    }

    pub fn picture(&self) -> Picture {
        wait_for("the window's pixels", || {
            let size = self.x.get_geometry(self.window).ok()?.reply().ok()?;
            let image = self
                .x
                .get_image(ImageFormat::Z_PIXMAP, self.window, 0, 0, size.width, size.height, !0)
                .ok()?
                .reply()
                .ok()?;
            let pixels =
                image.data.as_chunks().0.iter().map(|pixel| u32::from_le_bytes(*pixel) & 0xff_ffff).collect();
            Some(Picture { width: size.width.into(), height: size.height.into(), pixels })
        })
    }

    #[track_caller]
    pub fn expect_picture(&self, what: &str, test: impl Fn(&Picture) -> bool) -> Picture {
        wait_for(what, || Some(self.picture()).filter(&test))
    }
}
