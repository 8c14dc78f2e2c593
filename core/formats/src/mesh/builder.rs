//! Turns a file's own node and element numbers into a mesh.

use std::collections::HashMap;

use bladewright_api::section::{Element, Mesh};
use bladewright_api::{Result, make};

use super::rows::Row;

/// The limits on the size of a mesh, which are far above those of a finely meshed blade section.
const MAX_ELEMENTS: usize = 250_000;
const MAX_NODES: usize = 1_000_000;

/// A mesh that is being read.
#[derive(Default)]
pub struct Builder {
    pub mesh: Mesh,
    nodes: HashMap<usize, usize>,
    /// The elements that have no material yet, by their numbers in the file.
    unassigned: HashMap<usize, usize>,
}

impl Builder {
    pub fn add_node(&mut self, row: &Row, id: usize, position: [f64; 2]) -> Result<()> {
        if self.mesh.nodes.len() == MAX_NODES {
            return Err(row.error(format!("the mesh has more than the limit of {MAX_NODES} nodes")));
        }
        if self.nodes.insert(id, self.mesh.nodes.len()).is_some() {
            return Err(row.error(format!("node {id} is listed twice")));
        }
        self.mesh.nodes.push(position);
        Ok(())
    }

    /// Adds a node from a row of its number, x and y.
    pub fn read_node(&mut self, row: &Row) -> Result<()> {
        self.add_node(row, row.whole(0, "the node number")?, row.numbers(1, ["x", "y"])?)
    }

    pub fn add_element(&mut self, row: &Row, id: usize, node_ids: &[usize]) -> Result<()> {
        if self.mesh.elements.len() == MAX_ELEMENTS {
            let cause = format!("the mesh has more than the limit of {MAX_ELEMENTS} elements");
            return Err(row.error(cause));
        }
        if ![3, 4, 6, 8].contains(&node_ids.len()) {
            let count = node_ids.len();
            return Err(row.error(format!("element {id} has {count} nodes, not 3, 4, 6 or 8")));
        }
        let index = |node: &usize| {
            let unknown =
                || row.error(format!("element {id} uses node {node}, which is not listed"));
            self.nodes.get(node).copied().ok_or_else(unknown)
        };
        let nodes = node_ids.iter().map(index).collect::<Result<_>>()?;
        if self.unassigned.insert(id, self.mesh.elements.len()).is_some() {
            return Err(row.error(format!("element {id} is listed twice")));
        }
        self.mesh.elements.push(make!(Element { nodes }));
        Ok(())
    }

    /// Adds an element from a row of its number and nodes, where zero stands for no node.
    pub fn read_element(&mut self, row: &Row) -> Result<()> {
        let mut nodes = row.wholes(1, "a node number")?;
        nodes.retain(|&node| node != 0);
        // A ninth node lies inside its element, so the neighbours still fit without it.
        if nodes.len() == 9 {
            nodes.pop();
        }
        self.add_element(row, row.whole(0, "the element number")?, &nodes)
    }

    /// The element whose number starts the row, so that the caller can set its material. It is an
    /// error to ask for the same element twice.
    pub fn assign(&mut self, row: &Row) -> Result<&mut Element> {
        let id = row.whole(0, "the element number")?;
        let index = self.unassigned.remove(&id).ok_or_else(|| {
            row.error(format!(
                "element {id} is not in the mesh, or has been given a material already"
            ))
        })?;
        Ok(&mut self.mesh.elements[index])
    }

    /// The lowest number of an element without a material.
    pub fn first_unassigned(&self) -> Option<usize> {
        self.unassigned.keys().min().copied()
    }
}
