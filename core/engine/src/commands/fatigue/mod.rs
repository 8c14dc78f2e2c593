//! `fatigue`: rainflow counts and equivalent loads of one time series, or of a life of many.

mod cases;
mod figures;
mod lifetime;

use std::path::{Path, PathBuf};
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

/// What to count in time series, and how to weight several load cases into a life.
///
/// At most one of `probabilities`, `hours` and `wind_speeds` has values, one for each case. With
/// none, the cases share the life equally.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FatigueRequest {
    /// The exponent of the S-N curve.
    pub slope: f64,
    /// The channels to count. Empty for all.
    pub channels: Vec<String>,
    /// The time before which the series is left out, s.
    pub start: Option<f64>,
    /// Each case's share of the life.
    pub probabilities: Vec<f64>,
    /// Each case's hours in a year.
    pub hours: Vec<f64>,
    /// Each case's mean wind speed, m/s. Cases of one speed share the probability of its bin.
    pub wind_speeds: Vec<f64>,
    /// The scale, m/s, and the shape of the Weibull distribution that weights `wind_speeds`.
    pub weibull: Option<[f64; 2]>,
    /// The life in years. The default is 20.
    pub lifetime: Option<f64>,
    /// The number of equivalent cycles in the life. The default is one for each second.
    pub cycles: Option<f64>,
}

impl FatigueRequest {
    /// Every channel, from its first instant.
    pub fn new(slope: f64) -> Self {
        Self {
            slope,
            channels: Vec::new(),
            start: None,
            probabilities: Vec::new(),
            hours: Vec::new(),
            wind_speeds: Vec::new(),
            weibull: None,
            lifetime: None,
            cycles: None,
        }
    }

    fn has_weights(&self) -> bool {
        [&self.probabilities, &self.hours, &self.wind_speeds].iter().any(|list| !list.is_empty())
    }

    /// Whether it says anything about a life.
    fn describes_life(&self) -> bool {
        self.has_weights() || self.lifetime.or(self.cycles).is_some()
    }

    /// A warning for each column without numbers, if every channel is wanted.
    fn skipped_columns(&self, series: &Series) -> impl Iterator<Item = String> {
        let names = series.skipped.iter().filter(|_| self.channels.is_empty());
        names.map(|name| format!("the column `{name}` holds no numbers and was left out"))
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

pub(super) fn fatigue(
    monitor: &Monitor,
    cases: &[Vec<PathBuf>],
    request: &FatigueRequest,
) -> Result<Run> {
    let slope = request.slope;
    if !(1.0..=100.0).contains(&slope) {
        return Err(Error::input(format!(
            "the slope is {slope}; it must be from 1 to 100, such as 4 for steel or 10 for glass fibre"
        )));
    }
    let files = cases::weighted_files(cases, request)?;
    match &files[..] {
        [file] if !request.describes_life() => one_series(monitor, &file.path, request),
        _ => lifetime::lifetime_loads(monitor, &files, request),
    }
}

fn one_series(monitor: &Monitor, path: &Path, request: &FatigueRequest) -> Result<Run> {
    let (clock, slope) = (Instant::now(), request.slope);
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
        let (cycles, summary) = count(channel, values, slope, duration).map_err(in_file)?;
        record(&mut outcome, &summary, &basis(slope, duration));
        if !cycles.is_empty() {
            let bins = rainflow::histogram(&cycles, figures::BINS);
            figures::tabulate_cycles(&mut outcome, &channel.name, &channel.unit, &bins);
            varying += 1;
            if varying <= MOST_PLOTTED || !request.channels.is_empty() {
                figures::show(&mut outcome, channel, time, values);
            }
        }
    }
    if request.channels.is_empty() {
        figures::warn_of_unplotted(&mut outcome, varying);
    }
    request.skipped_columns(&series).chain(gap_warning(time)).for_each(|text| outcome.warn(text));
    let solve = clock.elapsed().as_secs_f64() - read;
    outcome.timings.extend([("read".into(), read), ("solve".into(), solve)]);
    Ok(Run { inputs: vec![path.into()], ..Run::of(outcome) })
}

/// What an equivalent load means nothing without. Single precision hides a duration's rounding.
fn basis(slope: f64, cycles: f64) -> String {
    format!("slope {slope} and {} cycles (1 Hz)", cycles as f32)
}

/// One channel over a series or over a life: a row of the table of equivalent loads.
struct ChannelSummary {
    name: String,
    unit: String,
    load: EquivalentLoad,
    counted_cycles: f64,
    mean: f64,
    minimum: f64,
    maximum: f64,
}

/// The cycles in those values of a channel that count, and their 1 Hz equivalent load.
fn count(
    channel: &Channel,
    values: &[f64],
    slope: f64,
    duration: f64,
) -> Result<(Vec<Cycle>, ChannelSummary)> {
    let cycles = rainflow::count(values);
    let load = EquivalentLoad::new(&cycles, slope, duration);
    if !(load.range.is_finite() && duration.is_finite()) {
        return Err(Error::input(format!("`{}` has numbers too large to count", channel.name)));
    }
    let summary = ChannelSummary {
        name: channel.name.clone(),
        unit: channel.unit.clone(),
        load,
        counted_cycles: cycles.iter().fold(0.0, |sum, cycle| sum + cycle.count),
        mean: values.iter().sum::<f64>() / values.len() as f64,
        minimum: values.iter().copied().fold(f64::INFINITY, f64::min),
        maximum: values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
    };
    Ok((cycles, summary))
}

fn record(outcome: &mut Outcome, summary: &ChannelSummary, basis: &str) {
    let ChannelSummary { name, unit, load, .. } = summary;
    outcome.respond(name, unit, Quantity::Scalar(load.range));
    let meaning = format!("Equivalent load range, valley to peak, for {basis}");
    outcome.descriptions.insert(name.clone(), meaning);
    outcome
        .table(LOADS)
        .labels("channel", [name])
        .labels("unit", [unit])
        .numbers("equivalent_range", "", [load.range])
        .numbers("equivalent_cycles", "", [load.cycles])
        .numbers("slope", "", [load.slope])
        .numbers("counted_cycles", "", [summary.counted_cycles])
        .numbers("mean", "", [summary.mean])
        .numbers("minimum", "", [summary.minimum])
        .numbers("maximum", "", [summary.maximum]);
}

/// A gap adds time without cycles, which lowers every equivalent load.
fn gap_warning(time: &[f64]) -> Option<String> {
    let mut steps: Vec<f64> = time.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let middle = (steps.len() - 1) / 2;
    let usual = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let gap = time.windows(2).find(|pair| pair[1] - pair[0] > 10.0 * usual)?;
    Some(format!(
        "the series has no values from {} s to {} s; gaps count as time without cycles",
        gap[0], gap[1]
    ))
}
