//! The `htc` file: the blade's centre line, on a rigid hub, shaft and tower that place it.

use std::f64::consts::PI;

use bladewright_turbine::{Blade, Turbine};

use super::st::Layout;
use crate::export::geometry::{self, Polyline};
use crate::export::text_file::{TextFile, cells, title};
use crate::rotor::hawc2::damping::stiffness_factors;

/// The shortest hub that is written, m. HAWC2 needs a length even if the blade starts on the axis.
const SHORTEST_HUB: f64 = 1e-3;
/// The overhang over the rotor's radius where the turbine has none, as in a simulation.
const TYPICAL_OVERHANG: f64 = 0.08;

/// An `htc` file that is being written. It indents commands by the depth of their block.
#[derive(Default)]
struct Htc {
    file: TextFile,
    depth: usize,
}

impl Htc {
    /// Adds commands that are set apart by semicolons.
    fn add(&mut self, commands: impl AsRef<str>) {
        for command in commands.as_ref().split(';').map(str::trim) {
            self.depth -= usize::from(command.starts_with("end "));
            self.file.line(format!("{}{command} ;", "  ".repeat(self.depth)));
            self.depth += usize::from(command.starts_with("begin "));
        }
    }

    /// A body that stands in for a rigid part, from its origin to this `z`.
    fn rigid_body(&mut self, name: &str, table: Option<Layout>, end: f64) {
        self.begin_body(name, table, 2, &[[0.0; 4], [0.0, 0.0, end, 0.0]]);
        self.end_body(table, [0.0; 3]);
    }

    /// Ends a body with its damping factors on the stiffness. HAWC2 refuses `damping_posdef` for a
    /// 6x6 table.
    fn end_body(&mut self, table: Option<Layout>, factors: [f64; 3]) {
        let model = if table == Some(Layout::Full) { "aniso_v2" } else { "posdef" };
        self.add(format!("damping_{model} 0 0 0{}; end main_body", cells(factors)));
    }

    /// Begins a body through nodes of `x`, `y`, `z` and twist, with a set of the `st` file.
    fn begin_body(&mut self, name: &str, table: Option<Layout>, set: usize, nodes: &[[f64; 4]]) {
        self.add(format!("begin main_body; name {name}; type timoschenko"));
        self.add(format!("nbodies {}; node_distribution c2_def", nodes.len() - 1));
        if let Some(layout) = table {
            self.add(format!("begin timoschenko_input; filename ./{}", layout.file()));
            let is_full = u8::from(layout == Layout::Full);
            self.add(format!("fpm {is_full}; set {set} 1; end timoschenko_input"));
        }
        self.add(format!("begin c2_def; nsec {}", nodes.len()));
        for (number, node) in (1..).zip(nodes) {
            self.add(format!("sec {number:>3}{}", cells(*node)));
        }
        self.add("end c2_def");
    }
}

pub fn model(
    turbine: &Turbine,
    centre: &Polyline,
    table: Option<Layout>,
    has_aero: bool,
) -> TextFile {
    let mut htc = Htc::default();
    htc.file.line(format!("; {}", title(&turbine.name)));
    htc.add("begin new_htc_structure");
    bodies(&mut htc, turbine, centre, table);
    orientation(&mut htc, turbine);
    constraints(&mut htc, turbine);
    htc.add("end new_htc_structure");
    wind(&mut htc, turbine);
    if has_aero {
        aero(&mut htc, turbine);
        operation(&mut htc, turbine);
    }
    htc.add("exit");
    htc.file
}

/// The rotor centre's distance from the tower's axis, m.
pub fn overhang(turbine: &Turbine) -> f64 {
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    turbine.overhang.filter(|overhang| *overhang > 0.0).unwrap_or(TYPICAL_OVERHANG * radius)
}

/// Where the shaft ends on its own `z`, which points upwind, and the height of the tower, m.
fn shaft_and_tower(turbine: &Turbine) -> [f64; 2] {
    let (sin, cos) = turbine.tilt.to_radians().sin_cos();
    let shaft = overhang(turbine) / cos * if turbine.downwind { -1.0 } else { 1.0 };
    [shaft, geometry::hub_height(turbine) - shaft * sin]
}

