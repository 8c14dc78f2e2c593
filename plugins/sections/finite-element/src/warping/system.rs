//! The equations of a section's warping, assembled and factorised.
//!
//! The unknowns are three displacements at each node, and then the section's extension, two
//! curvatures and rate of twist. Its two shear strains are left as part of the warping.
//!
//! A rigid motion can be counted as motion of the section or as warping, and the stress is the same
//! either way. Giavotto removes that freedom with six constraints that involve every node. Here
//! four displacements are held at zero instead, which keeps `E` sparse and positive definite. The
//! four section strains are eliminated outside its factor, through the Schur complement
//! `A - Rᵀ E⁻¹ R`.

use std::array::from_fn;
use std::ops::Range;

use bladewright_api::math::{Matrix3, Matrix6, apply, dot, invert_definite};
use bladewright_api::{Error, Real, Result};

use super::sparse::{Factor, Pattern};
use crate::element::{Deformation, Element, Forces, MAX_NODES, Products, SolidMaterial, rate};
use crate::grid::Grid;

/// One row for each unknown, with its value or its load in each of the six states.
pub type States = Vec<[f64; 6]>;

/// The positions of each node's unknowns in the equations.
pub struct Numbering {
    /// The number of each node that an element uses.
    numbers: Vec<u32>,
    /// How many displacements there are.
    pub displacements: usize,
}

impl Numbering {
    fn new(grid: &Grid<f64>) -> Result<Self> {
        let mut numbers = vec![u32::MAX; grid.nodes.len()];
        let mut count = 0;
        for &node in grid.elements.iter().flat_map(|element| &element.nodes) {
            if numbers[node] == u32::MAX {
                numbers[node] = count as u32;
                count += 1;
            }
        }
        let mut numbering = Self { numbers, displacements: 3 * count };
        let better = numbering.pattern(grid).fill_reducing_numbers()?;
        for number in numbering.numbers.iter_mut().filter(|number| **number != u32::MAX) {
            *number = better[*number as usize];
        }
        Ok(numbering)
    }

    fn pattern(&self, grid: &Grid<f64>) -> Pattern {
        let elements = grid.elements.iter().map(|element| &element.nodes[..]);
        Pattern::new(elements, &self.numbers, self.displacements / 3)
    }

    fn of(&self, node: usize) -> usize {
        self.numbers[node] as usize
    }

    pub fn zeros(&self) -> States {
        vec![[0.0; 6]; self.displacements + 4]
    }

    /// An element's deformation, from the states of each unknown.
    #[inline]
    pub fn gather<T: Real>(
        &self,
        nodes: &[usize],
        states: impl Fn(usize) -> [T; 6],
    ) -> Deformation<T> {
        let mut warping = [[[T::ZERO; 6]; 3]; MAX_NODES];
        for (nodal, &node) in warping.iter_mut().zip(nodes) {
            *nodal = from_fn(|axis| states(3 * self.of(node) + axis));
        }
        Deformation { warping, section_strains: from_fn(|k| states(self.displacements + k)) }
    }

    /// Adds an element's forces, or the part of them that `pick` takes, to the section's.
    #[inline]
    pub fn scatter<T>(
        &self,
        nodes: &[usize],
        own: &Forces<T>,
        pick: impl Fn(&T) -> f64,
        sum: &mut NodalForces,
    ) {
        let add =
            |total: &mut [f64; 6], own: &[T; 6]| (0..6).for_each(|s| total[s] += pick(&own[s]));
        for (local, &node) in nodes.iter().enumerate() {
            for axis in 0..3 {
                add(&mut sum.internal[3 * self.of(node) + axis], &own.internal[local][axis]);
                add(&mut sum.traction[3 * self.of(node) + axis], &own.traction[local][axis]);
            }
        }
        (0..2).for_each(|k| add(&mut sum.shear[k], &own.resultants[k]));
        (0..4).for_each(|k| add(&mut sum.internal[self.displacements + k], &own.resultants[2 + k]));
    }

    /// The forces of the whole section in some states.
    pub fn forces(
        &self,
        grid: &Grid<f64>,
        solids: &[SolidMaterial],
        states: &States,
    ) -> NodalForces {
        let mut sum = NodalForces::zero(self);
        for element in &grid.elements {
            let deformation = self.gather(&element.nodes, |row| states[row]);
            let own =
                element.geometry(&grid.nodes).forces(&element.stiffness(solids), &deformation);
            self.scatter(&element.nodes, &own, |&force| force, &mut sum);
        }
        sum
    }
}

