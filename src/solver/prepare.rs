//! Turns an instance into what the search works on: only what fits and has value, with equal
//! items merged, the saw folded into the sizes, and common divisors taken out.

use std::cmp::Reverse;

use crate::problem::{CutType, Direction, Error, Instance, Options, area_bound};

/// The sizes of an instance with the saw folded in. It holds no names, values or demands.
///
/// Adding the kerf to every piece and to the sheet makes n pieces pay for n - 1 cuts.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub length: u32,
    pub width: u32,
    pub kerf: u32,
    pub exact: bool,
    pub directions: &'static [Direction],
    /// The items that fit, with equal outlines next to each other.
    pub outlines: Vec<Outline>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Outline {
    pub length: u32,
    pub width: u32,
    pub fits_upright: bool,
    /// False for a square, which gains nothing by turning.
    pub fits_turned: bool,
    pub item: u32,
}

impl Geometry {
    pub fn new(instance: &Instance, options: &Options) -> Result<Self, Error> {
        options.validate(instance.sheet())?;
        // Sides and kerf are at most 10^9 each, so their sums fit 31 bits.
        let cut = |side: u64| (side + options.kerf) as u32;
        let inside = |side: u64| cut(side - 2 * options.margin);
        let (length, width) = (inside(instance.sheet().length()), inside(instance.sheet().width()));
        let outlines = instance.items().iter().zip(0..).map(|(entry, item)| {
            let (l, w) = (cut(entry.length()), cut(entry.width()));
            let fits_upright = l <= length && w <= width;
            let fits_turned = options.may_turn(entry) && l != w && w <= length && l <= width;
            Outline { length: l, width: w, fits_upright, fits_turned, item }
        });
        let mut outlines: Vec<_> = outlines.filter(|o| o.fits_upright || o.fits_turned).collect();
        outlines.sort_unstable();
        Ok(Self {
            length,
            width,
            kerf: options.kerf as u32,
            exact: options.cut_type == CutType::Exact,
            directions: options.first_cut.directions(),
            outlines,
        })
    }

    /// No pattern has more pieces of this outline.
    pub fn capacity(&self, outline: &Outline) -> u64 {
        let grid = |l: u32, w: u32| u64::from(self.length / l) * u64::from(self.width / w);
        match (outline.fits_upright, outline.fits_turned) {
            (true, true) => self.area() / outline.area(),
            (true, false) => grid(outline.length, outline.width),
            (false, _) => grid(outline.width, outline.length),
        }
    }

    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

impl Outline {
    pub fn area(&self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }
}

/// Items with the same outline and value. Merging them removes their symmetry.
#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub outline: Outline,
    /// In the problem's fixed point.
    pub value: i64,
    /// Capped by what fits.
    pub demand: u64,
    /// Whether the sheet could hold more than the demand.
    pub scarce: bool,
    /// Its items, in [`Problem::members`].
    pub members: std::ops::Range<u32>,
}

/// A kind in one orientation, with its length along the strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub length: u32,
    pub width: u32,
    /// How many fit one strip.
    pub per_strip: u32,
    pub kind: u32,
    /// Shapes of equal width form a class; class 0 is the widest.
    pub class: u32,
    pub rotated: bool,
    /// The other shape of the same kind.
    pub twin: Option<u32>,
}

/// The problem for one direction of the first cut.
#[derive(Clone, Debug)]
pub(crate) struct View {
    pub direction: Direction,
    pub length: u32,
    pub width: u32,
    /// By falling width.
    pub shapes: Vec<Shape>,
    pub class_widths: Vec<u32>,
}

/// One solve's data.
pub(crate) struct Problem<'a> {
    pub geometry: &'a Geometry,
    pub kinds: Vec<Kind>,
    /// `(item, demand)`, grouped by kind.
    pub members: Vec<(u32, u64)>,
    pub views: Vec<View>,
    /// Every kind's value is a multiple of this; the rest of the fixed point serves the multipliers.
    pub unit: i64,
    /// What one `unit` is worth to the caller.
    pub worth: u64,
    /// The area bound.
    pub ceiling: i64,
}

impl<'a> Problem<'a> {
    /// `offer` gives an item's value and demand. No sheet may be worth more than `MAX_VALUE`.
    pub fn new(geometry: &'a Geometry, offer: impl Fn(usize) -> (u64, u64)) -> Self {
        let (mut kinds, members) = merge_items(geometry, offer);
        let worth = common_divisor(kinds.iter().map(|kind| kind.value as u64));
        let lots = kinds.iter().map(|k| (k.value as u64 / worth, k.outline.area(), k.demand));
        let ceiling = area_bound(lots.collect(), geometry.area()) as i64;
        let largest = kinds.iter().map(|kind| kind.value).max().unwrap_or(1) / worth as i64;
        let unit = fixed_point_unit(ceiling, largest);
        for kind in &mut kinds {
            kind.value = kind.value / worth as i64 * unit;
        }
        let views = geometry.directions.iter().map(|&d| View::new(geometry, &kinds, d)).collect();
        Self { geometry, kinds, members, views, unit, worth, ceiling: ceiling * unit }
    }

