//! The words that cut lists use, in English, Portuguese, Spanish, French, German, Italian, Dutch,
//! Polish, Russian and Ukrainian. All are in lower case, without accents or spaces.

use super::role::Role;

/// Where two columns have one role, an earlier entry wins.
pub(super) const NAMES: [(Role, &str); 21] = [
    (
        Role::Length,
        "length|l|len|lg|lng|long|comprimento|comp|compr|largo|longitud|longueur|lange|laenge|x|\
         lunghezza|lungh|lung|lengte|dlugosc|dlug|dl|длина|дл|д|довжина|довж|дов",
    ),
    (
        Role::Width,
        "width|w|wid|largura|larg|ancho|anchura|largeur|breite|b|y|larghezza|largh|breedte|\
         szerokosc|szer|ширина|шир|ш",
    ),
    (
        Role::Demand,
        "demand|quantity|qty|q|qnty|quant|count|copies|pcs|numberofpieces|numberofparts|noofpieces|\
         noofparts|quantidade|qtd|qtde|qt|demanda|cantidad|cant|ctd|quantite|qte|demande|nombredepieces|\
         anzahl|anz|menge|stuck|stueck|stk|stuckzahl|stueckzahl|bedarf|quantita|qta|pz|numeropezzi|\
         aantal|stuks|hoeveelheid|ilosc|liczba|szt|sztuk|sztuki|liczbasztuk|iloscsztuk|\
         количество|колво|кол|кво|шт|штук|кількість|ксть|кільк|кіл",
    ),
    (
        Role::Value,
        "value|v|profit|valor|lucro|beneficio|valeur|wert|gewinn|valore|waarde|wartosc|ценность",
    ),
    (Role::Value, "price|preco|precio|prix|preis|prezzo|prijs|cena|цена|ціна"),
    (
        Role::Name,
        "name|names|label|designation|nome|designacao|nombre|designacion|etiqueta|nom|libelle|\
         bezeichnung|benennung|designazione|etichetta|naam|benaming|aanduiding|nazwa|oznaczenie|\
         наименование|название|обозначение|имя|назва|наименування|позначення",
    ),
    (
        Role::Name,
        "part|piece|panel|peca|pieza|teil|bauteil|pezzo|onderdeel|element|formatka|деталь",
    ),
    (
        Role::Name,
        "description|descricao|descripcion|beschreibung|descrizione|omschrijving|beschrijving|opis|описание|определение|опис",
    ),
    (Role::Name, "item|ref|reference|code|codigo|artikel|article|codice|kod|артикул"),
    (
        Role::Rotate,
        "rotate|rotation|rotatable|turn|girar|rotacao|rodar|rotar|rotacion|giro|pivoter|tourner|\
         drehen|drehbar|drehung|ruota|ruotare|rotazione|ruotabile|draaien|draaibaar|roteren|rotatie|\
         obrot|obracanie|obracac|поворот|вращение|вращать|поворачивать|обертання|обертати|повертати",
    ),
    (
        Role::Grain,
        "grain|grained|oriented|veio|veios|fibra|veta|fil|maserung|faserrichtung|maserrichtung|\
         venatura|vena|nerf|nerfrichting|draadrichting|sloje|slojow|uslojenie|текстура|текстуры|текстури|волокон|волокна|волокно",
    ),
    (
        Role::Enabled,
        "enabled|enable|active|include|included|ativo|ativado|activo|activado|habilitado|incluir|\
         actif|inclure|aktiv|aktiviert|attivo|abilitato|includi|actief|opnemen|aktywny|uwzglednij|\
         включить|включено|активно|увімкнено",
    ),
    (
        Role::Excluded,
        "exclude|excluded|disabled|ignored|inactive|excluir|exclure|inaktiv|escludi|uitsluiten|pomin|исключить",
    ),
    (Role::Material, MATERIALS),
    (Role::Material, "mat|board|decor|dekor|species|плита"),
    (
        Role::Thickness,
        "thickness|thick|thk|t|espessura|esp|espesor|grosor|epaisseur|ep|dicke|starke|staerke|\
         spessore|sp|dikte|grubosc|grub|толщина|толщ|товщина|товщ",
    ),
    (
        Role::Match,
        "match|matched|matching|grainmatch|grainmatching|matchgroup|matchedgrain|continuity|continuidade|continuidad|continuite|abwicklung|maserbild",
    ),
    (Role::Margin, "margin|margins|margem|margen|marge|margine|besaumung|margines|отступ|відступ"),
    (
        Role::Defects,
        "defects|defect|flaws|defeitos|defectos|defauts|fehler|difetti|gebreken|wady|дефекты|дефекти",
    ),
    (Role::Section, "section|secao|seccion|querschnitt|sezione|doorsnede|przekroj|сечение|переріз"),
    // Only in a table of sheets.
    (Role::Value, "cost|costs|custo|coste|costo|cout|kosten|koszt|стоимость|вартість"),
];
pub(super) const COST_RANK: usize = NAMES.len() - 1;
/// In a table of sheets these are its quantity.
pub(super) const IN_STOCK: &str = "stock|instock|available|onhand|estoque|existencias|bestand|lager|voorraad|stan|остаток|залишок";
pub(super) const MATERIALS: &str = "material|materiau|matiere|werkstoff|materiale|materiaal|materialu|материал|материала|матеріал|матеріалу";

