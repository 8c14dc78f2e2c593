//! One group of variables: a control curve, and how it acts on its targets.

use bladewright_autodiff::Jet;

use crate::curves::CurveKind;
use crate::target::Target;

/// What the control curve does to the input blade's value.
#[derive(Clone, PartialEq)]
pub(crate) enum Action {
    Scale,
    Offset,
    Replace,
    /// The variable is an index into these airfoil indices.
    Choose(Vec<usize>),
}

/// One `[[optimize.variables]]` table, checked and with its defaults filled in.
#[derive(Clone)]
pub(crate) struct Group {
    pub(crate) targets: Vec<Target>,
    pub(crate) curve: CurveKind,
    /// The place of each control value within `span`, the pinned ones included.
    pub(crate) places: Vec<f64>,
    /// Whether an extra control value at each end holds the change at zero.
    pub(crate) pinned: [bool; 2],
    pub(crate) span: [f64; 2],
    pub(crate) action: Action,
    /// A control value per unit of its variable.
    pub(crate) step: f64,
    /// The index of the first variable.
    pub(crate) first: usize,
}

impl Group {
    /// The span at which each variable acts most.
    pub(crate) fn spans(&self) -> Vec<f64> {
        let free = &self.places
            [usize::from(self.pinned[0])..self.places.len() - usize::from(self.pinned[1])];
        free.iter().map(|u| self.span[0] + u * (self.span[1] - self.span[0])).collect()
    }

    /// What the group makes of a target's `value` at a span, given the variables of the whole design.
    pub(crate) fn apply(&self, point: &[Jet], span: f64, value: Jet) -> Jet {
        let u = (span - self.span[0]) / (self.span[1] - self.span[0]);
        if !(-1e-9..=1.0 + 1e-9).contains(&u) {
            return value;
        }
        let (first, weights) = self.curve.weights(&self.places, u.clamp(0.0, 1.0));
        let free = usize::from(self.pinned[0])..self.places.len() - usize::from(self.pinned[1]);
        let terms = (first..).zip(weights).filter(|(i, _)| free.contains(i));
        let terms: Vec<_> =
            terms.map(|(i, w)| (w * self.step, &point[self.first + i - free.start])).collect();
        // Summing the departures from one keeps a factor of one exact.
        let neutral = f64::from(self.action == Action::Scale);
        let change: f64 = terms.iter().map(|(w, x)| w * (x.value - neutral / self.step)).sum();
        let control = Jet::chain(neutral + change, terms);
        match &self.action {
            Action::Scale => value.times(&control),
            Action::Offset => Jet::sum([(1.0, &value), (1.0, &control)]),
            Action::Replace => control,
            Action::Choose(airfoils) => {
                let chosen = airfoils.get(control.value.round() as usize);
                chosen.map_or(value, |&airfoil| Jet::from(airfoil as f64))
            }
        }
    }
}
