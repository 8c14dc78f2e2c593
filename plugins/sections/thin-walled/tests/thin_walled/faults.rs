//! Layups that trip up section codes.

use bladewright_api::math::invert_definite;
use bladewright_api::section::SectionInput;
use bladewright_api::{CrossSection, ErrorKind};
use bladewright_test_support::{Checked, assert_close};
use bladewright_thin_walled::ThinWalled;
use proptest::prelude::*;

use crate::sections::*;

fn torsion_stiffness(input: &SectionInput) -> f64 {
    1.0 / invert_definite(&solve(input).stiffness).unwrap()[5][5]
}

#[test]
fn layers_and_webs_taper_to_zero() {
    for tapering in [&[1, 2][..], &[4], &[8, 9, 10], &[14]] {
        let with = |thickness: f64| {
            let mut input = blade();
            tapering.iter().for_each(|&k| input.layup.layers[k].thickness = thickness);
            solve(&input)
        };
        let (thin, absent) = (with(1e-10), with(0.0));
        assert!(distance(&thin.stiffness, &absent.stiffness) < 1e-6, "{tapering:?}");
        assert!(distance(&thin.mass, &absent.mass) < 1e-6);
        assert!(absent.points.iter().non_empty().all(|point| !tapering.contains(&point.region)));
    }
}

#[test]
fn a_skin_that_stops_short_leaves_an_open_cell() {
    for gap in [0.001, 0.02, 0.1] {
        let mut input = tube(1.0, 0.01, aluminium());
        (input.layup.layers[0].start, input.layup.layers[0].end) = (gap / 2.0, 1.0 - gap / 2.0);
        let length = std::f64::consts::TAU * 0.995 * (1.0 - gap);
        let open = aluminium().shear_moduli[0] * length * 1e-6 / 3.0;
        assert_close("GJ", torsion_stiffness(&input), open, 0.015);
        assert!(solve(&input).notes[0].contains("a cell is open"));
    }
}

#[test]
fn other_cells_stay_closed_beside_an_open_one() {
    let without_tail = |from: f64| {
        let mut input = blade();
        for k in [0, 7] {
            (input.layup.layers[k].start, input.layup.layers[k].end) = (from, 1.0 - from);
        }
        input.layup.layers[3].thickness = 0.0;
        (input.layup.layers[4].start, input.layup.layers[5].end) = (from, 1.0 - from);
        input
    };
    // The flaps behind the last web add next to nothing.
    let open = without_tail(0.06);
    assert_close("GJ", torsion_stiffness(&open), torsion_stiffness(&without_tail(0.13)), 0.005);
    assert!(solve(&open).notes[0].contains("0.940 to 0.060"));
}

#[test]
fn overlapping_laminates_count_once() {
    // The walls of a slender rhombus leave a similar rhombus free, or nothing.
    let outline = vec![[0.0, 1.0], [0.1, 0.0], [0.0, -1.0], [-0.1, 0.0], [0.0, 1.0]];
    let inradius = 0.1 / 1.01_f64.sqrt();
    for wall in [0.01, 0.03, 0.06, 0.3] {
        let layers = vec![layer("wall", 0, wall, [0.0, 1.0])];
        let output = solve(&section(outline.clone(), layers, vec![aluminium()]));
        let area = 0.2 * (1.0 - f64::max(1.0 - wall / inradius, 0.0).powi(2));
        assert_close("mass", output.mass[2][2], 2800.0 * area, 0.01);
        assert!(output.notes[0].contains("overlap near the trailing edge"));
    }
}

#[test]
fn webs_come_in_any_order() {
    let reference = solve(&blade());
    for order in [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let mut input = blade();
        input.layup.webs = order.map(|k| input.layup.webs[k].clone()).into();
        for web in input.layup.layers.iter_mut().filter_map(|layer| layer.web.as_mut()) {
            *web = order.iter().position(|k| k == web).unwrap();
        }
        assert!(distance(&solve(&input).stiffness, &reference.stiffness) < 1e-12);
    }
}

#[test]
fn mirrored_plies_change_the_sign_of_the_coupling() {
    let coupling = |degrees: f64| {
        let mut input = blade();
        input.layup.layers[1].fibre_angle = degrees.to_radians();
        input.layup.layers[2].fibre_angle = -degrees.to_radians();
        let stiffness = solve(&input).stiffness;
        scaled(&stiffness, &stiffness)[4 * 6 + 5]
    };
    assert!(coupling(20.0).abs() > 0.1);
    assert_close("coupling", coupling(-20.0), -coupling(20.0), 1e-9);
}

#[test]
fn impossible_layups_are_named() {
    type Fault = fn(&mut SectionInput);
    let faults: [(Fault, &str); 9] = [
        (|s| s.layup.webs[1].start = 0.8, "web \"main_web\""),
        (|s| s.layup.webs[0].end = f64::NAN, "web \"fore_web\""),
        (|s| s.layup.layers[1].end = 1.4, "layer \"cap_ss\""),
        (|s| s.layup.layers[2].thickness = -0.01, "layer \"cap_ps\""),
        (|s| s.layup.layers[3].material = 9, "layer \"tail\""),
        (|s| s.materials = vec![ply(1.0, [1e9, 0.0], 1e9, 0.3); 3].into(), "material \"ply\""),
        (|s| s.layup.layers.clear(), "no layer"),
        (|s| s.layup.outline.clear(), "airfoil shapes"),
        (|s| s.layup.outline.reverse(), "pressure side first"),
    ];
    for (fault, words) in faults {
        let mut input = blade();
        fault(&mut input);
        let error = ThinWalled.solve(&input).err().expect(words);
        assert!(error.kind == ErrorKind::Input && error.message.contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(256))]

    #[test]
    fn any_layup_gives_a_sound_section(
        thickness in 0.08..0.6,
        changes in prop::collection::vec((-1.0..3.0_f64, -1.5..1.5, -0.04..0.04), 15),
    ) {
        let mut input = blade();
        input.layup.outline = airfoil(4.0, thickness);
        for (layer, (scale, angle, shift)) in input.layup.layers.iter_mut().zip(changes).skip(1) {
            layer.thickness *= scale.max(0.0);
            layer.fibre_angle = angle;
            layer.start = f64::max(layer.start + shift, 0.0);
        }
        let output = solve(&input);
        prop_assert!(invert_definite(&output.stiffness).is_some());
        prop_assert!(invert_definite(&output.mass).is_some());
        prop_assert!(bladewright_api::data::numbers(&output).iter().all(|x: &f64| x.is_finite()));
        assert_close("mass", output.material_masses.iter().sum(), output.mass[2][2], 1e-12);
    }
}
