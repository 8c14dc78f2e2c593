//! Solves the cross-sections, and makes the nodes of the beam from them.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::{Arc, Mutex, PoisonError};

use bladewright_api::beam::BeamNode;
use bladewright_api::data::{Data, constants};
use bladewright_api::math::Matrix6;
use bladewright_api::section::{Layup, Section, SectionInput, SectionOutput};
use bladewright_api::{Dual, Error, Material, Real, Result, capability, impl_data, make};
use bladewright_autodiff::{Jet, lift, plain, smooth};
use bladewright_design::{Design, Target};
use bladewright_execution::in_parallel;
use bladewright_models::{Model, Role, Solved};
use bladewright_turbine::Quantity;
use bladewright_turbine::layup::Sizes;

use crate::geometry::Geometry;
use crate::grid::{Grid, GridPlace};
use crate::options::Properties;
use crate::units::DEGREE;

/// All that one section depends on: the sizes of its layup, and the section model's parameters.
#[derive(Clone, PartialEq)]
pub struct SectionVariables<T = Jet> {
    pub sizes: Sizes<T>,
    parameters: Vec<T>,
}
impl_data!(SectionVariables { sizes, parameters });

/// What the beam and the responses read of a section.
#[derive(Clone)]
pub struct SectionProperties<T = Jet> {
    pub stiffness: Matrix6<T>,
    pub mass: Matrix6<T>,
    pub material_masses: Vec<T>,
    pub(super) perimeter: T,
}
impl_data!(SectionProperties { stiffness, mass, material_masses, perimeter });

impl<T: Real> SectionProperties<T> {
    fn new(layup: &Layup<T>, output: &SectionOutput<T>) -> Self {
        let ring = layup.outline.iter().zip(layup.outline.iter().cycle().skip(1));
        let perimeter = match layup.outline.is_empty() {
            true => ellipse_perimeter(layup.chord, layup.thickness),
            false => ring.map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum(),
        };
        let material_masses = output.material_masses.clone();
        Self { stiffness: output.stiffness, mass: output.mass, material_masses, perimeter }
    }
}

/// Ramanujan's approximation `π (3 (a + b) - √((3a + b)(a + 3b)))` for the semi-axes `a` and `b`.
fn ellipse_perimeter<T: Real>(chord: T, thickness: T) -> T {
    let root = ((thickness + 3.0) * (thickness * 3.0 + 1.0)).sqrt();
    chord * ((thickness + 1.0) * 3.0 - root) * (0.5 * PI)
}

/// A layup and the section model's output, with tangents.
type SectionTangents = Arc<(Layup<Dual>, SectionOutput<Dual>)>;

/// The section model's solution at one span.
pub struct SectionSolution {
    pub span: f64,
    geometry: Arc<Geometry>,
    pub input: SectionInput,
    solved: Arc<Solved<Section>>,
    /// The last tangents, which the strength check asks for again.
    last: Mutex<Option<(SectionVariables<Dual>, SectionTangents)>>,
}

impl SectionSolution {
    pub fn output(&self) -> &SectionOutput {
        &self.solved.output
    }

    /// The turbine's materials, then the model's own.
    pub fn materials(&self) -> Arc<Vec<Material>> {
        match &self.output().materials[..] {
            [] => self.input.materials.clone(),
            own => Arc::new([&self.input.materials[..], own].concat()),
        }
    }

    /// The names of the regions that stress points refer to.
    pub fn regions(&self) -> Vec<&str> {
        match &self.output().regions[..] {
            [] => self.input.layup.layers.iter().map(|layer| layer.name.as_str()).collect(),
            own => own.iter().map(String::as_str).collect(),
        }
    }

    /// The layup and the model's output, with the tangents that follow from those of `variables`.
    pub fn tangents(&self, variables: &SectionVariables<Dual>) -> Result<SectionTangents> {
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, moved)) = last().as_ref().filter(|(known, _)| known == variables) {
            return Ok(moved.clone());
        }
        let mut input: SectionInput<Dual> = constants(&self.input);
        input.layup = self.geometry.lamination.layup(self.span, &variables.sizes)?;
        input.parameters.clone_from(&variables.parameters);
        let output = self.solved.tangents(&input).map_err(|error| at_span(error, self.span))?;
        let moved = Arc::new((input.layup, output));
        *last() = Some((variables.clone(), moved.clone()));
        Ok(moved)
    }
}

