//! Loads, deflections and mode shapes.

use bladewright_report::{Chart, Outcome};

use crate::blade::beam::{MODE_KINDS, SolvedBeam};
use crate::blade::sections::Sections;
use crate::units::DEGREE;

const FORCES: [(&str, &str); 6] = [
    ("flap_shear", "N"),
    ("edge_shear", "N"),
    ("axial_force", "N"),
    ("edge_moment", "N m"),
    ("flap_moment", "N m"),
    ("torque", "N m"),
];

pub fn show_beam(blade: &Sections, beam: &SolvedBeam, outcome: &mut Outcome) {
    let radii = || blade.nodes.iter().map(|node| node.position[2].value);
    for case in &beam.cases {
        let mut table = outcome.table("loads");
        table.labels("load_case", radii().map(|_| &case.name)).numbers("radius", "m", radii());
        for (k, (name, unit)) in FORCES.into_iter().enumerate() {
            table.numbers(name, unit, case.forces.iter().map(|force| force[k].value));
        }
        let motion = |k: usize, factor: f64| {
            (0..blade.nodes.len()).map(move |node| {
                case.displacements.get(node).map_or(f64::NAN, |at| at[k].value * factor)
            })
        };
        table
            .numbers("flap_deflection", "m", motion(0, 1.0))
            .numbers("edge_deflection", "m", motion(1, 1.0))
            .numbers("axial_displacement", "m", motion(2, 1.0))
            .numbers("rotation_about_z", "deg", motion(5, 1.0 / DEGREE));
    }
    let charts = [
        ("Flapwise moment", "flap_moment"),
        ("Edgewise moment", "edge_moment"),
        ("Torque", "torque"),
        ("Flapwise deflection", "flap_deflection"),
        ("Edgewise deflection", "edge_deflection"),
        ("Rotation about the span, nose up", "rotation_about_z"),
    ];
    for (title, column) in charts.into_iter().filter(|_| !beam.cases.is_empty()) {
        outcome.show(
            "Loads and deflection",
            title,
            Chart::new("loads", "radius", &[column]).split_by("load_case"),
        );
    }

    for ((kind, name), component) in MODE_KINDS.into_iter().zip([0, 1, 5]) {
        let table = format!("{name}_modes");
        for (number, mode) in (1..).zip(beam.modes.iter().filter(|mode| mode.kind == kind)) {
            let motion = mode.shape.iter().map(|node| node[component]);
            let peak = motion
                .clone()
                .fold(0.0, |peak: f64, x| if x.abs() > peak.abs() { x } else { peak });
            outcome
                .table(&table)
                .labels("mode", radii().map(|_| format!("{name} {number}")))
                .numbers("frequency", "Hz", radii().map(|_| mode.frequency.value))
                .numbers("radius", "m", radii())
                .numbers("shape", "", motion.map(|x| x / peak));
        }
        if outcome.tables.contains_key(&table) {
            let title = format!("Shapes of the {name} modes");
            outcome.show(
                "Modes",
                &title,
                Chart::new(&table, "radius", &["shape"]).split_by("mode"),
            );
        }
    }
}
