//! Runs the cases of this folder, or records their results from Vim. `README.md` has the format.

mod runner;

use std::path::PathBuf;

use runner::page::Page;
use runner::process::{run_alone, run_together};

const EDITOR: &str = env!("CARGO_BIN_EXE_vigrid");

/// The pages that `$CASES` names, or all.
fn pages() -> Vec<Page> {
    let wanted = std::env::var("CASES").unwrap_or_default();
    let is_wanted = |path: &PathBuf| {
        wanted.is_empty() || wanted.split(',').any(|name| path.file_stem().is_some_and(|stem| stem == name))
    };
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let mut paths: Vec<PathBuf> = folder.map(|entry| entry.unwrap().path()).filter(is_wanted).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "cases"));
    paths.sort();
    assert!(!paths.is_empty(), "no page is called {wanted}");
    paths.into_iter().map(Page::read).collect()
}

/// A description of each case of `pages` that does not end as it should.
fn faults(pages: &[Page]) -> Vec<String> {
    let cases: Vec<_> = pages.iter().flat_map(|page| &page.cases).collect();
    let together = run_together(EDITOR, &cases);
    let doubtful = cases
        .iter()
        .zip(together)
        .filter(|(case, result)| case.known_to_differ || result.is_empty() || *result != case.result);
    let doubtful: Vec<_> = doubtful.map(|(case, _)| *case).collect();
    let alone = run_alone(EDITOR, &doubtful);
    doubtful.iter().zip(alone).filter_map(|(case, result)| case.fault(&result)).collect()
}

#[test]
fn cases_end_as_in_vim() {
    let pages = pages();
    let (faults, count) = (faults(&pages), pages.iter().map(|page| page.cases.len()).sum::<usize>());
    println!("{count} cases");
    assert!(faults.is_empty(), "{} of {count} cases:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn a_wrong_or_missing_result_is_found() {
    let source =
        "*x*\n| ‸ab\n> x\n= 1: ‸b\n> x\n= 1: ‸a\n> x\n> x\n= 1: ‸b\n~ no reason\n! qall!\n= 1: ‸ab\n";
    let faults = faults(&[Page::parse("sample".into(), source)]);
    let places: Vec<&str> = faults.iter().map(|fault| fault.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["sample:5", "sample:7", "sample:8", "sample:11"]);
}

#[test]
#[ignore = "rewrites the cases, and needs $VIM"]
fn record() {
    let vim = std::env::var("VIM").expect("$VIM names the Vim to ask");
    for page in pages() {
        let results = run_alone(&vim, &page.cases.iter().collect::<Vec<_>>());
        std::fs::write(&page.path, page.with_results(&results)).unwrap();
    }
}
