//! Ways in from other programs. All of them end in msgpack-RPC: Neovim's clients speak it
//! themselves, and `--remote`, remote windows and OLE are clients of our own.

pub mod client;
mod line_grid;
mod methods;
#[cfg(windows)]
pub mod ole;
mod rpc;
mod screen;
pub mod window;

pub use methods::metadata;
pub use rpc::serve;
pub use screen::show;
