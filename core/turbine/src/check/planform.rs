//! The reference axis, chord, twist and thickness.

use bladewright_api::Result;

use super::{Findings, Remedy, check_curve, check_spans, check_values, require};
use crate::{Blade, Curve};

const TOO_LARGE: &str = "m is more than the blade's length; give lengths in m, not mm";
const FRACTION: &str = "must be a fraction of the chord, not per cent or a length";

pub(super) fn check(blade: &Blade, findings: &mut Findings) {
    let mut length = f64::INFINITY;
    if findings.test(Remedy::Key("length"), |warnings| check_length(&blade.length, warnings)) {
        length = blade.length.at(1.0) - blade.length.at(0.0);
    }
    findings.test(Remedy::Key("chord"), |warnings| check_chord(&blade.chord, length, warnings));
    for (name, curve) in [("prebend", &blade.prebend), ("sweep", &blade.sweep)] {
        findings.test(Remedy::Key(name), |_| {
            check_curve(name, curve)?;
            check_values(name, curve, TOO_LARGE, |x| x.abs() <= length)
        });
    }
    findings.test(Remedy::Key("thickness"), |_| {
        check_curve("relative thickness", &blade.thickness)?;
        check_values("relative thickness", &blade.thickness, "is not positive", |t| t > 0.0)?;
        check_values("relative thickness", &blade.thickness, FRACTION, |t| t <= 2.0)
    });
    findings.test(Remedy::Key("pitch_axis"), |_| {
        check_curve("pitch axis", &blade.pitch_axis)?;
        check_values("pitch axis", &blade.pitch_axis, FRACTION, |x| x.abs() <= 5.0)
    });
    findings.test(Remedy::Key("twist"), |warnings| check_twist(&blade.twist, warnings));
    findings.test(Remedy::Key("stations"), |_| check_spans("stations", &blade.stations, false));
}

fn check_length(axis: &Curve, warnings: &mut Vec<String>) -> Result<()> {
    check_curve("length", axis)?;
    require!(axis.span.len() >= 2, "the blade has no length");
    require!(
        axis.covers(0.0) && axis.covers(1.0),
        "length: the reference axis must be given from span 0 to span 1"
    );
    require!(
        axis.values.is_sorted_by(|a, b| a < b),
        "length: the reference axis must advance from root to tip"
    );
    let length = axis.at(1.0) - axis.at(0.0);
    require!(length < 1000.0, "the blade is {length} m long; give lengths in m, not mm");
    if length > 250.0 {
        warnings.push(format!("the blade is {length} m long; is that in mm?"));
    }
    Ok(())
}

fn check_chord(chord: &Curve, length: f64, warnings: &mut Vec<String>) -> Result<()> {
    check_curve("chord", chord)?;
    check_values("chord", chord, "is not positive", |chord| chord > 0.0)?;
    // A short test beam may be stubby, but none is ten times as wide as long.
    check_values("chord", chord, TOO_LARGE, |chord| chord <= 10.0 * length)?;
    if chord.magnitude() > length {
        warnings.push(format!("the chord of {} m exceeds the length", chord.magnitude()));
    }
    Ok(())
}

fn check_twist(twist: &Curve, warnings: &mut Vec<String>) -> Result<()> {
    check_curve("twist", twist)?;
    check_values("twist", twist, "deg is more than half a turn", |x| x.abs() <= 180.0)?;
    let largest = twist.magnitude();
    let is_twisted = twist.values.windows(2).any(|pair| pair[0] != pair[1]);
    if is_twisted && largest < 0.8 {
        warnings.push(format!("the twist never exceeds {largest:.3} deg; is it in radians?"));
    }
    Ok(())
}
