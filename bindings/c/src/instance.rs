//! Sheets and items.

use twocut::{Item, MAX_ITEMS, MAX_SIZES, Order, Sheet, StockSheet};

use crate::boundary::{Failure, array, bad_input, free, guarded, handle, put, twocut_status};

/// A demand or a count without a limit.
pub const TWOCUT_UNLIMITED: u64 = 0xFFFF_FFFF_FFFF_FFFF;
/// A value or a cost that is the area.
pub const TWOCUT_AREA: u64 = 0xFFFF_FFFF_FFFF_FFFF;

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

/// A size of sheet. Only a plan looks at its cost and count.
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
pub struct twocut_instance(pub(crate) Order);

impl twocut_instance {
    pub(crate) fn one_sheet(&self) -> Result<&twocut::Instance, Failure> {
        if self.0.sheets().len() > 1 {
            Err(bad_input("only a plan takes several sheets"))
        } else {
            Ok(self.0.instance())
        }
    }
}

fn given(number: u64) -> Option<u64> {
    (number != u64::MAX).then_some(number)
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
    let sheet = |sheet: &twocut_sheet| {
        let stock = given(sheet.cost)
            .into_iter()
            .fold(StockSheet::new(Sheet::new(sheet.length, sheet.width)), StockSheet::with_cost);
        given(sheet.count).into_iter().fold(stock, StockSheet::with_count)
    };
    let item = |entry: &twocut_item| {
        let item = given(entry.value)
            .into_iter()
            .fold(Item::new(entry.length, entry.width), Item::with_value);
        let item = given(entry.demand).into_iter().fold(item, Item::with_demand);
        (entry.rotation != 0)
            .then_some(entry.rotation > 0)
            .into_iter()
            .fold(item, Item::with_rotation)
    };
    guarded(|| unsafe {
        let (sheets, items) = (
            array(sheets, sheet_count, 1..=MAX_SIZES, "sheets")?,
            array(items, item_count, 0..=MAX_ITEMS, "items")?,
        );
        put(instance, "instance", || {
            Ok(handle(twocut_instance(Order::new(
                sheets.iter().map(sheet),
                items.iter().map(item),
            )?)))
        })
    })
}

/// Frees an instance. It may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twocut_instance_free(instance: *mut twocut_instance) {
    unsafe { free(instance) }
}
