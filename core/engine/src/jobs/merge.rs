//! From the results of a plan's jobs to the result of the plan.

use std::collections::HashMap;

use bladewright_api::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{Outline, Shard};
use crate::merging::{Finished, best_start, front};
use crate::output::Run;

const FORMAT: u32 = 1;
/// The missing jobs that an error names.
const NAMED: usize = 5;

/// The result of one job as it travels.
#[derive(Serialize, Deserialize)]
pub(super) struct JobResult {
    format: u32,
    outline: Outline,
    job: usize,
    shard: Option<Shard>,
    /// The digest of its turbine.
    turbine: Option<String>,
    result: Result<Finished>,
}

impl JobResult {
    pub fn new(
        outline: Outline,
        job: usize,
        shard: Option<Shard>,
        turbine: Option<String>,
        result: Result<Finished>,
    ) -> Self {
        Self { format: FORMAT, outline, job, shard, turbine, result }
    }

    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(|error| Error::input(error.to_string()))
    }

    pub fn from_json(text: &str) -> Result<Self> {
        let refuse = |cause: String| Error::input(format!("this is not a job's result: {cause}"));
        let read: Self = serde_json::from_str(text).map_err(|error| refuse(error.to_string()))?;
        let Outline { cases, shapes, .. } = &read.outline;
        let sizes = 1..=bladewright_optimize::MAX_RUNS;
        let whole = cases.as_ref().map_or(1, |cases| cases.count()) == shapes.len()
            && shapes.iter().flatten().all(|count| sizes.contains(count));
        match read.format == FORMAT && whole {
            true => Ok(read),
            false => Err(refuse(format!("this release reads format {FORMAT}"))),
        }
    }
}

impl Run {
    /// The result of a plan from what [`crate::Runner::run_job`] gave for each job, in any order.
    /// It needs neither the study nor the plugins.
    pub fn merge(results: &[impl AsRef<str>]) -> Result<Self> {
        let read = |(i, text): (usize, &str)| {
            let place = format!("result {i}");
            JobResult::from_json(text).map_err(|error| error.at(&place)).map(|job| (place, job))
        };
        merge(results.iter().map(AsRef::as_ref).enumerate().map(read).collect::<Result<_>>()?)
    }
}

/// Merges results, each with the place that it came from. Of a job that ran twice, one counts.
pub(super) fn merge(results: Vec<(String, JobResult)>) -> Result<Run> {
    let (_, first) = results.first().ok_or_else(|| Error::input("there is no result to merge"))?;
    let outline = first.outline.clone();
    let jobs = outline.jobs();
    let mut turbines = HashMap::new();
    for (place, other) in &results {
        let case = jobs.get(other.job).map_or(0, |job| job.case);
        let kind = outline.cases.as_ref().map(|cases| cases.turbine_of(case));
        let known = other.turbine.as_ref().map(|own| *turbines.entry(kind).or_insert((own, place)));
        let (what, than) = match known {
            _ if other.outline.release != outline.release => ("release", &results[0].0),
            _ if other.outline.study != outline.study => ("study", &results[0].0),
            Some((digest, than)) if Some(digest) != other.turbine.as_ref() => ("turbine", than),
            _ => continue,
        };
        return Err(Error::input(format!("{place} comes from another {what} than {than}")));
    }
    let shards = first.shard.filter(|first| {
        results.iter().all(|other| other.1.shard.is_some_and(|other| other.count == first.count))
    });
    let builds = mixed_builds(&results);

    let mut by_job: HashMap<_, _> = results.into_iter().map(|(_, r)| (r.job, r.result)).collect();
    let missing: Vec<usize> = (0..jobs.len()).filter(|job| !by_job.contains_key(job)).collect();
    if !missing.is_empty() {
        let mut names: Vec<String> = missing.iter().map(|&job| outline.name(jobs[job])).collect();
        if names.len() > NAMED {
            let more = names.split_off(NAMED).len();
            names.push(format!("{more} more"));
        }
        let cause = format!("there is no result for {}", names.join("; "));
        return Err(Error::input(match shards {
            Some(shard) => format!("{}: {cause}", shard.name_missing(&missing)),
            None => cause,
        }));
    }
    let mut run = outline.merge((0..jobs.len()).filter_map(|job| by_job.remove(&job)).collect())?;
    builds.into_iter().for_each(|warning| run.outcome.warn(warning));
    Ok(run)
}

/// A warning for each model of which the jobs used different files.
fn mixed_builds(results: &[(String, JobResult)]) -> Vec<String> {
    let finished = results.iter().filter_map(|(_, job)| job.result.as_ref().ok());
    let mut digests = HashMap::new();
    finished
        .flat_map(|finished| finished.run.outcome.models.values())
        .filter(|model| {
            *digests.entry((&model.name, &model.version)).or_insert(&model.sha256) != &model.sha256
        })
        .map(|model| format!("the jobs ran with different builds of `{}`", model.name))
        .collect()
}

impl Outline {
    /// Merges the result of every job, in order: starts into points, and points into cases.
    pub(super) fn merge(&self, results: Vec<Result<Finished>>) -> Result<Run> {
        let mut results = results.into_iter();
        let mut cases = self.shapes.iter().map(|&[points, starts]| {
            front(
                (0..points).map(|_| best_start(results.by_ref().take(starts).collect())).collect(),
            )
        });
        match &self.cases {
            Some(all) => all.merge(cases.collect()),
            None => cases.next().unwrap_or_else(|| Err(Error::input("no job"))).map(|one| one.run),
        }
    }
}
