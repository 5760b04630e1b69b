//! The keys of Insert mode completion.

use std::time::{Duration, Instant};

use super::Session;
use super::erase::allows;
use crate::action::edit::completion::{self, Offer, functions, sources};
use crate::action::edit::layout::reindent::{self, Trigger};
use crate::action::navigation::scroll;
use crate::base::bytes::Scan;
use crate::base::chars;
use crate::base::error::Result;
use crate::base::key::{Code, Key};
use crate::base::pos::Direction::{self, Backward, Forward};
use crate::command::cmdline;
use crate::command::keys::literal;
use crate::editor::Editor;
use crate::engine::script::{Dict, dict};
use crate::screen::overlay::completion_menu;
use crate::state::autocommands::events::Event;
use crate::state::display::overlays::{Completion, Occasion};
use crate::state::input::mappings::{MapKind, MapModes};
use crate::state::input::mode::CtrlX;
use crate::state::opt;
use crate::state::options::{Opt, Words};

/// The letter after CTRL-X, and the `mode` of `complete_info()`.
const KINDS: [(char, &str); 15] = [
    ('R', "register"),
    ('N', "keyword"),
    ('P', "keyword"),
    ('L', "whole_line"),
    ('F', "files"),
    ('K', "dictionary"),
    ('T', "thesaurus"),
    (']', "tags"),
    ('I', "path_patterns"),
    ('D', "path_defines"),
    ('V', "cmdline"),
    ('Q', "cmdline"),
    ('U', "function"),
    ('O', "omni"),
    ('S', "spell"),
];

fn control_letter(key: Key) -> Option<char> {
    key.as_char().filter(char::is_ascii_control).map(|c| char::from(c as u8 ^ 0x40))
}

/// Where a kind of completion looks, in the notation of 'complete'.
fn places(editor: &Editor, kind: &str, letter: Option<char>) -> String {
    match (kind, letter) {
        ("keyword", Some(_)) => ".".into(),
        ("dictionary", _) => "k".into(),
        ("thesaurus", _) => "s".into(),
        ("tags", _) => "t".into(),
        ("path_patterns", _) => ".,i".into(),
        ("path_defines", _) => "d".into(),
        _ => editor.get(opt::COMPLETE).to_string(),
    }
}

fn gather(
    editor: &mut Editor,
    kind: &str,
    letter: Option<char>,
    direction: Direction,
    occasion: Occasion,
) -> Result<Option<Offer>> {
    let lacks = |option: Opt<Words>| editor.get(option).is_empty();
    Ok(Some(match kind {
        "function" => return functions::from_option(editor, opt::COMPLETEFUNC, "completefunc"),
        "omni" => return functions::from_option(editor, opt::OMNIFUNC, "omnifunc"),
        "thesaurus" if !lacks(opt::THESAURUSFUNC) => {
            return functions::from_option(editor, opt::THESAURUSFUNC, "thesaurusfunc");
        }
        "thesaurus" | "dictionary"
            if if kind == "thesaurus" {
                lacks(opt::THESAURUS)
            } else {
                lacks(opt::DICTIONARY) && !editor.get(opt::SPELL)
            } =>
        {
            editor.warn(format!("'{kind}' option is empty"));
            editor.bell("complete");
            return Ok(None);
        }
        "files" => sources::file_names(editor)?,
        "register" => sources::from_registers(editor),
        "spell" => sources::spellings(editor)?,
        "cmdline" => {
            let before = editor.line().upto(editor.cursor().col).to_vec();
            let (col, names) = cmdline::complete::in_line(editor, &before, "cmdline")?;
            Offer::new(col, sources::plain(names))
        }
        _ => sources::from_places(
            editor,
            &places(editor, kind, letter),
            sources::Search { whole_lines: kind == "whole_line", direction, occasion },
        )?,
    }))
}

/// Whether typing a character goes on with the word, and does not end the completion.
fn extends(editor: &Editor, kind: &str, c: char) -> bool {
    match kind {
        _ if c.is_control() => false,
        "whole_line" => true,
        "files" => editor.char_sets.file_name.has_file_char(c.into()) && c != '/',
        "cmdline" | "omni" => c != ' ',
        _ => editor.buffer().keyword.has_word_char(c.into()),
    }
}

