//! OpenFAST and HAWC2 models, on small files whose answers are known by hand.

use bladewright_formats::rotor;
use bladewright_formats::text::Text;
use bladewright_turbine::Turbine;

use crate::{assert_near, folder, read};
use bladewright_test_support::samples::ROTOR_FILES;

fn sample(name: &str) -> Turbine {
    read(&folder(ROTOR_FILES).path().join(name)).unwrap()
}

#[test]
fn an_openfast_model_is_read_in_our_signs() {
    let turbine = sample("fast/main.fst");
    assert_eq!(
        (turbine.blades, turbine.hub_radius, turbine.cone, turbine.tilt),
        (3, 1.0, 3.0, 30.0)
    );
    assert_near(turbine.hub_height.unwrap(), 22.0, 1e-12);
    assert_near(turbine.environment.air_viscosity.unwrap(), 1.8e-5, 1e-18);
    let blade = &turbine.blade;
    assert_eq!(
        (blade.length.at(1.0), blade.prebend.at(1.0), &blade.stations[..]),
        (10.0, -0.4, &[][..])
    );
    assert_eq!(
        turbine.airfoils[0].sweeps.iter().map(|s| s.reynolds).collect::<Vec<_>>(),
        [1e6, 3e6]
    );
    assert_near(blade.elastic[0].mass[0][0], 22.0, 1e-12);
    assert!(
        turbine.notes.iter().any(|note| note.contains("found nearby") && note.contains("profil é"))
    );
}

#[test]
fn any_file_of_an_openfast_model_leads_to_the_others() {
    let whole = sample("fast/main.fst");
    for name in ["aero.dat", "aero blade.dat", "elasto.dat", "beam.dat"] {
        let turbine = sample(&format!("fast/{name}"));
        assert_eq!((&turbine.blade, turbine.cone), (&whole.blade, whole.cone), "{name}");
        assert!(turbine.notes.iter().any(|note| note.contains("in the same folder")));
    }
}

#[test]
fn principal_axes_thirty_degrees_towards_feather_couple_alike_in_every_format() {
    for name in ["fast/main.fst", "fast/beamdyn.dat", "fast/matrices.dat", "hawc/htc/main.htc"] {
        let stiffness = sample(name).blade.elastic[0].stiffness;
        // The stiff axis, about which EI is 5e6, points along (cos 30, -sin 30); the other has 1e6.
        assert_near(stiffness[3][3], 4e6, 1e-3);
        assert_near(stiffness[4][4], 2e6, 1e-3);
        assert_near(stiffness[3][4], -3e12_f64.sqrt(), 1e-3);
    }
}

#[test]
fn a_hawc2_model_is_read_about_its_pitch_axis() {
    let turbine = sample("hawc/htc/main.htc");
    assert_eq!(
        (turbine.blades, turbine.hub_radius, turbine.cone, turbine.tilt),
        (2, 1.0, 3.0, 4.0)
    );
    let blade = &turbine.blade;
    assert_eq!(
        (blade.twist.at(0.0), blade.prebend.at(1.0), blade.sweep.at(1.0)),
        (10.0, -0.5, 0.0)
    );
    // The half chord is 0.1 m aft of the axis; the elastic centre 0.02 m and the mass 0.05 m ahead of it.
    assert_near(blade.pitch_axis.at(1.0), 0.3, 1e-12);
    let tip = &blade.elastic[1];
    assert_near(tip.stiffness[2][3] / tip.stiffness[2][2], 0.08, 1e-12);
    assert_near(tip.mass[2][3] / tip.mass[2][2], 0.05, 1e-12);
    assert_near(tip.mass[3][3], 10.0 * (0.04 - 0.03 * 0.03 + 0.05 * 0.05), 1e-12);
    let places =
        blade.airfoils.iter().map(|p| (p.span, turbine.airfoils[p.airfoil].thickness.unwrap()));
    assert_eq!(places.collect::<Vec<_>>(), [(0.0, 0.4), (1.0, 0.2)]);
}

#[test]
fn what_no_file_says_is_asked_for() {
    let old = sample("old/aero.ipt");
    assert_eq!(
        (old.hub_radius, old.blade.length.at(1.0), &old.blade.stations[..]),
        (1.0, 10.0, &[][..])
    );
    for (turbine, wanted) in [(old, "`blades`"), (sample("hawc/data/ae.dat"), "`twist`")] {
        let message = rotor::require_complete(&turbine).unwrap_err().message;
        assert!(message.contains(wanted) && message.contains("`base`"), "{message}");
    }
    assert!(rotor::require_complete(&sample("fast/main.fst")).is_ok());
}

#[test]
fn a_structure_is_read_alone_onto_a_blade() {
    let (files, turbine) = (folder(ROTOR_FILES), sample("fast/main.fst"));
    let elastic = |name: &str| rotor::read_elastic(&files.path().join(name), &turbine);
    assert_eq!(elastic("fast/beam.dat").unwrap(), turbine.blade.elastic);
    assert_eq!(elastic("fast/matrices.dat").unwrap(), sample("fast/beamdyn.dat").blade.elastic);
    assert!(elastic("old/planform.csv").is_err());
}

#[test]
fn faults_name_their_file_and_line() {
    for (opened, file, from, to, expected) in [
        ("fast/main.fst", "fast/aero blade.dat", "0.8 1", "0.8 2", "blade.dat:6: airfoil 2"),
        (
            "fast/main.fst",
            "fast/aero blade.dat",
            "5 -0.1",
            "15 -0.1",
            "blade.dat:7: positions must ascend",
        ),
        ("fast/main.fst", "fast/elasto.dat", "11 Tip", "21 Tip", "blade.dat:7: the blade is 10 m"),
        ("fast/main.fst", "fast/aero.dat", "Profil", "Lost", "aero.dat:9: there is no file"),
        ("hawc/htc/main.htc", "hawc/data/ae.dat", "1 3", "1 4", "ae.dat:5: the file ends after 3"),
        (
            "hawc/htc/main.htc",
            "hawc/htc/blade.inc",
            "exit",
            "continue_in_file blade.inc",
            "include itself",
        ),
    ] {
        let files = folder(ROTOR_FILES);
        let path = files.path().join(file);
        std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace(from, to)).unwrap();
        let message = read(&files.path().join(opened)).unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn other_files_are_left_to_other_readers() {
    for content in [
        "name: x\nchord:\n  grid: [0, 1]\n",
        "turbine = 'a.yaml'\n# r chord twist\nformat = 1\n",
        "1 0.0 0.0\n2 1.0 0.0\n3 1.0 1.0\n4 0 1\n",
    ] {
        assert!(rotor::read(&Text::new("other", content)).is_none(), "{content}");
    }
}
