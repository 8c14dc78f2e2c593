//! A variable-speed, pitch-to-feather controller.
//!
//! Below rated, the generator's torque `Q` follows `k Ω²`, with a PI correction at each speed
//! limit. Above rated, `Q` holds the power and a PI loop on the pitch `θ` holds the speed:
//!
//! ```text
//! Q     = k Ω² + PI(Ω - Ω_min) + PI(Ω - Ω_max + a Ω_max (θ - θ_min))
//! θ_set = PI((Ω - Ω_max (1 + b (1 - Q / Q_max))) / S(θ))
//!
//! PI(x) = 2 J ζ ω x + J ω² ∫ x dt,   Q_max = P_rated / Ω
//!
//! Ω               the rotor speed after a first-order filter
//! Ω_min, Ω_max    its limits
//! θ_min           the lowest pitch, scheduled on the filtered wind for peak shaving
//! S               the fall of aerodynamic torque with pitch, -∂Q_air/∂θ
//! J               the moment of inertia of the rotor and the drivetrain
//! ω, ζ            the natural frequency and damping ratio of the closed loops
//! ```
//!
//! The gains follow from the rigid rotor, `J Ω' = Q_air - Q`, whose speed error then obeys
//! `x'' + 2 ζ ω x' + ω² x = 0`. Each PI term and its integral are clamped, which prevents wind-up.
//! The first can only lower `Q`, down to zero, and the second can only raise it, up to `Q_max`.
//! `k Ω²` is at most `Q_max` too, and `θ_set` lies from `θ_min` to 90 deg.
//!
//! The terms with `a` and `b` shift each loop's set point while the other loop is active. So only
//! one of them regulates the speed at a time, without any switching logic. The pitch follows
//! `θ_set` with a first-order lag and a limit on its rate.

use bladewright_api::impl_data;
use bladewright_api::math::linear;

/// The corner frequency of the filter on the rotor speed, as a multiple of the highest rotor speed.
const SPEED_FILTER: f64 = 1.25;
/// The corner frequency of the filter on the wind that schedules the lowest pitch, in the same
/// unit.
const WIND_FILTER: f64 = 0.15;
/// The corner frequency of the pitch actuator, in the same unit.
const ACTUATOR_BANDWIDTH: f64 = 8.0;
/// `a`: the fraction by which the torque loop's set point falls per radian of pitch.
const SHIFT_PER_PITCH: f64 = 1.0;
/// `b`: the fraction by which the pitch loop's set point rises at zero torque.
const SHIFT_PER_TORQUE: f64 = 0.05;
/// The lower limit of the sensitivity `S`, as a fraction of its largest value. Near the optimum
/// pitch the steady sensitivity is almost zero, which would give huge gains. The torque does
/// respond there at first, before the wake adapts.
const MIN_SENSITIVITY: f64 = 0.25;
const FEATHER: f64 = std::f64::consts::FRAC_PI_2;

/// The controller's constants, which come from the rotor's steady states.
#[derive(Clone, Debug, Default)]
pub struct ControllerTuning<T = f64> {
    /// `k`: the torque over the squared speed at the tracked tip speed ratio, N m s².
    pub torque_gain: T,
    /// The lowest and highest rotor speed, rad/s.
    pub speeds: [T; 2],
    /// The rated power at the shaft, W, if pitch is to hold it.
    pub rated_power: Option<T>,
    /// Ascending wind speeds up to rated, m/s.
    pub winds: Vec<T>,
    /// The lowest pitch `θ_min` at each of those wind speeds, rad.
    pub min_pitches: Vec<T>,
    /// Ascending pitches above rated, rad.
    pub pitches: Vec<T>,
    /// The sensitivity `S` at each of those pitches, N m/rad.
    pub sensitivities: Vec<T>,
}
impl_data!(ControllerTuning {
    torque_gain,
    speeds,
    rated_power,
    winds,
    min_pitches,
    pitches,
    sensitivities
});

/// The response that the control loops are tuned for.
#[derive(Clone, Copy, Debug)]
pub struct ControlOptions {
    /// The natural frequency of the closed loops, rad/s.
    pub frequency: f64,
    /// Their damping ratio.
    pub damping: f64,
    /// The highest pitch rate, rad/s.
    pub pitch_rate: f64,
}

/// The controller's output.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    /// The generator's torque on the rotor shaft, N m.
    pub torque: f64,
    pub pitch: f64,
    pub pitch_rate: f64,
}

