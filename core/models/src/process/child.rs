//! One child process, and a call to it that ends in time whatever the child does.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use bladewright_api::{Error, ErrorKind, Result};
use serde_json::{Value, json};

use super::Trials;
use crate::protocol::{Host, parse_line, read};

/// A longer line is cut, so that endless output cannot fill the memory.
const LONGEST_LINE: u64 = 1 << 28;
/// How long a child may take to end, and its last words to arrive.
const GRACE: Duration = Duration::from_secs(2);
/// How many lines of a child's log go into the message of its crash.
const LAST_WORDS: usize = 3;

/// How to start a child.
#[derive(Clone)]
pub(super) struct Launch {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    pub folder: Option<PathBuf>,
    /// What its log lines are marked with.
    pub label: String,
    pub time_limit: Duration,
    /// Whether lines of its output that are not JSON objects are log text rather than a fault.
    pub prints_text: bool,
}

pub(super) struct Child {
    process: std::process::Child,
    /// The id of the process that started it.
    parent: u32,
    /// Pipes have no time limit, so threads stand at them.
    input: Option<Sender<String>>,
    output: Receiver<String>,
    logger: JoinHandle<()>,
    last_words: Arc<Mutex<VecDeque<String>>>,
    time_limit: Duration,
    calls: u64,
    /// Whether a call is unanswered, which leaves the child in no known state.
    busy: bool,
}

impl Child {
    pub fn start(launch: &Launch) -> Result<Self> {
        let mut command = Command::new(&launch.program);
        command.args(&launch.arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        if let Some(folder) = &launch.folder {
            command.current_dir(folder);
        }
        let mut process = command.spawn().map_err(|error| {
            Error::plugin(format!("`{}` cannot be started: {error}", launch.program.display()))
        })?;
        let (Some(mut stdin), Some(stdout), Some(stderr)) =
            (process.stdin.take(), process.stdout.take(), process.stderr.take())
        else {
            return Err(Error::plugin("its process has no pipes"));
        };

        let (input, requests) = channel::<String>();
        thread::spawn(move || requests.iter().try_for_each(|l| stdin.write_all(l.as_bytes())));

        let (replies, output) = sync_channel(1);
        let Launch { label, prints_text, time_limit, .. } = launch.clone();
        thread::spawn(move || {
            lines(stdout).try_for_each(|line| {
                let is_object = line.strip_prefix('{').is_some_and(|l| l.trim().starts_with('"'));
                if is_object || !prints_text {
                    return replies.send(line);
                }
                log(&label, &line);
                Ok(())
            })
        });

        let last_words = Arc::<Mutex<VecDeque<String>>>::default();
        let (label, words) = (launch.label.clone(), last_words.clone());
        let logger = thread::spawn(move || {
            for line in lines(stderr) {
                log(&label, &line);
                let mut words = words.lock().unwrap_or_else(PoisonError::into_inner);
                words.push_back(shortened(&line));
                if words.len() > LAST_WORDS {
                    words.pop_front();
                }
            }
        });
        let input = Some(input);
        let parent = std::process::id();
        Ok(Self {
            process,
            parent,
            input,
            output,
            logger,
            last_words,
            time_limit,
            calls: 0,
            busy: false,
        })
    }

    /// The child, unless this process is a fork of its parent. The parent still uses it then, so it
    /// is let go without being ended.
    pub fn if_own(self) -> Option<Self> {
        if self.parent == std::process::id() {
            return Some(self);
        }
        std::mem::forget(self);
        None
    }

    /// Whether it can take another call.
    pub fn is_ready(&mut self) -> bool {
        !self.busy && matches!(self.process.try_wait(), Ok(None))
    }

    pub fn call(&mut self, mut request: Value, host: Host, trials: &Trials) -> Result<Value> {
        self.calls += 1;
        self.busy = true;
        request["id"] = self.calls.into();
        self.send(&request);
        loop {
            let line = self.receive(trials)?;
            let garbage = |cause: &str| {
                Error::plugin(format!("it wrote a line that {cause}: {:?}", shortened(&line)))
            };
            let mut message = parse_line(&line).map_err(|_| garbage("is not JSON"))?;
            if message.get("call").is_some() {
                self.send(&json!({ "result": host(message)? }));
                continue;
            }
            // Without this, one line too many would answer every later call with an earlier result.
            if message["id"].as_f64() != Some(self.calls as f64) {
                return Err(garbage(&format!("lacks the request's `id`, {}", self.calls)));
            }
            let answer = match message.get("error").filter(|error| !error.is_null()) {
                Some(Value::String(text)) => Err(Error::plugin(text)),
                Some(error) => Err(read(error)?),
                None => {
                    let result = message.get_mut("result").map(Value::take);
                    Ok(result.ok_or_else(|| garbage("has no `result` and no `error`"))?)
                }
            };
            self.busy = false;
            return answer;
        }
    }

    fn send(&self, message: &Value) {
        // A child that has gone is noticed when its answer is due.
        let line = serde_json::to_string(message).unwrap_or_default() + "\n";
        let _ = self.input.as_ref().map(|input| input.send(line));
    }

    fn receive(&mut self, trials: &Trials) -> Result<String> {
        let cause = match self.output.recv_timeout(self.time_limit) {
            Ok(line) => return Ok(line),
            Err(RecvTimeoutError::Timeout) => {
                format!("it gave no answer in {} s and was stopped", self.time_limit.as_secs_f64())
            }
            Err(RecvTimeoutError::Disconnected) => match self.wait(GRACE) {
                Some(status) if was_interrupted(status) => {
                    return Err(Error::new(ErrorKind::Interrupted, "the run was stopped"));
                }
                Some(status) => format!("its process ended without an answer ({status})"),
                None => "it closed its output without an answer".into(),
            },
        };
        self.end(Duration::ZERO);
        let words = self.last_words.lock().unwrap_or_else(PoisonError::into_inner);
        let words: String = words.iter().map(|line| format!("\nits log: {line}")).collect();
        let kind = if trials.are_running() { ErrorKind::NotConverged } else { ErrorKind::Plugin };
        Err(Error::new(kind, cause + &words))
    }

    fn wait(&mut self, patience: Duration) -> Option<ExitStatus> {
        poll(patience, || self.process.try_wait().ok().flatten())
    }

    /// Closes the input, which asks the child to end; kills it if it does not; and drains its log.
    fn end(&mut self, patience: Duration) {
        if self.input.take().is_none() {
            return;
        }
        if self.wait(patience).is_none() {
            let _ = self.process.kill().and_then(|()| self.process.wait());
        }
        poll(GRACE, || self.logger.is_finished().then_some(()));
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end(if self.busy { Duration::ZERO } else { GRACE });
    }
}

fn poll<T>(patience: Duration, mut ask: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match ask() {
            None if start.elapsed() < patience => thread::sleep(Duration::from_millis(1)),
            answer => return answer,
        }
    }
}

