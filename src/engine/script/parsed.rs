//! What was parsed lately, since options, mappings and autocommands run the same text again and again.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Str;
use super::ast::Dialect;
use super::frame::Frame;

const MOST_TEXTS: usize = 500;
const LONGEST_TEXT: usize = 2000;

/// With the dialect and the version that it was read in.
type Known<T> = ((Dialect, u8), Rc<T>);

pub struct Parsed<T>(FxHashMap<Str, Known<T>>);

impl<T> Default for Parsed<T> {
    fn default() -> Self {
        Parsed(FxHashMap::default())
    }
}

impl<T> Parsed<T> {
    pub fn get(&self, text: &[u8], frame: &Frame) -> Option<Rc<T>> {
        self.0
            .get(text)
            .filter(|known| known.0 == (frame.dialect.get(), frame.version.get()))
            .map(|known| known.1.clone())
    }

    /// A Vim9 lambda is compiled for the place where it first runs, so a text that may have one is not kept.
    pub fn put(&mut self, text: &[u8], frame: &Frame, tree: Rc<T>) {
        if self.0.len() >= MOST_TEXTS {
            self.0.clear();
        }
        if text.len() <= LONGEST_TEXT && memchr::memmem::find(text, b"=>").is_none() {
            self.0.insert(text.into(), ((frame.dialect.get(), frame.version.get()), tree));
        }
    }
}
