//! The commands and functions for spelling.

use std::ops::ControlFlow;

use super::{Addresses, Args, ExCommand};
use crate::action::display::spelling::word_files::{self, Keeping, Order, Ruling};
use crate::action::display::spelling::{self, suggesting};
use crate::action::files::expand;
use crate::action::workspace::buffers::editing;
use crate::action::workspace::windows::{self, Split};
use crate::base::bytes::{ByteSlice, Scan, cat};
use crate::base::error::{Result, err};
use crate::command::builtin::{Arguments, Builtin};
use crate::editor::Editor;
use crate::engine::script::{Value, list};
use crate::engine::spelling::{Flaw, Words};
use crate::engine::text::Text;
use crate::state::opt;

const fn ruling(name: &'static str, run: crate::command::parser::Run) -> ExCommand {
    ExCommand::new(name, run).range(Addresses::Number).bang().needs_argument()
}

pub const COMMANDS: &[ExCommand] = &[
    ruling("spe[llgood]", |e, a| rule(e, a, Ruling::Has(None))).doc("Mark a word as good, with ! until exit"),
    ruling("spellw[rong]", |e, a| rule(e, a, Ruling::Has(Some(Flaw::Bad)))).doc("Mark a word as wrong"),
    ruling("spellra[re]", |e, a| rule(e, a, Ruling::Has(Some(Flaw::Rare)))).doc("Mark a word as rare"),
    ruling("spellu[ndo]", |e, a| rule(e, a, Ruling::TakenBack)).doc("Take back what was said about a word"),
    ExCommand::new("spellr[epall]", |e, _| spelling::repeat_replacement(e))
        .modifies()
        .doc("Repeat the last z= wherever that word is"),
    ExCommand::new("spelli[nfo]", info).doc("List the dictionaries and word lists in use"),
    ExCommand::new("spelld[ump]", dump)
        .bang()
        .doc("Open a window with all words, with ! and how often each was seen"),
    ExCommand::new("mksp[ell]", make)
        .bang()
        .needs_argument()
        .completes("file")
        .doc("Make a spell file from word lists, or from .aff and .dic files"),
];

pub const FUNCTIONS: &[Builtin] = &[
    Builtin::new(
        "spellbadword(?string): list<string>",
        bad_word,
        "The first mistake in a text or from the cursor on, and its kind",
    ),
    Builtin::new(
        "spellsuggest(string, ?number, ?bool): list<string>",
        suggestions,
        "Words that may have been meant",
    ),
    Builtin::new("soundfold(string): string", sound_of, "How a word sounds"),
];

fn rule(editor: &mut Editor, args: &Args, ruling: Ruling) -> Result {
    word_files::rule(
        editor,
        args.text,
        ruling,
        if args.bang { Keeping::UntilExit } else { Keeping::InFile(args.range.last) },
    )
}

fn info(editor: &mut Editor, _: &Args) -> Result {
    for source in editor.active_speller()?.sources() {
        editor.print_line(cat!("file: ", source.file));
        if let Words::Vim(language) = &source.words {
            language.info.lines().for_each(|line| editor.print_line(line));
        }
    }
    editor.print_line("");
    Ok(())
}

fn dump(editor: &mut Editor, args: &Args) -> Result {
    /// A small file can describe more words than any memory holds.
    const MOST_WORDS: usize = 50_000_000;
    let (speller, languages, mut words) =
        (editor.active_speller()?, editor.get(opt::SPELLLANG), Text::default());
    let outcome = speller.dump(args.bang, &mut |line| {
        words.push(line);
        if words.line_count() < MOST_WORDS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    windows::split(editor, Split::by_modifiers(editor, false, None))?;
    editing::edit_file(editor, b"", &Default::default())?;
    editor.buffer_mut().reset_text(words);
    editor.set(opt::SPELLLANG, languages);
    editor.set(opt::SPELL, true);
    outcome.continue_value().ok_or_else(|| err!(845, "Insufficient memory, word list will be incomplete"))
}

fn make(editor: &mut Editor, args: &Args) -> Result {
    let rest = args.text.strip_prefix(b"-ascii");
    let names = expand::names(editor, rest.unwrap_or(args.text).skip_white())?;
    word_files::make(
        editor,
        &Order { names: &names, is_ascii: rest.is_some(), force: args.bang, is_verbose: true },
    )
}

fn sound_of(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (word, speller) = (args.string(0)?, editor.active_speller().ok());
    Ok(speller.and_then(|speller| speller.sound_of(&word)).map_or(word.into(), Value::from))
}

fn bad_word(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (speller, given) = (editor.speller()?, args.string(0)?);
    let (found, text) = if args.has(0) {
        (editor.buffer().mistakes_in(&speller, &given, None, 0..0).into_iter().next(), given.to_vec())
    } else {
        (spelling::mistake_at_cursor(editor), editor.line().to_vec())
    };
    let Some((word, flaw)) = found else { return Ok(list!["", ""].into()) };
    if !args.has(0) {
        let start = editor.cursor().with_col(word.start);
        editor.set_cursor(start);
    }
    Ok(list![&text[word], flaw.name()].into())
}

/// Each suggestion comes with the text after the bad word.
fn suggestions(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (text, most, needs_capital) =
        (args.string(0)?, args.number_or(1, 25)?.max(0) as usize, args.flag(2)?);
    editor.speller()?;
    let found = suggesting::suggest(editor, &text, spelling::word_len(editor, &text), most, needs_capital)?;
    Ok(found.into_iter().map(|it| cat!(it.text, text.after(it.replaces))).collect())
}
