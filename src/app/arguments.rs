//! The command line that started the editor.

use std::ffi::{OsStr, OsString};

use super::remote::{Errand, Remote};
use crate::action::files::modifiers::escape_name;
use crate::base::bytes;

pub const USAGE: &str = "\
Usage: vigrid [arguments] [file ..]     edit files
   or: vigrid [arguments] -             edit the text on standard input

   --                    Only file names follow
   -g                    Open a window (the default where there is a display)
   -v                    Run in the terminal
   -f, --nofork          Keep the shell waiting until the window closes
   -e, -E                Ex mode
   -s                    After -e: run standard input silently, as a batch
   -y                    Easy mode, which stays in Insert mode
   -R                    Read-only
   -Z                    Restricted mode, which starts no other program
   -x                    Ask for a key, to encrypt the files with
   -m                    Files cannot be written
   -M                    Text cannot be changed
   -b                    Binary mode
   -l                    Lisp mode
   -C, -N                Set or reset 'compatible'
   -V[N][file]           Set 'verbose', and 'verbosefile'
   -D                    Start in the debugger
   -n                    No swap file
   -T <terminal>         Set 'term'
   --not-a-term          Take keys from standard input though it is no terminal
   -u <vimrc>            Use <vimrc>, or NONE, NORC or DEFAULTS
   -U <gvimrc>           Use <gvimrc>, or NONE
   -r                    List what can be recovered, or recover the file
   -d                    Compare the files in diff mode
   -i <viminfo>          Set 'viminfofile'
   --noplugin            Load no plugins
   --clean               Use the defaults, with none of the user's files
   -o[N], -O[N], -p[N]   Open N windows, stacked or side by side, or N tab pages
   +                     Start at the end of the file
   +<line>               Start at <line>
   --cmd <command>       Run <command> before any vimrc
   -c <command>          Run <command> after loading the first file; also +<command>
   -S <file>             Source <file> after loading the first file
   -s <file>             Type the keys in <file>
   -w<N>                 Set 'window'
   -w <file>, -W <file>  Add the typed keys to <file>, or write them there
   -t <tag>              Go to <tag>
   -q [errorfile]        Go to the first error
   --startuptime <file>  Add the times of the steps of start-up to <file>
   --log <file>          Log what channels carry to <file>
   -geometry <geometry>  The window's size and place, as COLSxROWS+X+Y
   -font <font>          Set 'guifont'
   --renderer gpu|cpu    Choose how the window is painted
   --servername <name>   Be, or talk to, the server of this name
   --serverlist          List the servers
   --remote [+<command>] <files>
                         Edit in a server; also with -silent, -wait and -tab
   --remote-send <keys>  Type keys in a server
   --remote-expr <expr>  Print what a server makes of an expression
   --headless            Show nothing, and read no keys
   --listen <address>    Serve msgpack-RPC on a socket or a loopback host:port
   --embed               Serve msgpack-RPC on standard input and output
   --api-info            Write the metadata of the API
   --remote-ui --server <address>
                         Show an editor that runs with --headless --listen
   -h, --help            Show this
   --version             Show the version
";

