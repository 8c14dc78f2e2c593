//! What is kept of each run, and how the runs add up to a life.
//!
//! Runs with the equivalent ranges `R_i`, which stand for the shares `p_i` of the life, have the
//! lifetime range `(Σ p_i R_i^m)^(1/m)` for the S-N slope `m`. By the Palmgren-Miner rule the damage
//! of a life `T` is `T Σ p_i d_i`, where `d_i` is the damage per second of a run.

use bladewright_api::impl_data;
use bladewright_dynamics::SimulationRecord;
use bladewright_signals::rainflow::{self, Cycle, EquivalentLoad};

use super::hot_spots::HotSpots;

/// The outcome of one run.
#[derive(Clone, Default)]
pub(super) struct RunMetrics {
    /// The 1 Hz equivalent range of the flapwise and the edgewise root moment of all blades, N m.
    pub equivalent_loads: [f64; 2],
    /// The Miner sum per second at each hot spot; empty for a run that stands for no time.
    pub damage_rates: Vec<f64>,
    /// The largest tip deflection downwind, m.
    pub tip_deflection: f64,
    /// The largest size of the flapwise root moment, N m.
    pub flap_moment: f64,
    /// The mean power at the shaft, W.
    pub power: f64,
}

/// The time that a record covers after its run-in, s.
pub(super) fn evaluated_time(record: &SimulationRecord) -> f64 {
    record.time.last().copied().unwrap_or_default()
}

/// The cycles of the flapwise and the edgewise root moment, as a mean over the blades.
pub(super) fn root_cycles(record: &SimulationRecord) -> [Vec<Cycle>; 2] {
    let share = (record.blades.len() as f64).recip();
    [1, 0].map(|axis| {
        let series = record.blades.iter().map(|blade| &blade.root_moment[axis][record.start()..]);
        let cycles = series.flat_map(rainflow::count);
        cycles.map(|cycle| Cycle { count: share * cycle.count, ..cycle }).collect()
    })
}

impl RunMetrics {
    /// Measures a run that reached its end. `stresses` goes with the hot spots.
    pub fn new(
        record: &SimulationRecord,
        slope: f64,
        hot: &HotSpots,
        stresses: &[[f64; 6]],
    ) -> Self {
        let (start, time) = (record.start(), evaluated_time(record));
        let spots = hot.spots.iter().zip(stresses).filter(|_| !record.sections.is_empty());
        let damage_rates = spots.map(|(spot, stress)| {
            let cycles = rainflow::count(&record.history(spot.node, stress));
            hot.materials[spot.material].curve.damage(&cycles) / time
        });
        let blades = || record.blades.iter();
        let tips = blades().flat_map(|blade| &blade.tip_deflection[0][start..]);
        let moments = blades().flat_map(|blade| &blade.root_moment[1][start..]);
        let powers = record.shaft_torque.iter().zip(&record.rotor_speed).skip(start);
        Self {
            equivalent_loads: root_cycles(record)
                .map(|cycles| EquivalentLoad::new(&cycles, slope, time).range),
            damage_rates: damage_rates.collect(),
            tip_deflection: tips.fold(f64::MIN, |most, &tip| most.max(tip)),
            flap_moment: moments.fold(0.0, |most, moment| moment.abs().max(most)),
            power: powers.map(|(torque, speed)| torque * speed).sum::<f64>()
                / (record.time.len() - start) as f64,
        }
    }
}

/// The metrics of a whole life. Each is about linear in the load, which suits differences.
pub(super) struct Lifetime<T = f64> {
    pub equivalent_loads: [T; 2],
    /// For each section and material, the largest Miner sum to the power of one over the slope.
    pub fatigue_indices: Vec<T>,
    /// Of each run.
    pub tip_deflections: Vec<T>,
    pub flap_moments: Vec<T>,
    /// The power at the shaft, averaged over all time.
    pub power: T,
}
impl_data!(Lifetime { equivalent_loads, fatigue_indices, tip_deflections, flap_moments, power });

impl Lifetime {
    /// Adds up runs, each with the share of the life, s, that it stands for.
    pub fn new(runs: &[(f64, &RunMetrics)], life: f64, slope: f64, hot: &HotSpots) -> Self {
        let equivalent = |k: usize| {
            let cycle = |&(count, run): &(f64, &RunMetrics)| Cycle {
                range: run.equivalent_loads[k],
                mean: 0.0,
                count,
            };
            EquivalentLoad::new(&runs.iter().map(cycle).collect::<Vec<_>>(), slope, 1.0).range
        };
        let mut fatigue_indices = vec![0.0_f64; hot.parts];
        for (i, spot) in hot.spots.iter().enumerate() {
            let rates =
                runs.iter().filter_map(|(share, run)| Some(share * run.damage_rates.get(i)?));
            let root = hot.materials[spot.material].curve.slope.recip();
            let worst = &mut fatigue_indices[spot.part];
            *worst = worst.max((life * rates.sum::<f64>()).powf(root));
        }
        Self {
            equivalent_loads: [0, 1].map(equivalent),
            fatigue_indices,
            tip_deflections: runs.iter().map(|(_, run)| run.tip_deflection).collect(),
            flap_moments: runs.iter().map(|(_, run)| run.flap_moment).collect(),
            power: runs.iter().map(|(share, run)| share * run.power.max(0.0)).sum(),
        }
    }
}
