//! The parts of one command that other processes can do: a population's points, and simulated runs.

use bladewright_api::wire::encode;
use bladewright_api::{Error, Result};
use bladewright_execution::{read_message, write_message};
use bladewright_optimize::turbine_digest;

use super::simulate::{give_simulation, simulate_one};
use crate::analysis::Analyzer;
use crate::optimization::DesignProblem;
use crate::runner::{Briefing, Runner, Topic};
use crate::study::Input;

/// A worker's side of [`Workers`](crate::Workers): a study that is ready for errands.
pub struct Assignment {
    runner: Runner,
    subject: Subject,
}

enum Subject {
    Points(Box<DesignProblem>),
    Runs(Box<Analyzer>),
}

impl Assignment {
    /// `input` is the study that the command was given.
    pub fn new(runner: &Runner, input: &Input, briefing: &str) -> Result<Self> {
        let Briefing { release, turbine, topic } = read_message(briefing)?;
        if release != env!("CARGO_PKG_VERSION") {
            return Err(Error::input(format!("a worker has another release than {release}")));
        }
        let subject = match topic {
            Topic::Points(keys) => {
                let mut input = input.clone();
                input.document.keys = keys;
                input.document.remove(&["optimize.stages"]);
                Subject::Points(DesignProblem::new(runner, &input)?.into())
            }
            Topic::Runs => {
                let mut analyzer = Analyzer::new(input, &runner.registry, &runner.monitor)?;
                give_simulation(&mut analyzer, input)?;
                Subject::Runs(analyzer.into())
            }
        };
        let analyzer: &Analyzer = match &subject {
            Subject::Points(problem) => problem.analyzer(),
            Subject::Runs(analyzer) => analyzer,
        };
        match turbine_digest(analyzer.turbine()) == turbine {
            true => Ok(Self { runner: runner.clone(), subject }),
            false => Err(Error::input("a worker reads another turbine from the study's files")),
        }
    }

    /// Does one errand. That it failed is an answer too.
    pub fn run(&self, errand: &str) -> Result<String> {
        match &self.subject {
            Subject::Points(problem) => {
                let (point, with_gradients): (Vec<f64>, bool) = read_message(errand)?;
                // As words, since JSON has no numbers that are not finite.
                write_message(
                    &problem.evaluate(&point, with_gradients).map(|solved| encode(&solved)),
                )
            }
            Subject::Runs(analyzer) => {
                write_message(&simulate_one(&self.runner, analyzer, read_message(errand)?))
            }
        }
    }
}