type Bytes = Vec<u8>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Surface {
    /// A window if there is a display.
    #[default]
    Any,
    Window,
    Terminal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    Stacked,
    SideBySide,
    Tabs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Usage,
    Version,
    Api,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Late {
    Command(Bytes),
    Source(Bytes),
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub report: Option<Report>,
    pub surface: Surface,
    pub foreground: bool,
    pub ex: bool,
    pub batch: bool,
    pub easy: bool,
    pub clean: bool,
    pub read_only: bool,
    pub restricted: bool,
    pub asks_for_key: bool,
    pub diff: bool,
    pub recover: bool,
    pub files: Vec<Bytes>,
    pub text_on_stdin: bool,
    /// With how many windows; 0 is one for each file.
    pub spread: Option<(Spread, usize)>,
    pub vimrc: Option<Bytes>,
    pub gvimrc: Option<Bytes>,
    pub term: Option<String>,
    pub keys_file: Option<Bytes>,
    /// Where typed keys are written, and whether they are added to what is there.
    pub keys_log: Option<(Bytes, bool)>,
    pub start_log: Option<Bytes>,
    pub channel_log: Option<Bytes>,
    pub debug: bool,
    /// The command that `-t` or `-q` stands for.
    pub first_place: Option<Bytes>,
    pub geometry: Option<String>,
    pub renderer: Option<String>,
    /// Dialogs are written here instead of being shown, for tests.
    pub dialog_file: Option<Bytes>,
    /// Flags that only set an option, each as an argument of `:set`.
    pub settings: Vec<String>,
    pub remote: Remote,
    pub early: Vec<Bytes>,
    pub late: Vec<Late>,
}

struct Parser<I: Iterator> {
    rest: std::iter::Peekable<I>,
    parsed: Arguments,
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Whether the program was started by a name that stands for `-Z`.
pub fn is_restricted_name(program: &OsStr) -> bool {
    let name = std::path::Path::new(program).file_stem().unwrap_or_default();
    ["rvigrid", "rvim", "rview", "rgvim", "rgview"].iter().any(|known| name == *known)
}

impl Arguments {
    /// `words` leaves out the name of the program.
    pub fn parse(words: impl Iterator<Item = OsString>) -> Result<Arguments, String> {
        let mut parser =
            Parser { rest: words.map(OsString::into_encoded_bytes).peekable(), parsed: Arguments::default() };
        while let Some(word) = parser.rest.next() {
            match word.as_slice() {
                b"--" => parser.parsed.files.extend(parser.rest.by_ref()),
                b"-" if parser.parsed.ex => parser.parsed.batch = true,
                b"-" if parser.parsed.text_on_stdin => return Err("Too many edit arguments: \"-\"".into()),
                b"-" => parser.parsed.text_on_stdin = true,
                b"+" => parser.parsed.late.push(Late::Command(b"$".to_vec())),
                b"-register" | b"-unregister" => {
                    parser.parsed.remote.errands.push(Errand::Register(word == b"-register"))
                }
                b"-silent" => parser.parsed.remote.registers_silently = true,
                // With this COM starts a server.
                b"-Embedding" => parser.parsed.foreground = true,
                [b'+', command @ ..] => parser.parsed.late.push(Late::Command(command.to_vec())),
                [b'-', b'-', ..] | b"-geometry" | b"-geom" | b"-font" | b"-fn" => {
                    parser.long(&text(&word))?
                }
                [b'-', letters @ ..] => parser.letters(letters, &text(&word))?,
                _ => parser.parsed.files.push(word),
            }
        }
        if let Some(file) = parser.parsed.files.first().filter(|_| parser.parsed.text_on_stdin) {
            return Err(format!("Too many edit arguments: \"{}\"", text(file)));
        }
        Ok(parser.parsed)
    }
}

impl<I: Iterator<Item = Bytes>> Parser<I> {
    fn value(&mut self, flag: &str) -> Result<Bytes, String> {
        self.rest.next().ok_or_else(|| format!("Argument missing after: \"{flag}\""))
    }

    fn set(&mut self, setting: &str) {
        self.parsed.settings.push(setting.to_owned());
    }

    fn set_to_value(&mut self, option: &str, flag: &str) -> Result<(), String> {
        let value = bytes::escape(&self.value(flag)?, b" \t\\");
        self.set(&format!("{option}={}", text(&value)));
        Ok(())
    }

    fn long(&mut self, flag: &str) -> Result<(), String> {
        match flag.trim_start_matches('-').to_ascii_lowercase().as_str() {
            "help" => self.parsed.report = Some(Report::Usage),
            "version" => self.parsed.report = Some(Report::Version),
            "api-info" => self.parsed.report = Some(Report::Api),
            "servername" => self.parsed.remote.name = Some(text(&self.value(flag)?)),
            "server" => self.parsed.remote.address = Some(text(&self.value(flag)?)),
            "listen" => self.parsed.remote.listen = Some(text(&self.value(flag)?)),
            name @ ("embed" | "headless") => {
                *if name == "embed" {
                    &mut self.parsed.remote.embed
                } else {
                    &mut self.parsed.remote.headless
                } = true;
                self.set("nocompatible");
            }
            "serverlist" => self.parsed.remote.errands.push(Errand::List),
            "remote-ui" => self.parsed.remote.errands.push(Errand::Show),
            name @ ("remote-send" | "remote-expr") => {
                let errand =
                    if name == "remote-send" { Errand::Send } else { Errand::Evaluate }(self.value(flag)?);
                self.parsed.remote.errands.push(errand);
            }
            name if let Some(errand) = Errand::edit_named(name) => self.remote_files(errand, flag)?,
            "nofork" => self.parsed.foreground = true,
            "startuptime" => self.parsed.start_log = Some(self.value(flag)?),
            "log" => self.parsed.channel_log = Some(self.value(flag)?),
            "clean" => self.parsed.clean = true,
            "noplugin" | "noplugins" => self.set("noloadplugins"),
            // Keys are read from standard input whatever it is, and names are never expanded.
            "not-a-term" | "literal" => {}
            "cmd" => {
                let command = self.value(flag)?;
                self.parsed.early.push(command);
            }
            "geometry" | "geom" => self.parsed.geometry = Some(text(&self.value(flag)?)),
            "font" | "fn" => self.set_to_value("guifont", flag)?,
            "gui-dialog-file" => self.parsed.dialog_file = Some(self.value(flag)?),
            "renderer" => match text(&self.value(flag)?) {
                name if name == "gpu" || name == "cpu" => self.parsed.renderer = Some(name),
                name => return Err(format!("The renderer is gpu or cpu, not: \"{name}\"")),
            },
            _ => return Err(format!("Unknown option argument: \"{flag}\"")),
        }
        Ok(())
    }

    /// All that follows is a file's name, but for a `+command` that comes first.
    fn remote_files(&mut self, mut errand: Errand, flag: &str) -> Result<(), String> {
        let given = self.rest.next_if(|word| word.starts_with(b"+"));
        let first = self.value(&given.as_deref().map_or(flag.into(), text))?;
        self.parsed.files.extend([first].into_iter().chain(self.rest.by_ref()));
        if let (Errand::Edit { command, .. }, Some(given)) = (&mut errand, given) {
            *command = if given.len() == 1 { b"$".into() } else { given[1..].into() };
        }
        self.parsed.remote.errands.push(errand);
        Ok(())
    }

    fn letters(&mut self, mut letters: &[u8], flag: &str) -> Result<(), String> {
        while let [letter, rest @ ..] = letters {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let number: Option<usize> = text(&rest[..digits]).parse().ok();
            letters = if b"oOpVw".contains(letter) { &rest[digits..] } else { rest };
            match letter {
                b'g' => self.parsed.surface = Surface::Window,
                b'v' => (self.parsed.surface, self.parsed.ex) = (Surface::Terminal, false),
                b'f' => self.parsed.foreground = true,
                b'e' | b'E' => self.parsed.ex = true,
                b's' if self.parsed.ex => self.parsed.batch = true,
                b'y' => self.parsed.easy = true,
                b'r' | b'L' => self.parsed.recover = true,
                b'x' => self.parsed.asks_for_key = true,
                b'Z' => self.parsed.restricted = true,
                b'd' => self.parsed.diff = true,
                b'R' => {
                    self.parsed.read_only = true;
                    self.parsed.settings.insert(0, "updatecount=10000".into())
                }
                b'h' | b'?' => self.parsed.report = Some(Report::Usage),
                b'm' => self.set("nowrite"),
                b'M' => self.set("nowrite nomodifiable"),
                b'b' => self.set("binary"),
                b'l' => self.set("lisp showmatch"),
                b'C' => self.set("compatible"),
                b'N' => self.set("nocompatible"),
                b'n' => self.set("updatecount=0"),
                b'V' => {
                    let file = bytes::escape(std::mem::take(&mut letters), b" \t\\");
                    self.set(&format!("verbose={} verbosefile={}", number.unwrap_or(10), text(&file)))
                }
                b'D' => self.parsed.debug = true,
                b't' | b'q' if self.parsed.first_place.is_some() => {
                    return Err(format!("Too many edit arguments: \"{flag}\""));
                }
                b't' | b'q' => {
                    let given = Some(std::mem::take(&mut letters).to_vec()).filter(|given| !given.is_empty());
                    self.parsed.first_place = Some(
                        match (letter, given.or_else(|| self.rest.next_if(|word| !word.starts_with(b"-")))) {
                            (b't', None) => return Err(format!("Argument missing after: \"{flag}\"")),
                            (b't', Some(tag)) => [&b"tag "[..], &bytes::escape(&tag, b"|\"")].concat(),
                            (_, file) => [&b"cfile "[..], &escape_name(&file.unwrap_or_default())].concat(),
                        },
                    );
                }
                b'w' if number.is_some() => self.set(&format!("window={}", number.unwrap_or(0))),
                b'w' if self.rest.peek().is_some_and(|word| word.first().is_some_and(u8::is_ascii_digit)) => {
                    self.set_to_value("window", flag)?
                }
                b'w' | b'W' => self.parsed.keys_log = Some((self.value(flag)?, *letter == b'w')),
                // The display is opened only for a window or the clipboard.
                b'X' => {}
                b'o' => self.parsed.spread = Some((Spread::Stacked, number.unwrap_or(0))),
                b'O' => self.parsed.spread = Some((Spread::SideBySide, number.unwrap_or(0))),
                b'p' => self.parsed.spread = Some((Spread::Tabs, number.unwrap_or(0))),
                b'c' if !rest.is_empty() => {
                    self.parsed.late.push(Late::Command(std::mem::take(&mut letters).to_vec()))
                }
                b'c' | b'S' | b's' | b'u' | b'U' | b'i' | b'T' if rest.is_empty() => {
                    self.with_value(*letter, flag)?
                }
                b'S' | b's' | b'u' | b'U' | b'i' | b'T' => {
                    return Err(format!("Garbage after option argument: \"{flag}\""));
                }
                _ => return Err(format!("Unknown option argument: \"{flag}\"")),
            }
        }
        Ok(())
    }

    fn with_value(&mut self, letter: u8, flag: &str) -> Result<(), String> {
        match letter {
            b'S' => {
                let file = self.rest.next_if(|word| !word.starts_with(b"-"));
                self.parsed.late.push(Late::Source(file.unwrap_or_else(|| b"Session.vim".to_vec())));
            }
            b'c' => {
                let command = self.value(flag)?;
                self.parsed.late.push(Late::Command(command));
            }
            b's' if self.parsed.keys_file.is_some() => {
                return Err(format!(
                    "Attempt to open script file again: \"{flag} {}\"",
                    text(&self.value(flag)?)
                ));
            }
            b's' => self.parsed.keys_file = Some(self.value(flag)?),
            b'u' => self.parsed.vimrc = Some(self.value(flag)?),
            b'U' => self.parsed.gvimrc = Some(self.value(flag)?),
            b'T' => self.parsed.term = Some(text(&self.value(flag)?)),
            _ => self.set_to_value("viminfofile", flag)?,
        }
        Ok(())
    }
}
