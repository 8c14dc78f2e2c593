//! Properties of the writers, on random blades with any name.

use std::array::from_fn;
use std::collections::HashSet;
use std::f64::consts::PI;

use bladewright_api::make;
use bladewright_api::math::{Matrix6, cross, dot, move_section_matrix};
use bladewright_api::polar::Sweep;
use bladewright_formats::export::{self, AnalysedTurbine, Export};
use bladewright_formats::read_turbine;
use bladewright_turbine::airfoil::{Airfoil, AirfoilPosition, naca4};
use bladewright_turbine::polars::{PolarOptions, PolarSet};
use bladewright_turbine::{Blade, Curve, ElasticSection, Turbine};
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

const NAMES: [&str; 6] = [
    "../../blade",
    "5 TipRad\n7 NumBl\n",
    "#1 $1 4; end main_body; exit",
    "3D corrected: Power, TSR",
    "solid \"Flügel\" {{ 翼 }}",
    "",
];

type Writer = fn(&AnalysedTurbine) -> bladewright_api::Result<Export>;

fn diagonal(terms: [f64; 6]) -> Matrix6 {
    from_fn(|i| from_fn(|j| if i == j { terms[i] } else { 0.0 }))
}

/// A blade from numbers between -1 and 1, whose sections a classic beam can hold but for `coupling`.
fn turbine(name: &str, r: [f64; 12], coupling: f64) -> Turbine {
    let along = |value: &dyn Fn(f64) -> f64| {
        Curve::sampled((0..=10).map(|i| f64::from(i) / 10.0).collect(), value)
    };
    let section = |span: f64| {
        let mut own = diagonal([2e8, 5e8, 4e9, 6e9, 2e9, 5e8].map(|k| k * (1.1 - span)));
        own[4][5] = coupling * (own[4][4] * own[5][5]).sqrt();
        own[5][4] = own[4][5];
        let mass = diagonal([300.0, 300.0, 300.0, 90.0, 20.0, 110.0].map(|m| m * (1.2 - span)));
        ElasticSection {
            span,
            stiffness: move_section_matrix(&own, [0.1 * r[0], 0.3 * r[1]], 0.5 * r[2]),
            mass: move_section_matrix(&mass, [0.1 * r[3], 0.3 * r[4]], 0.5 * r[2]),
        }
    };
    let mut coordinates = naca4("4424").unwrap();
    if r[5] > 0.0 {
        // A blunt trailing edge.
        let nose = coordinates.len() / 2;
        for (i, point) in coordinates.iter_mut().enumerate() {
            point[1] += 0.02 * point[0] * if i < nose { 1.0 } else { -1.0 };
        }
    }
    let sweep = make!(Sweep {
        angles: vec![-0.2, 0.0, 0.2, 0.3],
        lift: vec![-0.8, 0.4, 1.4, 1.2],
        drag: vec![0.02, 0.01, 0.02, 0.1],
        moment: vec![-0.1; 4],
    });
    let airfoil =
        Airfoil { name: name.into(), coordinates, sweeps: vec![sweep], ..Airfoil::default() };
    let blade = Blade {
        length: along(&|s| (60.0 + 30.0 * r[6]) * s),
        prebend: along(&|s| 3.0 * r[7] * s * s),
        chord: along(&|s| 3.0 - 1.5 * s + 0.5 * r[8] * (PI * s).sin()),
        twist: along(&|s| 15.0 * r[9] * (1.0 - s)),
        thickness: along(&|s| 0.3 - 0.1 * s),
        pitch_axis: Curve::constant(0.35),
        airfoils: vec![AirfoilPosition { span: 0.5, airfoil: 0 }],
        stations: (1..20).map(|i| f64::from(i) / 20.0).collect(),
        elastic: [0.0, 0.25, 0.5, 0.75, 1.0].map(section).into(),
        ..Blade::default()
    };
    Turbine {
        name: name.into(),
        blades: if r[10] > 0.0 { 3 } else { 2 },
        hub_radius: (2.0 * r[11]).max(0.0),
        hub_height: Some(120.0),
        cone: 6.0 * r[10],
        tilt: 6.0 * r[11],
        blade,
        airfoils: vec![airfoil],
        ..Turbine::default()
    }
}

fn analysed(turbine: &Turbine) -> AnalysedTurbine {
    let polars = Some(PolarSet::new(turbine, &PolarOptions::default()).unwrap());
    AnalysedTurbine { turbine: turbine.clone(), polars, ..AnalysedTurbine::default() }
}

