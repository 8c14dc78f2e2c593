//! What one evaluation is to compute.

use std::any::TypeId;

/// The output of a stage, or an optional part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Need {
    pub(super) stage: TypeId,
    part: &'static str,
    index: usize,
}

impl Need {
    /// The output of the stage `S`, without its optional parts.
    pub const fn of<S: 'static>() -> Self {
        Self::part::<S>("")
    }

    /// The output with the part of this name.
    pub const fn part<S: 'static>(part: &'static str) -> Self {
        Self { stage: TypeId::of::<S>(), part, index: 0 }
    }

    /// One of several like parts, such as one metric.
    pub const fn numbered<S: 'static>(index: usize) -> Self {
        Self { index, ..Self::of::<S>() }
    }

    /// Its number, if it is a need of the stage `S`.
    pub fn number_in<S: 'static>(self) -> Option<usize> {
        (self.stage == TypeId::of::<S>()).then_some(self.index)
    }
}

/// The outputs that are wanted. The evaluation adds those that they are computed from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    needs: Vec<Need>,
    /// Whether drawings, places and tables are kept for a report.
    pub with_detail: bool,
}

impl Scope {
    pub fn of(needs: impl IntoIterator<Item = Need>) -> Self {
        Self::default().and(needs)
    }

    #[must_use]
    pub fn and(mut self, needs: impl IntoIterator<Item = Need>) -> Self {
        for need in needs {
            self.needs.extend((!self.has(need)).then_some(need));
        }
        self
    }

    #[must_use]
    pub fn detailed(self) -> Self {
        Self { with_detail: true, ..self }
    }

    pub fn has(&self, need: Need) -> bool {
        self.needs.contains(&need)
    }

    /// Whether anything of a stage is wanted.
    pub(super) fn has_stage(&self, stage: TypeId) -> bool {
        self.needs.iter().any(|need| need.stage == stage)
    }
}