/// The controller's gains and its state.
pub(crate) struct Controller<'a> {
    tuning: &'a ControllerTuning,
    step: f64,
    pitch_rate: f64,
    /// The proportional and the integral gain, as torques.
    gains: [f64; 2],
    /// The weight `1 - exp(-corner Δt)` of a new value in the speed filter, the wind filter and the
    /// actuator.
    filter_weights: [f64; 3],
    min_sensitivity: f64,
    /// The filtered rotor speed.
    speed: f64,
    /// The filtered wind speed.
    wind: f64,
    /// The integral term of the torque loop at the lowest speed. It is zero or negative.
    low_speed_integral: f64,
    /// The integral term of the torque loop at the highest speed. It is zero or positive.
    high_speed_integral: f64,
    /// The integral term of the pitch loop.
    pitch_integral: f64,
    demand: Demand,
}

impl<'a> Controller<'a> {
    /// A controller that starts in a steady state, for a rotor and drivetrain of this inertia.
    pub fn new(
        tuning: &'a ControllerTuning,
        options: ControlOptions,
        inertia: f64,
        step: f64,
        [wind, speed]: [f64; 2],
        demand: Demand,
    ) -> Self {
        let ControlOptions { frequency, damping, pitch_rate } = options;
        let excess = demand.torque - tuning.torque_gain * speed * speed;
        let filter_weight = |corner: f64| 1.0 - (-corner * tuning.speeds[1] * step).exp();
        let max_sensitivity = tuning.sensitivities.iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
        let is_slow = 2.0 * speed <= tuning.speeds[0] + tuning.speeds[1];
        Self {
            tuning,
            step,
            pitch_rate,
            gains: [2.0 * inertia * damping * frequency, inertia * frequency * frequency],
            filter_weights: [SPEED_FILTER, WIND_FILTER, ACTUATOR_BANDWIDTH].map(filter_weight),
            min_sensitivity: MIN_SENSITIVITY * max_sensitivity,
            speed,
            wind,
            low_speed_integral: if is_slow { excess.min(0.0) } else { 0.0 },
            high_speed_integral: excess.max(0.0),
            pitch_integral: demand.pitch,
            demand,
        }
    }

    /// Advances by one time step, given the rotor speed and the wind averaged over the rotor.
    pub fn advance(&mut self, speed: f64, wind: f64) -> Demand {
        let (tuning, step, gains) = (self.tuning, self.step, self.gains);
        self.speed += self.filter_weights[0] * (speed - self.speed);
        self.wind += self.filter_weights[1] * (wind - self.wind);
        let ([min_speed, max_speed], speed) = (tuning.speeds, self.speed.max(1e-9));
        let min_pitch = linear(&tuning.winds, &tuning.min_pitches, self.wind).min(FEATHER);
        let clamped_pi = |integral: &mut f64, error: f64, [low, high]: [f64; 2]| {
            *integral = (*integral + gains[1] * error * step).max(low).min(high);
            (*integral + gains[0] * error).max(low).min(high)
        };

        let max_torque = tuning.rated_power.map_or(f64::MAX, |power| power / speed);
        let tracking = (tuning.torque_gain * speed * speed).clamp(0.0, max_torque);
        let set_point_shift =
            SHIFT_PER_PITCH * max_speed * (self.demand.pitch - min_pitch).max(0.0);
        let torque = tracking
            + clamped_pi(&mut self.low_speed_integral, speed - min_speed, [-tracking, 0.0])
            + clamped_pi(
                &mut self.high_speed_integral,
                speed - max_speed + set_point_shift,
                [0.0, max_torque - tracking],
            );

        let mut target = min_pitch;
        if tuning.rated_power.is_some() {
            let sensitivity = linear(&tuning.pitches, &tuning.sensitivities, self.demand.pitch);
            let error = speed - max_speed * (1.0 + SHIFT_PER_TORQUE * (1.0 - torque / max_torque));
            let error = error / sensitivity.max(self.min_sensitivity);
            target = clamped_pi(&mut self.pitch_integral, error, [min_pitch, FEATHER]);
        }
        let wanted = self.filter_weights[2] * (target - self.demand.pitch) / step;
        let pitch_rate = wanted.clamp(-self.pitch_rate, self.pitch_rate);
        self.demand = Demand { torque, pitch: self.demand.pitch + pitch_rate * step, pitch_rate };
        self.demand
    }
}
