//! The annuli of one blade at one azimuth: their equations, roots and partial derivatives.
//!
//! An annulus is the ring that one blade element sweeps. `plain_residual` states its equation, and
//! `residual` is the form of it that the solver runs. `roots` solves that for the inflow angle, and
//! `partials` differentiates the solution.

mod flow;
mod induction;
mod partials;
#[cfg(test)]
mod plain_residual;
mod polar;
mod residual;
mod roots;
mod wake_sources;

use std::f64::consts::TAU;
use std::sync::Arc;

use bladewright_api::Real;
use bladewright_api::polar::Polar;

pub use flow::{RelativeWind, flow};
pub use induction::HighInduction;
pub use partials::Partials;
use polar::PolarPieces;
pub use roots::ROOT_TOLERANCE;
pub use wake_sources::{UNDISTURBED, WakeSources};

use crate::simd::Columns;

/// Below this ratio of two speeds the smaller one counts as zero.
pub const STANDSTILL: f64 = 1e-6;
/// Below this speed, in m/s, the air counts as still: its direction has no usable derivative.
const CALM: f64 = 1e-30;
/// A `hub_distance` so large that there is no hub loss, for a blade that starts on the axis.
const NO_HUB: f64 = 1e3;

/// The options of the momentum balance.
#[derive(Clone, Copy, Debug)]
pub struct Momentum {
    pub high_induction: HighInduction,
    pub tip_loss: bool,
    pub hub_loss: bool,
    pub drag_in_induction: bool,
    pub simd: bool,
}

/// A blade element: the properties of the blade that one annulus depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Element<T> {
    pub chord: T,
    pub thickness: T,
    pub polar: usize,
    /// `B c / (2π r)`, for `B` blades of chord `c` at the radius `r`.
    pub solidity: T,
    /// `(B / 2) (R - r) / r`. Over the sine of the inflow angle, it is the exponent of Prandtl's
    /// tip loss.
    pub tip_distance: T,
    /// `(B / 2) (r - Rhub) / Rhub`, which gives the hub loss in the same way.
    pub hub_distance: T,
    /// The Reynolds number over the speed, s/m.
    pub reynolds_per_speed: T,
    /// Half the density times the chord, kg/m².
    pub force_scale: T,
    /// Whether the element carries load. It does not on the axis, or where a loss factor is zero.
    pub loaded: bool,
}

/// The wind that an element meets before induction, and the angle of its chord to the rotor plane.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inflow<T> {
    /// Normal to the blade and to its motion, positive downwind, m/s.
    pub axial: T,
    /// Against the blade's motion, m/s.
    pub tangential: T,
    /// Twist, elastic twist and pitch, rad.
    pub twist: T,
}

impl<T: Real> Element<T> {
    /// Sets the solidity and the loss distances from the radii of the hub, the element and the tip,
    /// which a deformation changes. A radius below `margin` counts as zero.
    #[inline]
    pub fn set_radii(&mut self, blades: f64, [hub, radius, tip]: [T; 3], margin: f64) {
        let over_radius = if radius.value() <= margin { T::ZERO } else { radius.recip() };
        self.solidity = self.chord * over_radius * (blades / TAU);
        self.tip_distance = (tip - radius) * over_radius * (0.5 * blades);
        self.hub_distance = if hub.value() > margin {
            (radius - hub) / hub * (0.5 * blades)
        } else {
            NO_HUB.into()
        };
    }
}

impl<T: Real> Inflow<T> {
    pub fn speed(&self) -> T {
        self.axial.hypot(self.tangential)
    }
}

/// The wake corrections of one annulus: `[rotation, expansion, mass_flow]`. With them, its axial
/// velocity over the wind speed is `mass_flow (1 - a + rotation + expansion)`.
pub type Correction<T> = [T; 3];
/// The correction of plain BEM.
pub const UNCORRECTED: Correction<f64> = [0.0, 0.0, 1.0];

/// Which equation holds in an annulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The air passes the rotor with the wind.
    WithWind,
    /// The rotor drives the air against the wind: the propeller brake state.
    Brake,
    /// There is no load, so there is nothing to solve.
    Unloaded,
    /// Momentum theory has no solution.
    NoInduction,
    NotConverged,
}

impl State {
    /// The state that is tried first. Momentum theory does not apply to a parked rotor.
    #[inline]
    fn before_solving(element: &Element<f64>, inflow: &Inflow<f64>, parked: bool) -> Self {
        let (axial, tangential) = (inflow.axial.abs(), inflow.tangential.abs());
        // The induction factors are fractions of these two speeds, so neither may be zero.
        let moving = axial > STANDSTILL * tangential + CALM && tangential > STANDSTILL * axial;
        match (element.loaded, moving && !parked) {
            (false, _) => Self::Unloaded,
            (true, false) => Self::NoInduction,
            (true, true) => Self::WithWind,
        }
    }

    pub fn has_induction(self) -> bool {
        matches!(self, Self::WithWind | Self::Brake)
    }
}

