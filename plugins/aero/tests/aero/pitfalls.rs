//! Faults that users have met in other flow solvers.

use std::f64::consts::PI;
use std::sync::Arc;

use bladewright_api::aero::{AeroInput, AeroOutput, FlowState, RotorLoads};
use bladewright_api::data::{Data, numbers};
use bladewright_api::polar::Polar;
use bladewright_api::{Dual, make};
use bladewright_test_support::{Checked, assert_close};
use serde_json::json;

use crate::rotors::*;

/// Solves, and checks that every station settled and every value and derivative is finite.
pub fn solve_soundly(model: &AnyModel, input: &AeroInput) -> Vec<RotorLoads> {
    let solution = model.solve(input).unwrap();
    let mut index = 0;
    let seeded = input.map_numbers(&mut |&x: &f64| {
        index += 1;
        Dual::seeded(x, index % 7)
    });
    let dual: AeroOutput<Dual> = solution.tangents(&seeded).unwrap();
    for ((loads, dual), point) in
        solution.output.points.iter().paired(&dual.points).paired(&input.points)
    {
        assert!(numbers(loads).iter().all(|x: &f64| x.is_finite()), "{point:?}: {loads:?}");
        let is_finite = |x: &Dual| x.tangents.iter().all(|t| t.is_finite());
        assert!(numbers(dual).iter().all(is_finite), "{point:?}: {dual:?}");
        assert!(
            loads.flags.iter().all(|flag| flag.state == FlowState::NoInduction),
            "{point:?}: {:?}",
            loads.flags
        );
    }
    solution.output.points
}

#[test]
fn zero_tiny_and_reversed_speeds_give_finite_loads() {
    let signed = |speed: f64| [-speed, -1e-9, 0.0, 1e-200, 1e-9, speed];
    let points =
        signed(10.0).into_iter().flat_map(|wind| signed(1.2).map(|speed| point(wind, speed, 0.0)));
    let points: Vec<_> = points.collect();
    for rotor in [straight_rotor(12), curved_rotor(12)] {
        let input = input(rotor, points.clone());
        for model in models() {
            for (loads, point) in solve_soundly(&model, &input).iter().paired(&points) {
                let both_move = point.wind_speed.abs() > 1.0 && point.rotor_speed.abs() > 1.0;
                assert!(!both_move || loads.flags.is_empty(), "{point:?}: {:?}", loads.flags);
            }
        }
    }
}

#[test]
fn a_parked_rotor_gives_blade_element_loads_and_says_so() {
    let mut rotor = straight_rotor(12);
    rotor.polars = Arc::new(vec![polar(|_| [0.3, 1.5, 0.0]); 2]);
    let input = input(rotor, vec![point(50.0, 0.0, 0.0), point(50.0, 1e-9, 0.0)]);
    for loads in models().iter().flat_map(|model| model.loads(&input)) {
        for (i, (flow, station)) in loads.stations.iter().paired(&input.rotor.stations).enumerate()
        {
            let force = 0.5 * 1.225 * 2500.0 * station.chord;
            assert_close("drag", flow.normal_force, 1.5 * force, 1e-8);
            assert_close("lift", flow.tangential_force, 0.3 * force, 1e-8);
            assert_eq!((loads.flags[i].station, loads.flags[i].state), (i, FlowState::NoInduction));
        }
    }
}

#[test]
fn the_four_quadrants_mirror_each_other_on_a_symmetric_airfoil() {
    let mut rotor = straight_rotor(12);
    let plate = polar(|a| [1.5 * (2.0 * a).sin(), 0.02 + a.sin().powi(2), 0.0]);
    rotor.polars = Arc::new(vec![plate; 2]);
    rotor.stations.iter_mut().for_each(|station| station.twist = 0.0);
    let signs = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    let input = input(rotor, signs.map(|(x, y)| point(8.0 * x, y, 0.0)).into());
    for model in models() {
        let loads = model.loads(&input);
        for (mirrored, (x, y)) in loads.iter().paired(signs) {
            assert_close("thrust", mirrored.thrust, x * loads[0].thrust, 1e-11);
            assert_close("torque", mirrored.torque, y * loads[0].torque, 1e-11);
        }
    }
}

