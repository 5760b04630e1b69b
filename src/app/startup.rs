//! The order in which the editor starts, which is Vim's (`:help startup`).

use std::io::BufRead;

use super::arguments::{Arguments, Late, Spread};
use crate::action::asking::clipboard;
use crate::action::desktop::gui;
use crate::action::display::diff;
use crate::action::files::{FileOptions, expand, modifiers, read, runtime};
use crate::action::options::set::{self, Manner};
use crate::action::options::{self, Reach};
use crate::action::session::quit;
use crate::action::session::recovery;
use crate::action::session::viminfo;
use crate::action::subshell;
use crate::action::workspace::buffers::{self, editing};
use crate::action::workspace::windows;
use crate::action::workspace::windows::arguments;
use crate::base::error::{Result, bail, err};
use crate::base::key;
use crate::command;
use crate::editor::Editor;
use crate::editor::input::typeahead::Source;
use crate::editor::messages::trace::StartLog;
use crate::engine::layout::Axis;
use crate::engine::script::{List, Lock, Str};
use crate::os::{environment, path, process};
use crate::protocol::{FrontEndKind, Request};
use crate::script;
use crate::state::autocommands::events::Event;
use crate::state::options::Setting;
use crate::state::{Context, Scoped, opt};

type Step = fn(&mut Editor, &Arguments) -> Result;

/// Each with its name in the file of `--startuptime`.
const STEPS: &[(Step, &str)] = &[
    (open_logs, "opening logs"),
    (set_defaults, "setting defaults"),
    (take_flags, "parsing arguments"),
    (super::remote::start_serving, "serving clients"),
    (|ed, _| clipboard::guess_method(ed), "setting up the clipboard"),
    (run_early_commands, "--cmd commands"),
    (source_vimrc, "sourcing vimrc file(s)"),
    (load_plugins, "loading plugins"),
    (follow_shell, "inits 3"),
    (list_recoverable, "looking for journals"),
    (|ed, _| viminfo::read_usual(ed), "reading viminfo"),
    (start_front_end, "starting the front end"),
    (ask_for_key, "getting crypt key"),
    (
        |ed, arguments| ed.under(Context::RECOVERING.when(arguments.recover), |ed| open_files(ed, arguments)),
        "opening buffers",
    ),
    (offer_recovery, "offering recovery"),
    (run_late_commands, "executing command arguments"),
    (enter, "VimEnter autocommands"),
];

pub fn run(ed: &mut Editor, arguments: Arguments) -> ! {
    // Whoever has no shell of their own is not to get one through the editor.
    let has_no_shell =
        environment::get(b"SHELL").is_some_and(|shell| matches!(path::tail(&shell), b"nologin" | b"false"));
    match ed.under(Context::RESTRICTED.when(arguments.restricted || has_no_shell), |ed| start(ed, arguments)) {}
}

fn start(ed: &mut Editor, arguments: Arguments) -> std::convert::Infallible {
    for (step, name) in STEPS {
        if let Err(error) = step(ed, &arguments) {
            ed.report_uncaught(error);
        }
        ed.start_log.iter_mut().for_each(|log| log.step(name));
    }
    ed.start_log.take().into_iter().for_each(|mut log| log.step("--- VIM STARTED ---"));
    if ed.modal.batch {
        run_batch(ed);
    }
    if ed.modal.ex_mode {
        command::cmdline::ex_mode(ed);
    }
    command::normal::main_loop(ed)
}

/// Ends the program for a file in its arguments, before there is a screen to say so on.
fn refuse(ed: &mut Editor, reason: &str, name: &[u8]) -> ! {
    eprintln!("{reason}: \"{}\"", String::from_utf8_lossy(name));
    quit::exit(ed, 2)
}

