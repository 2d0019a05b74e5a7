//! Results in the JSON form that twocut writes, from any program.

use super::decode;
use super::json::{Object, Value, each};
use crate::formats::{Input, Ratio, Refusal, Scale, quoted, refusal};
use crate::{Batch, Direction, Pattern, Pieces, Strip};

/// A pattern or a plan as someone gives it: in the user's units, and not yet checked.
#[derive(Clone, Debug)]
pub struct Claim {
    is_plan: bool,
    patterns: Vec<Claimed>,
    /// What the file says of itself. Only the patterns are needed, so anything else may be missing.
    pub(in crate::formats) value: Option<Ratio>,
    pub(in crate::formats) sheets: Option<Ratio>,
    pub(in crate::formats) cost: Option<Ratio>,
}

#[derive(Clone, Debug)]
struct Claimed {
    size: usize,
    sheets: u64,
    first_cut: Direction,
    /// `(width, repeat, pieces)`
    strips: Vec<(Ratio, u64, Vec<Pieces>)>,
}

impl Claim {
    /// Reads a result. A pattern needs only `first_cut` and `strips`, and a plan only `patterns`.
    ///
    /// # Errors
    /// It is not such JSON.
    pub fn read(input: &Input) -> Result<Self, Refusal> {
        input.main.read(|bytes| Self::parse(&decode::text(bytes, None)?.0))
    }

    fn parse(text: &str) -> Result<Self, Refusal> {
        let root = Value::parse(text)?.object()?;
        root.check_version()?;
        let plan = root.optional("patterns", Value::list)?;
        let number = |key| root.optional(key, Value::number).unwrap_or(None);
        Ok(Self {
            is_plan: plan.is_some(),
            patterns: match plan {
                Some(patterns) => each(patterns, "pattern", |value| batch(&value.object()?))?,
                None => vec![pattern(&root)?],
            },
            value: number("value"),
            sheets: number("sheets"),
            cost: number("cost"),
        })
    }

    /// Whether it is a plan for a whole order, and not a pattern for one sheet.
    pub fn is_plan(&self) -> bool {
        self.is_plan
    }

    /// The widths that need a finer scale than this one.
    pub(in crate::formats) fn widths_between_steps(&self, scale: Scale) -> Vec<Ratio> {
        let widths = self.patterns.iter().flat_map(|pattern| &pattern.strips).map(|strip| strip.0);
        widths.filter(|&width| scale.nearly_steps(width).is_none()).collect()
    }

    /// A width that has too many steps to count fits no sheet, and stays that way.
    pub(in crate::formats) fn in_steps(&self, scale: Scale) -> Vec<Batch> {
        let strip = |(width, repeat, pieces): &(Ratio, u64, Vec<Pieces>)| {
            Strip::new(
                scale.nearly_steps(*width).unwrap_or(u64::MAX),
                *repeat,
                pieces.iter().copied(),
            )
        };
        let batch = |claimed: &Claimed| {
            Batch::new(
                claimed.size,
                Pattern::new(claimed.first_cut, claimed.strips.iter().map(strip)),
                claimed.sheets,
            )
        };
        self.patterns.iter().map(batch).collect()
    }
}

fn position(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

fn batch(object: &Object) -> Result<Claimed, Refusal> {
    Ok(Claimed {
        size: object.optional("sheet", Value::count)?.map_or(0, position),
        sheets: object.optional("sheets", Value::count)?.unwrap_or(1),
        ..pattern(object)?
    })
}

fn pattern(object: &Object) -> Result<Claimed, Refusal> {
    let first_cut = object.required("first_cut", |value| match value.text()?.as_str() {
        "length" => Ok(Direction::Length),
        "width" => Ok(Direction::Width),
        other => Err(refusal!("expected \"length\" or \"width\", not {}", quoted(other))),
    })?;
    let strips = each(object.required("strips", Value::list)?, "strip", |value| {
        let strip = value.object()?;
        strip.allow_only(&["width", "repeat", "pieces"])?;
        let pieces = each(strip.required("pieces", Value::list)?, "piece", pieces)?;
        Ok((
            strip.required("width", Value::number)?,
            strip.optional("repeat", Value::count)?.unwrap_or(1),
            pieces,
        ))
    })?;
    Ok(Claimed { size: 0, sheets: 1, first_cut, strips })
}

fn pieces(value: Value) -> Result<Pieces, Refusal> {
    let group = value.object()?;
    group.allow_only(&["item", "count", "rotated"])?;
    Ok(Pieces::new(
        position(group.required("item", Value::count)?),
        group.optional("count", Value::count)?.unwrap_or(1),
        group.optional("rotated", Value::flag)?.unwrap_or(false),
    ))
}
