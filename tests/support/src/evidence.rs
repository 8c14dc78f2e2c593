//! Claims: the rows of `docs/validation.md`, each asserted and recorded by a test.
//!
//! ```text
//! Subject::Beams.claim("Stepped tube, tip", "ANSYS: 3.9166 m").tolerance(0.01).hold_close(tip, 3.9166);
//! ```
//!
//! If `BLADEWRIGHT_RECORDS` names a folder, each claim that holds adds a line of JSON to a file
//! there. `tests/support/python/validation_table.py` makes the table from those lines. Claims with
//! the same subject, case and reference share a row, which shows the worst of them.

use std::fmt::{Debug, Display};
use std::io::Write;
use std::ops::RangeInclusive;
use std::panic::Location;
use std::path::Path;
use std::sync::Mutex;

use super::checked::{Checked, relative_error, worst_relative_error};

/// A heading of the validation table.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Subject {
    Turbines,
    Aerodynamics,
    UnsteadyAerodynamics,
    Polars,
    Sections,
    FiniteElements,
    Beams,
    Failure,
    Metrics,
    Sizing,
    Wind,
    Simulation,
    Fatigue,
    Optimizers,
    Optimization,
    Plugins,
    Reading,
    Converting,
}

impl Subject {
    /// Starts the claim that our result for a case agrees with a reference.
    #[track_caller]
    pub fn claim(self, case: impl Into<String>, reference: impl Into<String>) -> Claim {
        Claim {
            subject: self,
            case: case.into(),
            reference: reference.into(),
            tolerance: None,
            pin: None,
            unit: "",
            scatter: 1.0,
            place: String::new(),
            source: Location::caller(),
        }
    }
}

/// The lowest and the highest value that may be measured. One number bounds the magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Bound([f64; 2]);

impl From<f64> for Bound {
    fn from(magnitude: f64) -> Self {
        Self([-magnitude, magnitude])
    }
}

impl From<RangeInclusive<f64>> for Bound {
    fn from(range: RangeInclusive<f64>) -> Self {
        Self([*range.start(), *range.end()])
    }
}

/// A row of the validation table. It gets its bounds first, and then a `hold` method asserts them.
#[derive(Clone, Debug)]
#[must_use = "a claim asserts nothing until it is held"]
pub struct Claim {
    subject: Subject,
    case: String,
    reference: String,
    tolerance: Option<Bound>,
    pin: Option<Bound>,
    unit: &'static str,
    scatter: f64,
    place: String,
    source: &'static Location<'static>,
}

/// The unit of a relative error, which the table shows in per cent unless it is tiny.
const RELATIVE: &str = "relative";

impl Claim {
    /// Sets a bound that does not depend on our result: a requirement, the precision of the
    /// reference, or the accuracy of the method.
    pub fn tolerance(self, bound: impl Into<Bound>) -> Self {
        Self { tolerance: Some(bound.into()), ..self }
    }

    /// Sets a regression pin: a bound fitted to our own result. It shows that the result has not
    /// become worse, and not that it is right.
    pub fn pin(self, bound: impl Into<Bound>) -> Self {
        Self { pin: Some(bound.into()), ..self }
    }

    /// Names the unit of the bounds and of the measured value.
    pub fn unit(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }

    /// Lets the measured value differ from the table's by this factor, as the path of an optimiser
    /// differs between processors. The bounds hold as they stand.
    pub fn scatter(self, factor: f64) -> Self {
        Self { scatter: factor, ..self }
    }

    /// The same claim, whose failure names one of its many points.
    pub fn at(&self, place: impl Display) -> Self {
        Self { place: format!(" ({place})"), ..self.clone() }
    }

    /// Asserts that a measured value is within the bounds.
    #[track_caller]
    pub fn hold(&self, measured: f64) {
        self.hold_bounds(measured, self.unit, None);
    }

    /// Asserts that a relative error is within the bounds.
    #[track_caller]
    pub fn hold_relative(&self, error: f64) {
        self.hold_bounds(error, RELATIVE, None);
    }

    /// Asserts that the difference of a value from the expected one is within the bounds.
    #[track_caller]
    pub fn hold_near(&self, value: f64, expected: f64) {
        self.hold_bounds(value - expected, self.unit, Some(value));
    }

