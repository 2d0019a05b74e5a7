//! Brings sizes to one unit, and sizes, values and costs to the whole steps that the solver counts in.

use twocut_problem::{Defect, Form, MAX_SIDE, MAX_VALUE, Sheet, StockSheet};

use super::units::{LONG_IN_MM, settle_unit};
use crate::materials::Chosen;
use crate::{
    Entry, Measure, Note, Ratio, Refusal, Scale, Setting, Settings, Unit, banding, note, refusal,
};

/// Messages call the sides by these names.
const SIDE_NAMES: [&str; 2] = ["length", "width"];

/// Where a number comes from, so that a refusal can name it.
#[derive(Clone, Copy)]
enum Origin<'a> {
    Setting(Setting),
    Field(&'a Entry, &'static str),
    /// The result that is being checked.
    Result,
}

impl Origin<'_> {
    fn place(self, refusal: Refusal) -> Refusal {
        match self {
            Self::Setting(setting) => {
                refusal.at(format!("the {}", setting.name().replace('_', " ")))
            }
            Self::Field(entry, field) => refusal.at_field(entry, field),
            Self::Result => refusal.at("a size in the result"),
        }
    }
}

/// A job's sizes in one unit, and the scale in which they are all whole.
pub(super) struct Sizes {
    pub unit: Option<Unit>,
    pub scale: Scale,
    /// The sides of each sheet. A bar is 1 wide.
    pub sheets: Vec<[Ratio; 2]>,
    /// The sides of each item as the solver takes them. On a bar it is 1 wide.
    pub items: Vec<[Ratio; 2]>,
    /// As [`Job::parts`](crate::Job::parts).
    pub parts: Vec<[[Ratio; 2]; 2]>,
}

/// The rounded amount of a size that a program has computed and printed in full.
fn rounded(size: Measure) -> Option<Ratio> {
    size.amount.as_measured().filter(|_| size.amount.is_printed_float())
}

fn in_unit(size: Measure, unit: Option<Unit>) -> Option<Ratio> {
    Measure { amount: rounded(size).unwrap_or(size.amount), ..size }.in_unit(unit)
}

fn sides_in_unit(
    entry: &Entry,
    sides: [Measure; 2],
    unit: Option<Unit>,
) -> Result<[Ratio; 2], Refusal> {
    let side = |side: usize| match in_unit(sides[side], unit) {
        None => Err(refusal!("it is too large").at_field(entry, SIDE_NAMES[side])),
        Some(amount) if amount == Ratio::ZERO => {
            Err(refusal!("a size must be above 0").at_field(entry, SIDE_NAMES[side]))
        }
        Some(amount) => Ok(amount),
    };
    Ok([side(0)?, side(1)?])
}

/// The sizes besides the sides that must be whole steps. A band's thickness need not be, as it only changes the sides.
fn other_sizes<'a>(sheets: &[&'a Entry], settings: &Settings) -> Vec<(Measure, Origin<'a>)> {
    let mut sizes = Vec::new();
    for &setting in Setting::ALL.iter().filter(|&&setting| setting != Setting::EdgeThickness) {
        sizes.extend(
            settings.sizes_of_saw(setting).iter().map(|&size| (size, Origin::Setting(setting))),
        );
    }
    for sheet in sheets {
        sizes.extend(
            sheet.margins.iter().flatten().map(|&size| (size, Origin::Field(sheet, "margin"))),
        );
        sizes.extend(
            sheet.defects.iter().flatten().map(|&size| (size, Origin::Field(sheet, "defect"))),
        );
    }
    sizes
}

impl Sizes {
    /// The steps are also fine enough for the `claimed` sizes of a result, which are in the job's unit.
    pub fn new(
        chosen: &Chosen,
        settings: &Settings,
        claimed: &[Ratio],
        notes: &mut Vec<Note>,
    ) -> Result<Self, Refusal> {
        let others = other_sizes(&chosen.sheets, settings);
        let mut written = Vec::from_iter(others.iter().map(|&(size, _)| size));
        let unit = settle_unit(chosen, &written, settings.unit, notes)?;
        let mut amounts = Vec::new();
        for (size, origin) in others {
            let amount =
                in_unit(size, unit).ok_or_else(|| origin.place(refusal!("it is too large")))?;
            amounts.push((amount, origin));
        }
        let sides = |entry: &&Entry| sides_in_unit(entry, entry.sides, unit);
        let sheets: Vec<_> = chosen.sheets.iter().map(sides).collect::<Result<_, _>>()?;
        let mut items: Vec<_> = chosen.items.iter().map(sides).collect::<Result<_, _>>()?;

        let entries = || chosen.sheets.iter().chain(&chosen.items);
        written.extend(entries().flat_map(|entry| entry.sides));
        written.extend(chosen.items.iter().filter_map(|item| item.finished).flatten());
        written.retain(|size| size.amount.without_noise().is_none());
        if let Some((from, to)) =
            written.iter().find_map(|&size| Some((size.amount, rounded(size)?)))
        {
            notes.push(note!("sizes such as {from} were rounded, to {to}"));
        }

        notes.extend(banding::note(&chosen.items, settings));
        let is_in_mm = items.as_flattened().iter().any(|side| side.approximate() >= LONG_IN_MM);
        let mut parts = Vec::new();
        for ((item, cut), &is_on_bars) in chosen.items.iter().zip(&mut items).zip(&chosen.on_bars) {
            let finished = sides_in_unit(item, item.finished.unwrap_or(item.sides), unit)?;
            if settings.deduct_edges && item.finished.is_none() {
                banding::deduct(item, cut, unit, is_in_mm, settings)?;
            }
            parts.push([*cut, finished]);
            if is_on_bars {
                cut[1] = Ratio::whole(1);
            }
        }

        for (entry, sides) in entries().zip(sheets.iter().chain(&items)) {
            amounts
                .extend([0, 1].map(|side| (sides[side], Origin::Field(entry, SIDE_NAMES[side]))));
        }
        let scale = coarsest_scale(&amounts, claimed, MAX_SIDE)?;
        Ok(Self { unit, scale, sheets, items, parts })
    }

