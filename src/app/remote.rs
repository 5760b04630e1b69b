//! The flags by which this process is the client of another editor, or serves clients itself.

use std::io::Write;
use std::process::ExitCode;

use super::arguments::{Arguments, Late, Spread};
use crate::action::programs::server;
use crate::base::error::{Result, err};
use crate::bridge::client::Link;
use crate::editor::Editor;
use crate::editor::channels::STDIO;
use crate::os::{path, stream};

/// What a server is asked to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Errand {
    List,
    Send(Vec<u8>),
    Evaluate(Vec<u8>),
    Edit {
        command: Vec<u8>,
        silent: bool,
        waits: bool,
        in_tabs: bool,
    },
    /// `--remote-ui`
    Show,
    /// `-register` with `true`, and `-unregister`.
    Register(bool),
}

#[derive(Debug, Default)]
pub struct Remote {
    pub errands: Vec<Errand>,
    /// `--servername`
    pub name: Option<String>,
    /// `--server`
    pub address: Option<String>,
    pub listen: Option<String>,
    pub embed: bool,
    pub headless: bool,
    /// `-silent`
    pub registers_silently: bool,
}

impl Remote {
    pub fn server(&self) -> &str {
        self.address.as_deref().or(self.name.as_deref()).unwrap_or(server::DEFAULT_NAME)
    }

    pub fn has_no_front_end(&self) -> bool {
        self.embed || self.headless
    }
}

impl Errand {
    /// For `--remote` and the words that may follow it after dashes.
    pub fn edit_named(flag: &str) -> Option<Errand> {
        let rest = flag.strip_prefix("remote")?;
        let (silent, waits, in_tabs) =
            (rest.contains("-silent"), rest.contains("wait"), rest.contains("-tab"));
        let is_known = ["-silent", "-tab", "-wait", "wait"]
            .iter()
            .fold(rest.to_owned(), |rest, word| rest.replacen(word, "", 1))
            .is_empty();
        is_known.then_some(Errand::Edit { command: Vec::new(), silent, waits, in_tabs })
    }
}

fn print_line(text: &[u8]) -> Option<()> {
    std::io::stdout().write_all(&[text.strip_suffix(b"\n").unwrap_or(text), b"\n"].concat()).ok()
}

fn register(wanted: bool, silent: bool) -> ExitCode {
    #[cfg(windows)]
    let outcome = if wanted { crate::bridge::ole::register() } else { crate::bridge::ole::unregister() };
    #[cfg(not(windows))]
    let outcome = std::io::Result::<()>::Err(std::io::Error::other("OLE is a part of Windows"));
    match &outcome {
        _ if silent => {}
        Ok(()) => println!("{} successfully", if wanted { "Registered" } else { "Unregistered" }),
        Err(error) => eprintln!("vigrid: {error}"),
    }
    outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// Gives the status to end with, or `None` if this process is to be an editor after all.
pub fn run_errands(arguments: &mut Arguments) -> Option<ExitCode> {
    let (name, mut status) = (arguments.remote.server().to_owned(), None);
    let missing = format!("E247: No registered server named \"{}\": Send failed.", name.to_uppercase());
    for errand in arguments.remote.errands.clone() {
        let (done, complaint) = match (errand, Link::open(&name)) {
            (Errand::Show, _) => continue,
            (Errand::Register(wanted), _) => {
                return Some(register(wanted, arguments.remote.registers_silently));
            }
            (Errand::List, _) => {
                (server::names().iter().try_for_each(|name| print_line(name.as_bytes())), "")
            }
            (Errand::Send(keys), Ok(mut link)) => (link.send_keys(&keys), "E241: Send failed."),
            (Errand::Evaluate(text), Ok(mut link)) => (
                link.evaluate(&text).and_then(|value| print_line(&value)),
                "E449: Invalid expression received: Send expression failed.",
            ),
            (Errand::Edit { command, waits, in_tabs, .. }, Ok(mut link)) => {
                let files = arguments.files.iter().map(|name| path::full(name)).collect();
                (link.edit(files, &command, in_tabs, waits), "E241: Send failed.")
            }
            (Errand::Edit { command, silent, waits, in_tabs }, Err(_)) => {
                if !silent {
                    eprintln!("{missing} Trying to execute locally");
                }
                arguments.late.push(Late::Command(command));
                arguments.foreground |= waits;
                arguments.spread = in_tabs.then_some((Spread::Tabs, 0)).or(arguments.spread);
                return None;
            }
            (_, Err(_)) => (None, missing.as_str()),
        };
        if done.is_none() {
            eprintln!("{complaint}");
            return Some(ExitCode::FAILURE);
        }
        status = Some(ExitCode::SUCCESS);
    }
    status
}

/// Before any start-up file runs. A window always has a name, as in gvim.
pub fn start_serving(ed: &mut Editor, arguments: &Arguments) -> Result {
    let remote = &arguments.remote;
    ed.channels.service.is_headless = remote.headless;
    if let Some(Err(error)) = remote.listen.as_ref().map(|address| server::listen(ed, address)) {
        eprintln!("vigrid: {error}");
        crate::action::session::quit::exit(ed, 1);
    }
    if remote.embed {
        ed.channels.add_peer(
            stream::standard().map_err(|error| err!(905, "Couldn't open stdio channel: {error}"))?,
            STDIO,
        );
    }
    // A GUI wants to see what start-up has to say.
    if remote.embed && !remote.headless {
        ed.wait_until(None, |ed| {
            ed.channels.has_screens() || ed.typeahead.input.contains(&crate::protocol::Input::End)
        });
    }
    #[cfg(windows)]
    if ed.has_gui || remote.name.is_some() {
        crate::bridge::ole::serve(ed).map_err(|error| err!(243, "Cannot start OLE: {error}"))?;
    }
    if ed.has_gui && remote.name.is_none() && remote.listen.is_none() {
        // Nobody has asked for it, so a failure is not worth a prompt.
        let _ = server::register(ed, server::DEFAULT_NAME);
    }
    remote.name.as_ref().map_or(Ok(()), |name| server::register(ed, name))
}
