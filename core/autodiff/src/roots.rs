//! Finds the roots of a batch of scalar equations, and differentiates each at its root.

use bladewright_api::{Error, Result};

use crate::jet::Jet;

const MAX_ITERATIONS: usize = 80;
/// After this many iterations a bracket is only halved, which ends the search on any residual.
const SECANT_ITERATIONS: usize = 30;
/// The width, over the first step, of a bracket that has collapsed.
const COLLAPSED: f64 = 1e-9;

/// Where to look for one root of a residual that rises with the unknown.
#[derive(Clone, Copy)]
pub struct Search {
    pub guess: f64,
    /// The first step, which also sets the scale of the tolerance.
    pub step: f64,
    pub range: [f64; 2],
}

pub enum Root {
    Found(Jet),
    /// The residual jumps across zero here. The slopes are those of one side.
    Step(Jet),
    /// The residual is still positive at the low end of the range.
    Below,
    /// It is still negative at the high end.
    Above,
}

impl Root {
    /// The root, or the given end of the range.
    pub fn clamped(self, low: &Jet, high: &Jet) -> Jet {
        match self {
            Self::Found(root) | Self::Step(root) => root,
            Self::Below => low.clone(),
            Self::Above => high.clone(),
        }
    }
}

/// Whether derivatives are being taken, and which variable is free to be the unknown of a search.
///
/// Searches can be nested, so each level takes one variable, counting down from the largest index.
#[derive(Clone, Copy, Debug)]
pub struct Derivatives {
    free_unknown: Option<usize>,
}

impl Derivatives {
    /// Only values are wanted.
    pub const NONE: Self = Self { free_unknown: None };
    /// Derivatives are wanted, outside any search.
    pub const WANTED: Self = Self { free_unknown: Some(usize::MAX) };

    pub fn are_wanted(self) -> bool {
        self.free_unknown.is_some()
    }
}

/// The residuals, of the order of one, of the searches with these indices at these unknowns.
pub type Residuals<'a> = &'a dyn Fn(Derivatives, &[usize], &[Jet]) -> Result<Vec<Jet>>;

/// Finds the roots together, so that each iteration is one call of a model. The iteration runs on
/// values alone, and one more evaluation at the roots gives their gradients. `what` names the
/// unknown in an error.
pub fn find_roots(
    derivatives: Derivatives,
    what: &str,
    searches: &[Search],
    residuals: Residuals,
) -> Result<Vec<Root>> {
    let stuck = || Error::not_converged(format!("the search for {what} did not converge"));
    let mut states: Vec<State> = searches.iter().map(State::new).collect();
    for iteration in 0.. {
        let open: Vec<usize> = (0..states.len()).filter(|&i| states[i].end.is_none()).collect();
        if open.is_empty() {
            break;
        }
        if iteration == MAX_ITERATIONS {
            return Err(stuck());
        }
        let unknowns: Vec<Jet> = open.iter().map(|&i| states[i].next.into()).collect();
        for (&i, residual) in open.iter().zip(residuals(Derivatives::NONE, &open, &unknowns)?) {
            states[i].advance(residual.value, &searches[i], iteration < SECANT_ITERATIONS);
        }
    }
    let mut roots: Vec<Root> = states.into_iter().filter_map(|state| state.end).collect();

    if let Some(unknown) = derivatives.free_unknown {
        let inner = Derivatives { free_unknown: Some(unknown - 1) };
        // The searches are independent, so one extra variable serves as the unknown of all.
        let seeded = roots.iter().enumerate().filter_map(|(i, root)| match root {
            Root::Found(root) | Root::Step(root) => Some((i, Jet::variable(root.value, unknown))),
            _ => None,
        });
        let (found, unknowns): (Vec<_>, Vec<_>) = seeded.unzip();
        for ((&i, root), residual) in
            found.iter().zip(&unknowns).zip(residuals(inner, &found, &unknowns)?)
        {
            let moving = residual.implicit(root.value, unknown);
            roots[i] = match roots[i] {
                Root::Step(_) => Root::Step(moving.unwrap_or(root.value.into())),
                _ => Root::Found(moving.ok_or_else(stuck)?),
            };
        }
    }
    Ok(roots)
}

