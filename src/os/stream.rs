//! Pipes and sockets that never make the core wait: each direction has a thread.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

/// How many reads may wait for the core. Past that the other side is made to wait.
const BACKLOG: usize = 16;

/// What is read comes through the receiver, which is cut off at the end. `wake` is called for both.
pub fn reader(mut source: impl Read + Send + 'static, wake: impl Fn() + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(BACKLOG);
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while source
            .read(&mut buffer)
            .is_ok_and(|count| count > 0 && sender.send(buffer[..count].to_vec()).is_ok())
        {
            wake();
        }
        drop(sender);
        wake();
    });
    receiver
}

/// The sink is closed once the sender is dropped and all is written.
pub fn writer(mut sink: impl Write + Send + 'static) -> Sender<Vec<u8>> {
    let (sender, receiver) = mpsc::channel::<Vec<u8>>();
    std::thread::spawn(move || receiver.iter().try_for_each(|bytes| sink.write_all(&bytes)));
    sender
}

pub enum Socket {
    Tcp(TcpStream),
    #[cfg(unix)]
    Unix(std::os::unix::net::UnixStream),
}

impl Socket {
    /// `address` is `host:port` or `unix:path`.
    pub fn connect(address: &str, limit: Duration) -> io::Result<Socket> {
        #[cfg(unix)]
        if let Some(path) = address.strip_prefix("unix:") {
            return std::os::unix::net::UnixStream::connect(path).map(Socket::Unix);
        }
        let connected =
            address.to_socket_addrs()?.find_map(|address| TcpStream::connect_timeout(&address, limit).ok());
        let stream = connected.ok_or(io::ErrorKind::ConnectionRefused)?;
        stream.set_nodelay(true).map(|()| Socket::Tcp(stream))
    }

    pub fn try_clone(&self) -> io::Result<Socket> {
        match self {
            Socket::Tcp(stream) => stream.try_clone().map(Socket::Tcp),
            #[cfg(unix)]
            Socket::Unix(stream) => stream.try_clone().map(Socket::Unix),
        }
    }
}

/// Dropping one handle ends the connection for its clones too, so the reading thread ends as well.
impl Drop for Socket {
    fn drop(&mut self) {
        let _ = match self {
            Socket::Tcp(stream) => stream.shutdown(Shutdown::Both),
            #[cfg(unix)]
            Socket::Unix(stream) => stream.shutdown(Shutdown::Both),
        };
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Socket::Tcp(stream) => stream.read(buffer),
            #[cfg(unix)]
            Socket::Unix(stream) => stream.read(buffer),
        }
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Socket::Tcp(stream) => stream.write(bytes),
            #[cfg(unix)]
            Socket::Unix(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