/// A height is a side or a thickness, depending on the other columns.
pub(super) const HEIGHTS: &str =
    "height|h|altura|alto|hauteur|hohe|hoehe|altezza|hoogte|wysokosc|wys|высота|висота";
/// These are a side only where one is missing.
pub(super) const OTHER_SIDES: &str = "base|a|d|p|s";
/// A depth is a side where one is missing, and else the third size of a part.
pub(super) const DEPTHS: &str = "depth|deep|profundidade|profundidad|prof|fondo|profondeur|tiefe|profondita|diepte|glebokosc|глубина|глибина|z";
/// Before the letter or the number of a side: "Side A", "Size 1".
pub(super) const SIDES: &str = "side|dim|lado|cote|seite|lato|zijde|bok|сторона";
/// The names of the first side and the second.
pub(super) const SIDE_LETTERS: [[&str; 2]; 4] = [["a", "b"], ["1", "2"], ["а", "б"], ["а", "в"]];
/// Before a unit in a title.
pub(super) const IN_A_UNIT: &str = "in|em|en|w|в|у|unit|units|unidade|unidad|unite|einheit";
/// One heading over both sides.
pub(super) const DIMENSIONS: &str = "dimensions|dimension|dims|size|sizes|dimensoes|medidas|medida|dimensiones|taille|\
    format|abmessungen|abmessung|masse|maße|maß|mass|dimensioni|misure|afmetingen|afmeting|maat|maten|wymiary|wymiar|размер|размеры|розмір|розміри";
/// These mean a quantity over numbers, and otherwise a name or nothing.
pub(super) const COUNTS_OR_NAMES: &str =
    "nombre|nb|pieces|pecas|piezas|teile|amount|unidades|pezzi";
/// Beside these, "nombre" is Spanish for a name and not French for a quantity.
pub(super) const SPANISH: &str = "ancho|anchura|cantidad";
pub(super) const SERIAL_NUMBERS: &str = "id|no|n|nr|num|pos|position|index|lp|ob|пп|зп|";
/// Words that add nothing, as in "Part length", "Can rotate" or "Include in optimization".
pub(super) const FILLERS: &str = "part|piece|item|panel|sheet|peca|pieza|pezzo|elementu|formatki|детали|деталі|деталеи|da|de|del|della|di|do|la|\
    du|des|of|em|en|in|to|the|van|can|may|allow|allowed|permitir|pode|erlaubt|direction|sens|sentido|direcao|senso|kierunek|\
    направление|optimization|optimisation|cutlist|list|required|needed|unit|each|per";
