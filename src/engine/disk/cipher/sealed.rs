//! The encryption of our journals and undo files, which is the same whatever 'cryptmethod' is: a salt, the
//! header of a secret stream, and then its pieces, each after its length in four bytes.

use std::io::{self, Read, Write};
use std::sync::{Mutex, PoisonError};

use crypto_secretstream::{Header, Key, PullStream, PushStream, Stream, Tag};
use rand_core::OsRng;

use super::random;
use super::sodium::{Cost, Salt, unusable};

const LONGEST_PIECE: usize = 1 << 16;

/// Making a key takes a tenth of a second, so each password gets one salt for as long as the editor runs.
fn key_for_writing(password: &[u8]) -> io::Result<(Salt, Key)> {
    type Made = (Vec<u8>, Salt, [u8; Key::BYTES]);
    static MADE: Mutex<Vec<Made>> = Mutex::new(Vec::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&(_, salt, key)) = made.iter().find(|known| known.0 == password) {
        return Ok((salt, key.into()));
    }
    let salt = random()?;
    let key = Cost::USUAL.key(password, &salt).map_err(unusable)?;
    made.push((password.into(), salt, key));
    Ok((salt, key.into()))
}

/// Encrypts what is written to it, if it has a password.
pub struct Sealing<W> {
    pub out: W,
    stream: Option<PushStream>,
}

impl<W: Write> Sealing<W> {
    pub fn new(mut out: W, password: &[u8]) -> io::Result<Sealing<W>> {
        if password.is_empty() {
            return Ok(Sealing { out, stream: None });
        }
        let (salt, key) = key_for_writing(password)?;
        let (header, stream) = PushStream::init(OsRng, &key);
        out.write_all(&[&salt[..], header.as_ref()].concat())?;
        Ok(Sealing { out, stream: Some(stream) })
    }
}

impl<W: Write> Write for Sealing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(stream) = &mut self.stream else { return self.out.write(bytes) };
        let len = bytes.len().min(LONGEST_PIECE);
        let mut piece = bytes[..len].to_vec();
        stream.push(&mut piece, &[], Tag::Message).map_err(unusable)?;
        self.out.write_all(&[&(piece.len() as u32).to_le_bytes(), &piece[..]].concat()).map(|()| len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// All that comes before any damage. With a wrong password that is nothing.
pub fn unseal(input: &mut impl Read, password: &[u8]) -> Vec<u8> {
    fn array<const N: usize>(input: &mut impl Read) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        input.read_exact(&mut bytes).ok().map(|()| bytes)
    }
    let mut text = Vec::new();
    let mut read = || -> Option<()> {
        let (salt, header) = (array(input)?, Header::from(array(input)?));
        let mut stream = PullStream::init(header, &Cost::USUAL.key(password, &salt).ok()?.into());
        loop {
            let len = u32::from_le_bytes(array(input)?) as usize;
            let mut piece = vec![0; Some(len).filter(|&len| len <= LONGEST_PIECE + Stream::ABYTES)?];
            input.read_exact(&mut piece).ok()?;
            stream.pull(&mut piece, &[]).ok()?;
            text.extend(piece);
        }
    };
    read();
    text
}
