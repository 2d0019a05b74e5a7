//! Results in the JSON form that twocut writes, from any program.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::decode;
use super::json::{Object, Value, each};
use crate::{Input, Ratio, Refusal, Scale, quoted, refusal};
use twocut_problem::{Batch, Direction, MAX_STAGES, Panel, Pattern, PatternType, Pieces};

/// A pattern or a plan as someone gives it: in the user's units, and not yet checked.
#[derive(Clone, Debug)]
pub struct Claim {
    is_plan: bool,
    patterns: Vec<Claimed>,
    /// What the file says of itself. Only the patterns are needed, so anything else may be missing.
    pub(crate) pattern_type: Option<PatternType>,
    pub(crate) has_skipped: bool,
    pub(crate) uncut: Vec<(usize, u64)>,
    pub(crate) value: Option<Ratio>,
    pub(crate) sheets: Option<Ratio>,
    pub(crate) cost: Option<Ratio>,
    pub(crate) stated: Stated,
}

/// What a result says is proved, and how long that took.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    pub is_optimal: bool,
    pub bound: Option<Ratio>,
    pub any_cut_bound: Option<Ratio>,
    pub fewest_sheets: bool,
    pub cost_bound: Option<Ratio>,
    pub length_bound: Option<Ratio>,
    pub lp_bound: Option<Ratio>,
    pub seconds: Option<Ratio>,
}

#[derive(Clone, Debug)]
struct Claimed {
    size: usize,
    sheets: u64,
    first_cut: Direction,
    strips: Vec<ClaimedPanel>,
}

/// A strip or a stack.
#[derive(Clone, Debug)]
struct ClaimedPanel {
    size: Ratio,
    repeat: u64,
    pieces: Vec<Pieces>,
    panels: Option<Vec<ClaimedPanel>>,
    group: Option<u32>,
}

/// What a panel of this stage is called, the key of its size, and that of the panels in it.
fn words(stage: usize) -> [&'static str; 3] {
    if stage.is_multiple_of(2) {
        ["stack", "length", "strips"]
    } else {
        ["strip", "width", "stacks"]
    }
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
            uncut: each(
                root.optional("uncut", Value::list)?.into_iter().flatten(),
                "uncut",
                |own| pieces(own).map(|lot| (lot.item(), lot.count())),
            )?,
            value: number("value"),
            sheets: number("sheets"),
            cost: number("cost"),
            stated: Stated {
                is_optimal: root
                    .optional("status", Value::text)
                    .is_ok_and(|own| own.as_deref() == Some("optimal")),
                bound: number("bound"),
                any_cut_bound: number("any_cut_bound"),
                fewest_sheets: matches!(
                    root.optional("fewest_sheets", Value::flag),
                    Ok(Some(true))
                ),
                cost_bound: number("cost_bound"),
                length_bound: number("length_bound"),
                lp_bound: number("lp_bound"),
                seconds: number("seconds"),
            },
        })
    }

    /// Whether it is a plan for a whole order, and not a pattern for one sheet.
    pub fn is_plan(&self) -> bool {
        self.is_plan
    }

    /// The widths and lengths that need a finer scale than this one.
    pub(crate) fn sizes_between_steps(&self, scale: Scale) -> Vec<Ratio> {
        let mut open = Vec::from_iter(self.patterns.iter().flat_map(|pattern| &pattern.strips));
        let panels = std::iter::from_fn(|| {
            open.pop().inspect(|own| open.extend(own.panels.iter().flatten()))
        });
        panels.map(|panel| panel.size).filter(|&size| scale.nearly_steps(size).is_none()).collect()
    }

    /// Refuses a strip or a stack whose `pieces` are not those of the panels in it.
    pub(crate) fn check_lists(&self) -> Result<(), Refusal> {
        for (number, pattern) in self.patterns.iter().enumerate() {
            let place = |refusal: Refusal| {
                if self.is_plan { refusal.at(format!("pattern {number}")) } else { refusal }
            };
            check_lists(&pattern.strips, 1).map_err(place)?;
        }
        Ok(())
    }

    pub(crate) fn in_steps(&self, scale: Scale) -> Vec<Batch> {
        let batch = |claimed: &Claimed| {
            let strips = claimed.strips.iter().map(|strip| strip.in_steps(scale));
            Batch::new(claimed.size, Pattern::of(claimed.first_cut, strips), claimed.sheets)
        };
        self.patterns.iter().map(batch).collect()
    }
}

