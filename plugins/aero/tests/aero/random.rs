//! Properties of random rotors at random operating points.

use std::f64::consts::PI;
use std::sync::Arc;

use bladewright_api::aero::{
    AeroInput, AeroStation, Deformation, FlowState, OperatingPoint, Rotor, RotorLoads,
};
use bladewright_api::make;
use bladewright_test_support::Checked;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::pitfalls::solve_soundly;
use crate::rotors::*;

prop_compose! {
    fn rotors()(
        (blades, radius, hub) in (1..6_usize, 1.0..150.0, prop_oneof![1 => Just(0.0), 5 => 0.01..0.3]),
        sections in prop::collection::vec((0.5..1.5, -0.1..0.1, 0.15..0.5, 0..8_usize), 1..36),
        (width, twist, stall) in (0.0..0.2, -0.3..0.6, 0.15..0.35),
        (cone, tilt, prebend, sweep) in (-0.2..0.2, or_zero(0.15), or_zero(0.1), or_zero(0.05)),
        reaches_ends in any::<bool>(),
    ) -> Rotor {
        let count = sections.len() as f64;
        let axis = |span: f64| [prebend * span * span, sweep * span * span, hub + (1.0 - hub) * span].map(|x| x * radius);
        let station = |(i, &(chord, turn, thickness, polar)): (usize, &(f64, f64, f64, usize))| {
            let span = if reaches_ends { i as f64 / (count - 1.0).max(1.0) } else { (i as f64 + 0.5) / count };
            let chord = chord * width * radius * (1.0 - 0.8 * span);
            make!(AeroStation { position: axis(span), chord, twist: twist * (1.0 - span) + turn, thickness, polar: polar.min(3) })
        };
        let polars = vec![polar(|_| [0.0, 0.6, 0.0]), polar(|a| airfoil(a, stall)), rich_polar(false), rich_polar(true)];
        make!(Rotor {
            blades,
            hub_radius: hub * radius,
            tip: axis(1.0),
            cone,
            tilt,
            hub_height: 1.5 * radius,
            stations: sections.iter().enumerate().map(station).collect(),
            polars: Arc::new(polars),
        })
    }
}

fn or_zero(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), -most..most]
}

fn speeds(most: f64) -> impl Strategy<Value = f64> {
    let tiny = (-12.0..0.0, select(&[-1.0, 1.0][..]))
        .prop_map(|(power, sign)| sign * 10.0_f64.powf(power));
    prop_oneof![1 => Just(0.0), 2 => tiny, 3 => -most..0.0, 6 => 0.0..most]
}

prop_compose! {
    /// A point with the tip speed in place of the rotor speed, and the tip's share of deflection.
    fn points()(
        (wind_speed, rotor_speed) in (speeds(30.0), speeds(100.0)),
        pitch in prop_oneof![-0.1..0.5, -PI..PI],
        (yaw, shear, azimuth) in (or_zero(PI), or_zero(0.4), prop::option::of(-PI..PI)),
        deflection in or_zero(0.15),
    ) -> (OperatingPoint, f64) {
        (make!(OperatingPoint { wind_speed, rotor_speed, pitch, yaw, shear, azimuth }), deflection)
    }
}

prop_compose! {
    fn inputs()(rotor in rotors(), points in prop::collection::vec(points(), 6)) -> AeroInput {
        let radius = rotor.tip[2];
        let scaled = |(mut point, deflection): (OperatingPoint, f64)| {
            point.rotor_speed /= radius;
            let axis = rotor.stations.iter().map(|station| station.position[2]).chain([radius]);
            let bends = axis.map(|r| deflection * ((r - rotor.hub_radius) / radius).powi(2));
            let moved = |bend: f64| make!(Deformation { displacement: [bend, 0.1 * bend, -0.1 * bend.abs()].map(|x| x * radius), twist: 0.3 * bend });
            point.deformation = bends.filter(|_| deflection != 0.0).map(moved).collect();
            point
        };
        let points = points.into_iter().map(scaled).collect();
        input(rotor, points)
    }
}

prop_compose! {
    /// Options, and whether they are those of `bemcor`.
    fn options()(
        induction in select(&["buhl", "spera", "glauert", "madsen", "", "", ""][..]),
        [tip_loss, hub_loss, drag, expansion, mass_flow] in prop::array::uniform5(prop::bool::weighted(0.7)),
        (sectors, rotation) in (1..6_usize, select(&[0.7, 1.0][..])),
    ) -> (Value, bool) {
        let mut options = json!({ "tip_loss": tip_loss, "hub_loss": hub_loss, "drag_in_induction": drag, "sectors": sectors });
        if induction.is_empty() {
            options["wake_rotation_factor"] = json!(rotation);
            (options["wake_expansion"], options["mass_flow_factor"]) = (json!(expansion), json!(!mass_flow));
        } else {
            options["high_induction"] = json!(induction);
        }
        (options, induction.is_empty())
    }
}

fn model((options, coupled): &(Value, bool), simd: bool) -> AnyModel {
    let mut options = options.clone();
    options["simd"] = json!(simd);
    if *coupled { bemcor(options) } else { bem(options) }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 10, ..bladewright_test_support::seeded(1000) })]

    #[test]
    fn nothing_fails_and_every_fallback_is_flagged(input in inputs(), options in options(), simd in any::<bool>()) {
        // The wake of `bemcor` may fail to settle, and says so. The ten such cases that
        // `max_global_rejects` allows are a regression pin.
        let model = model(&options, simd);
        let settles = |loads: &RotorLoads| loads.flags.iter().all(|flag| flag.state == FlowState::NoInduction);
        prop_assume!(!options.1 || model.loads(&input).iter().all(settles));
        for loads in solve_soundly(&model, &input) {
            for (i, flow) in loads.stations.iter().enumerate() {
                let is_plain = flow.axial_induction == 0.0 && flow.tangential_induction == 0.0;
                // A cylinder whose drag is left out induces nothing by right.
                let has_lift = flow.lift != 0.0 && flow.normal_force != 0.0;
                prop_assert!(!(is_plain && has_lift) || loads.flags.iter().any(|flag| flag.station == i));
            }
        }
    }

    #[test]
    fn a_point_does_not_depend_on_its_batch(input in inputs(), options in options()) {
        let model = model(&options, true);
        let mut alone = input.clone();
        for (point, loads) in input.points.iter().paired(model.loads(&input)) {
            alone.points = vec![point.clone()];
            prop_assert_eq!(&model.loads(&alone)[0], &loads);
        }
    }

    #[test]
    fn vectors_and_scalars_agree(input in inputs(), options in options()) {
        let [vector, scalar] = [true, false].map(|simd| model(&options, simd).loads(&input));
        for (a, b) in vector.iter().paired(&scalar) {
            prop_assert_eq!(&a.flags, &b.flags);
            for (a, b) in a.stations.iter().paired(&b.stations) {
                prop_assert!((a.inflow_angle - b.inflow_angle).abs() < 1e-11, "{a:?} {b:?}");
            }
        }
    }
}
