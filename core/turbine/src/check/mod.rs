//! Whether a turbine is possible, and whether a value seems to be in the wrong unit.

mod airfoils;
mod findings;
mod materials;
mod planform;
mod repair;
mod rotor;
mod structure;

use std::collections::HashSet;

use bladewright_api::{Error, Result};

use crate::{Curve, Turbine};
use findings::Findings;
pub use findings::Remedy;

/// The most points of one curve or table.
const MAX_POINTS: usize = 100_000;

impl Turbine {
    /// Refuses what is impossible, with every fault at once, and returns warnings of what is
    /// unlikely.
    pub fn check(&self) -> Result<Vec<String>> {
        let mut findings = Findings::default();
        self.find_in_rotor(&mut findings);
        self.find_in_structure(&mut findings);
        findings.into_result()
    }

    /// The part of [`Self::check`] on the planform, hub, operation, environment and airfoils.
    pub fn check_rotor(&self) -> Result<Vec<String>> {
        let mut findings = Findings::default();
        self.find_in_rotor(&mut findings);
        findings.into_result()
    }

    /// The part of [`Self::check`] on the materials, layup, tables and meshes, which includes the
    /// reader's `structure_faults`. The turbine must have passed [`Self::check_rotor`].
    pub fn check_structure(&self) -> Result<Vec<String>> {
        let mut findings = Findings::default();
        self.find_in_structure(&mut findings);
        findings.into_result()
    }

    fn find_in_rotor(&self, findings: &mut Findings) {
        planform::check(&self.blade, findings);
        rotor::check(self, findings);
        airfoils::check(self, findings);
    }

    fn find_in_structure(&self, findings: &mut Findings) {
        let before = findings.faults.len();
        findings.faults.extend_from_slice(&self.structure_faults);
        materials::check(self, findings);
        structure::check(self, findings);
        let is_in_layup = |fault: &String| Remedy::is_entry(fault);
        if !self.blade.elastic.is_empty() && findings.faults[before..].iter().any(is_in_layup) {
            findings.way_out = "\nOr set `turbine.layers = []`, to use the stiffness table instead";
        }
    }
}

/// Returns an input error with the message unless the condition holds, which it does not for NaN.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(bladewright_api::Error::input(format!($($message)+)));
        }
    };
}
use require;

/// Checks that spans lie on the blade and never descend, nor repeat unless `steps` are allowed.
fn check_spans(what: &str, spans: &[f64], steps: bool) -> Result<()> {
    require!(spans.len() <= MAX_POINTS, "{what}: more than the limit of {MAX_POINTS} points");
    for span in spans {
        require!(
            (-1e-9..=1.0 + 1e-9).contains(span),
            "{what}: span {span} is not a fraction from 0 at the root to 1 at the tip"
        );
    }
    for pair in spans.windows(2) {
        let (before, span) = (pair[0], pair[1]);
        require!(
            span > before || (steps && span == before),
            "{what}: the spans must ascend, but {span} follows {before}"
        );
        // The slope of a curve between them would overflow.
        require!(span == before || span - before > 1e-30, "{what}: span {span:e} is too near 0");
    }
    Ok(())
}

fn check_curve(what: &str, curve: &Curve) -> Result<()> {
    let (spans, values) = (curve.span.len(), curve.values.len());
    require!(spans == values, "{what}: {spans} spans have {values} values");
    check_spans(what, &curve.span, false)?;
    check_values(what, curve, "is not a finite number", f64::is_finite)
}

fn check_values(what: &str, curve: &Curve, fault: &str, ok: impl Fn(f64) -> bool) -> Result<()> {
    match curve.span.iter().zip(&curve.values).find(|&(_, &value)| !ok(value)) {
        Some((span, value)) => {
            Err(Error::input(format!("{what} at span {span:.3}: {value} {fault}")))
        }
        None => Ok(()),
    }
}

fn check_unique<'a>(kind: &str, names: impl IntoIterator<Item = &'a String>) -> Result<()> {
    let mut seen = HashSet::new();
    for name in names {
        require!(seen.insert(name), "two {kind} are named `{name}`");
    }
    Ok(())
}