    /// A mark or a slack in the caller's units, rounded down to a value that a layout can have.
    pub fn to_fixed_point(&self, value: u64) -> i64 {
        (value / self.worth).min((self.ceiling / self.unit) as u64) as i64 * self.unit
    }

    /// A fixed-point value or bound in the caller's units, rounded down.
    pub fn to_caller(&self, value: i64) -> u64 {
        (value / self.unit) as u64 * self.worth
    }
}

fn merge_items(
    geometry: &Geometry,
    offer: impl Fn(usize) -> (u64, u64),
) -> (Vec<Kind>, Vec<(u32, u64)>) {
    let mut wanted = Vec::with_capacity(geometry.outlines.len());
    for outline in &geometry.outlines {
        let (value, demand) = offer(outline.item as usize);
        if value > 0 && demand > 0 {
            wanted.push(((Outline { item: 0, ..*outline }, value), outline.item, demand));
        }
    }
    // Already in order but for values within equal outlines.
    wanted.sort_unstable();
    let (mut kinds, mut start) = (Vec::with_capacity(wanted.len()), 0);
    for group in wanted.chunk_by(|a, b| a.0 == b.0) {
        let (outline, value) = group[0].0;
        let asked = group.iter().fold(0_u64, |sum, member| sum.saturating_add(member.2));
        let capacity = geometry.capacity(&outline);
        let members = start..start + group.len() as u32;
        start = members.end;
        let (demand, scarce) = (asked.min(capacity), asked < capacity);
        kinds.push(Kind { outline, value: value as i64, demand, scarce, members });
    }
    (kinds, wanted.iter().map(|&(_, item, demand)| (item, demand)).collect())
}

/// As fine as 32-bit tables allow, and finer if multipliers would otherwise be too blunt.
fn fixed_point_unit(ceiling: i64, largest_value: i64) -> i64 {
    let bits = |value: i64| 64 - value.leading_zeros();
    let wanted =
        29_u32.saturating_sub(bits(ceiling)).max(16_u32.saturating_sub(bits(largest_value)));
    1 << wanted.min(60_u32.saturating_sub(bits(ceiling)))
}

/// The greatest common divisor of positive numbers; 1 for none.
pub(crate) fn common_divisor(numbers: impl IntoIterator<Item = u64>) -> u64 {
    let mut divisor = 0;
    for mut number in numbers {
        while divisor != 0 {
            (number, divisor) = (divisor, number % divisor);
        }
        divisor = number;
        if divisor == 1 {
            break;
        }
    }
    divisor.max(1)
}

impl View {
    fn new(geometry: &Geometry, kinds: &[Kind], direction: Direction) -> Self {
        let (length, width) = direction.orient(geometry.length, geometry.width);
        let mut shapes = Vec::with_capacity(kinds.len());
        for (Kind { outline, .. }, kind) in kinds.iter().zip(0..) {
            let (along, across) = direction.orient(outline.length, outline.width);
            let mut add = |along: u32, width: u32, rotated: bool| {
                let per_strip = length / along;
                let (length, class, twin) = (along, 0, None);
                shapes.push(Shape { length, width, per_strip, kind, class, rotated, twin });
            };
            if outline.fits_upright {
                add(along, across, false);
            }
            if outline.fits_turned {
                add(across, along, true);
            }
        }
        shapes.sort_unstable_by_key(|shape| (Reverse((shape.width, shape.length)), shape.kind));
        let along = common_divisor(shapes.iter().map(|shape| shape.length.into())) as u32;
        let across = common_divisor(shapes.iter().map(|shape| shape.width.into())) as u32;
        let mut class_widths = Vec::with_capacity(shapes.len());
        for shape in &mut shapes {
            (shape.length, shape.width) = (shape.length / along, shape.width / across);
            if class_widths.last() != Some(&shape.width) {
                class_widths.push(shape.width);
            }
            shape.class = class_widths.len() as u32 - 1;
        }
        if shapes.len() > kinds.len() {
            let mut first_shape = vec![None; kinds.len()];
            for number in 0..shapes.len() {
                let kind = shapes[number].kind as usize;
                if let Some(twin) = first_shape[kind].replace(number as u32) {
                    shapes[number].twin = Some(twin);
                    shapes[twin as usize].twin = Some(number as u32);
                }
            }
        }
        Self { direction, length: length / along, width: width / across, shapes, class_widths }
    }
}