/// Ctrl-C reaches the children as well as the host, and is not their fault.
fn was_interrupted(status: ExitStatus) -> bool {
    #[cfg(unix)]
    return std::os::unix::process::ExitStatusExt::signal(&status) == Some(2);
    // STATUS_CONTROL_C_EXIT
    #[cfg(not(unix))]
    return status.code() == Some(0xC000_013A_u32 as i32);
}

/// The lines of a pipe that are not blank, in any encoding.
fn lines(pipe: impl Read) -> impl Iterator<Item = String> {
    let mut reader = BufReader::new(pipe);
    let next = move || {
        let mut line = Vec::new();
        reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).ok().filter(|&n| n > 0)?;
        Some(String::from_utf8_lossy(&line).trim().to_owned())
    };
    std::iter::from_fn(next).filter(|line| !line.is_empty())
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(100) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line.into(),
    }
}

/// Logs a child's line at the level that its first word names.
fn log(label: &str, line: &str) {
    let (word, text) = line.split_once([' ', ':']).unwrap_or_default();
    let text = text.trim_start();
    match word {
        "ERROR" => tracing::error!("{label}: {text}"),
        "WARN" | "WARNING" => tracing::warn!("{label}: {text}"),
        "INFO" => tracing::info!("{label}: {text}"),
        "DEBUG" => tracing::debug!("{label}: {text}"),
        _ => tracing::info!("{label}: {line}"),
    }
}
