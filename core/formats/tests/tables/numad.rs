//! NuMAD's layout.

use std::f64::consts::PI;
use std::path::Path;

use bladewright_api::Result;
use bladewright_formats::fields::FieldTable;
use bladewright_formats::read_turbine;
use bladewright_test_support::assert_close;
use bladewright_test_support::samples::{NUMAD, workbook};
use bladewright_turbine::Turbine;
use bladewright_turbine::layup::Lamination;

use crate::{assert_refused, with_file};

/// The sample, with pieces of its text replaced.
fn edited(edits: &[(&str, &str)]) -> Vec<u8> {
    let edit = |cells: &str| {
        edits.iter().fold(cells.to_owned(), |cells, (from, to)| cells.replace(from, to))
    };
    workbook(&NUMAD.map(|(name, cells)| (name, edit(cells))))
}

fn read(edits: &[(&str, &str)]) -> Result<Turbine> {
    with_file(edited(edits), read_turbine)
}

#[test]
fn the_layers_of_a_tube_lie_where_the_key_points_put_them() {
    // Untwisted caps are turned by the twist of 10 deg at the root: forward on the pressure side.
    for (flag, turn) in [("|T\n\nSpan", 0.0), ("|F\n\nSpan", 10.0 / 360.0)] {
        let turbine = read(&[("|F\n\nSpan", flag)]).unwrap();
        turbine.check().unwrap();
        let layup =
            Lamination::new(&turbine).unwrap().layup(0.0, &turbine.blade.sizes(0.0)).unwrap();
        let names: Vec<&str> = layup.layers.iter().map(|layer| layer.name.as_str()).collect();
        assert_eq!(names, ["skin", "cap_ss", "cap_ps", "skin_2", "web"]);
        let web = &layup.webs[0];
        for (cap, middle, web) in
            [(&layup.layers[1], 0.25 - turn, web.start), (&layup.layers[2], 0.75 - turn, web.end)]
        {
            assert_close("width", (cap.end - cap.start) * PI, 0.4, 1e-3);
            assert_close("middle", 0.5 * (cap.start + cap.end), middle, 1e-3);
            assert_close("web", web, middle, 1e-3);
            assert_close("thickness", cap.thickness, 0.01, 1e-12);
        }
    }
}

#[test]
fn materials_are_in_si_units_and_completed_by_numads_rule() {
    let turbine = read(&[]).unwrap();
    let [resin, glass] = &turbine.materials[..] else { panic!("two materials") };
    assert_eq!((resin.density, resin.compressive_strengths), (1200.0, [Some(60e6); 3]));
    assert_eq!((glass.youngs_moduli, glass.shear_moduli), ([40e9, 12e9, 12e9], [3e9; 3]));
    assert_eq!(
        (glass.tensile_strengths, glass.compressive_strengths),
        ([Some(900e6), None, None], [None; 3])
    );
    let keys: Vec<&str> = turbine.assumptions.iter().map(|own| own.key.as_str()).collect();
    assert!(
        ["turbine.blades", "turbine.hub_radius", "turbine.materials"]
            .iter()
            .all(|key| keys.contains(key))
    );
}

#[test]
fn shapes_and_polars_come_from_files_beside_the_workbook() {
    let edits = [("|100|0|", "|30|0.1|"), ("round", "kite")];
    let alone = read(&edits).unwrap();
    assert_close("pitch axis", alone.blade.pitch_axis.at(0.5), 0.4, 0.02);
    assert!(alone.airfoils[0].model.is_some() && alone.notes[0].contains("NACA 4-digit"));

    let beside = with_file(edited(&edits), |path| {
        let folder = path.with_file_name("airfoils");
        std::fs::create_dir(&folder).unwrap();
        let shape = "<reference>Drawn 6/2/2011</reference>\n<coords>\n1 0\n0.4 -0.1\n0 0\n0.4 0.2\n</coords>\n";
        std::fs::write(folder.join("kite.txt"), shape.replace("</c", "0.99 0.001\n</c")).unwrap();
        std::fs::write(folder.join("kite.pol"), "alpha cl cd\n0 0.4 0.01\n10 1.3 0.02\n").unwrap();
        read_turbine(path).unwrap()
    });
    assert_close("pitch axis", beside.blade.pitch_axis.at(0.5), 0.5, 1e-9);
    assert!(beside.airfoils[0].model.is_none() && beside.airfoils[0].sweeps.len() == 1);
}

#[test]
fn cells_that_are_not_used_are_reported() {
    let reports = |edits| {
        read(edits)
            .unwrap()
            .notes
            .into_iter()
            .filter(|note| note.starts_with("not used"))
            .collect::<Vec<_>>()
    };
    assert_eq!(reports(&[]), [""; 0]);
    let found = reports(&[
        ("|CW", "|CCW"),
        ("0.25||0|", "0.25|0.49|0|"),
        ("0|0.25\n", "0|0.3\n"),
        ("linear", "spline"),
    ])
    .join("\n");
    for expected in
        ["`spin` = CCW", "`other_numbers` = G7", "`aero_center` = 0.3", "`interpolation` = spline"]
    {
        assert!(found.contains(expected) && !found.contains("does not know"), "{found}");
    }
}

#[test]
fn the_manual_lists_the_fields() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/fields/numad.md");
    let table = FieldTable::parse(include_str!("../../fields/numad.txt"));
    table.check_page("NuMAD's fields", &page).unwrap();
}

#[test]
fn faults_in_the_layup_are_all_listed_and_leave_the_planform() {
    let turbine = read(&[("cap|2", "cap|7"), ("0.5b-c", "x")]).unwrap();
    assert!(turbine.blade.layers.is_empty() && turbine.blade.twist.at(0.5) == 5.0);
    let [material, web] = &turbine.structure_faults[..] else {
        panic!("{:?}", turbine.structure_faults)
    };
    assert!(
        material.contains("#Components:C8: no material has the ID 7")
            && web.contains("#Components:E10")
    );
    assert_refused(read(&[("5|5|", "5|five|")]), "#Geometry:B8: the twist must be a number");
}
