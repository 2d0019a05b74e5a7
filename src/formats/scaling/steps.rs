//! Brings sizes to one unit, and sizes, values and costs to whole steps.

use super::chosen::Chosen;
use crate::units::settle_unit;
use crate::{Entry, Measure, Note, Ratio, Refusal, Scale, Settings, Unit, banding, note, refusal};
use twocut_problem::{Defect, Form, MAX_SIDE, MAX_VALUE};

/// All sizes in one unit and in whole steps.
pub(super) struct Measured {
    pub unit: Option<Unit>,
    pub sizes: Scale,
    /// As [`Settings::sizes_in_steps`] lists them.
    pub saw: Vec<u64>,
    /// The sides of the sheets, then of the items, as they are cut. Bars and their items are 1 wide.
    pub amounts: Vec<[Ratio; 2]>,
    pub steps: Vec<[u64; 2]>,
    /// For each item: its sides as they are cut, with its own width also on a bar, and when it is finished.
    pub parts: Vec<[[Ratio; 2]; 2]>,
    /// For each sheet.
    pub margins: Vec<Option<[u64; 4]>>,
    pub defects: Vec<Vec<Defect>>,
}

/// Brings sizes to the unit, and remembers one that it had to round.
struct Converter {
    unit: Option<Unit>,
    rounded: Option<(Ratio, Ratio)>,
}

impl Converter {
    /// A computed size that comes from a program is read as one from a spreadsheet is.
    fn convert(&mut self, measure: Measure) -> Result<Ratio, Refusal> {
        let meant = measure.amount.as_measured().filter(|_| measure.amount.is_printed_float());
        let is_noise = measure.amount.without_noise().is_some();
        self.rounded =
            self.rounded.or(meant.filter(|_| !is_noise).map(|own| (measure.amount, own)));
        let measure = Measure { amount: meant.unwrap_or(measure.amount), ..measure };
        measure.in_unit(self.unit).ok_or_else(|| refusal!("it is too large"))
    }

    fn sides(&mut self, entry: &Entry, sides: [Measure; 2]) -> Result<[Ratio; 2], Refusal> {
        let [length, width] = [0, 1].map(|side| {
            match self.convert(sides[side]) {
                Ok(size) if size == Ratio::ZERO => Err(refusal!("a size must be above 0")),
                other => other,
            }
            .map_err(|refusal| at_entry(entry, SIDE_NAMES[side], refusal))
        });
        Ok([length?, width?])
    }
}

const SIDE_NAMES: [&str; 2] = ["length", "width"];

fn at_entry(entry: &Entry, what: &str, refusal: Refusal) -> Refusal {
    let joint = if entry.place.starts_with("the ") { "'s" } else { "," };
    refusal.at(format!("{}{joint} {what}", entry.describe())).about(entry)
}

impl Measured {
    pub fn new(
        chosen: &Chosen,
        settings: &Settings,
        other_sizes: &[Ratio],
        notes: &mut Vec<Note>,
    ) -> Result<Self, Refusal> {
        let Chosen { items, sheets, .. } = chosen;
        let (saw_settings, saw): (Vec<_>, Vec<_>) = settings.sizes_in_steps().into_iter().unzip();
        // Each of these is four sizes.
        let margins = sheets.iter().filter_map(|&own| Some((own, "margin", own.margins?)));
        let defects = sheets
            .iter()
            .flat_map(|&own| own.defects.iter().map(move |&defect| (own, "defect", defect)));
        let (extras, entries) =
            (Vec::from_iter(margins.chain(defects)), [&sheets[..], items].concat());
        let others = Vec::from_iter(saw.iter().copied().chain(extras.iter().flat_map(|own| own.2)));
        let unit = settle_unit(items, sheets, &others, settings.unit, notes)?;
        let at = |index: usize, refusal: Refusal| match (
            index.checked_sub(saw.len()),
            index.checked_sub(others.len()),
        ) {
            (None, _) => {
                refusal.at(format!("the {}", saw_settings[index].name().replace('_', " ")))
            }
            (Some(index), None) => at_entry(extras[index / 4].0, extras[index / 4].1, refusal),
            (_, Some(index)) => at_entry(entries[index / 2], SIDE_NAMES[index % 2], refusal),
        };

        let mut converter = Converter { unit, rounded: None };
        let converted = others
            .iter()
            .enumerate()
            .map(|(index, &own)| converter.convert(own).map_err(|refusal| at(index, refusal)));
        let mut all: Vec<Ratio> = converted.collect::<Result<_, _>>()?;
        let mut amounts: Vec<_> =
            entries.iter().map(|own| converter.sides(own, own.sides)).collect::<Result<_, _>>()?;
        let finished =
            items.iter().map(|own| converter.sides(own, own.finished.unwrap_or(own.sides)));
        let finished: Vec<_> = finished.collect::<Result<_, _>>()?;
        notes.extend(
            converter.rounded.map(|(from, to)| note!("sizes such as {from} were rounded, to {to}")),
        );
        let of_items = &mut amounts[sheets.len()..];
        banding::deduct(items, of_items, unit, settings, notes)?;
        let parts = of_items.iter().zip(finished).map(|(&cut, finished)| [cut, finished]).collect();
        for (sides, _) in of_items.iter_mut().zip(&chosen.on_bars).filter(|own| *own.1) {
            sides[1] = Ratio::whole(1);
        }

        all.extend(amounts.as_flattened());
        let (sizes, steps) = to_steps(&all, other_sizes, MAX_SIDE, &at)?;
        let mut fours = steps[saw.len()..others.len()].as_chunks::<4>().0.iter().copied();
        let margins = sheets.iter().map(|own| own.margins.and_then(|_| fours.next())).collect();
        let sides = steps[others.len()..].as_chunks::<2>().0.to_vec();
        let defects = sheets.iter().zip(&sides).map(|(own, sides)| {
            let defect = |[x, y, length, width]: [u64; 4]| match own.form {
                Form::Bar => Defect::new(x, 0, length, sides[1]),
                _ => Defect::new(x, y, length, width),
            };
            fours.by_ref().take(own.defects.len()).map(defect).collect()
        });
        let defects = defects.collect();
        let saw = steps[..saw.len()].to_vec();
        Ok(Self { unit, sizes, saw, amounts, steps: sides, parts, margins, defects })
    }

