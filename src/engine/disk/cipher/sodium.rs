//! `xchacha20` and `xchacha20v2`: a key from Argon2, and libsodium's secret stream in pieces of 8 KB.

use std::io;

use argon2::{Algorithm, Argon2, Block, Params, Version};
use crypto_secretstream::{Header, Key, PullStream, PushStream, Stream, Tag};
use rand_core::OsRng;

use super::{Method, incomplete, random};
use crate::base::error::{Error, Result, bail, err};
use crate::engine::formats::binary::Binary;

const PIECE: usize = 8192;

pub type Salt = [u8; 16];

/// What making the key takes.
#[derive(Clone, Copy)]
pub struct Cost {
    passes: u64,
    bytes: u64,
    /// 1 is Argon2i, and 2 is Argon2id.
    algorithm: u64,
}

impl Cost {
    /// What libsodium calls interactive. Vim writes no other.
    pub const USUAL: Cost = Cost { passes: 2, bytes: 64 << 20, algorithm: 2 };
    /// What it calls sensitive, the most that it has a name for.
    const MOST: Cost = Cost { passes: 4, bytes: 1 << 30, algorithm: 2 };

    fn work(self) -> u64 {
        self.passes.saturating_mul(self.bytes)
    }

    pub fn key(self, password: &[u8], salt: &Salt) -> Result<[u8; Key::BYTES]> {
        if self.bytes > Cost::MOST.bytes || self.work() > Cost::MOST.work() {
            bail!(1196, "Cannot decrypt header, it asks for too much work or memory");
        }
        let algorithm = match self.algorithm {
            1 => Algorithm::Argon2i,
            2 => Algorithm::Argon2id,
            _ => return Err(failed()),
        };
        let params =
            Params::new((self.bytes / 1024) as u32, self.passes as u32, 1, None).map_err(|_| failed())?;
        let (mut memory, mut key) = (Vec::new(), [0; Key::BYTES]);
        let reserved = memory.try_reserve_exact(params.block_count());
        reserved.map_err(|_| err!(1197, "Cannot allocate_buffer for encryption"))?;
        memory.resize(params.block_count(), Block::new());
        let argon = Argon2::new(algorithm, Version::V0x13, params);
        argon.hash_password_into_with_memory(password, salt, &mut key, &mut memory).map_err(|_| failed())?;
        Ok(key)
    }
}

fn failed() -> Error {
    err!(1200, "Decryption failed!")
}

pub fn unusable(why: impl ToString) -> io::Error {
    io::Error::other(why.to_string())
}

pub fn decrypt(method: Method, password: &[u8], mut input: Binary) -> Result<Vec<u8>> {
    // The seed is there for the sake of the other methods.
    let (salt, _seed) = input.array().zip(input.take(8)).ok_or_else(incomplete)?;
    let mut stated =
        || Some(Cost { passes: input.little(8)?, bytes: input.little(8)?, algorithm: input.little(4)? });
    let cost = if method == Method::XChaCha20 { Cost::USUAL } else { stated().ok_or_else(incomplete)? };
    if input.0.is_empty() {
        return Ok(Vec::new());
    }
    let header = Header::from(input.array().ok_or_else(incomplete)?);
    let mut stream = PullStream::init(header, &cost.key(password, &salt)?.into());
    let (mut text, mut last) = (Vec::with_capacity(input.0.len()), Tag::Message);
    for piece in input.0.chunks(PIECE + Stream::ABYTES) {
        let mut piece = piece.to_vec();
        if last == Tag::Final {
            return Err(failed());
        }
        last = stream.pull(&mut piece, &[]).map_err(|_| failed())?;
        text.extend(piece);
    }
    // Vim leaves the last piece unmarked if a line end has just filled it.
    if last != Tag::Final && !(text.len().is_multiple_of(PIECE) && text.ends_with(b"\n")) {
        bail!(1201, "Decryption failed: pre-mature end of file!");
    }
    Ok(text)
}

pub fn encrypt(method: Method, password: &[u8], text: &[u8], file: &mut Vec<u8>) -> io::Result<()> {
    let (salt, cost) = (random()?, Cost::USUAL);
    file.extend(salt.iter().chain(&random::<8>()?));
    if method == Method::XChaCha20v2 {
        file.extend(cost.passes.to_le_bytes().iter().chain(&cost.bytes.to_le_bytes()));
        file.extend((cost.algorithm as u32).to_le_bytes());
    }
    if text.is_empty() {
        return Ok(());
    }
    let (header, mut stream) = PushStream::init(OsRng, &cost.key(password, &salt).map_err(unusable)?.into());
    file.extend(header.as_ref());
    for (piece, number) in text.chunks(PIECE).zip(1..) {
        let (mut piece, is_last) = (piece.to_vec(), number * PIECE >= text.len());
        stream.push(&mut piece, &[], if is_last { Tag::Final } else { Tag::Message }).map_err(unusable)?;
        file.extend(piece);
    }
    Ok(())
}