fn read_back(export: Export, main: &str) -> Turbine {
    let folder = TempDir::new().unwrap();
    for (name, content) in export.files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    let turbine = read_turbine(&folder.path().join(main)).unwrap();
    turbine.check().unwrap();
    turbine
}

fn assert_same(main: &str, found: &Turbine, given: &Turbine, tolerance: f64) {
    let rotor =
        |t: &Turbine| [t.blades as f64, t.hub_radius, t.cone, t.tilt, t.hub_height.unwrap()];
    for (a, b) in rotor(found).into_iter().paired(rotor(given)) {
        assert!((a - b).abs() < 1e-8, "{main}: {a} for {b}");
    }
    assert!(found.airfoils.iter().non_empty().all(|airfoil| !airfoil.corrected), "{main}");
    assert_eq!(found.blade.elastic.len(), given.blade.elastic.len());
    for (a, b) in found.blade.elastic.iter().paired(&given.blade.elastic) {
        let shape = |blade: &Blade, span| {
            [&blade.length, &blade.prebend, &blade.chord, &blade.twist].map(|curve| curve.at(span))
        };
        for (x, y) in shape(&found.blade, a.span).into_iter().paired(shape(&given.blade, b.span)) {
            assert!((x - y).abs() < 1e-6, "{main} at {}: {x} for {y}", b.span);
        }
        for (x, y) in [(a.stiffness, b.stiffness), (a.mass, b.mass)] {
            for (i, j) in (0..36).map(|k| (k / 6, k % 6)) {
                let error = (x[i][j] - y[i][j]).abs() / (y[i][i] * y[j][j]).sqrt();
                assert!(error < tolerance, "{main} at {}: ({i}, {j}) is off by {error}", b.span);
            }
        }
    }
}

/// The triangles of a binary STL file.
fn triangles(bytes: &[u8]) -> Vec<[[f32; 3]; 3]> {
    let number = |at: &[u8], i: usize| f32::from_le_bytes(at[4 * i..][..4].try_into().unwrap());
    bytes[84..].chunks(50).map(|at| from_fn(|i| from_fn(|k| number(at, 3 + 3 * i + k)))).collect()
}

proptest! {
    #![proptest_config(bladewright_test_support::seeded(16))]

    #[test]
    fn any_blade_reads_back_the_same(
        name in select(&NAMES[..]),
        numbers in prop::array::uniform12(-1.0..1.0f64),
        coupling in -0.4..0.4f64,
    ) {
        let (coupled, plain) = (turbine(name, numbers, coupling), turbine(name, numbers, 0.0));
        let trips: [(Writer, _, _); 4] = [
            (export::windio, "turbine.yaml", &coupled),
            (export::openfast, "beamdyn.fst", &coupled),
            (export::hawc2, "rotor.htc", &coupled),
            (export::hawc2, "rotor_classic.htc", &plain),
        ];
        for (write, main, given) in trips {
            assert_same(main, &read_back(write(&analysed(given)).unwrap(), main), given, 1e-8);
        }
    }

    #[test]
    fn any_surface_is_closed_and_faces_outwards(
        name in select(&NAMES[..]),
        numbers in prop::array::uniform12(-1.0..1.0f64),
    ) {
        let given = turbine(name, numbers, 0.0);
        let bytes = export::stl(&analysed(&given)).unwrap().files.remove(0).1;
        assert!(!bytes.starts_with(b"solid"));
        let (mut edges, mut volume) = (HashSet::new(), 0.0);
        for corners in triangles(&bytes) {
            let keys = corners.map(|point| point.map(f32::to_bits));
            assert!((0..3).all(|i| edges.insert([keys[i], keys[(i + 1) % 3]])));
            let [a, b, c] = corners.map(|point| point.map(f64::from));
            volume += dot(&a, &cross(&b, &c)) / 6.0;
        }
        assert!(edges.iter().all(|&[from, to]| from != to && edges.contains(&[to, from])));
        // A NACA 4-digit section fills 0.68 of its chord times its thickness; a blunt one more.
        let blade = &given.blade;
        let boxed = |s: f64| blade.chord.at(s).powi(2) * blade.thickness.at(s) * blade.length.at(1.0);
        let boxed: f64 = (0..100).map(|i| 0.01 * boxed(0.005 + 0.01 * f64::from(i))).sum();
        let filled = if numbers[5] > 0.0 { 0.70..0.75 } else { 0.67..0.70 };
        assert!(filled.contains(&(volume / boxed)), "{}", volume / boxed);
    }
}
