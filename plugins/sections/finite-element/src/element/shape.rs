//! Isoparametric shape functions and their quadrature rules.

use std::sync::OnceLock;

use bladewright_api::Real;

/// The most nodes that an element has.
pub const MAX_NODES: usize = 8;

/// Each node's shape function at a point, and its slopes along the two natural coordinates.
type Functions = [[f64; 3]; MAX_NODES];

/// The kinds of element. Nodes are the corners, then the mid-sides from the first side on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Triangle3,
    Quadrilateral4,
    Triangle6,
    Quadrilateral8,
}

const GAUSS_2: [(f64, f64); 2] = [(-0.577_350_269_189_625_8, 1.0), (0.577_350_269_189_625_8, 1.0)];
/// Points and weights on -1 to 1.
const GAUSS_3: [(f64, f64); 3] =
    [(-0.774_596_669_241_483_4, 5.0 / 9.0), (0.0, 8.0 / 9.0), (0.774_596_669_241_483_4, 5.0 / 9.0)];
/// Symmetric triangle rules of degree 2 and 4 (Dunavant, 1985), as the repeated area coordinate of
/// each three points and their weight.
const TRIANGLE_2: [(f64, f64); 1] = [(1.0 / 6.0, 1.0 / 3.0)];
const TRIANGLE_4: [(f64, f64); 2] = [
    (0.445_948_490_915_964_9, 0.223_381_589_678_011_47),
    (0.091_576_213_509_770_74, 0.109_951_743_655_321_87),
];

impl Shape {
    pub fn with_nodes(count: usize) -> Option<Self> {
        match count {
            3 => Some(Self::Triangle3),
            4 => Some(Self::Quadrilateral4),
            6 => Some(Self::Triangle6),
            8 => Some(Self::Quadrilateral8),
            _ => None,
        }
    }

    pub fn corners(self) -> usize {
        if matches!(self, Self::Triangle3 | Self::Triangle6) { 3 } else { 4 }
    }

    /// The natural coordinates of the centre.
    pub fn centre(self) -> [f64; 2] {
        if self.corners() == 3 { [1.0 / 3.0; 2] } else { [0.0; 2] }
    }

    /// The shape functions and the weight at each integration point.
    pub fn quadrature(self) -> &'static [(Functions, f64)] {
        static TABLES: [OnceLock<Vec<(Functions, f64)>>; 4] = [const { OnceLock::new() }; 4];
        let table =
            || self.rule().map(|(natural, weight)| (self.functions(natural), weight)).collect();
        TABLES[self as usize].get_or_init(table)
    }

    /// Natural coordinates and weights that integrate the product of two shape functions exactly.
    fn rule(self) -> impl Iterator<Item = ([f64; 2], f64)> {
        let (rule, count): (&[(f64, f64)], _) = match self {
            Self::Triangle3 => (&TRIANGLE_2, 3),
            Self::Triangle6 => (&TRIANGLE_4, 6),
            Self::Quadrilateral4 => (&GAUSS_2, 4),
            Self::Quadrilateral8 => (&GAUSS_3, 9),
        };
        (0..count).map(move |k| {
            if self.corners() == 3 {
                let (a, weight) = rule[k / 3];
                ([[a, a], [1.0 - 2.0 * a, a], [a, 1.0 - 2.0 * a]][k % 3], weight / 2.0)
            } else {
                let (along, across) = (rule[k % rule.len()], rule[k / rule.len()]);
                ([along.0, across.0], along.1 * across.1)
            }
        })
    }

    pub fn functions(self, [r, s]: [f64; 2]) -> Functions {
        let mut all = [[0.0; 3]; MAX_NODES];
        let areas = [[1.0 - r - s, -1.0, -1.0], [r, 1.0, 0.0], [s, 0.0, 1.0]];
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        if self.corners() == 3 {
            all[..3].copy_from_slice(&areas);
        } else {
            for (function, (a, b)) in all.iter_mut().zip(corners) {
                let (u, v) = (1.0 + a * r, 1.0 + b * s);
                *function = [u * v / 4.0, a * v / 4.0, b * u / 4.0];
            }
        }
        let mid_sides: &[[f64; 3]] = match self {
            Self::Triangle3 | Self::Quadrilateral4 => &[],
            Self::Triangle6 => &[0, 1, 2].map(|i| {
                let (a, b) = (areas[i], areas[(i + 1) % 3]);
                [a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + a[0] * b[2]].map(|x| 4.0 * x)
            }),
            Self::Quadrilateral8 => &{
                let (u, v) = ((1.0 - r * r) / 2.0, (1.0 - s * s) / 2.0);
                [
                    [u * (1.0 - s), -r * (1.0 - s), -u],
                    [v * (1.0 + r), v, -s * (1.0 + r)],
                    [u * (1.0 + s), -r * (1.0 + s), u],
                    [v * (1.0 - r), -v, -s * (1.0 - r)],
                ]
            },
        };
        // A quadratic corner function is the linear one minus half of each mid-side function beside
        // it.
        let count = self.corners();
        for (side, function) in mid_sides.iter().enumerate() {
            all[count + side] = *function;
            for k in 0..3 {
                all[side][k] -= function[k] / 2.0;
                all[(side + 1) % count][k] -= function[k] / 2.0;
            }
        }
        all
    }
}

/// An element's geometry at one point.
pub struct Sample<T> {
    pub position: [T; 2],
    /// Area per natural area; negative where the nodes run clockwise.
    pub jacobian: T,
    functions: Functions,
    cofactors: [[T; 2]; 2],
}

impl<T: Real> Sample<T> {
    /// The geometry of an element with these nodes, at the point where its shape functions have
    /// these values.
    #[inline]
    pub fn new(nodes: &[[T; 2]], functions: &Functions) -> Self {
        // Differences from one node keep the digits of a thin element far from the origin.
        let mut sums = [[T::ZERO; 3]; 2];
        for (node, function) in nodes.iter().zip(functions).skip(1) {
            for axis in 0..2 {
                let offset = node[axis] - nodes[0][axis];
                (0..3).for_each(|k| sums[axis][k] += offset * function[k]);
            }
        }
        let [[x, x_r, x_s], [y, y_r, y_s]] = sums;
        let position = [x + nodes[0][0], y + nodes[0][1]];
        let jacobian = x_r * y_s - x_s * y_r;
        Self { position, jacobian, functions: *functions, cofactors: [[y_s, -y_r], [-x_s, x_r]] }
    }

    /// A node's shape function.
    #[inline]
    pub fn function(&self, node: usize) -> f64 {
        self.functions[node][0]
    }

    /// The slopes of every shape function along x and y.
    #[inline]
    pub fn gradients(&self) -> [[T; 2]; MAX_NODES] {
        let scale = self.jacobian.recip();
        let inverse = self.cofactors.map(|row| row.map(|x| x * scale));
        let mut gradients = [[T::ZERO; 2]; MAX_NODES];
        for (gradient, &[_, r, s]) in gradients.iter_mut().zip(&self.functions) {
            (0..2).for_each(|k| gradient[k] = inverse[k][0] * r + inverse[k][1] * s);
        }
        gradients
    }
}
