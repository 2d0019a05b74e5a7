//! A file and the command line's settings, turned into a whole-number instance and back.

use std::path::PathBuf;

use super::read::{Draft, DraftItem};
use super::text::shortened;
use super::units::settle_unit;
use super::{Measure, Ratio, Refusal, Scale, Unit, counted, refusal};
use crate::{Error, Instance, Item, MAX_SIDE, MAX_VALUE, Options, Sheet};

/// What the command line adds to a file or replaces in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    pub sheet: Option<[Measure; 2]>,
    pub kerf: Option<Measure>,
    pub margin: Option<Measure>,
    /// The inner `None` is no limit.
    pub demand: Option<Option<u64>>,
    /// The unit of sizes that have none.
    pub unit: Option<Unit>,
}

#[derive(Debug)]
pub(crate) struct Job {
    pub instance: Instance,
    pub options: Options,
    pub sizes: Scale,
    pub values: Scale,
    pub unit: Option<Unit>,
    /// How the input was read, and what looks wrong with it.
    pub notes: Vec<String>,
    pub sources: Vec<PathBuf>,
    /// For each item, where the file has it.
    places: Vec<String>,
}

/// More warnings of one kind than this are only counted.
const MAX_WARNINGS: usize = 10;

impl Job {
    /// `options` get the kerf and margin in whole steps. The steps are fine enough for
    /// `other_sizes` too, which are in the unit of the results.
    pub fn new(
        draft: Draft,
        overrides: &Overrides,
        options: Options,
        other_sizes: &[Ratio],
    ) -> Result<Self, Refusal> {
        let Draft { sheet, items, mut notes, sources } = draft;
        let sheet = overrides
            .sheet
            .or(sheet)
            .ok_or_else(|| refusal!("the file has no sheet; give --sheet LENGTHxWIDTH"))?;
        let saw = [overrides.kerf, overrides.margin]
            .map(|size| size.unwrap_or(Measure::bare(Ratio::ZERO)));
        let unit = settle_unit(&items, &sheet, &saw, overrides.unit, &mut notes)?;

        // The sheet, the saw, and then two for each item.
        let measures = sheet.iter().chain(&saw).chain(items.iter().flat_map(|item| &item.sides));
        let place = |index: usize| match index {
            0..4 => {
                ["the sheet's length", "the sheet's width", "--kerf", "--margin"][index].to_owned()
            }
            _ => format!("{}, {}", items[index / 2 - 2].describe(), ["length", "width"][index % 2]),
        };
        let convert = |(index, measure): (usize, &Measure)| {
            measure.in_unit(unit).ok_or_else(|| refusal!("{}: it is too large", place(index)))
        };
        let amounts: Vec<Ratio> = measures.enumerate().map(convert).collect::<Result<_, _>>()?;
        if let Some(zero) = (0..amounts.len())
            .find(|&index| amounts[index] == Ratio::ZERO && !(2..4).contains(&index))
        {
            return Err(refusal!("{}: a size must be above 0", place(zero)));
        }
        let (sizes, steps) = to_steps(&amounts, other_sizes, MAX_SIDE, &place)?;

        let value = |(item, sides): (&DraftItem, &[Ratio])| {
            item.value.or_else(|| sides[0].times(sides[1])).unwrap_or(Ratio::ZERO)
        };
        let amounts: Vec<Ratio> = items.iter().zip(amounts[4..].chunks(2)).map(value).collect();
        let (values, worth) = to_steps(&amounts, &[], MAX_VALUE, &|index| {
            format!("{}, value", items[index].describe())
        })?;

        let whole_items =
            items.iter().zip(steps[4..].chunks(2)).zip(worth).map(|((draft, sides), value)| {
                let item = Item::new(sides[0], sides[1]).with_value(value);
                let item = overrides
                    .demand
                    .unwrap_or(draft.demand)
                    .into_iter()
                    .fold(item, Item::with_demand);
                let item = draft.rotation.into_iter().fold(item, Item::with_rotation);
                draft.name.iter().fold(item, Item::with_name)
            });
        let places: Vec<String> = items.iter().map(DraftItem::describe).collect();
        let instance = Instance::new(Sheet::new(steps[0], steps[1]), whole_items)
            .map_err(|error| explain(&places, &error))?;
        let options = options.with_kerf(steps[2]).with_margin(steps[3]);
        options.validate(instance.sheet())?;
        if items.is_empty() {
            notes.push("warning: the file has no items".to_owned());
        }
        let mut job = Self { instance, options, sizes, values, unit, notes, sources, places };
        job.warn_of_misfits();
        Ok(job)
    }

