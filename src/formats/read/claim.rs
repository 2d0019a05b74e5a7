//! Results from any program: in the JSON form that twocut writes, or as a table of coordinates.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use twocut_problem::{Batch, Direction, MAX_STAGES, Panel, Pattern, PatternType, Pieces};

use super::decode;
use super::piece_table::{self, ListedSheet};
use crate::json::result::{PatternJson, PiecesJson, ResultJson, StackJson, StripJson};
use crate::json::settings::SettingsJson;
use crate::json::values::{Count, Flag, Raw};
use crate::json::{check_version, parse, parse_each, required};
use crate::{Input, Ratio, Refusal, Scale, Scope, Setting, quoted, refusal};

/// The first cuts of a pattern run one of these ways.
const WAYS: &str = "\"length\" or \"width\"";

/// A pattern or a plan as someone gives it: in the user's units, and not yet checked.
#[derive(Clone, Debug)]
pub struct Claim {
    is_plan: bool,
    patterns: Vec<ClaimedPattern>,
    /// The sheets of a table, which it has in place of patterns. There is at least one.
    pub(crate) table: Option<Vec<ListedSheet>>,
    /// The type that the file states, if it does.
    pub(crate) pattern_type: Option<PatternType>,
    /// Whether the file tells what it was made under.
    pub(crate) has_settings: bool,
    pub(crate) rules: Vec<(Setting, String)>,
    pub(crate) selection: Vec<(Setting, String)>,
    /// The items that a partial plan leaves uncut, each with its number of pieces.
    pub(crate) uncut: Vec<(usize, u64)>,
    /// The figures as the file writes them.
    pub(crate) stated: ResultJson<Raw>,
}

