use std::f64::consts::{PI, TAU};

use bladewright_api::data::{Data, numbers};
use bladewright_api::section::Layup;
use bladewright_api::{Dual, Result};
use bladewright_test_support::{Checked, Subject, assert_close};
use bladewright_turbine::layup::{Lamination, Sizes};
use proptest::prelude::*;

use super::*;

fn layup_with(turbine: &Turbine, span: f64, change: impl Fn(&mut Sizes)) -> Result<Layup> {
    let mut sizes = turbine.blade.sizes(span);
    change(&mut sizes);
    Lamination::new(turbine)?.layup(span, &sizes)
}

fn layup(turbine: &Turbine, span: f64) -> Layup {
    layup_with(turbine, span, |_| {}).unwrap()
}

fn perimeter(layup: &Layup) -> f64 {
    layup.outline.windows(2).map(|p| (p[1][0] - p[0][0]).hypot(p[1][1] - p[0][1])).sum()
}

/// Positive for an outline that passes over the suction side first.
fn area(layup: &Layup) -> f64 {
    layup.outline.windows(2).map(|p| 0.5 * (p[0][1] - p[1][1]) * (p[0][0] + p[1][0])).sum()
}

fn depth(layup: &Layup) -> f64 {
    let sides = layup.outline.iter().paired(layup.outline.iter().rev());
    sides.map(|(suction, pressure)| suction[0] - pressure[0]).largest()
}

#[test]
fn arcs_on_a_circle_match_the_closed_form() {
    let root = layup(&turbine(), 0.0);
    assert_close("perimeter", perimeter(&root), 4.0 * PI, 3e-4);
    // A plane at the offset d cuts a circle of radius 2 at acos(d / 2) from its own normal.
    let twist = 15f64.to_radians();
    let cut = |offset: f64| (offset / 2.0).acos();
    let expected = [
        (root.webs[0].start, (cut(0.5) - twist) / TAU),
        (root.webs[0].end, 1.0 - (cut(0.5) + twist) / TAU),
        (root.layers[CAP].start, (cut(0.1) - twist - 0.15) / TAU),
        (root.layers[CAP].end, (cut(0.1) - twist + 0.15) / TAU),
        (root.layers[TRAILING_EDGE].end, 0.15 / TAU),
        (root.layers[4].start, 0.5 - 0.1 / TAU),
    ];
    let claim =
        Subject::Reading.claim("Arcs of webs and layers on a twisted circle", "Closed form");
    claim.tolerance(1e-4).hold(expected.into_iter().map(|(arc, exact)| arc - exact).worst());
}

#[test]
fn a_plane_that_is_square_to_the_chord_ignores_the_twist() {
    let mut turbine = turbine();
    turbine.blade.webs[0].plane.untwisted = false;
    let web = &layup(&turbine, 0.0).webs[0];
    assert!((web.start + web.end - 1.0).abs() < 1e-12);
}

#[test]
fn a_naca_outline_has_its_known_area_whichever_way_its_points_run() {
    let mut turbine = turbine();
    turbine.airfoils[3].coordinates = naca4("0018").unwrap();
    let tip = layup(&turbine, 1.0);
    // The integral of the 4-digit thickness polynomial, with a closed trailing edge.
    assert_close("area", area(&tip), 0.68088 * 0.18 * 4.0, 1e-3);
    turbine.airfoils.iter_mut().for_each(|airfoil| airfoil.coordinates.reverse());
    assert_eq!(layup(&turbine, 1.0), tip);
}

#[test]
fn a_blunt_trailing_edge_starts_in_the_middle_of_its_face() {
    let mut turbine = turbine();
    turbine.airfoils[3].coordinates =
        vec![[1.0, 0.05], [0.3, 0.09], [0.0, 0.0], [0.3, -0.09], [1.0, -0.05]];
    let tip = layup(&turbine, 1.0);
    assert_eq!(tip.outline.last(), Some(&[0.0, tip.outline[0][1]]));
    assert_close("trailing edge", tip.outline[0][1], 1.4, 1e-12);
    assert_close("corner", tip.outline[1][0], 0.1, 1e-12);
    assert_close(
        "width from the corner",
        tip.layers[TRAILING_EDGE].end * perimeter(&tip),
        0.4,
        1e-12,
    );
}

#[test]
fn thickness_falls_from_circle_to_airfoil_without_overshoot() {
    let turbine = turbine();
    let mut before = 1.0 + 1e-12;
    for span in (0..=200).map(|i| f64::from(i) / 200.0) {
        let section = layup(&turbine, span);
        let thickness = depth(&section) / section.chord;
        assert!(thickness <= before, "span {span}");
        assert_close("thickness", thickness, section.thickness, 0.05);
        before = thickness;
    }
}

#[test]
fn airfoils_of_one_thickness_blend_by_span() {
    let mut turbine = turbine();
    (turbine.airfoils[2].thickness, turbine.airfoils[2].coordinates) =
        (Some(0.18), naca4("0018").unwrap());
    turbine.blade.thickness = turbine.airfoil_thickness();
    let camber = |span| {
        let section = layup(&turbine, span);
        (section.outline[31][0] + section.outline[91][0]) / section.chord
    };
    assert!(camber(0.6).abs() < 1e-12 && camber(1.0) > 0.07);
    assert_close("camber half way", camber(0.8), 0.5 * camber(1.0), 1e-12);
}

