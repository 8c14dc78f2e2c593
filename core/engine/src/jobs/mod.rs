//! Comparison cases, Pareto points and starts as independent jobs, and the merging of their results.

mod merge;
mod running;
mod shard;

use std::path::PathBuf;

use bladewright_api::{Error, Result};
use bladewright_optimize::{MAX_RUNS, Variant, lasting_digest, turbine_digest};
use serde::{Deserialize, Serialize};

use self::merge::JobResult;
pub(crate) use self::running::{run_job, run_plan};
pub use self::shard::Shard;
use crate::compare::{Cases, Comparison};
use crate::merging::Finished;
use crate::study::Input;

/// The work of `optimize` or `compare`, as a list of jobs that can run anywhere and in any order.
///
/// Run it whole with [`Runner::run_plan`](crate::Runner::run_plan). Or send it to workers
/// [as JSON](Self::to_json), call [`Runner::run_job`](crate::Runner::run_job) there, and hand the
/// texts that come back to [`Run::merge`](crate::Run::merge).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    input: Input,
    comparison: Option<Comparison>,
    outline: Outline,
}

/// What a merge must know of a plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Outline {
    /// The digest of the study's keys and of what is varied.
    study: String,
    release: String,
    cases: Option<Cases>,
    /// The number of points and of starts in each case.
    shapes: Vec<[usize; 2]>,
}

#[derive(Clone, Copy)]
struct Job {
    case: usize,
    variant: Variant,
}

/// How a plan is run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Execution {
    /// The folder for the log of evaluations. Without one, nothing is logged.
    pub log_folder: Option<PathBuf>,
    /// Whether to go on from the log that is there.
    pub resume: bool,
    /// Runs only a share of the jobs, for [`Run::merge_folders`](crate::Run::merge_folders).
    pub shard: Option<Shard>,
}

impl Outline {
    fn jobs(&self) -> Vec<Job> {
        let of_case = |(case, &[points, starts]): (usize, &[usize; 2])| {
            let variant = move |i| Variant { point: i / starts, start: i % starts };
            (0..points * starts).map(move |i| Job { case, variant: variant(i) })
        };
        self.shapes.iter().enumerate().flat_map(of_case).collect()
    }

    fn name(&self, Job { case, variant }: Job) -> String {
        let [points, starts] = self.shapes[case];
        let parts = [
            self.cases.as_ref().map(|cases| format!("case {}", cases.name(case))),
            (points > 1).then(|| format!("point {}", variant.point + 1)),
            (starts > 1).then(|| format!("start {}", variant.start + 1)),
        ];
        let named = parts.into_iter().flatten().reduce(|a, b| format!("{a}, {b}"));
        named.unwrap_or_else(|| "the optimisation".into())
    }
}

impl Plan {
    /// The jobs of `optimize`: one for each start of each point of a front.
    pub fn optimization(input: &Input) -> Result<Self> {
        Self::new(input, None, vec![shape(input)?])
    }

    /// The jobs of `compare`: one for each case, or for each of its points and starts.
    pub fn comparison(input: &Input, comparison: &Comparison) -> Result<Self> {
        // A case that cannot be read is one job, which fails without harming the others.
        let of_case = |case| {
            let input = comparison.input(input, case).ok().filter(|_| comparison.optimize);
            input.and_then(|input| shape(&input).ok()).unwrap_or([1, 1])
        };
        let shapes = (0..comparison.cases()?.count()).map(of_case).collect();
        Self::new(input, Some(comparison.clone()), shapes)
    }

    fn new(input: &Input, comparison: Option<Comparison>, shapes: Vec<[usize; 2]>) -> Result<Self> {
        let count: usize = shapes.iter().map(|[points, starts]| points * starts).sum();
        if count > MAX_RUNS {
            return Err(Error::input(format!("this makes {count} runs; the limit is {MAX_RUNS}")));
        }
        // The turbine has a digest of its own, which does not depend on its path.
        let mut keys = input.document.keys.clone();
        keys["turbine"] = serde_json::Value::Null;
        let varied = comparison.as_ref().map(|all| (all.varied(), all.optimize));
        let outline = Outline {
            study: lasting_digest(&serde_json::json!([keys, varied])),
            release: env!("CARGO_PKG_VERSION").into(),
            cases: comparison.as_ref().map(Comparison::cases).transpose()?,
            shapes,
        };
        Ok(Self { input: input.clone(), comparison, outline })
    }

    /// The name of each job, in the order of their indices.
    pub fn jobs(&self) -> Vec<String> {
        self.outline.jobs().into_iter().map(|job| self.outline.name(job)).collect()
    }

    /// The plan as text. It names the study's files by absolute paths, which a worker must see too.
    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(|error| Error::input(error.to_string()))
    }

    /// Reads what [`Self::to_json`] wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        let sent: Self = serde_json::from_str(text).map_err(|error| {
            Error::input(format!("this is not a plan of this release: {error}"))
        })?;
        match &sent.comparison {
            Some(comparison) => Self::comparison(&sent.input, comparison),
            None => Self::optimization(&sent.input),
        }
    }

    fn input(&self, case: usize) -> Result<Input> {
        match &self.comparison {
            Some(comparison) => comparison.input(&self.input, case),
            None => Ok(self.input.clone()),
        }
    }

    /// A job's result, with what a merge needs to know that it belongs with others.
    fn result_text(
        &self,
        job: (usize, Job),
        shard: Option<Shard>,
        result: Result<Finished>,
    ) -> Result<String> {
        let turbine = self.input(job.1.case).and_then(|input| input.read_turbine());
        let turbine = turbine.ok().map(|turbine| turbine_digest(&turbine));
        JobResult::new(self.outline.clone(), job.0, shard, turbine, result).to_json()
    }
}

fn shape(input: &Input) -> Result<[usize; 2]> {
    let shape = |study: crate::study::Study| study.optimize.map_or(Ok([1, 1]), |all| all.shape());
    input.study().and_then(shape).map_err(|error| input.locate(error))
}
