//! Brings sizes to one unit, and sizes, values and costs to whole steps.

use crate::formats::units::settle_unit;
use crate::formats::{Entry, Measure, Note, Ratio, Refusal, Scale, Settings, Unit, note, refusal};
use crate::{MAX_SIDE, MAX_VALUE};

/// All sizes in one unit and in whole steps.
pub(super) struct Measured {
    pub unit: Option<Unit>,
    pub sizes: Scale,
    /// The kerf and the margins.
    pub saw: [u64; 5],
    /// The sides of the sheets, then of the items.
    pub amounts: Vec<[Ratio; 2]>,
    pub steps: Vec<[u64; 2]>,
}

impl Measured {
    pub fn new(
        items: &[&Entry],
        sheets: &[&Entry],
        settings: &Settings,
        other_sizes: &[Ratio],
        notes: &mut Vec<Note>,
    ) -> Result<Self, Refusal> {
        let none = Measure::bare(Ratio::ZERO);
        let [a, b, c, d] = settings.margins.unwrap_or([none; 4]);
        let saw = [settings.kerf.unwrap_or(none), a, b, c, d];
        let unit = settle_unit(items, sheets, &saw, settings.unit, notes)?;
        let entries = [sheets, items].concat();
        let at = |index: usize, refusal: Refusal| match index.checked_sub(saw.len()) {
            None => refusal.at(if index == 0 { "the kerf" } else { "the margin" }),
            Some(index) => {
                let (entry, side) = (entries[index / 2], ["length", "width"][index % 2]);
                let joint = if entry.place == "the sheet" { "'s" } else { "," };
                refusal.at(format!("{}{joint} {side}", entry.describe())).about(entry)
            }
        };
        let mut rounded = None;
        // A computed size that comes from a program is read as one from a spreadsheet is.
        let mut as_meant = |measure: &Measure| {
            let Some(amount) =
                measure.amount.as_measured().filter(|_| measure.amount.is_printed_float())
            else {
                return *measure;
            };
            let is_noise = measure.amount.without_noise().is_some();
            rounded = rounded.or((!is_noise).then_some((measure.amount, amount)));
            Measure { amount, ..*measure }
        };
        let convert = |(index, measure): (usize, &Measure)| match as_meant(measure).in_unit(unit) {
            None => Err(at(index, refusal!("it is too large"))),
            Some(Ratio::ZERO) if index >= saw.len() => {
                Err(at(index, refusal!("a size must be above 0")))
            }
            Some(amount) => Ok(amount),
        };
        let measures = saw.iter().chain(entries.iter().flat_map(|entry| &entry.sides));
        let amounts: Vec<Ratio> = measures.enumerate().map(convert).collect::<Result<_, _>>()?;
        notes.extend(rounded.map(|(from, to)| note!("sizes such as {from} were rounded, to {to}")));
        let (sizes, steps) = to_steps(&amounts, other_sizes, MAX_SIDE, &at)?;
        Ok(Self {
            unit,
            sizes,
            saw: std::array::from_fn(|index| steps[index]),
            amounts: amounts[saw.len()..].as_chunks().0.to_vec(),
            steps: steps[saw.len()..].as_chunks().0.to_vec(),
        })
    }

    /// The values or costs of `entries`, whose sides start at `first`. Each defaults to the area.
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
            entry.value.map(as_meant).or_else(area).ok_or_else(|| {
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
    Err(if index < amounts.len() { at(index, refusal) } else { refusal.at("a strip's width") })
}
