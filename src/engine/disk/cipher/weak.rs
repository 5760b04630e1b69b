//! The ciphers that go byte by byte and notice no damage: `zip`, `blowfish` and `blowfish2`.

use blowfish::BlowfishLE;
use blowfish::cipher::{BlockEncrypt, KeyInit};
use sha2::{Digest, Sha256};

use super::Method;

const BLOCK: usize = 8;

pub enum Stream {
    /// The cipher of PKZIP, which no crate offers on its own.
    Zip([u32; 3]),
    /// Cipher feedback. `blowfish` has eight blocks to feed back into, which all start the same: its flaw.
    Blowfish { cipher: Box<BlowfishLE>, feedback: Vec<u8>, at: usize },
}

fn crc_step(state: u32, byte: u8) -> u32 {
    let mut sum = crc32fast::Hasher::new_with_initial(!state);
    sum.update(&[byte]);
    !sum.finalize()
}

impl Stream {
    pub fn zip(key: &[u8]) -> Stream {
        let mut stream = Stream::Zip([0x1234_5678, 0x2345_6789, 0x3456_7890]);
        key.iter().for_each(|&byte| stream.absorb(byte));
        stream
    }

    /// The key is hashed with the salt 1,001 times, and is in hex digits from the second time on.
    pub fn blowfish(method: Method, key: &[u8], salt: &[u8], seed: [u8; BLOCK]) -> Stream {
        let hash = |text: &[u8]| Sha256::new().chain_update(text).chain_update(salt).finalize();
        let stretched = (0..1000).fold(hash(key), |last, _| hash(format!("{last:x}").as_bytes()));
        let cipher = BlowfishLE::new_from_slice(&stretched).expect("Blowfish takes keys of 32 bytes");
        let feedback = seed.repeat(if method == Method::Blowfish { 8 } else { 1 });
        Stream::Blowfish { cipher: Box::new(cipher), feedback, at: 0 }
    }

    fn next_mask(&mut self) -> u8 {
        match self {
            Stream::Zip(keys) => {
                let low = keys[2] as u16 | 2;
                (low.wrapping_mul(low ^ 1) >> 8) as u8
            }
            Stream::Blowfish { cipher, feedback, at } => {
                if at.is_multiple_of(BLOCK) {
                    cipher.encrypt_block((&mut feedback[*at..*at + BLOCK]).into());
                }
                feedback[*at]
            }
        }
    }

    fn absorb(&mut self, plain: u8) {
        match self {
            Stream::Zip(keys) => {
                keys[0] = crc_step(keys[0], plain);
                keys[1] = keys[1].wrapping_add(keys[0] & 0xff).wrapping_mul(134_775_813).wrapping_add(1);
                keys[2] = crc_step(keys[2], (keys[1] >> 24) as u8);
            }
            Stream::Blowfish { feedback, at, .. } => {
                feedback[*at] ^= plain;
                *at = (*at + 1) % feedback.len();
            }
        }
    }

    pub fn encrypt(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            let mask = self.next_mask();
            self.absorb(*byte);
            *byte ^= mask;
        }
    }

    pub fn decrypt(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            *byte ^= self.next_mask();
            self.absorb(*byte);
        }
    }
}
