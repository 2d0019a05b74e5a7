//! Results in the JSON form that twocut writes, from any program.

use std::collections::BTreeMap;

use super::decode;
use super::json::{Object, Value, each};
use crate::formats::{Input, Ratio, Refusal, Scale, quoted, refusal};
use crate::{Batch, Direction, Pattern, PatternType, Pieces, Stack, Strip};

/// A pattern or a plan as someone gives it: in the user's units, and not yet checked.
#[derive(Clone, Debug)]
pub struct Claim {
    is_plan: bool,
    patterns: Vec<Claimed>,
    /// What the file says of itself. Only the patterns are needed, so anything else may be missing.
    pub(in crate::formats) pattern_type: Option<PatternType>,
    pub(in crate::formats) has_skipped: bool,
    pub(in crate::formats) value: Option<Ratio>,
    pub(in crate::formats) sheets: Option<Ratio>,
    pub(in crate::formats) cost: Option<Ratio>,
}

#[derive(Clone, Debug)]
struct Claimed {
    size: usize,
    sheets: u64,
    first_cut: Direction,
    strips: Vec<ClaimedStrip>,
}

#[derive(Clone, Debug)]
struct ClaimedStrip {
    own: Part,
    group: Option<u32>,
    stacks: Option<Vec<Part>>,
}

/// A strip's width or a stack's length, and what else both have.
#[derive(Clone, Debug)]
struct Part {
    size: Ratio,
    repeat: u64,
    pieces: Vec<Pieces>,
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
            pattern_type: root.optional("pattern_type", |value| {
                let name = value.text()?;
                name.parse().map_err(|error| refusal!("{error}, not {}", quoted(&name)))
            })?,
            has_skipped: root.optional("skipped", Value::list).is_ok_and(|list| list.is_some()),
            value: number("value"),
            sheets: number("sheets"),
            cost: number("cost"),
        })
    }

    /// Whether it is a plan for a whole order, and not a pattern for one sheet.
    pub fn is_plan(&self) -> bool {
        self.is_plan
    }

    /// The widths and lengths that need a finer scale than this one.
    pub(in crate::formats) fn sizes_between_steps(&self, scale: Scale) -> Vec<Ratio> {
        let strips = self.patterns.iter().flat_map(|pattern| &pattern.strips);
        let parts = strips.flat_map(|strip| strip.stacks.iter().flatten().chain([&strip.own]));
        parts.map(|part| part.size).filter(|&size| scale.nearly_steps(size).is_none()).collect()
    }

    /// Refuses a strip whose `pieces` are not those of its `stacks`.
    pub(in crate::formats) fn check_lists(&self) -> Result<(), Refusal> {
        for (number, pattern) in self.patterns.iter().enumerate() {
            for (index, strip) in pattern.strips.iter().enumerate() {
                let Some(item) = strip.disputed_item() else { continue };
                let refusal =
                    refusal!("the pieces and the stacks of strip {index} disagree on item {item}");
                return Err(if self.is_plan {
                    refusal.at(format!("pattern {number}"))
                } else {
                    refusal
                });
            }
        }
        Ok(())
    }

    /// A size that has too many steps to count fits no sheet, and stays that way.
    pub(in crate::formats) fn in_steps(&self, scale: Scale) -> Vec<Batch> {
        let steps = |part: &Part| scale.nearly_steps(part.size).unwrap_or(u64::MAX);
        let stack = |part: &Part| Stack::new(steps(part), part.repeat, part.pieces.iter().copied());
        let strip = |ClaimedStrip { own, group, stacks }: &ClaimedStrip| {
            let strip = match stacks {
                Some(stacks) => Strip::of_stacks(steps(own), own.repeat, stacks.iter().map(stack)),
                None => Strip::new(steps(own), own.repeat, own.pieces.iter().copied()),
            };
            group.iter().copied().fold(strip, Strip::in_group)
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

impl ClaimedStrip {
    fn disputed_item(&self) -> Option<usize> {
        let mut totals = BTreeMap::<_, [u128; 2]>::new();
        let stacks = self.stacks.as_ref()?.iter().map(|stack| (1, stack, stack.repeat));
        for (list, part, times) in stacks.chain([(0, &self.own, 1)]) {
            for lot in &part.pieces {
                let total = &mut totals.entry((lot.item(), lot.rotated())).or_default()[list];
                *total = total.saturating_add(u128::from(lot.count()) * u128::from(times));
            }
        }
        totals.into_iter().find(|(_, totals)| totals[0] != totals[1]).map(|(key, _)| key.0)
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
        strip.allow_only(&["width", "repeat", "pieces", "stacks", "group"])?;
        let stack = |value: Value| {
            let stack = value.object()?;
            stack.allow_only(&["length", "repeat", "pieces"])?;
            part(&stack, "length")
        };
        let stacks = strip.optional("stacks", Value::list)?.map(|list| each(list, "stack", stack));
        let group =
            strip.optional("group", Value::count)?.map(|own| own.try_into().unwrap_or(u32::MAX));
        Ok(ClaimedStrip { own: part(&strip, "width")?, group, stacks: stacks.transpose()? })
    })?;
    Ok(Claimed { size: 0, sheets: 1, first_cut, strips })
}

fn part(object: &Object, size: &str) -> Result<Part, Refusal> {
    Ok(Part {
        pieces: each(object.required("pieces", Value::list)?, "piece", pieces)?,
        size: object.required(size, Value::number)?,
        repeat: object.optional("repeat", Value::count)?.unwrap_or(1),
    })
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
