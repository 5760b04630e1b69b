//! Tests that start the real binary on a display of their own, send it real events and read its
//! pixels.

mod asking;
mod chrome;
mod desktop;
mod drag;
mod exchange;
mod keys;
mod menus;
mod painting;
mod portal;
mod process;
mod remote;