fn open_logs(ed: &mut Editor, arguments: &Arguments) -> Result {
    let cannot_open = |name: &[u8]| err!(484, "Can't open file {}", String::from_utf8_lossy(name));
    ed.script.debugger.stop_depth = arguments.debug.then_some(usize::MAX);
    if let Some(name) = &arguments.start_log {
        ed.start_log = Some(StartLog::open(name).map_err(|_| cannot_open(name))?);
    }
    if let Some((name, adds)) = &arguments.keys_log {
        let file = std::fs::File::options()
            .create(true)
            .write(true)
            .append(*adds)
            .truncate(!adds)
            .open(path::to_path(name));
        ed.typeahead.log = Some(file.unwrap_or_else(|_| refuse(ed, "Cannot open for script output", name)));
    }
    if let Some(name) = arguments.keys_file.as_ref().filter(|name| !path::exists(name)) {
        refuse(ed, "Cannot open for reading", name);
    }
    arguments
        .channel_log
        .iter()
        .try_for_each(|name| script::call(ed, &"ch_logfile".into(), vec![name.into(), "a".into()]).map(drop))
}

fn set_default(ed: &mut Editor, name: &str, value: Setting) {
    if let Some(row) = options::find(name.as_bytes()) {
        *ed.options.table_mut(row.id.scope).setting_mut(row.id) = value.clone();
        ed.option_notes.defaults.insert(row.name, value);
    }
}

/// The folders of 'runtimepath', with the user's own unless `clean`.
fn runtime_path(clean: bool) -> String {
    if environment::get(b"VIMRUNTIME").is_none_or(|folder| folder.is_empty()) {
        environment::set(b"VIMRUNTIME", Some(&runtime::installed().unwrap_or(runtime::BUILT_IN.into())));
    }
    if environment::get(b"VIM").is_none_or(|folder| folder.is_empty()) {
        environment::set(b"VIM", Some(path::head(&expand::variables(b"$VIMRUNTIME"))));
    }
    // Debian has two more, for the plugins that its packages and its administrators install.
    let is_vims =
        |folder: &&str| path::is_folder(folder.as_bytes()) && expand::variables(b"$VIM") == b"/usr/share/vim";
    let own = runtime::user_folder();
    let before: Vec<&str> = [&*own]
        .into_iter()
        .chain(["/var/lib/vim/addons", "/etc/vim"].into_iter().filter(is_vims))
        .chain(["$VIM/vimfiles"])
        .collect();
    let after = before.iter().rev().map(|folder| format!("{folder}/after"));
    let folders: Vec<String> =
        before.iter().map(|folder| folder.to_string()).chain(["$VIMRUNTIME".into()]).chain(after).collect();
    let wanted = folders.iter().filter(|folder| !(clean && folder.starts_with(&own)));
    wanted
        .map(|folder| String::from_utf8_lossy(&expand::variables(folder.as_bytes())).replace(',', "\\,"))
        .collect::<Vec<_>>()
        .join(",")
}

