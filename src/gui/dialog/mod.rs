//! Dialogs, drawn over the text. Each is the same form (a message, fields, a list, check boxes and
//! buttons) with a [`Purpose`] that fills it and reads it.

mod field;
mod files;
mod fuzzy;
#[cfg(test)]
mod tests;
mod view;

use field::Field;

use super::chrome::Target;
use super::font::FontSpec;
use super::keyboard::Stroke;
use crate::protocol::{self, Answer, Browse, Choice, Find, FindAction};

/// What the user asked of a dialog.
#[derive(Debug, PartialEq)]
pub enum Outcome {
    Stay,
    Close(Answer),
    Find(Find),
}

enum Purpose {
    Question,
    Palette,
    Font(FontSpec),
    Files(Browse),
    Find,
}

struct Button {
    text: String,
    mnemonic: Option<usize>,
}

impl Button {
    fn new(text: &str) -> Button {
        Button { text: text.replacen('&', "", 1), mnemonic: text.find('&') }
    }

    /// Without a mark, the first letter picks the button.
    fn is_picked_by(&self, key: char) -> bool {
        let letter = self.text[self.mnemonic.unwrap_or(0)..].chars().next();
        letter.is_some_and(|letter| letter.to_lowercase().eq(key.to_lowercase()))
    }
}

#[derive(Default)]
struct List {
    choices: Vec<Choice>,
    /// The indices of the choices that match the filter, best first.
    matching: Vec<usize>,
    selected: usize,
    first: usize,
}

impl List {
    fn new(choices: Vec<Choice>) -> List {
        List { matching: (0..choices.len()).collect(), choices, ..List::default() }
    }

    fn filter(&mut self, query: &str) {
        (self.matching, self.selected) = (fuzzy::rank(&self.choices, query), 0);
    }

    fn step(&mut self, rows: isize) {
        self.selected = self.selected.saturating_add_signed(rows).min(self.matching.len().saturating_sub(1));
    }

    fn chosen(&self) -> Option<usize> {
        self.matching.get(self.selected).copied()
    }
}

pub struct Dialog {
    purpose: Purpose,
    pub title: String,
    pub message: String,
    fields: Vec<Field>,
    list: Option<List>,
    checks: Vec<(&'static str, bool)>,
    buttons: Vec<Button>,
    default: usize,
    pub focus: Target,
}

impl Dialog {
    fn new(purpose: Purpose, title: &str, fields: Vec<Field>, buttons: &[&str]) -> Dialog {
        Dialog {
            purpose,
            title: title.into(),
            message: String::new(),
            focus: if fields.is_empty() { Target::Button(0) } else { Target::Field(0) },
            fields,
            list: None,
            checks: Vec::new(),
            buttons: buttons.iter().map(|text| Button::new(text)).collect(),
            default: 0,
        }
    }

    pub fn question(asked: protocol::Dialog) -> Dialog {
        let fields = asked.input.iter().map(|text| Field::new("", text)).collect();
        let buttons: Vec<&str> = asked.buttons.iter().map(String::as_str).collect();
        let mut dialog = Dialog::new(Purpose::Question, &asked.title, fields, &buttons);
        (dialog.message, dialog.default) = (asked.message, asked.default);
        if asked.input.is_none() {
            dialog.focus = Target::Button(asked.default);
        }
        dialog
    }

    pub fn palette(choices: Vec<Choice>) -> Dialog {
        let fields = vec![Field::new("Find a menu item or command", "")];
        Dialog { list: Some(List::new(choices)), ..Dialog::new(Purpose::Palette, "", fields, &[]) }
    }

    pub fn font_picker(current: FontSpec, families: Vec<String>) -> Dialog {
        let fields = vec![Field::new("Family", ""), Field::new("Size", &current.points.to_string())];
        let mut list =
            List::new(families.into_iter().map(|label| Choice { label, ..Choice::default() }).collect());
        list.selected = list.choices.iter().position(|choice| choice.label == current.family).unwrap_or(0);
        Dialog {
            list: Some(list),
            ..Dialog::new(Purpose::Font(current), "Font", fields, &["Select", "Cancel"])
        }
    }

    pub fn find(text: &str, replace: bool) -> Dialog {
        let mut fields = vec![Field::new("Find", text)];
        fields.extend(replace.then(|| Field::new("Replace with", "")));
        let (title, buttons): (_, &[&str]) = match replace {
            true => ("Find and Replace", &["Find &Next", "&Replace", "Replace &All", "&Close"]),
            false => ("Find", &["Find &Next", "&Close"]),
        };
        let checks = vec![("Whole word", false), ("Match case", false), ("Backward", false)];
        Dialog { checks, ..Dialog::new(Purpose::Find, title, fields, buttons) }
    }

    /// Whether it keeps the pointer from the text behind it.
    pub fn is_modal(&self) -> bool {
        !matches!(self.purpose, Purpose::Find)
    }

