//! The threads on which the engine works for Python.

use std::sync::Arc;

use bladewright_engine::{Error, Result};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::EngineResult;

/// The stack size of each thread, in bytes. It is the same as on the command line.
const STACK_SIZE: usize = 8 << 20;

/// A thread pool of our own. Rayon's global pool would have no threads in a process that Python
/// forks.
#[derive(Clone)]
pub struct Threads(Arc<ThreadPool>);

impl Threads {
    /// Starts `count` threads, or one per core if `count` is zero.
    pub fn new(count: usize) -> Result<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_SIZE).build();
        let pool =
            pool.map_err(|error| Error::input(format!("the threads cannot be started: {error}")))?;
        Ok(Self(pool.into()))
    }

    /// Does `work` on the pool, without the GIL.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> EngineResult<T> {
        Ok(py.detach(|| self.0.install(work))?)
    }
}