#[test]
fn every_derivative_matches_central_differences() {
    let turbine = turbine();
    let lamination = Lamination::new(&turbine).unwrap();
    let claim = Subject::Reading
        .claim("Derivatives of a layup in every size", "Central differences")
        .tolerance(1e-5);
    // Spans 0.6 and 1 are at an airfoil's own thickness, where the blend changes piece.
    for span in [0.11, 0.47, 0.6, 1.0] {
        let sizes = turbine.blade.sizes(span);
        for seeded in 0..numbers(&sizes).len() {
            let mut index = 0..;
            let duals = sizes.map_numbers(&mut |&x| match index.next() == Some(seeded) {
                true => Dual::seeded(x, 0),
                false => Dual::from(x),
            });
            let exact: Vec<Dual> = numbers(&lamination.layup(span, &duals).unwrap());
            let [ahead, behind]: [Vec<f64>; 2] = [1e-7, -1e-7].map(|step| {
                let moved = duals.map_numbers(&mut |x| x.value + step * x.tangents[0]);
                numbers(&lamination.layup(span, &moved).unwrap())
            });
            let differences = ahead.iter().paired(behind).map(|(a, b)| (a - b) / 2e-7);
            let errors = differences.paired(exact).map(|(found, exact)| found - exact.tangents[0]);
            claim.at(format!("span {span}, size {seeded}")).hold(errors.worst());
        }
    }
}

#[test]
fn a_squeezed_filler_is_empty_and_one_round_the_trailing_edge_wraps() {
    let mut turbine = turbine();
    let squeezed =
        layup_with(&turbine, 1.0, |sizes| sizes.layers[TRAILING_EDGE].width = 1.6).unwrap();
    assert!(squeezed.layers[TRAILING_EDGE].end > squeezed.layers[CAP].start);
    assert_eq!(squeezed.layers[FILLER].start, squeezed.layers[FILLER].end);

    turbine.blade.layers[FILLER].extent = Extent::Between(Place::EndOf(4), Place::StartOf(CAP));
    let layers = layup(&turbine, 1.0).layers;
    assert_eq!([layers[FILLER].start, layers[FILLER].end], [layers[4].end, layers[CAP].start]);

    turbine.blade.layers[TRAILING_EDGE].extent = Extent::Around(Place::TrailingEdge);
    turbine.blade.layers[FILLER].extent =
        Extent::Between(Place::EndOf(4), Place::StartOf(TRAILING_EDGE));
    let layers = layup(&turbine, 1.0).layers;
    assert!(layers[TRAILING_EDGE].start > 0.9 && layers[TRAILING_EDGE].end < 0.1);
    assert_eq!(layers[FILLER].end, layers[TRAILING_EDGE].start);
}

#[test]
fn what_does_not_fit_is_named_unless_it_is_absent() {
    let turbine = turbine();
    let message = |change: fn(&mut Sizes)| layup_with(&turbine, 0.9, change).unwrap_err().message;
    assert!(
        message(|s| s.web_offsets[0] = 3.0).starts_with("web `spar` at span 0.900: its offset")
    );
    assert!(message(|s| s.web_offsets[0] = -1.0).contains("outside the chord"));
    assert!(
        message(|s| s.layers[CAP].width = 3.0).starts_with("layer `cap` at span 0.900: its width")
    );
    assert!(message(|s| s.layers[4].width = 9.0).starts_with("layer `nose`"));
    assert!(message(|s| s.chord = -1.0).contains("chord"));
    let absent = layup_with(&turbine, 0.9, |sizes| {
        (sizes.web_offsets[0], sizes.layers[5].thickness) = (3.0, 0.0);
        (sizes.layers[CAP].width, sizes.layers[CAP].thickness) = (9.0, 0.0);
    });
    assert!(absent.is_ok());
}

#[test]
fn layers_and_shapes_may_be_missing() {
    let mut turbine = turbine();
    turbine.airfoils[1].coordinates.clear();
    let bare = layup(&turbine, 0.5);
    assert_eq!((bare.outline.len(), bare.layers.len(), bare.chord), (0, 6, 3.0));
    let mut turbine = super::turbine();
    (turbine.blade.layers, turbine.blade.webs) = Default::default();
    assert_eq!(layup(&turbine, 0.5).outline.len(), 123);
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(200))]

    #[test]
    fn widths_and_ties_hold_in_any_section(
        span in 0.0..1.0, chord in 2.5..6.0, thickness in 0.1..1.2, twist in -20.0..20.0,
    ) {
        let section = layup_with(&turbine(), span, |sizes| {
            (sizes.chord, sizes.thickness, sizes.twist) = (chord, thickness, twist);
        })
        .unwrap();
        let layers = &section.layers;
        prop_assert!(((layers[CAP].end - layers[CAP].start) * perimeter(&section) - 0.6).abs() < 1e-12);
        prop_assert_eq!(layers[FILLER].start, layers[TRAILING_EDGE].end);
        prop_assert_eq!(layers[FILLER].end, layers[CAP].start);
        prop_assert!(area(&section) > 0.0 && section.outline.windows(2).all(|p| p[0] != p[1]));
    }
}
