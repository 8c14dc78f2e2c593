//! Two-way static aeroelastic coupling.
//!
//! The aerodynamic model gives the loads `f = A(u)` on a blade with the deformation `u`, and the
//! beam gives the deformation `u = S(f)`. The steady state is the fixed point `u = S(A(u))`, which
//! Anderson's method finds.
//!
//! The derivative with respect to an input `x` solves the same equation linearised there,
//! `du = S'(A' du + ∂A/∂x dx) + ∂S/∂x dx`. That is the implicit function theorem, and the same
//! iteration solves it, with the tangents of the two models in place of their values.

use bladewright_api::aero::{Aero, AeroInput, AeroOutput, Deformation, OperatingPoint, RotorLoads};
use bladewright_api::anderson::{Anderson, Convergence};
use bladewright_api::beam::{Beam, BeamInput, BeamOutput};
use bladewright_api::data::{Data, constants, numbers};
use bladewright_api::{Dual, Error, LANES, Real, Result, capability};
use bladewright_autodiff::{Jet, lift, plain};
use bladewright_models::Model;

use super::transfer::{beam_loads, deformation};
use crate::grid::Grid;

const MAX_ITERATIONS: usize = 80;
/// The last change, relative to the deformation, at which the values have converged.
const TOLERANCE: f64 = 1e-11;
const TANGENT_TOLERANCE: f64 = 1e-9;
/// How many earlier iterations the acceleration draws on.
const MEMORY: usize = 6;

/// A solved operating point, with its deformation if the study is coupled.
#[derive(Clone, Debug)]
pub struct RotorState<T = Jet> {
    pub point: OperatingPoint<T>,
    pub loads: RotorLoads<T>,
}
bladewright_api::impl_data!(RotorState { point, loads });

impl RotorState {
    /// The aerodynamic power, W.
    pub fn power(&self) -> Jet {
        self.loads.torque.times(&self.point.rotor_speed)
    }
}

/// The two models that are coupled, and the grid on which they exchange loads and deformations.
pub struct CoupledModels<'a> {
    pub aero: &'a Model,
    pub structure: &'a Model,
    pub grid: &'a Grid,
}

