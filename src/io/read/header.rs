//! Finds a table's header and recognises its names, in five languages.

use std::collections::BTreeMap;

use super::Row;
use super::columns::{Columns, Role};
use crate::io::{Measure, Refusal, Unit, quoted, refusal};

/// Title rows and the header must be within this many rows that are not empty.
pub(super) const HEADER_ROWS: usize = 50;

/// Names as [`fold`] leaves them. Where two columns have one role, an earlier entry wins.
const NAMES: [(Role, &str); 14] = [
    (
        Role::Length,
        "length|l|len|lg|lng|long|comprimento|comp|compr|largo|longitud|longueur|lange|laenge|x",
    ),
    (Role::Width, "width|w|wid|largura|larg|ancho|anchura|largeur|breite|b|y"),
    (
        Role::Demand,
        "demand|quantity|qty|q|qnty|quant|count|copies|pcs|quantidade|qtd|qtde|qt|demanda|cantidad|cant|ctd|quantite|qte|demande|anzahl|anz|menge|stuck|stueck|stk|stuckzahl|stueckzahl|bedarf|numberofpieces|numberofparts|noofpieces",
    ),
    (Role::Value, "value|v|profit|valor|lucro|beneficio|valeur|wert|gewinn"),
    (Role::Value, "price|preco|precio|prix|preis"),
    (
        Role::Name,
        "name|label|designation|nome|nombre|nom|bezeichnung|benennung|designacao|designacion|etiqueta|libelle",
    ),
    (Role::Name, "part|piece|panel|peca|pieza|teil|bauteil"),
    (Role::Name, "description|descricao|descripcion|beschreibung"),
    (Role::Name, "item|ref|reference|code|codigo|artikel|article"),
    (
        Role::Rotate,
        "rotate|rotation|rotatable|canrotate|allowrotation|rotationallowed|turn|girar|rotacao|rodar|rotar|rotacion|giro|pivoter|tourner|drehen|drehbar|drehung",
    ),
    (
        Role::Grain,
        "grain|graindirection|grained|oriented|veio|veios|fibra|veta|fil|sensdufil|maserung|faserrichtung",
    ),
    (
        Role::Enabled,
        "enabled|enable|active|include|included|ativo|ativado|activo|activado|habilitado|incluir|actif|inclure|aktiv|aktiviert",
    ),
    (Role::Material, "material|materialname|materiau|matiere|werkstoff"),
    (
        Role::Thickness,
        "thickness|thick|thk|t|espessura|esp|espesor|grosor|epaisseur|ep|dicke|starke|staerke",
    ),
];
const HEIGHTS: &str = "height|h|altura|alto|hauteur|hohe|hoehe";
/// These mean a quantity over numbers, and otherwise a name or nothing.
const COUNTS_OR_NAMES: &str = "nombre|nb|pieces|pecas|piezas|teile|amount|unidades";
const SERIAL_NUMBERS: &str = "id|no|n|nr|num|pos|position|index|";
/// Words that add nothing, as in "Part length".
const FILLERS: &str = "part|piece|item|panel|cut|peca|pieza|da|de|del|la|du|des|of|em|en";

pub(super) fn among(list: &str, word: &str) -> bool {
    list.split('|').any(|entry| entry == word)
}

/// Lower case without accents.
pub(super) fn fold(text: &str) -> String {
    let plain = |c: char| {
        let groups = [
            ("àáâãä", 'a'),
            ("ç", 'c'),
            ("èéêë", 'e'),
            ("ìíîï", 'i'),
            ("ñ", 'n'),
            ("òóôõöº", 'o'),
            ("ùúûü", 'u'),
        ];
        groups
            .iter()
            .find(|(accented, _)| !c.is_ascii() && accented.contains(c))
            .map_or(c, |group| group.1)
    };
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    text.trim().to_lowercase().chars().filter(|c| !is_accent(c)).map(plain).collect()
}

