//! Carries a design from one design space into another, such as the next stage's.

use std::mem::discriminant;

use bladewright_autodiff::Jet;

use crate::design::Design;
use crate::group::{Action, Group};
use crate::space::Space;
use crate::target::Target;

/// Corrections of the control values when a curve is fitted to another.
const FITTING_ROUNDS: usize = 100;

impl Space {
    /// Starts from the design `point` of `last`, and names the targets of it that this study lacks.
    ///
    /// A group with the targets, span and action of an earlier one takes its place, so its bounds
    /// still refer to the input blade. The other earlier groups are held where they ended.
    pub fn follow(&mut self, last: &Space, point: &[f64]) -> Vec<String> {
        let design = last.design(point, false);
        let mut fresh = std::mem::take(&mut self.groups);
        let mut lost = Vec::new();
        for earlier in &last.groups {
            let mut held = earlier.clone();
            held.first += self.variables.len();
            held.targets.clear();
            for info in last.targets.iter().filter(|info| earlier.targets.contains(&info.target)) {
                match self.targets.iter().find(|ours| ours.name == info.name) {
                    Some(ours) => held.targets.push(ours.target),
                    None => lost.push(info.name.clone()),
                }
            }
            let group = match fresh.iter().position(|group| group.succeeds(&held)) {
                Some(i) => {
                    let group = fresh.remove(i);
                    self.resume(&group, earlier, &design);
                    group
                }
                None => held,
            };
            self.groups.push(group);
        }
        self.held = design.variables.iter().map(|x| x.value).collect();
        for group in fresh {
            self.take_over(&group);
            self.groups.push(group);
        }
        lost
    }

    /// Starts a group where the one that it succeeds ended.
    fn resume(&mut self, group: &Group, earlier: &Group, design: &Design) {
        let alike = (&group.places, group.pinned, &group.action)
            == (&earlier.places, earlier.pinned, &earlier.action)
            && format!("{:?}", group.curve) == format!("{:?}", earlier.curve);
        let spans = group.spans();
        if alike {
            let ended = design.variables[earlier.first..].iter().take(spans.len());
            self.start_at(group, ended.map(|x| x.value * (earlier.step / group.step)));
        } else {
            let value = |&span: &f64| earlier.apply(&design.variables, span, group.neutral()).value;
            self.fit(group, &spans.iter().map(value).collect::<Vec<_>>());
        }
    }

    /// Starts a new group that overwrites its target from what the groups before it make of that.
    fn take_over(&mut self, group: &Group) {
        let (target, design) = (group.targets[0], self.design(&self.start(), false));
        let overwrites = matches!(group.action, Action::Replace | Action::Choose(_));
        let info = self.targets.iter().find(|info| info.target == target);
        if let Some(info) = info.filter(|_| overwrites && design.changes(target)) {
            let value = |&span: &f64| design.at(target, span, info.base.at(span)).value;
            let wanted: Vec<f64> = group.spans().iter().map(value).collect();
            self.fit(group, &wanted);
        }
    }

    /// Makes a group's curve pass through `wanted` at its control points, as far as its bounds
    /// allow, by progressive iterative approximation.
    fn fit(&mut self, group: &Group, wanted: &[f64]) {
        if let Action::Choose(airfoils) = &group.action {
            let choice = |wanted: &f64| airfoils.iter().position(|&i| i as f64 == wanted.round());
            return self.start_at(group, wanted.iter().map(|x| choice(x).unwrap_or(0) as f64));
        }
        let alone = Group { first: 0, ..group.clone() };
        let (lower, upper) = self.variables[group.first].bounds.ends();
        let spans = group.spans();
        let mut values: Vec<Jet> = wanted.iter().map(|x| Jet::from(x / group.step)).collect();
        for _ in 0..FITTING_ROUNDS {
            let corrected = |i: usize| {
                let error = wanted[i] - alone.apply(&values, spans[i], group.neutral()).value;
                Jet::from((values[i].value + error / group.step).clamp(lower, upper))
            };
            values = (0..values.len()).map(corrected).collect();
        }
        self.start_at(group, values.iter().map(|x| x.value));
    }

    fn start_at(&mut self, group: &Group, values: impl Iterator<Item = f64>) {
        for (i, value) in (group.first..).zip(values) {
            self.variables[i].initial = if self.is_continuous(i) { value } else { value.round() };
        }
    }
}

impl Group {
    fn succeeds(&self, earlier: &Self) -> bool {
        let shared = |target: &Target| earlier.targets.contains(target);
        self.targets.len() == earlier.targets.len()
            && self.targets.iter().all(shared)
            && self.span == earlier.span
            && discriminant(&self.action) == discriminant(&earlier.action)
    }

    /// The value on which `apply` gives the control curve itself.
    fn neutral(&self) -> Jet {
        f64::from(self.action == Action::Scale).into()
    }
}
