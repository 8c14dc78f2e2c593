//! A dense, strictly convex quadratic programme with hard bounds and elastic constraints:
//!
//! ```text
//! minimise g·d + d·H d / 2 + weight (the total violation of the rows),   d within its bounds
//! ```
//!
//! A row is one linear constraint, `lower ≤ a·d ≤ upper`. It is elastic because it may be violated
//! at a cost, so a solution always exists.
//!
//! The method is the dual active-set method of Goldfarb and Idnani (1983). It keeps the multipliers
//! valid, and adds one violated constraint after another to the active set. Elastic rows need no
//! slack variables in it: their multipliers are simply limited to the weight.

mod factors;
#[cfg(test)]
mod tests;

use bladewright_api::math::slice_dot;

use crate::dense::{Symmetric, add_unless_zero, slice_norm};
use factors::Factors;

/// The violation that counts as none.
const SLACK: f64 = 1e-11;
/// A normal depends on the active ones if less than this share of it is outside their span.
const DEPENDENT: f64 = 1e-10;
/// The same for a constraint of the guessed active set, which is used only if it is well
/// conditioned.
const DEPENDENT_GUESS: f64 = 1e-5;
/// How many of the most violated rows are shortlisted after each scan of all rows.
const SHORTLIST_ROWS: usize = 24;

/// A constraint at one of its limits. Bounds are numbered first, then rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ActiveLimit {
    pub constraint: usize,
    pub at_upper: bool,
}

/// A programme and its latest solution, from which the next solve starts.
pub(crate) struct Programme<'a> {
    gradient: &'a [f64],
    rows: &'a [Vec<f64>],
    row_norms: Vec<f64>,
    factors: Factors,
    limits: Vec<(f64, f64)>,
    weight: f64,
    is_active: Vec<bool>,
    /// The active constraints, in the order of the factors.
    pub active: Vec<ActiveLimit>,
    /// The solution d.
    pub step: Vec<f64>,
    /// The multipliers of the bounds and then of the rows, such that
    /// `g + H d + Σ multiplier a = 0`. An inactive constraint has zero, or plus or minus the weight
    /// if it is violated.
    pub multipliers: Vec<f64>,
}

impl<'a> Programme<'a> {
    /// Factorises the programme with a guess at its active set.
    pub fn new(
        hessian: &Symmetric,
        gradient: &'a [f64],
        rows: &'a [Vec<f64>],
        guess: &[ActiveLimit],
    ) -> Self {
        let (variables, constraints) = (gradient.len(), gradient.len() + rows.len());
        let mut guess = guess.to_vec();
        guess.sort_by_key(|active_limit| active_limit.constraint);
        let mut order: Vec<usize> = (0..variables).collect();
        order.sort_by_key(|j| {
            guess.binary_search_by_key(j, |active_limit| active_limit.constraint).is_err()
        });
        let mut programme = Self {
            gradient,
            rows,
            row_norms: rows.iter().map(|row| slice_norm(row)).collect(),
            factors: Factors::new(hessian, &order),
            limits: Vec::new(),
            weight: 0.0,
            is_active: vec![false; constraints],
            active: Vec::new(),
            step: vec![0.0; variables],
            multipliers: vec![0.0; constraints],
        };
        for active_limit in guess {
            let (projected, active) =
                (programme.project(active_limit.constraint), programme.active.len());
            let free = &projected[active..];
            if active_limit.constraint < variables
                || slice_norm(free) > DEPENDENT_GUESS * slice_norm(&projected)
            {
                let direction = programme.factors.combine(active, free);
                programme.activate(active_limit, projected, direction);
            }
        }
        programme
    }

    /// Solves for these limits on bounds and then rows. Returns false if rounding made it cycle;
    /// the step is then within its bounds but not optimal.
    pub fn solve(&mut self, limits: Vec<(f64, f64)>, weight: f64) -> bool {
        (self.limits, self.weight) = (limits, weight);
        for (multiplier, &is_active) in self.multipliers.iter_mut().zip(&self.is_active) {
            if !is_active && *multiplier != 0.0 {
                *multiplier = weight.copysign(*multiplier);
            }
        }
        self.restore_dual_feasibility();
        let solved = self.restore_primal_feasibility();
        for (step, &(lower, upper)) in self.step.iter_mut().zip(&self.limits) {
            *step = step.clamp(lower, upper);
        }
        solved
    }

