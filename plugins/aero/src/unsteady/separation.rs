//! The airfoil data that dynamic stall needs, derived from the steady polar.
//!
//! Kirchhoff's flow relates the steady lift to the attached share `f` of the chord, which is 1 in
//! attached flow and 0 in fully separated flow (Hansen, Gaunaa and Madsen, Risø-R-1354, 2004):
//!
//! ```text
//! cl = clα (α - α0) ((1 + √f) / 2)²
//! ```
//!
//! `α0` is the zero-lift angle and `clα` the lift slope. This is solved for `√f`, which is
//! tabulated over the angle of attack `α`.

/// The flow counts as fully separated this far from zero lift, rad.
pub const REACH: f64 = std::f64::consts::FRAC_PI_4;
/// The number of tabulated angles on each side of zero lift.
const ROWS: usize = 180;
const STEP: f64 = REACH / ROWS as f64;
/// Zero lift is sought within this many steps of zero: 20 degrees.
const SEARCH: i32 = 80;
/// The steps from zero lift over which the lift slope is taken: 3 to 20 degrees.
const LINEAR: std::ops::Range<usize> = 12..80;
/// A section with a lower lift slope, per radian, is a cylinder or nearly one.
const LEAST_SLOPE: f64 = 1.0;

/// The attached flow of an airfoil, and where it separates.
pub struct Separation {
    /// The angle of zero lift, rad.
    pub zero_lift: f64,
    /// The slope of the steepest line from the zero-lift point to the lift curve, per radian.
    pub lift_slope: f64,
    /// The drag coefficient at zero lift.
    pub base_drag: f64,
    /// `√f` at the middle of each step of angle, from `-REACH` to `REACH`.
    sqrt_attached_table: [f32; 2 * ROWS],
}

impl Separation {
    /// None for a section without lift. `polar` gives lift, drag and moment at an angle.
    pub fn new(polar: impl Fn(f64) -> [f64; 3]) -> Option<Self> {
        let lift = |angle: f64| polar(angle)[0];
        let mut outwards = (0..SEARCH).flat_map(|i| [-1 - i, i]).map(|i| f64::from(i) * STEP);
        let mut low = outwards.find(|&at| lift(at) <= 0.0 && lift(at + STEP) > 0.0)?;
        for halvings in 1..30 {
            let middle = low + STEP * 0.5_f64.powi(halvings);
            low = if lift(middle) <= 0.0 { middle } else { low };
        }
        let secants = [-1.0, 1.0].map(|side| -> [f64; ROWS] {
            std::array::from_fn(|row| {
                let offset = side * (row as f64 + 0.5) * STEP;
                lift(low + offset) / offset
            })
        });
        let lift_slope = secants.iter().flat_map(|side| &side[LINEAR]).fold(0.0, |a, &b| b.max(a));
        if lift_slope < LEAST_SLOPE {
            return None;
        }
        // Kirchhoff's flow has the lift of attached flow times ((1 + sqrt f) / 2)².
        let sqrt_attached =
            |secant: f64| (2.0 * (secant / lift_slope).clamp(0.25, 1.0).sqrt() - 1.0) as f32;
        let mut sqrt_attached_table = [0.0; 2 * ROWS];
        for (side, secants) in secants.iter().enumerate() {
            // Once it has separated wholly, the flow stays so at larger angles.
            let attached = secants
                .iter()
                .map(|&secant| sqrt_attached(secant))
                .take_while(|&sqrt_attached| sqrt_attached > 0.0);
            for (row, sqrt_attached) in attached.enumerate() {
                sqrt_attached_table[if side == 0 { ROWS - 1 - row } else { ROWS + row }] =
                    sqrt_attached;
            }
        }
        Some(Self { zero_lift: low, lift_slope, base_drag: polar(low)[1], sqrt_attached_table })
    }

    /// `√f` in steady flow, at an angle measured from zero lift.
    #[inline]
    pub fn sqrt_attached(&self, angle: f64) -> f64 {
        let place = (angle * (1.0 / STEP) + (ROWS as f64 - 0.5)).clamp(0.0, (2 * ROWS - 1) as f64);
        let row = (place as u32).min(2 * ROWS as u32 - 2);
        let [low, high] =
            [row, row + 1].map(|row| f64::from(self.sqrt_attached_table[row as usize]));
        low + (place - f64::from(row)) * (high - low)
    }
}
