//! The helpers fail where they must. No claim here holds, so none reaches the table.

use std::panic::{UnwindSafe, catch_unwind};

use super::*;

#[track_caller]
fn assert_fails<T>(cause: &str, check: impl FnOnce() -> T + UnwindSafe) {
    let payload = catch_unwind(check).err().expect("a failure");
    let fixed = payload.downcast_ref::<&str>().map(|text| text.to_string());
    let message = fixed.or(payload.downcast_ref::<String>().cloned()).unwrap();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn extremes_and_medians_are_found() {
    let values = || [1.0, -3.0, 2.0].into_iter();
    let found = [values().worst(), values().largest(), values().smallest(), values().median()];
    assert_eq!(found, [3.0, 2.0, -3.0, 1.0]);
    assert_eq!(worst_relative_error(&[0.0, 1.0, -3.0], &[0.0, 1.0, -2.0]), 0.5);
}

#[test]
fn an_absent_value_fails() {
    for absent in [f64::NAN, f64::INFINITY] {
        assert_fails("value 2 of 3", || [0.0, absent, 0.0].into_iter().worst());
        assert_fails("value 1 of 3", || [absent, 0.0, 0.0].into_iter().median());
        assert_fails("beyond", || assert_close("both", absent, absent, 1.0));
    }
    assert_fails("nothing to check", || std::iter::empty().worst());
    assert_fails("nothing to check", || assert_all_close("none", &[], &[], 1.0));
    assert_fails("differ in length", || assert_all_close("short", &[1.0], &[1.0, 2.0], 1.0));
}

#[test]
fn a_claim_fails_beyond_either_bound_and_without_one() {
    let claim = || Subject::Beams.claim("A case", "A reference");
    assert_fails("outside the tolerance", || claim().tolerance(1.0).hold(-1.1));
    assert_fails("outside the tolerance", || claim().tolerance(1.0).hold(f64::NAN));
    assert_fails("outside the tolerance", || claim().tolerance(1.0..=2.0).hold(0.5));
    assert_fails("regression pin", || claim().tolerance(0.5).pin(0.1).hold_close(1.2, 1.0));
    assert_fails("needs a tolerance", || claim().hold(0.0));
    assert_fails("must be finite", || claim().pin(f64::INFINITY).hold(0.0));
    assert_fails("nothing to check", || claim().hold_each([]));
    assert_fails("checks [2] failed", || claim().hold_each([true, false]));
    assert_fails("A case (here)", || claim().at("here").hold_equal(1, 2));
}
