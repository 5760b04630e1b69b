//! Our text store beside ropey, on the work that an editor gives it. Each time is the best of five runs.
//!
//! The library has no public items for this, so the store's modules are compiled in here.

#![allow(dead_code, unused_imports, unused_macros, reason = "only a part of each module is used")]

#[path = "../src/base/mod.rs"]
mod base;
#[path = "../src/engine"]
mod engine {
    pub mod line;
    pub mod text;
}

use std::hint::black_box;
use std::time::Instant;

use engine::text::{BLOCK_BYTES, Text};
use ropey::Rope;

const MEGABYTE: usize = 1 << 20;

fn log(bytes: usize) -> Vec<u8> {
    let line = |n: usize| {
        format!("2026-03-01 12:00:{:02} INFO user={n} GET /search?q=café took={}ms\n", n % 60, n % 997)
    };
    let mut log = Vec::with_capacity(bytes + 100);
    (0..).map_while(|n| (log.len() < bytes).then(|| log.extend(line(n).bytes()))).for_each(drop);
    log
}

/// In blocks of whole lines, as a file is read.
fn load(mut bytes: &[u8]) -> Text {
    let mut text = Text::default();
    while !bytes.is_empty() {
        let least = BLOCK_BYTES.min(bytes.len() - 1);
        let (block, rest) = bytes.split_at(least + memchr::memchr(b'\n', &bytes[least..]).unwrap() + 1);
        text.push_file_bytes(block.to_vec());
        bytes = rest;
    }
    text
}

/// In microseconds, for one of `count` calls.
fn time<T>(count: usize, mut work: impl FnMut(usize) -> T) -> f64 {
    let mut run = || {
        let started = Instant::now();
        (0..count).for_each(|n| drop(black_box(work(n))));
        started.elapsed().as_secs_f64() * 1e6 / count as f64
    };
    (0..5).map(|_| run()).fold(f64::MAX, f64::min)
}

fn report(work: &str, ours: f64, ropey: f64) {
    println!("{work:48}{ours:12.3}{ropey:12.3}");
}

fn main() {
    println!("{:48}{:>12}{:>12}", "microseconds", "ours", "ropey");
    let bytes = log(100 * MEGABYTE);
    report("Load a log of 100 MB", time(1, |_| load(&bytes)), time(1, |_| Rope::from_reader(&bytes[..])));

    let (mut text, mut rope) = (load(&bytes), Rope::from_reader(&bytes[..]).unwrap());
    let lines = text.line_count();
    let scattered = |n: usize| n.wrapping_mul(2_654_435_761) % lines;
    report(
        "Type a character in it",
        time(1000, |n| text.edit_line(lines / 2 + n / 40 + 1, 9..9, b"x")),
        time(1000, |n| rope.insert_char(rope.line_to_char(lines / 2 + n / 40) + 9, 'x')),
    );
    report(
        "Type one at a random line",
        time(10_000, |n| text.edit_line(scattered(n) + 1, 9..9, b"x")),
        time(10_000, |n| rope.insert_char(rope.line_to_char(scattered(n)) + 9, 'x')),
    );
    report(
        "Get the next line as one slice",
        time(lines, |n| text.line(n + 1).len()),
        time(lines, |n| std::borrow::Cow::from(rope.line(n)).len()),
    );
    report(
        "Find the byte offset of a random line",
        time(100_000, |n| text.size(base::pos::LineRange::new(1, scattered(n)))),
        time(100_000, |n| rope.line_to_byte(scattered(n))),
    );
    report("Take a snapshot", time(100, |_| text.snapshot()), time(100, |_| rope.clone()));

    for megabytes in [1, 10, 100] {
        let mut bytes = b"0123456789abcdef".repeat(megabytes * MEGABYTE / 16);
        bytes.push(b'\n');
        let (mut text, mut rope, middle) =
            (load(&bytes), Rope::from_reader(&bytes[..]).unwrap(), bytes.len() / 2);
        report(
            &format!("Type in the middle of a line of {megabytes} MB"),
            time(20, |n| text.edit_line(1, middle + n..middle + n, b"x")),
            time(20, |n| rope.insert_char(middle + n, 'x')),
        );
        report(
            "  and get that line as one slice, for a pattern",
            time(5, |n| (text.edit_line(1, middle + n..middle + n, b"x"), text.line(1).len())),
            time(5, |n| (rope.insert_char(middle + n, 'x'), std::borrow::Cow::from(rope.line(0)).len())),
        );
    }
}
