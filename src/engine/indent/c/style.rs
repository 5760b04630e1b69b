//! The options that shape C indenting.

/// The entries of 'cinoptions' whose default is some shift widths, and those whose default is a number.
const WIDTHS: [(u8, isize); 11] = [
    (b'>', 1),
    (b':', 1),
    (b'=', 1),
    (b'g', 1),
    (b'h', 1),
    (b'p', 1),
    (b't', 1),
    (b'i', 1),
    (b'+', 1),
    (b'(', 2),
    (b'u', 1),
];
const NUMBERS: [(u8, isize); 4] = [(b'c', 3), (b'L', -1), (b')', 20), (b'*', 70)];

pub struct Style {
    amounts: [isize; 128],
    /// 'cinscopedecls'
    pub scope_words: String,
    /// 'cinwords'
    pub head_words: String,
    /// 'comments'
    pub comments: String,
    /// 'cinkeys' has `0#`, so a directive goes to the margin from wherever it is.
    pub moves_directives: bool,
}

impl Style {
    /// From 'cinoptions'.
    pub fn new(option: &str, shift_width: usize) -> Style {
        let mut amounts = [0; 128];
        let widths = WIDTHS.map(|(letter, widths)| (letter, widths * shift_width as isize));
        widths.into_iter().chain(NUMBERS).for_each(|(letter, amount)| amounts[usize::from(letter)] = amount);
        let mut rest = option.trim_start_matches(',');
        while let Some(letter) = rest.chars().next() {
            let text = &rest[letter.len_utf8()..];
            let digits = text.strip_prefix('-').unwrap_or(text);
            let (number, after) = digits
                .split_at(digits.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(digits.len()));
            let unit = after.starts_with('s').then_some(shift_width as f64);
            let size = number.parse().unwrap_or(f64::from(unit.is_some())) * unit.unwrap_or(1.0);
            if let Some(amount) = amounts.get_mut(letter as usize) {
                *amount = size.round().min(1e6) as isize * if digits.len() < text.len() { -1 } else { 1 };
            }
            rest = after[usize::from(unit.is_some())..].trim_start_matches(',');
        }
        Style {
            amounts,
            scope_words: String::new(),
            head_words: String::new(),
            comments: String::new(),
            moves_directives: true,
        }
    }

    pub fn of(&self, letter: u8) -> isize {
        self.amounts[usize::from(letter)]
    }

    pub fn has(&self, letter: u8) -> bool {
        self.of(letter) != 0
    }
}