/// The nodal forces and the section forces of the stress in a whole section.
pub struct NodalForces {
    /// The force that does work on each unknown. The last four are the axial force and the moments.
    pub internal: States,
    /// The traction on the cut face at each displacement.
    pub traction: States,
    /// The two shear forces.
    pub shear: [[f64; 6]; 2],
}

impl NodalForces {
    pub fn zero(numbering: &Numbering) -> Self {
        Self { internal: numbering.zeros(), traction: numbering.zeros(), shear: [[0.0; 6]; 2] }
    }

    /// The out-of-balance load on the unknowns: the derivative of the traction along the beam,
    /// minus the internal forces.
    pub fn into_load(self) -> States {
        let mut loads = self.internal;
        for (load, traction) in loads.iter_mut().zip(&self.traction) {
            *load = load.map(|force| -force);
            rate(traction).into_iter().enumerate().for_each(|(state, t)| load[state] += t);
        }
        loads
    }

    /// The six section forces (rows) of each state.
    pub fn resultants(&self) -> Matrix6 {
        from_fn(|k| if k < 2 { self.shear[k] } else { self.internal[self.internal.len() - 6 + k] })
    }
}

/// The factorised equations.
pub struct System {
    pub numbering: Numbering,
    pattern: Pattern,
    factor: Factor,
    /// The lower blocks of the skew matrix `C - Cᵀ`.
    coupling: Vec<Matrix3>,
    /// `L`: the traction per section strain, without warping.
    rigid_traction: Vec<[f64; 4]>,
    /// `-E⁻¹ R`: the warping per section strain, in a uniform beam.
    free_warping: Vec<[f64; 4]>,
    /// `(A - Rᵀ E⁻¹ R)⁻¹`: the section strains per axial force and moments, in a uniform beam.
    compliance: [[f64; 4]; 4],
}

pub fn singular() -> Error {
    Error::input(
        "the section's equations are singular; look for parts that hang on almost nothing, for \
         sliver elements, and for moduli in different units",
    )
}

impl System {
    pub fn new(grid: &Grid<f64>, solids: &[SolidMaterial]) -> Result<Self> {
        let numbering = Numbering::new(grid)?;
        let (pattern, n) = (numbering.pattern(grid), numbering.displacements);
        let Assembly { in_plane, coupling, rigid } = assemble(grid, solids, &numbering, &pattern);
        let held = supports(grid, solids).map(|(node, axis)| 3 * numbering.of(node) + axis);
        let factor = Factor::new(&pattern, &in_plane, held)?.ok_or_else(singular)?;

        drop(in_plane);
        let mut columns: Vec<_> =
            (0..4).flat_map(|k| rigid.internal[..n].iter().map(move |row| -row[k])).collect();
        factor.solve(&mut columns);
        let free_warping: Vec<[f64; 4]> =
            (0..n).map(|row| from_fn(|k| columns[k * n + row])).collect();
        let stiffness = from_fn(|i| {
            let relief =
                |j: usize| free_warping.iter().zip(&rigid.internal).map(move |(w, f)| w[j] * f[i]);
            from_fn(|j| rigid.internal[n + i][j] + relief(j).sum::<f64>())
        });
        let compliance = invert_definite(&stiffness).ok_or_else(singular)?;
        let rigid_traction = rigid.traction[..n].iter().map(|row| from_fn(|k| row[k])).collect();
        Ok(Self { numbering, pattern, factor, coupling, rigid_traction, free_warping, compliance })
    }

    /// Solves the equations in place for these states of each set of loads.
    pub fn solve(&self, sets: &mut [States], columns: Range<usize>) {
        let n = self.numbering.displacements;
        let mut packed = Vec::with_capacity(n * columns.len() * sets.len());
        for set in sets.iter() {
            columns.clone().for_each(|state| packed.extend(set[..n].iter().map(|row| row[state])));
        }
        // The section forces alone put no load on the displacements.
        if packed.iter().any(|&load| load != 0.0) {
            self.factor.solve(&mut packed);
        }
        for (set, solved) in sets.iter_mut().zip(packed.chunks(n * columns.len())) {
            for (state, solved) in columns.clone().zip(solved.chunks(n)) {
                let mut forces: [f64; 4] = from_fn(|k| set[n + k][state]);
                for (load, free) in set.iter().zip(&self.free_warping) {
                    (0..4).for_each(|k| forces[k] += free[k] * load[state]);
                }
                let strains = apply(&self.compliance, &forces);
                for ((row, warping), free) in set.iter_mut().zip(solved).zip(&self.free_warping) {
                    row[state] = warping + dot(free, &strains);
                }
                (0..4).for_each(|k| set[n + k][state] = strains[k]);
            }
        }
    }

