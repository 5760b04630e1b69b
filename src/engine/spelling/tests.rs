use std::ops::ControlFlow;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::make::{Input, Maker};
use super::{Fault, Language, Method, Reader, Request, Sounds, Source, Speller, Words};
use crate::engine::formats::binary::{damaged, sample};

const SPL: &[u8] = sample!("tiny.utf-8.spl");
const SUG: &[u8] = sample!("tiny.utf-8.sug");

fn speller(language: Language) -> Speller {
    let mut speller = Speller::default();
    speller.add(Source { file: Vec::new(), words: Words::Vim(Rc::new(language)), regions: u8::MAX });
    speller
}

fn dumped(speller: &Speller) -> Vec<Vec<u8>> {
    let mut lines = Vec::new();
    let _ = speller.dump(true, &mut |line| {
        lines.push(line.to_vec());
        if lines.len() < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    lines
}

fn suggestions(speller: &Speller, word: &str) -> Vec<Vec<u8>> {
    let reader = Reader { speller, splitting: Default::default(), text: word.as_bytes() };
    let request = Request {
        reader,
        len: word.len(),
        needs_capital: false,
        most: 3,
        method: Method::Best,
        deadline: None,
    };
    request.suggestions().into_iter().map(|it| it.text).collect()
}

fn made(affixes: &[u8], entries: &[u8], stamp: usize) -> Language {
    let mut maker = Maker::new(b"", false);
    maker.read_dictionary(Input { name: "", bytes: affixes }, Input { name: "", bytes: entries }).unwrap();
    maker.finish(stamp).unwrap()
}

/// Whatever a language holds, what it suggests it also accepts.
fn is_consistent(language: Language) -> bool {
    let speller = speller(language);
    let offered =
        ["unloks", "sunflowerseeed", "fone"].into_iter().flat_map(|word| suggestions(&speller, word));
    !dumped(&speller).is_empty() && offered.into_iter().all(|word| speller.accepts(&word))
}

#[test]
fn we_make_what_vim_makes() {
    let vims = Language::read(SPL).unwrap();
    let ours = made(sample!("tiny.aff"), sample!("tiny.dic"), vims.sounds_stamp);
    assert_eq!(Sounds::write(&ours).unwrap(), SUG);
    assert_eq!(dumped(&speller(Language::read(&ours.write(true)).unwrap())), dumped(&speller(vims)));
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let language = Language::read(SPL).unwrap();
    // The last byte of each only shows that the disk was not full.
    assert!((0..SPL.len() - 1).all(|len| Language::read(&SPL[..len]).is_err()));
    assert!((0..SUG.len() - 1).all(|len| Sounds::read(&SUG[..len], &language).is_err()));
}

#[test]
fn a_tree_that_goes_round_is_refused() {
    let file = [&b"VIMspell\x32\xff"[..], &[0, 0, 0, 2, 1, 1, 0, 0, 0, b'a'], &[0; 8]].concat();
    assert_eq!(Language::read(&file).err(), Some(Fault::Malformed));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_spell_file_is_refused_or_usable(file in damaged(&[SPL])) {
        prop_assert!(Language::read(&file).map_or(true, is_consistent));
    }

    #[test]
    fn a_damaged_file_of_sounds_is_refused_or_usable(file in damaged(&[SUG])) {
        let language = Language::read(SPL).unwrap();
        language.sounds.get_or_init(|| Sounds::read(&file, &language).ok());
        prop_assert!(is_consistent(language));
    }

    #[test]
    fn any_affix_file_makes_a_file_that_loads(affixes in damaged(&[sample!("tiny.aff")]), entries in damaged(&[sample!("tiny.dic")])) {
        prop_assert!(Language::read(&made(&affixes, &entries, 1).write(true)).is_ok_and(is_consistent));
    }
}