/// The secant method, kept inside a bracket once it has one.
struct State {
    next: f64,
    last: Option<(f64, f64)>,
    /// The latest unknowns with a negative and with a positive residual.
    bracket: [Option<f64>; 2],
    /// The lengths of the last two steps.
    steps: [f64; 2],
    end: Option<Root>,
}

impl State {
    fn new(search: &Search) -> Self {
        let next = search.guess.clamp(search.range[0], search.range[1]);
        Self { next, last: None, bracket: [None; 2], steps: [f64::INFINITY; 2], end: None }
    }

    fn advance(&mut self, residual: f64, search: &Search, trusts_secant: bool) {
        let (here, [low, high]) = (self.next, search.range);
        self.bracket[usize::from(residual > 0.0)] = Some(here);
        let last = self.last.replace((here, residual));
        let secant = last.map(|(there, before)| residual * (there - here) / (residual - before));
        let secant = secant.filter(|step| step.is_finite());

        // The step after one this small would be below rounding.
        let converged =
            secant.filter(|step| step.abs() < 1e-8 * search.step && residual.abs() < 1e-7);
        if let Some(step) = if residual == 0.0 { Some(0.0) } else { converged } {
            self.end = Some(Root::Found((here + step).clamp(low, high).into()));
            return;
        }
        self.next = if let [Some(a), Some(b)] = self.bracket {
            if (a - b).abs() < COLLAPSED * search.step {
                self.end = Some(Root::Step(here.into()));
            }
            let shrinking = secant.filter(|step| trusts_secant && step.abs() < 0.5 * self.steps[0]);
            let inside = shrinking.map(|step| here + step).filter(|x| (x - a) * (x - b) < 0.0);
            inside.unwrap_or(0.5 * (a + b))
        } else {
            if residual > 0.0 && here <= low {
                self.end = Some(Root::Below);
            } else if residual < 0.0 && here >= high {
                self.end = Some(Root::Above);
            }
            let direction = -residual.signum();
            let longest =
                last.map_or(search.step, |(there, _)| search.step.max(2.0 * (here - there).abs()));
            let onward = secant.map(|step| step * direction).filter(|&step| step > 0.0);
            (here + direction * onward.map_or(longest, |step| step.min(longest))).clamp(low, high)
        };
        self.steps = [self.steps[1], (self.next - here).abs()];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root_of(derivatives: Derivatives, residual: &dyn Fn(Derivatives, &Jet) -> Jet) -> Root {
        let search = Search { guess: 1.0, step: 0.5, range: [0.1, 10.0] };
        let residuals = |inner, _: &[usize], unknowns: &[Jet]| {
            Ok(unknowns.iter().map(|unknown| residual(inner, unknown)).collect())
        };
        find_roots(derivatives, "a root", &[search], &residuals).unwrap().remove(0)
    }

    #[test]
    fn nested_searches_give_a_fourth_root_and_its_slope() {
        let square_root = |derivatives, of: &Jet| {
            let root = root_of(derivatives, &|_, x| x.times(x).minus(of));
            root.clamped(&f64::NAN.into(), &f64::NAN.into())
        };
        let area = Jet::variable(81.0, 0);
        let root =
            root_of(Derivatives::WANTED, &|inner, x| x.times(x).minus(&square_root(inner, &area)));
        let Root::Found(root) = root else { panic!("no root") };
        assert!((root.value - 3.0).abs() < 1e-10);
        assert!((root.gradient(1)[0] - 0.25 / 27.0).abs() < 1e-10);
    }

    #[test]
    fn a_search_ends_on_a_step_of_any_height() {
        for (place, below, above) in [(0.3, -1e-4, 1e-4), (2.7, -1.0, 1e-6), (9.1, -1e-6, 5.0)] {
            let root = root_of(Derivatives::WANTED, &|_, x| {
                x.shifted(-place).scaled(0.1).shifted(if x.value < place { below } else { above })
            });
            let Root::Step(root) = root else { panic!("no step at {place}") };
            assert!((root.value - place).abs() < 1e-8, "{} for {place}", root.value);
        }
    }

    #[test]
    fn a_root_outside_the_range_is_reported_by_its_side() {
        assert!(matches!(root_of(Derivatives::NONE, &|_, x| x.shifted(1.0)), Root::Below));
        assert!(matches!(root_of(Derivatives::NONE, &|_, x| x.shifted(-11.0)), Root::Above));
    }
}
