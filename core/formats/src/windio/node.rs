//! A YAML document whose values know their keys, so that an error can name the keys and the line.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt::{self, Display};
use std::rc::Rc;

use bladewright_api::{Error, Result};
use bladewright_turbine::{Curve, suggestion};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_saphyr::granit_parser::ErrorKind as ScanErrorKind;
use serde_saphyr::{
    Error as YamlError, ExternalMessageSource, Localizer, Location, NonFiniteFloatPolicy, Options,
    Spanned, UserMessageFormatter,
};

use crate::number::number;
use crate::text::Text;

/// The most values in a document, with aliases expanded: a hundred times the largest real one.
const MAX_NODES: usize = 5_000_000;
/// The most values that anchors may hold, and that aliases may repeat.
const MAX_ALIASED: usize = 1_000_000;
const MAX_DEPTH: usize = 64;
/// The part of the span over which a step in a curve is spread.
const STEP_WIDTH: f64 = 1e-6;

fn options() -> Options {
    serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        non_finite_float_policy: NonFiniteFloatPolicy::AsString,
        budget: serde_saphyr::budget! {
            max_nodes: MAX_NODES,
            max_events: 2 * MAX_NODES,
            max_recorded_anchor_events: MAX_ALIASED,
            max_depth: MAX_DEPTH,
        },
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: MAX_ALIASED },
    }
}

pub(super) fn parse(text: &Text) -> Result<Value> {
    serde_saphyr::from_str_with_options(&text.content, options()).map_err(|error| {
        let last = text.content.lines().count();
        let line = error.location().map_or(last, |place| (place.line() as usize).min(last));
        let error = without_alias_context(&error);
        if exceeds_limits(error) {
            let limits = format!(
                "{MAX_NODES} values, {MAX_ALIASED} through aliases, and {MAX_DEPTH} levels"
            );
            return text.error(line, format!("the YAML is beyond one of the limits of {limits}"));
        }
        let cause = error.render_with_formatter(&UserMessageFormatter.with_localizer(&NoLocation));
        let hint = if line == last { "; is the file cut short?" } else { "" };
        text.error(line, format!("not valid YAML: {cause}{hint}"))
    })
}

/// The original error, which the parser wraps if it occurs while an alias is expanded.
fn without_alias_context(error: &YamlError) -> &YamlError {
    match error {
        YamlError::AliasError { error, .. } => without_alias_context(error),
        _ => error,
    }
}

/// Whether the parser stopped at a limit on size, aliases or depth, and not at a syntax error.
fn exceeds_limits(error: &YamlError) -> bool {
    match error {
        YamlError::Budget { .. }
        | YamlError::AliasReplayCounterOverflow { .. }
        | YamlError::AliasReplayLimitExceeded { .. }
        | YamlError::AliasExpansionLimitExceeded { .. }
        | YamlError::AliasReplayStackDepthExceeded { .. } => true,
        YamlError::ExternalMessage { source, .. } => matches!(
            &**source,
            ExternalMessageSource::Parser(scan)
                if matches!(scan.kind(), ScanErrorKind::RecursionLimitExceeded)
        ),
        _ => false,
    }
}

/// Leaves the line and column out of the parser's messages, since ours start with the line.
struct NoLocation;

impl Localizer for NoLocation {
    fn attach_location<'a>(&self, message: Cow<'a, str>, _: Location) -> Cow<'a, str> {
        message
    }
}

/// A value of a document.
#[derive(Clone)]
pub(super) struct Node<'a> {
    pub(super) value: &'a Value,
    text: &'a Text,
    path: Vec<Step<'a>>,
    /// The lines of the whole document, once an error has needed them.
    lines: Rc<OnceCell<Option<Lines>>>,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

impl<'a> Node<'a> {
    pub(super) fn root(value: &'a Value, text: &'a Text) -> Self {
        Self { value, text, path: Vec::new(), lines: Rc::default() }
    }

    fn child(&self, step: Step<'a>, value: &'a Value) -> Self {
        let path = [&self.path[..], &[step]].concat();
        Self { value, text: self.text, path, lines: self.lines.clone() }
    }

    /// The value at keys joined by dots, unless it is absent or null. Letter case is ignored.
    pub(super) fn find(&self, keys: &str) -> Option<Self> {
        keys.split('.').try_fold(self.clone(), |node, key| {
            let map = node.value.as_object()?;
            let loosely = || map.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
            let (name, value) = map.get_key_value(key).or_else(loosely)?;
            (!value.is_null()).then(|| node.child(Step::Key(name), value))
        })
    }

    /// The value at the first of several spellings that is there.
    pub(super) fn find_any(&self, spellings: &[&str]) -> Option<Self> {
        spellings.iter().find_map(|keys| self.find(keys))
    }

    pub(super) fn get(&self, keys: &str) -> Result<Self> {
        keys.split('.').try_fold(self.clone(), |node, key| {
            node.find(key).ok_or_else(|| {
                let present = node.value.as_object().into_iter().flat_map(|map| map.keys());
                let alike = |name: &&String| *name != key && strsim::osa_distance(name, key) <= 2;
                let hint = match present.clone().find(alike).filter(|_| key.len() > 4) {
                    Some(name) => format!("; is `{name}` meant to be it?"),
                    None if node.path.is_empty() => "; is the file cut short?".into(),
                    None => String::new(),
                };
                node.error(format!("`{key}` is missing{hint}"))
            })
        })
    }

