//! Sheets and items.

use twocut::{Defect, Form, Item, MAX_ITEMS, MAX_SIZES, Options, Order, Sheet, StockSheet};

use crate::boundary::{
    Failure, array, bad_input, change, free, guarded, handle, put, twocut_status, wrong_length,
};
use crate::context::Context;

/// A demand or a count without a limit.
pub const TWOCUT_UNLIMITED: u64 = 0xFFFF_FFFF_FFFF_FFFF;
/// A value or a cost that is the area.
pub const TWOCUT_AREA: u64 = 0xFFFF_FFFF_FFFF_FFFF;

/// The side that a bar or a roll lacks.
pub const TWOCUT_NO_SIDE: u64 = 0xFFFF_FFFF_FFFF_FFFE;

/// A type of piece, in any whole unit.
#[repr(C)]
pub struct twocut_item {
    pub length: u64,
    pub width: u64,
    /// Or `TWOCUT_UNLIMITED`.
    pub demand: u64,
    /// Or `TWOCUT_AREA`.
    pub value: u64,
    /// 0 follows the options, 1 allows turning, and -1 forbids it.
    pub rotation: i32,
}

/// A size of sheet. Only a plan looks at its cost and count. A width of `TWOCUT_NO_SIDE` makes it a bar,
/// whose items have the width 1. For a plan, such a length makes it a roll, whose cost is for each unit of length.
/// A plan may have several rolls, and their remnants as sheets beside them.
#[repr(C)]
pub struct twocut_sheet {
    pub length: u64,
    pub width: u64,
    /// Or `TWOCUT_AREA`.
    pub cost: u64,
    /// Or `TWOCUT_UNLIMITED`.
    pub count: u64,
}

/// Sheets and items.
pub struct twocut_instance {
    pub(crate) order: Order,
}

impl twocut_instance {
    pub(crate) fn one_sheet(&self, options: &Options) -> Result<Context, Failure> {
        match self.order.sheets() {
            [roll] if roll.form() == Form::Roll => Err(bad_input("only a plan takes a roll")),
            [only] => {
                Ok(Context { instance: self.order.instance().clone(), options: options.on(only) })
            }
            _ => Err(bad_input("only a plan takes several sheets")),
        }
    }
}

impl twocut_sheet {
    fn stock(&self) -> StockSheet {
        let mut stock = match (self.length, self.width) {
            (length, TWOCUT_NO_SIDE) => StockSheet::bar(length),
            (TWOCUT_NO_SIDE, width) => StockSheet::roll(width),
            (length, width) => StockSheet::new(Sheet::new(length, width)),
        };
        if self.cost != TWOCUT_AREA {
            stock = stock.with_cost(self.cost);
        }
        if self.count != TWOCUT_UNLIMITED {
            stock = stock.with_count(self.count);
        }
        stock
    }
}

impl twocut_item {
    fn item(&self) -> Item {
        let mut item = Item::new(self.length, self.width);
        if self.value != TWOCUT_AREA {
            item = item.with_value(self.value);
        }
        if self.demand != TWOCUT_UNLIMITED {
            item = item.with_demand(self.demand);
        }
        if self.rotation != 0 {
            item = item.with_rotation(self.rotation > 0);
        }
        item
    }
}

/// Makes an instance. The caller frees it with `twocut_instance_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_new(
    sheets: *const twocut_sheet,
    sheet_count: usize,
    items: *const twocut_item,
    item_count: usize,
    instance: *mut *mut twocut_instance,
) -> twocut_status {
    guarded(|| unsafe {
        let sheets =
            array(sheets, sheet_count, 1..=MAX_SIZES, "sheets")?.iter().map(twocut_sheet::stock);
        let items = array(items, item_count, 0..=MAX_ITEMS, "items")?.iter().map(twocut_item::item);
        put(instance, "instance", || {
            Ok(handle(twocut_instance { order: Order::new(sheets, items)? }))
        })
    })
}

/// Changes one of the sheets. After an error the instance is as it was.
unsafe fn set_sheet(
    instance: *mut twocut_instance,
    sheet: usize,
    with: impl FnOnce(StockSheet) -> StockSheet,
) -> twocut_status {
    guarded(|| {
        let order = &mut unsafe { change(instance, "instance") }?.order;
        let mut sheets = order.sheets().to_vec();
        let missing = || wrong_length(format!("there is no sheet {sheet}"));
        let stock = sheets.get_mut(sheet).ok_or_else(missing)?;
        *stock = with(stock.clone());
        *order = Order::new(sheets, order.items().to_vec())?;
        Ok(())
    })
}

/// Gives one of the sheets margins of its own, in place of those of the options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_set_margins(
    instance: *mut twocut_instance,
    sheet: usize,
    left: u64,
    right: u64,
    bottom: u64,
    top: u64,
) -> twocut_status {
    unsafe { set_sheet(instance, sheet, |stock| stock.with_margins([left, right, bottom, top])) }
}

/// Adds a rectangle that no piece may overlap, from the sheet's untrimmed corner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_add_defect(
    instance: *mut twocut_instance,
    sheet: usize,
    x: u64,
    y: u64,
    length: u64,
    width: u64,
) -> twocut_status {
    let add = |stock: StockSheet| {
        let defects = [stock.defects(), &[Defect::new(x, y, length, width)]].concat();
        stock.with_defects(defects)
    };
    unsafe { set_sheet(instance, sheet, add) }
}

/// Matches the grain of the items that have the same number in `matches`, one per item; 0 is none. They are cut
/// from one block, end to end along the sheet's length and in their order. Earlier matches of other items stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_set_matches(
    instance: *mut twocut_instance,
    matches: *const u64,
    length: usize,
) -> twocut_status {
    let matched = |item: Item, number: u64| {
        if number == 0 { item } else { item.with_match(number.to_string()) }
    };
    unsafe { set_items(instance, matches, length, "matches", matched) }
}

/// Sets the fewest pieces to cut from the one sheet, one entry per item. `twocut_solution_outcome` tells whether a
/// pattern has them. A plan cuts all of the demand anyway.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_set_least(
    instance: *mut twocut_instance,
    least: *const u64,
    length: usize,
) -> twocut_status {
    unsafe { set_items(instance, least, length, "least", Item::with_least) }
}

/// Gives each item its entry of the array. After an error the instance is as it was.
unsafe fn set_items(
    instance: *mut twocut_instance,
    entries: *const u64,
    length: usize,
    name: &str,
    with: impl Fn(Item, u64) -> Item,
) -> twocut_status {
    guarded(|| unsafe {
        let order = &mut change(instance, "instance")?.order;
        let entries = array(entries, length, order.items().len()..=order.items().len(), name)?;
        let items =
            order.items().iter().zip(entries).map(|(item, &entry)| with(item.clone(), entry));
        *order = Order::new(order.sheets().to_vec(), items)?;
        Ok(())
    })
}

/// Frees an instance. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_free(instance: *mut twocut_instance) {
    unsafe { free(instance) }
}
