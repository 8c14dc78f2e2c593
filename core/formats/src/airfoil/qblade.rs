//! QBlade's `.plr` file: one column of angles, and a group of columns for each Reynolds number.

use bladewright_api::Result;
use bladewright_api::polar::Sweep;

use super::polars::sweep;
use crate::syntax::keywords::{Keywords, has_keyword};
use crate::text::Text;

const MAX_REYNOLDS_NUMBERS: usize = 1000;

pub fn is_polar(text: &Text) -> bool {
    has_keyword(text, &["POLARNAME", "FOILNAME", "ISDECOMPOSED"])
}

pub fn read(text: &Text) -> Option<Result<Vec<Sweep>>> {
    let keys = ["POLARNAME", "FOILNAME", "THICKNESS", "ISDECOMPOSED", "REYNOLDS"];
    is_polar(text).then(|| sweeps(&Keywords::new(text.clone(), |word| keys.contains(&word))))
}

fn sweeps(file: &Keywords) -> Result<Vec<Sweep>> {
    let mut reynolds = file.numbers("REYNOLDS")?;
    if reynolds.is_empty() {
        reynolds.push(0.0);
    }
    if reynolds.len() > MAX_REYNOLDS_NUMBERS {
        let cause = format!("lists more than the limit of {MAX_REYNOLDS_NUMBERS} numbers");
        return Err(file.error("REYNOLDS", cause));
    }
    // Each group is lift, drag and moment. A decomposed polar adds three columns for dynamic stall.
    let is_decomposed = file.choice("ISDECOMPOSED", 1)? == Some(1);
    let rows = file.table("AOA", 3)?;
    let columns = rows[0].values.len();
    let groups: &[usize] = if is_decomposed { &[6] } else { &[3, 2] };
    let Some(&group) = groups.iter().find(|&group| 1 + group * reynolds.len() == columns) else {
        let cause = format!(
            "the row has {columns} numbers, but needs the angle and {} for each of the {} in \
             `REYNOLDS`",
            groups[0],
            reynolds.len()
        );
        return Err(file.text.error(rows[0].line, cause));
    };
    if let Some(row) = rows.iter().find(|row| row.values.len() != columns) {
        let cause = format!("the row has {} numbers, but the first {columns}", row.values.len());
        return Err(file.text.error(row.line, cause));
    }
    let table = |(index, &reynolds): (usize, &f64)| {
        let rows = rows.iter().map(|row| {
            let own = &row.values[1 + index * group..][..group];
            [row.values[0].to_radians(), own[0], own[1], own.get(2).copied().unwrap_or(0.0)]
        });
        sweep(reynolds, rows.collect())
    };
    let mut sweeps: Vec<Sweep> = reynolds.iter().enumerate().map(table).collect();
    sweeps.sort_by(|a, b| a.reynolds.total_cmp(&b.reynolds));
    Ok(sweeps)
}
