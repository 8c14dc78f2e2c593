//! Parallel work on rayon's current thread pool. Results never depend on the number of threads.

use bladewright_api::Result;
use rayon::prelude::*;

/// Does `count` jobs in parallel. Of several errors it gives the first, whatever the thread count.
pub fn in_parallel<T: Send>(
    count: usize,
    job: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    if count < 2 || rayon::current_num_threads() == 1 {
        return (0..count).map(job).collect();
    }
    (0..count).into_par_iter().map(job).collect::<Vec<_>>().into_iter().collect()
}

/// Does two jobs in parallel, unless the other threads already have work waiting, as they do while
/// an optimiser evaluates a population.
pub fn side_by_side<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let is_busy = rayon_core::current_thread_has_pending_tasks() == Some(true);
    match rayon::current_num_threads() == 1 || is_busy {
        true => (first(), second()),
        false => rayon::join(first, second),
    }
}
