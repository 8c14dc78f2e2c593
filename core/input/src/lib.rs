//! TOML documents, changes of their keys, and errors that carry a key path.
//!
//! Code that checks a table names the key at fault with [`AtKey::at_key`] or [`require`]. It needs
//! to know nothing of files: [`Document::locate`] later finds the line or the flag that set the key.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod checks;
mod document;
mod key_path;
mod open_set;
mod parse;
mod tree;
mod values;
pub mod walk;

pub use checks::{ascending, require, require_span, require_within};
pub use document::{Change, Document};
pub use key_path::{AtKey, KeyPath};
pub use open_set::read_member;
pub use parse::{parse, unknown_word};
pub use tree::{read_value, set_key, to_toml};
pub use values::{Names, Numbers};
