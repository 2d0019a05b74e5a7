//! Patterns in the form that `solve --json` writes.

use super::json::Value;
use crate::io::{Ratio, Refusal, Scale, quoted, refusal};
use crate::{Direction, Pattern, Pieces, Strip};

/// A pattern whose widths are still in the user's units.
#[derive(Debug)]
pub(crate) struct DraftPattern {
    first_cut: Direction,
    /// `(width, repeat, pieces)`
    strips: Vec<(Ratio, u64, Vec<Pieces>)>,
    /// The value that the file claims.
    pub value: Option<Ratio>,
}

pub(super) fn read(text: &str) -> Result<DraftPattern, Refusal> {
    let root = Value::parse(text)?.object()?;
    root.check_version()?;
    let first_cut = root.required("first_cut", |value| match value.text()?.as_str() {
        "length" => Ok(Direction::Length),
        "width" => Ok(Direction::Width),
        other => Err(refusal!("expected \"length\" or \"width\", not {}", quoted(other))),
    })?;
    let strips = each(root.required("strips", Value::list)?, "strip", |value| {
        let strip = value.object()?;
        strip.allow_only(&["width", "repeat", "pieces"])?;
        let pieces = each(strip.required("pieces", Value::list)?, "piece", pieces)?;
        Ok((
            strip.required("width", Value::number)?,
            strip.optional("repeat", Value::count)?.unwrap_or(1),
            pieces,
        ))
    })?;
    // Only the strips are needed, so a claim that is not a number is no claim.
    Ok(DraftPattern {
        first_cut,
        strips,
        value: root.optional("value", Value::number).unwrap_or(None),
    })
}

fn each<'a, T>(
    values: impl Iterator<Item = Value<'a>>,
    noun: &str,
    read: impl Fn(Value<'a>) -> Result<T, Refusal>,
) -> Result<Vec<T>, Refusal> {
    values
        .enumerate()
        .map(|(index, value)| read(value).map_err(|refusal| refusal.at(format!("{noun} {index}"))))
        .collect()
}

fn pieces(value: Value) -> Result<Pieces, Refusal> {
    let group = value.object()?;
    group.allow_only(&["item", "count", "rotated"])?;
    Ok(Pieces::new(
        usize::try_from(group.required("item", Value::count)?).unwrap_or(usize::MAX),
        group.optional("count", Value::count)?.unwrap_or(1),
        group.optional("rotated", Value::flag)?.unwrap_or(false),
    ))
}

/// A width in whole steps. One that is a whole number of them to eleven decimals counts as that:
/// it is a third, say, or has been through someone's floats.
fn steps(width: Ratio, scale: Scale) -> Option<u64> {
    let step = scale.show(1_u64).approximate();
    let nearest = (width.approximate() / step).round();
    let is_near = (nearest * step - width.approximate()).abs() < 1e-11;
    scale.steps(width).or(is_near.then_some(nearest as u64))
}

impl DraftPattern {
    /// The widths that need a finer scale than this one.
    pub fn widths_between_steps(&self, scale: Scale) -> Vec<Ratio> {
        self.strips
            .iter()
            .map(|strip| strip.0)
            .filter(|&width| steps(width, scale).is_none())
            .collect()
    }

    /// A width that has too many steps to count fits no sheet, and stays that way.
    pub fn in_steps(&self, scale: Scale) -> Pattern {
        let strips = self.strips.iter().map(|(width, repeat, pieces)| {
            Strip::new(steps(*width, scale).unwrap_or(u64::MAX), *repeat, pieces.iter().copied())
        });
        Pattern::new(self.first_cut, strips)
    }
}
