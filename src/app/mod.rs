//! Arguments, start-up order and the wiring of threads.

mod arguments;
mod front_end;
mod startup;

use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc;

use crate::command::{self, script};
use crate::editor::{Editor, Hooks};
use crate::protocol::InputSender;
use arguments::{Arguments, Report, USAGE};

const HOOKS: Hooks = Hooks {
    run_line: script::run_line,
    run_block: script::run_block,
    evaluate: script::evaluate,
    call: script::call,
    run_typeahead: command::normal::run_typeahead,
    handle_input: command::input::handle,
    finish_scripts: script::finish_up,
    serve_threads: command::languages::serve_threads,
    resolve_callback: script::callback,
    obey_terminal: crate::action::terminal::requests::obey,
    open_window: front_end::open_window,
};

/// Runs the editor with the arguments of this process.
pub fn run() -> ExitCode {
    #[cfg(feature = "gui")]
    if std::env::args_os().nth(1).is_some_and(|flag| flag == crate::gui::HOLD_FLAG) {
        return crate::gui::hold_clipboard().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let arguments = match Arguments::parse(std::env::args_os().skip(1)) {
        Ok(arguments) => arguments,
        Err(message) => {
            eprintln!("vigrid: {message}\nMore info with: \"vigrid -h\"");
            return ExitCode::FAILURE;
        }
    };
    if let Some(report) = arguments.report {
        let text =
            if report == Report::Usage { USAGE.to_owned() } else { command::ex::gui::version() + "\n" };
        return std::io::stdout()
            .write_all(text.as_bytes())
            .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let (sender, inbox) = mpsc::channel();
    // A send fails only once the core has gone, and the process is ending.
    let input = InputSender::new(move |input| {
        drop(sender.send(input));
        crate::os::stream::wake();
    });
    let ending = input.clone();
    front_end::launch(arguments, input, move |arguments, front_end| {
        crate::os::process::on_termination(move || {
            ending.send(crate::protocol::Input::End);
            crate::base::interrupt::set();
        });
        startup::run(&mut Editor::new(front_end, inbox, HOOKS), arguments)
    })
}
