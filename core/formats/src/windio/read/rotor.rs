//! The rotor's layout and size, and its environment.

use bladewright_api::Result;
use bladewright_api::math::linear;
use bladewright_turbine::{Assumption, Blade, Environment, Turbine};

use super::{Node, Version};

/// How far a stated rotor diameter may be from the one that hub and blade give, as a fraction.
const DIAMETER_TOLERANCE: f64 = 0.002;
/// The tower's diameter is taken where this part of the radius passes it.
const PASSING_RADIUS: f64 = 0.75;

pub(super) fn read(root: &Node, version: Version, turbine: &mut Turbine) -> Result<()> {
    let angle = |keys: &[&str], early: &str| -> Result<_> {
        Ok(root.optional(keys)?.map(|angle| version.degrees(angle)).or(root.optional(&[early])?))
    };
    let cones = ["components.hub.cone_angle", "components.hub.outer_shape_bem.cone_angle"];
    let tilts = [
        "components.drivetrain.outer_shape.uptilt",
        "components.nacelle.drivetrain.uptilt",
        "components.nacelle.drivetrain.uptilt_angle",
        "components.nacelle.outer_shape_bem.uptilt_angle",
        "components.nacelle.outer_shape_bem.uptilt",
    ];
    let overhangs = [
        "components.drivetrain.outer_shape.overhang",
        "components.nacelle.drivetrain.overhang",
        "components.nacelle.outer_shape_bem.overhang",
    ];
    let mut or_assumed = |given: Option<f64>, key: &str, value: f64, unit: &str| {
        let assumption = Assumption::new(key, format!("{value}{unit}"), "the file gives none");
        turbine.assumptions.extend(given.is_none().then_some(assumption));
        given.unwrap_or(value)
    };
    let cone =
        or_assumed(angle(&cones, "assembly.global.cone_angle")?, "turbine.cone", 0.0, " deg");
    let tilt =
        or_assumed(angle(&tilts, "assembly.global.tilt_angle")?, "turbine.tilt", 0.0, " deg");
    let blades = or_assumed(blade_count(root)?, "turbine.blades", 3.0, "");
    turbine.blades = blades as usize;
    turbine.downwind = is_downwind(root)?;
    // Cone and tilt are counted away from the tower.
    let away = |angle: f64| if turbine.downwind { 0.0 - angle } else { angle };
    (turbine.cone, turbine.tilt) = (away(cone), away(tilt));
    turbine.overhang = root.optional(&overhangs)?.map(f64::abs);
    let heights = ["assembly.hub_height", "assembly.global.hub_height"];
    turbine.hub_height = root.optional(&heights)?.filter(|&height| height != 0.0);
    read_size(root, turbine)?;
    turbine.tower_diameter = tower_diameter(root, turbine).unwrap_or_else(|error| {
        turbine.notes.push(format!("the tower is left out: {error}"));
        None
    });
    turbine.environment = environment(root)?;
    Ok(())
}

fn blade_count(root: &Node) -> Result<Option<f64>> {
    let keys = ["assembly.number_of_blades", "assembly.global.number_of_blades"];
    let Some(node) = root.find_any(&keys) else { return Ok(None) };
    let count = node.number()?;
    if count.fract() != 0.0 || count < 0.0 {
        return Err(node.error("must be a whole number"));
    }
    Ok(Some(count))
}

fn is_downwind(root: &Node) -> Result<bool> {
    let Some(node) = root.find("assembly.rotor_orientation") else { return Ok(false) };
    match node.word()?.to_lowercase().as_str() {
        "upwind" => Ok(false),
        "downwind" => Ok(true),
        other => Err(node.error(format!("is `Upwind` or `Downwind`, not `{other}`"))),
    }
}

