//! Ruby: the user's own, in a process that starts on first use and again after it has died.

use std::cell::RefCell;
use std::process::Command;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::{failure, note_failure, serve, wire};
use crate::base::error::{Result, err};
use crate::base::interrupt;
use crate::editor::Editor;
use crate::engine::script::{Value, list};
use crate::os::child::Child;
use crate::os::stream;

const PRELUDE: &str = include_str!("../../../assets/languages/prelude.rb");

/// Each message is its length in four bytes, and a list whose first item says what it is.
struct Interpreter {
    child: Child,
    input: Sender<Vec<u8>>,
    output: Receiver<Vec<u8>>,
    unread: RefCell<Vec<u8>>,
}

thread_local! {
    static INTERPRETER: RefCell<Option<Rc<Interpreter>>> = const { RefCell::new(None) };
}

pub fn is_installed() -> bool {
    let program = format!("ruby{}", std::env::consts::EXE_SUFFIX);
    std::env::var_os("PATH")
        .is_some_and(|folders| std::env::split_paths(&folders).any(|folder| folder.join(&program).is_file()))
}

impl Interpreter {
    fn start() -> std::io::Result<Interpreter> {
        let ((their_input, input), (output, their_output)) = (std::io::pipe()?, std::io::pipe()?);
        let mut command = Command::new("ruby");
        command
            .args(["-E", "utf-8", "-e", PRELUDE])
            .stdin(their_input)
            .stdout(their_output)
            .stderr(std::process::Stdio::null());
        let child = Child::start(command, None, || ())?;
        Ok(Interpreter {
            child,
            input: stream::writer(input),
            output: stream::reader(output, || ()),
            unread: RefCell::default(),
        })
    }

    fn send(&self, message: Value) -> Option<()> {
        let mut body = Vec::new();
        wire::encode(&message, 0, &mut body);
        self.input.send([&u32::try_from(body.len()).ok()?.to_be_bytes()[..], &body].concat()).ok()
    }

    /// `None` if it has died. CTRL-C is passed on to it, and kills it if that has no effect.
    fn receive(&self) -> Option<Vec<Value>> {
        let (unread, mut patience) = (&mut *self.unread.borrow_mut(), 0);
        loop {
            let end = unread.first_chunk().map(|length| 4 + u32::from_be_bytes(*length) as usize);
            if let Some(end) = end.filter(|end| *end <= unread.len()) {
                let message = wire::decode(&mut &unread[4..end], 0);
                unread.drain(..end);
                return Some(message?.as_list().ok()?.to_vec());
            }
            match self.output.recv_timeout(Duration::from_millis(50)) {
                Ok(bytes) => unread.extend(bytes),
                Err(RecvTimeoutError::Timeout) if interrupt::is_set() => {
                    patience += 1;
                    self.child.signal(if patience > 20 { "kill" } else { "int" });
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
                b"return" if unwinding.is_none() => return Some(Ok(value)),
                b"call" => serve(ed, &value, message.collect())
                    .map_err(|error| note_failure(ed, error, &mut unwinding)),
                _ => return Some(Err(failure(value.to_str().unwrap_or_default().to_string(), unwinding))),
            };
            self.send(answer.map_or_else(|why| list!["error", why], |value| list!["return", value]).into())?;
        }
    }
}

pub fn enter(ed: &mut Editor, entry: &str, arguments: Vec<Value>) -> Result<Value> {
    let running = INTERPRETER.take().filter(|interpreter| !interpreter.child.has_ended());
    let started = running.map_or_else(|| Interpreter::start().map(Rc::new), Ok);
    let interpreter =
        started.map_err(|_| err!(266, "Ruby could not be started. On Debian: apt-get install ruby"))?;
    INTERPRETER.set(Some(interpreter.clone()));
    interpreter.call(ed, entry, arguments).unwrap_or_else(|| {
        interpreter.child.signal("kill");
        INTERPRETER.set(None);
        Err(failure("Ruby has ended. The next command starts it again".into(), None))
    })
}
