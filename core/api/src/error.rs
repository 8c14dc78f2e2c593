//! The one error type that models and hosts share.

use std::fmt;

use crate::data::{choice, fixed_record};

/// The result of anything that can fail in Bladewright.
pub type Result<T> = std::result::Result<T, Error>;

choice! {
    /// Who is at fault, which decides the exit status and whether an optimiser steps back.
    pub enum ErrorKind {
        /// A model broke its contract: it crashed, or returned something unusable.
        Plugin,
        /// The input is invalid or physically impossible. At a trial step the optimiser steps back.
        Input,
        /// An iteration did not settle. At a trial step the optimiser steps back.
        NotConverged,
        /// The user stopped the run.
        Interrupted,
    }
}

fixed_record! {
    /// A failure, with a message that says what is wrong, where, and what to try.
    pub struct Error {
        /// Who is at fault.
        pub kind: ErrorKind,
        /// The text shown to the user.
        pub message: String,
        /// The key of a study that is at fault, until the host has found its line.
        #[doc(hidden)]
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schemars(skip)]
        pub key: Option<KeyFault>,
    }
}

fixed_record! {
    /// A key of a study and what is wrong with it, which the message shows as `path: cause`.
    #[doc(hidden)]
    pub struct KeyFault {
        /// The keys and list indices that lead to it. Empty for the study as a whole.
        pub path: Vec<String>,
        /// What is wrong.
        pub cause: String,
    }
}

impl Error {
    /// An error of the given kind.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message, key: None }
    }

    /// The input is invalid or physically impossible.
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// An iteration did not settle.
    pub fn not_converged(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotConverged, message)
    }

    /// A model broke its contract.
    pub fn plugin(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Plugin, message)
    }

    /// Puts the place of the failure in front of the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