/// Reads the hub's radius, and stretches the blade to a stated rotor diameter as WISDEM does.
fn read_size(root: &Node, turbine: &mut Turbine) -> Result<()> {
    let hubs = [
        "components.hub.diameter",
        "components.hub.outer_shape_bem.diameter",
        "assembly.global.hubD",
    ];
    let stated = root.optional(&["assembly.rotor_diameter"])?.filter(|&diameter| diameter != 0.0);
    let (length, cosine) = (turbine.blade.length.at(1.0), turbine.cone.to_radians().cos());
    let tip_radius = stated.map(|diameter| 0.5 * diameter / cosine);
    turbine.hub_radius = match root.optional(&hubs)? {
        Some(diameter) => 0.5 * diameter,
        None => {
            let (radius, reason) = match tip_radius.filter(|&radius| radius > length) {
                Some(radius) => (radius - length, "it is what the rotor diameter leaves"),
                None => (0.0, "the file gives none"),
            };
            let value = format!("{radius:.3} m");
            turbine.assumptions.push(Assumption::new("turbine.hub_radius", value, reason));
            radius
        }
    };
    let Some((stated, tip_radius)) = stated.zip(tip_radius) else { return Ok(()) };
    // Files also state the diameter without the cone, or along the bent blade.
    let coned = 2.0 * (turbine.hub_radius + length) * cosine;
    let unrolled = 2.0 * (turbine.hub_radius + curved_length(&turbine.blade));
    let agreeing = coned * (1.0 - DIAMETER_TOLERANCE)..=unrolled * (1.0 + DIAMETER_TOLERANCE);
    if agreeing.contains(&stated) || length <= 0.0 {
        return Ok(());
    }
    let stretched = tip_radius - turbine.hub_radius;
    if stretched <= 0.0 {
        return Err(root.get("assembly.rotor_diameter")?.error("must exceed the hub's diameter"));
    }
    turbine.blade.length = turbine.blade.length.map(|z| z * stretched / length);
    turbine.notes.push(format!(
        "`rotor_diameter` is {stated} m, but hub and reference axis give {coned:.2} m; the blade's \
         length is scaled to {stretched:.3} m to meet it. `turbine.length = {length}` undoes that"
    ));
    Ok(())
}

/// The length along the reference axis, from `z = 0`.
fn curved_length(blade: &Blade) -> f64 {
    let point =
        |i: u32| [&blade.prebend, &blade.sweep, &blade.length].map(|x| x.at(f64::from(i) / 50.0));
    let step = |([x, y, z], [u, v, w]): ([f64; 3], [f64; 3])| (x - u).hypot(y - v).hypot(z - w);
    blade.length.at(0.0) + (0..50).map(|i| step((point(i), point(i + 1)))).sum::<f64>()
}

fn tower_diameter(root: &Node, turbine: &Turbine) -> Result<Option<f64>> {
    let Some(tower) = root.find("components.tower") else { return Ok(None) };
    let diameters =
        tower.find_any(&["outer_shape.outer_diameter", "outer_shape_bem.outer_diameter"]);
    let heights = tower.find_any(&["reference_axis.z", "outer_shape_bem.reference_axis.z"]);
    let Some((diameters, heights)) = diameters.zip(heights) else { return Ok(None) };
    let (diameters, heights) = (diameters.curve()?, heights.curve()?);
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let height = turbine.hub_height.unwrap_or(heights.at(1.0)) - PASSING_RADIUS * radius;
    let fraction = linear(&heights.values, &heights.span, height);
    Ok(Some(linear(&diameters.span, &diameters.values, fraction)).filter(|&x| x > 0.0))
}

fn environment(root: &Node) -> Result<Environment> {
    let class = |key: &str| {
        let word = root.find_any(&[&format!("assembly.{key}"), &format!("assembly.global.{key}")]);
        word.map(|word| Ok(word.word()?.to_uppercase())).transpose()
    };
    let roman = |class: String| match class.parse::<usize>() {
        Ok(number @ 1..=4) => ["I", "II", "III", "IV"][number - 1].into(),
        _ => class,
    };
    let number = |key: &str| root.optional(&[&format!("environment.{key}")]);
    let is_true = |flag: Node| flag.value.to_string().to_lowercase().contains("true");
    let in_water = root.find("assembly.marine_hydro").is_some_and(is_true);
    // The values for water are the defaults of the schema.
    let (air_density, air_viscosity) = match in_water {
        true => (
            number("water_density")?.or(Some(1025.0)),
            number("water_dyn_viscosity")?.or(Some(1.3351e-3)),
        ),
        false => (number("air_density")?, number("air_dyn_viscosity")?),
    };
    Ok(Environment {
        wind_class: class("turbine_class")?.map(roman),
        turbulence_class: class("turbulence_class")?,
        shear: number("shear_exp")?,
        air_density,
        air_viscosity,
        lifetime: root.optional(&["assembly.lifetime"])?.filter(|&years| years != 0.0),
        mean_wind: number("V_mean")?.filter(|&speed| speed != 0.0),
        weibull_shape: number("weib_shape_parameter")?.filter(|&shape| shape != 2.0),
        speed_of_sound: number("air_speed_sound")?.filter(|&speed| speed != 0.0 && !in_water),
        in_water: in_water.then_some(true),
        ..Environment::default()
    })
}
