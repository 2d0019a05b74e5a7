//! The `.2bp` files of Berkey and Wang and of Martello and Vigo. They give a height before a width,
//! and the width is our length.

use super::numbers::{Line, chosen, cut_list, lines};
use crate::read::hints::Hints;
use crate::read::table::columns::Columns;
use crate::read::table::role::Role;
use crate::{CutList, Refusal, refusal};

pub(super) fn is_one(text: &str) -> bool {
    text.trim_start().lines().next().is_some_and(|first| {
        first.to_ascii_uppercase().contains("PROBLEM CLASS")
            && first.starts_with(|c: char| c.is_ascii_digit())
    })
}

pub(super) fn read(text: &str, hints: Hints) -> Result<CutList, Refusal> {
    let (lines, mut instances) = (lines(text)?, Vec::new());
    let mut rest = lines.as_slice();
    while let [first, ..] = rest {
        let damaged = || {
            refusal!("expected a class, a count, a number, the sheet, and as many pairs of sizes as that count").at(format!("line {}", first.number))
        };
        let [_, count, _, sheet, after @ ..] = rest else { return Err(damaged()) };
        let split = count.words[0].parse().ok().and_then(|count| after.split_at_checked(count));
        let is_pair = |line: &Line| line.words.len() == 2;
        let (rows, after) = split
            .filter(|(rows, _)| is_pair(sheet) && rows.iter().all(is_pair))
            .ok_or_else(damaged)?;
        instances.push(([sheet.words[1], sheet.words[0]], rows));
        rest = after;
    }
    let &(sheet, rows) = chosen(&instances, hints)?;
    let roles = match &hints.settings.columns {
        Some(Columns::InOrder(roles)) if roles.len() == 2 => roles.as_slice(),
        Some(_) => return Err(refusal!("the rows have 2 numbers")),
        None => &[Some(Role::Width), Some(Role::Length)],
    };
    cut_list(sheet, rows, roles, Vec::new(), hints)
}