    /// Asserts that the relative error of a value is within the bounds.
    #[track_caller]
    pub fn hold_close(&self, value: f64, expected: f64) {
        self.hold_bounds(relative_error(value, expected), RELATIVE, Some(value));
    }

    /// Asserts that the largest relative error between two lists is within the bounds.
    #[track_caller]
    pub fn hold_all_close(&self, values: &[f64], expected: &[f64]) {
        let error = worst_relative_error(values, expected);
        self.at(format!("{values:?} for {expected:?}")).hold_relative(error);
    }

    /// Asserts that two results are equal. The claim needs no bound.
    #[track_caller]
    pub fn hold_equal<T: PartialEq + Debug>(&self, found: T, expected: T) {
        assert_eq!(found, expected, "{}{}", self.case, self.place);
        self.record(&[("exact", Bound([1.0; 2]))], 1.0, "equal", None);
    }

    /// Asserts that there are checks, and that each has passed. The claim needs no bound.
    #[track_caller]
    pub fn hold_each(&self, passed: impl IntoIterator<Item = bool>) {
        let checks = passed.into_iter().non_empty();
        let count = checks.len() as f64;
        let failed: Vec<_> = (1..).zip(checks).filter(|check| !check.1).map(|c| c.0).collect();
        assert!(failed.is_empty(), "{}{}: checks {failed:?} failed", self.case, self.place);
        self.record(&[("exact", Bound([count; 2]))], count, "passed", None);
    }

    #[track_caller]
    fn hold_bounds(&self, measured: f64, unit: &str, value: Option<f64>) {
        let Self { case, place, .. } = self;
        let given = [("tolerance", self.tolerance), ("regression pin", self.pin)];
        let bounds: Vec<_> = given.iter().filter_map(|&(kind, at)| Some((kind, at?))).collect();
        assert!(!bounds.is_empty(), "{case}: a claim needs a tolerance or a regression pin");
        println!("{case}{place}: {measured:.3e}");
        for (kind, Bound([low, high])) in &bounds {
            assert!(low.is_finite() && high.is_finite(), "{case}: the {kind} must be finite");
            assert!(
                (low..=high).contains(&&measured),
                "{case}{place}: {measured:e} is outside the {kind} of {low:e} to {high:e}"
            );
        }
        self.record(&bounds, measured, unit, value);
    }

    fn record(&self, bounds: &[(&str, Bound)], measured: f64, unit: &str, value: Option<f64>) {
        // The test harness names each thread after its test.
        let thread = std::thread::current();
        let test = thread.name().expect("a claim is held on the thread of its test");
        let Some(folder) = std::env::var_os("BLADEWRIGHT_RECORDS") else { return };
        let bound = |(kind, Bound(ends)): &(&str, Bound)| format!("{}: {ends:?}", quoted(kind));
        let fields = [
            ("subject", quoted(&format!("{:?}", self.subject))),
            ("case", quoted(&self.case)),
            ("reference", quoted(&self.reference)),
            ("bounds", format!("{{{}}}", bounds.iter().map(bound).collect::<Vec<_>>().join(", "))),
            ("measured", format!("{measured:?}")),
            ("unit", quoted(unit)),
            ("value", value.map_or("null".into(), |value| format!("{value:?}"))),
            ("scatter", format!("{:?}", self.scatter)),
            ("test", quoted(test)),
            ("file", quoted(&self.source.file().replace('\\', "/"))),
            ("line", self.source.line().to_string()),
        ];
        let fields = fields.map(|(name, json)| format!("\"{name}\": {json}"));
        append(folder.as_ref(), &format!("{{{}}}\n", fields.join(", ")));
    }
}

/// A line of text as a JSON string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn append(folder: &Path, line: &str) {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    // Cargo runs each crate's tests in its own folder.
    assert!(folder.is_absolute(), "BLADEWRIGHT_RECORDS must be an absolute path");
    let path = folder.join(format!("{}.jsonl", std::process::id()));
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::File::options().create(true).append(true).open(&path))
        .and_then(|mut file| file.write_all(line.as_bytes()))
        .unwrap_or_else(|error| panic!("{} cannot be written: {error}", path.display()));
}
