//! Published turbines and airfoils, against other codes' reading of the same files.

use std::ops::Range;

use bladewright_api::math::Matrix6;
use bladewright_formats::airfoil::{read_coordinates, read_polars};
use bladewright_formats::{read_turbine, rotor};
use bladewright_test_support::{Checked, Subject, assert_close, reference, reference_rows};
use bladewright_turbine::airfoil::{naca4, relative_thickness};
use bladewright_turbine::polars::{Interpolation, PolarOptions, PolarSet};
use bladewright_turbine::{ElasticSection, Turbine};

use crate::{assert_near, read};

fn published(name: &str) -> Turbine {
    let turbine = read(&reference(name)).unwrap();
    rotor::require_complete(&turbine).and(turbine.check()).unwrap();
    turbine
}

/// The trapezoid rule along `z`, as the published masses use.
fn mass(turbine: &Turbine) -> f64 {
    let z = |section: &ElasticSection| turbine.blade.length.at(section.span);
    let parts = turbine.blade.elastic.windows(2);
    parts.map(|p| 0.5 * (p[0].mass[0][0] + p[1].mass[0][0]) * (z(&p[1]) - z(&p[0]))).sum()
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_has_wisdems_stations_and_unblended_polars() {
    let turbine = published("turbines/nrel5mw-openfast/AeroDyn.dat");
    let blade = &turbine.blade;
    assert_eq!(
        (turbine.hub_radius, blade.length.at(1.0), turbine.cone, turbine.tilt),
        (1.5, 61.5, 2.5, 5.0)
    );
    assert_near(turbine.hub_height.unwrap(), 90.0, 1e-3);
    let options = PolarOptions { interpolation: Interpolation::Linear, ..Default::default() };
    let set = PolarSet::new(&turbine, &options).unwrap();
    let rows = reference_rows("wisdem/nrel5mw-aerodyn/input_stations.csv");
    let claim = Subject::Reading
        .claim("NREL 5 MW from AeroDyn: radius, chord and twist of the stations", "WISDEM 4.2.9")
        .tolerance(1e-12);
    let places = &blade.airfoils[1..=rows.len()];
    for ((row, &span), place) in rows.iter().paired(&blade.stations).paired(places) {
        claim.hold_near(1.5 + blade.length.at(span), row.number("r_m"));
        claim.hold_near(blade.chord.at(span), row.number("chord_m"));
        claim.hold_near(blade.twist.at(span), row.number("twist_deg"));
        assert_eq!((blade.prebend.at(span), blade.sweep.at(span)), (0.0, 0.0));
        let polar = set.station(span, blade.thickness.at(span), false);
        let own = &turbine.airfoils[place.airfoil].sweeps[0];
        assert_eq!(polar.angles, own.angles);
        assert!(polar.tables[0].values.iter().map(|row| row[0]).eq(own.lift.iter().copied()));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_polars_give_wisdems_coefficients() {
    let turbine = published("turbines/nrel5mw-openfast/AeroDyn.dat");
    let options = PolarOptions { interpolation: Interpolation::Linear, ..Default::default() };
    let set = PolarSet::new(&turbine, &options).unwrap();
    let rows = reference_rows("wisdem/nrel5mw-aerodyn/spanwise.csv");
    let rows = rows
        .iter()
        .filter(|row| (row.text("geometry"), row.text("polars")) == ("axisym", "linear"));
    let errors = rows.flat_map(|row| {
        let span = (row.number("r_m") - 1.5) / 61.5;
        let polar = set.station(span, turbine.blade.thickness.at(span), false);
        let [lift, drag, _] = polar.at(row.number("alpha_deg").to_radians(), 1e6, polar.thickness);
        [lift - row.number("cl"), drag - row.number("cd")]
    });
    let case = "Lift and drag at NREL 5 MW's stations, from AeroDyn files, `linear`";
    Subject::Polars.claim(case, "WISDEM 4.2.9").tolerance(1e-8).hold(errors.worst());
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_bends_alike_in_elastodyn_and_beamdyn() {
    let [simple, full] = ["ElastoDyn.dat", "NRELOffshrBsline5MW_BeamDyn.dat"]
        .map(|name| published(&format!("turbines/nrel5mw-openfast/{name}")));
    assert_close("AdjBlMs", mass(&simple) / mass(&full), 1.04536, 1e-5);
    let case = "NREL 5 MW bending stiffness from ElastoDyn, over the edgewise stiffness";
    let claim = Subject::Reading.claim(case, "Its BeamDyn blade").tolerance(1e-4);
    for (a, b) in simple.blade.elastic.iter().paired(&full.blade.elastic) {
        for (i, j) in [(3, 3), (3, 4), (4, 4)] {
            claim.hold_relative((a.stiffness[i][j] - b.stiffness[i][j]) / b.stiffness[3][3]);
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn dtu_10mw_has_its_mass_and_rotor() {
    for name in ["DTU_10MW_RWT.htc", "DTU_10MW_RWT_ae.dat", "course/dtu_10mw_hawc2s_flex.htc"] {
        let turbine = published(&format!("turbines/dtu10mw-hawc2/{name}"));
        assert_eq!((turbine.blades, turbine.cone, turbine.tilt), (3, 2.5, 5.0));
        assert_near(turbine.hub_radius, 2.8, 1e-12);
        assert_close("mass", mass(&turbine), 41_722.0, 1e-3);
        assert_eq!(turbine.airfoils.len(), 6);
    }
}

/// The stiffness without axial force, whose bending terms are those about the elastic centre.
fn bending(section: &ElasticSection) -> Matrix6 {
    let k = &section.stiffness;
    std::array::from_fn(|i| std::array::from_fn(|j| k[i][j] - k[i][2] * k[2][j] / k[2][2]))
}

/// The largest difference within a block of two matrices, over the mean of the diagonal entries.
fn difference(a: &Matrix6, b: &Matrix6, rows: Range<usize>, columns: Range<usize>) -> f64 {
    let entries = rows.flat_map(|i| columns.clone().map(move |j| (i, j)));
    entries.map(|(i, j)| (a[i][j] - b[i][j]).abs() / (b[i][i] * b[j][j]).sqrt()).worst()
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15mw_has_the_same_matrices_in_every_format() {
    let file = |name: &str| format!("turbines/iea15-hawc2-beamdyn/{name}");
    let windio = read_turbine(&reference(&file("IEA-15-240-RWT.yaml"))).unwrap().blade;
    // The regression pins are fitted to the files' own differences. The classic table has no
    // coupling of the two shears in its principal axes, and its E times A differs from the full
    // table's K33. Neither HAWC2 table has a product of inertia, and their radii of gyration are
    // about the centre of mass, where HAWC2 takes them about the elastic centre.
    let parts = [
        "bending about the elastic centre",
        "axial and bending stiffness",
        "the whole stiffness matrix",
        "mass and its centre",
        "rotary inertia",
    ];
    for (name, format, pins) in [
        ("IEA-15-240-RWT_BeamDyn.dat", "BeamDyn", None),
        ("IEA_15MW_RWT_Blade_st_FPM.st", "HAWC2 6x6", Some([0.004, 0.004, 0.004, 0.004, 0.23])),
        (
            "IEA_15MW_RWT_WTG_bodies_noFPM.htc",
            "HAWC2 classic",
            Some([0.004, 0.046, 0.14, 0.004, 0.23]),
        ),
    ] {
        let blade = published(&file(name)).blade;
        assert_near(blade.prebend.at(1.0), -4.0, 1e-3);
        assert_near(blade.twist.at(0.0), windio.twist.at(0.0), 1e-3);
        let claim = |part: &str| {
            Subject::Reading.claim(format!("IEA 15 from {format}: {part}"), "Its windIO file")
        };
        for (own, other) in blade.elastic.iter().paired(&windio.elastic) {
            let errors = [
                difference(&bending(own), &bending(other), 3..5, 3..5),
                difference(&own.stiffness, &other.stiffness, 2..5, 2..5),
                difference(&own.stiffness, &other.stiffness, 0..6, 0..6),
                difference(&own.mass, &other.mass, 0..3, 0..6),
                difference(&own.mass, &other.mass, 3..6, 3..6),
            ];
            for (k, error) in errors.into_iter().enumerate() {
                let claim = match pins {
                    None => claim("stiffness and mass matrices").tolerance(1e-9),
                    // HAWC2's centres of the last section lie about 1 cm from windIO's.
                    Some(pins) if own.span == 1.0 && pins[k] < 0.09 => {
                        claim("the terms that the offset of the tip section moves").pin(0.09)
                    }
                    Some(pins) => claim(parts[k]).pin(pins[k]),
                };
                claim.at(own.span).hold_relative(error);
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn windpact_is_read_from_its_main_file() {
    let turbine = published("unsteady/WP_VSP_WTurb/WP_VSP_WTurb.fst");
    assert_eq!((turbine.hub_radius, turbine.blade.length.at(1.0)), (1.75, 33.25));
    assert_eq!(
        (turbine.airfoils.len(), turbine.blade.stations.len(), turbine.blade.elastic.len()),
        (4, 15, 31)
    );
    let set = PolarSet::new(&turbine, &PolarOptions::default()).unwrap();
    assert_eq!(
        set.station(turbine.blade.stations[0], 0.0, false).at(0.3, 1e6, 0.0),
        [0.0, 0.5, 0.0]
    );
}

#[test]
#[ignore = "needs the reference data"]
fn published_airfoil_files_agree_across_formats() {
    let shape = |name: &str| read_coordinates(&reference(name)).unwrap();
    assert_eq!(shape("airfoils/selig/n0012.dat"), shape("airfoils/lednicer/n0012_coordinates.dat"));
    let thickness = |points: Vec<[f64; 2]>| relative_thickness(&points).unwrap();
    assert_near(thickness(shape("airfoils/measured/Mod_S809_Outboard.dat")), 0.21, 1e-3);
    assert_near(
        thickness(shape("airfoils/selig/naca4415.dat")),
        thickness(naca4("4415").unwrap()),
        1e-3,
    );

    let polar = |name: &str| read_polars(&reference(name)).unwrap().remove(0);
    assert_eq!(
        polar("airfoils/xfoil/n0012_performance.txt"),
        polar("airfoils/xfoil/xf-n0012-il-1000000.csv")
    );
    let [old, new] = ["aerodyn13", "openfast/Airfoils"]
        .map(|at| polar(&format!("turbines/nrel5mw-{at}/DU25_A17.dat")));
    assert_eq!((old.angles, old.lift), (new.angles, new.lift));
}

#[test]
#[ignore = "needs the reference data"]
fn windio_polars_blend_as_in_wisdem() {
    for (file, results) in
        [("nrel5mw", "nrel5mw-windio"), ("IEA-15-240-RWT", "iea15"), ("IEA-22-280-RWT", "iea22")]
    {
        let turbine = read_turbine(&reference(&format!("turbines/windio-v2/{file}.yaml"))).unwrap();
        let set = PolarSet::new(&turbine, &PolarOptions::default()).unwrap();
        let spans = (0..30).map(|station| f64::from(station) / 29.0);
        let polars: Vec<_> =
            spans.map(|s| set.station(s, turbine.blade.thickness.at(s), false)).collect();
        // Our blend leaves the cylinder with zero slope and WISDEM's does not, so the root differs.
        let rows = reference_rows(&format!("wisdem/{results}/input_polars.csv"));
        let working = rows.iter().filter(|row| {
            row.number("station") >= 5.0 && (-5.0..15.0).contains(&row.number("alpha_deg"))
        });
        let errors = working.map(|row| {
            let polar = &polars[row.number("station") as usize];
            (polar.at(row.number("alpha_deg").to_radians(), 1e7, polar.thickness)[0]
                - row.number("cl"))
            .abs()
        });
        let claim = |which: &str| {
            let case = format!(
                "Blended lift of three windIO turbines, -5° to 15°, beyond 17 % span: {which}"
            );
            Subject::Polars.claim(case, "WISDEM 4.2.9").at(file)
        };
        claim("median").tolerance(1e-4).hold(errors.clone().median());
        claim("largest").pin(0.046).hold(errors.worst());
    }
}
