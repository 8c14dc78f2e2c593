//! The planform, the power curve and the flow.

use bladewright_api::aero::{Flow, Rotor};
use bladewright_autodiff::{Jet, plain};
use bladewright_design::Design;
use bladewright_report::{Chart, Outcome};
use bladewright_turbine::polars::stall_angle;
use bladewright_turbine::{Quantity, Turbine};

use crate::rotor::{CurvePoint, Plant, PowerCurve};
use crate::units::{DEGREE, RPM};

pub fn show_planform(turbine: &Turbine, design: &Design, outcome: &mut Outcome) {
    if turbine.blade.chord.is_empty() {
        return;
    }
    let spans: Vec<f64> = (0..=100).map(|i| f64::from(i) / 100.0).collect();
    let curve = |quantity| -> Vec<f64> {
        spans.iter().map(|&span| design.blade(&turbine.blade, quantity, span).value).collect()
    };
    let [length, prebend, sweep, chord, pitch_axis] = [
        Quantity::Length,
        Quantity::Prebend,
        Quantity::Sweep,
        Quantity::Chord,
        Quantity::PitchAxis,
    ]
    .map(curve);
    let steps = (0..spans.len())
        .map(|i| [&length, &prebend, &sweep].map(|axis| axis[i] - axis[i.max(1) - 1]));
    let arc = steps.scan(0.0, |arc, [z, x, y]| {
        *arc += x.hypot(y).hypot(z);
        Some(*arc)
    });
    let edge = |behind: f64| -> Vec<f64> {
        (0..spans.len()).map(|i| (pitch_axis[i] - behind) * chord[i] - sweep[i]).collect()
    };
    outcome
        .table("planform")
        .numbers("span", "", spans.iter().copied())
        .numbers("radius", "m", length.iter().map(|z| z + turbine.hub_radius))
        .numbers("arc_length", "m", arc)
        .numbers("chord", "m", chord.iter().copied())
        .numbers("twist", "deg", curve(Quantity::Twist))
        .numbers("thickness", "", curve(Quantity::Thickness))
        .numbers("prebend", "m", prebend.iter().copied())
        .numbers("sweep", "m", sweep.iter().copied())
        .numbers("leading_edge", "m", edge(0.0))
        .numbers("trailing_edge", "m", edge(1.0));
    let along = |columns: &[&str]| Chart::new("planform", "radius", columns);
    outcome.show(
        "Blade",
        "Planform",
        Chart { to_scale: true, ..along(&["leading_edge", "trailing_edge"]) },
    );
    outcome.show("Blade", "Chord", along(&["chord"]));
    outcome.show("Blade", "Twist", along(&["twist"]));
    outcome.show("Blade", "Thickness over chord", along(&["thickness"]));
}

pub fn show_power_curve(plant: &Plant, curve: &PowerCurve, outcome: &mut Outcome) {
    let radius = plant.radius().value;
    let wind = |point: &CurvePoint| point.state.point.wind_speed.value;
    let force = |at: &CurvePoint| {
        0.5 * plant.density() * std::f64::consts::PI * (radius * wind(at)).powi(2)
    };
    // Corners that coincide leave bins of no width.
    let rows: Vec<&[CurvePoint]> = curve.points.chunk_by(|a, b| wind(a) == wind(b)).collect();
    let column = |value: &dyn Fn(&CurvePoint) -> f64| {
        rows.iter().map(|same| value(&same[0])).collect::<Vec<_>>()
    };
    outcome
        .table("power_curve")
        .numbers("wind_speed", "m/s", column(&wind))
        .numbers("rotor_speed", "rpm", column(&|at| at.state.point.rotor_speed.value / RPM))
        .numbers("pitch", "deg", column(&|at| at.state.point.pitch.value / DEGREE))
        .numbers("power", "W", column(&|at| at.power.value))
        .numbers("aerodynamic_power", "W", column(&|at| at.state.power().value))
        .numbers("thrust", "N", column(&|at| at.state.loads.thrust.value))
        .numbers("torque", "N m", column(&|at| at.state.loads.torque.value))
        .numbers("root_flap_moment", "N m", column(&|at| at.state.loads.root_flap_moment.value))
        .numbers("cp", "", column(&|at| at.power_coefficient.value))
        .numbers("ct", "", column(&|at| at.state.loads.thrust.value / force(at)))
        .numbers(
            "probability",
            "",
            rows.iter().map(|same| same.iter().map(|at| at.probability.value).sum()),
        );
    let over_wind = |columns: &[&str]| Chart::new("power_curve", "wind_speed", columns);
    let topic = "Power curve";
    outcome.show(topic, "Electrical power", over_wind(&["power"]));
    outcome.show(topic, "Thrust", over_wind(&["thrust"]));
    outcome.show(topic, "Power and thrust coefficients", over_wind(&["cp", "ct"]));
    outcome.show(topic, "Rotor speed", over_wind(&["rotor_speed"]));
    outcome.show(topic, "Pitch", over_wind(&["pitch"]));
    outcome.show(topic, "Root flap moment", over_wind(&["root_flap_moment"]));
    if plant.is_flexible() {
        let tip =
            |at: &CurvePoint| at.state.point.deformation.last().map(plain).unwrap_or_default();
        outcome
            .table("power_curve")
            .numbers("tip_deflection", "m", column(&|at| tip(at).displacement[0]))
            .numbers("tip_twist", "deg", column(&|at| tip(at).twist / DEGREE));
        outcome.show(
            topic,
            "Tip displacement out of the rotor plane",
            over_wind(&["tip_deflection"]),
        );
        outcome.show(topic, "Tip twist beyond the pitch", over_wind(&["tip_twist"]));
    }
}

/// Shows the flow along the blade at the rated point. `stations` holds the span of each station.
pub fn show_flow(rotor: &Rotor<Jet>, stations: &[f64], curve: &PowerCurve, outcome: &mut Outcome) {
    let (rotor, flows) = (plain(rotor), plain(&curve.points[curve.rated].state.loads.stations));
    let column = |value: fn(&Flow) -> f64| flows.iter().map(value);
    let stall = rotor
        .stations
        .iter()
        .zip(&flows)
        .map(|(station, flow)| stall_angle(&rotor.polars[station.polar], flow.reynolds));
    outcome
        .table("flow")
        .numbers("span", "", stations.iter().copied())
        .numbers("radius", "m", rotor.stations.iter().map(|station| station.position[2]))
        .numbers("angle_of_attack", "deg", column(|flow| flow.angle_of_attack / DEGREE))
        .numbers("stall_angle", "deg", stall.map(|angle| angle.map_or(f64::NAN, f64::to_degrees)))
        .numbers("axial_induction", "", column(|flow| flow.axial_induction))
        .numbers("tangential_induction", "", column(|flow| flow.tangential_induction))
        .numbers("reynolds", "", column(|flow| flow.reynolds))
        .numbers("lift", "", column(|flow| flow.lift))
        .numbers("drag", "", column(|flow| flow.drag))
        .numbers("normal_force", "N/m", column(|flow| flow.normal_force))
        .numbers("tangential_force", "N/m", column(|flow| flow.tangential_force));
    let (topic, along) =
        ("Flow at rated", |columns: &[&str]| Chart::new("flow", "radius", columns));
    outcome.show(topic, "Angle of attack", along(&["angle_of_attack", "stall_angle"]));
    outcome.show(topic, "Induction", along(&["axial_induction", "tangential_induction"]));
    outcome.show(topic, "Aerodynamic loads", along(&["normal_force", "tangential_force"]));
}
