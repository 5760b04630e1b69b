//! TCP and local sockets.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream, ToSocketAddrs};
#[cfg(unix)]
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

#[cfg(windows)]
use uds_windows::{UnixListener, UnixStream};

use super::stream::{self, Sink, Source};
use super::{file, process};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    /// `host:port`
    Tcp(String),
    Local(PathBuf),
}

impl Address {
    /// What ends in a colon and a number is a TCP address, and anything else a path.
    pub fn guess(text: &str) -> Address {
        let is_port = |port: &str| port.bytes().all(|byte| byte.is_ascii_digit());
        match text.rsplit_once(':') {
            Some((host, port)) if is_port(port) && !host.contains('/') => {
                Address::Tcp(format!("{host}:0{port}"))
            }
            _ => Address::Local(text.into()),
        }
    }
}

pub enum Socket {
    Tcp(TcpStream),
    Local(UnixStream),
}

impl Socket {
    pub fn connect(address: &Address, limit: Duration) -> io::Result<Socket> {
        match address {
            Address::Local(path) => UnixStream::connect(path).map(Socket::Local),
            Address::Tcp(address) => {
                let connect = |address| TcpStream::connect_timeout(&address, limit).ok();
                let stream =
                    address.to_socket_addrs()?.find_map(connect).ok_or(io::ErrorKind::ConnectionRefused)?;
                stream.set_nodelay(true).map(|()| Socket::Tcp(stream))
            }
        }
    }

    /// The address of the other end. A local socket has none.
    pub fn peer(&self) -> String {
        match self {
            Socket::Tcp(stream) => stream.peer_addr().map(|address| address.to_string()).unwrap_or_default(),
            Socket::Local(_) => "unix:anonymous".into(),
        }
    }

    pub fn try_clone(&self) -> io::Result<Socket> {
        match self {
            Socket::Tcp(stream) => stream.try_clone().map(Socket::Tcp),
            Socket::Local(stream) => stream.try_clone().map(Socket::Local),
        }
    }

    pub fn hang_up(&self) -> io::Result<()> {
        match self {
            Socket::Tcp(stream) => stream.shutdown(Shutdown::Both),
            Socket::Local(stream) => stream.shutdown(Shutdown::Both),
        }
    }

    /// Its two directions, for the core.
    pub fn split(self) -> io::Result<(Source, Sink)> {
        Ok(match self {
            Socket::Local(stream) => (Source::new(stream.try_clone()?), Sink::new(stream)),
            Socket::Tcp(stream) => {
                stream.set_nodelay(true)?;
                (Source::new(stream.try_clone()?), Sink::new(stream))
            }
        })
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Socket::Tcp(stream) => stream.read(buffer),
            Socket::Local(stream) => stream.read(buffer),
        }
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Socket::Tcp(stream) => stream.write(bytes),
            Socket::Local(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Fails if others could put a socket of theirs in the folder, or reach one of ours.
fn check_private(folder: &Path) -> io::Result<()> {
    #[cfg(unix)]
    let is_closed = std::os::unix::fs::MetadataExt::mode(&folder.symlink_metadata()?) & 0o077 == 0;
    #[cfg(not(unix))]
    let is_closed = true;
    let refusal =
        || io::Error::other(format!("{} is not a folder that only you can enter", folder.display()));
    (is_closed && process::owns(folder)).then_some(()).ok_or_else(refusal)
}

/// The folder for the sockets of this user's editors, which nobody else can enter.
pub fn private_folder() -> io::Result<PathBuf> {
    let folder = match std::env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from).filter(|folder| folder.is_dir())
    {
        Some(runtime) => runtime.join("vigrid"),
        None => std::env::temp_dir().join(format!("vigrid-{}", process::user())),
    };
    file::create_private_folder(&folder).and_then(|()| check_private(&folder)).map(|()| folder)
}

/// Whether an editor listens there. A socket of the user's that nobody listens on is removed.
pub fn is_alive(path: &Path) -> bool {
    #[cfg(unix)]
    let is_socket =
        || path.symlink_metadata().is_ok_and(|it| std::os::unix::fs::FileTypeExt::is_socket(&it.file_type()));
    #[cfg(not(unix))]
    let is_socket = || path.symlink_metadata().is_ok_and(|it| it.len() == 0);
    let refusal = UnixStream::connect(path).err().map(|error| error.kind());
    if refusal == Some(io::ErrorKind::ConnectionRefused) && is_socket() && process::owns(path) {
        let _ = std::fs::remove_file(path);
    }
    refusal.is_none()
}

/// Takes connections until it is dropped.
pub struct Listener {
    pub address: Address,
    arrivals: Option<Receiver<Socket>>,
}

fn accept_on_thread(mut accept: impl FnMut() -> io::Result<Socket> + Send + 'static) -> Receiver<Socket> {
    let (sender, arrivals) = mpsc::channel();
    std::thread::spawn(move || {
        loop {
            match accept().map(|socket| sender.send(socket)) {
                Ok(Ok(())) => stream::wake(),
                Ok(Err(_)) => return,
                // Out of descriptors, which may pass.
                Err(_) => std::thread::sleep(Duration::from_millis(100)),
            }
        }
    });
    arrivals
}

impl Listener {
    /// TCP is for loopback addresses only, since whoever connects can run anything.
    pub fn open(address: &Address) -> io::Result<Listener> {
        let (address, arrivals) = match address {
            Address::Tcp(address) => {
                let addresses: Vec<SocketAddr> = address.to_socket_addrs()?.collect();
                if !addresses.iter().all(|address| address.ip().is_loopback()) {
                    return Err(io::Error::other("only a loopback address can be listened on"));
                }
                let listener = TcpListener::bind(&addresses[..])?;
                let bound = Address::Tcp(listener.local_addr()?.to_string());
                (bound, accept_on_thread(move || Ok(Socket::Tcp(listener.accept()?.0))))
            }
            Address::Local(path) => {
                let path = std::path::absolute(path)?;
                if is_alive(&path) {
                    return Err(io::ErrorKind::AddrInUse.into());
                }
                let listener = bind_privately(&path)?;
                (Address::Local(path), accept_on_thread(move || Ok(Socket::Local(listener.accept()?.0))))
            }
        };
        Ok(Listener { address, arrivals: Some(arrivals) })
    }

    pub fn accept(&self) -> Option<Socket> {
        self.arrivals.as_ref()?.try_recv().ok()
    }

    pub fn name(&self) -> String {
        match &self.address {
            Address::Tcp(address) => address.clone(),
            Address::Local(path) => path.display().to_string(),
        }
    }
}

/// The socket is never open to others, whatever folder it is in.
fn bind_privately(path: &Path) -> io::Result<UnixListener> {
    // SAFETY: `umask` only swaps a number. It takes nothing from the owner, so a file that another
    // thread makes meanwhile stays usable.
    #[cfg(unix)]
    let mask = unsafe { libc::umask(0o077) };
    let listener = UnixListener::bind(path);
    // SAFETY: as above.
    #[cfg(unix)]
    unsafe {
        libc::umask(mask)
    };
    listener
}

impl Drop for Listener {
    /// One last connection makes the thread find that nobody takes them.
    fn drop(&mut self) {
        self.arrivals = None;
        let _ = Socket::connect(&self.address, Duration::from_millis(100));
        if let Address::Local(path) = &self.address {
            let _ = std::fs::remove_file(path);
        }
    }
}
