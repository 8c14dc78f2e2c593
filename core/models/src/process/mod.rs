//! Models in child processes: programs that a manifest names, and isolated libraries.

mod child;
mod manifest;
mod pool;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use bladewright_abi::host::Provider;
use bladewright_api::Result;

use self::child::Launch;
pub(crate) use self::manifest::Manifest;
pub use self::manifest::{is_manifest, load_manifest};
pub use self::pool::Pool;
use crate::protocol::providers;

/// How native libraries are run outside the host's process.
#[derive(Clone, Debug)]
pub struct Isolation {
    program: PathBuf,
    time_limit: Duration,
}

impl Isolation {
    /// `program` is a `bladewright` executable, and `time_limit` applies to each call of a model.
    pub fn new(program: PathBuf, time_limit: Duration) -> Self {
        Self { program, time_limit }
    }

    /// The models of a library, which only child processes ever load.
    pub fn load(&self, library: &Path, trials: &Trials) -> Result<Vec<Provider>> {
        let models = providers(self.pool(library, trials), Some(library));
        models.map_err(|error| error.at(library.display()))
    }

    /// The child processes that serve a library.
    #[doc(hidden)]
    pub fn pool(&self, library: &Path, trials: &Trials) -> Pool {
        let launch = Launch {
            program: self.program.clone(),
            arguments: vec!["plugins".into(), "serve".into(), "-vv".into(), library.into()],
            folder: None,
            label: library.file_name().unwrap_or_default().to_string_lossy().into(),
            time_limit: self.time_limit,
            prints_text: true,
        };
        Pool::new(launch, usize::MAX, trials.clone())
    }
}

/// Whether an optimiser is trying designs of its own.
///
/// While it is, a process that crashes or hangs fails one evaluation, as an iteration that does not
/// converge would. At any other time the plugin has failed.
#[derive(Clone, Debug, Default)]
pub struct Trials(Arc<AtomicUsize>);

impl Trials {
    /// Does `work` as a trial.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Running<'a>(&'a AtomicUsize);
        impl Drop for Running<'_> {
            fn drop(&mut self) {
                self.0.fetch_sub(1, Ordering::SeqCst);
            }
        }
        self.0.fetch_add(1, Ordering::SeqCst);
        let _running = Running(&self.0);
        work()
    }

    fn are_running(&self) -> bool {
        self.0.load(Ordering::SeqCst) > 0
    }
}
