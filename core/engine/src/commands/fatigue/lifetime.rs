//! The equivalent loads of a life, from many series that each stand for a share of it.
//!
//! A file `j` with the share `p_j` of the life `T` and the 1 Hz equivalent range `R_j` does the damage
//! of `p_j T` cycles of that range. By Miner's rule, `N` cycles do the damage of the life if their
//! range is `(Σ p_j T R_j^m / N)^(1/m)`.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use bladewright_api::{Error, Result};
use bladewright_execution::{Monitor, in_parallel};
use bladewright_report::{Content, Outcome, format_number};
use bladewright_signals::rainflow::{self, Cycle, EquivalentLoad, RangeBin, histogram};
use bladewright_signals::series::Series;
use bladewright_steady::units::HOURS_PER_YEAR;

use super::cases::{ROUNDING, WeightedFile};
use super::{ChannelSummary, FatigueRequest, LOADS, MOST_PLOTTED};
use super::{count, figures, gap_warning, record};
use crate::output::Run;

/// The design life of IEC 61400-1.
const DEFAULT_YEARS: f64 = 20.0;
/// The table with one row for each file.
const FILES: &str = "files";

/// What is kept of a file. Its series is not, since a life may have thousands.
struct CountedFile<'a> {
    file: &'a WeightedFile,
    /// The time that was counted, s.
    duration: f64,
    /// The time in the life that it stands for, s.
    time_in_life: f64,
    channels: Vec<ChannelSummary>,
    warnings: Vec<String>,
}

/// A channel over the life.
struct LifeChannel<'a> {
    life: ChannelSummary,
    /// The same channel in each file.
    by_file: Vec<&'a ChannelSummary>,
    /// The largest range of any file that has a share of the life.
    largest_range: f64,
}

pub(super) fn lifetime_loads(
    monitor: &Monitor,
    files: &[WeightedFile],
    request: &FatigueRequest,
) -> Result<Run> {
    let (clock, slope) = (Instant::now(), request.slope);
    let years = request.lifetime.unwrap_or(DEFAULT_YEARS);
    if !(years > 0.0 && years <= 1000.0) {
        let cause = format!("the lifetime is {years}; it must be in years, above 0 and up to 1000");
        return Err(Error::input(cause));
    }
    let life = years * HOURS_PER_YEAR * 3600.0;
    let cycles = request.cycles.unwrap_or(life);
    if request.cycles.is_some() && !(1.0..f64::INFINITY).contains(&cycles) {
        return Err(Error::input(format!(
            "the number of cycles is {cycles}; it must be 1 or more"
        )));
    }

    let steps = AtomicUsize::new(0);
    let read = |file: &WeightedFile| {
        monitor.check_stop()?;
        let done = steps.fetch_add(1, Ordering::Relaxed);
        monitor.report(done, Some(2 * files.len()), file.path.display().to_string());
        Series::read(&file.path)
    };
    let counted = in_parallel(files.len(), &|i| {
        count_file(&files[i], &read(&files[i])?, request, life)
            .map_err(|error| error.at(files[i].path.display()))
    })?;

    let basis = format!("slope {slope} and {cycles} cycles in {years} years");
    let title = format!("Lifetime equivalent load ranges for {basis}");
    let mut outcome = Outcome::new("fatigue", &title);
    outcome.show("Equivalent loads", "Over the life, by channel", Content::Listing(LOADS.into()));
    tabulate_files(&mut outcome, &counted, request);
    let channels = life_channels(&mut outcome, &counted, slope, cycles)?;

    // The classes of range are known only now, so each file is read again to fill them.
    let classes = in_parallel(files.len(), &|i| {
        classify(&read(&files[i])?, &counted[i], &channels, request)
            .map_err(|error| error.at(files[i].path.display()))
    })?;
    let mut varying = 0;
    for (index, channel) in channels.iter().enumerate() {
        record(&mut outcome, &channel.life, &basis);
        if channel.largest_range > 0.0 {
            let ChannelSummary { name, unit, .. } = &channel.life;
            let bins = (0..figures::BINS).map(|bin| RangeBin {
                range: channel.largest_range * (bin + 1) as f64 / figures::BINS as f64,
                count: classes.iter().map(|file| file[index][bin]).sum(),
            });
            figures::tabulate_cycles(&mut outcome, name, unit, &bins.collect::<Vec<_>>());
            tabulate_damage(&mut outcome, channel, &counted);
            varying += 1;
            if varying <= MOST_PLOTTED || !request.channels.is_empty() {
                figures::show_cycles(&mut outcome, name);
                outcome.show(name, "Damage by file", Content::Listing(format!("{name}_{FILES}")));
            }
        }
    }
    if request.channels.is_empty() {
        figures::warn_of_unplotted(&mut outcome, varying);
    }
    outcome.timings.insert("solve".into(), clock.elapsed().as_secs_f64());
    Ok(Run { inputs: files.iter().map(|file| file.path.clone()).collect(), ..Run::of(outcome) })
}

