//! The one place that decides whether an error is shown, silenced or thrown.

use super::Editor;
use crate::base::error::{Error, Fault, Result};
use crate::protocol::Request;
use crate::state::opt;

impl Editor {
    /// Deals with an error after which the caller could go on. It comes back if it has to unwind.
    pub fn report(&mut self, error: Error) -> Result {
        match error.fault() {
            Fault::Interrupt | Fault::Thrown(_) => return Err(error),
            Fault::Reported => {}
            Fault::Beep => self.fail_key(),
            Fault::Message { .. } => self.show_error(error.to_string().as_bytes()),
        }
        Ok(())
    }

    /// Deals with an error where there is nothing left to unwind.
    pub fn report_uncaught(&mut self, error: Error) {
        if let Err(error) = self.report(error) {
            crate::base::interrupt::clear();
            self.show_error(error.to_string().as_bytes());
        }
    }

    pub fn show_error(&mut self, text: &[u8]) {
        if self.messages.silent_errors {
            return self.capture_line(text);
        }
        self.typeahead.drop_mapped();
        let silent = std::mem::take(&mut self.messages.silent);
        self.remembered_message(text, self.group("ErrorMsg"));
        self.messages.silent = silent;
    }

    /// A key could not be carried out, so the rest of its mapping or macro is dropped.
    pub fn fail_key(&mut self) {
        if !self.messages.silent_errors {
            self.typeahead.drop_mapped();
            self.bell("error");
        }
    }

    /// Rings the bell, unless 'belloff' lists the cause.
    pub fn bell(&mut self, cause: &str) {
        self.messages.beeps += 1;
        if !self.messages.silent_errors
            && !self.has_item(opt::BELLOFF, cause)
            && !self.has_item(opt::BELLOFF, "all")
        {
            self.front_end.request(Request::Bell);
        }
    }
}
