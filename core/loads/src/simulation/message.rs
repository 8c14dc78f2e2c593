//! A run as it travels from the worker that did it. Numbers go as their bits, since those of a
//! diverged run need not be finite.

use bladewright_dynamics::{BladeSeries, Divergence, SimulationRecord};
use serde::{Deserialize, Serialize};

use super::metrics::RunMetrics;

/// A run's record without its section forces, which are most of it, and the metrics that need them.
#[derive(Serialize, Deserialize)]
pub struct RunMessage {
    blades: usize,
    series: Vec<Vec<u64>>,
    divergence: Option<(f64, String)>,
    /// The single numbers, and the damage rates.
    metrics: Option<([u64; 5], Vec<u64>)>,
    seconds: [f64; 3],
}

impl RunMessage {
    pub(super) fn new(
        mut record: SimulationRecord,
        metrics: Option<RunMetrics>,
        seconds: [f64; 3],
    ) -> Self {
        let metrics = metrics.map(|metrics| {
            let RunMetrics { equivalent_loads, damage_rates, tip_deflection, flap_moment, power } =
                metrics;
            let [flap, edge] = equivalent_loads;
            let single = [flap, edge, tip_deflection, flap_moment, power];
            (single.map(f64::to_bits), bits(&damage_rates))
        });
        Self {
            blades: record.blades.len(),
            divergence: record.divergence.take().map(|end| (end.time, end.cause)),
            series: series(&mut record).into_iter().map(|values| bits(values)).collect(),
            metrics,
            seconds,
        }
    }

    pub(super) fn open(self) -> (SimulationRecord, Option<RunMetrics>, [f64; 3]) {
        let mut record = SimulationRecord {
            blades: vec![BladeSeries::default(); self.blades],
            divergence: self.divergence.map(|(time, cause)| Divergence { time, cause }),
            ..SimulationRecord::default()
        };
        for (values, sent) in series(&mut record).into_iter().zip(self.series) {
            *values = numbers(sent);
        }
        let metrics = self.metrics.map(|(single, damage_rates)| {
            let [flap, edge, tip_deflection, flap_moment, power] = single.map(f64::from_bits);
            let (equivalent_loads, damage_rates) = ([flap, edge], numbers(damage_rates));
            RunMetrics { equivalent_loads, damage_rates, tip_deflection, flap_moment, power }
        });
        (record, metrics, self.seconds)
    }
}

fn series(record: &mut SimulationRecord) -> Vec<&mut Vec<f64>> {
    let SimulationRecord {
        time,
        wind,
        rotor_speed,
        azimuth,
        pitch,
        shaft_torque,
        torque,
        thrust,
        blades,
        sections: _,
        divergence: _,
    } = record;
    let mut all = vec![time, wind, rotor_speed, azimuth, pitch, shaft_torque, torque, thrust];
    for BladeSeries { root_moment, tip_deflection, tip_twist } in blades {
        all.extend(root_moment.iter_mut().chain(tip_deflection).chain([tip_twist]));
    }
    all
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| value.to_bits()).collect()
}

fn numbers(bits: Vec<u64>) -> Vec<f64> {
    bits.into_iter().map(f64::from_bits).collect()
}
