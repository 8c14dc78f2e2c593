//! The blade's bill of materials, and the cost of energy by a fixed charge rate.
//!
//! With the mass per length `m` of each material along the blade,
//!
//! ```text
//! blade_cost     = Σ price (1 + waste) ∫ m ds + blade_fixed_cost
//! cost_of_energy = (fixed_charge_rate (blades blade_cost + capital_cost) + annual_cost) / aep
//! ```
//!
//! The integral uses the trapezoid rule over the sections.

use std::collections::BTreeMap;

use bladewright_api::capability::{SECTIONS, TANGENTS};
use bladewright_api::metric::{Column, MetricInput, MetricOutput, Table};
use bladewright_api::{
    Error, Interface, Material, Model, Real, ResponseInfo, ResponseShape, Result, make,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::blade::{distance, material_mass, materials_in_use, optional, span_fraction};
use crate::options::{not_negative, within};

/// The `cost-of-energy` metric.
pub struct CostOfEnergy(Options);

/// The options of `cost-of-energy`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Prices by material name, USD/kg. They replace those of the turbine file.
    prices: BTreeMap<String, f64>,
    /// What one blade costs besides its materials, such as labour and moulds, USD.
    blade_fixed_cost: f64,
    /// What the installed turbine costs besides its blades, USD.
    capital_cost: f64,
    /// The cost of operation and maintenance, USD a year.
    annual_cost: f64,
    /// The share of all capital that is charged each year.
    fixed_charge_rate: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            prices: BTreeMap::new(),
            blade_fixed_cost: 0.0,
            capital_cost: 0.0,
            annual_cost: 0.0,
            fixed_charge_rate: 0.07,
        }
    }
}

impl Options {
    fn fixed_costs(&self) -> [(&'static str, f64); 3] {
        [
            ("blade_fixed_cost", self.blade_fixed_cost),
            ("capital_cost", self.capital_cost),
            ("annual_cost", self.annual_cost),
        ]
    }
}

impl Model for CostOfEnergy {
    const NAME: &'static str = "cost-of-energy";
    const SUMMARY: &'static str =
        "Material masses times prices, plus fixed costs, over the annual energy";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        for (material, &price) in &options.prices {
            not_negative(&format!("prices.{material}"), price)?;
        }
        for (name, cost) in options.fixed_costs() {
            not_negative(name, cost)?;
        }
        within("fixed_charge_rate", options.fixed_charge_rate, [0.0, 1.0])?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        let mut interface = Interface::providing(&[TANGENTS]).requiring(&[SECTIONS]);
        interface.uses = vec!["aep".into()];
        interface.responses = vec![
            ResponseInfo::new("blade_cost", "USD", "One blade's materials, waste and fixed cost")
                .shaped(ResponseShape::Number),
            ResponseInfo::new(
                "cost_of_energy",
                "USD/kWh",
                "The yearly cost over the annual energy",
            )
            .shaped(ResponseShape::Number),
        ];
        interface
    }
}

crate::closed_form_metric!(CostOfEnergy);

impl CostOfEnergy {
    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        let Options { blade_fixed_cost, capital_cost, annual_cost, fixed_charge_rate, .. } = self.0;
        self.check_price_names(input)?;
        let mut per_length: Vec<(&str, Vec<T>)> = Vec::new();
        for (index, material) in materials_in_use(input) {
            let price = self.price(material)? * (1.0 + material.waste.unwrap_or(0.0));
            let costs = input.sections.iter().map(|section| material_mass(section, index) * price);
            per_length.push((&material.name, costs.collect()));
        }
        let total = |i: usize| per_length.iter().map(|(_, costs)| costs[i]).sum::<T>();
        let position = |i: usize| &input.sections[i].position;
        let element = |i| (total(i - 1) + total(i)) / 2.0 * distance(position(i - 1), position(i));
        let blade_cost = (!per_length.is_empty())
            .then(|| (1..input.sections.len()).map(element).sum::<T>() + blade_fixed_cost);

        let aep = input.responses.iter().find(|response| response.name == "aep");
        let aep = aep.and_then(|aep| aep.values.first().copied()).filter(|aep| aep.value() > 0.0);
        let cost_of_energy = blade_cost.zip(aep).map(|(blade, aep)| {
            let capital = blade * input.rotor.blades as f64 + capital_cost;
            (capital * fixed_charge_rate + annual_cost) / aep
        });

        let mut output = make!(MetricOutput {
            responses: vec![
                optional("blade_cost", blade_cost),
                optional("cost_of_energy", cost_of_energy)
            ],
            notes: self.note(blade_cost.is_some(), aep.is_some()).into_iter().collect(),
        });
        if input.with_tables && blade_cost.is_some() {
            let spans =
                input.sections.iter().map(|s| span_fraction(&input.rotor, &s.position).value());
            let mut columns = vec![Column::new("span", "", spans)];
            for (name, costs) in &per_length {
                columns.push(Column::new(
                    &format!("{name}_cost"),
                    "USD/m",
                    costs.iter().map(|c| c.value()),
                ));
            }
            let title = "Cost of materials along the span".into();
            output.tables.push(make!(Table { name: "material_cost".into(), title, columns }));
        }
        Ok(output)
    }

    fn price(&self, material: &Material) -> Result<f64> {
        let name = &material.name;
        match self.0.prices.get(name).copied().or(material.price) {
            Some(price) if price >= 0.0 => Ok(price),
            _ => Err(Error::input(format!(
                "material {name} has no price, or a negative one: give it in the turbine file, or \
                 in the option `prices = {{ \"{name}\" = USD per kg }}`"
            ))),
        }
    }

    /// Refuses a price for an unknown material. Otherwise a misspelt name would silently leave the
    /// turbine file's price in force.
    fn check_price_names<T>(&self, input: &MetricInput<T>) -> Result<()> {
        let own = input.sections.iter().take(1).flat_map(|section| &section.properties.materials);
        let names: Vec<&str> = input.materials.iter().chain(own).map(|m| m.name.as_str()).collect();
        match self.0.prices.keys().find(|name| !names.contains(&name.as_str())) {
            None => Ok(()),
            Some(name) => Err(Error::input(format!(
                "the option `prices` names {name}, but the materials are: {}",
                names.join(", ")
            ))),
        }
    }

    fn note(&self, has_materials: bool, has_energy: bool) -> Option<String> {
        let zero = self.0.fixed_costs().into_iter().filter(|&(_, cost)| cost == 0.0);
        let zero: Vec<_> = zero.map(|(name, _)| format!("`{name}`")).collect();
        if !has_materials {
            Some(
                "blade_cost and cost_of_energy were not evaluated: the blade has no materials"
                    .into(),
            )
        } else if !has_energy {
            Some("cost_of_energy was not evaluated: the turbine yields no energy".into())
        } else {
            (!zero.is_empty()).then(|| {
                format!(
                    "cost_of_energy takes {} as zero, and a `fixed_charge_rate` of {}",
                    zero.join(", "),
                    self.0.fixed_charge_rate
                )
            })
        }
    }
}