/// The size to cut, before trimming and edging.
pub(super) const RAW: &str = "raw|rough|cut|cutting|saw|blank|gross|debit|brut|brute|bruto|bruta|corte|coupe|grezzo|grezza|taglio|\
    roh|rohmaß|rohmass|zuschnitt|zuschnitts|zuschnittmaß|brutto|ruw|ruwe|zaag|zaagmaat|wstepna|surowa|ciecia|черновая|заготовки|заготовка|распила|раскроя|пильная|пильныи|розкрою|чорнова|oversize|oversized";
pub(super) const FINISHED: &str = "finished|finish|final|net|bbox|capable|fini|finie|finale|acabado|acabada|finito|finita|fertig|\
    fertigmaß|fertigmass|netto|eind|finalna|gotowa|чистовая|готовая|готовои|чистова|готова";
/// With a word for turning, these forbid it: "No rotation", "Rotation locked".
pub(super) const NEGATIONS: &str = "no|not|don|t|non|sem|sin|sans|nicht|kein|keine|niet|geen|bez|nie|не|без|lock|locked|fixed|prevent|disable|disallow|forbid";
pub(super) const NAME_WORDS: &str =
    "name|nome|nombre|nom|bezeichnung|naam|nazwa|наименование|название|имя|назва|code";
pub(super) const TYPE_WORDS: &str =
    "type|kind|category|tipo|categoria|typ|art|soort|rodzaj|тип|вид";
/// Columns about edges and faces say nothing of the sheet.
pub(super) const EDGES: &str = "edge|edging|band|banding|eb|chant|borda|fita|canto|kante|bordo|kant|okleina|obrzeze|кромка|краика|крамка|edges|kanten|edgeband|chants|bordas|cantos|bordi|krawedz|крайка|\
    frontside|backside|veneer|laminate|url|area";

/// The edges L1, L2, W1 and W2 by where they lie.
pub(super) const EDGE_PLACES: [&str; 4] = [
    "front|top|vorne|oben|avant|haut|frente|superior|voor",
    "back|rear|bottom|hinten|unten|arriere|bas|tras|inferior|achter",
    "left|links|gauche|esquerda|izquierda|sinistra",
    "right|rechts|droite|direita|derecha|destra",
];
/// Beside a side's name, these say how it lies to the grain.
pub(super) const GRAIN_WAYS: &str = "grain|cross|crossgrain|along|across|with";
/// After a size, these say which side it is: the length, the width, or any.
pub(super) const SIDE_WORDS: [&str; 3] =
    ["long|l|lg|length", "wide|w|width", "tall|high|h|deep|d|thick|t|height|depth|thickness"];
/// Over whole numbers after the sides, these are the quantity.
pub(super) const NUMBERS: &str = "number|no|num|numero|nummer";
/// A row of this kind is no part.
pub(super) const STOCK_KINDS: &str =
    "stock|stocksheet|inventory|offcut|remnant|estoque|lager|voorraad";

/// So is one of these kinds, where other rows are of those.
pub(super) const SHEET_KINDS: &str =
    "sheet|board|chapa|tablero|platte|panneau|pannello|plaat|plyta|лист|плита";
pub(super) const PART_KINDS: &str =
    "part|piece|cut|item|peca|pieza|teil|bauteil|zuschnitt|pezzo|onderdeel|formatka|деталь";
/// Before an x or a y, these say where a part lies.
pub(super) const POSITIONS: &str = "pos|position|offset|origin";
/// A column of these may tell boards apart.
pub(super) const LOOKS: &str =
    "colour|color|finish|cor|couleur|farbe|colore|kleur|kolor|цвет|колір";

