//! The time series of a run under their names and in the units of a result.

use std::fmt::Write;

use bladewright_dynamics::SimulationRecord;
use bladewright_steady::units::{DEGREE, RPM};

pub(super) struct Channel {
    pub name: String,
    pub unit: &'static str,
    pub values: Vec<f64>,
}

/// The channels of a record, the first of them time. Only a diverged run shows its run-in.
pub(super) fn channels(record: &SimulationRecord, efficiency: f64) -> Vec<Channel> {
    let start = if record.divergence.is_some() { 0 } else { record.start() };
    let mut all = Vec::new();
    let mut add = |name: &str, unit, size: f64, values: &[f64]| {
        let values = values[start..].iter().map(|value| value / size).collect();
        all.push(Channel { name: name.into(), unit, values });
    };
    let power = record.shaft_torque.iter().zip(&record.rotor_speed);
    let power: Vec<f64> = power.map(|(torque, speed)| efficiency * torque * speed).collect();
    add("time", "s", 1.0, &record.time);
    add("wind_speed", "m/s", 1.0, &record.wind);
    add("rotor_speed", "rpm", RPM, &record.rotor_speed);
    add("azimuth", "deg", DEGREE, &record.azimuth);
    add("pitch", "deg", DEGREE, &record.pitch);
    add("power", "W", 1.0, &power);
    add("shaft_torque", "N m", 1.0, &record.shaft_torque);
    add("aerodynamic_torque", "N m", 1.0, &record.torque);
    add("thrust", "N", 1.0, &record.thrust);
    for (number, blade) in (1..).zip(&record.blades) {
        let suffix = if number == 1 { String::new() } else { format!("_{number}") };
        add(&format!("flap_moment{suffix}"), "N m", 1.0, &blade.root_moment[1]);
        add(&format!("edge_moment{suffix}"), "N m", 1.0, &blade.root_moment[0]);
        add(&format!("tip_deflection{suffix}"), "m", 1.0, &blade.tip_deflection[0]);
        if number == 1 {
            add("in_plane_deflection", "m", 1.0, &blade.tip_deflection[1]);
            add("tip_twist", "deg", DEGREE, &blade.tip_twist);
            add("pitching_moment", "N m", 1.0, &blade.root_moment[2]);
        }
    }
    all
}

/// The channels as a CSV file, with each unit in brackets after its name.
pub(super) fn csv(channels: &[Channel]) -> String {
    let names: Vec<String> = channels.iter().map(|c| format!("{} [{}]", c.name, c.unit)).collect();
    let mut text = names.join(",");
    for (row, time) in channels[0].values.iter().enumerate() {
        // Writing to a string cannot fail. Single precision keeps the numbers short.
        let _ = write!(text, "\n{}", (time * 1e7).round() / 1e7);
        for channel in &channels[1..] {
            let _ = write!(text, ",{:?}", channel.values[row] as f32);
        }
    }
    text + "\n"
}

impl Channel {
    /// The mean, the standard deviation, and the least and the largest value.
    pub fn statistics(&self) -> [f64; 4] {
        let (values, count) = (self.values.iter(), self.values.len() as f64);
        let mean = values.clone().sum::<f64>() / count;
        let variance = values.clone().map(|value| (value - mean).powi(2)).sum::<f64>() / count;
        let extremes =
            [f64::min, f64::max].map(|pick| values.clone().copied().fold(f64::NAN, pick));
        [mean, variance.sqrt(), extremes[0], extremes[1]]
    }
}
