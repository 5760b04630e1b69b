//! A first line with a version, and then records that each end in a checksum.

use std::io::{self, BufRead, Read, Write};

use crate::engine::text::Text;

/// Writes one record: some numbers, and then some lines.
pub fn write(out: &mut impl Write, numbers: &[usize], lines: &Text) -> io::Result<()> {
    let mut sum = crc32fast::Hasher::new();
    let mut put = |bytes: &[u8]| {
        sum.update(bytes);
        out.write_all(bytes)
    };
    [numbers.len(), lines.line_count()]
        .iter()
        .chain(numbers)
        .try_for_each(|&number| put(&(number as u64).to_le_bytes()))?;
    lines.iter().try_for_each(|line| put(&(line.len() as u32).to_le_bytes()).and_then(|()| put(line)))?;
    out.write_all(&sum.finalize().to_le_bytes())
}

/// The next record. `None` at the end, and where the file is cut short or damaged.
pub fn read(input: &mut impl Read) -> Option<(Vec<usize>, Text)> {
    let (mut sum, mut bytes) = (crc32fast::Hasher::new(), Vec::new());
    // Memory grows only with what is really there, whatever a damaged length claims.
    let mut take = |len: usize, bytes: &mut Vec<u8>| {
        bytes.clear();
        (input.by_ref().take(len as u64).read_to_end(bytes).ok()? == len).then_some(())?;
        let before = sum.clone().finalize();
        sum.update(bytes);
        Some(before)
    };
    let number =
        |bytes: &[u8]| bytes.iter().rev().fold(0usize, |number, &byte| number << 8 | usize::from(byte));
    take(16, &mut bytes)?;
    let (count, line_count) = (number(&bytes[..8]), number(&bytes[8..]));
    take(count.checked_mul(8)?, &mut bytes)?;
    let (numbers, mut lines) = (bytes.chunks(8).map(number).collect(), Text::default());
    for _ in 0..line_count {
        take(4, &mut bytes)?;
        take(number(&bytes), &mut bytes)?;
        lines.push(&bytes);
    }
    (take(4, &mut bytes)? as usize == number(&bytes)).then_some((numbers, lines))
}

/// Whether a file starts with this line.
pub fn starts_with(input: &mut impl BufRead, line: &str) -> bool {
    let mut first = Vec::new();
    input.take(line.len() as u64).read_to_end(&mut first).is_ok() && first == line.as_bytes()
}