/// The defaults that depend on where the editor runs.
fn set_defaults(ed: &mut Editor, arguments: &Arguments) -> Result {
    let text = |text: &str| Setting::Text(text.into());
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    let (folders, term) =
        (runtime_path(arguments.clean), arguments.term.clone().or(variable("TERM")).unwrap_or("dumb".into()));
    let expanded = |names: &str| {
        let full = names.split(',').map(|name| expand::variables(name.as_bytes()));
        String::from_utf8_lossy(&full.collect::<Vec<_>>().join(&b',')).into_owned()
    };
    let temporary =
        ["/tmp".into()].into_iter().chain(["TMPDIR", "TEMP", "TMP"].into_iter().filter_map(variable));
    let temporary: indexmap::IndexSet<_> =
        temporary.map(|folder| format!("{}/*", folder.trim_end_matches('/'))).collect();
    for (name, value) in [
        ("runtimepath", text(&folders)),
        ("packpath", text(&folders)),
        ("helpfile", text(&format!("{}/doc/help.txt", variable("VIMRUNTIME").unwrap_or_default()))),
        ("shell", text(&variable("SHELL").unwrap_or("sh".into()).replace(' ', "\\ "))),
        ("backupskip", text(&Vec::from_iter(temporary).join(","))),
        (
            "cdpath",
            text(&format!(
                ",{}",
                variable("CDPATH")
                    .map_or(",".into(), |folders| folders.replace(',', "\\,").replace(':', ","))
            )),
        ),
        ("backupdir", text(&expanded(".,~/tmp,~/"))),
        ("viewdir", text(&expanded(&format!("{}/view", runtime::user_folder())))),
        ("modeline", Setting::Flag(!process::is_root())),
        ("directory", text(&path::state_folder().join("recovery").to_string_lossy())),
        ("term", text(&term)),
        ("ttytype", text(&term)),
    ] {
        set_default(ed, name, value);
    }
    ed.option_notes.terminal.insert(b"t_Co".to_vec(), b"256".to_vec());
    let words: Vec<Str> = std::env::args_os().map(|word| word.into_encoded_bytes().into()).collect();
    ed.script.set_vim("progname", path::tail(words.first().map_or(&[][..], Str::bytes)));
    ed.script.set_vim(
        "progpath",
        std::env::current_exe().map(|program| path::to_bytes(&program)).unwrap_or_default(),
    );
    let words: List = words.into_iter().collect();
    words.set_lock(Lock::Fixed);
    ed.script.set_vim("argv", words);
    (ed.modal.ex_mode, ed.modal.batch) = (arguments.ex, arguments.batch);
    ed.has_gui = ed.front_end.kind() == FrontEndKind::Window;
    if ed.has_gui {
        gui::set_defaults(ed);
    }
    let size = ed.front_end.size();
    ed.resize_screen(size);
    Ok(())
}

fn take_flags(ed: &mut Editor, arguments: &Arguments) -> Result {
    let manner = Manner { reach: Reach::Both, modeline: false, one_column: false };
    let first = ed.window().buffer;
    ed.prepare_buffer(first);
    // Without a vimrc of the usual kind Vim acts like Vi, and scripts count on that.
    let is_like_vi = arguments.vimrc.as_ref().is_some_and(|name| name != b"DEFAULTS")
        || arguments.batch && !arguments.clean;
    if is_like_vi && !arguments.settings.iter().any(|setting| setting == "nocompatible") {
        set::run(ed, b"compatible", manner)?;
    }
    ed.workspace.read_only = arguments.read_only;
    ed.set(opt::READONLY, arguments.read_only);
    ed.set(opt::LOADPLUGINS, arguments.vimrc.as_deref() != Some(b"NONE"));
    arguments.settings.iter().try_for_each(|setting| set::run(ed, setting.as_bytes(), manner))?;
    if let Some(name) = arguments.files.first() {
        ed.buffer_mut().set_name(name);
    }
    ed.buffer_mut().loaded = arguments.files.is_empty();
    ed.workspace.gvimrc = arguments
        .gvimrc
        .clone()
        .or(Some(b"NONE".to_vec()).filter(|_| arguments.clean || arguments.vimrc.is_some()));
    ed.workspace.dialog_file = arguments.dialog_file.clone();
    arguments::insert(ed, 0, arguments.files.clone())
}

fn run_command(ed: &mut Editor, place: &str, command: &[u8]) {
    if let Err(error) = ed.running(place.as_bytes(), |ed| ed.run_line(command)) {
        ed.report_uncaught(error);
    }
}

fn run_early_commands(ed: &mut Editor, arguments: &Arguments) -> Result {
    arguments.early.iter().for_each(|command| run_command(ed, "pre-vimrc command line", command));
    Ok(())
}