impl SectionVariables<Dual> {
    pub fn is_constant(&self) -> bool {
        let mut constant = true;
        self.visit_numbers(&mut |x| constant &= x.is_constant());
        constant
    }
}

fn at_span(error: Error, span: f64) -> Error {
    error.at(format!("section at span {span:.3}"))
}

/// The latest solution at each section, which serves again while its input does not change.
struct SectionCache(Vec<Mutex<Option<Cached>>>);

type Cached = (SectionInput, Arc<Solved<Section>>);

impl SectionCache {
    fn new(count: usize) -> Self {
        Self((0..count).map(|_| Mutex::default()).collect())
    }

    fn slot(&self, index: usize) -> std::sync::MutexGuard<'_, Option<Cached>> {
        self.0[index].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A section's own last solution, or its neighbour's, which is the same in a prismatic beam.
    fn find(&self, index: usize, input: &SectionInput) -> Option<Arc<Solved<Section>>> {
        let same = |i| {
            self.slot(i).as_ref().filter(|known| known.0 == *input).map(|known| known.1.clone())
        };
        same(index).or_else(|| same(index.checked_sub(1)?))
    }
}

pub struct BladeSection {
    pub variables: SectionVariables,
    pub properties: SectionProperties,
    /// `None` for a tabulated section.
    pub solution: Option<SectionSolution>,
}

/// The sections of one design at the spans of the grid, and the beam nodes that they give.
pub struct Sections {
    pub sections: Vec<BladeSection>,
    pub nodes: Vec<BeamNode<Jet>>,
    /// The arc length that each section stands for in an integral along the blade, m.
    pub lengths: Vec<Jet>,
}

/// What the section model is to compute besides stiffness and mass.
#[derive(Clone, Copy, Debug, Default)]
pub struct SectionOutputs {
    pub stress_points: bool,
    pub panels: bool,
    pub drawing: bool,
}

/// Gives the sections of one study's designs, from the section model or from the turbine's tables.
pub struct SectionSolver {
    model: Model,
    grid: Arc<Grid>,
    source: Properties,
    cache: SectionCache,
}

impl SectionSolver {
    pub fn new(model: Model, grid: Arc<Grid>, source: Properties) -> Self {
        Self { cache: SectionCache::new(grid.sections.len()), model, grid, source }
    }

    /// Whether the section model is in use and offers a capability.
    pub fn offers(&self, capability: &str) -> bool {
        self.source.are_solved() && self.model.interface().offers(capability)
    }

    pub fn solve(
        &self,
        geometry: &Arc<Geometry>,
        design: &Design,
        outputs: SectionOutputs,
    ) -> Result<Sections> {
        let grid = &self.grid;
        let sections = in_parallel(grid.sections.len(), &|i| {
            self.solve_section(i, geometry, design, outputs)
        })?;
        let node = |(&span, among): (&f64, &GridPlace)| {
            let ends = [&sections[among.lower].properties, &sections[among.upper].properties];
            let blend = |matrix: fn(&SectionProperties) -> &Matrix6<Jet>| match among.weight {
                0.0 => matrix(ends[0]).clone(),
                t => from_fn(|i| {
                    from_fn(|j| {
                        Jet::sum([(1.0 - t, &matrix(ends[0])[i][j]), (t, &matrix(ends[1])[i][j])])
                    })
                }),
            };
            make!(BeamNode {
                position: geometry.position(design, span),
                twist: design.blade(&geometry.turbine.blade, Quantity::Twist, span).scaled(DEGREE),
                stiffness: blend(|section| &section.stiffness),
                mass: blend(|section| &section.mass),
            })
        };
        let nodes: Vec<BeamNode<Jet>> =
            grid.nodes.iter().zip(&grid.node_sections).map(node).collect();
        let positions: Vec<_> = nodes.iter().map(|node| node.position.clone()).collect();
        let lengths = smooth!(&positions, |positions| Ok(self.section_lengths(positions)))?;
        Ok(Sections { sections, nodes, lengths })
    }

