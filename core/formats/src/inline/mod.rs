//! A turbine written out in a study file.

mod airfoils;
mod context;
mod elastic;
mod keys;
mod layup;
mod materials;
mod meshes;
mod planform;
mod rectangle;

use bladewright_api::{Error, Result};
use bladewright_turbine::{Assumption, Curve, Turbine};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::text::Text;
use context::{Context, at_key, missing};
pub use keys::InlineTurbine;

impl InlineTurbine {
    /// The turbine. `source` is the study, which relative paths start from and errors point into.
    /// Call [`Turbine::check`] before using it.
    pub fn build(&self, source: &Text) -> Result<Turbine> {
        let mut turbine = match &self.base {
            Some(base) => crate::read_partial(&source.resolve(base))?,
            None => Turbine { name: "turbine".into(), blades: 3, ..Turbine::default() },
        };
        if let Some(path) = &self.planform {
            planform::set(&source.resolve(path), self, source, &mut turbine)?;
        }
        if self.base.is_none() && self.planform.is_none() {
            turbine.assumptions.push(Assumption::new("turbine.blades", 3, "The usual number"));
            turbine.assumptions.push(Assumption::new(
                "turbine.hub_radius",
                "0 m",
                "The root is on the axis",
            ));
        }
        self.set_rotor(&mut turbine).map_err(at_key(source, "operation"))?;
        if !turbine.hub_radius.is_finite() {
            let cause = Error::input("`hub_radius` is needed: the base does not give it");
            return Err(at_key(source, "base")(cause));
        }
        self.set_length(&mut turbine)
            .map_err(at_key(source, self.length.map_or("turbine", |_| "length")))?;
        if let Some(design) = &self.constant_induction {
            design.shape(&mut turbine).map_err(at_key(source, "constant_induction"))?;
        }
        let context = Context::new(self, &turbine, source)?;
        self.set_planform(&context, &mut turbine)?;
        if let Some(entries) = &self.airfoils {
            airfoils::set(entries, &context, &mut turbine)?;
        }
        if turbine.blade.thickness.is_empty() {
            turbine.blade.thickness = turbine.airfoil_thickness();
        }
        if let Some(entries) = &self.meshes {
            meshes::set(entries, source, &mut turbine)?;
        }
        if let Some(entries) = self.materials.as_ref().filter(|entries| !entries.is_empty()) {
            materials::set(entries, source, &mut turbine.materials)?;
        }
        layup::set(self, &context, &mut turbine)?;
        if let Some(given) = &self.elastic {
            elastic::set(given, source, &mut turbine)?;
        }
        crate::rotor::require_complete(&turbine).map_err(at_key(source, "base"))?;
        Ok(turbine)
    }

    fn set_rotor(&self, turbine: &mut Turbine) -> Result<()> {
        if let Some(name) = &self.name {
            turbine.name.clone_from(name);
        }
        turbine.blades = self.blades.unwrap_or(turbine.blades);
        turbine.hub_radius = self.hub_radius.unwrap_or(turbine.hub_radius);
        turbine.hub_height = self.hub_height.or(turbine.hub_height);
        turbine.cone = self.cone.unwrap_or(turbine.cone);
        turbine.tilt = self.tilt.unwrap_or(turbine.tilt);
        turbine.downwind = self.downwind.unwrap_or(turbine.downwind);
        if let Some(masses) = &self.point_masses {
            turbine.blade.point_masses.clone_from(masses);
        }
        overlay(&self.aerodynamics, &mut turbine.aerodynamics)?;
        overlay(&self.operation, &mut turbine.operation)?;
        overlay(&self.environment, &mut turbine.environment)
    }

    fn set_length(&self, turbine: &mut Turbine) -> Result<()> {
        let axis = &mut turbine.blade.length;
        match self.length {
            None if axis.is_empty() => return Err(missing("length")),
            None => {}
            Some(length) if !(length > 0.0 && length.is_finite()) => {
                return Err(Error::input(format!("a `length` of {length} m is not positive")));
            }
            Some(length) if axis.is_empty() => {
                *axis = Curve::sampled(vec![0.0, 1.0], |s| s * length)
            }
            Some(length) => {
                let before = axis.at(1.0);
                *axis = axis.map(|z| z / before * length);
            }
        }
        Ok(())
    }

    fn set_planform(&self, context: &Context, turbine: &mut Turbine) -> Result<()> {
        let blade = &mut turbine.blade;
        let curves = [
            ("chord", &self.chord, &mut blade.chord),
            ("twist", &self.twist, &mut blade.twist),
            ("thickness", &self.thickness, &mut blade.thickness),
            ("pitch_axis", &self.pitch_axis, &mut blade.pitch_axis),
            ("prebend", &self.prebend, &mut blade.prebend),
            ("sweep", &self.sweep, &mut blade.sweep),
        ];
        for (key, given, curve) in curves {
            context.set(key, given, curve).map_err(at_key(context.source, key))?;
        }
        if let Some(stations) = &self.stations {
            context.spans(Some(stations), None).map_err(at_key(context.source, "stations"))?;
            blade.stations.clone_from(stations);
        }
        // What a base lacks stays unknown, unless layers are to be placed by it.
        let has_defaults =
            !blade.chord.is_empty() && (self.base.is_none() || self.layers.is_some());
        let defaults =
            [("pitch_axis", &mut blade.pitch_axis, 0.25), ("twist", &mut blade.twist, 0.0)];
        for (key, curve, default) in defaults {
            if has_defaults && curve.is_empty() {
                *curve = Curve::constant(default);
                turbine.assumptions.push(Assumption::new(
                    &format!("turbine.{key}"),
                    default,
                    "Along the whole blade",
                ));
            }
        }
        Ok(())
    }
}

/// Replaces the values of a table for which another one has a key.
fn overlay<T: Serialize + DeserializeOwned>(given: &Option<T>, table: &mut T) -> Result<()> {
    let Some(given) = given else { return Ok(()) };
    let fail = |error: serde_json::Error| Error::input(error.to_string());
    let mut merged = serde_json::to_value(&*table).map_err(fail)?;
    for (key, value) in serde_json::to_value(given).map_err(fail)?.as_object().into_iter().flatten()
    {
        if value.is_null() {
            return Err(Error::input(format!("`{key}` is not a finite number")));
        }
        merged[key] = value.clone();
    }
    *table = serde_json::from_value(merged).map_err(fail)?;
    Ok(())
}
