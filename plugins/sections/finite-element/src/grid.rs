//! The mesh that is solved, whether it was given or made from a layup.

use std::collections::HashMap;
use std::ops::Range;

use bladewright_api::section::{Layer, Mesh};
use bladewright_api::{Error, Material, Real, Result};

use crate::element::{Element, Ply, Shape, SolidMaterial};

/// Nodes and elements, with the derivatives of their positions and angles.
#[derive(Default)]
pub struct Grid<T> {
    pub nodes: Vec<[T; 2]>,
    pub elements: Vec<Element<T>>,
    /// For a layup, the elements of each strip of the shell and then of each web.
    pub walls: Vec<Range<usize>>,
    /// For a layup, the clear height of each web.
    pub web_heights: Vec<T>,
}

/// Whether every element belongs to a layer. If not, results name materials instead.
pub fn is_layered(mesh: &Mesh) -> bool {
    mesh.elements.iter().all(|element| element.layer.is_some())
}

impl<T: Real> Grid<T> {
    /// A given mesh, with each layer's fibre angle added to those of its elements.
    pub fn from_mesh(mesh: &Mesh, layers: &[Layer<T>]) -> Result<Self> {
        let layered = is_layered(mesh);
        let elements = mesh.elements.iter().zip(1..).map(|(element, number)| {
            let refuse =
                |cause: &str| Error::input(format!("element {number} of the mesh {cause}"));
            let shape = Shape::with_nodes(element.nodes.len());
            let shape = shape.ok_or_else(|| refuse("must have 3, 4, 6 or 8 nodes"))?;
            if element.nodes.iter().any(|&node| node >= mesh.nodes.len()) {
                return Err(refuse("uses a node that does not exist"));
            }
            let mut fibre_angle = T::from(element.fibre_angle);
            if let Some(layer) = element.layer {
                let missing = || refuse("belongs to a layer that does not exist");
                fibre_angle += layers.get(layer).ok_or_else(missing)?.fibre_angle;
            }
            if !(fibre_angle.value() + element.plane_angle).is_finite() {
                return Err(refuse("has an angle that is not a number"));
            }
            Ok(Element {
                shape,
                nodes: element.nodes.clone(),
                direction: [element.plane_angle.cos(), element.plane_angle.sin()].map(T::from),
                plies: vec![Ply { material: element.material, fibre_angle, share: T::ONE }],
                region: element.layer.filter(|_| layered).unwrap_or(element.material),
                probe: Some(shape.centre()),
            })
        });
        let nodes = mesh.nodes.iter().map(|node| node.map(T::from)).collect();
        Ok(Self { nodes, elements: elements.collect::<Result<_>>()?, ..Self::default() })
    }

    /// The solid of each material. One that no element uses may be undefined, and is left empty.
    pub fn solids(&self, materials: &[Material]) -> Result<Vec<SolidMaterial>> {
        let mut solids = vec![None; materials.len()];
        for (element, number) in self.elements.iter().zip(1..) {
            for ply in &element.plies {
                let missing = || format!("element {number} has a material that does not exist");
                let solid = solids.get_mut(ply.material).ok_or_else(|| Error::input(missing()))?;
                if solid.is_none() {
                    *solid = Some(SolidMaterial::new(&materials[ply.material])?);
                }
            }
        }
        Ok(solids.into_iter().map(Option::unwrap_or_default).collect())
    }
}

impl Grid<f64> {
    /// Refuses a mesh that has a degenerate or repeated element, or that is not one connected
    /// piece. `regions` names the elements' regions.
    pub fn check(&self, regions: &[&str]) -> Result<()> {
        let refuse = |index: usize, cause: &str| {
            let element = &self.elements[index];
            let [x, y] = element.geometry(&self.nodes).sample(element.shape.centre()).position;
            let region = regions.get(element.region).map_or(String::new(), |r| format!("`{r}` "));
            let place = format!("element {} ({region}at x = {x:.4}, y = {y:.4})", index + 1);
            Err(Error::input(format!("{place} {cause}")))
        };
        if self.elements.is_empty() {
            return Err(Error::input("the section has no elements"));
        }
        let mut pieces = Pieces((0..self.elements.len()).collect());
        let mut known = HashMap::with_capacity(self.elements.len());
        let mut sides = HashMap::with_capacity(3 * self.elements.len());
        for (index, element) in self.elements.iter().enumerate() {
            if !element.geometry(&self.nodes).is_sound() {
                return refuse(
                    index,
                    "has no area or folds over itself; check the order of its nodes",
                );
            }
            let corners = element.shape.corners();
            let mut sorted: [_; 4] = std::array::from_fn(|i| element.nodes[..corners].get(i));
            sorted.sort_unstable();
            if let Some(twin) = known.insert(sorted, index) {
                return refuse(index, &format!("repeats element {}", twin + 1));
            }
            for side in 0..corners {
                let (a, b) = (element.nodes[side], element.nodes[(side + 1) % corners]);
                if a == b {
                    continue;
                }
                let middle = element.nodes.get(corners + side);
                let (first, its_middle) =
                    sides.entry((a.min(b), a.max(b))).or_insert((index, middle));
                if *its_middle != middle {
                    let other = *first + 1;
                    return refuse(
                        index,
                        &format!("and element {other} must share their mid-side node"),
                    );
                }
                pieces.join(index, *first);
            }
        }
        match pieces.stray() {
            Some(index) => {
                refuse(index, "is in a piece that shares no side with the rest of the section")
            }
            None => Ok(()),
        }
    }
}

/// The connected pieces of a mesh, as a union-find forest. Each entry leads towards the first
/// element of its piece.
struct Pieces(Vec<usize>);

impl Pieces {
    fn root(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            self.0[element] = self.0[self.0[element]];
            element = self.0[element];
        }
        element
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The first element of the smallest piece, if there are several.
    fn stray(&mut self) -> Option<usize> {
        let mut sizes = vec![0; self.0.len()];
        (0..sizes.len()).for_each(|element| sizes[self.root(element)] += 1);
        let partial =
            (0..sizes.len()).rev().filter(|&root| (1..sizes.len()).contains(&sizes[root]));
        partial.min_by_key(|&root| sizes[root])
    }
}
