//! A controller's table of the least pitch at each wind speed.

use bladewright_api::Result;
use bladewright_api::math::{interval, linear};
use bladewright_autodiff::Jet;
use bladewright_input::{ascending, require};
use bladewright_turbine::PitchTable;

use crate::units::DEGREE;

/// The most rows of the table that become corners of the power curve.
const MAX_CORNERS: usize = 4;
/// A row that lies this near the line between two corners is none itself, deg.
const STRAIGHT: f64 = 0.05;

pub(super) fn check(table: &PitchTable) -> Result<()> {
    let (key, PitchTable { wind_speeds, pitches }) = ("control.min_pitch_table", table);
    require(wind_speeds.len() == pitches.len(), key, "needs one pitch per wind speed")?;
    require(ascending(wind_speeds), key, "its wind speeds must ascend")?;
    require(pitches.iter().all(|pitch| pitch.abs() <= 90.0), key, "a pitch is beyond 90 deg")
}

/// The least pitch at a wind speed, rad. The table has at least one row.
pub(super) fn pitch_at(PitchTable { wind_speeds: winds, pitches }: &PitchTable, wind: &Jet) -> Jet {
    let i = interval(winds, wind.value);
    let slope = match winds.get(i + 1) {
        Some(&next) if (winds[i]..next).contains(&wind.value) => {
            (pitches[i + 1] - pitches[i]) / (next - winds[i])
        }
        _ => 0.0,
    };
    Jet::chain(linear(winds, pitches, wind.value), [(slope, wind)]).scaled(DEGREE)
}

/// The winds between cut-in and cut-out at which the larger of the table and `fine_pitch` bends
/// most. They are chosen one by one, each the furthest from the line through the others.
pub(super) fn corners(table: &PitchTable, fine_pitch: f64, operating: [f64; 2]) -> Vec<f64> {
    let pitch = |wind: f64| linear(&table.wind_speeds, &table.pitches, wind).max(fine_pitch);
    let inside =
        table.wind_speeds.iter().filter(|wind| (operating[0]..operating[1]).contains(wind));
    let mut winds = operating.to_vec();
    for _ in 0..MAX_CORNERS {
        let pitches: Vec<f64> = winds.iter().map(|&wind| pitch(wind)).collect();
        let gaps = inside.clone().map(|&at| (at, (pitch(at) - linear(&winds, &pitches, at)).abs()));
        let furthest = gaps.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|gap| gap.1 > STRAIGHT);
        winds.extend(furthest.map(|gap| gap.0));
        winds.sort_by(f64::total_cmp);
    }
    winds[1..winds.len() - 1].into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table() -> PitchTable {
        let wind_speeds = vec![3.0, 5.0, 7.0, 9.0, 10.0, 11.0, 25.0];
        PitchTable { wind_speeds, pitches: vec![4.0, 2.0, 0.0, 0.0, 2.0, 4.0, 18.0] }
    }

    #[test]
    fn the_corners_are_the_rows_at_which_the_table_bends() {
        assert_eq!(corners(&table(), 0.0, [3.0, 25.0]), [7.0, 9.0, 11.0]);
    }

    #[test]
    fn the_slope_of_the_pitch_is_that_of_differences() {
        for wind in [1.0, 4.0, 8.0, 9.5, 20.0, 30.0] {
            let [below, above] =
                [-1e-3, 1e-3].map(|d| pitch_at(&table(), &(wind + d).into()).value);
            let slope = pitch_at(&table(), &Jet::variable(wind, 0)).gradient(1)[0];
            assert!((slope - (above - below) / 2e-3).abs() < 1e-10, "at {wind} m/s");
        }
    }
}