    /// The weights of the trapezoid rule over the nodes, gathered on the sections.
    fn section_lengths<T: Real>(&self, positions: &[[T; 3]]) -> Vec<T> {
        let mut lengths = vec![T::ZERO; self.grid.sections.len()];
        for (ends, among) in positions.windows(2).zip(self.grid.node_sections.windows(2)) {
            let half = (0..3).map(|k| (ends[1][k] - ends[0][k]).powi(2)).sum::<T>().sqrt() * 0.5;
            for among in among {
                lengths[among.lower] += half * (1.0 - among.weight);
                lengths[among.upper] += half * among.weight;
            }
        }
        lengths
    }

    fn solve_section(
        &self,
        index: usize,
        geometry: &Arc<Geometry>,
        design: &Design,
        outputs: SectionOutputs,
    ) -> Result<BladeSection> {
        let (span, blade, model) =
            (self.grid.sections[index], &geometry.turbine.blade, &self.model);
        let variables = SectionVariables {
            sizes: blade
                .sizes_with(span, |quantity, base| design.at(Target::Blade(quantity), span, base)),
            parameters: design
                .parameters(Role::Section, &model.interface().parameters, &[span])
                .concat(),
        };
        if self.source == Properties::Tables {
            let (table, shape) = (
                &blade.elastic[index],
                [variables.sizes.chord.clone(), variables.sizes.thickness.clone()],
            );
            let properties = SectionProperties {
                stiffness: constants(&table.stiffness),
                mass: constants(&table.mass),
                material_masses: Vec::new(),
                perimeter: smooth!(&shape, |shape| Ok(ellipse_perimeter(shape[0], shape[1])))?,
            };
            return Ok(BladeSection { variables, properties, solution: None });
        }

        let values: SectionVariables<f64> = plain(&variables);
        if let Some(i) = values.sizes.layers.iter().position(|layer| layer.thickness < -1e-12) {
            let cause = format!("layer `{}` has a negative thickness", blade.layers[i].name);
            return Err(at_span(Error::input(cause), span));
        }
        let layup = geometry.lamination.layup(span, &values.sizes)?;
        let meshes = if self.source == Properties::Meshes { &blade.meshes[..] } else { &[] };
        let input = make!(SectionInput {
            baseline: Some(geometry.layups[index].clone())
                .filter(|input| meshes.is_empty() && **input != layup),
            layup,
            mesh: meshes
                .get(index)
                .filter(|_| meshes.len() > 1)
                .or(meshes.first())
                .map(|at| at.mesh.clone()),
            materials: geometry.materials.clone(),
            parameters: values.parameters,
            with_points: outputs.stress_points && self.offers(capability::STRESS_POINTS),
            with_panels: outputs.panels,
            with_drawing: outputs.drawing,
        });
        let solved = match self.cache.find(index, &input) {
            Some(solved) => solved,
            None => Arc::new(model.solve::<Section>(&input).map_err(|error| at_span(error, span))?),
        };
        *self.cache.slot(index) = Some((input.clone(), solved.clone()));

        let solution = SectionSolution {
            span,
            geometry: geometry.clone(),
            input,
            solved,
            last: Mutex::default(),
        };
        let properties = lift(
            &variables,
            &SectionProperties::new(&solution.input.layup, solution.output()),
            |variables| {
                solution.tangents(variables).map(|moved| SectionProperties::new(&moved.0, &moved.1))
            },
        )?;
        Ok(BladeSection { variables, properties, solution: Some(solution) })
    }

    /// Forgets the solved sections, so that a benchmark times them again.
    pub fn clear_cache(&self) {
        (0..self.grid.sections.len()).for_each(|index| *self.cache.slot(index) = None);
    }
}

impl SectionProperties {
    /// The bend-twist coupling factor `K_56 / √(K_55 K_66)`, of flapwise bending and torsion.
    pub fn coupling(&self) -> Jet {
        let product = self.stiffness[4][4].times(&self.stiffness[5][5]);
        let root = product.value.sqrt();
        self.stiffness[4][5].over(&Jet::chain(root, [(0.5 / root, &product)]))
    }
}
