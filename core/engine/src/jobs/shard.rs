//! A share of a plan's jobs, for one task of a job array, and the files that carry its results.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use bladewright_api::{Error, Result};
use bladewright_report::{Content, Outcome, Status};
use serde::{Deserialize, Serialize};

use super::merge::{JobResult, merge};
use super::{Job, Plan};
use crate::merging::{Finished, Part};
use crate::output::{Run, status_word};

/// One job's result on each line.
const RESULTS: &str = "jobs.jsonl";

/// Every `N`th job, from the `I`th on. It is written `I/N`, with `I` from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: usize,
    pub(super) count: usize,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| text.trim().parse().ok();
        let read = |(index, count)| Some(Self { index: number(index)?, count: number(count)? });
        let shard =
            text.split_once('/').and_then(read).filter(|s| (1..=s.count).contains(&s.index));
        shard.ok_or_else(|| Error::input("expected I/N with I from 1 to N, such as 2/8"))
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl Shard {
    /// Its own subfolder of a folder that all shards may share.
    pub fn folder(self, shared: &Path) -> PathBuf {
        shared.join(format!("shard-{}-of-{}", self.index, self.count))
    }

    pub(super) fn holds(self, job: usize) -> bool {
        job % self.count + 1 == self.index
    }

    /// Names the shards, of as many as this one's, that hold some jobs.
    pub(super) fn name_missing(self, jobs: &[usize]) -> String {
        let indices: BTreeSet<usize> = jobs.iter().map(|job| job % self.count + 1).collect();
        let names: Vec<_> =
            indices.into_iter().map(|index| Self { index, ..self }.to_string()).collect();
        match &names[..] {
            [one] => format!("shard {one} is missing or unfinished"),
            _ => format!("shards {} are missing or unfinished", names.join(", ")),
        }
    }

    /// The run of a shard. It is `ok` however its jobs ended, so that a scheduler goes on to the
    /// merge, which judges them.
    pub(super) fn pack(
        self,
        plan: &Plan,
        results: Vec<((usize, Job), Result<Finished>)>,
    ) -> Result<Run> {
        let command = if plan.comparison.is_some() { "compare" } else { "optimize" };
        let mut run = Run::of(Outcome::new(command, &format!("Shard {self}")));
        run.inputs = plan.input.files();
        let mut lines = String::new();
        for (job, result) in results {
            let part = Part { name: plan.outline.name(job.1), result };
            run.outcome
                .table("jobs")
                .labels("job", [&part.name])
                .labels("status", [status_word(part.status())])
                .numbers("time", "s", [part.seconds()]);
            if part.status() == Status::Interrupted {
                run.outcome.status = Status::Interrupted;
                continue;
            }
            if let Err(error) = &part.result {
                run.outcome.warn(format!("{} failed: {error}", part.name));
            }
            lines += &(plan.result_text(job, Some(self), part.result)? + "\n");
        }
        run.outcome.show("Summary", "Jobs", Content::Listing("jobs".into()));
        run.attach(RESULTS, lines);
        Ok(run)
    }
}

impl Run {
    /// The result of a plan from the folders of its shards, or from folders that hold those.
    pub fn merge_folders(folders: &[impl AsRef<Path>]) -> Result<Self> {
        let mut results = Vec::new();
        for folder in folders.iter().map(AsRef::as_ref) {
            let inside = std::fs::read_dir(folder).into_iter().flatten().flatten();
            let inside =
                inside.filter(|entry| entry.file_name().to_string_lossy().starts_with("shard-"));
            let places = inside.map(|entry| entry.path()).chain([folder.to_owned()]);
            let files: BTreeSet<_> =
                places.map(|at| at.join(RESULTS)).filter(|f| f.is_file()).collect();
            if files.is_empty() {
                tracing::warn!("{} holds no shard's results", folder.display());
            }
            for file in files {
                let text = std::fs::read_to_string(&file).map_err(|error| {
                    Error::input(format!("cannot be read: {error}")).at(file.display())
                })?;
                for (line, text) in (1..).zip(text.lines()) {
                    let place = format!("{}:{line}", file.display());
                    let result = JobResult::from_json(text).map_err(|error| error.at(&place))?;
                    results.push((place, result));
                }
            }
        }
        merge(results)
    }
}
