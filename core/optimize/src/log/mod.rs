//! The log of evaluations, from which a stopped run is resumed.
//!
//! It is a table from a search and a point to the evaluation there. Optimisers are deterministic, so
//! a resumed one asks for the same points, finds them here, and is soon where it was stopped.
//! `docs/optimization.md` gives the format.

mod record;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bladewright_api::optimizer::Evaluation;
use bladewright_api::{Error, Result};
use indexmap::IndexMap;

pub(crate) use self::record::key;
use self::record::{Key, Record};
use crate::digest::{BUILD, Fingerprint};

const NAME: &str = "evaluations.log";
/// Where a new run moves the log that it finds, in case `--resume` was forgotten.
const PREVIOUS: &str = "evaluations.previous.log";
const HEADING: &[u8] = b"bladewright evaluations 1\n";
/// How far, relatively, the input blade's responses may be from those that the log rests on.
const AGREEMENT: f64 = 1e-6;

/// The values of some responses, by name.
pub(crate) type ResponseValues = IndexMap<String, Vec<f64>>;

pub struct Log {
    path: PathBuf,
    /// Where each evaluation of the earlier run starts.
    evaluations: HashMap<Key, u64>,
    fingerprints: HashMap<String, Fingerprint>,
    starts: HashMap<String, ResponseValues>,
    /// Why the earlier run's log is not this run's.
    refusal: Option<Error>,
    writer: Mutex<Writer>,
}

#[derive(Default)]
struct Writer {
    file: Option<File>,
    /// The length of the whole records. Whatever follows was cut short by a kill.
    end: u64,
    /// What is written with the next evaluation: until there is one, the folder is left as it is.
    waiting: Vec<u8>,
    started: bool,
    failed: bool,
}

impl Log {
    /// A new log in a folder.
    pub fn new(folder: &Path) -> Self {
        Self {
            path: folder.join(NAME),
            evaluations: HashMap::new(),
            fingerprints: HashMap::new(),
            starts: HashMap::new(),
            refusal: None,
            writer: Mutex::new(Writer { waiting: HEADING.into(), ..Writer::default() }),
        }
    }

    /// The log in a folder as far as it is whole, or a new one if there is none.
    pub fn resume(folder: &Path) -> Result<Self> {
        let mut log = Self::new(folder);
        match File::options().read(true).write(true).open(&log.path).and_then(|f| log.read(f)) {
            Ok(()) => tracing::info!("resuming from {} evaluations", log.evaluations.len()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                tracing::warn!(
                    "there is no {} to resume, so the run starts afresh",
                    log.path.display()
                );
            }
            Err(error) => {
                return Err(
                    Error::input(format!("cannot be resumed: {error}")).at(log.path.display())
                );
            }
        }
        Ok(log)
    }

    fn read(&mut self, file: File) -> io::Result<()> {
        lock(&file)?;
        let mut reader = BufReader::new(&file);
        let mut heading = Vec::new();
        reader.by_ref().take(HEADING.len() as u64).read_to_end(&mut heading)?;
        if !HEADING.starts_with(&heading) {
            return Err(io::Error::other("it is not an evaluation log of format 1"));
        }
        let mut end = heading.len() as u64;
        while let Some((record, length)) = Record::read(&mut reader)? {
            match record {
                Record::Fingerprint(place, parts) => drop(self.fingerprints.insert(place, parts)),
                Record::Start(place, responses) => drop(self.starts.insert(place, responses)),
                Record::Evaluation(key, ..) => drop(self.evaluations.insert(key, end)),
                Record::Other(_) => {}
            }
            end += length;
        }
        let waiting = HEADING[heading.len()..].into();
        *self.writer() = Writer { file: Some(file), end, waiting, ..Writer::default() };
        Ok(())
    }

