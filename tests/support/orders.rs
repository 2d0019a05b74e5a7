//! The orders of the public benchmark data, and seeded ones.

use twocut::{FirstCut, Options, Order, PatternType, Sheet, StockSheet};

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