/// A key that is typed before the search is over ends it, with the matches that CTRL-N or CTRL-P has gone to,
/// and before there is a menu. Says whether that is so.
fn cut_short(editor: &mut Editor, offer: &mut Offer, direction: Direction) -> bool {
    let steps = |key: &Key| matches!(control_letter(*key), Some('N' | 'P'));
    let taken = editor.typeahead.typed_ahead().take_while(steps).count();
    let is_mapped = |key: Key| {
        let mut all = [&editor.buffer().mappings, &editor.mappings]
            .into_iter()
            .flat_map(|all| all.of(MapKind::Mapping));
        all.any(|mapping| mapping.modes.intersects(MapModes::INSERT) && mapping.starts_like(&[key]))
    };
    let is_cut =
        editor.typeahead.typed_ahead().nth(taken).is_some_and(|key| key != Key::ctrl('R') && !is_mapped(key));
    if is_cut {
        if editor.has_item(opt::COMPLETEOPT, "longest") {
            (0..taken).for_each(|_| _ = editor.key());
        }
        let surplus = offer.suggestions.len().saturating_sub(taken + 1);
        offer.suggestions.drain(if direction.is_forward() {
            offer.suggestions.len() - surplus..offer.suggestions.len()
        } else {
            0..surplus
        });
    }
    is_cut
}

impl Session {
    /// The key after CTRL-X. A command or an expression from a mapping runs meanwhile.
    fn second_key(&mut self, editor: &mut Editor, state: CtrlX) -> Result<Key> {
        editor.mode.if_inserting(|inserting| inserting.ctrl_x = Some(state));
        editor.notice_mode();
        let key = loop {
            let key = editor.key();
            let outcome = match key.code {
                Code::Ignore | Code::MouseMove => Ok(()),
                Code::Cmd | Code::ScriptCmd => cmdline::run_mapped(editor).map(drop),
                _ if key == Key::ctrl('R') && editor.typeahead.peek() == Some(Key::char('=')) => {
                    self.insert_register(editor)
                }
                _ => break Ok(key),
            };
            if let Err(error) = outcome {
                break Err(error);
            }
        };
        editor.mode.if_inserting(|inserting| inserting.ctrl_x = None);
        key
    }

    /// CTRL-N, CTRL-P or CTRL-X, when no completion is in progress.
    pub(super) fn complete(&mut self, editor: &mut Editor, letter: char) -> Result {
        if letter != 'X' && !editor.is_set(opt::COMPLETE) {
            return self.type_text(editor, &[letter as u8 ^ 0x40]);
        } else if letter != 'X' {
            return self.offer(editor, "keyword", None, Direction::forward_if(letter == 'N'));
        }
        let mut has_scrolled = false;
        loop {
            let key =
                self.second_key(editor, if has_scrolled { CtrlX::Scrolling } else { CtrlX::Choosing })?;
            let letter = if key == Key::char('s') { Some('S') } else { control_letter(key) };
            match (letter, KINDS.iter().find(|kind| Some(kind.0) == letter).filter(|_| !has_scrolled)) {
                (_, Some(&(own, kind))) => {
                    return self.offer(editor, kind, letter, Direction::forward_if(!"PL".contains(own)));
                }
                (Some(letter @ ('E' | 'Y')), _) => {
                    scroll::by_line_under_cursor(editor, Direction::forward_if(letter == 'E'));
                    has_scrolled = true;
                }
                (Some('X'), _) => has_scrolled = false,
                (Some('Z'), _) => return Ok(()),
                _ => {
                    editor.typeahead.put_back(key);
                    return Ok(());
                }
            }
        }
    }

    fn offer(
        &mut self,
        editor: &mut Editor,
        kind: &'static str,
        letter: Option<char>,
        direction: Direction,
    ) -> Result {
        self.begin_edit(editor)?;
        let Some(mut offer) = gather(editor, kind, letter, direction, Occasion::Asked)? else {
            return Ok(());
        };
        let is_slow = kind == "keyword" && letter.is_none()
            || kind == "whole_line" && editor.has_item(opt::COMPLETEOPT, "longest");
        let is_cut = is_slow && cut_short(editor, &mut offer, direction);
        self.auto_indented &= offer.suggestions.is_empty();
        completion::begin(editor, kind, letter, offer, direction)?;
        editor.completion.iter_mut().for_each(|completion| completion.has_menu &= !is_cut);
        editor.notice_mode();
        Ok(())
    }

    /// 'autocomplete': opens the menu when the user pauses after typing or erasing.
    pub(super) fn suggest(&mut self, editor: &mut Editor) -> Result {
        let edits = |key: Key| match key.code {
            Code::Char(c) => !c.is_control() || "\x08\x17".contains(c),
            code => matches!(code, Code::Backspace | Code::Delete),
        };
        let before = editor.line().upto(editor.cursor().col).last();
        if editor.completion.is_some()
            || editor.get(opt::PASTE)
            || !self.previous_key.is_none_or(edits)
            || before.is_none_or(u8::is_ascii_control)
        {
            return Ok(());
        }
        let delay = Duration::from_millis(editor.get(opt::AUTOCOMPLETEDELAY) as u64);
        if !delay.is_zero()
            && let Some(key) = editor.key_before(editor.map_modes(), Some(Instant::now() + delay))
        {
            editor.typeahead.put_back(key);
            return Ok(());
        }
        let offer = gather(editor, "keyword", None, Forward, Occasion::Typing)?;
        let Some(offer) = offer.filter(|offer| !offer.suggestions.is_empty()) else { return Ok(()) };
        self.begin_edit(editor)?;
        completion::begin(editor, "keyword", None, offer, Forward)
    }