    fn writer(&self) -> MutexGuard<'_, Writer> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes what a part of the run depends on, and refuses to go on if the log says otherwise.
    /// Another build's digests cannot be compared, which leaves [`Self::admit_start`] to judge.
    pub fn admit(&mut self, place: &str, parts: Fingerprint) -> Result<()> {
        let logged = self.fingerprints.get(place);
        let Some(logged) = logged.filter(|logged| logged.get(BUILD) == parts.get(BUILD)) else {
            if logged.is_some() {
                tracing::info!("{place} was logged by another build of the program");
            }
            self.writer().waiting.extend(Record::Fingerprint(place.into(), parts).bytes());
            return Ok(());
        };
        let changed = logged.iter().find(|(what, old)| parts.get(*what) != Some(old));
        self.refuse(changed.map(|(what, _)| what.clone()))
    }

    /// Notes the input blade's responses for a search, and refuses to go on if the log has others.
    pub(crate) fn admit_start(&mut self, place: &str, responses: ResponseValues) -> Result<()> {
        let Some(logged) = self.starts.get(place) else {
            self.writer().waiting.extend(Record::Start(place.into(), responses).bytes());
            return Ok(());
        };
        // The floor is for a response that is zero but for rounding.
        let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= AGREEMENT * a.abs().max(1e-3);
        let changed = logged.iter().find(|(name, old)| {
            let same = |new: &Vec<f64>| new.len() == old.len() && old.iter().zip(new).all(agree);
            !responses.get(*name).is_some_and(same)
        });
        self.refuse(changed.map(|(name, _)| format!("the input blade's `{name}`")))
    }

    fn refuse(&mut self, changed: Option<String>) -> Result<()> {
        if let Some(what) = changed {
            self.refusal = Some(Error::input(format!(
                "cannot resume: {what} has changed since {} was written; undo the change, or start afresh without --resume",
                self.path.display()
            )));
        }
        self.check_accepted()
    }

    /// Fails once the log has been refused.
    pub fn check_accepted(&self) -> Result<()> {
        self.refusal.clone().map_or(Ok(()), Err)
    }

    /// The earlier run's evaluation, and the seconds that it took.
    pub(crate) fn find(&self, key: &Key) -> Option<(Evaluation, f64)> {
        let start = *self.evaluations.get(key)?;
        let mut writer = self.writer();
        let file = writer.file.as_mut()?;
        match file.seek(SeekFrom::Start(start)).and_then(|_| Record::read(file)).ok()?? {
            (Record::Evaluation(_, evaluation, seconds), _) => Some((evaluation, seconds)),
            _ => None,
        }
    }

    /// Appends an evaluation. A full disk ends the log, but not the run.
    pub(crate) fn add(&self, key: Key, evaluation: &Evaluation, seconds: f64) {
        let bytes = Record::Evaluation(key, evaluation.clone(), seconds).bytes();
        let mut writer = self.writer();
        if !writer.failed
            && let Err(error) = writer.append(&self.path, &bytes)
        {
            writer.failed = true;
            let path = self.path.display();
            tracing::warn!("{path} cannot be written, so --resume will redo what follows: {error}");
        }
    }
}

impl Writer {
    fn append(&mut self, path: &Path, record: &[u8]) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(create(path)?),
        };
        if !std::mem::replace(&mut self.started, true) {
            file.set_len(self.end)?;
        }
        self.waiting.extend_from_slice(record);
        file.seek(SeekFrom::Start(self.end))?;
        file.write_all(&self.waiting)?;
        self.end += self.waiting.len() as u64;
        self.waiting.clear();
        Ok(())
    }
}

fn create(path: &Path) -> io::Result<File> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    if path.is_file() {
        std::fs::rename(path, path.with_file_name(PREVIOUS))?;
    }
    File::create_new(path).and_then(|file| lock(&file).map(|()| file))
}

/// Keeps other runs out. Some cluster file systems have no locks, which is no reason to stop.
fn lock(file: &File) -> io::Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(io::Error::other("another run is still writing it")),
        _ => Ok(()),
    }
}