impl CoupledModels<'_> {
    /// The steady state at each operating point of `aero`. `beam` has no load cases.
    pub fn solve(&self, mut aero: AeroInput<Jet>, beam: BeamInput<Jet>) -> Result<Vec<RotorState>> {
        let with_stations = std::mem::replace(&mut aero.with_stations, true);
        let input = (aero, beam);
        let (mut aero, mut beam) = plain(&input);
        let rigid = vec![Deformation::default(); aero.rotor.stations.len() + 1];
        aero.points.iter_mut().for_each(|point| point.deformation.clone_from(&rigid));

        // Each point is iterated until it has converged, so its result does not depend on the others.
        let mut accelerators = vec![Anderson::windowed(MEMORY); aero.points.len()];
        let mut open: Vec<usize> = (0..aero.points.len()).collect();
        for iteration in 0.. {
            let Some(&first) = open.first() else { break };
            if iteration == MAX_ITERATIONS {
                return Err(not_converged_at(aero.points[first].wind_speed));
            }
            let mut batch = aero.clone();
            batch.points = open.iter().map(|&i| aero.points[i].clone()).collect();
            self.load_beam(&batch, &self.aero.solve::<Aero>(&batch)?.output, &mut beam);
            let mut deformed = self
                .deform(&batch, &beam, &self.structure.solve::<Beam>(&beam)?.output)
                .into_iter();
            open.retain(|&i| {
                let (state, image) =
                    (&mut aero.points[i].deformation, deformed.next().unwrap_or_default());
                let mut next = numbers(state);
                let step = accelerators[i].advance(&mut next, numbers(&image), TOLERANCE);
                let mut next = next.into_iter();
                *state = state.map_numbers(&mut |_| next.next().unwrap_or_default());
                step != Convergence::Converged
            });
        }

        let flow = self.aero.solve::<Aero>(&aero)?;
        self.load_beam(&aero, &flow.output, &mut beam);
        let bending = self.structure.solve::<Beam>(&beam)?;
        lift(
            &input,
            &rotor_states(&aero, &flow.output, with_stations),
            |(seeded_aero, seeded_beam)| {
                let (mut moved, mut beam) = (seeded_aero.clone(), seeded_beam.clone());
                for (point, solved) in moved.points.iter_mut().zip(&aero.points) {
                    point.deformation = constants(&solved.deformation);
                }
                let mut accelerators =
                    vec![std::array::from_fn(|_| Anderson::windowed(MEMORY)); moved.points.len()];
                for _ in 0..MAX_ITERATIONS {
                    let loads = flow.tangents(&moved)?;
                    self.load_beam(&moved, &loads, &mut beam);
                    let deformed = self.deform(&moved, &beam, &bending.tangents(&beam)?);
                    let points = moved.points.iter_mut().zip(deformed).zip(&mut accelerators);
                    let converged = points.map(|((point, image), accelerators)| {
                        advance_tangents(&mut point.deformation, &image, accelerators)
                    });
                    if converged.fold(true, |all, own| all & own) {
                        return Ok(rotor_states(&moved, &loads, with_stations));
                    }
                }
                Err(Error::not_converged(
                    "the derivatives of the aeroelastic solution did not settle",
                ))
            },
        )
    }

    fn load_beam<T: Real>(
        &self,
        aero: &AeroInput<T>,
        loads: &AeroOutput<T>,
        beam: &mut BeamInput<T>,
    ) {
        let points = aero.points.iter().zip(&loads.points);
        beam.cases = points
            .map(|(point, at)| beam_loads(self.grid, &aero.rotor, point, &at.stations))
            .collect();
    }

    fn deform<T: Real>(
        &self,
        aero: &AeroInput<T>,
        beam: &BeamInput<T>,
        bent: &BeamOutput<T>,
    ) -> Vec<Vec<Deformation<T>>> {
        let large = self.structure.interface().offers(capability::LARGE_DEFLECTION);
        let line: Vec<_> = beam.nodes.iter().map(|node| node.position).collect();
        let cases = aero.points.iter().zip(&bent.cases);
        cases.map(|(point, case)| deformation(self.grid, &line, point.pitch, case, large)).collect()
    }
}

fn not_converged_at(wind: f64) -> Error {
    Error::not_converged(format!(
        "the aeroelastic loop did not settle at {wind:.2} m/s: the blade may diverge in torsion there"
    ))
}

fn rotor_states<T: Real>(
    aero: &AeroInput<T>,
    loads: &AeroOutput<T>,
    with_stations: bool,
) -> Vec<RotorState<T>> {
    let pairs = aero.points.iter().cloned().zip(loads.points.iter().cloned());
    let mut all: Vec<_> = pairs.map(|(point, loads)| RotorState { point, loads }).collect();
    for state in all.iter_mut().filter(|_| !with_stations) {
        state.loads.stations.clear();
        state.point.deformation.clear();
    }
    all
}

/// Moves each lane of the tangents towards its fixed point, and says whether all have converged.
fn advance_tangents(
    state: &mut Vec<Deformation<Dual>>,
    image: &Vec<Deformation<Dual>>,
    accelerators: &mut [Anderson; LANES],
) -> bool {
    let (now, image): (Vec<Dual>, Vec<Dual>) = (numbers(state), numbers(image));
    let mut converged = true;
    let lanes: [_; LANES] = std::array::from_fn(|lane| {
        let of = |all: &[Dual]| all.iter().map(|x| x.tangents[lane]).collect::<Vec<_>>();
        let mut next = of(&now);
        let step = accelerators[lane].advance(&mut next, of(&image), TANGENT_TOLERANCE);
        converged &= step == Convergence::Converged;
        next
    });
    let mut next = (0..now.len()).map(|i| Dual::from_fn(now[i].value, |lane| lanes[lane][i]));
    *state = state.map_numbers(&mut |_| next.next().unwrap_or_default());
    converged
}