fn count_file<'a>(
    file: &'a WeightedFile,
    series: &Series,
    request: &FatigueRequest,
    life: f64,
) -> Result<CountedFile<'a>> {
    let first = request.first_instant(&series.time)?;
    let time = &series.time[first..];
    let duration = time[time.len() - 1] - time[0];
    let channels = request.choose(series)?.into_iter().map(|channel| {
        count(channel, &channel.values[first..], request.slope, duration).map(|counted| counted.1)
    });
    let gap = gap_warning(time).map(|gap| format!("{}: {gap}", file.path.display()));
    Ok(CountedFile {
        file,
        duration,
        time_in_life: file.probability * life,
        channels: channels.collect::<Result<_>>()?,
        warnings: request.skipped_columns(series).chain(gap).collect(),
    })
}

/// Lists the files with their weights, and warns of what is doubtful in them.
fn tabulate_files(outcome: &mut Outcome, counted: &[CountedFile], request: &FatigueRequest) {
    let mut seen = HashSet::new();
    for CountedFile { file, duration, warnings, .. } in counted {
        let name = file.path.display().to_string();
        outcome
            .table(FILES)
            .labels("file", [&name])
            .numbers("case", "", [(file.case + 1) as f64])
            .numbers("probability", "", [file.probability])
            .numbers("duration", "s", [*duration]);
        if let Some(&wind) = request.wind_speeds.get(file.case) {
            outcome.table(FILES).numbers("wind_speed", "m/s", [wind]);
        }
        warnings.iter().for_each(|warning| outcome.warn(warning));
        if !seen.insert(&file.path) {
            outcome.warn(format!("{name} is given more than once, and counts each time"));
        }
    }
    outcome.show(
        "Equivalent loads",
        "Each file's share of the life",
        Content::Listing(FILES.into()),
    );

    let covered: f64 = counted.iter().map(|own| own.file.probability).sum();
    if covered < 1.0 - ROUNDING {
        let percent = format_number(100.0 * covered);
        outcome
            .warn(format!("the files stand for {percent} % of the life; the rest does no damage"));
    }
    if !request.has_weights() && counted.iter().any(|own| own.file.case > 0) {
        outcome.warn(
            "no probabilities, hours or wind speeds are given, so all cases are equally likely",
        );
    }
}

/// The channels that every file has.
fn life_channels<'a>(
    outcome: &mut Outcome,
    counted: &'a [CountedFile],
    slope: f64,
    cycles: f64,
) -> Result<Vec<LifeChannel<'a>>> {
    let mut channels = Vec::new();
    for first in &counted[0].channels {
        let found = counted.iter().map(|file| file.channel(&first.name));
        let Some(by_file) = found.collect::<Option<Vec<_>>>() else { continue };
        if let Some(odd) = by_file.iter().position(|own| !same_unit(&own.unit, &first.unit)) {
            let ChannelSummary { name, unit, .. } = first;
            let (here, there) = (&by_file[odd].unit, counted[0].file.path.display());
            let cause = format!("`{name}` has the unit `{here}`, but `{unit}` in {there}");
            return Err(Error::input(cause).at(counted[odd].file.path.display()));
        }
        channels.push(combine(by_file, counted, slope, cycles));
    }
    let common: HashSet<String> = channels.iter().map(|own| own.life.name.to_lowercase()).collect();
    let all = counted.iter().flat_map(|file| &file.channels).map(|channel| channel.name.as_str());
    let mut left_out: Vec<_> = all.filter(|name| !common.contains(&name.to_lowercase())).collect();
    left_out.sort_unstable();
    left_out.dedup();
    let list = left_out.join(", ");
    if channels.is_empty() {
        return Err(Error::input(format!("no channel is in every file; there are {list}")));
    }
    if !left_out.is_empty() {
        outcome.warn(format!("these channels are not in every file, and were left out: {list}"));
    }
    Ok(channels)
}

