//! A file of cases.

use std::path::PathBuf;

const LOOK: &str = " ?: ";

#[derive(Clone, Default)]
pub struct Case {
    /// The page's name and the line's number.
    place: String,
    /// The case's own line, for a report.
    title: String,
    /// The index of its last line before the result.
    last_line: usize,
    pub text: Vec<String>,
    pub script: Vec<String>,
    pub keys: String,
    pub looks: Vec<String>,
    pub result: Vec<String>,
    pub known_to_differ: bool,
}

impl Case {
    /// Takes what to look at off the end of `line`.
    fn without_looks(&mut self, line: &str) -> String {
        let mut parts = line.split(LOOK).map(str::to_owned);
        let first = parts.next().unwrap_or_default();
        self.looks.extend(parts);
        first
    }

    pub fn fault(&self, result: &[String]) -> Option<String> {
        let Case { place, title, .. } = self;
        let indented = |lines: &[String]| lines.join("\n        ");
        match (result == self.result, self.known_to_differ) {
            _ if self.result.is_empty() => Some(format!("{place} {title}\n  has no recorded result")),
            (true, true) => Some(format!("{place} {title}\n  no longer differs")),
            (false, false) => Some(format!(
                "{place} {title}\n  Vim:  {}\n  ours: {}",
                indented(&self.result),
                indented(result)
            )),
            _ => None,
        }
    }
}

pub struct Page {
    pub path: PathBuf,
    source: String,
    pub cases: Vec<Case>,
}

impl Page {
    pub fn read(path: PathBuf) -> Page {
        let source = std::fs::read_to_string(&path).unwrap();
        Page::parse(path, &source)
    }

    pub fn parse(path: PathBuf, source: &str) -> Page {
        let name = path.file_stem().unwrap().display();
        let (mut cases, mut setting, mut tagged) = (Vec::<Case>::new(), Case::default(), false);
        for (index, line) in source.split('\n').enumerate() {
            let place = format!("{name}:{}", index + 1);
            let rest = line.get(2..).unwrap_or_default();
            match (line.chars().next(), cases.last_mut()) {
                (None, _) => setting = Case::default(),
                (Some('#'), _) => {}
                (Some('*'), _) => tagged = true,
                (Some('|'), _) => setting.text.push(rest.strip_suffix('¬').unwrap_or(rest).into()),
                (Some(':'), _) => setting.script.push(rest.into()),
                (Some(kind @ ('>' | '!' | '?')), _) => {
                    assert!(tagged, "{place}: no help tag stands before this case");
                    let mut case = Case { place, title: line.into(), last_line: index, ..setting.clone() };
                    let first = case.without_looks(rest);
                    match kind {
                        '>' => case.keys = first,
                        '!' => case.script.push(first),
                        _ => case.looks.insert(0, first),
                    }
                    cases.push(case);
                }
                (Some(' '), Some(case)) => {
                    let line = case.without_looks(rest);
                    case.script.push(line);
                    case.last_line = index;
                }
                (Some('='), Some(case)) => case.result.push(rest.into()),
                (Some('~'), Some(case)) => case.known_to_differ = true,
                _ => panic!("{place}: this is no line of a case"),
            }
        }
        Page { source: source.into(), cases, path }
    }

    /// The page's text with other results, one for each case.
    pub fn with_results(&self, results: &[Vec<String>]) -> String {
        let mut results = self.cases.iter().zip(results).peekable();
        let mut lines = Vec::new();
        for (index, line) in self.source.split('\n').enumerate().filter(|(_, line)| !line.starts_with('=')) {
            lines.push(line.to_owned());
            if let Some((_, result)) = results.next_if(|(case, _)| case.last_line == index) {
                lines.extend(result.iter().map(|line| format!("= {line}").trim_end_matches(' ').to_owned()));
            }
        }
        lines.join("\n")
    }
}