    /// Solves on the active set, releasing constraints until every multiplier is in its range.
    fn restore_dual_feasibility(&mut self) {
        let variables = self.step.len();
        let mut gradient = self.gradient.to_vec();
        for (i, row) in self.rows.iter().enumerate().filter(|(i, _)| !self.is_active[variables + i])
        {
            add_unless_zero(&mut gradient, self.multipliers[variables + i], row);
        }
        let mut projected = self.factors.project(&gradient);
        loop {
            let targets =
                self.active.iter().map(|&active_limit| self.limit(active_limit)).collect();
            let mut weights = self.factors.solve_transposed(targets);
            let sums: Vec<f64> = weights.iter().zip(&projected).map(|(w, p)| -w - p).collect();
            for (position, multiplier) in self.factors.solve(&sums).into_iter().enumerate().rev() {
                let active_limit = self.active[position];
                let (least, most) = self.multiplier_range(active_limit);
                if (least..=most).contains(&multiplier) {
                    self.multipliers[active_limit.constraint] = multiplier;
                } else {
                    self.release(position, 0.0, &mut projected);
                }
            }
            if self.active.len() == weights.len() {
                weights.extend(projected[self.active.len()..].iter().map(|p| -p));
                self.step = self.factors.combine(0, &weights);
                return;
            }
        }
    }