#[derive(Clone, Debug)]
struct ClaimedPattern {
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

impl Claim {
    /// Reads a result. In JSON a pattern needs only `first_cut` and `strips`, and a plan only `patterns`. A table needs
    /// only the `x`, `y`, `length` and `width` of its pieces, and may be PackingSolver's solution.
    ///
    /// # Errors
    /// It is neither.
    pub fn read(input: &Input) -> Result<Self, Refusal> {
        let text = input.main.read(|bytes| decode::text(bytes, None))?.text;
        if text.trim_start().starts_with(['{', '[']) {
            return input.main.read(|_| Self::parse(&text));
        }
        let mut sheets = piece_table::read(&input.main)?;
        if sheets.is_empty() {
            sheets.push(ListedSheet { copies: 1, ..ListedSheet::default() });
        }
        let is_plan = sheets.len() > 1 || sheets[0].copies != 1;
        Ok(Self { is_plan, table: Some(sheets), ..Self::parse(r#"{"patterns": []}"#)? })
    }

    fn parse(text: &str) -> Result<Self, Refusal> {
        check_version(text)?;
        let mut stated: ResultJson<Raw> = parse(text)?;
        // The value of a priced column is that of its duals, which the instance does not have.
        stated.value.take_if(|_| stated.column.is_some());
        let texts = |settings: Option<SettingsJson>, scope, key| {
            settings.unwrap_or_default().texts(scope).map_err(|refusal| refusal.at(key))
        };
        let pattern_type = |name: &String| {
            name.parse().map_err(|error| refusal!("pattern_type: {error}, not {}", quoted(name)))
        };
        let uncut = stated.uncut.iter().flatten().map(pieces);
        Ok(Self {
            uncut: uncut.map(|lot| (lot.item(), lot.count())).collect(),
            is_plan: stated.patterns.is_some(),
            patterns: match stated.patterns.take() {
                Some(patterns) => parse_each(patterns, "pattern", |raw| pattern(raw.written()))?,
                None => vec![ClaimedPattern { size: 0, sheets: 1, ..pattern(text)? }],
            },
            pattern_type: stated.pattern_type.as_ref().map(pattern_type).transpose()?,
            table: None,
            has_settings: stated.settings.is_some(),
            rules: texts(stated.settings.take(), Scope::Rule, "settings")?,
            selection: texts(stated.selection.take(), Scope::Selection, "selection")?,
            stated,
        })
    }

    /// Whether it is a plan for a whole order, and not a pattern for one sheet. A table is if it has several sheets.
    pub fn is_plan(&self) -> bool {
        self.is_plan
    }

    /// The widths, lengths and coordinates that need a finer scale than this one.
    pub(crate) fn sizes_between_steps(&self, scale: Scale) -> Vec<Ratio> {
        let mut open = Vec::from_iter(self.patterns.iter().flat_map(|pattern| &pattern.strips));
        let panels = std::iter::from_fn(|| {
            open.pop().inspect(|panel| open.extend(panel.panels.iter().flatten()))
        });
        let pieces = self.table.iter().flatten().flat_map(|sheet| &sheet.pieces);
        let sizes = panels.map(|panel| panel.size).chain(pieces.flat_map(|piece| piece.corner));
        sizes.filter(|&size| scale.nearly_steps(size).is_none()).collect()
    }

    /// Refuses a strip or a stack whose `pieces` are not those of the panels in it.
    pub(crate) fn check_lists(&self) -> Result<(), Refusal> {
        let check = |pattern: &ClaimedPattern| check_lists(&pattern.strips, "strip", "stack");
        match self.is_plan {
            true => parse_each(&self.patterns, "pattern", check).map(drop),
            false => check(&self.patterns[0]),
        }
    }

    pub(crate) fn in_steps(&self, scale: Scale) -> Vec<Batch> {
        let batch = |claimed: &ClaimedPattern| {
            let strips = claimed.strips.iter().map(|strip| strip.in_steps(scale));
            Batch::new(claimed.size, Pattern::of(claimed.first_cut, strips), claimed.sheets)
        };
        self.patterns.iter().map(batch).collect()
    }
}

/// `noun` is what the panels are called, and `inner_noun` those in them.
fn check_lists(panels: &[ClaimedPanel], noun: &str, inner_noun: &str) -> Result<(), Refusal> {
    for (index, panel) in panels.iter().enumerate() {
        if let Some(item) = panel.disputed_item() {
            let lists = format!("the pieces and the {inner_noun}s of {noun} {index}");
            return Err(refusal!("{lists} disagree on item {item}"));
        }
        check_lists(panel.panels.as_deref().unwrap_or_default(), inner_noun, noun)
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
                Panel::of(size, self.repeat, panels.iter().map(|panel| panel.in_steps(scale)))
            }
            None => Panel::row(size, self.repeat, self.pieces.iter().copied()),
        };
        Panel { group: self.group, ..panel }
    }

    /// An item of which it lists other pieces than the panels in it have.
    fn disputed_item(&self) -> Option<usize> {
        let inside = totals(self.panels.as_ref()?.iter().map(|panel| (panel, panel.repeat)));
        let listed = totals([(self, 1)]);
        let mut lots = inside.keys().chain(listed.keys());
        lots.find(|lot| inside.get(lot) != listed.get(lot)).map(|&(item, _)| item)
    }
}

/// The pieces of each item and turn in these panels, each taken so many times.
fn totals<'a>(
    panels: impl IntoIterator<Item = (&'a ClaimedPanel, u64)>,
) -> BTreeMap<(usize, bool), u128> {
    let mut totals = BTreeMap::<_, u128>::new();
    for (panel, times) in panels {
        for lot in panel.pieces.iter().filter(|lot| lot.count() > 0 && times > 0) {
            let total = totals.entry((lot.item(), lot.rotated())).or_default();
            *total = total.saturating_add(u128::from(lot.count()) * u128::from(times));
        }
    }
    totals
}

fn position(Count(number): Count) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

fn one_by_default(count: Option<Count>) -> u64 {
    count.map_or(1, |Count(count)| count)
}

fn pattern(text: &str) -> Result<ClaimedPattern, Refusal> {
    let json: PatternJson<&RawValue> = parse(text)?;
    let first_cut = match required(json.first_cut, "first_cut")?.as_str() {
        "length" => Direction::Length,
        "width" => Direction::Width,
        other => return Err(refusal!("first_cut: expected {WAYS}, not {}", quoted(other))),
    };
    let too_deep = too_deep();
    // The place of a panel that is too deep would take pages to name.
    let strips = strips(required(json.strips, "strips")?, 1)
        .map_err(|refusal| if refusal.cause() == too_deep.cause() { too_deep } else { refusal })?;
    let size = json.sheet.map_or(0, position);
    Ok(ClaimedPattern { size, sheets: one_by_default(json.sheets), first_cut, strips })
}

fn too_deep() -> Refusal {
    refusal!("the strips and stacks nest too deep: a pattern has at most {MAX_STAGES} stages")
}

/// The strips of this stage of cuts, counted from 1.
fn strips(all: Vec<&RawValue>, stage: usize) -> Result<Vec<ClaimedPanel>, Refusal> {
    parse_each(all, "strip", |raw| {
        let json: StripJson<&RawValue> = parse(raw.get())?;
        let group = json.group.filter(|_| stage == 1);
        Ok(ClaimedPanel {
            size: required(json.width, "width")?,
            repeat: one_by_default(json.repeat),
            pieces: required(json.pieces, "pieces")?.iter().map(pieces).collect(),
            panels: json.stacks.map(|all| stacks(all, stage + 1)).transpose()?,
            group: group.map(|Count(group)| group.try_into().unwrap_or(u32::MAX)),
        })
    })
}

fn stacks(all: Vec<StackJson<&RawValue>>, stage: usize) -> Result<Vec<ClaimedPanel>, Refusal> {
    if stage >= MAX_STAGES {
        return Err(too_deep());
    }
    parse_each(all, "stack", |json| {
        Ok(ClaimedPanel {
            size: required(json.length, "length")?,
            repeat: one_by_default(json.repeat),
            pieces: required(json.pieces, "pieces")?.iter().map(pieces).collect(),
            panels: json.strips.map(|all| strips(all, stage + 1)).transpose()?,
            group: None,
        })
    })
}

fn pieces(json: &PiecesJson) -> Pieces {
    let is_rotated = matches!(json.rotated, Some(Flag(true)));
    Pieces::new(position(json.item), one_by_default(json.count), is_rotated)
}
