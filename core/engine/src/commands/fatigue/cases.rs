//! The files of each load case, and the share of the life that each file stands for.

use std::path::{Path, PathBuf};

use bladewright_api::{Error, Result};
use bladewright_steady::site::{Distribution, Weibull, bin_edges};
use bladewright_steady::units::HOURS_PER_YEAR;

use super::FatigueRequest;

/// How far the shares of the life may miss one, as rounded figures do.
pub(super) const ROUNDING: f64 = 0.01;

/// One seed of a load case.
pub(super) struct WeightedFile {
    pub path: PathBuf,
    /// The index of its case.
    pub case: usize,
    /// Its own share of the life: that of its case, over the number of seeds.
    pub probability: f64,
}

pub(super) fn weighted_files(
    cases: &[Vec<PathBuf>],
    request: &FatigueRequest,
) -> Result<Vec<WeightedFile>> {
    require(!cases.is_empty() && cases.iter().all(|case| !case.is_empty()), || {
        "there must be a load case, and a file in each".into()
    })?;
    let probabilities = case_probabilities(request, cases.len())?;
    let mut files = Vec::new();
    for (case, entries) in cases.iter().enumerate() {
        for entry in entries {
            let probability = probabilities[case];
            let seed = |path| WeightedFile { path, case, probability };
            files.extend(matching(entry)?.into_iter().map(seed));
        }
    }
    let winds = &request.wind_speeds;
    let share_bin = |a: usize, b: usize| a == b || (!winds.is_empty() && winds[a] == winds[b]);
    let seeds = |case| files.iter().filter(|file| share_bin(file.case, case)).count();
    let seeds: Vec<usize> = (0..cases.len()).map(seeds).collect();
    files.iter_mut().for_each(|file| file.probability /= seeds[file.case] as f64);
    Ok(files)
}

/// The file of this name or else, if the name has wildcards, the files that match it.
fn matching(entry: &Path) -> Result<Vec<PathBuf>> {
    let pattern = entry.to_str().filter(|name| name.contains(['*', '?', '[']) && !entry.exists());
    let Some(pattern) = pattern else { return Ok(vec![entry.into()]) };
    let refuse = |cause: String| Error::input(cause).at(pattern);
    let found = glob::glob(pattern)
        .map_err(|error| refuse(format!("is no file, and no pattern either: {}", error.msg)))?;
    let files: Vec<PathBuf> =
        found.collect::<std::result::Result<_, _>>().map_err(|error| refuse(error.to_string()))?;
    match files.is_empty() {
        true => Err(refuse("there is no such file, and none matches it as a pattern".into())),
        false => Ok(files),
    }
}

/// The share of the life of each case or, with wind speeds, of its bin.
fn case_probabilities(request: &FatigueRequest, cases: usize) -> Result<Vec<f64>> {
    let FatigueRequest { probabilities, hours, wind_speeds, weibull, .. } = request;
    let lists = [("probabilities", probabilities), ("hours", hours), ("wind speeds", wind_speeds)];
    let given: Vec<_> = lists.into_iter().filter(|(_, list)| !list.is_empty()).collect();
    require(given.len() < 2, || "give only one of probabilities, hours and wind speeds".into())?;
    require(weibull.is_some() != wind_speeds.is_empty(), || {
        "wind speeds and a Weibull distribution go together; give both or neither".into()
    })?;
    let Some(&(name, values)) = given.first() else { return Ok(vec![1.0 / cases as f64; cases]) };
    require(values.len() == cases, || {
        format!(
            "there are {} {name} for {cases} load cases. Give one for each case, and the seeds of \
             a case as one pattern in quotes, such as 'ws12_*.outb'",
            values.len()
        )
    })?;
    if let Some(bad) = values.iter().find(|value| !(0.0..f64::INFINITY).contains(*value)) {
        return Err(Error::input(format!("one of the {name} is {bad}; each must be 0 or more")));
    }
    if let Some(weibull) = weibull {
        return bin_probabilities(wind_speeds, *weibull);
    }
    let (whole, meaning) = match hours.is_empty() {
        true => (1.0, "fractions of the life"),
        false => (HOURS_PER_YEAR, "hours in one year"),
    };
    let sum: f64 = values.iter().sum();
    require(sum > 0.0 && sum <= whole * (1.0 + ROUNDING), || {
        let sum = sum as f32;
        format!(
            "the {name} sum to {sum}; as {meaning}, the sum must be above 0 and at most {whole}"
        )
    })?;
    Ok(values.iter().map(|value| value / whole).collect())
}

/// The probability of each wind speed's bin, which reaches halfway to the next speeds.
fn bin_probabilities(winds: &[f64], [scale, shape]: [f64; 2]) -> Result<Vec<f64>> {
    require(scale > 0.0 && scale.is_finite() && (0.5..=20.0).contains(&shape), || {
        format!(
            "the Weibull distribution has the scale {scale} m/s and the shape {shape}; it needs a \
             positive scale, and a shape from 0.5 to 20"
        )
    })?;
    let mut middles = winds.to_vec();
    middles.sort_by(f64::total_cmp);
    middles.dedup();
    let distribution = Distribution::Weibull(Weibull { scale, shape });
    let below: Vec<f64> =
        bin_edges(&middles).into_iter().map(|edge| distribution.cumulative(edge)).collect();
    require(below[middles.len()] > below[0], || {
        format!("a Weibull distribution of scale {scale} m/s has no time at these wind speeds")
    })?;
    let bins = winds.iter().map(|wind| middles.partition_point(|middle| middle < wind));
    Ok(bins.map(|bin| below[bin + 1] - below[bin]).collect())
}

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::input(cause())) }
}