    /// Deals with a key that belongs to the completion in progress. Any other key ends that.
    pub(super) fn completion_key(&mut self, editor: &mut Editor, key: Key) -> Result<bool> {
        let Some(current) = &editor.completion else { return Ok(false) };
        let (has_menu, text) =
            (current.has_menu, editor.line().between(current.start.col, editor.cursor().col));
        // These are the states that Vim's help calls the second and third.
        let is_open = !(current.suggestions.is_empty() || current.is_inserted && current.selected.is_some());
        let wants_menu = (current.occasion == Occasion::Typing
            || editor.get(opt::COMPLETEOPT).contains("menu"))
            && !current.suggestions.is_empty();
        let shorter = &text[..chars::prev_cluster(text, text.len())];
        let may_shorten = current.kind != "eval"
            && (!shorter.is_empty() || !text.is_empty() && current.kind == "omni")
            && (allows(editor, "start") || shorter.len() >= current.original.len());
        let is_back_at_start = current.selected.is_none() && current.typed == current.original;
        let longer = current
            .selection()
            .into_iter()
            .chain(
                current.shown.iter().map(|&index| &current.suggestions[index]).filter(|_| !is_back_at_start),
            )
            .map(|own| &own.word)
            .find(|word| word.len() > text.len());
        let page = completion_menu::area(editor).map_or(1, |area| area.rows.saturating_sub(2).max(1));
        let is_in_word = editor.buffer().keyword.has_word_char(chars::char_at(
            editor.line(),
            chars::prev_cluster(editor.line(), editor.cursor().col),
        ));
        let own_key = current.letter.filter(|letter| !"NP".contains(*letter));
        match (key.code, control_letter(key)) {
            (Code::Ignore | Code::Cmd | Code::ScriptCmd | Code::CursorHold, _) | (_, Some('R')) => {
                return Ok(false);
            }
            // The text must not move away from under its menu.
            (Code::WheelUp | Code::WheelDown | Code::WheelLeft | Code::WheelRight, _) => return Ok(has_menu),
            (Code::MouseMove, _) => return Ok(false),
            (_, Some('X')) => self.go_on(editor)?,
            (_, Some('P')) => completion::step(editor, Backward, 1, true)?,
            (Code::Backspace, _) | (_, Some('H')) if wants_menu && may_shorten => {
                self.retype(editor, shorter.to_vec())?
            }
            (_, Some('L')) if wants_menu && is_open && own_key != Some('L') => {
                let typed = longer.map_or(text, |word| word.upto(chars::next_cluster(word, text.len())));
                if typed != text {
                    self.retype(editor, typed.to_vec())?
                }
            }
            (_, Some(letter)) if letter == 'N' || Some(letter) == own_key => {
                completion::step(editor, Direction::forward_if(letter != 'L'), 1, true)?
            }
            (Code::Char('s'), _) if current.kind == "spell" && !is_open => {
                completion::step(editor, Forward, 1, true)?
            }
            (Code::Up | Code::Down, _) if has_menu => {
                completion::step(editor, Direction::forward_if(key.code == Code::Down), 1, false)?
            }
            (Code::PageUp | Code::PageDown, _) if has_menu => {
                completion::step(editor, Direction::forward_if(key.code == Code::PageDown), page, false)?
            }
            // The first letter of a word has sources of its own to ask.
            (Code::Char(_), None) if current.occasion == Occasion::Typing && !is_in_word => {
                return self.end_completion(editor, None).map(|()| false);
            }
            (Code::Char(c), _) if wants_menu && is_open && extends(editor, current.kind, c) => {
                let typed = [text.to_vec(), super::typing::text_of(editor, key)?].concat();
                self.retype(editor, typed)?
            }
            (_, Some('E')) => self.end_completion(editor, Some(false))?,
            (_, Some('Y')) if has_menu => self.end_completion(editor, Some(true))?,
            (_, Some('M' | 'J')) if has_menu && current.enter_accepts && current.preinserted.is_empty() => {
                self.end_completion(editor, Some(true))?
            }
            _ => return self.end_completion(editor, None).map(|()| false),
        }
        Ok(true)
    }

