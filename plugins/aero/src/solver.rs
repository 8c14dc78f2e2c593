//! Solves a batch of operating points, and computes the derivatives of that solution.

use bladewright_api::aero::{Aero, AeroInput, AeroOutput};
use bladewright_api::data::constants;
use bladewright_api::{Dual, Interface, Real, Result, Solution, capability, make};

use crate::annulus::{Annuli, Correction, Partials, ROOT_TOLERANCE, Root};
use crate::rotor::{Revolution, all, check};
use crate::settings::Settings;
use crate::wake_corrections::Coupling;

/// The solution of every annulus, by point, sector and station. Derivatives start from it.
struct SolvedPoints {
    /// The index in `roots` at which each operating point starts, and last the length of `roots`.
    starts: Vec<usize>,
    roots: Vec<Root>,
    /// Empty unless the annuli are coupled.
    corrections: Vec<Correction<f64>>,
    output: AeroOutput,
}

impl Settings {
    /// The interface of a model that has the capabilities of a steady solve, and `more`.
    pub fn interface(more: &[&str]) -> Interface {
        let steady = [capability::TANGENTS, capability::DEFORMATION, capability::DISTURBANCE];
        Interface::providing(&[&steady, more].concat())
    }

    pub fn solve(&self, input: &AeroInput) -> Result<Solution<'_, Aero>> {
        check(input)?;
        let count = input.rotor.stations.len();
        let mut annuli =
            Annuli::new(self.momentum, &input.rotor.polars, count, self.wake.is_some());
        let mut coupling = Coupling::default();
        let mut revolution = Revolution::new(self, input);
        let mut roots = Vec::with_capacity(count * input.points.len());
        let (mut starts, mut corrections) = (vec![0], Vec::new());
        let mut points = Vec::with_capacity(input.points.len());
        for (number, point) in (1..).zip(&input.points) {
            let loads = revolution.loads(point, |sector, solution| {
                annuli.start(&sector.blade.elements, sector.inflow, sector.parked);
                match &sector.blade.wake {
                    Some(wake) => corrections.extend_from_slice(coupling.solve(wake, &mut annuli)),
                    None => annuli.solve(ROOT_TOLERANCE),
                }
                roots.extend((0..count).map(|i| annuli.root(i)));
                for i in 0..count {
                    (solution.states[i], solution.winds[i]) = (annuli.state(i), annuli.local(i));
                }
                Ok(())
            });
            points.push(loads.map_err(|error| error.at(format!("operating point {number}")))?);
            starts.push(roots.len());
        }
        let output = make!(AeroOutput { points });
        let solved = SolvedPoints { starts, roots, corrections, output: output.clone() };
        Ok(Solution::new(output).with_tangents(move |input| self.tangents(&solved, input)))
    }

    fn tangents(&self, solved: &SolvedPoints, input: &AeroInput<Dual>) -> Result<AeroOutput<Dual>> {
        let (count, polars) = (input.rotor.stations.len(), &input.rotor.polars);
        let is_constant = |x: &Dual| x.is_constant();
        let fixed_rotor = all(&input.rotor, is_constant) && all(&input.air, is_constant);
        let mut annuli = Annuli::new(self.momentum, polars, count, self.wake.is_some());
        let mut partials = Partials::new(count, self.wake.is_some(), input.with_stations);
        let mut coupling = Coupling::default();
        let mut sources = vec![[Dual::ZERO; 3]; if self.wake.is_some() { count } else { 0 }];
        let mut revolution = Revolution::new(self, input);
        let mut points = Vec::with_capacity(input.points.len());
        for (p, point) in input.points.iter().enumerate() {
            if fixed_rotor && all(point, is_constant) {
                points.push(constants(&solved.output.points[p]));
                continue;
            }
            let (start, end) = (solved.starts[p], solved.starts[p + 1]);
            let loads = revolution.loads(point, |sector, solution| {
                // One solved sector stands for all of them where the inflow is axisymmetric.
                let first = start + sector.index * count % (end - start);
                let (roots, elements) =
                    (&solved.roots[first..first + count], &sector.blade.elements);
                let corrections = solved.corrections.get(first..first + count).unwrap_or_default();
                annuli.resume(elements, sector.inflow, roots);
                for (i, &correction) in corrections.iter().enumerate() {
                    annuli.corrections.set_row(i, correction);
                }
                partials.update(&mut annuli);
                for (i, (root, element)) in roots.iter().zip(elements).enumerate() {
                    solution.states[i] = root.state;
                    if root.state.has_induction() {
                        let annulus = (element, &sector.inflow[i], &polars[element.polar]);
                        partials.apply(i, annulus, &mut solution.winds[i], sources.get_mut(i));
                    }
                }
                match &sector.blade.wake {
                    Some(wake) => coupling.add_tangents(wake, &partials, &sources, solution),
                    None => Ok(()),
                }
            });
            points.push(loads.map_err(|error| error.at(format!("operating point {}", p + 1)))?);
        }
        Ok(make!(AeroOutput { points }))
    }
}
