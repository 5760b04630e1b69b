use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::sealed::{Sealing, unseal};
use super::{Method, decrypt, encrypt, looks_like_noise};
use crate::engine::formats::binary::{damaged, sample};

const WEAK: &[&[u8]] =
    &[sample!("zip.encrypted"), sample!("blowfish.encrypted"), sample!("blowfish2.encrypted")];
const STRONG: &[&[u8]] = &[sample!("xchacha20.encrypted"), sample!("xchacha20v2.encrypted")];

fn error_number(file: &[u8]) -> Option<u16> {
    decrypt(file, b"sesame").err()?.number()
}

#[test]
fn a_text_that_fills_its_last_piece_comes_back() {
    for (method, len) in Method::ALL.into_iter().zip([0, 1, 70, 0, 2 * 8192]) {
        let text = vec![b'x'; len];
        assert_eq!(decrypt(&encrypt(text.clone(), method, b"key").unwrap(), b"key").unwrap(), text);
    }
}

#[test]
fn a_cut_file_and_a_greedy_header_are_refused() {
    let (file, header) = (STRONG[1], 12 + 16 + 8 + 20);
    assert_eq!(error_number(&file[..header - 1]), Some(1198));
    assert_eq!(error_number(&file[..header + 24 + 8192 + 17]), Some(1201));
    assert_eq!(error_number(&file[..file.len() - 1]), Some(1200));
    assert_eq!(error_number(b"VimCrypt~99!"), Some(821));
    for highest_byte in [12 + 24 + 3, 12 + 24 + 7, 12 + 32 + 3, 12 + 32 + 7] {
        let mut greedy = file.to_vec();
        greedy[highest_byte] = 0x7f;
        assert_eq!(error_number(&greedy), Some(1196));
    }
}

#[test]
fn a_wrong_key_gives_noise_and_the_right_one_does_not() {
    for file in WEAK {
        assert!(!looks_like_noise(&decrypt(file, b"sesame").unwrap()));
        assert!((0..20u8).all(|key| looks_like_noise(&decrypt(file, &[b'a' + key]).unwrap())));
    }
}

#[test]
fn a_sealed_stream_gives_all_before_the_damage() {
    let mut sealing = Sealing::new(Vec::new(), b"key").unwrap();
    ["first", "second"].iter().for_each(|piece| sealing.write_all(piece.as_bytes()).unwrap());
    let bytes = sealing.out;
    assert_eq!(unseal(&mut &bytes[..], b"key"), b"firstsecond");
    assert_eq!(unseal(&mut &bytes[..bytes.len() - 1], b"key"), b"first");
    assert_eq!(unseal(&mut &bytes[..], b"other"), b"");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_file_gives_an_error_or_no_more_than_it_had(file in damaged(WEAK)) {
        prop_assert!(decrypt(&file, b"sesame").map_or_else(|error| error.number().is_some(), |text| text.len() < file.len()));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_strong_method_gives_the_whole_text_or_none(file in damaged(STRONG)) {
        let text = decrypt(&file, b"sesame").unwrap_or_default();
        prop_assert!(text.is_empty() || text.starts_with(b"The marker") && text.ends_with(b"line 1000\n"));
    }
}