pub(super) const YES: &str = "1|true|t|yes|y|x|on|sim|s|si|oui|o|ja|j|verdadeiro|verdadero|vrai|wahr|vero|waar|tak|prawda|да|так|истина|✓|✔|☑";
pub(super) const NO: &str = "0|false|f|no|n|-|off|none|nao|non|nein|falso|faux|falsch|sem|sin|sans|ohne|keine|nee|onwaar|geen|\
    nie|falsz|brak|nessuna|нет|ні|ложь|☐";
/// In a rotation column.
pub(super) const MAY_TURN: &str = "90|allow|allowed|always|alwaysallow|allowrotation|rotationallowed|canrotate|rotate|free|any|freetoturn";
pub(super) const MAY_NOT_TURN: &str = "norotation|norotate|cannotrotate|donotrotate|never|fixed|locked|lock|forbidden|notallowed|keep";
pub(super) const NO_RULE: &str = "sameasmaterial|asmaterial|allowifnograin|default|auto|inherit";
/// In a grain column.
pub(super) const NO_GRAIN: &str = "nograin|any|free|ignore|ignored|na";
pub(super) const LENGTHWISE: &str = "lengthwise|lengthways|longways|longitudinal|longitudinale|along|alonglength|h|horizontal|horizontale|\
    orizzontale|horizontaal|langs|waagerecht|poziomo|wzdluz|вдоль|подлине|вздовж|уздовж|горизонтально|→|↔";
pub(super) const CROSSWISE: &str = "v|vert|vertical|verticale|verticaal|cross|crosswise|crossways|crossgrain|across|widthwise|widthways|\
    alongwidth|short|transverse|transversal|transversale|perpendicular|travers|trasversale|traverso|q|quer|senkrecht|vertikal|dwars|\
    poprzek|poprzecznie|pionowo|поперек|поширине|впоперек|упоперек|вертикально|90|↑|↓|↕";
/// In place of a number that is not given.
pub(super) const ABSENT: &str = "n/a|na|n.a.|n.a|n/d|nan|none|null|nil|tbd|tbc|?|k.a.|s/o|н/д";

pub(super) const TOTALS: &str = "total|totals|subtotal|grandtotal|sum|soma|suma|somme|summe|gesamt|gesamtsumme|totale|totaal|razem|итого|всего|разом|всього|усього";
/// After one of these, a list goes on with its own statistics.
pub(super) const SUMMARIES: &str =
    "summary|resumo|resumen|resume|zusammenfassung|riepilogo|samenvatting|podsumowanie|сводка";
/// A table or a worksheet with one of these in its title holds the sheets.
pub(super) const STOCK: &str = "stock|stocks|inventory|sheets|boards|offcuts|estoque|chapas|tableros|panneaux|lager|platten|magazzino|\
    voorraad|magazyn|склад|листы|листи";
/// The same for what is not cut from sheets.
pub(super) const HARDWARE: &str = "hardware|fittings|accessories|banding|edging|lumber|ferragens|herrajes|quincaillerie|beschlage|\
    ferramenta|beslag|okucia|фурнитура|фурнітура|кромка";
/// Beside a quantity.
pub(super) const PIECE_MARKS: &str =
    "x|×|х|pc|pcs|piece|pieces|ea|off|un|und|unid|uds|pz|pce|pces|st|stk|stuck|stuks|szt|шт";
/// These give away a column of materials.
pub(super) const BOARDS: &str = "mdf|hdf|osb|ply|plywood|oak|birch|pine|maple|walnut|beech|melamine|chipboard|hardboard|particleboard|\
    acrylic|glass|compensado|mdp|aglomerado|melamina|contreplaque|chene|spanplatte|multiplex|eiche|buche|birke|sperrholz|truciolare|sklejka|лдсп|дсп|мдф|фанера|двп|хдф|mfc|mfmdf|blockboard|fibreboard|fiberboard|cherry|poplar|ash|\
    mahogany|teak|spruce|cedar|bamboo|veneered|perspex|plexiglas|aluminium|aluminum|steel|contrachapado|compensato|tischlerplatte|fichte|kiefer|plyta";