    /// Narrows the suggestions to new text. They are gathered again if those at hand may not be all.
    fn retype(&mut self, editor: &mut Editor, typed: Vec<u8>) -> Result {
        completion::narrow(editor, typed.clone())?;
        let is_outdated =
            |own: &&Completion| own.refreshes || typed.len() < own.original.len() && own.kind != "spell";
        let Some((kind, letter, occasion, original)) = editor
            .completion
            .as_ref()
            .filter(is_outdated)
            .map(|own| (own.kind, own.letter, own.occasion, own.original.clone()))
        else {
            return Ok(());
        };
        completion::drop_preinserted(editor)?;
        let Some(offer) = gather(editor, kind, letter, Forward, occasion)? else {
            return self.end_completion(editor, None);
        };
        completion::install(editor, kind, letter, offer);
        let typed = editor.completion.as_mut().map(|own| std::mem::replace(&mut own.original, original));
        completion::narrow(editor, typed.unwrap_or_default())
    }

    /// CTRL-X in a completion. The same kind again offers what follows it in other places.
    fn go_on(&mut self, editor: &mut Editor) -> Result {
        let Some(old) = editor.completion.clone() else { return Ok(()) };
        let (key, resumes_at) = (
            self.second_key(editor, CtrlX::Choosing)?,
            old.selection().filter(|_| old.is_inserted).map(|own| own.resumes_at),
        );
        let direction = Direction::forward_if(control_letter(key) == Some('N'));
        if old.kind == "cmdline" && matches!(control_letter(key), Some('V' | 'Q')) {
            return completion::step(editor, Forward, 1, true);
        }
        let from_end = editor.cursor().col.saturating_sub(old.start.col + resumes_at.unwrap_or(0));
        let word = editor.line().between(editor.cursor().col - from_end, editor.cursor().col).to_vec();
        self.end_completion(editor, None)?;
        let places = places(editor, old.kind, old.letter);
        let (col, suggestions) = match (old.kind, control_letter(key)) {
            ("keyword", Some('N' | 'P')) | ("path_patterns", Some('I')) if resumes_at.is_some() => {
                // The line may have been broken since, and only a part of the word be in this one.
                let (col, cut) = (
                    editor.cursor().col.saturating_sub(from_end),
                    from_end.saturating_sub(editor.cursor().col),
                );
                let mut suggestions = sources::continuations(editor, &places, &word, false, direction);
                suggestions.iter_mut().for_each(|own| {
                    (own.word, own.resumes_at) =
                        (own.word.after(cut).to_vec(), own.resumes_at.saturating_sub(cut))
                });
                (col, suggestions)
            }
            ("whole_line", Some('L')) if resumes_at.is_some() => {
                let suggestions = sources::continuations(editor, &places, &word, true, direction);
                self.break_line(editor)?;
                (editor.cursor().col, suggestions)
            }
            _ => {
                editor.typeahead.put_back(key);
                return self.complete(editor, 'X');
            }
        };
        completion::begin(editor, old.kind, old.letter, Offer::new(col, suggestions), direction)
    }

    /// Accepts the selected suggestion, goes back to what was typed, or leaves the text as it is.
    pub(super) fn end_completion(&mut self, editor: &mut Editor, accepts: Option<bool>) -> Result {
        if let Some((completion, accepts)) = editor.completion.as_mut().zip(accepts) {
            completion.is_inserted = accepts;
            if accepts {
                completion.typed.extend_from_slice(&completion.preinserted);
            }
            completion::show(editor)?;
            if !accepts {
                editor.script.set_vim("completed_item", Dict::new());
            }
        }
        completion::drop_preinserted(editor)?;
        let announced =
            if editor.completion.is_some() { editor.fire(Event::CompleteDonePre) } else { Ok(()) };
        let Some(ended) = completion::end(editor) else { return announced };
        // `.` types the result, not the keys that led to it.
        let text = editor.line().between(ended.start.col, editor.cursor().col).to_vec();
        completion::break_lines(editor, ended.start)?;
        let shared: usize = chars::clusters(&ended.original)
            .zip(chars::clusters(&text))
            .take_while(|(old, new)| old == new)
            .map(|(old, _)| old.1.len())
            .sum();
        self.note(
            editor,
            chars::clusters(&ended.original[shared..]).map(|_| Key::plain(Code::Backspace)).chain(
                text[shared..].split_inclusive(|&byte| byte == b'\n').flat_map(|line| {
                    let own = line.strip_suffix(b"\n");
                    literal::quoted(own.unwrap_or(line)).chain(own.map(|_| Key::ENTER))
                }),
            ),
        );
        if let Some(&last) = text.last().filter(|_| text != ended.original) {
            self.wrap_before(editor, b"")?;
            if reindent::is_triggered(editor, Key::char(last.into()), Trigger::After) {
                self.reindent(editor)?;
            }
        }
        editor.notice_mode();
        let word = ended.selection().filter(|_| accepts == Some(true)).map_or(&[][..], |own| own.own_word());
        let details = dict! { "complete_word" => word, "complete_type" => ended.kind };
        announced.and(editor.fire_with(Event::CompleteDone, None, details))
    }
}
