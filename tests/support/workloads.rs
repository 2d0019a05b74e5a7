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

/// Parts of 150-800 x 50-420 mm, 1 to 4 of each, whose area is 0.95 to 1.3 sheets. The sizes
/// include a 4 mm blade, and the values do not.
pub fn near_full_list(seed: u64) -> Instance {
    let mut draws = Draws(seed ^ 0x5eed_0000);
    let sheets = [(2444, 1224), (2804, 2074), (3054, 1534), (3664, 1834), (2504, 1254)];
    let (length, width) = sheets[draws.between(0, 4) as usize];
    let mut room = (length * width * draws.between(95, 130) / 100) as i64;
    let items = std::iter::from_fn(|| {
        let (l, w) = (draws.between(150, 800), draws.between(50, 420));
        let demand = [1, 1, 2, 2, 2, 4][draws.between(0, 5) as usize];
        let item = Item::new(l + 4, w + 4).with_value(l * w).with_demand(demand);
        (room > 0).then_some(item).inspect(|_| room -= ((l + 4) * (w + 4) * demand) as i64)
    });
    Instance::new(Sheet::new(length, width), items).unwrap()
}

/// 8 to 30 small parts in quantity, hundreds to a sheet, with a 2 mm gap in the sizes.
pub fn label_list(seed: u64) -> Instance {
    let mut draws = Draws(seed ^ 0x1abe_0000);
    let (length, width) = [(610, 457), (1020, 720), (1250, 1000)][draws.between(0, 2) as usize];
    let most = length / 12;
    let items = (0..draws.between(8, 30)).map(|_| {
        let (l, w) = (draws.between(15, 80), draws.between(10, 60));
        Item::new(l + 2, w + 2).with_value(l * w).with_demand(draws.between(1, most))
    });
    Instance::new(Sheet::new(length, width), items).unwrap()
}