fn check_lists(panels: &[ClaimedPanel], stage: usize) -> Result<(), Refusal> {
    let [noun, _, inside] = words(stage);
    for (index, panel) in panels.iter().enumerate() {
        if let Some(item) = panel.disputed_item() {
            return Err(refusal!(
                "the pieces and the {inside} of {noun} {index} disagree on item {item}"
            ));
        }
        check_lists(panel.panels.as_deref().unwrap_or_default(), stage + 1)
            .map_err(|refusal| refusal.at(format!("{noun} {index}")))?;
    }
    Ok(())
}

impl ClaimedPanel {
    /// A size that has too many steps to count fits no sheet, and stays that way.
    fn in_steps(&self, scale: Scale) -> Panel {
        let size = scale.nearly_steps(self.size).unwrap_or(u64::MAX);
        let panel = match &self.panels {
            Some(panels) => {
                Panel::of(size, self.repeat, panels.iter().map(|own| own.in_steps(scale)))
            }
            None => Panel::row(size, self.repeat, self.pieces.iter().copied()),
        };
        Panel { group: self.group, ..panel }
    }

    fn disputed_item(&self) -> Option<usize> {
        let mut totals = BTreeMap::<_, [u128; 2]>::new();
        let inside = self.panels.as_ref()?.iter().map(|own| (1, own, own.repeat));
        for (list, panel, times) in inside.chain([(0, self, 1)]) {
            for lot in &panel.pieces {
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
    let is_too_deep = Cell::new(false);
    let strips =
        each(object.required("strips", Value::list)?, "strip", |own| panel(own, 1, &is_too_deep))?;
    if is_too_deep.get() {
        return Err(refusal!(
            "the strips and stacks nest too deep: a pattern has at most {MAX_STAGES} stages"
        ));
    }
    Ok(Claimed { size: 0, sheets: 1, first_cut, strips })
}

/// It leaves out panels beyond the limit and sets a flag, as their place would take pages to name.
fn panel(value: Value, stage: usize, is_too_deep: &Cell<bool>) -> Result<ClaimedPanel, Refusal> {
    let (object, [_, size, inside]) = (value.object()?, words(stage));
    object
        .allow_only(&[size, "repeat", "pieces", inside, "group"][..4 + usize::from(stage == 1)])?;
    let panels = object.optional(inside, Value::list)?;
    is_too_deep.set(is_too_deep.get() || (panels.is_some() && stage + 1 >= MAX_STAGES));
    let read = |list| each(list, words(stage + 1)[0], |own| panel(own, stage + 1, is_too_deep));
    Ok(ClaimedPanel {
        panels: panels.filter(|_| !is_too_deep.get()).map(read).transpose()?,
        group: object
            .optional("group", Value::count)?
            .map(|own| own.try_into().unwrap_or(u32::MAX)),
        pieces: each(object.required("pieces", Value::list)?, "piece", pieces)?,
        size: object.required(size, Value::number)?,
        repeat: object.optional("repeat", Value::count)?.unwrap_or(1),
    })
}

fn pieces(value: Value) -> Result<Pieces, Refusal> {
    let lot = value.object()?;
    lot.allow_only(&["item", "count", "rotated"])?;
    Ok(Pieces::new(
        position(lot.required("item", Value::count)?),
        lot.optional("count", Value::count)?.unwrap_or(1),
        lot.optional("rotated", Value::flag)?.unwrap_or(false),
    ))
}
