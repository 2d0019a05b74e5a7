//! The header names that cut lists use, in five languages.

use super::columns::Role;
use crate::io::Unit;

/// Names as [`split_unit`] leaves them. Where two columns have one role, an earlier entry wins.
const NAMES: [(Role, &str); 14] = [
    (
        Role::Length,
        "length|l|len|lg|lng|long|comprimento|comp|compr|largo|longitud|longueur|lange|laenge|x",
    ),
    (Role::Width, "width|w|wid|largura|larg|ancho|anchura|largeur|breite|b|y"),
    (
        Role::Demand,
        "demand|quantity|qty|q|qnty|quant|count|copies|pcs|numberofpieces|numberofparts|noofpieces|\
         quantidade|qtd|qtde|qt|demanda|cantidad|cant|ctd|quantite|qte|demande|\
         anzahl|anz|menge|stuck|stueck|stk|stuckzahl|stueckzahl|bedarf",
    ),
    (Role::Value, "value|v|profit|valor|lucro|beneficio|valeur|wert|gewinn"),
    (Role::Value, "price|preco|precio|prix|preis"),
    (
        Role::Name,
        "name|label|designation|nome|designacao|nombre|designacion|etiqueta|nom|libelle|\
         bezeichnung|benennung",
    ),
    (Role::Name, "part|piece|panel|peca|pieza|teil|bauteil"),
    (Role::Name, "description|descricao|descripcion|beschreibung"),
    (Role::Name, "item|ref|reference|code|codigo|artikel|article"),
    (
        Role::Rotate,
        "rotate|rotation|rotatable|canrotate|allowrotation|rotationallowed|turn|\
         girar|rotacao|rodar|rotar|rotacion|giro|pivoter|tourner|drehen|drehbar|drehung",
    ),
    (
        Role::Grain,
        "grain|graindirection|grained|oriented|veio|veios|fibra|veta|fil|sensdufil|\
         maserung|faserrichtung",
    ),
    (
        Role::Enabled,
        "enabled|enable|active|include|included|ativo|ativado|activo|activado|habilitado|incluir|\
         actif|inclure|aktiv|aktiviert",
    ),
    (Role::Material, "material|materialname|materiau|matiere|werkstoff"),
    (
        Role::Thickness,
        "thickness|thick|thk|t|espessura|esp|espesor|grosor|epaisseur|ep|dicke|starke|staerke",
    ),
];
/// A height is a side or a thickness, depending on the other columns.
pub(super) const HEIGHTS: &str = "height|h|altura|alto|hauteur|hohe|hoehe";
/// These mean a quantity over numbers, and otherwise a name or nothing.
pub(super) const COUNTS_OR_NAMES: &str = "nombre|nb|pieces|pecas|piezas|teile|amount|unidades";
/// Beside these, "nombre" is Spanish for a name and not French for a quantity.
pub(super) const SPANISH: &str = "ancho|anchura|cantidad";
pub(super) const SERIAL_NUMBERS: &str = "id|no|n|nr|num|pos|position|index|";
/// Words that add nothing, as in "Part length".
const FILLERS: &str = "part|piece|item|panel|cut|peca|pieza|da|de|del|la|du|des|of|em|en";

const ACCENTS: [(&str, char); 7] = [
    ("àáâãä", 'a'),
    ("ç", 'c'),
    ("èéêë", 'e'),
    ("ìíîï", 'i'),
    ("ñ", 'n'),
    ("òóôõöº", 'o'),
    ("ùúûü", 'u'),
];

pub(super) fn among(list: &str, word: &str) -> bool {
    list.split('|').any(|entry| entry == word)
}

/// Lower case without accents.
pub(super) fn fold(text: &str) -> String {
    let plain = |c: char| {
        let group = ACCENTS.iter().find(|(accented, _)| !c.is_ascii() && accented.contains(c));
        group.map_or(c, |group| group.1)
    };
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    text.trim().to_lowercase().chars().filter(|c| !is_accent(c)).map(plain).collect()
}

/// A header cell's name without unit, brackets and punctuation, and its unit.
pub(super) fn split_unit(cell: &str) -> (String, Option<Unit>) {
    let folded = fold(cell).replace('"', " in ");
    let (name, remark) = folded.split_once(['(', '[']).unwrap_or((&folded, ""));
    let (mut name, mut unit) = (words(name), words(remark).into_iter().rev().find_map(Unit::named));
    while let [_, .., last] = *name.as_slice()
        && let Some(named) = Unit::named(last)
    {
        // In "Length in mm" the first unit found, from the right, is the real one.
        unit = unit.or(Some(named));
        name.pop();
    }
    let whole = name.concat();
    if meaning(&whole).is_some() {
        return (whole, unit);
    }
    for symbol in ["mm", "cm"] {
        if let Some(bare) = whole.strip_suffix(symbol) {
            return (bare.to_owned(), Unit::named(symbol));
        }
    }
    // Fillers go only if a known name is left: "Part no." is no serial number to ignore silently.
    let core: String = name.into_iter().filter(|word| !among(FILLERS, word)).collect();
    (if meaning(&core).is_some() || among(HEIGHTS, &core) { core } else { whole }, unit)
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// The role of a name from [`split_unit`], and its rank: of two columns, the lower rank wins.
pub(super) fn meaning(name: &str) -> Option<(Role, usize)> {
    let rank = NAMES.iter().position(|(_, names)| among(names, name))?;
    Some((NAMES[rank].0, rank))
}

pub(super) fn role_named(cell: &str) -> Option<Role> {
    meaning(&split_unit(cell).0).map(|(role, _)| role)
}
