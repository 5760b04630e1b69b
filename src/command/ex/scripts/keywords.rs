//! The commands that are part of the language. The parser reads these itself; their rows are for
//! abbreviations, completion and `exists()`.

use crate::base::error::{Result, bail};
use crate::command::ex::{Args, ExCommand};
use crate::editor::Editor;

const fn keyword(name: &'static str, doc: &'static str) -> ExCommand {
    ExCommand::new(name, misplaced).whole_line().completes("expression").doc(doc)
}

fn misplaced(_: &mut Editor, _: &Args) -> Result {
    bail!(476, "Invalid command")
}

pub const COMMANDS: &[ExCommand] = &[
    keyword("abs[tract]", "Define a class that is only there to be extended"),
    keyword("brea[k]", "Leave a loop"),
    keyword("cal[l]", "Call a function").completes("function"),
    keyword("cat[ch]", "Deal with the exceptions that match a pattern"),
    keyword("class", "Define a class"),
    keyword("cons[t]", "Make a variable whose value cannot change"),
    keyword("con[tinue]", "Go on with the next round of a loop"),
    keyword("defe[r]", "Call a function when this one ends"),
    keyword("ec[ho]", "Show values"),
    keyword("echoc[onsole]", "Write values to standard output"),
    keyword("echoe[rr]", "Show values as an error"),
    keyword("echom[sg]", "Show values, and keep them in the message history"),
    keyword("echon", "Show values with nothing between them"),
    keyword("echow[indow]", "Show values as a message"),
    keyword("el[se]", "Start what runs when no condition held"),
    keyword("elsei[f]", "Test a further condition"),
    keyword("endc[lass]", "End a class"),
    keyword("endd[ef]", "End a Vim9 function"),
    keyword("enden[um]", "End an enum"),
    keyword("endfo[r]", "End a `:for` loop"),
    keyword("endf[unction]", "End a function"),
    keyword("en[dif]", "End an `:if`"),
    keyword("endin[terface]", "End an interface"),
    keyword("endt[ry]", "End a `:try`"),
    keyword("endw[hile]", "End a `:while` loop"),
    keyword("enu[m]", "Define a type that has a fixed list of values"),
    keyword("ev[al]", "Evaluate an expression and drop its value"),
    keyword("exe[cute]", "Run the command that expressions make"),
    keyword("exp[ort]", "Let other scripts import an item"),
    keyword("final", "Declare a variable that cannot be assigned to again"),
    keyword("fina[lly]", "Start what runs however a `:try` ends"),
    keyword("fini[sh]", "Stop reading this script"),
    keyword("for", "Loop over the items of a list, blob or string"),
    keyword("if", "Run commands if a condition holds"),
    keyword("imp[ort]", "Use what another script exports"),
    keyword("inte[rface]", "Define what some classes have in common"),
    keyword("let", "Set or list variables").completes("var"),
    keyword("lockv[ar]", "Keep variables from changing").completes("var"),
    keyword("pub[lic]", "In a class, let any code assign to a variable"),
    keyword("retu[rn]", "Leave a function"),
    keyword("stat[ic]", "In a class, declare a member of the class and not of its objects"),
    keyword("thi[s]", "In a method, the object"),
    keyword("th[row]", "Throw an exception"),
    keyword("try", "Run commands whose exceptions can be caught"),
    keyword("ty[pe]", "Give a type a name"),
    keyword("unl[et]", "Remove variables").completes("var"),
    keyword("unlo[ckvar]", "Let variables change again").completes("var"),
    keyword("va[r]", "Declare a variable"),
    keyword("wh[ile]", "Loop while a condition holds"),
];