fn source_vimrc(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.easy {
        runtime::source_built_in(ed, "evim.vim")?;
    }
    match arguments.vimrc.as_deref() {
        Some(b"NONE" | b"NORC") => Ok(()),
        Some(b"DEFAULTS") => runtime::source_built_in(ed, "defaults.vim"),
        Some(name) if !path::exists(name) => {
            bail!(282, "Cannot read from \"{}\"", String::from_utf8_lossy(name))
        }
        Some(name) => runtime::source(ed, name),
        None if arguments.clean => runtime::source_built_in(ed, "defaults.vim"),
        None if arguments.batch => Ok(()),
        None => {
            environment::set(
                b"MYVIMDIR",
                Some(&expand::home(format!("{}/", runtime::user_folder()).as_bytes())),
            );
            let system = expand::variables(b"$VIM/vimrc");
            if path::exists(&system) {
                runtime::source(ed, &system)?;
            }
            if !runtime::source_user_file(
                ed,
                "VIMINIT",
                &["~/.vimrc", "~/.vim/vimrc", &format!("{}/vimrc", runtime::user_folder()), "~/_vimrc"],
                "MYVIMRC",
            )? && !runtime::source_user_file(ed, "EXINIT", &["~/.exrc"], "MYVIMRC")?
            {
                runtime::source_built_in(ed, "defaults.vim")?;
            }
            runtime::source_local_file(ed, &[".vimrc", "_vimrc", ".exrc"], "MYVIMRC")
        }
    }
}

fn load_plugins(ed: &mut Editor, _: &Arguments) -> Result {
    ed.script.set_vim("vim_did_init", 1i64);
    if !ed.get(opt::LOADPLUGINS) {
        return Ok(());
    }
    let wants_explorer =
        !["loaded_netrw", "loaded_netrwPlugin"].iter().any(|name| ed.script.globals.contains(name));
    let is_late = |name: &Vec<u8>| bstr::ByteSlice::contains_str(&name[..], "after/plugin/");
    let plugins = |ed: &Editor| runtime::find(ed, &[b"plugin/**/*.vim"]);
    let early: Vec<_> = plugins(ed)?.into_iter().filter(|name| !is_late(name)).collect();
    // A plugin may call on the autoload functions of a package that has yet to load.
    runtime::add_packages(ed, b"start/*", false)?;
    early.iter().try_for_each(|name| runtime::source(ed, name))?;
    ed.call_command("packloadall", Default::default())?;
    // Ours stands in for one that has failed to load, but not for one that the user has turned off.
    if wants_explorer && matches!(ed.script.commands.find(b"Explore", ed.buffer().id), Ok(None)) {
        runtime::source_built_in(ed, "plugin/explorer.vim")?;
    }
    plugins(ed)?.iter().filter(|name| is_late(name)).try_for_each(|name| runtime::source(ed, name))
}

/// The options whose defaults depend on 'shell'.
fn follow_shell(ed: &mut Editor, _: &Arguments) -> Result {
    let words = subshell::words(ed.get(opt::SHELL).as_bytes());
    let (pipe, redirection) = match words.first().map_or(&b""[..], |program| path::tail(program)) {
        b"csh" | b"tcsh" => ("|& tee", ">&"),
        b"pwsh" => (">%s 2>&1", ">%s 2>&1"),
        b"sh" | b"ksh" | b"mksh" | b"pdksh" | b"zsh" | b"zsh-beta" | b"bash" | b"fish" | b"ash" | b"dash" => {
            ("2>&1| tee", ">%s 2>&1")
        }
        _ => ("| tee", ">"),
    };
    for (name, value) in [("shellpipe", pipe), ("shellredir", redirection)] {
        if options::find(name.as_bytes()).is_some_and(|row| ed.setter(row.id).is_none()) {
            set_default(ed, name, Setting::Text(value.into()));
        }
    }
    Ok(())
}

fn start_front_end(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.text_on_stdin {
        read::load_standard_input(ed)?;
    }
    ed.front_end.start();
    if ed.has_gui { gui::start(ed) } else { Ok(()) }
}

