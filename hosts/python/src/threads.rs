//! The threads on which the engine works for Python.

use std::sync::Arc;

use bladewright_engine::{Error, Result};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::Raises;

/// The stack of a program's main thread, on which the command line runs the same work.
const STACK: usize = 8 << 20;

/// A pool of our own. Rayon's global one would have no threads in a process that Python forks.
#[derive(Clone)]
pub struct Threads(Arc<ThreadPool>);

impl Threads {
    /// Starts `count` threads, or one per core if `count` is zero.
    pub fn new(count: usize) -> Result<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK).build();
        let pool =
            pool.map_err(|error| Error::input(format!("the threads cannot be started: {error}")))?;
        Ok(Self(pool.into()))
    }

    /// Does `work` on the pool, without the GIL.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> Raises<T> {
        Ok(py.detach(|| self.0.install(work))?)
    }
}
