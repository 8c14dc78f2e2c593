//! The `htc` file: the blade's centre line, on a hub and a shaft that give its cone and tilt.

use bladewright_turbine::Turbine;

use super::st::Layout;
use crate::export::geometry::{self, Polyline};
use crate::export::text_file::{TextFile, cells, title};

/// The shortest hub that is written, m. HAWC2 needs a length even if the blade starts on the axis.
const SHORTEST_HUB: f64 = 1e-3;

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

    /// A body through nodes of `x`, `y`, `z` and twist, with a set of the `st` file.
    fn body(&mut self, name: &str, table: Option<Layout>, set: usize, nodes: &[[f64; 4]]) {
        self.add(format!("begin main_body; name {name}; type timoschenko"));
        self.add(format!("nbodies {}; node_distribution c2_def", nodes.len() - 1));
        self.add("damping_posdef 0 0 0 0 0 0");
        if let Some(layout) = table {
            self.add(format!("begin timoschenko_input; filename ./{}", layout.file()));
            let is_full = u8::from(layout == Layout::Full);
            self.add(format!("fpm {is_full}; set {set} 1; end timoschenko_input"));
        }
        self.add(format!("begin c2_def; nsec {}", nodes.len()));
        for (number, node) in (1..).zip(nodes) {
            self.add(format!("sec {number:>3}{}", cells(*node)));
        }
        self.add("end c2_def; end main_body");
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
    joints(&mut htc, turbine);
    htc.add("end new_htc_structure");
    wind(&mut htc, turbine);
    if has_aero {
        aero(&mut htc, turbine);
        operation(&mut htc, turbine);
    }
    htc.add("exit");
    htc.file
}

fn bodies(htc: &mut Htc, turbine: &Turbine, centre: &Polyline, table: Option<Layout>) {
    let root = geometry::root_radius(turbine);
    let hub = root.max(SHORTEST_HUB);
    htc.body("shaft", table, 2, &[[0.0; 4], [0.0, 0.0, 1.0, 0.0]]);
    htc.body("hub1", table, 2, &[[0.0; 4], [0.0, 0.0, hub, 0.0]]);
    // HAWC2's x points to the leading edge and its y downwind, and its twist turns about +z.
    let node = |(&span, &[x, y, z]): (&f64, &[f64; 3])| {
        [-y, x, z + root - hub, -turbine.blade.twist.at(span)]
    };
    let nodes: Vec<[f64; 4]> = centre.spans.iter().zip(&centre.points).map(node).collect();
    htc.body("blade1", table, 1, &nodes);
    for (part, number) in (2..=turbine.blades).flat_map(|n| [("hub", n), ("blade", n)]) {
        htc.add(format!("begin main_body; name {part}{number}"));
        htc.add(format!("copy_main_body {part}1; end main_body"));
    }
}

/// The ground's `y` points downwind and its `z` down. The shaft ends at the rotor centre.
fn joints(htc: &mut Htc, turbine: &Turbine) {
    let (sin, cos) = turbine.tilt.to_radians().sin_cos();
    htc.add("begin orientation; begin base; mbdy shaft");
    htc.add(format!("inipos{}", cells([0.0, cos, sin - geometry::hub_height(turbine)])));
    htc.add(format!("mbdy_eulerang 90 0 0; mbdy_eulerang {} 0 0; end base", turbine.tilt));
    let to_hub = |n: usize| format!("mbdy1 shaft last; mbdy2 hub{n} 1");
    let to_blade = |n: usize| format!("mbdy1 hub{n} last; mbdy2 blade{n} 1");
    for n in 1..=turbine.blades {
        let azimuth = 180.0 - 360.0 * (n - 1) as f64 / turbine.blades as f64;
        htc.add(format!("begin relative; {}; mbdy2_eulerang -90 0 0", to_hub(n)));
        htc.add(format!("mbdy2_eulerang 0 {azimuth} 0; mbdy2_eulerang {} 0 0", turbine.cone));
        htc.add(format!("end relative; begin relative; {}", to_blade(n)));
        htc.add("mbdy2_eulerang 0 0 0; end relative");
    }
    htc.add("end orientation; begin constraint; begin fix0; mbdy shaft; end fix0");
    for pair in (1..=turbine.blades).flat_map(|n| [to_hub(n), to_blade(n)]) {
        htc.add(format!("begin fix1; {pair}; end fix1"));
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
    htc.add("turb_format 0; tower_shadow_method 0; end wind");
}

fn aero(htc: &mut Htc, turbine: &Turbine) {
    htc.add(format!("begin aero; nblades {}; hub_vec shaft -3", turbine.blades));
    (1..=turbine.blades).for_each(|n| htc.add(format!("link {n} mbdy_c2_def blade{n}")));
    htc.add("ae_filename ./blade_ae.dat; pc_filename ./blade_pc.dat");
    htc.add("induction_method 1; aerocalc_method 1; aerosections 50");
    htc.add(format!("ae_sets{}", " 1".repeat(turbine.blades)));
    htc.add("tiploss_method 1; dynstall_method 2; end aero");
}

/// Writes HAWCStab2's operational data, as far as the turbine has it. Its power is aerodynamic, in
/// kW.
fn operation(htc: &mut Htc, turbine: &Turbine) {
    let run = &turbine.operation;
    let winds = run.cut_in.zip(run.cut_out);
    let lowest = run.min_rotor_speed.unwrap_or_default();
    let commands = [
        winds.map(|(from, to)| format!("windspeed {from} {to} {}", (to - from).round() + 1.0)),
        run.max_rotor_speed.map(|highest| format!("genspeed {lowest} {highest}; gearratio 1")),
        run.fine_pitch.map(|pitch| format!("minpitch {pitch}")),
        run.tip_speed_ratio.map(|ratio| format!("opt_lambda {ratio}")),
        run.rated_power.map(|w| format!("maxpow {}", 1e-3 * w / run.efficiency.unwrap_or(1.0))),
    ];
    htc.add("begin hawcstab2; begin operational_data");
    commands.into_iter().flatten().for_each(|command| htc.add(command));
    htc.add("end operational_data; end hawcstab2");
}