#[test]
fn a_sweep_through_stall_finds_the_same_roots_both_ways() {
    let clipped = polar(|a| [(6.5 * a).clamp(-1.0, 1.3), 0.01, 0.0]);
    // Lift that drops by 0.6 in half a degree gives some annuli three roots.
    let angles = [-180.0, -10.0, 12.0, 12.5, 30.0, 180.0].map(f64::to_radians).to_vec();
    let lift = |a: f64| if a < 0.215 { (6.5 * a).max(-1.1) } else { 0.76 };
    let tables = vec![table(&angles, 1e6, true, |a| [lift(a), 0.02, 0.0])];
    for stalling in [clipped, make!(Polar { angles, tables })] {
        let mut rotor = straight_rotor(10);
        rotor.polars = Arc::new(vec![stalling; 2]);
        let up = input(
            rotor,
            (0..400).map(|i| point(11.0, 1.0, (-0.01 * f64::from(i)).to_radians())).collect(),
        );
        let mut down = up.clone();
        down.points.reverse();
        for model in [bem(json!({})), bemcor(json!({}))] {
            let rising = model.loads(&up);
            assert!(rising.iter().eq(model.loads(&down).iter().rev()));
            assert!(rising.iter().all(|loads| loads.flags.is_empty()));
            // An annulus stalls once: its root does not hop to and fro between the branches.
            for i in 0..10 {
                let attack = |pair: &[RotorLoads]| {
                    pair[1].stations[i].angle_of_attack - pair[0].stations[i].angle_of_attack
                };
                assert!(rising.windows(2).all(|pair| attack(pair) > -2e-3), "station {i}");
            }
        }
    }
}

#[test]
fn stations_exactly_on_hub_and_tip_add_nothing_where_there_is_a_loss() {
    let inner = input(straight_rotor(12), vec![point(8.0, 1.0, 0.0)]);
    let mut full = inner.clone();
    let stations = &mut full.rotor.stations;
    stations.insert(0, stations[0].clone());
    stations.push(stations[12].clone());
    (stations[0].position[2], stations[13].position[2]) = (2.0, 60.0);
    for model in [bem(json!({})), bemcor(json!({}))] {
        let (found, expected) = (&solve_soundly(&model, &full)[0], &model.loads(&inner)[0]);
        assert_close("torque", found.torque, expected.torque, 1e-11);
        assert_eq!([found.stations[0].normal_force, found.stations[13].normal_force], [0.0; 2]);
    }
    let lossless = bem(json!({ "tip_loss": false }));
    assert!(solve_soundly(&lossless, &full)[0].stations[13].normal_force > 0.0);
}

#[test]
fn cone_upwind_and_downwind_give_the_same_power() {
    for model in models() {
        let [upwind, flat, downwind] = [2.5, 0.0, -2.5_f64].map(|cone| {
            let mut rotor = straight_rotor(12);
            rotor.cone = cone.to_radians();
            model.loads(&input(rotor, vec![point(8.0, 1.0, 0.0)]))[0].torque
        });
        assert_close("torque", upwind, downwind, 1e-12);
        assert_close("torque", upwind, flat * 2.5_f64.to_radians().cos().powi(3), 1e-4);
    }
}

#[test]
fn a_cylinder_of_two_rows_only_drags() {
    let mut rotor = straight_rotor(12);
    let tables = vec![table(&[-PI, PI], 1e6, true, |_| [0.0, 0.5, 0.0])];
    rotor.polars = Arc::new(vec![make!(Polar { angles: vec![-PI, PI], tables }); 2]);
    let input = input(rotor, vec![point(8.0, 1.0, 0.0)]);
    for model in models() {
        let loads = &solve_soundly(&model, &input)[0];
        assert!(loads.thrust > 0.0 && loads.torque < 0.0 && loads.flags.is_empty());
    }
    // Drag induces a velocity along the wind that it meets, which therefore keeps its direction.
    for (flow, station) in
        bem(json!({})).loads(&input)[0].stations.iter().paired(&input.rotor.stations)
    {
        assert_close("angle", flow.inflow_angle, 8.0_f64.atan2(station.position[2]), 1e-13);
    }
}
