//! The `.trb` file and the main structure file, which place the rotor on its tower.

use bladewright_api::Result;
use bladewright_api::math::linear;

use super::{MAIN_STRUCTURE, Model, TURBINE, blade, controller, structure};
use crate::syntax::keywords::Keywords;
use crate::syntax::words::{ascending, column};
use crate::text::Text;

/// The fraction of the rotor's radius at which the tower's diameter is taken.
const OUTER_BLADE: f64 = 0.75;
/// The `WAKETYPE` of the blade element momentum method.
const MOMENTUM_WAKE: u8 = 1;

/// The optional parts of a turbine.
pub(super) struct Parts {
    pub structure: bool,
    pub controller: bool,
}

/// The nacelle, in QBlade's signs: cone and tilt are positive away from the tower.
struct Nacelle {
    is_downwind: bool,
    cone: f64,
    tilt: f64,
    /// Along the shaft, m.
    overhang: Option<f64>,
    /// Of the shaft at the tower's axis, m.
    height: Option<f64>,
}

pub(super) fn read(model: &mut Model, text: Text) -> Result<Parts> {
    let file = model.parse(TURBINE, text);
    if file.choice("TURBTYPE", 1)? == Some(1) {
        return Err(file.error("TURBTYPE", blade::VERTICAL_AXIS));
    }
    let text = model.open(&file, "BLADEFILE")?;
    blade::read(model, text)?;
    if let Some(name) = file.get("OBJECTNAME") {
        model.turbine.name.clone_from(&name.value);
    }
    model.turbine.blades = file.count("NUMBLADES")?.unwrap_or(model.turbine.blades);
    read_switches(model, &file)?;
    let has = Parts {
        controller: controller::read(model, &file)?,
        structure: file.get("STRUCTURALFILE").is_some(),
    };

    let is_downwind = file.choice("ROTORCONFIG", 1)? == Some(1);
    match has.structure.then(|| model.open(&file, "STRUCTURALFILE")) {
        Some(Ok(text)) => read_main_structure(model, text, is_downwind)?,
        Some(Err(error)) => {
            structure::add_fault(model, &error);
            read_rigid_geometry(model, &file, is_downwind)?;
            let reason = "from the trb file, as the main structure file could not be read";
            model.assume("turbine.cone", format!("{} deg", model.turbine.cone), reason);
            model.assume("turbine.tilt", format!("{} deg", model.turbine.tilt), reason);
        }
        None => read_rigid_geometry(model, &file, is_downwind)?,
    }
    Ok(has)
}

fn read_switches(model: &mut Model, file: &Keywords) -> Result<()> {
    let switches = &mut model.turbine.aerodynamics;
    switches.dynamic_stall = file.number("DYNSTALLTYPE")?.map(|kind| kind != 0.0);
    // A vortex wake has the losses at both ends whatever the switch says.
    if file.number("WAKETYPE")?.is_none_or(|kind| kind == f64::from(MOMENTUM_WAKE)) {
        switches.tip_loss = file.choice("BEMTIPLOSS", 1)?.map(|on| on == 1);
        switches.hub_loss = switches.tip_loss;
    }
    Ok(())
}

/// The geometry of a turbine that has no structural model.
fn read_rigid_geometry(model: &mut Model, file: &Keywords, is_downwind: bool) -> Result<()> {
    let height = file.number("TOWERHEIGHT")?;
    let nacelle = Nacelle {
        is_downwind,
        cone: angle(model, file, "ROTORCONE", "turbine.cone")?,
        tilt: angle(model, file, "SHAFTTILT", "turbine.tilt")?,
        overhang: file.number("OVERHANG")?,
        height,
    };
    nacelle.place(model);
    let radii = file.number("TOWERBOTRAD")?.zip(file.number("TOWERTOPRAD")?);
    if let Some((height, (bottom, top))) = height.zip(radii) {
        set_tower_diameter(model, [0.0, height], &[0.0, 1.0], &[2.0 * bottom, 2.0 * top]);
    }
    Ok(())
}

pub(super) fn read_main_structure(model: &mut Model, text: Text, is_downwind: bool) -> Result<()> {
    let file = model.parse(MAIN_STRUCTURE, text);
    model.turbine.blades = file.count("NUMBLD")?.unwrap_or(model.turbine.blades);
    let foot = tower_foot(model, &file).unwrap_or_else(|error| {
        let reason = format!("the substructure's height is unknown: {error}");
        model.assume("turbine.hub_height", "that above the tower's foot", &reason);
        0.0
    });
    let top = file.number("TWRHEIGHT")?.map(|height| foot + height);
    let shaft = file.number("TWR2SHFT")?.unwrap_or(0.0);
    let nacelle = Nacelle {
        is_downwind,
        cone: angle(model, &file, "PRECONE", "turbine.cone")?,
        tilt: angle(model, &file, "SHFTTILT", "turbine.tilt")?,
        overhang: file.number("OVERHANG")?,
        height: top.map(|top| top + shaft),
    };
    nacelle.place(model);
    if let Some(top) = top.filter(|_| file.get("TWRFILE").is_some())
        && let Err(error) = read_tower(model, &file, [foot, top])
    {
        model.files.note(format!("the tower's diameter is unknown: {error}"));
    }
    read_efficiency(model, &file)?;

    let first = file.get("BLDFILE_1").map(|entry| entry.value.clone());
    model.accept(|own| own.name.starts_with("BLDFILE_") && Some(&own.value) == first.as_ref());
    match model.open(&file, "BLDFILE_1").and_then(|text| structure::read_beam(model, text)) {
        Err(error) if model.turbine.blade.chord.is_empty() => return Err(error),
        Err(error) => structure::add_fault(model, &error),
        Ok(()) => {}
    }
    Ok(())
}