    /// Enforces the most violated constraint until none is violated. Most rows are far from their
    /// limits, so it works through a shortlist, and scans all rows only when those are satisfied.
    fn restore_primal_feasibility(&mut self) -> bool {
        let variables = self.step.len();
        let mut shortlist: Vec<usize> = (0..variables).collect();
        let mut budget = 100 + 20 * self.limits.len();
        loop {
            self.refine();
            let length = slice_norm(&self.step);
            let within_reach = |&i: &usize| {
                let (reach, (lower, upper)) = (self.normal_length(i) * length, self.limits[i]);
                self.multipliers[i] != 0.0 || lower > -reach || upper < reach
            };
            let candidates = (0..self.limits.len()).filter(within_reach);
            let mut violations: Vec<_> = candidates.filter_map(|i| self.violation(i)).collect();
            if violations.is_empty() {
                return true;
            }
            violations.retain(|(_, active_limit)| active_limit.constraint >= variables);
            violations.sort_by(|a, b| b.0.total_cmp(&a.0));
            shortlist.truncate(variables);
            shortlist.extend(
                violations
                    .iter()
                    .take(SHORTLIST_ROWS)
                    .map(|(_, active_limit)| active_limit.constraint),
            );
            while let Some((_, active_limit)) = shortlist
                .iter()
                .filter_map(|&i| self.violation(i))
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                if budget == 0 || !self.enforce(active_limit) {
                    return false;
                }
                budget -= 1;
            }
        }
    }

    /// Puts the step back on the active limits, from which rounding lets it drift.
    fn refine(&mut self) {
        let drift = self.active.iter().map(|&c| self.limit(c) - self.value(c.constraint)).collect();
        let correction = self.factors.combine(0, &self.factors.solve_transposed(drift));
        add_unless_zero(&mut self.step, 1.0, &correction);
    }

    /// The distance by which an inactive constraint is on the wrong side of a limit, and that
    /// limit. A row whose multiplier is at the weight counts as wrong when it is no longer
    /// violated.
    fn violation(&self, constraint: usize) -> Option<(f64, ActiveLimit)> {
        if self.is_active[constraint] || self.normal_length(constraint) == 0.0 {
            return None;
        }
        let (value, (lower, upper)) = (self.value(constraint), self.limits[constraint]);
        let (excess, at_upper) = match self.multipliers[constraint] {
            multiplier if multiplier > 0.0 => (upper - value, true),
            multiplier if multiplier < 0.0 => (value - lower, false),
            _ if value > upper => (value - upper, true),
            _ => (lower - value, false),
        };
        (excess > SLACK).then(|| {
            (excess / self.normal_length(constraint), ActiveLimit { constraint, at_upper })
        })
    }

    /// Changes a constraint's multiplier until the constraint meets its limit, or the multiplier
    /// reaches the end of its range. Active constraints whose multipliers reach the end of theirs
    /// on the way are released. It returns false if the change would be unbounded.
    fn enforce(&mut self, active_limit: ActiveLimit) -> bool {
        let constraint = active_limit.constraint;
        let mut projected = self.project(constraint);
        let sign = (self.value(constraint) - self.limit(active_limit)).signum();
        loop {
            let active = self.active.len();
            let free_length = slice_norm(&projected[active..]);
            let independent = free_length > DEPENDENT * slice_norm(&projected);
            let gap = (sign * (self.value(constraint) - self.limit(active_limit))).max(0.0);
            let to_limit = if independent { gap / free_length.powi(2) } else { f64::INFINITY };
            let (to_own_end, own_end) = self.multiplier_room(active_limit, sign);
            let rates = self.factors.solve(&projected[..active]);
            let blocking = (0..active)
                .filter(|&k| rates[k] != 0.0)
                .map(|k| (k, self.multiplier_room(self.active[k], -sign * rates[k])))
                .min_by(|(_, a), (_, b)| a.0.total_cmp(&b.0));
            let length = blocking
                .map_or(f64::INFINITY, |(_, multiplier_room)| multiplier_room.0)
                .min(to_limit)
                .min(to_own_end);
            if !length.is_finite() {
                return false;
            }

            self.multipliers[constraint] += sign * length;
            for (other, rate) in self.active.iter().zip(rates) {
                self.multipliers[other.constraint] -= sign * length * rate;
            }
            if independent {
                let direction = self.factors.combine(active, &projected[active..]);
                add_unless_zero(&mut self.step, -sign * length, &direction);
                if length == to_limit {
                    self.activate(active_limit, projected, direction);
                    return true;
                }
            }
            match blocking {
                Some((k, (_, end))) if length < to_own_end => self.release(k, end, &mut projected),
                _ => {
                    self.multipliers[constraint] = own_end;
                    return true;
                }
            }
        }
    }

    /// The step length after which a multiplier that changes at this rate reaches the end of its
    /// range, and that end.
    fn multiplier_room(&self, active_limit: ActiveLimit, rate: f64) -> (f64, f64) {
        let (least, most) = self.multiplier_range(active_limit);
        let end = if rate > 0.0 { most } else { least };
        (((end - self.multipliers[active_limit.constraint]) / rate).max(0.0), end)
    }

    fn multiplier_range(&self, active_limit: ActiveLimit) -> (f64, f64) {
        let cap =
            if active_limit.constraint < self.step.len() { f64::INFINITY } else { self.weight };
        match self.limits[active_limit.constraint] {
            (lower, upper) if lower == upper => (-cap, cap),
            _ if active_limit.at_upper => (0.0, cap),
            _ => (-cap, 0.0),
        }
    }

    fn activate(&mut self, active_limit: ActiveLimit, projected: Vec<f64>, direction: Vec<f64>) {
        self.factors.push(projected, direction);
        self.is_active[active_limit.constraint] = true;
        self.active.push(active_limit);
    }

    fn release(&mut self, position: usize, multiplier: f64, projected: &mut [f64]) {
        let constraint = self.active.remove(position).constraint;
        self.factors.remove(position, projected);
        self.is_active[constraint] = false;
        self.multipliers[constraint] = multiplier;
    }

    fn limit(&self, active_limit: ActiveLimit) -> f64 {
        let (lower, upper) = self.limits[active_limit.constraint];
        if active_limit.at_upper { upper } else { lower }
    }

    fn value(&self, constraint: usize) -> f64 {
        match constraint.checked_sub(self.step.len()) {
            Some(row) => slice_dot(&self.rows[row], &self.step),
            None => self.step[constraint],
        }
    }

    fn normal_length(&self, constraint: usize) -> f64 {
        constraint.checked_sub(self.step.len()).map_or(1.0, |row| self.row_norms[row])
    }

    fn project(&self, constraint: usize) -> Vec<f64> {
        match constraint.checked_sub(self.step.len()) {
            Some(row) => self.factors.project(&self.rows[row]),
            None => self.factors.project_axis(constraint),
        }
    }
}