    /// The steps of a margin, a defect or a size of the saw. [`new`](Self::new) has checked that they are whole.
    pub fn steps_of(&self, size: Measure) -> u64 {
        in_unit(size, self.unit).map_or(u64::MAX, |amount| self.steps(amount))
    }

    /// The steps of a side.
    pub fn steps(&self, amount: Ratio) -> u64 {
        self.scale.steps(amount).unwrap_or(u64::MAX)
    }

    /// The solver's form of the sheet at `index`, without its cost and its materials.
    pub fn stock_sheet(&self, index: usize, entry: &Entry) -> StockSheet {
        let [length, width] = self.sheets[index].map(|side| self.steps(side));
        let length = if entry.form == Form::Roll { MAX_SIDE } else { length };
        let defect = |sizes: &[Measure; 4]| match sizes.map(|size| self.steps_of(size)) {
            [x, _, length, _] if entry.form == Form::Bar => Defect::new(x, 0, length, width),
            [x, y, length, width] => Defect::new(x, y, length, width),
        };
        let mut sheet = StockSheet::new(Sheet::new(length, width)).in_form(entry.form);
        if let Some(margins) = entry.margins {
            sheet = sheet.with_margins(margins.map(|size| self.steps_of(size)));
        }
        if let Some(count) = entry.demand {
            sheet = sheet.with_count(count);
        }
        if let Some(name) = &entry.name {
            sheet = sheet.with_name(name);
        }
        sheet.with_defects(entry.defects.iter().map(defect))
    }

    /// The value or the cost of an entry, which is its area by default. A roll's is for one step of its length.
    fn worth(&self, entry: &Entry, [length, width]: [Ratio; 2]) -> Option<Ratio> {
        let step = Measure { amount: self.scale.show(1_u64), unit: self.unit };
        match (entry.form, entry.value.map(Ratio::as_meant)) {
            // A roll is priced by the metre or the foot, or without a unit by the list's own.
            (Form::Roll, Some(cost)) => {
                step.in_unit(self.unit.map(Unit::for_long_lengths))?.times(cost)
            }
            (Form::Roll, None) => step.amount.times(width),
            (_, Some(worth)) => Some(worth),
            (_, None) => length.times(width).filter(|area| area.denominator() <= Ratio::FINEST),
        }
    }

    /// The values or the costs of `entries` in whole steps, and the scale of those. `field` says which they are.
    pub fn worth_in_steps(
        &self,
        entries: &[&Entry],
        sides: &[[Ratio; 2]],
        field: &'static str,
    ) -> Result<(Scale, Vec<u64>), Refusal> {
        let mut amounts = Vec::new();
        for (entry, &sides) in entries.iter().zip(sides) {
            let origin = Origin::Field(entry, field);
            let too_fine =
                || origin.place(refusal!("the area is too fine to hold; use a smaller unit"));
            amounts.push((self.worth(entry, sides).ok_or_else(too_fine)?, origin));
        }
        let scale = coarsest_scale(&amounts, &[], MAX_VALUE)?;
        Ok((scale, amounts.iter().filter_map(|&(amount, _)| scale.steps(amount)).collect()))
    }
}

/// The coarsest scale in which all numbers are whole, and each of `amounts` has at most `limit` steps.
fn coarsest_scale(
    amounts: &[(Ratio, Origin)],
    claimed: &[Ratio],
    limit: u64,
) -> Result<Scale, Refusal> {
    let whole_limit = Ratio::whole(limit.into());
    if let Some((amount, origin)) = amounts.iter().find(|(amount, _)| *amount > whole_limit) {
        return Err(origin.place(refusal!("{amount} is above the limit of {limit}")));
    }
    let all = || amounts.iter().copied().chain(claimed.iter().map(|&size| (size, Origin::Result)));
    let is_within_limit = |scale: &Scale| {
        amounts.iter().all(|&(amount, _)| scale.steps(amount).is_some_and(|steps| steps <= limit))
    };
    let scale = all().try_fold(Scale::ONE, |scale, (amount, _)| scale.including(amount));
    scale.filter(is_within_limit).ok_or_else(|| {
        let finest = all().max_by_key(|(amount, _)| amount.denominator());
        let (finest, origin) = finest.unwrap_or((Ratio::ZERO, Origin::Result));
        origin.place(refusal!(
            "{finest} is too precise: in steps so fine, another number passes the limit of {limit} steps; round it"
        ))
    })
}
