//! The orders of the public benchmark data, and seeded ones.

use twocut::{FirstCut, Item, Options, Order, PatternType, Sheet, StockSheet};

use super::data::{self, table};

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
            let sheet = |row: std::collections::HashMap<String, String>| {
                let [length, width, cost] =
                    ["WIDTH", "HEIGHT", "COST"].map(|key| row[key].parse().unwrap());
                StockSheet::new(Sheet::new(length, width)).with_cost(cost)
            };
            Order::new(
                table(&format!("{path}_bins.csv")).into_iter().map(sheet),
                instance.items().to_vec(),
            )
            .unwrap()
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

/// The orders of `rolls.csv`, with the first cuts across the roll. `best` is the published length.
pub fn rolls() -> Vec<OrderCase> {
    let turned =
        |item: &Item| Item::new(item.width(), item.length()).with_demand(item.demand().unwrap());
    let cases = table("rolls.csv").into_iter().map(|row| {
        let instance = data::at(&row["path"]);
        let roll = StockSheet::roll(instance.sheet().length());
        OrderCase {
            name: row["path"].rsplit('/').next().unwrap().to_owned(),
            order: Order::new([roll], instance.items().iter().map(turned)).unwrap(),
            options: Options::new().with_first_cut(FirstCut::Width),
            best: row["published"].parse().unwrap(),
            bound: 0,
            furini: 0,
        }
    });
    cases.collect()
}

/// The orders of `hard-bars.csv`. A file has the number of types, the bar's length, and each type's length and demand.
pub fn hard_bars() -> Vec<OrderCase> {
    let cases = table("hard-bars.csv").into_iter().map(|row| {
        let text = std::fs::read_to_string(data::folder().join(&row["path"])).unwrap();
        let numbers = Vec::from_iter(text.split_whitespace().map(|word| word.parse().unwrap()));
        let items = numbers[2..].chunks(2).map(|pair| Item::new(pair[0], 1).with_demand(pair[1]));
        OrderCase {
            name: row["path"].rsplit('/').next().unwrap().to_owned(),
            order: Order::new([StockSheet::bar(numbers[1])], items).unwrap(),
            options: Options::new(),
            best: row["best"].parse().unwrap(),
            bound: 0,
            furini: 0,
        }
    });
    cases.collect()
}
