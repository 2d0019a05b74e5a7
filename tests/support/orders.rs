//! The orders of the public benchmark data, and seeded ones.

use twocut::{FirstCut, Item, Options, Order, PatternType, Sheet, StockSheet};

use super::data::{self, table};
use super::workloads::Draws;

pub struct OrderCase {
    pub name: String,
    pub order: Order,
    pub options: Options,
    /// The best known sheets or cost, and the best known lower limit.
    pub best: u128,
    pub bound: u128,
    /// With several sizes: the cost of Furini et al.
    pub furini: u128,
}

/// A suite of `orders.csv`, or `sizes` for `sizes.csv`.
pub fn suite(name: &str) -> Vec<OrderCase> {
    of_table(if name == "sizes" { "sizes.csv" } else { "orders.csv" }, name)
}

/// A suite of `three-stage-orders.csv`; or else one of two stages, whose bounds do not hold.
pub fn suite_in(pattern_type: PatternType, name: &str) -> Vec<OrderCase> {
    let own = of_table("three-stage-orders.csv", name);
    let retyped = |case: OrderCase| OrderCase {
        options: case.options.with_pattern_type(pattern_type),
        bound: 0,
        ..case
    };
    if own.is_empty() { suite(name) } else { own }.into_iter().map(retyped).collect()
}

fn of_table(file: &str, name: &str) -> Vec<OrderCase> {
    let rows =
        table(file).into_iter().filter(|row| row.get("suite").is_none_or(|suite| suite == name));
    rows.map(|row| {
        let (path, rotate) = (&row["path"], row["rotate"] == "yes");
        let instance = data::at(path);
        let order = if name == "sizes" {
            Order::new(stock_at(path), instance.items().to_vec()).unwrap()
        } else {
            instance.into()
        };
        let is_best = row.get("first_cut").is_some_and(|way| way == "best");
        let number = |key: &str| row.get(key).map_or(0, |text| text.parse().unwrap());
        OrderCase {
            name: path.rsplit('/').next().unwrap().to_owned()
                + if rotate && name == "sizes" { "-rot" } else { "" },
            order,
            options: data::saw_at(path)
                .with_first_cut(if is_best { FirstCut::Best } else { FirstCut::Length })
                .with_rotation(rotate),
            best: number("best"),
            bound: number("bound"),
            furini: number("furini2012"),
        }
    })
    .collect()
}

/// The sizes of sheet of the order at `path`. One without a cost costs its area.
fn stock_at(path: &str) -> Vec<StockSheet> {
    let sheets = table(&format!("{path}_bins.csv")).into_iter().map(|row| {
        let number = |key: &str| row.get(key).map(|text| text.parse::<u64>().unwrap());
        let [length, width] = ["WIDTH", "HEIGHT"].map(|key| number(key).unwrap());
        let stock = StockSheet::new(Sheet::new(length, width))
            .with_cost(number("COST").unwrap_or(length * width));
        match number("COPIES") {
            Some(copies) => stock.with_count(copies),
            None => stock,
        }
    });
    sheets.collect()
}

/// The orders of `guillotine-sizes.csv`. `best` is PackingSolver's cost, and `bound` the items' area.
pub fn guillotine_sizes() -> Vec<OrderCase> {
    let cases = table("guillotine-sizes.csv").into_iter().map(|row| {
        let path = &row["path"];
        let order = Order::new(stock_at(path), data::at(path).items().to_vec()).unwrap();
        let options = Options::new().with_pattern_type(PatternType::Guillotine);
        let case = OrderCase::new(path, order, options, row["packingsolver"].parse().unwrap());
        OrderCase { bound: row["item_area"].parse().unwrap(), ..case }
    });
    cases.collect()
}

/// `joinery` in three stages, with a least strip of 80 mm and a least waste of 10 mm.
pub fn with_saw_limits() -> Vec<OrderCase> {
    let mut cases = suite_in(PatternType::ThreeStage, "joinery");
    for case in &mut cases {
        // The sizes of these lists include a kerf of 4.
        case.options = case.options.clone().with_min_strip(80).with_min_waste(10);
    }
    cases
}

impl OrderCase {
    /// It is named after the last part of `path`, and has no known bound.
    fn new(path: &str, order: Order, options: Options, best: u128) -> Self {
        let name = path.rsplit('/').next().unwrap().to_owned();
        Self { name, order, options, best, bound: 0, furini: 0 }
    }
}

/// The orders of `rolls.csv`, with the first cuts across the roll. `best` is the published length.
pub fn rolls() -> Vec<OrderCase> {
    let turned =
        |item: &Item| Item::new(item.width(), item.length()).with_demand(item.demand().unwrap());
    let cases = table("rolls.csv").into_iter().map(|row| {
        let instance = data::at(&row["path"]);
        let roll = StockSheet::roll(instance.sheet().length());
        let order = Order::new([roll], instance.items().iter().map(turned)).unwrap();
        let options = Options::new().with_first_cut(FirstCut::Width);
        OrderCase::new(&row["path"], order, options, row["published"].parse().unwrap())
    });
    cases.collect()
}

/// The orders of `hard-bars.csv`. A file has the number of types, the bar's length, and each type's length and demand.
pub fn hard_bars() -> Vec<OrderCase> {
    let cases = table("hard-bars.csv").into_iter().map(|row| {
        let text = std::fs::read_to_string(data::folder().join(&row["path"])).unwrap();
        let numbers = Vec::from_iter(text.split_whitespace().map(|word| word.parse().unwrap()));
        let items = numbers[2..].chunks(2).map(|pair| Item::new(pair[0], 1).with_demand(pair[1]));
        let order = Order::new([StockSheet::bar(numbers[1])], items).unwrap();
        OrderCase::new(&row["path"], order, Options::new(), row["best"].parse().unwrap())
    });
    cases.collect()
}

/// Twenty seeded orders of three to eight large parts: on a roll, or else on one size or two. Half allow rotation.
pub fn small(on_a_roll: bool) -> Vec<OrderCase> {
    let case = |seed: u64| {
        let mut draws = Draws(seed * 7919 + 1);
        let items = (0..3 + seed % 6).map(|_| {
            let item = Item::new(draws.between(300, 1600), draws.between(200, 900));
            item.with_demand(draws.between(1, if on_a_roll { 3 } else { 8 }))
        });
        let sheets = [Sheet::new(2440, 1220), Sheet::new(2800, 2070)].map(StockSheet::new);
        let stock =
            if on_a_roll { &[StockSheet::roll(1400)] } else { &sheets[..=seed as usize % 2] };
        let order = Order::new(stock.to_vec(), items).unwrap();
        OrderCase::new(
            &format!("small{seed}"),
            order,
            Options::new().with_rotation(seed % 4 < 2),
            0,
        )
    };
    (0..20).map(case).collect()
}