impl CountedFile<'_> {
    /// The channel that [`Series::channel`] would give.
    fn channel(&self, name: &str) -> Option<&ChannelSummary> {
        let exact = self.channels.iter().find(|channel| channel.name == name);
        exact.or_else(|| self.channels.iter().find(|own| own.name.eq_ignore_ascii_case(name)))
    }
}

/// Whether two units differ at most in how they write a product, as `kN-m` and `kN m` do.
fn same_unit(a: &str, b: &str) -> bool {
    let bare = |unit: &str| unit.replace("-m", "m").replace([' ', '·', '*'], "");
    bare(a) == bare(b)
}

fn combine<'a>(
    by_file: Vec<&'a ChannelSummary>,
    counted: &[CountedFile],
    slope: f64,
    cycles: f64,
) -> LifeChannel<'a> {
    let lived = || by_file.iter().zip(counted).filter(|(_, file)| file.time_in_life > 0.0);
    let over_life = |value: fn(&ChannelSummary, &CountedFile) -> f64| -> f64 {
        lived().map(|(own, file)| value(own, file) * file.time_in_life).sum()
    };
    let at_1_hz = lived().map(|(own, file)| Cycle {
        range: own.load.range,
        mean: 0.0,
        count: file.time_in_life,
    });
    let life = ChannelSummary {
        name: by_file[0].name.clone(),
        unit: by_file[0].unit.clone(),
        load: EquivalentLoad::new(&at_1_hz.collect::<Vec<_>>(), slope, cycles),
        counted_cycles: over_life(|own, file| own.counted_cycles / file.duration),
        mean: over_life(|own, _| own.mean) / over_life(|_, _| 1.0),
        minimum: lived().map(|(own, _)| own.minimum).fold(f64::INFINITY, f64::min),
        maximum: lived().map(|(own, _)| own.maximum).fold(f64::NEG_INFINITY, f64::max),
    };
    let largest_range = lived().map(|(own, _)| own.maximum - own.minimum).fold(0.0, f64::max);
    LifeChannel { life, by_file, largest_range }
}

/// For each channel, the cycles that a file adds to the life in each class of range.
fn classify(
    series: &Series,
    file: &CountedFile,
    channels: &[LifeChannel],
    request: &FatigueRequest,
) -> Result<Vec<Vec<f64>>> {
    let first = request.first_instant(&series.time)?;
    let repeats = file.time_in_life / file.duration;
    let classes = channels.iter().map(|LifeChannel { life, largest_range, .. }| {
        let channel = series.channel(&life.name);
        let channel = channel.ok_or_else(|| Error::input("it changed while it was being read"))?;
        let mut cycles = rainflow::count(&channel.values[first..]);
        // An empty cycle gives every file the same classes.
        cycles.push(Cycle { range: *largest_range, mean: 0.0, count: 0.0 });
        Ok(histogram(&cycles, figures::BINS).iter().map(|bin| bin.count * repeats).collect())
    });
    classes.collect()
}

/// Lists each file's own 1 Hz equivalent load, and its part in the damage of the life.
fn tabulate_damage(outcome: &mut Outcome, channel: &LifeChannel, counted: &[CountedFile]) {
    let ChannelSummary { name, unit, load, .. } = &channel.life;
    let ranges = || channel.by_file.iter().map(|own| own.load.range);
    let share = |(range, file): (f64, &CountedFile)| {
        (range / load.range).powf(load.slope) * file.time_in_life / load.cycles
    };
    outcome
        .table(&format!("{name}_{FILES}"))
        .labels("file", counted.iter().map(|own| own.file.path.display().to_string()))
        .numbers("equivalent_range", unit, ranges())
        .numbers("damage_share", "", ranges().zip(counted).map(share));
}
