//! The faults that users of other tools meet in exported blades.

use bladewright_formats::read_turbine;

use super::*;

const FILES: [(&str, &str); 3] =
    [("windio", "turbine.yaml"), ("openfast", "beamdyn.fst"), ("hawc2", "rotor.htc")];

#[test]
fn twist_and_prebend_keep_their_signs_and_arc_length_stays_apart_from_radius() {
    for (format, file) in FILES {
        let folder = converted(&bent(&[]), format);
        let turbine = read_turbine(&folder.path().join(file)).unwrap();
        assert_close(file, turbine.blade.twist.at(0.0), 13.308, 1e-9);
        assert_close(file, turbine.blade.prebend.at(1.0), -3.5, 1e-9);
        assert_close(file, turbine.hub_radius + turbine.blade.length.at(1.0), 63.0, 1e-9);
        assert_eq!((turbine.cone, turbine.tilt, turbine.blades), (2.5, 5.0, 3), "{file}");
        let run = runner().analyze(&open(&folder, file, &["load_cases=[]"])).unwrap();
        // Three straight lines through the prebend's points are 61.654 m long.
        assert!((61.654..61.67).contains(&scalar(&run, "blade_length")), "{file}");
        assert_close(file, scalar(&run, "rotor_radius"), 63.0 * 2.5_f64.to_radians().cos(), 1e-9);
    }
}

fn trapezoid(rows: &[Vec<f64>], x: usize, y: usize) -> f64 {
    rows.windows(2).map(|two| 0.5 * (two[0][y] + two[1][y]) * (two[1][x] - two[0][x])).sum()
}

#[test]
fn the_mass_of_the_materials_of_the_beam_and_of_the_files_agree() {
    let (openfast, hawc2) = (convert(&bent(&[]), "openfast"), convert(&bent(&[]), "hawc2"));
    let mass = scalar(&openfast, "blade_mass");
    let materials = openfast.outcome.responses.keys().filter(|k| k.starts_with("material_mass."));
    assert_close("materials", materials.map(|name| scalar(&openfast, name)).sum(), mass, 1e-10);

    let elastodyn = rows(text(&openfast, "ElastoDyn_blade.dat"), 5);
    assert_close("ElastoDyn", 61.5 * trapezoid(&elastodyn, 0, 2), mass, 1e-4);
    let beamdyn = text(&openfast, "BeamDyn_blade.dat");
    let (places, matrices) = (rows(beamdyn, 1), rows(beamdyn, 6));
    let stations = places.iter().paired(matrices[1..].chunks(12));
    let stations: Vec<_> = stations.map(|(place, own)| vec![place[0], own[6][0]]).collect();
    let length = scalar(&openfast, "blade_length");
    assert_close("BeamDyn", length * trapezoid(&stations, 0, 1), mass, 1e-5);
    for (file, width) in [("blade_st_classic.dat", 19), ("blade_st_6x6.dat", 30)] {
        let blade = text(&hawc2, file).split("#2").next().unwrap();
        assert_close(file, trapezoid(&rows(blade, width), 0, 1), mass, 1e-3);
    }
}

#[test]
fn corrected_polars_are_not_corrected_again() {
    let correct = ["polars.correction=du-selig", "site.shear=0.2"];
    let (plain, once) = (power_coefficients(&bent(&[])), power_coefficients(&bent(&correct)));
    assert!(difference(&once, &plain) > 0.01);
    for (format, file) in FILES {
        let folder = converted(&bent(&correct), format);
        for settings in [&correct[..], &correct[1..]] {
            let again = with(open(&folder, file, settings), &["polars.tip_speed_ratio=7.55"]);
            let error = difference(&power_coefficients(&again), &once);
            assert!(error < 1e-3, "{file} with {settings:?}: {error}");
        }
        let folder = converted(&bent(&[]), format);
        let turbine = read_turbine(&folder.path().join(file)).unwrap();
        assert!(turbine.airfoils.iter().non_empty().all(|airfoil| !airfoil.corrected), "{file}");
    }
}

#[test]
fn a_layup_that_misfits_only_between_its_sections_is_read_with_a_warning() {
    let web = "turbine.webs[1].offset={ span = [0, 0.4, 0.45, 0.5, 1], values = [0.3, 0.3, 9, 0.3, 0.15] }";
    let coarse = "analysis.sections=[0.0, 0.3, 0.6, 1.0]";
    let folder = converted(&bent(&[web, coarse]), "windio");
    let run = runner().analyze(&open(&folder, "turbine.yaml", &[coarse])).unwrap();
    assert!(warns(&run, "web `aft_web` at span 0.4"));
    let there = open(&folder, "turbine.yaml", &["analysis.sections=[0.0, 0.45, 1.0]"]);
    let message = runner().analyze(&there).unwrap_err().message;
    assert!(message.contains("web `aft_web` at span 0.45"), "{message}");
}
