//! Runs the stages that a scope needs, in the order of the list, and holds what they gave.

use std::any::TypeId;
use std::sync::Arc;

use bladewright_api::{Response, Result};
use bladewright_autodiff::Jet;
use bladewright_design::{Design, Responses};
use bladewright_execution::side_by_side;

use super::analyzer::Analyzer;
use super::scope::Scope;
use super::stage::{AnyOutput, Context, Entry, Stage};
use super::stages::STAGES;

/// The results of the stages that have run for one design. It is cheap to clone.
#[derive(Clone, Default)]
pub(crate) struct Evaluation(Vec<StageResult>);

#[derive(Clone)]
struct StageResult {
    stage: TypeId,
    output: Option<AnyOutput>,
    responses: Arc<Responses>,
}

/// A stage that is to run, and the stages that it reads.
struct Step {
    entry: &'static Entry,
    reads: Vec<TypeId>,
}

impl Evaluation {
    /// The output of a stage, if it has run and the study has its data.
    pub fn get<S: Stage>(&self) -> Option<&S::Output> {
        self.result(TypeId::of::<S>())?.output.as_ref()?.downcast_ref()
    }

    /// The same, to keep.
    pub fn shared<S: Stage>(&self) -> Option<Arc<S::Output>> {
        self.result(TypeId::of::<S>())?.output.clone()?.downcast().ok()
    }

    pub fn response(&self, name: &str) -> Option<&Response<Jet>> {
        self.0.iter().find_map(|result| result.responses.get(name))
    }

    /// The responses and warnings of all stages, in the order of the list.
    pub fn responses(&self) -> Responses {
        let mut all = Responses::default();
        let results = STAGES.iter().filter_map(|entry| self.result(entry.id));
        results.for_each(|result| all.extend(&result.responses));
        all
    }

    /// Gives a stage a result that was found elsewhere, so that it does not run.
    #[must_use]
    pub fn with<S: Stage>(mut self, output: Arc<S::Output>, responses: Responses) -> Self {
        let (stage, responses) = (TypeId::of::<S>(), responses.into());
        self.0.insert(0, StageResult { stage, output: Some(output), responses });
        self
    }

    /// Runs the stages that the scope needs, and that have no result yet.
    pub fn complete(self, analyzer: &Analyzer, design: &Design, scope: &Scope) -> Result<Self> {
        let (steps, scope) = self.plan(analyzer, scope);
        self.run(analyzer, design, &scope, &steps)
    }

    /// Runs those stages of a scope that do not depend on the stage `S`, directly or through others.
    pub fn independent_of<S: Stage>(
        analyzer: &Analyzer,
        design: &Design,
        scope: &Scope,
    ) -> Result<Self> {
        let (mut steps, scope) = Self::default().plan(analyzer, scope);
        let mut dependent = vec![TypeId::of::<S>()];
        steps.retain(|Step { entry, reads }| {
            let depends = dependent.iter().any(|stage| entry.id == *stage || reads.contains(stage));
            dependent.extend(depends.then_some(entry.id));
            !depends
        });
        Self::default().run(analyzer, design, &scope, &steps)
    }

    fn result(&self, stage: TypeId) -> Option<&StageResult> {
        self.0.iter().find(|result| result.stage == stage)
    }

    /// The steps in order, and the scope with all that they need. A stage needs only earlier ones,
    /// so one pass from the end of the list finds them all.
    fn plan(&self, analyzer: &Analyzer, scope: &Scope) -> (Vec<Step>, Scope) {
        let (mut steps, mut scope) = (Vec::new(), scope.clone());
        for (index, entry) in STAGES.iter().enumerate().rev() {
            if scope.has_stage(entry.id) && self.result(entry.id).is_none() {
                let needs = (entry.needs)(analyzer, &scope);
                let reads: Vec<TypeId> = needs.iter().map(|need| need.stage).collect();
                debug_assert!(STAGES[index + 1..].iter().all(|later| !reads.contains(&later.id)));
                steps.push(Step { entry, reads });
                scope = scope.and(needs);
            }
        }
        steps.reverse();
        (steps, scope)
    }

    fn run(
        mut self,
        analyzer: &Analyzer,
        design: &Design,
        scope: &Scope,
        mut steps: &[Step],
    ) -> Result<Self> {
        while let Some((Step { entry, reads }, rest)) = steps.split_first() {
            let inputs = self.0.iter().filter(|result| reads.contains(&result.stage)).cloned();
            let inputs = &Self(inputs.collect());
            let own = || -> Result<StageResult> {
                let mut responses = Responses::default();
                let output =
                    (entry.run)(&Context { analyzer, design, scope, inputs }, &mut responses)?;
                Ok(StageResult { stage: entry.id, output, responses: responses.into() })
            };
            let is_beside = |next: &&Step| entry.overlaps && !next.reads.contains(&entry.id);
            let beside;
            (beside, steps) = rest.split_at(rest.iter().take_while(is_beside).count());
            let (others, own) = match beside {
                [] => (Ok(self), own()),
                _ => side_by_side(|| self.run(analyzer, design, scope, beside), own),
            };
            // Of two errors, the earlier stage's is reported, as it would be on one thread.
            let own = own?;
            self = others?;
            self.0.push(own);
        }
        Ok(self)
    }
}
