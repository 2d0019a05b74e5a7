//! twocut in WebAssembly, behind functions that take and return plain numbers, so that the module
//! needs no imports and no generated glue.

use std::cell::RefCell;

use twocut::{Instance, Item, Options, Placement, Sheet, Status};

thread_local! {
    static ITEMS: RefCell<Vec<Item>> = const { RefCell::new(Vec::new()) };
    static PIECES: RefCell<Vec<Placement>> = const { RefCell::new(Vec::new()) };
}

/// Adds an item for the next `solve`. A demand of 2^64 - 1 is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn add_item(length: u64, width: u64, demand: u64, value: u64) {
    let item = Item::new(length, width).with_demand(demand).with_value(value);
    ITEMS.with_borrow_mut(|items| items.push(item));
}

/// The proved and checked optimum for the items added since the last call, or -1 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn solve(length: u64, width: u64) -> i64 {
    PIECES.take();
    let options = Options::new();
    let optimum =
        Instance::new(Sheet::new(length, width), ITEMS.take()).ok().and_then(|instance| {
            let solution = twocut::solve(&instance, &options).ok()?;
            let value = twocut::check(&instance, &options, solution.pattern()).ok()?;
            PIECES.set(solution.pattern().placements(&instance, &options).collect());
            (solution.status() == Status::Optimal).then_some(value as i64)
        });
    optimum.unwrap_or(-1)
}

/// The item, x or y (`field` 0, 1 or 2) of a piece of the last pattern, or -1 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn piece(index: usize, field: usize) -> i64 {
    let piece = PIECES.with_borrow(|pieces| pieces.get(index).copied());
    let number = piece.and_then(|piece| [piece.item as u64, piece.x, piece.y].get(field).copied());
    number.map_or(-1, |number| number as i64)
}