/// A header cell's name without unit, brackets and punctuation, and its unit.
fn split_unit(cell: &str) -> (String, Option<Unit>) {
    let folded = fold(cell);
    let (name, remark) = folded.split_once(['(', '[']).unwrap_or((&folded, ""));
    let words = |text: &str| -> Vec<String> {
        let spaced = text.replace('"', " in ");
        spaced
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let (mut name, mut unit) =
        (words(name), words(remark).iter().rev().find_map(|word| Unit::named(word)));
    while name.len() > 1
        && let Some(last) = name.last().and_then(|word| Unit::named(word))
    {
        // In "Length in mm" the first unit found, from the right, is the real one.
        unit = unit.or(Some(last));
        name.pop();
    }
    let whole = name.concat();
    if rank(&whole).is_none() && name.iter().any(|word| !among(FILLERS, word)) {
        name.retain(|word| !among(FILLERS, word));
        if let Some(bare) =
            ["mm", "cm"].iter().find_map(|symbol| Some((whole.strip_suffix(symbol)?, symbol)))
        {
            return (bare.0.to_owned(), Unit::named(bare.1));
        }
        // "Part no." is not a serial number to be ignored silently, nor a name.
        return (
            if rank(&name.concat()).is_some() || among(HEIGHTS, &name.concat()) {
                name.concat()
            } else {
                whole
            },
            unit,
        );
    }
    (whole, unit)
}

fn rank(name: &str) -> Option<usize> {
    NAMES.iter().position(|(_, names)| among(names, name))
}

pub(super) fn role_named(name: &str) -> Option<Role> {
    rank(&split_unit(name).0).map(|rank| NAMES[rank].0)
}

#[derive(Debug)]
pub(super) struct Header {
    /// The header row, if there is one, and where the data starts.
    pub row: Option<Row>,
    pub data_start: usize,
    pub columns: BTreeMap<Role, usize>,
    /// The number of columns, ignored ones included.
    pub width: usize,
    pub notes: Vec<String>,
}

impl Header {
    /// `None` if no row names a length and a width.
    pub fn find(rows: &[Row], given: Option<&Columns>) -> Result<Option<Self>, Refusal> {
        let picks = match given {
            Some(Columns::InOrder(order)) => return Ok(Self::in_order(rows, order)),
            Some(Columns::Picked(picks)) => picks.as_slice(),
            None => &[],
        };
        let mut headers = (0..rows.len().min(HEADER_ROWS))
            .filter_map(|index| Self::named(rows, index, picks).transpose());
        Ok(headers.next().transpose()?.map(|header| header.with_units_row(rows)))
    }

    /// Takes in a row of units under the names, if there is one.
    fn with_units_row(mut self, rows: &[Row]) -> Self {
        let is_unit =
            |cell: &str| Unit::named(fold(cell).trim_matches(['(', ')', '[', ']'])).is_some();
        if let (Some(names), Some(units)) = (&mut self.row, rows.get(self.data_start))
            && [Role::Length, Role::Width]
                .iter()
                .all(|role| is_unit(units.cell(self.columns[role])))
        {
            let cells = names.cells.iter_mut().zip(&units.cells).filter(|(_, unit)| is_unit(unit));
            cells.for_each(|(name, unit)| *name = format!("{name} ({unit})"));
            self.data_start += 1;
        }
        self
    }

    pub fn unit(&self, role: Role) -> Option<Unit> {
        split_unit(self.row.as_ref()?.cell(*self.columns.get(&role)?)).1
    }

    /// How messages name a column.
    pub fn title(&self, role: Role) -> String {
        let cell = self
            .row
            .as_ref()
            .zip(self.columns.get(&role))
            .map_or("", |(row, &column)| row.cell(column));
        if cell.is_empty() || fold(cell) == role.to_string() {
            role.to_string()
        } else {
            format!("{role} (column {})", quoted(cell))
        }
    }

    /// The data starts at the first row with a size; the row before it is the header.
    fn in_order(rows: &[Row], order: &[Option<Role>]) -> Option<Self> {
        let columns: BTreeMap<Role, usize> = order
            .iter()
            .enumerate()
            .filter_map(|(column, role)| Some(((*role)?, column)))
            .collect();
        let has_size = |row: &Row| {
            [Role::Length, Role::Width]
                .iter()
                .any(|role| Measure::is_number(row.cell(columns[role])))
        };
        let data_start = rows.iter().take(HEADER_ROWS).position(has_size)?;
        let row = data_start.checked_sub(1).map(|index| rows[index].clone());
        let width = order.len().max(row.as_ref().map_or(0, |row| row.cells.len()));
        Some(Self { row, data_start, columns, width, notes: Vec::new() })
    }

    fn named(
        rows: &[Row],
        index: usize,
        picks: &[(Role, String)],
    ) -> Result<Option<Self>, Refusal> {
        let row = &rows[index];
        let mut columns = BTreeMap::new();
        for (role, wanted) in picks {
            let by_name = row.cells.iter().position(|cell| {
                fold(cell) == fold(wanted) || split_unit(cell).0 == split_unit(wanted).0
            });
            let by_number = wanted
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|&column| column < row.cells.len());
            let Some(column) = by_name.filter(|_| by_number.is_none()).or(by_number) else {
                return Ok(None);
            };
            columns.insert(*role, column);
        }
        let side_cells = [Role::Length, Role::Width]
            .map(|role| columns.get(&role).map(|&column| row.cell(column)));
        if side_cells.iter().flatten().any(|cell| Measure::is_number(cell)) {
            // Columns picked by number, in a table without a header.
            let complete = side_cells.iter().all(Option::is_some);
            return Ok(complete.then(|| Self {
                row: None,
                data_start: index,
                columns,
                width: row.cells.len(),
                notes: Vec::new(),
            }));
        }

        let (mut found, mut heights, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
        for (column, cell) in row
            .cells
            .iter()
            .enumerate()
            .filter(|(column, _)| !columns.values().any(|c| c == column))
        {
            let name = split_unit(cell).0;
            let counts = || {
                rows[index + 1..]
                    .iter()
                    .all(|row| row.cell(column).is_empty() || Measure::is_number(row.cell(column)))
            };
            let is_spanish = || {
                name == "nombre"
                    && row
                        .cells
                        .iter()
                        .any(|cell| among("ancho|anchura|cantidad", &split_unit(cell).0))
            };
            match rank(&name) {
                _ if among(COUNTS_OR_NAMES, &name) && !is_spanish() && counts() => {
                    found.push((Role::Demand, NAMES.len(), column))
                }
                Some(rank) => found.push((NAMES[rank].0, rank, column)),
                None if among(HEIGHTS, &name) => heights.push(column),
                None if among(SERIAL_NUMBERS, &name) => {}
                None => ignored.push(column),
            }
        }
        let has =
            |role: Role| columns.contains_key(&role) || found.iter().any(|entry| entry.0 == role);
        let (has_length, has_width, mut notes) = (has(Role::Length), has(Role::Width), Vec::new());
        match *heights.as_slice() {
            // Width and height are PackingSolver's names, and many others', for our length and width.
            [height] if !has_length && has_width && !columns.contains_key(&Role::Width) => {
                found
                    .iter_mut()
                    .filter(|entry| entry.0 == Role::Width)
                    .for_each(|entry| entry.0 = Role::Length);
                found.push((Role::Width, 0, height));
                if row.cell(height) != "HEIGHT" {
                    notes.push(format!(
                        "note: {} runs along the sheet's width, and the width along its length",
                        quoted(row.cell(height))
                    ));
                }
            }
            [height] if has_length != has_width => {
                found.push((if has_length { Role::Width } else { Role::Length }, 0, height))
            }
            [height] if has_length && !has(Role::Thickness) => {
                found.push((Role::Thickness, 0, height))
            }
            _ if has_length && has_width => ignored.extend(heights),
            _ => return Ok(None),
        }

        found.sort_unstable();
        for rivals in found.chunk_by(|a, b| a.0 == b.0) {
            let (role, rank, column) = rivals[0];
            let is_picked = columns.contains_key(&role);
            if let Some(rival) =
                rivals.get(1).filter(|rival| !is_picked && rival.1 == rank && role != Role::Name)
            {
                let [first, second] = [column, rival.2].map(|column| quoted(row.cell(column)));
                return Err(refusal!(
                    "line {}: both {first} and {second} could be the {role}; choose with --columns {role}=NUMBER",
                    row.number
                ));
            }
            columns.entry(role).or_insert(column);
            ignored.extend(
                rivals
                    .iter()
                    .skip(usize::from(!is_picked))
                    .filter(|rival| rival.0 != Role::Name)
                    .map(|rival| rival.2),
            );
        }
        if !ignored.is_empty() {
            let names: Vec<String> =
                ignored.iter().take(12).map(|&column| quoted(row.cell(column))).collect();
            notes.push(format!(
                "note: columns not used: {}; --columns can name them",
                names.join(", ")
            ));
        }
        Ok(Some(Self {
            row: Some(row.clone()),
            data_start: index + 1,
            columns,
            width: row.cells.len(),
            notes,
        }))
    }
}

pub(super) fn not_found(rows: &[Row], given: Option<&Columns>) -> Refusal {
    let first = rows.first().map_or_else(String::new, |row| {
        format!(" (line {} is {})", row.number, quoted(&row.cells.join(" | ")))
    });
    match given {
        None => refusal!(
            "no header names a length and a width{first}; name the columns in order, as in \
             --columns name,length,width,demand, or by header, as in --columns length=A,width=B"
        ),
        Some(_) => refusal!("no row has the length and the width that --columns names{first}"),
    }
}
