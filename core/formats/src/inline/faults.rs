//! The faults in a base's structure that a study mends.

use bladewright_turbine::{Remedy, Turbine};

use super::InlineTurbine;

/// Drops the reader's faults in the parts that the table sets or removes.
pub(super) fn forget_mended(table: &InlineTurbine, turbine: &mut Turbine) {
    let has_no_layers = table.layers.as_ref().is_some_and(Vec::is_empty);
    let has_no_webs = has_no_layers || table.webs.as_ref().is_some_and(Vec::is_empty);
    let blade = &turbine.blade;
    let layers = blade.layers.iter().filter(|l| has_no_layers || (has_no_webs && l.web.is_some()));
    let layers = layers.map(|l| &l.name).chain(table.layers.iter().flatten().map(|l| &l.name));
    let webs = blade.webs.iter().filter(|_| has_no_webs).map(|web| &web.name);
    let webs = webs.chain(table.webs.iter().flatten().map(|web| &web.name));
    // The check finds a faulty material again if a layer still uses it.
    let materials = turbine.materials.iter().filter(|_| table.layers.is_some()).map(|m| &m.name);
    let materials = materials.chain(table.materials.iter().flatten().map(|m| &m.name));
    let lists: [(_, Vec<String>); 3] = [
        ("layers", layers.cloned().collect()),
        ("webs", webs.cloned().collect()),
        ("materials", materials.cloned().collect()),
    ];
    for (list, names) in lists {
        names.iter().for_each(|name| turbine.forget_faults(Remedy::Entry(list, name)));
    }
    let keys = [
        ("layers", table.layers.is_some()),
        ("elastic", table.elastic.is_some()),
        ("point_masses", table.point_masses.is_some()),
    ];
    for (key, _) in keys.into_iter().filter(|(_, is_set)| *is_set) {
        turbine.forget_faults(Remedy::Key(key));
    }
}
