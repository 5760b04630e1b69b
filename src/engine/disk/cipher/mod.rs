//! Vim's encrypted files, and the encryption of the files that we keep about them.

pub mod sealed;
mod sodium;
#[cfg(test)]
mod tests;
mod weak;

use std::io;

use rand_core::{OsRng, RngCore};
pub use weak::Stream;

use crate::base::error::{Error, Result, bail, err};
use crate::engine::formats::binary::Binary;

const MAGIC: &[u8] = b"VimCrypt~";

/// The values of 'cryptmethod', in the order of their numbers in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Zip,
    Blowfish,
    Blowfish2,
    XChaCha20,
    XChaCha20v2,
}

impl Method {
    pub const ALL: [Method; 5] =
        [Method::Zip, Method::Blowfish, Method::Blowfish2, Method::XChaCha20, Method::XChaCha20v2];

    pub fn name(self) -> &'static str {
        ["zip", "blowfish", "blowfish2", "xchacha20", "xchacha20v2"][self as usize]
    }

    pub fn named(name: &str) -> Method {
        Method::ALL.into_iter().find(|method| method.name() == name).unwrap_or(Method::Blowfish2)
    }

    pub fn is_weak(self) -> bool {
        matches!(self, Method::Zip | Method::Blowfish | Method::XChaCha20)
    }

    /// Whether it notices a wrong key or a damaged file.
    pub fn is_authenticated(self) -> bool {
        matches!(self, Method::XChaCha20 | Method::XChaCha20v2)
    }

    /// What the message about a file says of it.
    pub fn note(self) -> String {
        format!("[{}]", if self == Method::Zip { "crypted" } else { self.name() })
    }

    fn magic(self) -> Vec<u8> {
        [MAGIC, format!("0{}!", self as usize + 1).as_bytes()].concat()
    }

    /// That of a file which starts so.
    pub fn of(start: &[u8]) -> Result<Option<Method>> {
        match Method::ALL.into_iter().find(|method| start.starts_with(&method.magic())) {
            None if is_encrypted(start) => bail!(821, "File is encrypted with unknown method"),
            found => Ok(found),
        }
    }
}

pub fn is_encrypted(start: &[u8]) -> bool {
    start.starts_with(MAGIC) && start.len() >= MAGIC.len() + 3
}

fn incomplete() -> Error {
    err!(1198, "Decryption failed: Header incomplete!")
}

fn random<const N: usize>() -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    OsRng.try_fill_bytes(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(bytes)
}

/// Reads the start of a file or an undo file, and gives its method.
pub fn read_magic(input: &mut Binary) -> Result<Method> {
    Method::of(input.take(MAGIC.len() + 3).unwrap_or_default())?.ok_or_else(incomplete)
}

/// Reads the rest of the header, for a method that is not authenticated.
pub fn read_stream(method: Method, key: &[u8], input: &mut Binary) -> Result<Stream> {
    if method == Method::Zip {
        return Ok(Stream::zip(key));
    }
    let (salt, seed) = input.take(8).zip(input.array()).ok_or_else(incomplete)?;
    Ok(Stream::blowfish(method, key, salt, seed))
}

pub fn decrypt(file: &[u8], key: &[u8]) -> Result<Vec<u8>> {
    let mut input = Binary(file);
    let method = read_magic(&mut input)?;
    if method.is_authenticated() {
        return sodium::decrypt(method, key, input);
    }
    let mut stream = read_stream(method, key, &mut input)?;
    let mut text = input.0.to_vec();
    stream.decrypt(&mut text);
    Ok(text)
}

/// The whole file for a text. Its salt is new each time.
pub fn encrypt(mut text: Vec<u8>, method: Method, key: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = method.magic();
    let mut stream = match method {
        Method::Zip => Stream::zip(key),
        Method::Blowfish | Method::Blowfish2 => {
            let [salt, seed] = [random()?, random()?];
            file.extend([salt, seed].as_flattened());
            Stream::blowfish(method, key, &salt, seed)
        }
        Method::XChaCha20 | Method::XChaCha20v2 => {
            return sodium::encrypt(method, key, &text, &mut file).map(|()| file);
        }
    };
    stream.encrypt(&mut text);
    text.splice(..0, file);
    Ok(text)
}

/// Whether bytes are more likely what a wrong key gives than a text. One byte in nine of that is a control
/// character, and it is hardly ever UTF-8.
pub fn looks_like_noise(bytes: &[u8]) -> bool {
    let controls =
        || bytes.iter().filter(|byte| byte.is_ascii_control() && !b"\t\n\r\0".contains(byte)).count();
    match (str::from_utf8(bytes).is_ok(), bytes.len()) {
        (true, len) => len < 32 && controls() > 0,
        (false, ..200) => true,
        (false, len) => controls() > len / 50,
    }
}