fn open_files(ed: &mut Editor, arguments: &Arguments) -> Result {
    ed.messages.overwrites = true;
    let entered = editing::enter(ed, &FileOptions::default());
    ed.messages.overwrites = false;
    entered?;
    ed.workspace.saw_last_argument = arguments.files.len() <= 1;
    let Some((spread, count)) = arguments.spread.or(arguments.diff.then_some((Spread::SideBySide, 0))) else {
        return Ok(());
    };
    let mut ids: Vec<_> = ed.arguments().iter().map(|argument| argument.buffer).collect();
    ids.extend(ids.is_empty().then_some(ed.window().buffer));
    ids.truncate(if count > 0 { count } else { ids.len() });
    while ids.len() < count.min(100) {
        ids.push(buffers::create(ed, b"", true)?);
    }
    (ed.modifiers.vertical, ed.modifiers.tab) =
        (spread == Spread::SideBySide, (spread == Spread::Tabs).then_some(0));
    let result = windows::spread(ed, ids, false);
    ed.modifiers = Default::default();
    Axis::BOTH.into_iter().for_each(|axis| windows::equalize(ed, axis));
    ed.messages.clear();
    let mut compared = ed.tab().windows().into_iter().filter(|_| arguments.diff);
    result.and(compared.try_for_each(|window| ed.in_window(window, diff::start)))
}

/// `-x`: the key is for every file that is opened.
fn ask_for_key(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.asks_for_key
        && let Some(key) = crate::action::files::secrets::ask_for_new_key(ed)?
    {
        ed.options.table_mut(opt::KEY.0.scope).set(opt::KEY, key);
    }
    Ok(())
}

/// `-r` with no file.
fn list_recoverable(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.recover && arguments.files.is_empty() {
        let lines = recovery::listing(ed);
        let text = if lines.is_empty() { "Nothing to recover".into() } else { lines.join("\n") };
        let written = std::io::Write::write_all(&mut std::io::stdout(), (text + "\n").as_bytes());
        ed.set(opt::VIMINFO, "");
        quit::exit(ed, written.is_err().into());
    }
    Ok(())
}

/// A file offers its own journal when it is opened. Text that had no name has no such moment.
fn offer_recovery(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.recover {
        return recovery::recover(ed, &arguments.files[0], true);
    }
    if arguments.files.is_empty()
        && !ed.modal.batch
        && ed.get(opt::UPDATECOUNT) > 0
        && !recovery::left_behind(ed, Some(b"")).is_empty()
    {
        ed.warn("Text with no name was never saved. Use :recover to get it back.");
    }
    Ok(())
}

fn run_late_commands(ed: &mut Editor, arguments: &Arguments) -> Result {
    if arguments.ex {
        let last = ed.last_line();
        ed.go_to_line(last);
    }
    arguments.first_place.iter().for_each(|command| run_command(ed, "command line", command));
    for late in &arguments.late {
        match late {
            Late::Command(command) => run_command(ed, "command line", command),
            Late::Source(name) => {
                run_command(ed, "command line", &[&b"source "[..], &modifiers::escape_name(name)].concat())
            }
        }
    }
    Ok(())
}

fn enter(ed: &mut Editor, arguments: &Arguments) -> Result {
    ed.script.set_vim("vim_did_enter", 1i64);
    ed.fire(Event::VimEnter)?;
    // An answer that comes after the editor has ended would reach the shell, so it is asked only on demand.
    if (ed.listens_to(Event::TermResponse) || ed.listens_to(Event::TermResponseAll))
        && ed.front_end.kind() == FrontEndKind::Terminal
    {
        ed.front_end.request(Request::Raw(b"\x1b[>c".into()));
    }
    if let Some(name) = &arguments.keys_file {
        let keys = std::fs::read(path::to_path(name))
            .map_err(|_| err!(0, "Cannot open for reading: \"{}\"", String::from_utf8_lossy(name)))?;
        ed.typeahead.push_back(&key::from_bytes(&keys), Source::TYPED);
    }
    Ok(())
}

/// `-es`: runs the lines of standard input, and exits at its end.
fn run_batch(ed: &mut Editor) -> ! {
    let next_line = || std::io::stdin().lock().split(b'\n').next()?.ok();
    while let Some(line) = next_line() {
        if let Err(error) = script::run_typed(ed, &line, &mut |_| next_line()) {
            ed.report_uncaught(error);
        }
    }
    quit::exit(ed, 0)
}
