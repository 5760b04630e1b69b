//! Arguments, start-up order and the wiring of threads.

mod arguments;
mod front_end;
mod remote;
mod startup;

use std::io::Write;
use std::process::ExitCode;
use std::sync::mpsc;

use arguments::{Arguments, Report, USAGE};

use crate::bridge::client::Link;
use crate::command;
use crate::editor::{Editor, Hooks};
use crate::protocol::InputSender;
use crate::script;

const HOOKS: Hooks = Hooks {
    commands: &command::parser::TABLE_FOR_SCRIPTS,
    builtins: &command::builtin::TABLE_FOR_SCRIPTS,
    run_line: script::run_line,
    run_block: script::run_block,
    evaluate: script::evaluate,
    call: script::call,
    run_typeahead: command::normal::run_typeahead,
    serve_user: command::normal::serve_user,
    read_line: |ed, kind, prompt| {
        command::cmdline::read_line(ed, kind, prompt, b"", if kind == b'>' { "cmdline" } else { "" })
    },
    source: script::source::file,
    show_help: command::ex::help::show,
    help_topics: command::ex::help::completions,
    handle_input: command::input::handle,
    finish_scripts: script::finish_up,
    finish_languages: command::languages::python::finish,
    serve_threads: command::languages::serve_threads,
    resolve_callback: script::callback,
    address: command::parser::any_address,
    restore_marks: crate::action::session::viminfo::restore_marks,
    check_journal: crate::action::session::recovery::check,
    apply_modelines: crate::action::options::modelines::apply,
    obey_terminal: crate::action::programs::terminal::requests::obey,
    serve_peers: crate::bridge::serve,
    show_to_peers: crate::bridge::show,
    open_window: front_end::open_window,
};

/// Runs the editor with the arguments of this process.
pub fn run() -> ExitCode {
    #[cfg(feature = "gui")]
    if std::env::args_os().nth(1).is_some_and(|flag| flag == crate::gui::HOLD_FLAG) {
        return crate::gui::hold_clipboard().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    crate::os::process::survive_size_limit();
    let mut arguments = match Arguments::parse(std::env::args_os().skip(1)) {
        Ok(arguments) => arguments,
        Err(message) => {
            eprintln!("{}\n{message}\nMore info with: \"vigrid -h\"", command::ex::gui::version());
            return ExitCode::FAILURE;
        }
    };
    arguments.restricted |= arguments::is_restricted_name(&std::env::args_os().next().unwrap_or_default());
    if let Some(report) = arguments.report {
        let text: Vec<u8> = match report {
            Report::Usage => USAGE.into(),
            Report::Version => (command::ex::gui::version() + "\n").into(),
            Report::Api => {
                let metadata = crate::bridge::metadata().into();
                crate::engine::formats::msgpack::Writer::default()
                    .value(&metadata)
                    .map(|out| out.0.clone())
                    .unwrap_or_default()
            }
        };
        return std::io::stdout().write_all(&text).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    if let Some(status) = remote::run_errands(&mut arguments) {
        return status;
    }
    let shown = arguments.remote.errands.contains(&remote::Errand::Show);
    let link = match shown.then(|| Link::open(arguments.remote.server())).transpose() {
        Ok(link) => link,
        Err(error) => {
            eprintln!("vigrid: cannot connect to {}: {error}", arguments.remote.server());
            return ExitCode::FAILURE;
        }
    };
    let (sender, inbox) = mpsc::channel();
    // A send fails only once the core has gone, and the process is ending.
    let input = InputSender::new(move |input| {
        drop(sender.send(input));
        crate::os::stream::wake();
    });
    let (ending, outbox) = (input.clone(), input.clone());
    front_end::launch(arguments, input, move |arguments, front_end| {
        crate::os::process::on_termination(move || {
            ending.send(crate::protocol::Input::End);
            crate::base::interrupt::set();
        });
        match link {
            Some(link) => crate::bridge::window::relay(link, front_end, inbox),
            None => {
                command::fill_tables();
                startup::run(&mut Editor::new(front_end, (outbox, inbox), HOOKS), arguments)
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::key;
    use crate::editor::input::typeahead::Source;
    use crate::state::opt;

    #[test]
    fn a_panic_leaves_nothing_switched_on() {
        command::fill_tables();
        let hooks = Hooks { call: |_, _, _| panic!("a fault"), ..HOOKS };
        let (sender, inbox) = mpsc::channel();
        let input = InputSender::new(move |input| drop(sender.send(input)));
        let ed = &mut Editor::new(Box::new(crate::tui::Headless), (input, inbox), hooks);
        ed.run_line(b"set noswapfile operatorfunc=len").unwrap();
        ed.run_line(b"autocmd User X try | noautocmd silent! call execute('global/^/normal g@l') | endtry")
            .unwrap();
        let keys: Vec<_> = key::typing(b":silent doautocmd User X\r").collect();
        ed.typeahead.push_back(&keys, Source::TYPED);
        assert_eq!(command::normal::serve_user_safely(ed).unwrap_err().number(), Some(685));
        assert!(
            ed.context().is_empty() && ed.autocommands.running.is_empty() && ed.messages.captures.is_empty()
        );
        assert_eq!((&*ed.get(opt::EVENTIGNORE), ed.script.nesting), ("", 0));
    }
}