    /// A step, in the lengths that a roll's cost is for: metres, feet, or without a unit its own.
    fn step_of_a_roll(&self) -> Option<Ratio> {
        Measure { amount: self.sizes.show(1_u64), unit: self.unit }
            .in_unit(self.unit.map(Unit::for_long_lengths))
    }

    /// The values or costs of `entries`, whose sides start at `first`. Each defaults to the area. A roll's is for a step.
    pub fn worth(
        &self,
        entries: &[&Entry],
        first: usize,
        what: &str,
    ) -> Result<(Scale, Vec<u64>), Refusal> {
        let at = |index: usize, refusal: Refusal| {
            refusal.at(format!("{}, {what}", entries[index].describe())).about(entries[index])
        };
        let amount = |(index, entry): (usize, &&Entry)| {
            let [length, width] = self.amounts[first + index];
            let area = || length.times(width).filter(|area| area.denominator() <= Ratio::FINEST);
            let as_meant = |value: Ratio| {
                value.without_noise().filter(|_| value.is_printed_float()).unwrap_or(value)
            };
            let worth = entry.value.map(as_meant);
            let worth = match (entry.form, worth) {
                (Form::Roll, Some(cost)) => self.step_of_a_roll().and_then(|step| step.times(cost)),
                (Form::Roll, None) => self.sizes.show(1_u64).times(width),
                _ => worth.or_else(area),
            };
            worth.ok_or_else(|| {
                at(index, refusal!("the area is too fine to hold; use a smaller unit"))
            })
        };
        let amounts: Vec<Ratio> =
            entries.iter().enumerate().map(amount).collect::<Result<_, _>>()?;
        to_steps(&amounts, &[], MAX_VALUE, &at)
    }
}

/// The coarsest scale in which all numbers are whole, and `amounts` in it. `at` places a refusal.
fn to_steps(
    amounts: &[Ratio],
    others: &[Ratio],
    limit: u64,
    at: &dyn Fn(usize, Refusal) -> Refusal,
) -> Result<(Scale, Vec<u64>), Refusal> {
    let scale =
        amounts.iter().chain(others).try_fold(Scale::ONE, |scale, &amount| scale.including(amount));
    let steps = |amount: Ratio| scale?.steps(amount).filter(|&steps| steps <= limit);
    if let (Some(scale), Some(steps)) =
        (scale, amounts.iter().map(|&amount| steps(amount)).collect())
    {
        return Ok((scale, steps));
    }
    let is_too_large = |amount: &Ratio| {
        amount.approximate() > limit as f64 || amount.to_whole() > Some(limit.into())
    };
    if let Some(index) = amounts.iter().position(is_too_large) {
        return Err(at(index, refusal!("{} is above the limit of {limit}", amounts[index])));
    }
    let all = amounts.iter().chain(others).enumerate();
    let (index, finest) =
        all.max_by_key(|(_, amount)| amount.denominator()).unwrap_or((0, &Ratio::ZERO));
    let refusal = refusal!(
        "{finest} is too precise: in steps so fine, another number passes the limit of {limit} steps; round it"
    );
    Err(if index < amounts.len() { at(index, refusal) } else { refusal.at("a size in the result") })
}
