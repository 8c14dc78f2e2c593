//! The tables and plots of one channel: its series, its spectrum and its cycles.

use bladewright_api::math::interval;
use bladewright_report::{Chart, Outcome};
use bladewright_signals::rainflow::RangeBin;
use bladewright_signals::series::Channel;
use bladewright_signals::spectrum::welch;

use super::MOST_PLOTTED;

/// The classes of range in a rainflow table.
pub(super) const BINS: usize = 32;
/// A plotted series keeps the two extremes of at most this many stretches.
const STRETCHES: usize = 1000;
/// The fewest and the most samples in a window of the spectrum.
const WINDOW: [usize; 2] = [64, 4096];

pub(super) fn tabulate_cycles(outcome: &mut Outcome, name: &str, unit: &str, bins: &[RangeBin]) {
    let from_here = |bin: usize| bins[bin..].iter().map(|bin| bin.count).sum();
    outcome
        .table(&format!("{name}_rainflow"))
        .numbers("range", unit, bins.iter().map(|bin| bin.range))
        .numbers("cycles", "", bins.iter().map(|bin| bin.count))
        .numbers("cumulative_cycles", "", (0..bins.len()).map(from_here));
}

/// Plots a channel whose cycles have been tabulated.
pub(super) fn show(outcome: &mut Outcome, channel: &Channel, time: &[f64], values: &[f64]) {
    let Channel { name, unit, .. } = channel;
    let [series, spectrum] = ["series", "spectrum"].map(|x| format!("{name}_{x}"));

    let kept = extremes(values);
    outcome.table(&series).numbers("time", "s", kept.iter().map(|&i| time[i])).numbers(
        "value",
        unit,
        kept.iter().map(|&i| values[i]),
    );
    outcome.show(name, "Time series", Chart::new(&series, "time", &["value"]));

    let step = (time[time.len() - 1] - time[0]) / (time.len() - 1) as f64;
    let evenly = |k: usize| {
        let instant = time[0] + step * k as f64;
        let i = interval(time, instant);
        values[i] + (values[i + 1] - values[i]) * (instant - time[i]) / (time[i + 1] - time[i])
    };
    let even: Vec<f64> = (0..time.len()).map(evenly).collect();
    let found = welch(&even, step, (even.len() / 4).clamp(WINDOW[0], WINDOW[1]));
    let density_unit = if unit.is_empty() { "1/Hz".into() } else { format!("({unit})²/Hz") };
    outcome.table(&spectrum).numbers("frequency", "Hz", found.frequencies).numbers(
        "density",
        &density_unit,
        found.values,
    );
    let chart = Chart::new(&spectrum, "frequency", &["density"]);
    outcome.show(name, "Power spectrum", Chart { log_x: true, log_y: true, ..chart });
    show_cycles(outcome, name);
}

/// Plots the tabulated cycles of a channel.
pub(super) fn show_cycles(outcome: &mut Outcome, name: &str) {
    let chart = Chart::new(&format!("{name}_rainflow"), "cumulative_cycles", &["range"]);
    outcome.show(name, "Rainflow cycles of each range or more", Chart { log_x: true, ..chart });
}

/// Says so if more channels vary than are plotted unasked.
pub(super) fn warn_of_unplotted(outcome: &mut Outcome, varying: usize) {
    if varying > MOST_PLOTTED {
        outcome.warn(format!(
            "the report plots the first {MOST_PLOTTED} of {varying} varying channels; name \
             channels to plot others"
        ));
    }
}

/// The indices of the lowest and the highest value of each stretch, in order.
fn extremes(values: &[f64]) -> Vec<usize> {
    let length = values.len().div_ceil(STRETCHES);
    let mut kept = Vec::new();
    for start in (0..values.len()).step_by(length) {
        let stretch = start..values.len().min(start + length);
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        kept.extend(stretch.clone().min_by(by_value).into_iter().chain(stretch.max_by(by_value)));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}
