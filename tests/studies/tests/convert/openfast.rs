//! What an OpenFAST export carries besides the blade's shape and stiffness.

use bladewright_formats::read_turbine;

use super::*;

#[test]
fn a_downwind_rotor_comes_back_with_its_tower_and_damping() {
    let input =
        case("downwind-tower/rotor.fst", &["turbine.tower_diameter=0.8", "turbine.tilt=-5"]);
    let folder = converted(&input, "openfast");
    for file in ["elastodyn.fst", "beamdyn.fst"] {
        let again = read_turbine(&folder.path().join(file)).unwrap();
        assert_eq!((again.downwind, again.overhang), (true, Some(1.5)));
        assert_close("tower", again.tower_diameter.unwrap(), 0.8, 1e-12);
        assert_close("hub height", again.hub_height.unwrap(), 20.0, 1e-12);
        assert_close("flapwise damping", again.blade.damping[0].unwrap(), 0.005, 1e-6);
        assert_close("edgewise damping", again.blade.damping[1].unwrap(), 0.005, 1e-6);
        assert!(!again.notes.iter().any(|note| note.contains("not know")), "{:?}", again.notes);
    }
}

#[test]
fn point_masses_come_back_in_mass_and_frequency() {
    let masses = "turbine.point_masses=[{ span = 0.62, mass = 30 }, { span = 1, mass = 20 }]";
    let input = case("tip-mass/rotor.fst", &[masses]);
    let (before, folder) = (runner().analyze(&input).unwrap(), converted(&input, "openfast"));
    for file in ["elastodyn.fst", "beamdyn.fst"] {
        let after = runner().analyze(&open(&folder, file, &[])).unwrap();
        for (name, tolerance) in [("blade_mass", 1e-9), ("flap_frequencies", 0.01)] {
            assert_close(file, scalar(&after, name), scalar(&before, name), tolerance);
        }
    }
}

#[test]
fn a_rotor_in_water_comes_back_in_water() {
    let folder = converted(&case("tidal-density/rotor.fst", &[]), "openfast");
    let water = read_turbine(&folder.path().join("elastodyn.fst")).unwrap().environment;
    assert_eq!((water.in_water, water.air_density), (Some(true), Some(1025.0)));
}

#[test]
fn each_module_lists_only_outputs_that_it_has() {
    let run = convert(&case("downwind-tower/rotor.fst", &[]), "openfast");
    for (file, channel) in
        [("ElastoDyn.dat", "RootMyb1"), ("BeamDyn.dat", "RootMyr"), ("AeroDyn.dat", "RtAeroCp")]
    {
        assert!(text(&run, file).contains(channel), "{file}");
    }
    assert!(text(&run, "beamdyn.fst").contains("BeamDyn/ElastoDyn.dat"));
    assert!(!text(&run, "BeamDyn/ElastoDyn.dat").contains("RootM"));
    assert!(text(&run, "elastodyn.fst").contains("ES20.12E3"));
}
