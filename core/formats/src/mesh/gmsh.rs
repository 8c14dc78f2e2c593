//! Reads a Gmsh mesh in the ASCII formats 2.2 and 4.1.
//!
//! Each physical surface becomes a part, with a material of the same name. A Gmsh file holds no
//! material properties, so the study must define them.

use std::collections::{BTreeSet, HashMap};

use bladewright_api::{Error, Material, Result, make};

use super::builder::Builder;
use super::rows::{Row, Rows};
use super::{MeshFile, Part};
use crate::text::Text;

/// The element types of points and of lines up to fifth order, which have no area.
const WITHOUT_AREA: [usize; 6] = [15, 1, 8, 26, 27, 28];
/// Gmsh's physical tag for an element in no group.
const NO_GROUP: usize = 0;

#[derive(Default)]
struct Reader {
    builder: Builder,
    /// The name of each physical surface.
    names: HashMap<usize, String>,
    /// The physical tag of each geometric surface.
    surfaces: HashMap<usize, usize>,
    /// The physical tag of each element.
    groups: Vec<usize>,
    /// The z of the first node.
    plane: Option<f64>,
}

pub fn read(text: &Text) -> Result<MeshFile> {
    let mut rows = Rows::new(text);
    let mut reader = Reader::default();
    let mut in_blocks = None;
    while let Some(row) = rows.next() {
        match (row.words[0].to_lowercase().as_str(), in_blocks) {
            ("$meshformat", _) => in_blocks = Some(read_format(&rows.take_row("the version")?)?),
            ("$physicalnames", _) => reader.read_names(&mut rows)?,
            ("$entities", _) => reader.read_entities(&mut rows)?,
            ("$nodes", Some(false)) => reader.read_node_list(&mut rows)?,
            ("$nodes", Some(true)) => reader.read_node_blocks(&mut rows)?,
            ("$elements", Some(false)) => reader.read_element_list(&mut rows)?,
            ("$elements", Some(true)) => reader.read_element_blocks(&mut rows)?,
            ("$nodes" | "$elements", None) => return Err(row.error("$MeshFormat must come first")),
            _ => continue,
        }
        let end = row.words[0].replace('$', "$End");
        let last = rows.take_row(&end)?;
        if !last.words[0].eq_ignore_ascii_case(&end) {
            return Err(last.error(format!("{end} is expected here; check the count above")));
        }
    }
    if reader.groups.is_empty() {
        let cause = "holds no triangles or quadrilaterals; mesh it with `gmsh -2`, and put its \
                     surfaces in physical groups";
        return Err(Error::input(cause).at(text.path.display()));
    }
    Ok(reader.finish())
}

/// Whether nodes and elements come in blocks, as in format 4.1.
fn read_format(row: &Row) -> Result<bool> {
    let version = row.number(0, "the version")?;
    if row.whole(1, "the file type")? != 0 || !(version.floor() == 2.0 || version == 4.1) {
        return Err(row.error("only ASCII 2.2 and 4.1 are read; save it with `-format msh41`"));
    }
    Ok(version == 4.1)
}

impl Reader {
    fn read_names(&mut self, rows: &mut Rows) -> Result<()> {
        for _ in 0..rows.take_row("the names")?.whole(0, "the number of names")? {
            let row = rows.take_row("the last name")?;
            let name = row.content.split('"').nth(1);
            let name = name.ok_or_else(|| row.error("a name in double quotes is expected"))?;
            if row.whole(0, "the dimension")? == 2 {
                self.names.insert(row.whole(1, "the physical tag")?, name.into());
            }
        }
        Ok(())
    }

    fn read_entities(&mut self, rows: &mut Rows) -> Result<()> {
        let counts = rows.take_row("the entities")?;
        for dimension in 0..4 {
            for _ in 0..counts.whole(dimension, "the number of entities")? {
                let row = rows.take_row("the last entity")?;
                if dimension == 2 {
                    let surface = row.whole(0, "the surface tag")?;
                    let group = match row.whole(7, "the number of physical tags")? {
                        0 => NO_GROUP,
                        // A negative tag only reverses the surface.
                        1 => row.number(8, "the physical tag")?.abs() as usize,
                        _ => return Err(in_two_groups(&row, surface)),
                    };
                    self.surfaces.insert(surface, group);
                }
            }
        }
        Ok(())
    }

