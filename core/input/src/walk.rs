//! Leads `serde` through the lists and tables of a tree, and keeps the path to where it fails.
//!
//! `serde_path_to_error` does this for any format, but triples the code of every record's reader.

use std::cell::RefCell;

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value, map};

/// One step from a list or a table to a value in it.
#[derive(Clone, Debug)]
pub enum Step {
    Index(usize),
    Key(String),
}

/// The steps that an error has passed on its way out. They are kept apart from the error, which
/// `typetag` would strip of them.
#[derive(Default)]
pub struct Trail(RefCell<Vec<Step>>);

impl Trail {
    /// The steps from the top of the tree to the value at fault.
    pub fn steps(self) -> impl Iterator<Item = Step> {
        self.0.into_inner().into_iter().rev()
    }

    fn pass_index(&self, index: usize) {
        self.0.borrow_mut().push(Step::Index(index));
    }

    fn pass_key(&self, key: &str) {
        self.0.borrow_mut().push(Step::Key(key.into()));
    }
}

/// A value of a tree that is being read.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub value: &'a Value,
    pub trail: &'a Trail,
}

/// Shows a list to a visitor, which must take all of it. `reader` makes the reader of each item.
pub fn visit_list<'de, 'a, D: Deserializer<'de>, V: Visitor<'de>>(
    list: &'a [Value],
    trail: &'a Trail,
    reader: fn(Place<'a>) -> D,
    visitor: V,
) -> Result<V::Value, D::Error> {
    let mut items = Items { list, trail, reader, taken: 0 };
    let read = visitor.visit_seq(&mut items)?;
    if items.taken == list.len() { Ok(read) } else { Err(too_long(list.len(), items.taken)) }
}

fn too_long<E: Error>(length: usize, wanted: usize) -> E {
    E::invalid_length(length, &format!("{wanted} elements in sequence").as_str())
}

struct Items<'a, D> {
    list: &'a [Value],
    trail: &'a Trail,
    reader: fn(Place<'a>) -> D,
    taken: usize,
}

impl<'de, D: Deserializer<'de>> SeqAccess<'de> for Items<'_, D> {
    type Error = D::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, D::Error> {
        let Some(value) = self.list.get(self.taken) else { return Ok(None) };
        self.taken += 1;
        match seed.deserialize((self.reader)(Place { value, trail: self.trail })) {
            Ok(read) => Ok(Some(read)),
            Err(error) => {
                self.trail.pass_index(self.taken - 1);
                Err(error)
            }
        }
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.list.len() - self.taken)
    }
}

/// The entries of a table, for a visitor.
pub struct Entries<'a, D> {
    rest: map::Iter<'a>,
    trail: &'a Trail,
    reader: fn(Place<'a>) -> D,
    /// The entry whose key was read last.
    entry: (&'a str, &'a Value),
}

impl<'a, D> Entries<'a, D> {
    /// `reader` makes the reader of each value.
    pub fn new(
        table: &'a Map<String, Value>,
        trail: &'a Trail,
        reader: fn(Place<'a>) -> D,
    ) -> Self {
        Self { rest: table.iter(), trail, reader, entry: ("", &Value::Null) }
    }
}

impl<'de, D: Deserializer<'de>> MapAccess<'de> for Entries<'_, D> {
    type Error = D::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, D::Error> {
        let Some((key, value)) = self.rest.next() else { return Ok(None) };
        self.entry = (key, value);
        match seed.deserialize(StrDeserializer::new(key)) {
            Ok(read) => Ok(Some(read)),
            Err(error) => {
                self.trail.pass_key(key);
                Err(error)
            }
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, D::Error> {
        let (key, value) = self.entry;
        let read = seed.deserialize((self.reader)(Place { value, trail: self.trail }));
        if read.is_err() {
            self.trail.pass_key(key);
        }
        read
    }
}