fn bodies(htc: &mut Htc, turbine: &Turbine, centre: &Polyline, table: Option<Layout>) {
    let root = geometry::root_radius(turbine);
    let hub = root.max(SHORTEST_HUB);
    let [shaft, tower] = shaft_and_tower(turbine);
    htc.rigid_body("tower", table, -tower);
    htc.rigid_body("shaft", table, shaft);
    htc.rigid_body("hub1", table, hub);
    // HAWC2's x points to the leading edge and its y downwind, and its twist turns about +z.
    let node = |(&span, &[x, y, z]): (&f64, &[f64; 3])| {
        [-y, x, z + root - hub, -turbine.blade.twist.at(span)]
    };
    let nodes: Vec<[f64; 4]> = centre.spans.iter().zip(&centre.points).map(node).collect();
    htc.begin_body("blade1", table, 1, &nodes);
    point_masses(htc, &turbine.blade, centre);
    htc.end_body(table, stiffness_factors(&turbine.blade));
    for (part, number) in (2..=turbine.blades).flat_map(|n| [("hub", n), ("blade", n)]) {
        htc.add(format!("begin main_body; name {part}{number}"));
        htc.add(format!("copy_main_body {part}1; end main_body"));
    }
}

/// Each mass hangs from the nearest node, by the offset that puts it on the reference axis.
fn point_masses(htc: &mut Htc, blade: &Blade, centre: &Polyline) {
    for point in &blade.point_masses {
        let gap = |node: &usize| (centre.spans[*node] - point.span).abs();
        let node = (0..centre.spans.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
        let place = geometry::axis(blade, point.span);
        let [x, y, z] = [0, 1, 2].map(|k| place[k] - centre.points[node][k]);
        htc.add(format!("concentrated_mass {}{} 0 0 0", node + 1, cells([-y, x, z, point.mass])));
    }
}

fn to_hub(blade: usize) -> String {
    format!("mbdy1 shaft last; mbdy2 hub{blade} 1")
}

fn to_blade(blade: usize) -> String {
    format!("mbdy1 hub{blade} last; mbdy2 blade{blade} 1")
}

/// The pitch of a blade that has no bearing, deg.
fn fixed_pitch(turbine: &Turbine) -> Option<f64> {
    let run = &turbine.operation;
    (run.fixed_pitch == Some(true)).then(|| run.fine_pitch.unwrap_or_default())
}

/// The ground's `y` points downwind and its `z` down. The shaft ends at the rotor centre.
fn orientation(htc: &mut Htc, turbine: &Turbine) {
    htc.add("begin orientation; begin base; mbdy tower; inipos 0 0 0; mbdy_eulerang 0 0 0");
    htc.add("end base; begin relative; mbdy1 tower last; mbdy2 shaft 1; mbdy2_eulerang 90 0 0");
    htc.add(format!("mbdy2_eulerang {} 0 0; end relative", turbine.tilt));
    let twist = 0.0 - fixed_pitch(turbine).unwrap_or_default();
    for n in 1..=turbine.blades {
        let azimuth = 180.0 - 360.0 * (n - 1) as f64 / turbine.blades as f64;
        htc.add(format!("begin relative; {}; mbdy2_eulerang -90 0 0", to_hub(n)));
        htc.add(format!("mbdy2_eulerang 0 {azimuth} 0; mbdy2_eulerang {} 0 0", turbine.cone));
        htc.add(format!("end relative; begin relative; {}", to_blade(n)));
        htc.add(format!("mbdy2_eulerang 0 0 {twist}; end relative"));
    }
    htc.add("end orientation");
}

/// The shaft turns at the turbine's fixed speed, and is otherwise held still.
fn constraints(htc: &mut Htc, turbine: &Turbine) {
    let (to_shaft, about_z) = ("mbdy1 tower last; mbdy2 shaft 1", "bearing_vector 2 0 0 -1");
    htc.add("begin constraint; begin fix0; mbdy tower; end fix0");
    htc.add(match turbine.operation.fixed_speed.map(|rpm| rpm * PI / 30.0) {
        Some(speed) => format!(
            "begin bearing3; name shaft_rot; {to_shaft}; {about_z}; omegas {speed}; end bearing3"
        ),
        None => format!("begin fix1; {to_shaft}; end fix1"),
    });
    for n in 1..=turbine.blades {
        htc.add(format!("begin fix1; {}; end fix1", to_hub(n)));
        htc.add(match fixed_pitch(turbine) {
            Some(_) => format!("begin fix1; {}; end fix1", to_blade(n)),
            None => {
                format!("begin bearing2; name pitch{n}; {}; {about_z}; end bearing2", to_blade(n))
            }
        });
    }
    htc.add("end constraint");
}

fn wind(htc: &mut Htc, turbine: &Turbine) {
    let [density, _] = crate::export::air(turbine);
    htc.add(format!("begin wind; density {density}; wsp 8; tint 0; horizontal_input 1"));
    htc.add(format!(
        "windfield_rotations 0 0 0; center_pos0 0 0 {}",
        -geometry::hub_height(turbine)
    ));
    htc.add(format!("shear_format 3 {}", turbine.environment.shear.unwrap_or_default()));
    htc.add("turb_format 0");
    let Some(diameter) = turbine.tower_diameter else {
        return htc.add("tower_shadow_method 0; end wind");
    };
    // The wake behind a tower also needs its drag coefficient.
    let (method, model, drag) =
        if turbine.downwind { (4, "jet", " 1") } else { (3, "potential", "") };
    htc.add(format!("tower_shadow_method {method}; begin tower_shadow_{model}_2"));
    htc.add("tower_mbdy_link tower; nsec 2");
    for height in [0.0, shaft_and_tower(turbine)[1]] {
        htc.add(format!("radius {height} {}{drag}", 0.5 * diameter));
    }
    htc.add(format!("end tower_shadow_{model}_2; end wind"));
}

fn aero(htc: &mut Htc, turbine: &Turbine) {
    htc.add(format!("begin aero; nblades {}; hub_vec shaft -3", turbine.blades));
    (1..=turbine.blades).for_each(|n| htc.add(format!("link {n} mbdy_c2_def blade{n}")));
    htc.add("ae_filename ./blade_ae.dat; pc_filename ./blade_pc.dat");
    htc.add("induction_method 1; aerocalc_method 1; aerosections 50");
    htc.add(format!("ae_sets{}", " 1".repeat(turbine.blades)));
    let method = |switch: Option<bool>, on: u8| if switch == Some(false) { 0 } else { on };
    let switches = &turbine.aerodynamics;
    htc.add(format!("tiploss_method {}", method(switches.tip_loss, 1)));
    htc.add(format!("dynstall_method {}; end aero", method(switches.dynamic_stall, 2)));
}

/// Writes HAWCStab2's operational data, as far as the turbine has it. Its power is aerodynamic, in
/// kW.
fn operation(htc: &mut Htc, turbine: &Turbine) {
    let run = &turbine.operation;
    let winds = run.cut_in.zip(run.cut_out);
    let lowest = run.fixed_speed.or(run.min_rotor_speed).unwrap_or_default();
    let highest = run.fixed_speed.or(run.max_rotor_speed);
    let commands = [
        winds.map(|(from, to)| format!("windspeed {from} {to} {}", (to - from).round() + 1.0)),
        highest.map(|highest| format!("genspeed {lowest} {highest}; gearratio 1")),
        run.fine_pitch.map(|pitch| format!("minpitch {pitch}")),
        fixed_pitch(turbine).map(|_| "prvs_turbine 0".into()),
        run.tip_speed_ratio.map(|ratio| format!("opt_lambda {ratio}")),
        run.rated_power.map(|w| format!("maxpow {}", 1e-3 * w / run.efficiency.unwrap_or(1.0))),
    ];
    htc.add("begin hawcstab2; begin operational_data");
    commands.into_iter().flatten().for_each(|command| htc.add(command));
    htc.add("end operational_data; end hawcstab2");
}
