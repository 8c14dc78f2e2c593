//! The results of several jobs side by side, some of which may have failed.

use bladewright_api::{Error, ErrorKind, Result};
use bladewright_optimize::{FrontSetting, Reevaluation, Selector};
use bladewright_report::{Optimization, Outcome, Status};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::output::{Run, add_effort, status_word};

/// The result of a job, or of several that have been merged.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Finished {
    #[serde(with = "crate::output::portable")]
    pub run: Run,
    /// The responses that were traded against each other.
    pub terms: Vec<Selector>,
    /// The weights or the limit of a point of a front.
    pub settings: Vec<FrontSetting>,
    /// What the optimum is worth under the models of other cases, by their indices.
    #[serde(rename = "worths")]
    pub reevaluations: Vec<(usize, Result<Reevaluation>)>,
}

/// A case, a point or a start.
pub(crate) struct Part {
    pub name: String,
    pub result: Result<Finished>,
}

impl Part {
    pub fn outcome(&self) -> Option<&Outcome> {
        self.result.as_ref().ok().map(|finished| &finished.run.outcome)
    }

    pub fn status(&self) -> Status {
        match &self.result {
            Ok(finished) => finished.run.outcome.status,
            Err(error) if error.kind == ErrorKind::Interrupted => Status::Interrupted,
            Err(_) => Status::Failed,
        }
    }

    /// A figure of its optimisation; NaN, which a table stores as absent, if it has none.
    pub fn effort(&self, figure: fn(&Optimization) -> f64) -> f64 {
        self.outcome().and_then(|outcome| outcome.optimization.as_ref()).map_or(f64::NAN, figure)
    }

    /// A response; NaN if it has none.
    pub fn response(&self, response: &Selector) -> f64 {
        self.outcome().map_or(f64::NAN, |outcome| response.read(&outcome.responses))
    }

    /// The time that it took, with that of any work that it took over.
    pub fn seconds(&self) -> f64 {
        let spent = |outcome: &Outcome| {
            ["solve", "reused"].into_iter().filter_map(|phase| outcome.timings.get(phase)).sum()
        };
        self.outcome().map_or(f64::NAN, spent)
    }
}

/// Parts of which at least one has a result.
pub(crate) struct Parts {
    pub all: Vec<Part>,
}

impl Parts {
    /// Fails with the first error if there is nothing else.
    pub fn new(results: impl Iterator<Item = (String, Result<Finished>)>) -> Result<Self> {
        let all: Vec<Part> = results.map(|(name, result)| Part { name, result }).collect();
        match all.iter().any(|part| part.result.is_ok()) {
            true => Ok(Self { all }),
            false => Err(all
                .into_iter()
                .find_map(|part| part.result.err())
                .unwrap_or_else(|| Error::input("there is no result"))),
        }
    }

    /// Fails if a plugin did: that puts the other results of the same models in doubt.
    pub fn without_faults(self) -> Result<Self> {
        self.fault().cloned().map_or(Ok(self), Err)
    }

    fn fault(&self) -> Option<&Error> {
        let mut errors = self.all.iter().filter_map(|part| part.result.as_ref().err());
        errors.find(|error| error.kind == ErrorKind::Plugin)
    }

    /// Those that have a result, with their indices.
    pub fn finished(&self) -> impl Iterator<Item = (usize, &Finished)> {
        self.all.iter().enumerate().filter_map(|(i, part)| Some((i, part.result.as_ref().ok()?)))
    }

    pub fn first(&self) -> (usize, &Finished) {
        self.finished().next().expect("`new` saw a result")
    }

    /// The worst of their statuses.
    pub fn status(&self) -> Status {
        use Status::{Converged, Failed, Infeasible, Interrupted, IterationLimit};
        let occurs = |status: &Status| self.all.iter().any(|part| part.status() == *status);
        let worst_first = [Interrupted, Failed, Infeasible, IterationLimit, Converged];
        worst_first.into_iter().find(occurs).unwrap_or(Status::Ok)
    }

    /// Adds the counts and times of all but the part that `outcome` already is.
    pub fn add_efforts(&self, outcome: &mut Outcome, own: Option<usize>) {
        let others = self.finished().filter(|part| Some(part.0) != own);
        others.for_each(|(_, other)| add_effort(outcome, &other.run.outcome));
    }

    pub fn warn_of_failures(&self, outcome: &mut Outcome) {
        for part in self.all.iter().filter(|part| part.status() == Status::Failed) {
            if let Err(error) = &part.result {
                outcome.warn(format!("{} failed: {error}", part.name));
            }
        }
    }

    /// A run with the status, models, warnings and times of all, and each part's files in a
    /// numbered subfolder of `folder`.
    pub fn gather(&self, command: &str, folder: &str) -> Run {
        let mut outcome = Outcome::new(command, &self.first().1.run.outcome.title);
        outcome.status = self.status();
        self.add_efforts(&mut outcome, None);
        self.warn_of_failures(&mut outcome);
        let mut whole = Run::of(outcome);
        whole.plugin_failed = self.fault().is_some();
        let mut warnings: IndexMap<String, Vec<usize>> = IndexMap::new();
        for (i, Finished { run, .. }) in self.finished() {
            whole.nest(&format!("{folder}/{}", i + 1), run);
            for (role, model) in &run.outcome.models {
                let models = &mut whole.outcome.models;
                let is_other = models.get(role).is_some_and(|known| known.name != model.name);
                let key = if is_other { format!("{role} ({})", model.name) } else { role.clone() };
                models.entry(key).or_insert_with(|| model.clone());
            }
            let Outcome { status, optimization, .. } = &run.outcome;
            let ending = optimization
                .iter()
                .filter(|_| !matches!(status, Status::Converged | Status::Interrupted))
                .map(|effort| format!("ended as {}. {}", status_word(*status), effort.reason));
            for text in ending.chain(run.outcome.warnings.iter().cloned()) {
                warnings.entry(text).or_default().push(i);
            }
        }
        whole.outcome.models.sort_keys();
        for (text, parts) in warnings {
            let numbers: Vec<String> = parts.iter().map(|i| (i + 1).to_string()).collect();
            whole.outcome.warn(match parts[..] {
                _ if parts.len() == self.all.len() => format!("all {folder}: {text}"),
                [one] => format!("{}: {text}", self.all[one].name),
                _ => format!("{folder} {}: {text}", numbers.join(", ")),
            });
        }
        whole
    }
}
