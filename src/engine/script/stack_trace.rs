//! What is running, for `getstacktrace()` and `v:stacktrace`.

use super::runtime::{Activation, Running};
use super::{Funcref, Runtime, Str, Value, dict};
use crate::base::error::Traced;
use crate::base::id::Origin;

impl Runtime {
    /// Outermost first.
    pub fn trace(&self) -> Vec<Traced> {
        let lines = self.stack.iter().skip(1).map(|inner| inner.called_from).chain([self.line]);
        let entry = |(activation, line): (&Activation, usize)| {
            let (place, function, event) = match &activation.running {
                Running::Script(script) => {
                    (Origin { script: *script, line, ..Origin::default() }, None, None)
                }
                Running::Function(function) => (
                    Origin { line: function.origin.line + line, ..function.origin },
                    Some(function.name.to_vec()),
                    None,
                ),
                Running::Autocommand(event, origin) => (*origin, None, Some(event.to_vec())),
                Running::Other(_) => return None,
            };
            Some(Traced { place, function, event })
        };
        self.stack.iter().zip(lines).filter_map(entry).collect()
    }

    pub fn trace_value(&self, trace: &[Traced]) -> Value {
        let entry = |Traced { place, function, event }: &Traced| {
            let path = self.script(place.script).map_or(&[][..], |script| &script.path);
            let entry = dict! { "filepath" => path, "lnum" => place.line };
            function.iter().for_each(|name| entry.insert("funcref", Funcref::named(Str::from(name))));
            event.iter().for_each(|event| entry.insert("event", event));
            entry
        };
        trace.iter().map(entry).collect()
    }
}