/// The solution of an annulus. Everything else about it can be recomputed from this.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// The inflow angle, mirrored into the first quadrant of the speeds, rad.
    angle: f64,
    pub state: State,
}

/// The solution of every annulus of one blade at one azimuth.
pub struct SectorSolution<T> {
    pub states: Vec<State>,
    /// Set for the annuli that have induction.
    pub winds: Vec<RelativeWind<T>>,
}

/// The inputs, unknowns and results of a set of annuli, laid out in columns for SIMD arithmetic.
pub struct Annuli {
    momentum: Momentum,
    states: Vec<State>,
    /// The fields of [`residual::Annulus`].
    inputs: Columns<6>,
    /// The mirrored inflow angle (zero before the first guess), and the sign of the flow through
    /// the rotor (zero where there is nothing to solve).
    unknowns: Columns<2>,
    /// How the last search for each root ended.
    search_results: Columns<1>,
    polars: PolarPieces,
    /// The fields of [`RelativeWind`].
    winds: Columns<4>,
    /// The [`Correction`] of each annulus.
    pub corrections: Columns<3>,
    /// The [`WakeSources`] of each annulus, if wake corrections couple the annuli.
    sources: Option<Columns<3>>,
}

impl Annuli {
    pub fn new(momentum: Momentum, polars: &Arc<Vec<Polar>>, count: usize, coupled: bool) -> Self {
        let mut corrections = Columns::new(count);
        (0..count).for_each(|i| corrections.set_row(i, UNCORRECTED));
        Self {
            momentum,
            states: vec![State::Unloaded; count],
            inputs: Columns::new(count),
            unknowns: Columns::new(count),
            search_results: Columns::new(count),
            polars: PolarPieces::new(polars, count),
            winds: Columns::new(count),
            corrections,
            sources: coupled.then(|| Columns::new(count)),
        }
    }

    /// Sets new inputs, and forgets the last roots.
    pub fn start(&mut self, elements: &[Element<f64>], inflow: &[Inflow<f64>], parked: bool) {
        for (i, (element, inflow)) in elements.iter().zip(inflow).enumerate() {
            let state = State::before_solving(element, inflow, parked);
            self.set(i, element, inflow, Root { angle: 0.0, state });
        }
    }

    /// Sets inputs that are near the last ones. Roots in the windmill state become the first
    /// guesses.
    pub fn follow(&mut self, elements: &[Element<f64>], inflow: &[Inflow<f64>], parked: bool) {
        for (i, (element, inflow)) in elements.iter().zip(inflow).enumerate() {
            let (last, state) = (self.root(i), State::before_solving(element, inflow, parked));
            let angle = if last.state == State::WithWind { last.angle } else { 0.0 };
            self.set(i, element, inflow, Root { angle, state });
        }
    }

    /// Restores inputs and the roots that were found for them, so that they can be differentiated.
    pub fn resume<T: Real>(
        &mut self,
        elements: &[Element<T>],
        inflow: &[Inflow<T>],
        roots: &[Root],
    ) {
        for (i, &root) in roots.iter().enumerate() {
            self.set(i, &elements[i], &inflow[i], root);
        }
    }

    #[inline]
    fn set<T: Real>(&mut self, i: usize, element: &Element<T>, inflow: &Inflow<T>, root: Root) {
        let inputs = [
            inflow.axial.value(),
            inflow.tangential.value(),
            inflow.twist.value(),
            element.solidity.value(),
            element.tip_distance.value(),
            element.hub_distance.value(),
        ];
        self.inputs.set_row(i, inputs);
        self.polars.choose(i, element, inflow);
        self.set_root(i, root, inputs[0]);
    }

    #[inline]
    fn set_root(&mut self, i: usize, root: Root, axial_speed: f64) {
        let through = match root.state {
            State::WithWind => 1.0_f64.copysign(axial_speed),
            State::Brake => -1.0_f64.copysign(axial_speed),
            _ => 0.0,
        };
        self.states[i] = root.state;
        self.unknowns.set_row(i, [root.angle, through]);
    }

    /// Marks every annulus that has induction as not converged.
    pub fn fail(&mut self) {
        for state in self.states.iter_mut().filter(|state| state.has_induction()) {
            *state = State::NotConverged;
        }
    }

    #[inline]
    pub fn state(&self, i: usize) -> State {
        self.states[i]
    }

    #[inline]
    pub fn root(&self, i: usize) -> Root {
        Root { angle: self.unknowns.row(i)[0], state: self.states[i] }
    }

    /// The [`WakeSources`] of an annulus, if it is coupled and has induction.
    #[inline]
    pub fn wake_sources(&self, i: usize) -> Option<[f64; 3]> {
        self.sources.as_ref().filter(|_| self.states[i].has_induction()).map(|all| all.row(i))
    }

    /// The solution of an annulus that has induction.
    #[inline]
    pub fn local(&self, i: usize) -> RelativeWind<f64> {
        self.winds.row(i).into()
    }
}
