//! `fatigue`: rainflow counts and equivalent loads of a time series.

mod figures;

use std::path::Path;
use std::time::Instant;

use bladewright_api::{Error, Result};
use bladewright_execution::Monitor;
use bladewright_report::{Content, Outcome, Quantity};
use bladewright_signals::rainflow::{self, Cycle, EquivalentLoad};
use bladewright_signals::series::{Channel, Series};

use crate::output::Run;

/// The table with one row for each channel.
const LOADS: &str = "equivalent_loads";
/// How many channels are plotted when none is named.
const MOST_PLOTTED: usize = 12;

/// What to count in a time series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FatigueRequest {
    /// The exponent of the S-N curve.
    pub slope: f64,
    /// The channels to count. Empty for all.
    pub channels: Vec<String>,
    /// The time before which the series is left out, s.
    pub start: Option<f64>,
}

impl FatigueRequest {
    /// Every channel, from its first instant.
    pub fn new(slope: f64) -> Self {
        Self { slope, channels: Vec::new(), start: None }
    }

    /// The chosen channels, each once.
    fn choose<'a>(&self, series: &'a Series) -> Result<Vec<&'a Channel>> {
        if self.channels.is_empty() {
            return Ok(series.channels.iter().collect());
        }
        let mut chosen: Vec<&Channel> = Vec::new();
        for name in &self.channels {
            let channel = series.channel(name.trim()).ok_or_else(|| {
                let known: Vec<&str> = series.channels.iter().map(|x| x.name.as_str()).collect();
                Error::input(format!(
                    "there is no channel `{name}`; there are {}",
                    known.join(", ")
                ))
            })?;
            if chosen.iter().all(|earlier| earlier.name != channel.name) {
                chosen.push(channel);
            }
        }
        Ok(chosen)
    }

    /// The index of the first instant that counts.
    fn first_instant(&self, time: &[f64]) -> Result<usize> {
        let Some(start) = self.start else { return Ok(0) };
        // Instants that were computed from a step miss round numbers by rounding.
        let first = time.partition_point(|&t| t < start - 1e-6 * (time[1] - time[0]));
        if first + 2 > time.len() || !start.is_finite() {
            let end = time[time.len() - 1];
            let cause =
                format!("the start at {start} s leaves nothing to count; it ends at {end} s");
            return Err(Error::input(cause));
        }
        Ok(first)
    }
}

pub(super) fn fatigue(monitor: &Monitor, path: &Path, request: &FatigueRequest) -> Result<Run> {
    let (clock, slope) = (Instant::now(), request.slope);
    if !(1.0..=100.0).contains(&slope) {
        return Err(Error::input(format!(
            "the slope is {slope}; it must be from 1 to 100, such as 4 for steel or 10 for glass fibre"
        )));
    }
    let series = Series::read(path)?;
    let read = clock.elapsed().as_secs_f64();
    let in_file = |error: Error| error.at(path.display());
    let channels = request.choose(&series).map_err(in_file)?;
    let first = request.first_instant(&series.time).map_err(in_file)?;
    let time = &series.time[first..];
    let duration = time[time.len() - 1] - time[0];

    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let title = format!("{file}, equivalent load ranges for {}", basis(slope, duration));
    let mut outcome = Outcome::new("fatigue", &title);
    outcome.show("Equivalent loads", "At 1 Hz, by channel", Content::Listing(LOADS.into()));
    let mut varying = 0;
    for (done, channel) in channels.iter().enumerate() {
        monitor.check_stop()?;
        monitor.report(done, Some(channels.len()), channel.name.clone());
        let values = &channel.values[first..];
        let cycles = rainflow::count(values);
        let load = EquivalentLoad::new(&cycles, slope, duration);
        if !(load.range.is_finite() && duration.is_finite()) {
            let cause = format!("`{}` has numbers too large to count", channel.name);
            return Err(in_file(Error::input(cause)));
        }
        record(&mut outcome, channel, values, &cycles, &load);
        if !cycles.is_empty() {
            figures::tabulate_cycles(&mut outcome, channel, &cycles);
            varying += 1;
            if varying <= MOST_PLOTTED || !request.channels.is_empty() {
                figures::show(&mut outcome, channel, time, values);
            }
        }
    }
    if request.channels.is_empty() {
        if varying > MOST_PLOTTED {
            outcome.warn(format!(
                "the report plots the first {MOST_PLOTTED} of {varying} varying channels; name \
                     channels to plot others"
            ));
        }
        for name in &series.skipped {
            outcome.warn(format!("the column `{name}` holds no numbers and was left out"));
        }
    }
    warn_of_gaps(&mut outcome, time);
    let solve = clock.elapsed().as_secs_f64() - read;
    outcome.timings.extend([("read".into(), read), ("solve".into(), solve)]);
    Ok(Run { inputs: vec![path.into()], ..Run::of(outcome) })
}

/// What an equivalent load means nothing without. Single precision hides a duration's rounding.
fn basis(slope: f64, cycles: f64) -> String {
    format!("slope {slope} and {} cycles (1 Hz)", cycles as f32)
}

fn record(
    outcome: &mut Outcome,
    channel: &Channel,
    values: &[f64],
    cycles: &[Cycle],
    load: &EquivalentLoad,
) {
    let Channel { name, unit, .. } = channel;
    outcome.respond(name, unit, Quantity::Scalar(load.range));
    let meaning =
        format!("Equivalent load range, valley to peak, for {}", basis(load.slope, load.cycles));
    outcome.descriptions.insert(name.clone(), meaning);
    outcome
        .table(LOADS)
        .labels("channel", [name])
        .labels("unit", [unit])
        .numbers("equivalent_range", "", [load.range])
        .numbers("equivalent_cycles", "", [load.cycles])
        .numbers("slope", "", [load.slope])
        .numbers("counted_cycles", "", [cycles.iter().fold(0.0, |sum, cycle| sum + cycle.count)])
        .numbers("mean", "", [values.iter().sum::<f64>() / values.len() as f64])
        .numbers("minimum", "", values.iter().copied().reduce(f64::min))
        .numbers("maximum", "", values.iter().copied().reduce(f64::max));
}

/// A gap adds time without cycles, which lowers every equivalent load.
fn warn_of_gaps(outcome: &mut Outcome, time: &[f64]) {
    let mut steps: Vec<f64> = time.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let middle = (steps.len() - 1) / 2;
    let usual = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    if let Some(gap) = time.windows(2).find(|pair| pair[1] - pair[0] > 10.0 * usual) {
        outcome.warn(format!(
            "the series has no values from {} s to {} s; gaps count as time without cycles",
            gap[0], gap[1]
        ));
    }
}
