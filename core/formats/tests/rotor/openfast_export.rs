//! What an OpenFAST export carries besides the blade's shape and stiffness.

use bladewright_formats::export::{AnalysedTurbine, Export, openfast};
use bladewright_turbine::polars::{PolarOptions, PolarSet};
use bladewright_turbine::{PointMass, Turbine};

use crate::openfast::{BLADE, FST, ROTOR, edited};
use crate::{assert_near, folder, read};

fn exported(mut turbine: Turbine) -> Export {
    turbine.blade.stations = (1..20).map(|i| f64::from(i) / 20.0).collect();
    let polars = Some(PolarSet::new(&turbine, &PolarOptions::default()).unwrap());
    openfast(&AnalysedTurbine { turbine, polars, ..Default::default() }).unwrap()
}

fn texts(export: &Export) -> Vec<(&str, &str)> {
    export.files.iter().map(|(name, own)| (name.as_str(), str::from_utf8(own).unwrap())).collect()
}

/// The turbine as it is read back with ElastoDyn's blade and with BeamDyn's.
fn read_back(turbine: &Turbine) -> [Turbine; 2] {
    let files = folder(&texts(&exported(turbine.clone())));
    ["elastodyn.fst", "beamdyn.fst"].map(|name| read(&files.path().join(name)).unwrap())
}

/// The mass along the curved axis, with the point masses.
fn mass(turbine: &Turbine) -> f64 {
    let blade = &turbine.blade;
    let parts = blade.elastic.windows(2).map(|pair| {
        let [x, z] =
            [&blade.prebend, &blade.length].map(|own| own.at(pair[1].span) - own.at(pair[0].span));
        0.5 * (pair[0].mass[2][2] + pair[1].mass[2][2]) * x.hypot(z)
    });
    parts.chain(blade.point_masses.iter().map(|point| point.mass)).sum()
}

#[test]
fn a_downwind_rotor_comes_back_with_its_tower_switches_and_damping() {
    let edits = [
        (ROTOR, "-2 OverHang\n0 ShftTilt", "2 OverHang\n5 ShftTilt"),
        (BLADE, "1 AdjFlSt", "2 BldFlDmp1\n1 AdjFlSt"),
    ];
    let mut turbine = edited(FST, &edits);
    turbine.aerodynamics.skewed_wake = Some(false);
    for again in read_back(&turbine) {
        assert_eq!((again.downwind, again.overhang), (true, Some(2.0)));
        assert_eq!(again.aerodynamics, turbine.aerodynamics);
        assert_near(again.tower_diameter.unwrap(), turbine.tower_diameter.unwrap(), 1e-11);
        assert_near(again.hub_height.unwrap(), turbine.hub_height.unwrap(), 1e-12);
        assert_near(again.blade.damping[0].unwrap(), 0.02, 1e-5);
        assert_near(again.blade.damping[1].unwrap(), 0.005, 1e-5);
        assert!(!again.notes.iter().any(|note| note.contains("not know")), "{:?}", again.notes);
    }
}

#[test]
fn point_masses_stay_in_the_blades_mass() {
    let mut turbine = edited(FST, &[(ROTOR, "0 TipMass", "20 TipMass")]);
    turbine.blade.point_masses.push(PointMass { span: 0.615, mass: 30.0 });
    let [simple, full] = read_back(&turbine);
    assert_eq!(simple.blade.point_masses, [PointMass { span: 1.0, mass: 20.0 }]);
    for again in [simple, full] {
        assert_near(mass(&again) / mass(&turbine), 1.0, 1e-4);
    }
}

#[test]
fn a_rotor_in_water_comes_back_in_water() {
    for again in read_back(&edited(FST, &[(FST, "0 MHK", "1 MHK")])) {
        let water = again.environment;
        assert_eq!((water.in_water, water.air_density), (Some(true), Some(1025.0)));
    }
}

#[test]
fn each_module_lists_only_outputs_that_it_has() {
    let export = exported(edited(FST, &[]));
    let text = |name: &str| texts(&export).into_iter().find(|file| file.0 == name).unwrap().1;
    for (file, channel) in
        [("ElastoDyn.dat", "RootMyb1"), ("BeamDyn.dat", "RootMyr"), ("AeroDyn.dat", "RtAeroCp")]
    {
        assert!(text(file).contains(channel), "{file}");
    }
    assert!(text("beamdyn.fst").contains("BeamDyn/ElastoDyn.dat"));
    assert!(!text("BeamDyn/ElastoDyn.dat").contains("RootM"));
    assert!(text("elastodyn.fst").contains("ES20.12E3"));
}
