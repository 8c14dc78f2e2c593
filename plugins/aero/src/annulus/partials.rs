//! The derivatives of solved annuli, by the implicit function theorem.
//!
//! The residual `R` stays zero when an input `p` changes. So for any output `y` and the inflow
//! angle `φ`,
//!
//! ```text
//! dφ/dp = -(∂R/∂p) / (∂R/∂φ),      dy/dp = ∂y/∂p + (∂y/∂φ) dφ/dp.
//! ```
//!
//! The partial derivatives are taken along these directions, in order: the inflow angle, the six
//! fields of [`Annulus`], the lift coefficient, the drag coefficient, and for coupled annuli the
//! three parts of the [`Correction`].

use bladewright_api::polar::Polar;
use bladewright_api::{Dual, LANES, Real};

use super::residual::{Annulus, Balance, Mirror};
use super::wake_sources::wake_sources;
use super::{Annuli, Correction, Element, Inflow, RelativeWind};
use crate::simd::{Columns, Jet, Kernel, Lanes, dispatch};

const LIFT: usize = 7;
const DRAG: usize = 8;
const CORRECTION: usize = 9;
const DIRECTIONS: usize = CORRECTION + 3;
/// The outputs are the fields of [`RelativeWind`] and then the wake sources.
const FORCES: usize = 2;
const SOURCES: usize = 4;

/// One table for each output, with a row for each annulus. Column 0 holds the output's value, and
/// the other columns its derivative `dy/dp` along each direction.
pub struct Partials {
    tables: Vec<Columns<DIRECTIONS>>,
    /// The first output whose tangents are wanted. Total loads need no angle and no speed.
    first_wanted: usize,
}

impl Partials {
    pub fn new(count: usize, coupled: bool, with_stations: bool) -> Self {
        let outputs = if coupled { SOURCES + 3 } else { SOURCES };
        let tables = (0..outputs).map(|_| Columns::new(count)).collect();
        Self { tables, first_wanted: if with_stations { 0 } else { FORCES } }
    }

    /// Differentiates annuli whose angles are at their roots.
    pub fn update(&mut self, annuli: &mut Annuli) {
        let simd = annuli.momentum.simd;
        if annuli.sources.is_some() {
            dispatch::<1>(simd, Differentiate::<DIRECTIONS> { annuli, partials: self });
        } else {
            dispatch::<1>(simd, Differentiate::<CORRECTION> { annuli, partials: self });
        }
    }

    /// Sets the relative wind of an annulus, and its wake sources if they are wanted. Their
    /// tangents follow from those of the inputs by the chain rule, with the wake corrections held
    /// fixed.
    pub fn apply(
        &self,
        i: usize,
        (element, inflow, polar): (&Element<Dual>, &Inflow<Dual>, &Polar),
        local: &mut RelativeWind<Dual>,
        sources: Option<&mut [Dual; 3]>,
    ) {
        let varies_with_reynolds = polar.tables.len() > 1;
        let varies_with_thickness =
            !polar.thickness_derivatives.is_empty() && !element.thickness.is_constant();
        let coefficients = (varies_with_reynolds || varies_with_thickness).then(|| {
            let attack = self.tables[0].get(i, 0) - inflow.twist.value;
            polar.at(attack.into(), element.reynolds_per_speed * inflow.speed(), element.thickness)
        });
        let [lift, drag, _] = coefficients.as_ref().unwrap_or(&[Dual::ZERO; 3]);
        let inputs = [
            &inflow.axial,
            &inflow.tangential,
            &inflow.twist,
            &element.solidity,
            &element.tip_distance,
            &element.hub_distance,
            lift,
            drag,
        ];
        let (mut moving, mut count) = ([(0, lift); DRAG], 0);
        for (direction, input) in (1..).zip(inputs).filter(|(_, input)| !input.is_constant()) {
            moving[count] = (direction, input);
            count += 1;
        }
        let set = |table: &Columns<DIRECTIONS>, output: &mut Dual| {
            let mut tangents = [0.0; LANES];
            for &(direction, input) in &moving[..count] {
                add_scaled(&mut tangents, table.get(i, direction), input);
            }
            *output = Dual { value: table.get(i, 0), tangents };
        };
        for (table, output) in self.tables.iter().zip(local.fields()).skip(self.first_wanted) {
            set(table, output);
        }
        for (table, output) in self.tables[SOURCES..].iter().zip(sources.into_iter().flatten()) {
            set(table, output);
        }
    }

