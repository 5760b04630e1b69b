//! Ranking the lines of a list by a few typed letters.

use crate::protocol::Choice;

/// The indices of the choices that match, best first. A description counts only by whole text.
pub fn rank(choices: &[Choice], query: &str) -> Vec<usize> {
    let query = query.trim().to_lowercase();
    let cost = |choice: &Choice| {
        cost(&choice.label.to_lowercase(), &query).or(choice
            .detail
            .to_lowercase()
            .contains(&query)
            .then_some(500))
    };
    let mut found: Vec<_> =
        choices.iter().enumerate().filter_map(|(index, choice)| Some((cost(choice)?, index))).collect();
    found.sort_unstable();
    found.into_iter().map(|(_, index)| index).collect()
}

/// Lower is better: whole text before scattered letters, starts of words before their middles.
fn cost(label: &str, query: &str) -> Option<usize> {
    let starts_word = |at: usize| !label[..at].ends_with(char::is_alphanumeric);
    if query.is_empty() {
        return Some(0);
    }
    if let Some(at) = label.find(query) {
        return Some(label.len().min(99) + if starts_word(at) { 0 } else { 100 });
    }
    let (mut from, mut cost) = (0, 200);
    for letter in query.chars().filter(|c| *c != ' ') {
        let at = from + label[from..].find(letter)?;
        cost += match () {
            _ if at == from => 0,
            _ if starts_word(at) => 10,
            _ => 120,
        };
        from = at + letter.len_utf8();
    }
    Some(cost)
}
