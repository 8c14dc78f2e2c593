//! Polars that are cut short and extended again, against the published tables that they came from.

use bladewright_test_support::{Subject, reference};
use bladewright_turbine::polars::{Extension, PolarOptions, PolarSet};

use crate::read;

#[test]
#[ignore = "needs the reference data"]
fn montgomerie_gives_the_reversed_flow_of_the_nrel_5mw_tables() {
    let whole = read(&reference("turbines/nrel5mw-openfast/AeroDyn.dat")).unwrap();
    let mut cut = whole.clone();
    for sweep in cut.airfoils.iter_mut().flat_map(|airfoil| &mut airfoil.sweeps) {
        let kept: Vec<bool> =
            sweep.angles.iter().map(|angle| angle.to_degrees().abs() < 20.1).collect();
        for column in [&mut sweep.angles, &mut sweep.lift, &mut sweep.drag, &mut sweep.moment] {
            *column = column.iter().zip(&kept).filter(|row| *row.1).map(|row| *row.0).collect();
        }
    }
    let options = PolarOptions { extension: Extension::Montgomerie, ..PolarOptions::default() };
    let sets = [&whole, &cut].map(|turbine| PolarSet::new(turbine, &options).unwrap());
    let claim = Subject::Polars
        .claim(
            "Lift at ±170° and ±175° by `montgomerie`, from three polars cut at ±20°",
            "NREL 5 MW's tables",
        )
        .pin(0.25);
    // The spans of DU25, DU21 and NACA 64-618.
    for span in [0.47, 0.6, 0.9] {
        let thickness = whole.blade.thickness.at(span);
        for degrees in [-175.0, -170.0, 170.0, 175.0_f64] {
            let [published, extended] = sets.each_ref().map(|set| {
                set.station(span, thickness, false).at(degrees.to_radians(), 1e6, thickness)[0]
            });
            claim.at(format!("span {span}, {degrees} deg")).hold_near(extended, published);
        }
    }
}