fn angle(model: &mut Model, file: &Keywords, keyword: &str, key: &str) -> Result<f64> {
    Ok(file.number(keyword)?.unwrap_or_else(|| {
        model.assume(key, "0 deg", &format!("the files have no `{keyword}`"));
        0.0
    }))
}

impl Nacelle {
    fn place(&self, model: &mut Model) {
        let turbine = &mut *model.turbine;
        let signed = |angle: f64| if self.is_downwind { 0.0 - angle } else { angle };
        (turbine.cone, turbine.tilt) = (signed(self.cone), signed(self.tilt));
        let (sin, cos) = self.tilt.to_radians().sin_cos();
        let overhang = self.overhang.unwrap_or(0.0);
        turbine.downwind = self.is_downwind != (overhang < 0.0);
        turbine.overhang = (overhang != 0.0).then(|| overhang.abs() * cos);
        turbine.hub_height = self.height.map(|own| own + overhang * sin).filter(|own| *own > 0.0);
    }
}

/// The height of the tower's foot above the ground or the still water, m.
fn tower_foot(model: &mut Model, main: &Keywords) -> Result<f64> {
    if main.get("SUBFILE").is_none() {
        return Ok(0.0);
    }
    let keys = ["TP_INTERFACE_POS", "TP_INTERFACE_POS_1", "ISFLOATING", "WATERDEPTH"];
    let file = Keywords::new(model.open(main, "SUBFILE")?, |word| keys.contains(&word));
    let joint = file.find(keys[0]).or(file.find(keys[1]));
    let joint = joint.ok_or_else(|| file.error(keys[0], "is missing"))?;
    let height = file.rows_below(joint, 3)?[0].values[2];
    // A fixed substructure is measured from the seabed.
    let is_floating = file.choice("ISFLOATING", 1)? == Some(1);
    Ok(if is_floating { height } else { height - file.number("WATERDEPTH")?.unwrap_or(0.0) })
}

fn read_tower(model: &mut Model, main: &Keywords, ends: [f64; 2]) -> Result<()> {
    const DIAMETER: usize = 18;
    let file = super::keywords(super::BLADE_STRUCTURE, model.open(main, "TWRFILE")?);
    let rows = file.table("LENFRACT", DIAMETER + 1)?;
    let fractions = ascending(&file.text, &rows, 0, true)?;
    set_tower_diameter(model, ends, &fractions, &column(&rows, DIAMETER));
    Ok(())
}

/// Sets the diameter from those at fractions of the way between the heights of the tower's ends.
fn set_tower_diameter(model: &mut Model, ends: [f64; 2], fractions: &[f64], diameters: &[f64]) {
    let turbine = &mut *model.turbine;
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let at = |hub: f64| (hub - OUTER_BLADE * radius - ends[0]) / (ends[1] - ends[0]);
    let fraction = turbine.hub_height.map(at).filter(|own| own.is_finite());
    let diameter = fraction.map(|own| linear(fractions, diameters, own.clamp(0.0, 1.0)));
    turbine.tower_diameter = diameter.filter(|own| own.is_finite() && *own > 0.0);
}

/// The product of the two efficiencies, each of which is a number or a table over the rotor speed.
fn read_efficiency(model: &mut Model, file: &Keywords) -> Result<()> {
    let (mut product, mut reasons) = (1.0, Vec::new());
    for key in ["GBOXEFF", "GENEFF"] {
        match file.find(key) {
            None => reasons.push(format!("`{key}` is missing, and taken as 1")),
            Some(entry) if entry.value.is_empty() => {
                let rows = file.rows_below(entry, 2)?;
                let speeds = ascending(&file.text, &rows, 0, false)?;
                let [low, high] = [speeds[0], speeds[speeds.len() - 1]];
                let rated = model.turbine.operation.max_rotor_speed;
                let speed = rated.map_or(high, |rated| rated.clamp(low, high));
                product *= linear(&speeds, &column(&rows, 1), speed);
                reasons.push(format!("`{key}` is a table, and taken at {speed:.3} rpm"));
            }
            Some(_) => product *= file.required_number(key)?,
        }
    }
    model.turbine.operation.efficiency = Some(product);
    if !reasons.is_empty() {
        model.assume("control.efficiency", product, &reasons.join("; "));
    }
    Ok(())
}
