//! The threads that wait for keys and for signals.

use std::sync::mpsc;
use std::time::Duration;

use super::decode::Decoder;
use crate::base::interrupt;
use crate::base::key::Key;
use crate::os::keyboard::{Keyboard, Waker};
use crate::protocol::{Input, InputSender};

/// How long the rest of an escape sequence may take to come.
const ESCAPE_TIME: Duration = Duration::from_millis(25);

enum Order {
    /// The sender is dropped once reading has stopped.
    Pause(mpsc::Sender<()>),
    Resume,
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
                if interactive && event == Input::Key(Key::INTERRUPT) {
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
    let mut buffer = vec![0; 1 << 16];
    loop {
        while let Ok(order) = orders.try_recv() {
            if let Order::Pause(stopped) = order {
                drop(stopped);
                if !orders.iter().any(|order| matches!(order, Order::Resume)) {
                    // The front end was replaced, and the editor goes on without this one.
                    return false;
                }
            }
        }
        if !keyboard.wait(decoder.is_waiting().then_some(ESCAPE_TIME)) {
            decoder.flush().into_iter().for_each(&post);
            continue;
        }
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
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGWINCH};
    // SIGINT comes only while a shell command has the terminal, and is meant for that.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGWINCH, SIGHUP, SIGTERM, SIGINT]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            match signal {
                SIGWINCH => input.send(Input::Resize(super::grid_size(true))),
                SIGINT => {}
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