    fn add_node(&mut self, row: &Row, id: usize, first_column: usize) -> Result<()> {
        let [x, y, z] = row.numbers(first_column, ["x", "y", "z"])?;
        if (z - *self.plane.get_or_insert(z)).abs() > 1e-9 * (1.0 + z.abs()) {
            return Err(row.error(format!("node {id} leaves the x-y plane of the section")));
        }
        self.builder.add_node(row, id, [x, y])
    }

    fn read_node_list(&mut self, rows: &mut Rows) -> Result<()> {
        for _ in 0..rows.take_row("the nodes")?.whole(0, "the number of nodes")? {
            let row = rows.take_row("the last node")?;
            self.add_node(&row, row.whole(0, "the node number")?, 1)?;
        }
        Ok(())
    }

    fn read_node_blocks(&mut self, rows: &mut Rows) -> Result<()> {
        for _ in 0..rows.take_row("the nodes")?.whole(0, "the number of blocks")? {
            let count = rows.take_row("the last block")?.whole(3, "the number of nodes")?;
            let ids =
                (0..count).map(|_| rows.take_row("the last node")?.whole(0, "the node number"));
            for id in ids.collect::<Result<Vec<_>>>()? {
                self.add_node(&rows.take_row("the last node's position")?, id, 0)?;
            }
        }
        Ok(())
    }

    fn add_element(&mut self, row: &Row, kind: usize, group: usize, first: usize) -> Result<()> {
        let id = row.whole(0, "the element number")?;
        // The ninth node of type 10 lies inside its element, so the neighbours fit without it.
        let count = match kind {
            2 => 3,
            3 => 4,
            9 => 6,
            10 | 16 => 8,
            _ => {
                let wanted = "a triangle or quadrilateral of first or second order";
                return Err(row.error(format!("element {id} is of type {kind}, not {wanted}")));
            }
        };
        let nodes = (first..first + count).map(|column| row.whole(column, "a node number"));
        self.builder.add_element(row, id, &nodes.collect::<Result<Vec<_>>>()?)?;
        self.groups.push(group);
        Ok(())
    }

    fn read_element_list(&mut self, rows: &mut Rows) -> Result<()> {
        let mut seen = HashMap::new();
        for _ in 0..rows.take_row("the elements")?.whole(0, "the number of elements")? {
            let row = rows.take_row("the last element")?;
            let (kind, tags) = (row.whole(1, "the type")?, row.whole(2, "the number of tags")?);
            if WITHOUT_AREA.contains(&kind) {
                continue;
            }
            let group = if tags > 0 { row.whole(3, "the physical tag")? } else { NO_GROUP };
            // This format repeats an element for each group that it is in.
            if seen
                .insert(row.wholes(3 + tags, "a node number")?, group)
                .is_some_and(|g| g != group)
            {
                return Err(in_two_groups(&row, row.whole(4, "the surface tag")?));
            }
            self.add_element(&row, kind, group, 3 + tags)?;
        }
        Ok(())
    }

    fn read_element_blocks(&mut self, rows: &mut Rows) -> Result<()> {
        for _ in 0..rows.take_row("the elements")?.whole(0, "the number of blocks")? {
            let block = rows.take_row("the last block")?;
            let group = self.surfaces.get(&block.whole(1, "the entity tag")?);
            let (kind, group) = (block.whole(2, "the type")?, group.copied().unwrap_or(NO_GROUP));
            for _ in 0..block.whole(3, "the number of elements")? {
                let row = rows.take_row("the last element")?;
                if !WITHOUT_AREA.contains(&kind) {
                    self.add_element(&row, kind, group, 1)?;
                }
            }
        }
        Ok(())
    }

    fn finish(self) -> MeshFile {
        let tags: BTreeSet<_> = self.groups.iter().copied().collect();
        let mut mesh = self.builder.mesh;
        for (element, group) in mesh.elements.iter_mut().zip(&self.groups) {
            element.material = tags.range(..group).count();
            element.layer = Some(element.material);
        }
        let name = |tag: &usize| match (self.names.get(tag), *tag) {
            (Some(name), _) => name.clone(),
            (None, NO_GROUP) => "section".into(),
            (None, _) => format!("surface_{tag}"),
        };
        let parts =
            tags.iter().enumerate().map(|(material, tag)| Part { name: name(tag), material });
        let materials = tags.iter().map(|tag| make!(Material { name: name(tag) })).collect();
        MeshFile { mesh, materials, parts: parts.collect(), notes: Vec::new() }
    }
}

fn in_two_groups(row: &Row, surface: usize) -> Error {
    row.error(format!(
        "surface {surface} is in several physical groups, so its material is unclear"
    ))
}
