//! The power curve, the annual energy, the peak loads on the curve, and the margin to stall.

use bladewright_api::ResponseShape::{Maximum, Minimum, Number};
use bladewright_api::Result;
use bladewright_design::Responses;
use bladewright_report::Outcome;
use bladewright_steady::report::{show_flow, show_power_curve};
use bladewright_steady::rotor::doubts::reynolds_warning;
use bladewright_steady::rotor::{CurveExtent, PowerCurve};

use super::control::{CONTROL, ControlStage};
use super::plant::{PLANT, PlantStage};
use crate::analysis::catalogue::{Declaration, declare};
use crate::analysis::stage::{Chapter, Context, Stage};
use crate::analysis::{Analyzer, Need, Scope};

pub(crate) struct PowerCurveStage;

pub(crate) const TO_RATED: Need = Need::of::<PowerCurveStage>();
pub(crate) const WITH_FLOW: Need = Need::part::<PowerCurveStage>("flow");
pub(crate) const WHOLE: Need = Need::part::<PowerCurveStage>("whole");
/// The curve only if the control has no rated wind, for which the point of most power stands in.
pub(crate) const UNLESS_RATED: Need = Need::part::<PowerCurveStage>("unless rated");

impl Stage for PowerCurveStage {
    type Output = PowerCurve;

    const CHAPTER: Chapter = Chapter::Performance;

    #[rustfmt::skip]
    fn responses(_: &Analyzer) -> Vec<Declaration> {
        let mut all = declare(TO_RATED, &[
            ("aep", "kWh", Number, "Annual energy production"),
            ("mean_power", "W", Number, "Electrical power averaged over the year"),
            ("max_power", "W", Maximum, "Highest electrical power on the power curve"),
            ("cp_max", "", Number, "Highest aerodynamic power coefficient on the power curve"),
            ("rated_wind_speed", "m/s", Number, "Wind speed at which rated power is reached"),
            ("max_thrust", "N", Maximum, "Highest rotor thrust on the power curve"),
            ("root_flap_moment", "N m", Maximum, "Highest aerodynamic root moment on the power curve"),
            ("max_rotor_speed", "rpm", Maximum, "Highest rotor speed"),
            ("tip_speed", "m/s", Maximum, "Highest tip speed"),
        ]);
        all.extend(declare(WITH_FLOW, &[
            ("stall_margin", "deg", Minimum, "Least distance from the angle of attack to the lift peak"),
        ]));
        all
    }

    fn needs(_: &Analyzer, _: &Scope) -> Vec<Need> {
        vec![PLANT, CONTROL]
    }

    fn run(context: &Context, responses: &mut Responses) -> Result<Option<PowerCurve>> {
        let Context { analyzer: Analyzer { study, grid, .. }, scope, inputs, .. } = context;
        let (plant, regulation) = (inputs.get::<PlantStage>(), inputs.get::<ControlStage>());
        let Some((plant, regulation)) = plant.zip(regulation) else { return Ok(None) };
        let extent = match () {
            () if scope.has(WHOLE) => CurveExtent::Whole,
            () if scope.has(WITH_FLOW) => CurveExtent::WithFlow,
            () if scope.has(TO_RATED) || regulation.rated_wind.is_none() => CurveExtent::ToRated,
            () => return Ok(None),
        };
        let (control, stall_span) = (&study.control, study.analysis.stall_span);
        PowerCurve::solve(control, plant, regulation, &grid.stations, stall_span, extent, responses)
            .map(Some)
    }

    fn present(context: &Context, curve: &PowerCurve, outcome: &mut Outcome) {
        if let Some(plant) = context.inputs.get::<PlantStage>() {
            let rated = &curve.points[curve.rated].state.point;
            let (wind, speed) = (rated.wind_speed.value, rated.rotor_speed.value);
            reynolds_warning(context.analyzer.turbine(), plant, wind, speed)
                .into_iter()
                .for_each(|doubt| outcome.warn(doubt));
            show_power_curve(plant, curve, outcome);
            show_flow(plant.rotor(), &context.analyzer.grid.stations, curve, outcome);
        }
    }
}
