//! A turbine that is written and read again has the same Cp, mass and frequencies.

use super::*;

/// Cp, mass, the bending frequencies and the torsion frequency.
struct Measures([Vec<f64>; 4]);

impl Measures {
    fn of(input: &Input) -> Self {
        let run = runner().analyze(&with(input.clone(), &["load_cases=[]"])).unwrap();
        let bending = [list(&run, "flap_frequencies"), list(&run, "edge_frequencies")].concat();
        let torsion = list(&run, "torsion_frequencies");
        Self([power_coefficients(input), list(&run, "blade_mass"), bending, torsion])
    }
}

/// A way through another format.
struct Trip {
    title: &'static str,
    format: &'static str,
    /// The file that is opened.
    file: &'static str,
    settings: &'static [&'static str],
    /// The regression pin on the change of the frequencies.
    pin: f64,
}

const WINDIO: Trip = Trip {
    title: "windIO, from its layup",
    format: "windio",
    file: "turbine.yaml",
    settings: &[],
    pin: 3e-5,
};
const TABLES: Trip = Trip {
    title: "windIO, from its tables",
    settings: &["analysis.properties=tables"],
    pin: 6e-4,
    ..WINDIO
};
const BEAMDYN: Trip = Trip {
    title: "AeroDyn with BeamDyn",
    format: "openfast",
    file: "beamdyn.fst",
    settings: &[],
    pin: 6e-4,
};
const HAWC2: Trip =
    Trip { title: "HAWC2, 6x6", format: "hawc2", file: "rotor.htc", settings: &[], pin: 5e-4 };
/// Its table has no coupling of the two shears, nor a product of inertia.
const CLASSIC: Trip =
    Trip { title: "HAWC2, classic", file: "rotor_classic.htc", pin: 1.9e-3, ..HAWC2 };
/// Its blade neither shears nor twists.
const ELASTODYN: Trip =
    Trip { title: "AeroDyn with ElastoDyn", file: "elastodyn.fst", pin: 0.12, ..BEAMDYN };

/// How far a measure may move through a format that can hold the blade.
const SAME: f64 = 1e-3;

fn assert_round_trips(input: Input, trips: &[Trip]) {
    // OpenFAST's shear is in its wind file.
    let shear = ["site.shear=0.2"];
    let input = with(input, &shear);
    let before = Measures::of(&input);
    for Trip { title, format, file, settings, pin } in trips {
        let folder = converted(&input, format);
        let after = Measures::of(&with(open(&folder, file, &shear), settings));
        let [cp, mass, bending, torsion] =
            [0, 1, 2, 3].map(|k| difference(&after.0[k], &before.0[k]));
        let claim =
            |what: &str| Subject::Converting.claim(format!("{title}: {what}"), "Round trip");
        claim("Cp and mass")
            .tolerance(SAME)
            .pin(1e-5)
            .hold_relative([cp, mass].into_iter().worst());
        if *file == ELASTODYN.file {
            claim("bending frequencies").pin(*pin).hold_relative(bending);
            assert!(after.0[3][0] > 10.0 * before.0[3][0], "the blade is not rigid in torsion");
        } else if *file == CLASSIC.file {
            claim("bending frequencies").pin(*pin).hold_relative(bending);
            claim("torsion frequency").tolerance(SAME).hold_relative(torsion);
        } else {
            let error = [bending, torsion].into_iter().worst();
            claim("frequencies").tolerance(SAME).pin(*pin).hold_relative(error);
        }
    }
}

#[test]
fn a_twisted_prebent_blade_comes_back() {
    assert_round_trips(bent(&[]), &[WINDIO, TABLES, BEAMDYN, HAWC2, CLASSIC, ELASTODYN]);
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_comes_back() {
    let input = reference_input(IEA15, &[]);
    assert_round_trips(input, &[WINDIO, TABLES, BEAMDYN, HAWC2, CLASSIC, ELASTODYN]);
}

#[test]
#[ignore = "needs the reference data"]
fn an_openfast_model_comes_back() {
    let input = reference_input("turbines/nrel5mw-openfast/NRELOffshrBsline5MW_BeamDyn.dat", &[]);
    // This blade has no layup, so windIO holds only its tables.
    assert_round_trips(input, &[Trip { settings: &[], ..TABLES }, TABLES, BEAMDYN, HAWC2, CLASSIC]);
}

/// The largest difference of two stiffness matrices, over the mean of each entry's diagonal terms.
fn stiffness_difference(one: &Input, other: &Input, span: f64) -> f64 {
    let mut request = bladewright_engine::SectionRequest::default();
    request.span = span;
    let [a, b] = [one, other].map(|input| {
        let input = with(input.clone(), &["load_cases=[]"]);
        list(&runner().section(&input, &request).unwrap(), "stiffness")
    });
    let error = |i: usize| (a[i] - b[i]).abs() / (a[i / 6 * 7] * a[i % 6 * 7]).sqrt();
    (0..36).map(error).worst()
}

#[test]
fn a_layup_keeps_its_stiffness_and_coupling_as_a_becas_mesh() {
    let settings = [
        "models.section=finite-element",
        "analysis.sections=[0.0, 0.5, 1.0]",
        "turbine.layers[2].fibre_angle=15",
        "turbine.layers[3].fibre_angle=-15",
    ];
    let input = bent(&settings);
    let folder = converted(&input, "becas");
    let mesh = open(&folder, "section_002", &[]);
    let error = stiffness_difference(&input, &mesh, 0.5);

    // A partly closed bond in the trailing edge becomes solid, which stiffens it edgewise.
    let case = "BECAS, the NREL 5 MW layup at half span with fibres at 15°";
    Subject::Converting.claim(case, "Its 6x6 stiffness before").pin(0.0125).hold_relative(error);

    // A mesh that is given is written as it is.
    let again = converted(&with(mesh.clone(), &["analysis.sections=2"]), "becas");
    let error = stiffness_difference(&mesh, &open(&again, "section_001", &[]), 0.5);
    assert!(error < 1e-8, "{error}");
}

#[test]
#[ignore = "needs the reference data"]
fn a_published_mesh_comes_back() {
    let input = reference_input("sections/dtu10mw-becas/010", &["analysis.sections=2"]);
    let folder = converted(&input, "becas");
    let error = stiffness_difference(&input, &open(&folder, "section_001", &[]), 0.5);
    let claim = Subject::Converting.claim("BECAS, a DTU 10 MW mesh", "Its 6x6 stiffness before");
    claim.tolerance(1e-8).pin(1e-11).hold_relative(error);
}
