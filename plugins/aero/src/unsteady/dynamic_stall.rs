//! The four-state Beddoes-Leishman model of dynamic stall (Hansen, Gaunaa and Madsen, Risø-R-1354,
//! 2004).
//!
//! Time `s` is counted in half chords of travel, and angles from zero lift. `α` is the angle of
//! attack at the reference axis, `α34` that at three quarters of the chord, and `q` the pitch rate
//! per unit of `s`. `clα` is the lift slope, and `f(α)` the steady attached share of the chord.
//!
//! ```text
//! dxi/ds = bi (α34 - xi), i = 1, 2        the shed wake
//! αE     = α34 - Σ Ai (α34 - xi)          the effective angle of attack
//! dx3/ds = (αE + π q / clα - x3) / Tp     the lag of the pressure, as an angle
//! dx4/ds = (f(x3) - x4) / Tf              the lag of the separation point
//!
//! cl = clc + π q,      clc = cl(αE) + (x4 - f(αE)) (clα αE - clfs(αE))
//! cd = cd(αE) + (α - αE) clc + (cd(αE) - cd0) ((√f(αE) - √x4) / 2 - (f(αE) - x4) / 4)
//! cm = cm(αE) - π q / 2
//! ```
//!
//! `clfs` is the lift in fully separated flow, defined by `cl = f clα α + (1 - f) clfs` in steady
//! flow, and `cd0` is the drag at zero lift. Far from zero lift, all unsteady terms fade out.

use std::f64::consts::{FRAC_PI_2, PI};

use super::lag::{Decay, Deficit};
use super::separation::{REACH, Separation};

/// `(Ai, bi)` of the shed wake. These and the two time constants are the defaults of AeroDyn.
const SHED_WAKE: [(f64, f64); 2] = [(0.3, 0.14), (0.7, 0.53)];
/// `Tp`, in half chords.
const PRESSURE_LAG: f64 = 1.7;
/// `Tf`, in half chords.
const SEPARATION_LAG: f64 = 3.0;
/// The model fades into the steady polar over this range of angles before [`REACH`], rad.
const FADE: f64 = 10.0 * PI / 180.0;
/// The limit on `q`, rad per half chord of travel. It keeps the model finite in still air.
const MOST_PITCH_RATE: f64 = 0.5;

/// The motion of an airfoil through the air at an instant.
pub struct Motion {
    /// The angle of attack at the reference axis, from -pi to pi.
    pub attack: f64,
    /// The nose-up rotation per half chord of travel, `q`, rad.
    pub pitch_rate: f64,
    /// The half chords travelled since the last instant. None at the first.
    pub travel: Option<f64>,
}

/// The four states of one station, each held as its deficit against its input.
pub struct DynamicStall {
    separation: Separation,
    /// From the reference axis back to three quarters of the chord, in half chords.
    lever: f64,
    /// The last inputs of the shed wake, the pressure and the separation point.
    inputs: [f64; 3],
    shed: [Deficit; 2],
    pressure: Deficit,
    attachment: Deficit,
}

impl DynamicStall {
    pub fn new(separation: Separation, pitch_axis: f64) -> Self {
        let (none, lever) = (Deficit::default(), 2.0 * (0.75 - pitch_axis));
        Self {
            separation,
            lever,
            inputs: [0.0; 3],
            shed: [none; 2],
            pressure: none,
            attachment: none,
        }
    }

    /// Advances the states, and gives lift, drag and moment. `polar` gives the steady ones.
    #[inline]
    pub fn advance(&mut self, motion: &Motion, polar: impl FnOnce(f64) -> [f64; 3]) -> [f64; 3] {
        let airfoil = &self.separation;
        let decay = |rate: f64| motion.travel.map_or(Decay::COMPLETE, |x| Decay::over(x * rate));
        let pitch_rate = motion.pitch_rate.clamp(-MOST_PITCH_RATE, MOST_PITCH_RATE);
        // Angles are measured from zero lift.
        let geometric = motion.attack - airfoil.zero_lift;
        let three_quarter = (geometric + self.lever * pitch_rate).clamp(-REACH, REACH);
        let mut wake_deficit = 0.0;
        for (deficit, (weight, rate)) in self.shed.iter_mut().zip(SHED_WAKE) {
            wake_deficit += weight * deficit.advance(decay(rate), three_quarter - self.inputs[0]);
        }
        let pressure = three_quarter - wake_deficit + PI * pitch_rate / airfoil.lift_slope;
        let lag = self.pressure.advance(decay(1.0 / PRESSURE_LAG), pressure - self.inputs[1]);
        let steady_attached = airfoil.sqrt_attached(pressure - lag).powi(2);
        let lag =
            self.attachment.advance(decay(1.0 / SEPARATION_LAG), steady_attached - self.inputs[2]);
        let attached = (steady_attached - lag).clamp(0.0, 1.0);
        self.inputs = [three_quarter, pressure, steady_attached];

        let weight = ((REACH - geometric.abs()) * (1.0 / FADE)).clamp(0.0, 1.0);
        let shift = weight * (self.lever * pitch_rate - wake_deficit);
        let effective = geometric + shift;
        let [lift, drag, moment] = polar(motion.attack + shift);
        let (sqrt_steady, linear) =
            (airfoil.sqrt_attached(effective), airfoil.lift_slope * effective);
        // This is clα αE - clfs, in a form that does not become 0 / 0 in attached flow.
        let attached_gain = if sqrt_steady > 0.0 {
            linear * (3.0 + sqrt_steady) / (4.0 + 4.0 * sqrt_steady)
        } else {
            linear - lift
        };
        let excess = attached - sqrt_steady * sqrt_steady;
        let circulatory = lift + weight * excess * attached_gain;
        let separation_drag = weight * (0.5 * (sqrt_steady - attached.sqrt()) + 0.25 * excess);
        [
            circulatory + weight * PI * pitch_rate,
            drag - shift * circulatory + (drag - airfoil.base_drag) * separation_drag,
            moment - weight * FRAC_PI_2 * pitch_rate,
        ]
    }
}
