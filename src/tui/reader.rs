//! The threads that wait for keys and for signals.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::decode::Decoder;
use crate::base::interrupt;
use crate::os::keyboard::{Keyboard, Waker};
use crate::protocol::{Input, InputSender};

/// How long the rest of an escape sequence may take to come, until a frame tells.
const ESCAPE_TIME: Duration = Duration::from_millis(25);

/// How long the rest of a sequence may take to come.
#[derive(Clone, Copy, PartialEq)]
pub struct Patience {
    pub key: Option<Duration>,
    pub osc: Duration,
}

enum Order {
    /// The sender is dropped once reading has stopped.
    Pause(mpsc::Sender<()>),
    Resume,
    /// A new limit for escape sequences.
    Patience(Patience),
}

pub struct Reader {
    orders: mpsc::Sender<Order>,
    waker: Waker,
}

impl Reader {
    pub fn spawn(input: InputSender, interactive: bool, sequences: bool) -> Option<Reader> {
        let Ok((keyboard, waker)) = Keyboard::open(interactive) else {
            input.send(Input::End);
            return None;
        };
        let (orders, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            let ended = read_keys(keyboard, &inbox, Decoder::new(sequences), |event| {
                // In a pipe CTRL-C is a key like any other: it must not cut off the keys before it.
                if interactive && event.is_interrupt() {
                    interrupt::set();
                }
                input.send(event);
            });
            if ended {
                input.send(Input::End);
            }
        });
        Some(Reader { orders, waker })
    }

    /// Leaves the keys to another program.
    pub fn pause(&mut self) {
        let (stopped, wait) = mpsc::channel();
        if self.orders.send(Order::Pause(stopped)).is_ok() {
            self.waker.wake();
            let _ = wait.recv_timeout(Duration::from_millis(500));
        }
    }

    pub fn set_patience(&mut self, patience: Patience) {
        if self.orders.send(Order::Patience(patience)).is_ok() {
            self.waker.wake();
        }
    }

    pub fn resume(&mut self) {
        let _ = self.orders.send(Order::Resume);
    }
}

/// Says whether the keys came to an end.
fn read_keys(
    mut keyboard: Keyboard,
    orders: &mpsc::Receiver<Order>,
    mut decoder: Decoder,
    post: impl Fn(Input),
) -> bool {
    let (mut buffer, mut patience, mut is_paused) =
        (vec![0; 1 << 16], Patience { key: Some(ESCAPE_TIME), osc: Duration::from_secs(1) }, false);
    let mut last_read = Instant::now();
    loop {
        while let Some(order) = if is_paused { orders.recv().ok() } else { orders.try_recv().ok() } {
            match order {
                Order::Pause(_stopped) => is_paused = true,
                Order::Resume => is_paused = false,
                Order::Patience(new) => patience = new,
            }
        }
        if is_paused {
            // The front end was replaced, and the editor goes on without this one.
            return false;
        }
        let deadline = (if decoder.is_in_osc() { Some(patience.osc) } else { patience.key })
            .filter(|_| decoder.is_waiting())
            .and_then(|patience| last_read.checked_add(patience));
        if !keyboard.wait(deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))) {
            if deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                decoder.flush().into_iter().for_each(&post);
            }
            continue;
        }
        last_read = Instant::now();
        match keyboard.read(&mut buffer) {
            0 => {
                decoder.flush().into_iter().for_each(&post);
                return true;
            }
            count => decoder.feed(&buffer[..count]).into_iter().for_each(&post),
        }
    }
}

#[cfg(unix)]
pub fn watch_signals(input: InputSender) {
    use std::sync::atomic::Ordering;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGTSTP, SIGWINCH};
    // SIGINT comes only while a shell command has the terminal, and is meant for that.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGWINCH, SIGHUP, SIGTERM, SIGINT, SIGTSTP])
    else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGWINCH => input.send(Input::Resize(super::grid_size(true))),
                SIGINT => {}
                SIGTSTP if super::IS_TAKEN.load(Ordering::Relaxed) => input.send(Input::Suspend),
                SIGTSTP => drop(signal_hook::low_level::emulate_default_handler(SIGTSTP)),
                _ => {
                    interrupt::set();
                    input.send(Input::End);
                }
            }
        }
    });
}

#[cfg(not(unix))]
pub fn watch_signals(_: InputSender) {}
