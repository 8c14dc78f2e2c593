//! The plugin libraries that this process has loaded, and their reloading after a rebuild.
//!
//! The system loads a path only once, and a library is never unloaded. So a new build is loaded
//! from a temporary copy, beside the old one, which the models that were made from it still use.

use std::collections::BTreeMap;
use std::env::consts::DLL_SUFFIX;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use bladewright_abi::host::Provider;
use bladewright_api::{Error, Result};

use crate::digest::{HOST_FILE, file_digest};

/// What is known of one path.
#[derive(Default)]
struct Library {
    /// The models of the build that was last loaded.
    latest: Option<(Stamp, Vec<Provider>)>,
    /// The build that was opened by this very path. The system would give it again for any other.
    original: Option<Stamp>,
}

/// What changes when a file is written or replaced.
#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    /// A copy can keep the date of its source, but not these: the inode and when it changed.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    fn of(path: &Path) -> std::io::Result<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;
        let file = path.metadata()?;
        Ok(Self {
            size: file.len(),
            modified: file.modified().ok(),
            #[cfg(unix)]
            inode: (file.ino(), file.ctime(), file.ctime_nsec()),
        })
    }
}

/// The models of the build that is now at `path`.
pub(crate) fn load_library(path: &Path) -> Result<Vec<Provider>> {
    static LIBRARIES: Mutex<BTreeMap<PathBuf, Library>> = Mutex::new(BTreeMap::new());
    let mut libraries = LIBRARIES.lock().unwrap_or_else(PoisonError::into_inner);
    libraries.entry(path.into()).or_default().load(path).map_err(|error| error.at(path.display()))
}

impl Library {
    fn load(&mut self, path: &Path) -> Result<Vec<Provider>> {
        let stamp =
            Stamp::of(path).map_err(|error| Error::plugin(format!("cannot be read: {error}")))?;
        let models = match &self.latest {
            Some((known, models)) if *known == stamp || has_content(path, models) => models.clone(),
            _ => self.open(path, stamp)?,
        };
        self.latest = Some((stamp, models.clone()));
        Ok(models)
    }

    fn open(&mut self, path: &Path, stamp: Stamp) -> Result<Vec<Provider>> {
        if self.original.is_some_and(|original| original != stamp) {
            return open_copy(path).map_err(|error| {
                let cause = "has changed since this process opened it; restart the process, \
                             because a copy of the new build failed";
                error.at(cause)
            });
        }
        // A session of Python outlives many builds, and writing over a loaded file crashes it. A
        // copy fails, though, if the library needs others that lie beside it.
        if HOST_FILE.get().is_some()
            && self.original.is_none()
            && let Ok(models) = open_copy(path)
        {
            return Ok(models);
        }
        self.original = Some(stamp);
        Provider::open(path)
    }
}

/// Whether the file holds the build that these models came from, as far as that is known.
fn has_content(path: &Path, models: &[Provider]) -> bool {
    let digest = models.first().and_then(|model| model.digest.get());
    digest.is_some_and(|digest| *digest == file_digest(path))
}

fn open_copy(path: &Path) -> Result<Vec<Provider>> {
    let uncopied = |error| Error::plugin(format!("cannot be copied: {error}"));
    let file = tempfile::Builder::new().prefix("bladewright-").suffix(DLL_SUFFIX).tempfile();
    let mut file = file.map_err(uncopied)?;
    let copied = std::fs::File::open(path).and_then(|mut from| std::io::copy(&mut from, &mut file));
    copied.map_err(uncopied)?;
    let copy = file.into_temp_path();
    let mut models = Provider::open(&copy)?;
    for model in &mut models {
        model.digest.get_or_init(|| file_digest(&copy));
        model.path = Some(path.into());
    }
    Ok(models)
}
