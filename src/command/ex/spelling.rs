//! The commands and functions for spelling.

use super::{Addresses, Args, ExCommand};
use crate::action::buffers::editing;
use crate::action::display::spelling;
use crate::action::display::spelling::{Keeping, Ruling};
use crate::action::files::expand;
use crate::action::windows::{self, Split};
use crate::base::bytes::cat;
use crate::base::error::Result;
use crate::command::builtin::{Arguments, Builtin};
use crate::command::parser::unbuilt::not_available;
use crate::editor::Editor;
use crate::engine::script::{Value, list};
use crate::engine::spelling::{Flaw, WordList};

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
    ExCommand::new("spelld[ump]", dump).bang().doc("Open a window with the basic forms of all words"),
    ExCommand::new("mksp[ell]", reload)
        .bang()
        .needs_argument()
        .completes("file")
        .doc("Read a word list again that was changed"),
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
    Builtin::new(
        "soundfold(string): string",
        |_, a| Ok(a.string(0)?.into()),
        "The word itself, since Hunspell dictionaries fold no sounds",
    ),
];

fn rule(editor: &mut Editor, args: &Args, ruling: Ruling) -> Result {
    spelling::rule(
        editor,
        args.text,
        ruling,
        if args.bang { Keeping::UntilExit } else { Keeping::InFile(args.range.last) },
    )
}

fn info(editor: &mut Editor, _: &Args) -> Result {
    editor.speller()?.files.iter().for_each(|name| editor.print_line(cat!("file: ", name)));
    Ok(())
}

fn dump(editor: &mut Editor, _: &Args) -> Result {
    let speller = editor.speller()?;
    let own = speller.words.0.iter().map(|(word, &flaw)| WordList::line_for(word, flaw));
    let words =
        speller.languages.iter().flat_map(|language| language.stems()).map(String::from).chain(own).collect();
    windows::split(editor, Split::by_modifiers(editor, false, None))?;
    editing::edit_file(editor, b"", &Default::default())?;
    editor.buffer_mut().reset_text(words);
    Ok(())
}

/// Word lists are read as they are, so there is nothing to compile. Vim's `.spl` files are not made.
fn reload(editor: &mut Editor, args: &Args) -> Result {
    if !expand::names(editor, args.text)?.last().is_some_and(|name| name.ends_with(b".add")) {
        return Err(not_available());
    }
    editor.spelling.spellers.clear();
    Ok(())
}

fn bad_word(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (speller, given) = (editor.speller()?, args.string(0)?);
    let (found, text) = if args.has(0) {
        (editor.buffer().mistakes_in(&speller, None, &given).into_iter().next(), given.to_vec())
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

fn suggestions(editor: &mut Editor, args: Arguments) -> Result<Value> {
    let (most, needs_capital) = (args.number_or(1, 25)?.max(0) as usize, args.flag(2)?);
    Ok(spelling::suggest(editor, &args.string(0)?, most, needs_capital)?.into_iter().collect())
}
