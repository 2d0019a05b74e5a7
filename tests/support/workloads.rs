//! Seeded instances of realistic size.

use twocut::{Instance, Item, Sheet};

/// A linear congruential generator: ample for workloads, and the same everywhere.
pub struct Draws(pub u64);

impl Draws {
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (self.0 >> 24) % (high - low + 1)
    }
}

/// A 2800 x 2070 mm sheet and parts of 200-1400 x 80-700 mm, 1 to 6 of each, worth their area.
/// With `units_per_mm` above 1 the same parts get random last digits.
pub fn shop_list(seed: u64, types: usize, units_per_mm: u64) -> Instance {
    let (mut draws, mut digits) = (Draws(seed), Draws(!seed));
    let items = (0..types).map(|_| {
        let mut side = |low, high| {
            draws.between(low, high) * units_per_mm + digits.between(0, units_per_mm - 1)
        };
        Item::new(side(200, 1400), side(80, 700)).with_demand(draws.between(1, 6))
    });
    Instance::new(Sheet::new(2800 * units_per_mm, 2070 * units_per_mm), items).unwrap()
}
