//! Ready sets of load cases.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::TurbineSetup;
use super::cases::{Case, WindKind};
use super::options::Simulation;

/// The time in which a case without turbulence has shown all it has, s.
const STEADY_DURATION: f64 = 60.0;

/// A ready set of load cases. Probabilities follow from the site's wind distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(super) enum Preset {
    /// Døssing's 22 runs for conceptual design: normal and extreme turbulence at 10 and 20 m/s, two
    /// gusts, and the parked storm.
    #[serde(rename = "reduced")]
    Reduced,
    /// Power production in normal turbulence, in bins of 2 m/s from cut-in to cut-out, with two
    /// seeds each at yaw errors of -8, 0 and 8 deg.
    #[serde(rename = "dlc-1.2")]
    PowerProduction,
}

impl Preset {
    pub fn cases(self, setup: &TurbineSetup, simulation: &Simulation) -> Vec<Case> {
        let [cut_in, cut_out] = setup.control.winds();
        let share =
            |low, high| setup.climate.wind.cumulative(high) - setup.climate.wind.cumulative(low);
        let turbulent = |kind, speed: f64, yaw, probability, seeds| Case {
            kind,
            wind_speed: Some(speed),
            yaw,
            probability: Some(probability),
            seeds: simulation.seeds.or(Some(seeds)),
            ..Case::default()
        };
        let mut cases = Vec::new();
        if self == Self::PowerProduction {
            let lows = (0..).map(|bin| cut_in + 2.0 * f64::from(bin));
            for low in lows.take_while(|&low| low < cut_out - 1e-6) {
                let high = (low + 2.0).min(cut_out);
                let (speed, each) = ((500.0 * (low + high)).round() / 1e3, share(low, high) / 3.0);
                let at = |yaw| turbulent(WindKind::NormalTurbulence, speed, yaw, each, 2);
                cases.extend([-8.0, 0.0, 8.0].map(at));
            }
            return cases;
        }

        // Table 5.2 of Døssing (2011). Each wind stands for a bin of 1 m/s, half of it with yaw error.
        for speed in [10.0, 20.0] {
            let bin = share(speed - 0.5, speed + 0.5);
            let at = |(yaw, part)| turbulent(WindKind::NormalTurbulence, speed, yaw, part * bin, 2);
            cases.extend([(0.0, 0.5), (-10.0, 0.25), (10.0, 0.25)].map(at));
        }
        cases
            .extend([10.0, 20.0].map(|at| turbulent(WindKind::ExtremeTurbulence, at, 0.0, 0.0, 3)));
        let short =
            Case { duration: Some(simulation.duration.min(STEADY_DURATION)), ..Case::default() };
        let gust = |speed| Case { kind: WindKind::Gust, wind_speed: Some(speed), ..short.clone() };
        cases.extend([10.0, 25.0].map(gust));
        let parked = Case { kind: WindKind::Parked, turbulence_intensity: Some(0.0), ..short };
        cases.extend([-8.0, 8.0].map(|yaw| Case { yaw, ..parked.clone() }));
        cases
    }
}
