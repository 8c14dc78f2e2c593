//! The air, the tower that disturbs it, and the switches of the aerodynamic model.

use bladewright_api::Result;
use bladewright_api::math::linear;
use bladewright_turbine::Turbine;

use super::htc::Command;
use crate::rotor::model_files::ModelFiles;

/// The tower's diameter is taken this many rotor radii below its top.
const OUTER_BLADE: f64 = 0.75;
/// The block of each `tower_shadow_method`, from 1.
const SHADOW_BLOCKS: [&str; 4] = [
    "tower_shadow_potential",
    "tower_shadow_jet",
    "tower_shadow_potential_2",
    "tower_shadow_jet_2",
];

/// Reads the `wind` block and the switches of `aero`. The bodies put the hub at `built_height`.
pub fn read(
    root: &Command,
    built_height: Option<f64>,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Result<()> {
    let switch = |name| root.optional(name).map(|method| method.map(|[method]| method != 0.0));
    turbine.aerodynamics.tip_loss = switch("tiploss_method")?;
    turbine.aerodynamics.dynamic_stall = switch("dynstall_method")?;
    let Some(wind) = root.get("wind") else { return Ok(()) };
    turbine.environment.air_density = wind.optional("density")?.map(|[density]| density);
    turbine.environment.shear = match wind.optional("shear_format")? {
        Some([1.0, _]) => Some(0.0),
        Some([3.0, exponent]) => Some(exponent),
        _ => None,
    };

    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    let clears_ground =
        |height: &f64| *height > (radius * turbine.cone.to_radians().cos()).max(0.0);
    let stated = wind.optional("center_pos0")?.map(|[_, _, z]| -z);
    turbine.hub_height = match (stated.filter(clears_ground), built_height.filter(clears_ground)) {
        (Some(stated), Some(built)) if (stated / built - 1.0).abs() < 0.01 => Some(stated),
        (stated, built) => built.or(stated),
    };
    if let Some(stated) = stated.filter(|stated| turbine.hub_height != Some(*stated)) {
        files.note(format!(
            "`center_pos0` gives the wind at a height of {stated} m, where the hub is not; wind speeds are the hub's"
        ));
    }
    turbine.tower_diameter = tower_diameter(root, wind, OUTER_BLADE * radius)?;
    Ok(())
}

/// The diameter at a depth below the tower's top, from its shadow or else from its drag.
fn tower_diameter(root: &Command, wind: &Command, depth: f64) -> Result<Option<f64>> {
    let method = wind.optional("tower_shadow_method")?.map_or(0, |[method]| method as usize);
    let chosen = method.checked_sub(1).and_then(|index| SHADOW_BLOCKS.get(index));
    let shadow = chosen.into_iter().chain(&SHADOW_BLOCKS).find_map(|name| wind.get(name));
    let is_tower = |element: &&Command| element.word("body_name", 0).as_deref() == Some("tower");
    let drag = root.all("aerodrag_element").into_iter().find(is_tower);
    let filled = |command: &&Command| !command.has_tag();
    let mut rows: Vec<[f64; 2]> = match (shadow, drag) {
        (Some(shadow), _) => {
            let row = |row: &Command| row.numbers().map(|[z, radius]| [z.abs(), 2.0 * radius]);
            shadow.all("radius").into_iter().filter(filled).map(row).collect::<Result<_>>()?
        }
        (None, Some(drag)) => {
            let row = |row: &Command| row.numbers().map(|[z, _, width]| [z.abs(), width]);
            drag.all("sec").into_iter().filter(filled).map(row).collect::<Result<_>>()?
        }
        (None, None) => return Ok(None),
    };
    rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    rows.dedup_by_key(|row| row[0]);
    let [heights, widths] = [0, 1].map(|k| rows.iter().map(|row| row[k]).collect::<Vec<_>>());
    let diameter = match heights[..] {
        [foot, .., top] => Some(linear(&heights, &widths, (top - depth).max(foot))),
        _ => widths.first().copied(),
    };
    Ok(diameter.filter(|diameter| *diameter > 0.0))
}
