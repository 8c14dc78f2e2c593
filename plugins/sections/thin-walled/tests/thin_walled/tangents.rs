//! Tangents against central differences, and the smoothness that an optimiser needs.

use bladewright_api::data::{constants, numbers};
use bladewright_api::section::{SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Dual};
use bladewright_test_support::{Checked, assert_close, tangent_error};
use bladewright_thin_walled::ThinWalled;

use crate::sections::*;

fn check(input: &SectionInput, seeded: &SectionInput<Dual>) {
    let base = solve(input);
    let check = |what: &str, pick: &dyn Fn(&SectionOutput) -> Vec<f64>| {
        let error = tangent_error(|input| ThinWalled.solve(input), seeded, 1e-6, pick);
        assert!(error < 1e-5, "{what}: {error}");
    };
    check("stiffness", &|out| scaled(&out.stiffness, &base.stiffness));
    check("mass", &|out| scaled(&out.mass, &base.mass));
    check("material masses", &|out| out.material_masses.clone());
    check("positions", &|out| out.points.iter().flat_map(|point| point.position).collect());
    check("stress", &|out| out.points.iter().flat_map(|point| numbers(&point.stress)).collect());
    let sizes = numbers(&base.panels);
    check("panels", &|out| {
        let relative = |(x, size): (f64, &f64)| if size.abs() > 1e-3 { x / size } else { x };
        numbers(&out.panels).into_iter().paired(&sizes).map(relative).collect()
    });
}

#[test]
fn tangents_match_differences_where_edges_coincide() {
    let mut input = blade();
    input.layup.layers[1].fibre_angle = 0.2;
    let mut seeded: SectionInput<Dual> = constants(&input);
    let layup = &mut seeded.layup;
    for point in &mut layup.outline {
        point.iter_mut().for_each(|x| x.tangents[0] = x.value);
        point[0].tangents[1] = point[0].value;
    }
    layup.layers[1].thickness.tangents[2] = 0.05;
    layup.layers[4].thickness.tangents[3] = 0.04;
    layup.layers[8].thickness.tangents[3] = 0.003;
    layup.layers[2].fibre_angle.tangents[4] = 1.0;
    // The cap's edge, the core's edge and the web's foot all lie on one node, and part ways.
    layup.layers[1].end.tangents[5] = 0.1;
    layup.webs[0].start.tangents[6] = 0.1;
    layup.webs[1].end.tangents[7] = 0.1;
    layup.layers[3].start.tangents[7] = 0.1;
    check(&input, &seeded);
}

#[test]
fn tangents_match_differences_in_an_open_section() {
    let mut input = tube(1.0, 0.05, aluminium());
    (input.layup.layers[0].start, input.layup.layers[0].end) = (0.05, 0.9);
    let mut seeded: SectionInput<Dual> = constants(&input);
    seeded.layup.layers[0].thickness.tangents[0] = 0.5;
    seeded.layup.layers[0].end.tangents[1] = 0.1;
    check(&input, &seeded);
}

#[test]
fn an_absent_layer_or_web_has_the_slope_of_its_first_ply() {
    for index in [1, 14] {
        let mut input = blade();
        input.layup.layers[index].thickness = 0.0;
        let mut seeded: SectionInput<Dual> = constants(&input);
        seeded.layup.layers[index].thickness.tangents[0] = 1.0;
        let solution = ThinWalled.solve(&input).unwrap();
        let slopes = solution.tangents(&seeded).unwrap();
        assert_eq!(numbers(&slopes).len(), numbers(&solution.output).len());
        input.layup.layers[index].thickness = 1e-8;
        let ahead = solve(&input);
        for i in 0..6 {
            let difference = (ahead.stiffness[i][i] - solution.output.stiffness[i][i]) / 1e-8;
            assert_close("slope", slopes.stiffness[i][i].tangents[0], difference, 1e-3);
        }
    }
}

/// Halving the step halves the largest change of a continuous slope; a jump would stay.
#[test]
fn slopes_are_continuous_as_a_web_slides_off_its_cap_and_a_core_fills_the_tail() {
    let slopes = |t: f64| {
        let mut seeded: SectionInput<Dual> = constants(&blade());
        let t = Dual::seeded(t, 0);
        seeded.layup.webs[1].start -= t * 0.02;
        seeded.layup.layers[3].thickness += t * 0.01;
        let solution = ThinWalled.solve(&bladewright_api::data::values(&seeded)).unwrap();
        let output = solution.tangents(&seeded).unwrap();
        [output.stiffness[0][0], output.stiffness[5][5], output.mass[2][2]].map(|x| x.tangents[0])
    };
    let sweep: Vec<_> = (0..=400).map(|i| slopes(f64::from(i) / 400.0)).collect();
    for k in 0..3 {
        let change = |stride: usize| {
            sweep.windows(stride + 1).map(|w| (w[stride][k] - w[0][k]).abs()).worst()
        };
        assert!(change(1) < 0.55 * change(2), "{k}");
    }
}