    pub(super) fn items(&self) -> Result<Vec<Self>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(items.iter().enumerate().map(|(i, item)| self.child(Step::Index(i), item)).collect())
    }

    /// The items of a list that may be absent.
    pub(super) fn list(&self, keys: &str) -> Result<Vec<Self>> {
        self.find(keys).map_or(Ok(Vec::new()), |list| list.items())
    }

    /// The value as text. A name that YAML has parsed as a number is accepted too.
    pub(super) fn word(&self) -> Result<String> {
        match self.value {
            Value::String(word) => Ok(word.clone()),
            Value::Number(word) => Ok(word.to_string()),
            _ => Err(self.expected("a name")),
        }
    }

    pub(super) fn name(&self) -> Result<String> {
        self.get("name")?.word()
    }

    /// The index of this value in a list of known names. `kind` says in an error what they name.
    pub(super) fn index_in(&self, kind: &str, known: &[String]) -> Result<usize> {
        let name = self.word()?;
        known.iter().position(|other| *other == name).ok_or_else(|| {
            let hint = suggestion(&name, known.iter().map(String::as_str));
            self.error(format!("there is no {kind} `{name}`{hint}"))
        })
    }

    pub(super) fn number(&self) -> Result<f64> {
        as_number(self.value).ok_or_else(|| self.expected("a number"))
    }

    /// The number at the first of several spellings that is there.
    pub(super) fn optional(&self, spellings: &[&str]) -> Result<Option<f64>> {
        self.find_any(spellings).map(|node| node.number()).transpose()
    }

    pub(super) fn numbers(&self) -> Result<Vec<f64>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list of numbers"))?;
        let wrong = |i: usize| self.child(Step::Index(i), &items[i]).expected("a number");
        items.iter().enumerate().map(|(i, item)| as_number(item).ok_or_else(|| wrong(i))).collect()
    }

    /// A list of numbers that goes with a grid of this length.
    pub(super) fn column(&self, length: usize) -> Result<Vec<f64>> {
        let values = self.numbers()?;
        if values.len() != length || length == 0 {
            return Err(self.error(format!("has {} values for {length} grid points", values.len())));
        }
        Ok(values)
    }

    /// Spans from 0 to 1 that never descend.
    pub(super) fn spans(&self) -> Result<Vec<f64>> {
        let spans = self.numbers()?;
        if let Some(span) = spans.iter().find(|span| !(-1e-6..=1.0 + 1e-6).contains(*span)) {
            return Err(self.error(format!("{span} is not a fraction of the span, from 0 to 1")));
        }
        if let Some(pair) = spans.windows(2).find(|pair| pair[1] < pair[0]) {
            return Err(self.error(format!("must ascend, but {} follows {}", pair[1], pair[0])));
        }
        Ok(spans.into_iter().map(|span| span.clamp(0.0, 1.0)).collect())
    }

    /// A `grid` along the span with its `values`. A repeated span makes a step.
    pub(super) fn curve(&self) -> Result<Curve> {
        let grid = self.get("grid")?;
        let mut span = grid.spans()?;
        for i in 1..span.len() {
            match span[i] {
                same if same != span[i - 1] => {}
                1.0 => span[i - 1] -= STEP_WIDTH,
                _ => span[i] += STEP_WIDTH,
            }
        }
        if let Some(pair) = span.windows(2).find(|pair| pair[1] <= pair[0]) {
            return Err(grid.error(format!("must ascend, but {} is repeated", pair[1])));
        }
        Ok(Curve { values: self.get("values")?.column(span.len())?, span })
    }

    /// A curve that is empty if it is absent.
    pub(super) fn optional_curve(&self, keys: &str) -> Result<Curve> {
        self.find(keys).map_or(Ok(Curve::default()), |node| node.curve())
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.value {
            Value::Null => "nothing".into(),
            Value::Array(_) => "a list".into(),
            Value::Object(_) => "a table".into(),
            scalar => scalar.to_string().chars().take(60).collect::<String>(),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// An input error with this value's file, line and keys.
    pub(super) fn error(&self, cause: impl Display) -> Error {
        let mut keys = String::new();
        for step in &self.path {
            keys += &match step {
                Step::Key(key) => format!(".{key}"),
                Step::Index(i) => format!("[{i}]"),
            };
        }
        match keys.trim_start_matches('.') {
            "" => self.text.error(self.text.content.lines().count(), cause),
            keys => self.text.error(self.line().unwrap_or(1), format!("{keys}: {cause}")),
        }
    }

    /// The line of this value. It is needed only for an error, so it is found by parsing the file
    /// again.
    fn line(&self) -> Option<usize> {
        let parse = || serde_saphyr::from_str_with_options(&self.text.content, options()).ok();
        let (mut lines, mut line) = (self.lines.get_or_init(parse).as_ref()?, None);
        for step in &self.path {
            let entry = match *step {
                Step::Key(key) => lines.0.iter().find(|entry| entry.key == key),
                Step::Index(i) => lines.0.get(i),
            };
            let Some(entry) = entry else { break };
            (lines, line) = (&entry.inside, Some(entry.line as usize));
        }
        line
    }
}

fn as_number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| number(value.as_str()?))
}

/// The line of each entry of a table or list.
#[derive(Default)]
struct Lines(Vec<Entry>);

struct Entry {
    key: String,
    line: u64,
    inside: Lines,
}

impl<'de> Deserialize<'de> for Lines {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

macro_rules! scalars {
    ($($visit:ident($($type:ty)?)),*) => {$(
        fn $visit<E>(self $(, _: $type)?) -> std::result::Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Lines {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));
    scalars!(visit_unit(), visit_none());

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> std::result::Result<Self, A::Error> {
        while let Some(item) = list.next_element::<Spanned<Self>>()? {
            self.0.push(Entry {
                key: String::new(),
                line: item.defined.line(),
                inside: item.value,
            });
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, inside)) = map.next_entry::<Spanned<String>, Self>()? {
            self.0.push(Entry { line: key.defined.line(), key: key.value, inside });
        }
        Ok(self)
    }
}