    /// Adds the effect of a correction's tangents on the wake sources of an annulus.
    #[inline]
    pub fn correct_sources(
        &self,
        i: usize,
        correction: &Correction<Dual>,
        sources: &mut [Dual; 3],
    ) {
        for (table, source) in self.tables[SOURCES..].iter().zip(sources) {
            correct(table, i, correction, source);
        }
    }

    /// Adds the effect of a correction's tangents on the relative wind and the forces of an
    /// annulus.
    pub fn correct_wind(
        &self,
        i: usize,
        correction: &Correction<Dual>,
        local: &mut RelativeWind<Dual>,
    ) {
        for (table, output) in self.tables.iter().zip(local.fields()).skip(self.first_wanted) {
            correct(table, i, correction, output);
        }
    }
}

#[inline(always)]
fn correct(
    table: &Columns<DIRECTIONS>,
    i: usize,
    correction: &Correction<Dual>,
    output: &mut Dual,
) {
    for k in 0..3 {
        add_scaled(&mut output.tangents, table.get(i, CORRECTION + k), &correction[k]);
    }
}

#[inline(always)]
fn add_scaled(tangents: &mut [f64; LANES], slope: f64, input: &Dual) {
    for lane in 0..LANES {
        tangents[lane] += slope * input.tangents[lane];
    }
}

struct Differentiate<'s, const K: usize> {
    annuli: &'s mut Annuli,
    partials: &'s mut Partials,
}

impl<const K: usize> Kernel for Differentiate<'_, K> {
    #[inline(always)]
    fn run<N: Lanes>(self, lanes: N) {
        let Self { annuli, partials } = self;
        for first in (0..annuli.states.len()).step_by(N::COUNT) {
            let [angle, through] = annuli.unknowns.load(lanes, first);
            let wanted = through.abs().above(0.0);
            if !N::any(wanted) {
                continue;
            }
            let annulus = Annulus::<Jet<N, K>>::new(annuli.inputs.load(lanes, first));
            let mirror = Mirror::new(through, annulus.tangential_speed.value);
            let held = annuli.corrections.load(lanes, first);
            let correction = [
                Jet::variable(held[0], CORRECTION),
                Jet::variable(held[1], CORRECTION + 1),
                Jet::variable(held[2], CORRECTION + 2),
            ];
            let angle = Jet::variable(angle, 0);
            let [lift, drag] =
                annuli.polars.at(first, wanted, mirror.inflow_angle(angle) - annulus.twist);
            let zero = lanes.splat(0.0);
            let coefficients = [lift + Jet::variable(zero, LIFT), drag + Jet::variable(zero, DRAG)];
            let balance =
                Balance::new(&annuli.momentum, &annulus, &correction, mirror, angle, coefficients);

            let angle_slopes =
                balance.residual.scaled(lanes.splat(-1.0) / balance.residual.slopes[0]);
            let (of_local, of_sources) = partials.tables.split_at_mut(SOURCES);
            store(of_local, first, &angle_slopes, &balance.local(mirror));
            if K > CORRECTION {
                store(
                    of_sources,
                    first,
                    &angle_slopes,
                    &wake_sources(balance.disc_loading(), &correction),
                );
            }
        }
    }
}

/// Stores each output's value and its derivatives `dy/dp`, given `dφ/dp` along each direction.
#[inline(always)]
fn store<N: Lanes, const K: usize>(
    tables: &mut [Columns<DIRECTIONS>],
    first: usize,
    angle_slopes: &Jet<N, K>,
    outputs: &[Jet<N, K>],
) {
    for (table, output) in tables.iter_mut().zip(outputs) {
        let mut row = [output.value; DIRECTIONS];
        for k in 1..K {
            row[k] = output.slopes[0].times_plus(angle_slopes.slopes[k], output.slopes[k]);
        }
        table.store(first, row);
    }
}
