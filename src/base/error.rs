//! Why a command stopped. `Editor::report` decides whether the user gets to see it.

use std::fmt;
use std::rc::Rc;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// A boxed [`Fault`], so that results stay small on the paths where nothing fails.
#[derive(Clone, Debug)]
pub struct Error(Box<Fault>);

#[derive(Clone, Debug)]
pub enum Fault {
    /// An error that nobody has seen yet. Number 0 is for the few that Vim gives no number.
    Message { number: u16, text: String },
    /// An error that was shown already. Only the failure is left to pass on.
    Reported,
    /// A key that cannot be carried out: the bell rings and pending mappings are dropped.
    Beep,
    /// A command that ends early and quietly, as by Escape. Nothing has failed.
    Cancelled,
    /// CTRL-C.
    Interrupt,
    /// An exception on its way to a `:catch`.
    Thrown(Rc<Exception>),
}

#[derive(Clone, Debug, Default)]
pub struct Exception {
    /// What `v:exception` holds.
    pub value: Vec<u8>,
    /// What `v:throwpoint` holds.
    pub throwpoint: Vec<u8>,
    /// The errors that became this exception, to show if nobody catches it. Empty for `:throw`.
    pub messages: Vec<String>,
    /// What `v:stacktrace` holds.
    pub trace: Vec<Traced>,
}

impl Error {
    #[cold]
    pub fn new(number: u16, text: impl Into<String>) -> Error {
        Fault::Message { number, text: text.into() }.into()
    }

    #[cold]
    pub fn beep() -> Error {
        Fault::Beep.into()
    }

    #[cold]
    pub fn reported() -> Error {
        Fault::Reported.into()
    }

    pub fn cancelled() -> Error {
        Fault::Cancelled.into()
    }

    pub fn fault(&self) -> &Fault {
        &self.0
    }

    pub fn number(&self) -> Option<u16> {
        match *self.0 {
            Fault::Message { number, .. } => Some(number),
            _ => None,
        }
    }

    /// Whether this ends everything up to a `:catch` or the main loop.
    pub fn unwinds(&self) -> bool {
        matches!(*self.0, Fault::Interrupt | Fault::Thrown(_))
    }

    /// Appends ` in place` to the message.
    pub fn within(mut self, place: &str) -> Error {
        if let Fault::Message { text, .. } = &mut *self.0 {
            text.extend([" in ", place]);
        }
        self
    }

    /// Appends `: what` to the message, which is how Vim names the offending command.
    pub fn about(mut self, what: &[u8]) -> Error {
        if let Fault::Message { text, .. } = &mut *self.0 {
            text.push_str(": ");
            text.push_str(&String::from_utf8_lossy(what));
        }
        self
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        Error(Box::new(fault))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &*self.0 {
            Fault::Message { number: 0, text } => f.write_str(text),
            Fault::Message { number, text } => write!(f, "E{number}: {text}"),
            Fault::Reported | Fault::Beep | Fault::Cancelled => Ok(()),
            Fault::Interrupt => f.write_str("Interrupted"),
            Fault::Thrown(exception) => f.write_str(&String::from_utf8_lossy(&exception.value)),
        }
    }
}

/// Turns "there is no such place" into a failed key.
pub trait OrBeep<T> {
    fn or_beep(self) -> Result<T>;
}

impl<T> OrBeep<T> for Option<T> {
    fn or_beep(self) -> Result<T> {
        self.ok_or_else(Error::beep)
    }
}

impl OrBeep<()> for bool {
    fn or_beep(self) -> Result {
        self.then_some(()).or_beep()
    }
}

/// An error with Vim's number and a formatted message.
macro_rules! err {
    ($number:expr, $($text:tt)+) => {
        $crate::base::error::Error::new($number, format!($($text)+))
    };
}

/// Returns an [`err!`].
macro_rules! bail {
    ($($error:tt)+) => {
        return Err($crate::base::error::err!($($error)+))
    };
}

pub(crate) use bail;
pub(crate) use err;

pub fn invalid_argument(argument: &[u8]) -> Error {
    err!(475, "Invalid argument").about(argument)
}

pub fn trailing_characters(rest: &[u8]) -> Error {
    err!(488, "Trailing characters").about(rest)
}

pub fn argument_required() -> Error {
    err!(471, "Argument required")
}

pub fn invalid_range() -> Error {
    err!(16, "Invalid range")
}

/// One entry of a stack trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Traced {
    pub place: super::id::Origin,
    pub function: Option<Vec<u8>>,
    pub event: Option<Vec<u8>>,
}
