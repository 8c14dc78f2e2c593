//! The digests by which a result names the exact builds of its models.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use sha2::{Digest, Sha256};

/// The file that the engine and the built-in models are linked into, unless that is the program.
pub(crate) static HOST_FILE: OnceLock<PathBuf> = OnceLock::new();

/// The SHA-256 of a library or manifest, or of the program. A loaded file never changes for this process.
pub fn file_digest(library: Option<PathBuf>) -> String {
    static KNOWN: Mutex<BTreeMap<Option<PathBuf>, String>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let digest = known.entry(library).or_insert_with_key(|library| {
        let file = library.as_ref().or(HOST_FILE.get()).cloned();
        let bytes = file.map_or_else(std::env::current_exe, Ok).and_then(std::fs::read);
        bytes.map(|bytes| format!("{:x}", Sha256::digest(bytes))).unwrap_or_default()
    });
    digest.clone()
}
