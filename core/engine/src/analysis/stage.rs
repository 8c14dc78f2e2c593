//! What a stage of an evaluation is.

use std::any::{Any, TypeId};
use std::sync::Arc;

use bladewright_api::Result;
use bladewright_design::{Design, Responses};
use bladewright_report::Outcome;

use super::analyzer::Analyzer;
use super::catalogue::Declaration;
use super::evaluation::Evaluation;
use super::scope::{Need, Scope};

/// One step of an evaluation. It turns the outputs of earlier stages into an output of its own.
pub(crate) trait Stage: 'static {
    type Output: Send + Sync;

    /// Where its responses and figures stand in a result.
    const CHAPTER: Chapter = Chapter::Other;
    /// Whether it runs on other threads, beside those of the next stages that do not need it.
    const OVERLAPS: bool = false;

    /// The responses that it may give in a study.
    fn responses(_: &Analyzer) -> Vec<Declaration> {
        Vec::new()
    }

    /// What it needs of earlier stages to give what the scope asks of it. It can read no others.
    fn needs(analyzer: &Analyzer, scope: &Scope) -> Vec<Need>;

    /// Computes its output and adds its responses. There is no output if the study lacks the data.
    fn run(context: &Context, responses: &mut Responses) -> Result<Option<Self::Output>>;

    /// Adds the tables and figures of its output to a result.
    fn present(_: &Context, _: &Self::Output, _: &mut Outcome) {}
}

/// What a stage works from.
pub(crate) struct Context<'a> {
    pub analyzer: &'a Analyzer,
    pub design: &'a Design<'a>,
    pub scope: &'a Scope,
    /// The outputs and responses of other stages.
    pub inputs: &'a Evaluation,
}

/// The parts of a result, in order. Within each, stages stand in the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Chapter {
    Planform,
    Performance,
    RotorSize,
    Structure,
    Other,
}

pub(super) type AnyOutput = Arc<dyn Any + Send + Sync>;

/// A [`Stage`] with the type of its output erased, so that all stages fit in one list.
pub(super) struct Entry {
    pub id: TypeId,
    pub chapter: Chapter,
    pub overlaps: bool,
    pub responses: fn(&Analyzer) -> Vec<Declaration>,
    pub needs: fn(&Analyzer, &Scope) -> Vec<Need>,
    pub run: fn(&Context, &mut Responses) -> Result<Option<AnyOutput>>,
    pub present: fn(&Context, &mut Outcome),
}

impl Entry {
    pub const fn of<S: Stage>() -> Self {
        Self {
            id: TypeId::of::<S>(),
            chapter: S::CHAPTER,
            overlaps: S::OVERLAPS,
            responses: S::responses,
            needs: S::needs,
            run: |context, responses| {
                Ok(S::run(context, responses)?.map(|output| Arc::new(output) as AnyOutput))
            },
            present: |context, outcome| {
                if let Some(output) = context.inputs.get::<S>() {
                    S::present(context, output, outcome);
                }
            },
        }
    }
}
