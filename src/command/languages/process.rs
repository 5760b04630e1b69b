//! Ruby and Scheme: the user's own, each in a process that starts on first use and again after it has died.
//!
//! Each message is its length in four bytes, and a list whose first item says what it is. The editor names
//! an entry point, the interpreter may `call` back any number of times, and each side ends what the other
//! began with `return` or `error`. Between commands a thread that has a call to make says `want`, and is
//! given a `turn`.

use std::cell::{Cell, RefCell};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::wire::Wire;
use super::{failure, note_failure, serve};
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::{Value, list};
use crate::os::programs::child::Child;
use crate::os::stream;
use crate::state::opt;

/// How often CTRL-C is passed on, and after how many times the process is killed instead.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
const MOST_SIGNALS: usize = 20;

#[derive(Clone, Copy)]
pub enum Language {
    Ruby,
    Scheme,
}

struct Launch {
    name: &'static str,
    /// Its Debian package has the same name.
    program: &'static str,
    arguments: [&'static str; 4],
    missing: u16,
}

const LAUNCHES: [Launch; 2] = [
    Launch {
        name: "Ruby",
        program: "ruby",
        arguments: ["-E", "utf-8", "-e", include_str!("../../../assets/languages/prelude.rb")],
        missing: 266,
    },
    Launch {
        name: "Scheme",
        program: "racket",
        arguments: ["-I", "racket/base", "-e", include_str!("../../../assets/languages/prelude.rkt")],
        missing: 815,
    },
];

struct Interpreter {
    child: Child,
    input: Sender<Vec<u8>>,
    output: Receiver<Vec<u8>>,
    unread: RefCell<Vec<u8>>,
    wire: RefCell<Wire>,
    /// How many entry points are running.
    depth: Cell<usize>,
    last_turn: Cell<Option<Instant>>,
}

thread_local! {
    static RUNNING: RefCell<[Option<Rc<Interpreter>>; 2]> = const { RefCell::new([None, None]) };
}

impl Interpreter {
    fn start(launch: &Launch) -> std::io::Result<Interpreter> {
        let ((their_input, input), (output, their_output)) = (std::io::pipe()?, std::io::pipe()?);
        let mut command = Command::new(launch.program);
        command.args(launch.arguments).stdin(their_input).stdout(their_output).stderr(Stdio::null());
        Ok(Interpreter {
            child: Child::start(command, None, || ())?,
            input: stream::writer(input),
            output: stream::reader(output, stream::wake),
            unread: RefCell::default(),
            wire: RefCell::default(),
            depth: Cell::new(0),
            last_turn: Cell::new(None),
        })
    }

    fn send(&self, message: Value) -> Option<()> {
        let body = self.wire.borrow_mut().encode(&message);
        self.input.send([&u32::try_from(body.len()).ok()?.to_be_bytes()[..], &body].concat()).ok()
    }

    /// `None` if it has died. CTRL-C is passed on to it, and kills it if that has no effect.
    fn receive(&self) -> Option<Vec<Value>> {
        let (unread, mut signals) = (&mut *self.unread.borrow_mut(), 0);
        loop {
            let end = unread.first_chunk().map(|length| 4 + u32::from_be_bytes(*length) as usize);
            if let Some(end) = end.filter(|end| *end <= unread.len()) {
                let message = self.wire.borrow().decode(&unread[4..end]);
                unread.drain(..end);
                return Some(message?.as_list().ok()?.to_vec());
            }
            match self.output.recv_timeout(SIGNAL_INTERVAL) {
                Ok(bytes) => unread.extend(bytes),
                Err(RecvTimeoutError::Timeout) if interrupt::is_set() => {
                    signals += 1;
                    self.child.signal(if signals > MOST_SIGNALS { "kill" } else { "int" });
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return None,
            }
        }
    }

    fn call(&self, ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> Option<Result<Value>> {
        let mut unwinding = None;
        self.send(list![entry, arguments.into_iter().collect::<Value>()].into())?;
        loop {
            let mut message = self.receive()?.into_iter();
            let (kind, value) = (message.next()?.to_str().ok()?, message.next()?);
            let answer = match kind.bytes() {
                b"want" => continue,
                // Scheme has exceptions of its own, which may catch the editor's errors.
                b"try" => ed.caught(|ed| serve(ed, &value, message.collect())),
                b"return" if unwinding.is_none() => return Some(Ok(value)),
                b"call" => serve(ed, &value, message.collect())
                    .map_err(|error| note_failure(ed, error, &mut unwinding)),
                _ => return Some(Err(failure(value.to_str().unwrap_or_default().to_string(), unwinding))),
            };
            self.send(answer.map_or_else(|why| list!["error", why], |value| list!["return", value]).into())?;
        }
    }

    /// Whether it has said something while no command runs.
    fn wants_turn(&self) -> bool {
        let mut unread = self.unread.borrow_mut();
        unread.extend(self.output.try_iter().flatten());
        !unread.is_empty()
    }
}

impl Language {
    pub fn is_installed(self) -> bool {
        let program = format!("{}{}", LAUNCHES[self as usize].program, std::env::consts::EXE_SUFFIX);
        std::env::var_os("PATH").is_some_and(|folders| {
            std::env::split_paths(&folders).any(|folder| folder.join(&program).is_file())
        })
    }

    fn running(self) -> Option<Rc<Interpreter>> {
        RUNNING.with_borrow(|all| all[self as usize].clone()).filter(|it| !it.child.has_ended())
    }

    pub fn enter(self, ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> Result<Value> {
        let launch @ Launch { name, program, .. } = &LAUNCHES[self as usize];
        let interpreter =
            self.running().map_or_else(|| Interpreter::start(launch).map(Rc::new), Ok).map_err(|_| {
                err!(launch.missing, "{name} could not be started. On Debian: apt-get install {program}")
            })?;
        RUNNING.with_borrow_mut(|all| all[self as usize] = Some(interpreter.clone()));
        interpreter.depth.update(|depth| depth + 1);
        let outcome = interpreter.call(ed, entry, arguments);
        interpreter.depth.update(|depth| depth - 1);
        outcome.unwrap_or_else(|| {
            interpreter.child.signal("kill");
            RUNNING.with_borrow_mut(|all| all[self as usize] = None);
            Err(failure(format!("{name} has ended. The next command starts it again"), None))
        })
    }
}

/// Lets the threads of Scheme call the editor, once in 'mzquantum'. Gives the time of a turn that has to wait.
pub fn serve_threads(ed: &mut Editor) -> Option<Instant> {
    let scheme = Language::Scheme.running().filter(|it| it.depth.get() == 0 && it.wants_turn())?;
    let quantum = Duration::from_millis(Some(ed.get(opt::MZQUANTUM)).filter(|&time| time > 0)? as u64);
    let due = scheme.last_turn.get().map(|last| last + quantum).filter(|due| *due > Instant::now());
    if due.is_some() {
        return due;
    }
    ed.isolated(|ed| Language::Scheme.enter(ed, "turn", Vec::new()));
    scheme.last_turn.set(Some(Instant::now()));
    serve_threads(ed)
}
