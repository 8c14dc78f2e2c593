//! Copies of one program, started as threads need them and replaced when they fail.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use bladewright_abi::object::method;
use bladewright_api::{Error, Result};
use serde_json::Value;

use super::Trials;
use super::child::{Child, Launch};
use crate::protocol::{Host, Service};

pub struct Pool {
    launch: Launch,
    trials: Trials,
    idle: Mutex<Vec<Child>>,
    /// How many more calls may run at once.
    vacancies: Mutex<usize>,
    vacated: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Pool {
    pub(super) fn new(launch: Launch, size: usize, trials: Trials) -> Self {
        let (idle, vacated) = Default::default();
        Self { launch, trials, idle, vacancies: Mutex::new(size), vacated }
    }

    fn run(&self, request: Value, host: Host) -> Result<Value> {
        let idle = std::iter::from_fn(|| lock(&self.idle).pop())
            .filter_map(Child::if_own)
            .find_map(|mut child| child.is_ready().then_some(child));
        let mut child = idle.map_or_else(|| Child::start(&self.launch), Ok)?;
        let answer = child.call(request, host, &self.trials);
        if child.is_ready() {
            lock(&self.idle).push(child);
        }
        answer
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        lock(&self.idle).drain(..).filter_map(Child::if_own).for_each(drop);
    }
}

impl Service for Pool {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        // An optimiser waits on other calls, so it must not hold a place that they need.
        if request["call"] == method::MINIMIZE {
            return self.run(request, host);
        }
        let vacancy = self.vacated.wait_while(lock(&self.vacancies), |count| *count == 0);
        *vacancy.unwrap_or_else(PoisonError::into_inner) -= 1;
        let answer = self.run(request, host);
        *lock(&self.vacancies) += 1;
        self.vacated.notify_one();
        answer
    }

    fn reserve(&self) -> Result<Box<dyn Service>> {
        Ok(Box::new(Reserved(Mutex::new(Child::start(&self.launch)?), self.trials.clone())))
    }
}

/// A process that holds the state of a run, and so cannot be replaced.
struct Reserved(Mutex<Child>, Trials);

impl Service for Reserved {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        let mut child = lock(&self.0);
        match child.is_ready() {
            true => child.call(request, host, &self.1),
            false => Err(Error::plugin("its process ended between two time steps")),
        }
    }
}