    /// The right-hand sides `(C - Cᵀ) u' + L ψ'` and `-Lᵀ u'`, for these derivatives along the
    /// beam.
    pub fn loads_of_rates<const N: usize>(&self, rates: &[[f64; N]]) -> Vec<[f64; N]> {
        let n = self.numbering.displacements;
        let mut loads = vec![[0.0; N]; n + 4];
        let mut couple = |row: usize, column: usize, entry: f64| {
            (0..N).for_each(|s| loads[row][s] += entry * rates[column][s]);
            (0..N).for_each(|s| loads[column][s] -= entry * rates[row][s]);
        };
        for j in 0..n / 3 {
            for (block, i) in self.pattern.column(j) {
                for a in 0..3 {
                    for b in 0..if i == j { a } else { 3 } {
                        couple(3 * i + a, 3 * j + b, self.coupling[block][a][b]);
                    }
                }
            }
        }
        for (row, traction) in self.rigid_traction.iter().enumerate() {
            (0..4).for_each(|k| couple(row, n + k, traction[k]));
        }
        loads
    }

    /// Solves each set of loads in place for all six states. The four uniform states come first,
    /// because the two shear states need the bending states as their derivatives along the beam.
    pub fn solve_states(&self, sets: &mut [States]) {
        self.solve(sets, 2..6);
        for set in sets.iter_mut() {
            let loads = self.loads_of_rates(&set.iter().map(rate).collect::<Vec<_>>());
            set.iter_mut()
                .zip(loads)
                .for_each(|(row, load)| (0..2).for_each(|s| row[s] += load[s]));
        }
        self.solve(sets, 0..2);
    }
}

struct Assembly {
    /// The lower blocks of `E`.
    in_plane: Vec<Matrix3>,
    /// The lower blocks of `C - Cᵀ`.
    coupling: Vec<Matrix3>,
    /// In its first four states, the forces of each unit section strain without warping.
    rigid: NodalForces,
}

fn assemble(
    grid: &Grid<f64>,
    solids: &[SolidMaterial],
    numbering: &Numbering,
    pattern: &Pattern,
) -> Assembly {
    let mut matrices = from_fn(|_| vec![[[0.0; 3]; 3]; pattern.blocks()]);
    let mut rigid = NodalForces::zero(numbering);
    for element in &grid.elements {
        let products = Products::new(&element.geometry(&grid.nodes));
        let stiffness = element.stiffness(solids);
        numbering.scatter(
            &element.nodes,
            &products.rigid_forces(&stiffness),
            |&force| force,
            &mut rigid,
        );
        let numbered = || element.nodes.iter().map(|&node| numbering.of(node)).enumerate();
        for (j, column) in numbered() {
            for (i, row) in numbered().filter(|&(_, row)| row >= column) {
                let block = pattern.block(row, column);
                for (matrix, own) in matrices.iter_mut().zip(products.blocks(&stiffness, i, j)) {
                    let sums = matrix[block].as_flattened_mut().iter_mut();
                    sums.zip(own.as_flattened()).for_each(|(sum, term)| *sum += term);
                }
            }
        }
    }
    let [in_plane, coupling] = matrices;
    Assembly { in_plane, coupling, rigid }
}

/// The four displacements that are held, each as a node and an axis. They lie far apart and in
/// stiff material, because holding a section by a soft layer such as its paint would cost digits.
fn supports(grid: &Grid<f64>, solids: &[SolidMaterial]) -> [(usize, usize); 4] {
    let shear_rigidity = |element: &Element<f64>| {
        let ply = &element.plies[0];
        let area = element.geometry(&grid.nodes).sample(element.shape.centre()).jacobian.abs();
        solids[ply.material].stiffness[3][3] * ply.share * area
    };
    let candidates: Vec<_> = grid.elements.iter().map(|e| (e, shear_rigidity(e))).collect();
    let best = |score: &dyn Fn(usize) -> f64| {
        let nodes = candidates
            .iter()
            .flat_map(|(e, rigidity)| e.nodes.iter().map(move |&n| (n, rigidity * score(n))));
        nodes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(node, _)| node)
    };
    let first = best(&|_| 1.0);
    let offset = |node: usize| [0, 1].map(|k| (grid.nodes[node][k] - grid.nodes[first][k]).abs());
    let second = best(&|node| dot(&offset(node), &offset(node)));
    let across = usize::from(offset(second)[0] > offset(second)[1]);
    [(first, 0), (first, 1), (first, 2), (second, across)]
}
