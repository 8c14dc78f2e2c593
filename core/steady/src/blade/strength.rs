//! The failure indices of every section under every load case.
//!
//! The section model gives each stress point a matrix `B` from section forces `F` to stresses in the
//! material's axes. The design stress is `σ = γ_f γ_m B F`, with the partial safety factors on loads
//! and on materials, and the strain follows from the material's compliance. The failure criterion
//! turns each such state into an index, where 1 is failure.
//!
//! The largest index has a kink wherever another point takes over. So an optimiser is given a
//! smooth maximum of each region instead, the p-norm `(Σ index^p)^(1/p)`.

use std::sync::Arc;

use bladewright_api::data::constants;
use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::math::{Matrix6, apply, smooth_max};
use bladewright_api::section::StressPoint;
use bladewright_api::{Dual, Material, Real, Response, Result, make};
use bladewright_autodiff::{Jet, SHARPNESS, largest, lift, plain};
use bladewright_design::{Design, Responses};
use bladewright_execution::in_parallel;
use bladewright_models::{Models, Role, Solved};

use super::beam::SolvedCase;
use super::sections::{BladeSection, SectionSolution, Sections};
use crate::grid::Grid;

/// An index below this share of its region's largest adds less than 1e-12 to the smooth maximum.
const RELEVANT: f64 = 0.87;

pub struct Strength {
    pub sections: Vec<SectionStrength>,
}

pub struct SectionStrength {
    /// The worst state of each region; `None` where it is absent or its material lacks strengths.
    pub regions: Vec<Option<Governing>>,
    /// The largest index at each stress point, for a report.
    pub points: Vec<Option<f64>>,
    /// The smooth maximum of each region, and last the true maximum of the section.
    indices: Vec<Jet>,
    notes: Vec<String>,
}

impl SectionStrength {
    /// The smooth maximum of each region; zero for one that has no index.
    pub fn smooth_indices(&self) -> &[Jet] {
        &self.indices[..self.regions.len()]
    }
}

/// The largest index of a region, with its load case and its mode of failure.
#[derive(Clone)]
pub struct Governing {
    pub index: f64,
    pub case: usize,
    pub mode: String,
}

/// One stress point under one load case.
#[derive(Clone, Copy)]
struct Place {
    point: usize,
    case: usize,
}

/// The states of one section that go to one criterion.
struct Batch {
    criterion: usize,
    places: Vec<Place>,
    solved: Solved<Failure>,
}

/// The stresses of one section, and the criteria that turn them into failure indices.
struct SectionStresses<'a> {
    models: &'a Models,
    solution: &'a SectionSolution,
    materials: Arc<Vec<Material>>,
    compliances: Vec<Matrix6>,
    /// Each case's load factor times the material factor.
    factors: Vec<f64>,
}

/// The inputs of a strength check.
pub struct StrengthCheck<'a> {
    pub models: &'a Models,
    pub grid: &'a Grid,
    pub design: &'a Design<'a>,
    pub cases: &'a [SolvedCase],
    /// The partial safety factor on material strength.
    pub material_factor: f64,
    /// Whether the index of each stress point and the place of each part are kept, for a report.
    pub with_detail: bool,
}

