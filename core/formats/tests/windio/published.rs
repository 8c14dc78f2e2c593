//! The reference turbines, whose files list arc positions beside the definitions they come from.

use std::process::Command;

use bladewright_formats::read_turbine;
use bladewright_test_support::{Subject, assert_close, reference};
use bladewright_turbine::Curve;

use super::*;

const FILES: [&str; 9] = [
    "windio-v1/nrel5mw",
    "windio-v1/IEA-15-240-RWT",
    "windio-v1/IEA-22-280-RWT",
    "windio-v2/nrel5mw",
    "windio-v2/IEA-15-240-RWT",
    "windio-v2/IEA-22-280-RWT",
    "windio-v2-official/IEA-15-240-RWT",
    "windio-v2-official/IEA-22-280-RWT",
    "iea15-hawc2-beamdyn/IEA-15-240-RWT",
];

fn read(name: &str) -> Turbine {
    read_turbine(&reference(&format!("turbines/{name}.yaml"))).unwrap()
}

/// The turbine as an optimiser might leave it.
fn redesigned(mut turbine: Turbine) -> Turbine {
    let (blade, grid) = (&mut turbine.blade, (0..=70).map(|i| f64::from(i) / 70.0));
    blade.chord = Curve::sampled(grid.collect(), |span| blade.chord.at(span) * (1.0 + 0.1 * span));
    blade.layers[2].thickness = blade.layers[2].thickness.map(|thickness| 0.8 * thickness);
    blade.stations = vec![0.123, 0.5, 0.987];
    turbine.airfoils[1].corrected = true;
    turbine
}

#[test]
#[ignore = "needs the reference data"]
fn every_file_is_sound_and_reads_back_the_same() {
    let case = "Nine windIO files, as published and redesigned, written and read again";
    let claim = Subject::Reading.claim(case, "The turbine before").tolerance(1e-12);
    for name in FILES {
        let turbine = read(name);
        // The foam of NREL 5 MW has a shear modulus equal to its Young's modulus.
        let doubts = turbine.check().unwrap();
        assert!(
            doubts.iter().all(|doubt| doubt.contains("`FOAM`: it is isotropic")),
            "{name}: {doubts:?}"
        );
        let (back, change) = measured_round_trip(&turbine);
        claim.at(name).hold(change);
        assert_eq!(back.blade.elastic.len(), turbine.blade.elastic.len(), "{name}");
        let (back, change) = measured_round_trip(&redesigned(turbine));
        claim.at(name).hold(change);
        assert_eq!(back.blade.elastic, [], "{name}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn definitions_reproduce_the_listed_arcs() {
    for (name, title, count, [median, largest]) in [
        (FILES[3], "NREL 5 MW", 296, [3.5e-3, 0.012]),
        (FILES[6], "IEA 15", 508, [1.4e-3, 0.008]),
        (FILES[7], "IEA 22", 1230, [6e-5, 0.0095]),
    ] {
        let turbine = read(name);
        let (lamination, mut errors) = (Lamination::new(&turbine).unwrap(), Vec::new());
        let structure = &turbine.document.as_ref().unwrap()["components"]["blade"]["structure"];
        let anchors = structure["anchors"].as_array().unwrap().iter();
        for anchor in
            anchors.filter(|a| a["width"].is_object() || a["plane_intersection"].is_object())
        {
            for (which, key) in ["start_nd_arc", "end_nd_arc"].into_iter().enumerate() {
                // An anchor may list only one of its two ends.
                let Some(grid) = anchor[key]["grid"].as_array() else { continue };
                let (grid, listed) = (grid.iter(), anchor[key]["values"].as_array().unwrap());
                for (span, listed) in
                    grid.paired(listed).map(|(s, x)| (s.as_f64().unwrap(), x.as_f64().unwrap()))
                {
                    let layup = lamination.layup(span, &turbine.blade.sizes(span)).unwrap();
                    let present = layup.layers.iter().filter(|layer| layer.thickness > 0.0);
                    let mut parts =
                        present.map(|layer| match layer.web.map(|web| &layup.webs[web]) {
                            Some(web) => (&web.name, [web.start, web.end]),
                            None => (&layer.name, [layer.start, layer.end]),
                        });
                    let part = parts.find(|(name, _)| anchor["name"] == **name);
                    errors.extend(part.map(|(_, arcs)| (arcs[which] - listed).abs()));
                }
            }
        }
        assert_eq!(errors.len(), count, "{name}");
        let claim = |which: &str| {
            let case = format!("{title}, {count} arcs from widths and offsets: {which}");
            Subject::Reading.claim(case, "The file's listed arcs")
        };
        claim("median").pin(median).hold(errors.iter().copied().median());
        claim("largest").pin(largest).hold(errors.into_iter().worst());
    }
}

#[test]
#[ignore = "needs the reference data"]
fn both_versions_of_iea_22_agree() {
    let (old, new) = (read(FILES[2]), read(FILES[7]));
    let places = |turbine: &Turbine| -> Vec<_> {
        turbine.blade.layers.iter().map(|l| l.extent.clone()).collect()
    };
    assert_eq!((places(&old), &old.blade.webs), (places(&new), &new.blade.webs));
    assert_same("sizes", &numbers(&old.blade.sizes(0.4)), &numbers(&new.blade.sizes(0.4)));
    let [old, new] = [&old, &new].map(|turbine| &turbine.blade.elastic[40]);
    assert_same("stiffness", old.stiffness.as_flattened(), new.stiffness.as_flattened());
    assert_same("mass", old.mass.as_flattened(), new.mass.as_flattened());
}

#[test]
#[ignore = "needs the reference data"]
fn a_pitch_limit_is_not_taken_for_fine_pitch() {
    let turbine = read(FILES[7]);
    assert_close("rated speed", turbine.operation.max_rotor_speed.unwrap(), 7.0611, 1e-4);
    // Version 1 of this turbine states -0.95 deg.
    assert!((turbine.operation.fine_pitch.unwrap() + 0.95).abs() < 0.25);
    assert_eq!(turbine.operation.min_pitch_table.unwrap().wind_speeds.last(), Some(&25.0));
    assert!(turbine.notes[0].contains("only a limit"));
    assert_eq!(read(FILES[6]).operation.fine_pitch, Some(0.0));
}

#[test]
#[ignore = "needs the reference data, and the Python package windIO in BLADEWRIGHT_PYTHON"]
fn written_files_pass_the_windio_validator() {
    let folder = tempfile::tempdir().unwrap();
    let upgraded_and_official = [0, 1, 2, 6, 7].map(|i| redesigned(read(FILES[i])));
    let turbines =
        upgraded_and_official.into_iter().chain([read(FILES[6]), from_toml(NREL).unwrap()]);
    let paths = turbines.enumerate().map(|(i, turbine)| {
        let path = folder.path().join(format!("{i}.yaml"));
        std::fs::write(&path, windio::write(&turbine).unwrap()).unwrap();
        path
    });
    let script = "import sys, windIO\nfor path in sys.argv[1:]:\n \
        print(path, file=sys.stderr)\n \
        windIO.validate(path, 'turbine/turbine_schema'); print('valid')";
    let python = std::env::var_os("BLADEWRIGHT_PYTHON").unwrap_or("python3".into());
    let output = Command::new(python).args(["-c", script]).args(paths).output().unwrap();
    let [out, error] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{out}{error}");
    let case = "Files written from version 1, version 2 and a study: number that are valid";
    let valid = out.lines().filter(|line| *line == "valid").count();
    Subject::Reading
        .claim(case, "The strict validator of windIO 2.1.1: all seven")
        .hold_equal(valid, 7);
}
