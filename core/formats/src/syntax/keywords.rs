//! QBlade's text files: lines of `value KEYWORD - comment` in any order, and at most one long table.

use bladewright_api::{Error, Result};

use super::words::{Row, count, decimal, is_comment, numbers, split};
use crate::text::Text;

const MAX_ROWS: usize = 100_000;

/// A file, and its lines that have a keyword.
pub struct Keywords {
    pub text: Text,
    pub entries: Vec<Entry>,
}

/// A line with a keyword.
pub struct Entry {
    pub line: usize,
    pub key: String,
    /// What stands before the keyword, or else between it and the comment. It may be empty.
    pub value: String,
}

/// Whether some line of a file has one of these keywords.
pub fn has_keyword(text: &Text, keys: &[&str]) -> bool {
    let is_key = |word: &str| keys.contains(&word);
    let lines = text.lines().filter(|(_, content)| keys.iter().any(|key| content.contains(key)));
    lines.filter_map(|(line, content)| entry(line, content, &is_key)).any(|own| is_key(&own.key))
}

/// The number of the first line whose first word starts with this heading, in any letter case.
pub fn heading_line(text: &Text, heading: &str) -> Option<usize> {
    let starts = |content: &str| {
        let words = split(content);
        let rest = words.first().and_then(|word| word.split_at_checked(heading.len()));
        rest.is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(heading) && !rest.starts_with(char::is_alphabetic)
        })
    };
    text.lines().find(|(_, content)| starts(content)).map(|(line, _)| line)
}

impl Keywords {
    /// Finds the keywords that are `known`, and other words that stand where a keyword would.
    pub fn new(text: Text, known: impl Fn(&str) -> bool) -> Self {
        // Free text lies between lines such as `TURB_INFO` and `END_TURB_INFO`.
        let mut is_free_text = false;
        let lines = text.lines().filter(|(_, content)| {
            let mark = content.trim();
            if mark.ends_with("_INFO") && !mark.contains(char::is_whitespace) {
                is_free_text = !mark.starts_with("END_");
            }
            !is_free_text
        });
        let entries = lines.filter_map(|(line, content)| entry(line, content, &known));
        Self { entries: entries.collect(), text }
    }

    /// The first line with this keyword, even if its value is blank.
    pub fn find(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// The first line with this keyword, unless its value is blank.
    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.find(key).filter(|entry| !entry.value.is_empty())
    }

    pub fn required(&self, key: &str) -> Result<&Entry> {
        self.get(key).ok_or_else(|| self.error(key, "is missing or blank"))
    }

    /// An error at a keyword's line. The cause continues a sentence that the keyword starts.
    pub fn error(&self, key: &str, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.find(key).map_or(1, |entry| entry.line), format!("`{key}` {cause}"))
    }

    /// The numbers of a line, among which `true` is 1 and `false` is 0.
    pub fn numbers_of(&self, entry: &Entry) -> Result<Vec<f64>> {
        let words = entry.value.split([' ', '\t', ';']).filter(|word| !word.is_empty());
        words.map(number_or_flag).collect::<Option<_>>().ok_or_else(|| {
            let cause = format!("`{}` needs a number, not `{}`", entry.key, entry.value);
            self.text.error(entry.line, cause)
        })
    }

    /// A keyword's numbers. It is empty if the file does not have the keyword.
    pub fn numbers(&self, key: &str) -> Result<Vec<f64>> {
        self.find(key).map_or(Ok(Vec::new()), |entry| self.numbers_of(entry))
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        match (self.find(key), &self.numbers(key)?[..]) {
            (None, _) => Ok(None),
            (_, &[value]) => Ok(Some(value)),
            _ => Err(self.error(key, "needs one number")),
        }
    }

    pub fn required_number(&self, key: &str) -> Result<f64> {
        self.number(key)?.ok_or_else(|| self.error(key, "is missing"))
    }

    /// One of the options from 0 to `last`.
    pub fn choice(&self, key: &str, last: u8) -> Result<Option<u8>> {
        let Some(value) = self.number(key)? else { return Ok(None) };
        let option = (0..=last).find(|&option| f64::from(option) == value);
        option.map(Some).ok_or_else(|| self.error(key, format!("is {value}, not 0 to {last}")))
    }

    pub fn count(&self, key: &str) -> Result<Option<usize>> {
        let given = self.find(key).zip(self.number(key)?);
        given.map(|(entry, value)| count(&self.text, entry.line, value, key)).transpose()
    }

    /// The short table below a keyword and its line of headings.
    pub fn rows_below(&self, entry: &Entry, width: usize) -> Result<Vec<Row>> {
        let lines = self.text.lines().skip(entry.line).filter(|(_, content)| !is_remark(content));
        let mut lines = lines.take_while(|(line, _)| !self.is_entry(*line)).peekable();
        lines.next_if(|(_, content)| numbers(content).is_empty());
        let rows = lines.map(|(line, content)| Row { line, values: numbers(content) });
        let rows: Vec<Row> = rows.take_while(|row| !row.values.is_empty()).collect();
        if rows.is_empty() || rows.iter().any(|row| row.values.len() < width) {
            let cause = format!("`{}` needs rows of {width} numbers below it", entry.key);
            return Err(self.text.error(entry.line, cause));
        }
        Ok(rows)
    }

    /// The file's long table, whose rows start with `width` numbers or more. It lies below the line
    /// that starts with `heading`, if there is one.
    ///
    /// QBlade passes over a line that it cannot read. Here a damaged row is refused.
    pub fn table(&self, heading: &str, width: usize) -> Result<Vec<Row>> {
        let above = heading_line(&self.text, heading).unwrap_or(0);
        let lines = self.text.lines().skip(above);
        let lines = lines.filter(|(line, content)| !is_remark(content) && !self.is_entry(*line));
        let lines: Vec<(usize, &str)> = lines.collect();
        let is_row = |(_, content): &(usize, &str)| {
            2 * split(content).into_iter().filter_map(decimal).count() >= width
        };
        let ends = lines.iter().position(is_row).zip(lines.iter().rposition(is_row));
        let Some((first, last)) = ends else {
            let cause = format!("there is no table with rows of {width} numbers");
            return Err(self.text.error(above.max(1), cause));
        };
        let is_cut_short = lines.get(last + 1).is_some_and(|next| !numbers(next.1).is_empty());
        let lines = &lines[first..=last + usize::from(is_cut_short)];
        if let Some(&(line, _)) = lines.get(MAX_ROWS) {
            let cause = format!("the table has more than the limit of {MAX_ROWS} rows");
            return Err(self.text.error(line, cause));
        }
        let row = |&(line, content): &(usize, &str)| match numbers(content) {
            values if values.len() >= width => Ok(Row { line, values }),
            values => {
                let cause = format!("the row needs {width} numbers, but has {}", values.len());
                Err(self.text.error(line, cause))
            }
        };
        lines.iter().map(row).collect()
    }

    fn is_entry(&self, line: usize) -> bool {
        self.entries.binary_search_by_key(&line, |entry| entry.line).is_ok()
    }
}