    /// The font that the picker is on, which the text behind it shows.
    pub fn previewed_font(&self) -> Option<FontSpec> {
        let (Purpose::Font(current), Some(list)) = (&self.purpose, &self.list) else { return None };
        let points = self.fields[1].text.trim().parse().ok().filter(|points| (4.0..=200.0).contains(points));
        let family = list.choices[list.chosen()?].label.clone();
        Some(FontSpec { family, points: points.unwrap_or(current.points), ..FontSpec::default() })
    }

    /// The list's selected row while a field has the keys, as a screen reader should hear it.
    pub fn spoken_focus(&self) -> Target {
        self.list
            .as_ref()
            .filter(|list| list.selected > 0)
            .map_or(self.focus, |list| Target::ListRow(list.selected))
    }

    pub fn scroll(&mut self, rows: isize) {
        self.list.iter_mut().for_each(|list| list.step(rows));
    }

    pub fn click(&mut self, target: Option<Target>) -> Outcome {
        match target {
            Some(Target::Button(index)) => return self.press(index),
            Some(Target::Check(index)) => {
                self.checks.get_mut(index).into_iter().for_each(|check| check.1 ^= true)
            }
            Some(field @ Target::Field(_)) => self.focus = field,
            Some(Target::ListRow(row)) => {
                let again =
                    self.list.as_mut().is_some_and(|list| std::mem::replace(&mut list.selected, row) == row);
                match self.purpose {
                    Purpose::Palette => return self.press(0),
                    Purpose::Files(_) => return self.click_file(again),
                    _ => {}
                }
            }
            Some(Target::Blank) => {}
            _ if matches!(self.purpose, Purpose::Palette) => return Outcome::Close(Answer::None),
            _ => {}
        }
        Outcome::Stay
    }

    pub fn key(&mut self, stroke: &Stroke) -> Outcome {
        let picked = |key: &char| self.buttons.iter().position(|button| button.is_picked_by(*key));
        match (stroke, self.focus) {
            (Stroke::Escape, _) => return Outcome::Close(Answer::None),
            (Stroke::Enter | Stroke::Char(' '), Target::Button(index)) => return self.press(index),
            (Stroke::Enter, _) => return self.press(self.default),
            (Stroke::Char(' '), check @ Target::Check(_)) => return self.click(Some(check)),
            (Stroke::Alt(key), _) | (Stroke::Char(key), Target::Button(_)) => {
                return picked(key).map_or(Outcome::Stay, |index| self.press(index));
            }
            (Stroke::Up, _) => self.step_list(-1),
            (Stroke::Down, _) => self.step_list(1),
            (Stroke::PageUp, _) => self.step_list(-8),
            (Stroke::PageDown, _) => self.step_list(8),
            (Stroke::Tab, _) | (Stroke::Right, Target::Button(_)) => self.move_focus(1),
            (Stroke::BackTab, _) | (Stroke::Left, Target::Button(_)) => self.move_focus(-1),
            (_, Target::Field(index)) => self.edit(index, stroke),
            _ => {}
        }
        Outcome::Stay
    }

    fn step_list(&mut self, rows: isize) {
        self.scroll(rows);
        if matches!(self.purpose, Purpose::Files(_)) {
            self.name_selected_file();
        }
    }

    fn edit(&mut self, index: usize, stroke: &Stroke) {
        let changed = self.fields[index].edit(stroke);
        if let Some(list) = self.list.as_mut().filter(|_| changed && index == 0) {
            list.filter(&self.fields[0].text);
        }
    }

    fn move_focus(&mut self, by: isize) {
        let stops: Vec<Target> = (0..self.fields.len())
            .map(Target::Field)
            .chain((0..self.checks.len()).map(Target::Check))
            .chain((0..self.buttons.len()).map(Target::Button))
            .collect();
        let at = stops.iter().position(|stop| *stop == self.focus).unwrap_or(0) as isize;
        self.focus = stops
            .get((at + by).rem_euclid(stops.len().max(1) as isize) as usize)
            .copied()
            .unwrap_or(self.focus);
    }

    fn press(&mut self, button: usize) -> Outcome {
        let answer = match &self.purpose {
            Purpose::Question => match self.fields.first() {
                None => Some(Answer::Button(button)),
                Some(field) => (button == 0).then(|| Answer::Text(field.text.clone())),
            },
            Purpose::Palette => self.list.as_ref().and_then(List::chosen).map(Answer::Button),
            _ if button + 1 == self.buttons.len() => None,
            Purpose::Font(_) => self.previewed_font().map(|font| Answer::Text(font.to_string())),
            Purpose::Files(_) => return self.accept_file(),
            Purpose::Find => {
                return Outcome::Find(Find {
                    action: [FindAction::Next, FindAction::Replace, FindAction::ReplaceAll][button.min(2)],
                    text: self.fields[0].text.clone(),
                    replacement: self.fields.get(1).map(|field| field.text.clone()).unwrap_or_default(),
                    whole_word: self.checks[0].1,
                    match_case: self.checks[1].1,
                    forward: !self.checks[2].1,
                });
            }
        };
        Outcome::Close(answer.unwrap_or(Answer::None))
    }
}
