//! The digests by which a result names the exact builds of its models.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bladewright_abi::host::Provider;
use sha2::{Digest, Sha256};

/// The file that the engine and the built-in models are linked into, unless that is the program.
pub(crate) static HOST_FILE: OnceLock<PathBuf> = OnceLock::new();

/// The SHA-256 of the file that the engine is linked into.
pub fn host_digest() -> String {
    static DIGEST: OnceLock<String> = OnceLock::new();
    let file = || HOST_FILE.get().cloned().or_else(|| std::env::current_exe().ok());
    DIGEST.get_or_init(|| file().map(|file| file_digest(&file)).unwrap_or_default()).clone()
}

/// The SHA-256 of the library or manifest that a model came from.
pub(crate) fn model_digest(provider: &Provider) -> String {
    match &provider.path {
        Some(path) => provider.digest.get_or_init(|| file_digest(path)).clone(),
        None => host_digest(),
    }
}

/// Empty if the file cannot be read.
pub(crate) fn file_digest(path: &Path) -> String {
    std::fs::read(path).map(|bytes| format!("{:x}", Sha256::digest(bytes))).unwrap_or_default()
}