impl StrengthCheck<'_> {
    /// The failure indices of sections that have stress points. It adds `failure_index`.
    pub fn failure_indices(&self, blade: &Sections, responses: &mut Responses) -> Result<Strength> {
        let checked =
            in_parallel(blade.sections.len(), &|i| self.section_indices(i, &blade.sections[i]))?;
        let strength = Strength { sections: checked.into_iter().flatten().collect() };

        let mut response = make!(Response { name: "failure_index".into() });
        for ((checked, section), span) in
            strength.sections.iter().zip(&blade.sections).zip(&self.grid.sections)
        {
            response.parts.extend_from_slice(checked.smooth_indices());
            if self.with_detail {
                let regions = section.solution.iter().flat_map(SectionSolution::regions);
                response.places.extend(regions.map(|region| format!("span {span:.2}, {region}")));
            }
        }
        let notes: indexmap::IndexSet<_> =
            strength.sections.iter().flat_map(|at| &at.notes).collect();
        notes.into_iter().for_each(|note| responses.warn(note));
        let checked =
            strength.sections.iter().filter(|section| section.regions.iter().any(Option::is_some));
        response.values.extend(largest(checked.filter_map(|section| section.indices.last())));
        if response.values.is_empty() {
            let cause = "`failure_index` is not evaluated: no material has the strengths for it";
            responses.warn_of_absence(&["failure_index"], cause);
        }
        responses.add(response);
        Ok(strength)
    }

    fn section_indices(
        &self,
        index: usize,
        section: &BladeSection,
    ) -> Result<Option<SectionStrength>> {
        let design = self.design;
        let Some(solution) = &section.solution else { return Ok(None) };
        let (span, node) = (self.grid.sections[index], self.grid.section_nodes[index]);
        let materials = solution.materials();
        let stresses = SectionStresses {
            models: self.models,
            solution,
            compliances: materials.iter().map(Material::compliance).collect(),
            materials,
            factors: self
                .cases
                .iter()
                .map(|case| case.load_factor * self.material_factor)
                .collect(),
        };
        let forces: Vec<[Jet; 6]> =
            self.cases.iter().map(|case| case.forces[node].clone()).collect();
        let criteria = self.models.criteria.iter().enumerate();
        let parameters = criteria.map(|(i, model)| {
            design.parameters(Role::Failure(i), &model.interface().parameters, &[span]).concat()
        });
        let input = (section.variables.clone(), forces, parameters.collect::<Vec<_>>());
        let (forces, parameters) = (plain(&input.1), plain(&input.2));

        let points = &solution.output().points;
        let all = (0..points.len())
            .flat_map(|point| (0..forces.len()).map(move |case| Place { point, case }));
        let batches = stresses.solve(all.collect(), &forces, &parameters)?;
        let mut worst: Vec<Option<(f64, usize, &str)>> = vec![None; solution.regions().len()];
        let mut by_point = vec![None; if self.with_detail { points.len() } else { 0 }];
        for (place, index, mode) in batches.iter().flat_map(Batch::verdicts) {
            let region = &mut worst[points[place.point].region];
            if region.is_none_or(|(top, ..)| index > top) {
                *region = Some((index, place.case, mode));
            }
            if let Some(top) = by_point.get_mut(place.point) {
                *top = Some(index.max(top.unwrap_or(index)));
            }
        }

        // Only the states that shape a region's maximum are differentiated.
        let matters = |&(place, index, _): &(Place, f64, &str)| {
            worst[points[place.point].region].is_some_and(|(top, ..)| index > RELEVANT * top)
        };
        let relevant: Vec<_> = batches
            .iter()
            .flat_map(Batch::verdicts)
            .filter(matters)
            .map(|(place, index, _)| (place, index))
            .collect();
        let values = stresses.maxima(&relevant, worst.len());
        let indices = if design.is_differentiated() {
            let batches = stresses.solve(
                relevant.iter().map(|entry| entry.0).collect(),
                &forces,
                &parameters,
            )?;
            lift(&input, &values, |(variables, forces, parameters)| {
                let moved =
                    (!variables.is_constant()).then(|| solution.tangents(variables)).transpose()?;
                let indices = stresses.tangents(
                    &batches,
                    moved.as_ref().map(|moved| &moved.1.points[..]),
                    forces,
                    parameters,
                )?;
                Ok(stresses.maxima(&indices, worst.len()))
            })?
        } else {
            constants(&values)
        };
        let governing =
            |(index, case, mode): (f64, usize, &str)| Governing { index, case, mode: mode.into() };
        Ok(Some(SectionStrength {
            regions: worst.iter().map(|region| region.map(governing)).collect(),
            points: by_point,
            indices,
            notes: batches.iter().flat_map(|batch| batch.solved.output.notes.clone()).collect(),
        }))
    }
}

