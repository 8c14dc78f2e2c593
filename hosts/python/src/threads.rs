//! The threads on which the engine works for Python.

use std::sync::{Arc, Mutex, PoisonError};

use bladewright_engine::{Error, Result};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::EngineResult;

/// The stack size of each thread, in bytes. It is the same as on the command line.
const STACK_SIZE: usize = 8 << 20;

/// A thread pool that starts again in a forked process, which inherits no threads. Rayon's global
/// pool could not.
#[derive(Clone)]
pub struct Threads {
    count: usize,
    /// It is locked only under the GIL, and so never while Python forks.
    pool: Arc<Mutex<ProcessPool>>,
}

impl Threads {
    /// Starts `count` threads, or one per core if `count` is zero.
    pub fn new(count: usize) -> Result<Self> {
        Ok(Self { count, pool: Arc::new(Mutex::new(ProcessPool::start(count)?)) })
    }

    /// Does `work` on the pool, without the GIL.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> EngineResult<T> {
        let threads = self.of_this_process()?;
        Ok(py.detach(|| threads.install(work))?)
    }

    fn of_this_process(&self) -> Result<Arc<ThreadPool>> {
        let mut pool = self.pool.lock().unwrap_or_else(PoisonError::into_inner);
        if pool.is_inherited() {
            *pool = ProcessPool::start(self.count)?;
        }
        Ok(pool.threads.clone())
    }
}

/// A thread pool, and the id of the process in which its threads run.
struct ProcessPool {
    threads: Arc<ThreadPool>,
    process: u32,
}

impl ProcessPool {
    fn start(count: usize) -> Result<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_SIZE).build();
        let pool =
            pool.map_err(|error| Error::input(format!("the threads cannot be started: {error}")))?;
        Ok(Self { threads: pool.into(), process: std::process::id() })
    }

    fn is_inherited(&self) -> bool {
        self.process != std::process::id()
    }
}

impl Drop for ProcessPool {
    fn drop(&mut self) {
        // Ending an inherited pool could wait for a lock that one of its threads held at the fork.
        if self.is_inherited() {
            std::mem::forget(self.threads.clone());
        }
    }
}