fn is_remark(content: &str) -> bool {
    is_comment(content) || ["--", "//"].iter().any(|mark| content.trim_start().starts_with(mark))
}

fn number_or_flag(word: &str) -> Option<f64> {
    let flags = [("false", 0.0), ("true", 1.0)];
    let flag = flags.iter().find(|flag| flag.0.eq_ignore_ascii_case(word));
    flag.map(|flag| flag.1).or_else(|| decimal(word))
}

/// Reads a line, unless it is prose or a row of a table.
fn entry(line: usize, content: &str, known: &dyn Fn(&str) -> bool) -> Option<Entry> {
    if is_remark(content) {
        return None;
    }
    let words: Vec<&str> = content.split_whitespace().collect();
    let starts_comment = |word: &&str| *word == "-" || word.starts_with("//");
    let comment = words.iter().position(starts_comment).unwrap_or(words.len());
    let is_capitals = |word: &str| {
        word.contains(|c: char| c.is_ascii_uppercase())
            && word
                .chars()
                .all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_.".contains(c))
            && decimal(word).is_none()
    };
    let is_known = |i: usize| is_capitals(words[i]) && known(words[i]);
    // A name or a path may hold spaces and dashes.
    let follows_name = |&i: &usize| {
        (words[i].ends_with("NAME") || words[i].contains("FILE"))
            && (i < comment || words.get(i + 1).is_none_or(starts_comment))
            && is_known(i)
    };
    let values = words.iter().take_while(|word| number_or_flag(word).is_some()).count();
    let follows_value = |&i: &usize| i < comment && is_known(i) && words.get(i + 1) != Some(&"=");
    let is_unknown = |&i: &usize| {
        i + 1 == comment
            && words[i].len() > 3
            && words[i].starts_with(char::is_alphabetic)
            && is_capitals(words[i])
            && !words[i].contains('.')
            && (comment < words.len() || (1..=3).contains(&values))
    };
    let at = (0..words.len()).rev().filter(|&i| i > 0 || comment == 1).find(follows_name);
    let at = at.or_else(|| [values, 1, 0].into_iter().find(follows_value));
    let at = at.or_else(|| [values, 1].into_iter().find(is_unknown))?;
    let value = match at {
        0 => words[1..comment.max(1)].join(" "),
        _ => content[..words[at].as_ptr().addr() - content.as_ptr().addr()].trim().into(),
    };
    Some(Entry { line, key: words[at].into(), value: value.trim_matches('"').into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_are_told_from_names_comments_and_prose() {
        let known = ["OBJECTNAME", "DISC", "REYNOLDS", "SUBFILE", "WAKETYPE"];
        let lines = [
            ("NACA 0012 - 3   OBJECTNAME - the name", Some(("OBJECTNAME", "NACA 0012 - 3"))),
            ("DISC OBJECTNAME", Some(("OBJECTNAME", "DISC"))),
            ("60\tDISC 0-LINEAR; 1-COSINE", Some(("DISC", "60"))),
            ("REYNOLDS 1E5 2E5 - the list", Some(("REYNOLDS", "1E5 2E5"))),
            ("   SUBFILE - leave blank if unused", Some(("SUBFILE", ""))),
            ("true NEWSWITCH - not known", Some(("NEWSWITCH", "true"))),
            ("ONLY USED IF WAKETYPE = 0", None),
            ("NREL 5MW Turbine", None),
            ("1.5 3.5 13 0 0 0.5 CIRCLE", None),
        ];
        for (line, expected) in lines {
            let found = entry(1, line, &|word| known.contains(&word));
            assert_eq!(found.as_ref().map(|own| (&*own.key, &*own.value)), expected, "{line}");
        }
    }
}