    /// A library error, with its item named as the file has it.
    #[cfg(feature = "stock")]
    pub fn explain(&self, error: &Error) -> Refusal {
        explain(&self.places, error)
    }

    /// An item's name, or its number if it has none.
    pub fn label(&self, item: usize, limit: usize) -> String {
        self.instance.items()[item]
            .name()
            .map_or_else(|| format!("item {item}"), |name| shortened(name, limit))
    }

    /// "720 x 560", in the user's units.
    pub fn dimensions(&self, length: u64, width: u64) -> String {
        format!("{} x {}", self.sizes.show(length), self.sizes.show(width))
    }

    pub fn sheet_dimensions(&self) -> String {
        let sheet = self.dimensions(self.instance.sheet().length(), self.instance.sheet().width());
        self.unit.map_or(sheet.clone(), |unit| format!("{sheet} {}", unit.symbol()))
    }

    /// The percentage of `sheets` whole sheets that pieces cover, by their true sizes.
    pub fn used_share(&self, counts: &[u64], sheets: u64) -> f64 {
        let area =
            |length: u64, width: u64, count: u64| length as f64 * width as f64 * count as f64;
        let pieces = self
            .instance
            .items()
            .iter()
            .zip(counts)
            .map(|(item, &count)| area(item.length(), item.width(), count));
        let used = pieces.fold(0.0, |sum, area| sum + area);
        100.0 * used
            / area(self.instance.sheet().length(), self.instance.sheet().width(), sheets.max(1))
    }

    fn warn_of_misfits(&mut self) {
        let inside = |side: u64| side - 2 * self.options.margin;
        let (length, width) =
            (inside(self.instance.sheet().length()), inside(self.instance.sheet().width()));
        let room = self.dimensions(length, width)
            + if self.options.margin > 0 { " inside the margin" } else { "" };
        let mut misfits = 0_u64;
        for (item, place) in self.instance.items().iter().zip(&self.places) {
            let fits_turned = item.width() <= length && item.length() <= width;
            let fits = (item.length() <= length && item.width() <= width)
                || (fits_turned && self.options.may_turn(item));
            if fits || item.demand() == Some(0) {
                continue;
            }
            misfits += 1;
            let advice = match (fits_turned, item.rotation()) {
                (false, _) => "",
                (true, None) => "; it would fit turned, which --rotate allows",
                (true, Some(_)) => "; it would fit turned, but its own entry forbids rotation",
            };
            if misfits <= MAX_WARNINGS as u64 {
                let size = self.dimensions(item.length(), item.width());
                self.notes.push(format!(
                    "warning: {place} is {size} and does not fit the sheet, {room}{advice}"
                ));
            }
        }
        if let Some(more @ 1..) = misfits.checked_sub(MAX_WARNINGS as u64) {
            self.notes.push(format!("warning: the same goes for {}", counted(more, "more item")));
        }
    }
}

fn explain(places: &[String], error: &Error) -> Refusal {
    let message = error.to_string();
    match (error.item(), message.split_once(": ")) {
        (Some(item), Some((_, cause))) => refusal!("{}: {cause}", places[item]),
        _ => Refusal(message),
    }
}

/// The coarsest scale in which all numbers are whole, and `amounts` in it.
fn to_steps(
    amounts: &[Ratio],
    others: &[Ratio],
    limit: u64,
    place: &dyn Fn(usize) -> String,
) -> Result<(Scale, Vec<u64>), Refusal> {
    let scale =
        amounts.iter().chain(others).try_fold(Scale::ONE, |scale, &amount| scale.including(amount));
    let steps = |amount: Ratio| scale?.steps(amount).filter(|&steps| steps <= limit);
    if let (Some(scale), Some(steps)) =
        (scale, amounts.iter().map(|&amount| steps(amount)).collect())
    {
        return Ok((scale, steps));
    }
    if let Some(index) = amounts.iter().position(|amount| {
        amount.approximate() > limit as f64 || (amount.to_whole() > Some(limit.into()))
    }) {
        return Err(refusal!("{}: {} is above the limit of {limit}", place(index), amounts[index]));
    }
    let all = amounts.iter().chain(others).enumerate();
    let (index, finest) =
        all.max_by_key(|(_, amount)| amount.denominator()).unwrap_or((0, &Ratio::ZERO));
    let place = if index < amounts.len() { place(index) } else { "a strip's width".to_owned() };
    Err(refusal!(
        "{place}: {finest} is too precise: in steps so fine, another number passes \
         the limit of {limit} steps; round it"
    ))
}