impl Batch {
    fn verdicts(&self) -> impl Iterator<Item = (Place, f64, &str)> {
        let output = &self.solved.output;
        let verdicts = self.places.iter().zip(&output.verdicts);
        verdicts.filter_map(|(&place, verdict)| {
            Some((place, verdict.index?, output.modes[verdict.mode].as_str()))
        })
    }
}

impl SectionStresses<'_> {
    fn points(&self) -> &[StressPoint] {
        &self.solution.output().points
    }

    /// The factored states at some places. `stress` gives the unfactored stress at one.
    fn input<T: Real>(
        &self,
        places: &[Place],
        parameters: &[T],
        stress: impl Fn(Place) -> [T; 6],
    ) -> FailureInput<T> {
        let state = |&place: &Place| {
            let material = self.points()[place.point].material;
            let stress = stress(place).map(|component| component * self.factors[place.case]);
            make!(MaterialState {
                material,
                stress,
                strain: apply_sparse(&self.compliances[material], &stress)
            })
        };
        let states = places.iter().map(state).collect();
        make!(FailureInput {
            materials: self.materials.clone(),
            states,
            parameters: parameters.into()
        })
    }

    fn solve(
        &self,
        places: Vec<Place>,
        forces: &[[f64; 6]],
        parameters: &[Vec<f64>],
    ) -> Result<Vec<Batch>> {
        let (models, points) = (self.models, self.points());
        let criteria: Vec<usize> =
            self.materials.iter().map(|material| models.criterion_of(&material.name)).collect();
        let batch = |criterion: usize| {
            let own = |place: &&Place| criteria[points[place.point].material] == criterion;
            let places: Vec<Place> = places.iter().filter(own).copied().collect();
            let stress = |at: Place| apply(&points[at.point].stress, &forces[at.case]);
            let input = self.input(&places, &parameters[criterion], stress);
            Ok(Batch {
                criterion,
                solved: models.criteria[criterion].solve::<Failure>(&input)?,
                places,
            })
        };
        (0..models.criteria.len()).map(batch).collect()
    }

    /// The indices with their tangents. `moved` holds the stress points if the section itself moves.
    fn tangents(
        &self,
        batches: &[Batch],
        moved: Option<&[StressPoint<Dual>]>,
        forces: &[[Dual; 6]],
        parameters: &[Vec<Dual>],
    ) -> Result<Vec<(Place, Dual)>> {
        let mut indices = Vec::new();
        for batch in batches {
            let input = self.input(&batch.places, &parameters[batch.criterion], |at| match moved {
                Some(points) => apply(&points[at.point].stress, &forces[at.case]),
                None => apply_sparse(&self.points()[at.point].stress, &forces[at.case]),
            });
            let verdicts = batch.solved.tangents(&input)?.verdicts;
            indices.extend(
                batch
                    .places
                    .iter()
                    .zip(verdicts)
                    .filter_map(|(&place, verdict)| Some((place, verdict.index?))),
            );
        }
        Ok(indices)
    }

    /// The smooth maximum of each region, and last the true maximum of all.
    fn maxima<T: Real>(&self, indices: &[(Place, T)], regions: usize) -> Vec<T> {
        let mut by_region = vec![Vec::new(); regions];
        indices
            .iter()
            .for_each(|&(place, index)| by_region[self.points()[place.point].region].push(index));
        let top = indices.iter().fold(T::ZERO, |top, entry| top.max(entry.1));
        by_region.iter().map(|region| smooth_max(region, SHARPNESS)).chain([top]).collect()
    }
}

/// `math::apply` for a constant and mostly empty matrix, whose zeros it skips.
fn apply_sparse<T: Real>(matrix: &Matrix6, vector: &[T; 6]) -> [T; 6] {
    matrix.map(|row| {
        (0..6).filter(|&k| row[k] != 0.0).fold(T::ZERO, |sum, k| sum + vector[k] * row[k])
    })
}
