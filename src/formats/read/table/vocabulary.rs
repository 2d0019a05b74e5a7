//! The words that cut lists use, in English, Portuguese, Spanish, French, German, Italian, Dutch,
//! Polish, Russian and Ukrainian. All are in lower case, without accents or spaces, and a list has `|` between its words.

use super::role::Role;

/// These headings give a column its role. An entry's position is its rank, and of two columns with one role the lower
/// rank wins.
pub(super) const NAMES: [(Role, &str); 28] = [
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
    (
        Role::Material,
        "mat|board|decor|dekor|substrate|core|species|wood|timber|alloy|holz|holzart|madeira|madera|bois|\
         essence|legno|hout|houtsoort|drewno|плита|декор|порода",
    ),
    (Role::Material, "glass|glazing|glas|vidro|vidrio|verre|vitrage|vetro|szklo|стекло|скло"),
    (
        Role::Material,
        "colour|color|tint|shade|cor|couleur|teinte|farbe|farbton|colore|kleur|kolor|цвет|колір",
    ),
    (
        Role::Material,
        "profile|profil|perfil|profilo|profiel|profilu|extrusion|профиль|профиля|профіль|профілю",
    ),
    (
        Role::Material,
        "diameter|diam|dia|od|ø|diametro|diametre|durchmesser|srednica|диаметр|діаметр",
    ),
    (Role::Material, "grade|quality|qualite|qualitat|gute|calidad|gatunek|сорт"),
    (Role::Thickness, "gauge|gage|ga|calibre"),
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
    (Role::Least, "least|leastcount|leastcopies|copiesmin"),
    // These count only in a table of stock.
    (Role::Value, "cost|costs|custo|coste|costo|cout|kosten|koszt|стоимость|вартість"),
];
/// The words for a cost have this rank in `NAMES`.
pub(super) const COST_RANK: usize = NAMES.len() - 1;
/// The words for the material itself have this rank.
pub(super) const MATERIAL_RANK: usize = 13;
/// The words for a colour have this rank. Columns of materials with a lower rank name a board.
pub(super) const COLOUR_RANK: usize = 16;
/// In a table of stock, these headings are over the quantity.
pub(super) const IN_STOCK: &str = "stock|instock|available|onhand|remaining|estoque|existencias|bestand|lager|voorraad|stan|остаток|залишок";
/// These words mean "material".
pub(super) const MATERIALS: &str = "material|materiau|matiere|werkstoff|materiale|materiaal|materialu|материал|материала|матеріал|матеріалу";

/// A height is a side or a thickness, depending on the other columns.
pub(super) const HEIGHTS: &str =
    "height|h|altura|alto|hauteur|hohe|hoehe|altezza|hoogte|wysokosc|wys|высота|висота";
/// These headings are over a side only where one is missing.
pub(super) const OTHER_SIDES: &str = "base|a|d|p|s";
/// A depth is a side where one is missing, and else the third size of a part.
pub(super) const DEPTHS: &str = "depth|deep|profundidade|profundidad|prof|fondo|profondeur|tiefe|profondita|diepte|glebokosc|глубина|глибина|z";
/// These words come before the letter or the number of a side, as in "Side A".
pub(super) const SIDES: &str = "side|dim|lado|cote|seite|lato|zijde|bok|сторона";
/// These pairs tell the first side from the second.
pub(super) const SIDE_LETTERS: [[&str; 2]; 4] = [["a", "b"], ["1", "2"], ["а", "б"], ["а", "в"]];
/// These words come before a unit in a title, or head a column of units.
pub(super) const IN_A_UNIT: &str = "in|em|en|w|в|у|unit|units|unidade|unidad|unite|einheit|uom";
/// Each of these headings stands over both sides.
pub(super) const DIMENSIONS: &str = "dimensions|dimension|dims|size|sizes|dimensoes|medidas|medida|dimensiones|taille|\
    format|abmessungen|abmessung|masse|maße|maß|mass|dimensioni|misure|afmetingen|afmeting|maat|maten|wymiary|wymiar|размер|размеры|розмір|розміри";
/// These mean a quantity over numbers, and otherwise a name or nothing.
pub(super) const COUNTS_OR_NAMES: &str = "nombre|nb|pieces|pecas|piezas|teile|amount|unidades|pezzi|rolls|nooff|off|toorder|required|reqd|req|needed";
/// Beside these, "nombre" is Spanish for a name and not French for a quantity.
pub(super) const SPANISH: &str = "ancho|anchura|cantidad";
/// These headings, and an empty one, are over the numbers of the rows.
pub(super) const SERIAL_NUMBERS: &str = "id|no|n|nr|num|pos|position|index|lp|ob|пп|зп|";
/// These words add nothing to a heading, as in "Part length", "Can rotate" or "Include in optimization".
pub(super) const FILLERS: &str = "part|piece|item|panel|sheet|peca|pieza|pezzo|elementu|formatki|детали|деталі|деталеи|da|de|del|della|di|do|la|\
    du|des|of|em|en|in|to|the|van|can|may|allow|allowed|permitir|pode|erlaubt|direction|sens|sentido|direcao|senso|kierunek|\
    направление|optimization|optimisation|cutlist|list|required|needed|unit|each|per|matters|por|par|het|по";
/// These words mark the size to cut, before trimming and edging.
pub(super) const RAW: &str = "raw|rough|cut|cutting|saw|blank|gross|debit|brut|brute|bruto|bruta|crudo|cruda|onbewerkt|corte|coupe|grezzo|grezza|taglio|\
    roh|rohmaß|rohmass|zuschnitt|zuschnitts|zuschnittmaß|brutto|ruw|ruwe|zaag|zaagmaat|wstepna|surowa|ciecia|черновая|заготовки|заготовка|распила|раскроя|пильная|пильныи|пильна|розкрою|чорнова|oversize|oversized";
/// These words mark the finished size.
pub(super) const FINISHED: &str = "finished|finish|final|net|bbox|capable|fini|finie|finale|acabado|acabada|finito|finita|fertig|\
    fertigmaß|fertigmass|netto|eind|afgewerkt|фактична|фактическая|finalna|gotowa|чистовая|готовая|готовои|чистова|готова";
/// With a word for turning, these forbid it: "No rotation", "Rotation locked".
pub(super) const NEGATIONS: &str = "no|not|don|t|non|sem|sin|sans|nicht|kein|keine|niet|geen|bez|nie|не|без|lock|locked|fixed|prevent|disable|disallow|forbid";
/// After a word for a material, these words make the heading that of its name.
pub(super) const NAME_WORDS: &str =
    "name|nome|nombre|nom|bezeichnung|naam|nazwa|наименование|название|имя|назва|code";
/// These words head a column of kinds.
pub(super) const TYPE_WORDS: &str =
    "type|kind|category|tipo|categoria|typ|art|soort|rodzaj|тип|вид";
/// A heading with one of these words is about edges or faces, which say nothing of the sheet.
pub(super) const EDGES: &str = "edge|edging|band|banding|eb|chant|borda|fita|canto|kante|bordo|kant|okleina|obrzeze|кромка|краика|крамка|edges|kanten|edgeband|kantenband|borde|bordes|bordatura|krawedzi|chants|bordas|cantos|bordi|krawedz|крайка|\
    frontside|backside|frente|verso|dorso|face|vorderseite|ruckseite|piallaccio|voorzijde|achterkant|przod|tyl|лицевая|\
    тыльная|лице|тил|url|area";

/// These words name the edges L1, L2, W1 and W2 by where they lie.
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

/// A row of this kind is cut from sheets. Where other rows are called parts, it is the stock.
pub(super) const SHEET_KINDS: &str = "sheet|board|sheetgood|sheetgoods|chapa|tablero|platte|panneau|pannello|plaat|paneel|\
    plyta|arkusz|лист|плита|панель|листовои|листовии";
/// A row of this kind is cut from bars or from sawn timber.
pub(super) const TIMBER_KINDS: &str = "solidwood|dimensional|dimensionallumber|dimensionedlumber|roughlumber|lumber|madeiramacica|barra|\
    maderamaciza|liston|boismassif|barre|massivholz|stangenware|tavole|massiefhout|plank|litedrewno|wymiarowy|\
    массивдерева|масивдерева|погонаж";
/// A row of this kind is not cut at all.
pub(super) const HARDWARE_KINDS: &str = "hardware|fitting|fittings|accessory|accessories|edgebanding|edgeband|banding|edging|\
    acessorio|ferragem|fitadeborda|accesorio|herraje|canto|accessoire|quincaillerie|bandedechant|chant|zubehor|beschlag|\
    kantenband|accessori|ferramenta|bordatura|beslag|okleina|dopasowywanie|okucie|фурнитура|кромка|кромочныи|фурнітура|\
    краика|краиооблицювальнии";
/// A narrow part of a material with one of these words, and no board's, is a band.
pub(super) const BANDS: &str = "banding|edging|edgeband|kantenband|umleimer|кромка";
/// A row of this kind is a facing, and comes from no board.
pub(super) const VENEER_KINDS: &str = "veneer|laminado|chapademadera|feuilledeplacage|placage|furnier|impiallacciatura|fineer|\
    fornir|листшпона|листшпону";
/// A row of this kind is a part.
pub(super) const PART_KINDS: &str =
    "part|piece|cut|item|peca|pieza|teil|bauteil|zuschnitt|pezzo|onderdeel|formatka|деталь";
/// Before an x or a y, these say where a part lies.
pub(super) const POSITIONS: &str = "pos|position|offset|origin";
/// A finish may be bought with the board, or be put on after cutting.
pub(super) const FINISHES: &str = "finish|surface|veneer|laminate|acabamento|acabado|finition|oberflache|finitura|afwerking|wykonczenie|отделка|покрытие";
/// A heading with one of these words says where a part belongs.
pub(super) const PLACES: &str = "cabinet|cabinets|cupboard|unit|units|room|product|order|job|project|customer|client|\
    assembly|subassembly|module|group|parent|location|place|zone|floor|level|phase|batch|lot|furniture|model|component|\
    kitchen|bathroom|bedroom|wardrobe|vanity|desk|bench|bookcase|base|wall|tall|island|window|section|\
    roof|elevation|\
    armario|movel|ambiente|modulo|pedido|projeto|cliente|mueble|habitacion|proyecto|cozinha|cocina|meuble|caisson|\
    commande|projet|cuisine|schrank|unterschrank|oberschrank|mobel|raum|auftrag|projekt|kunde|kommission|baugruppe|kuche|\
    mobile|stanza|ordine|commessa|kast|ruimte|klant|keuken|szafka|mebel|pomieszczenie|zamowienie|klient|\
    шкаф|тумба|изделие|модуль|заказ|комната|клиент|шафа|виріб|замовлення";
/// A heading with one of these words says what its parts are for.
pub(crate) const PARTS: &str = "carcass|carcase|body|door|doors|drawer|drawers|shelf|shelves|side|sides|top|tops|bottom|\
    bottoms|back|backs|front|fronts|rail|rails|frame|frames|tray|trays|plinth|box|boxes|part|parts|list|cutlist|\
    left|right|upper|lower|north|south|east|west|\
    corpo|porta|portas|gaveta|gavetas|puerta|puertas|cajon|cajones|porte|portes|tiroir|tiroirs|korpus|tur|turen|fronten|\
    schublade|schubladen|stuckliste|anta|ante|cassetti|deur|deuren|lade|laden|drzwi|szuflady|fronty|корпус|фасад|фасады|ящики";
/// A heading with one of these words is for the people at the saw.
pub(super) const NOTES: &str = "note|notes|comment|comments|remark|remarks|tag|tags|badges|layer|mark|use|drawing|\
    operation|machining|instance|date|status|supplier|vendor|barcode|sku|rack|bin|weight|mass|kg|volume|perimeter|\
    observacao|observacoes|obs|notas|etiquetas|identificacao|instancia|instancias|peso|remarque|remarques|balises|poids|\
    bemerkung|bemerkungen|notiz|instanzbezeichnungen|gewicht|flache|lieferant|cartellini|occorrenze|opmerking|\
    oppervlakte|uwagi|plakietki|etykiety|instancji|waga|powierzchnia|примечание|маркеры|маяки|вес|масса|площадь|\
    примітка|мітки|теги|вага|маса|площа";
/// A heading with one of these words is over the angles of a bar's ends.
pub(crate) const ANGLES: &str = "angle|angles|cutangle|mitre|miter|bevel|angulo|coupe|winkel|gehrung|angolo|hoek|verstek|\
    kat|угол|кут";
/// In a list of lengths, a heading with one of these words is over the profiles.
pub(super) const SHAPES: &str =
    "size|sizename|dimension|dimensions|dim|shape|rebar|forma|forme|abmessung|размер";
/// A column of these may name the parts, or the articles that they are cut from.
pub(super) const ARTICLES: &str = "code|codigo|artikel|article|codice|kod|артикул";
/// These stand for the cell above.
pub(super) const DITTOS: &str = "\"|''|〃|-\"-|ditto|do.|idem|dito|same";
/// Over whole numbers, these may say how many sets of the parts are made.
pub(super) const SETS: &str =
    "sets|units|cabinets|assemblies|kits|multiplier|repeat|repeats|conjuntos|juegos|satze";
/// In a heading, these come before what a price or a quantity is for.
pub(super) const PER: &str = "per|each|pro|je|par|por|al|za|за|на";
/// In a price's heading, these make a unit that of an area.
pub(super) const SQUARE: &str = "sq|square|quadrado|cuadrado|carre|quadro|vierkante|кв";
/// In a price's heading, these stand for a running metre.
pub(super) const RUNNING: &str = "lm|lfm|lfdm|ml|mb|laufmeter|пм|мп|метр";
/// A price for one of these cannot be turned into that of a piece.
pub(super) const OTHER_BASES: &str = "kg|kilo|lb|ton|tonne|m3|cbm|cubic|bf|bdft|кг|м3";

/// These cells say yes.
pub(super) const YES: &str = "1|true|t|yes|y|x|on|sim|s|si|oui|o|ja|j|verdadeiro|verdadero|vrai|wahr|vero|waar|tak|prawda|да|так|истина|✓|✔|☑";
/// These cells say no.
pub(super) const NO: &str = "0|false|f|no|n|-|off|none|nao|non|nein|falso|faux|falsch|sem|sin|sans|ohne|keine|nee|onwaar|geen|\
    nie|falsz|brak|nessuna|нет|ні|ложь|☐";
/// In a column on turning, these cells allow it.
pub(super) const MAY_TURN: &str = "90|allow|allowed|always|alwaysallow|allowrotation|rotationallowed|canrotate|rotate|free|any|freetoturn";
/// In a column on turning or of grain, these cells forbid turning.
pub(super) const MAY_NOT_TURN: &str = "norotation|norotate|cannotrotate|donotrotate|never|fixed|locked|lock|forbidden|notallowed|keep";
/// In a column on turning, these say how a part lies, as in Fusion's "L,L", or allow only half a turn.
pub(super) const LIES_AS_LISTED: &str = "l|0|180";
/// In such a column, these cells leave it to the settings.
pub(super) const NO_RULE: &str = "sameasmaterial|asmaterial|allowifnograin|default|auto|inherit";
/// In a column of grain, these cells say that a part has none.
pub(super) const NO_GRAIN: &str = "nograin|any|free|freetoturn|ignore|ignored|either";
/// In a column of grain, these are along the part.
pub(super) const LENGTHWISE: &str = "lengthwise|lengthways|longways|longitudinal|longitudinale|along|alonglength|langs|wzdluz|\
    вдоль|подлине|вздовж|уздовж";
/// In a grain column, these are the way of the first side.
pub(super) const HORIZONTAL: &str =
    "h|horizontal|horizontale|orizzontale|horizontaal|waagerecht|poziomo|горизонтально|→|↔";
/// In a grain column, these are the way of the second side.
pub(super) const VERTICAL: &str =
    "v|vert|vertical|verticale|verticaal|senkrecht|vertikal|pionowo|вертикально|↑|↓|↕";
/// In a grain column, these are across the part.
pub(super) const CROSSWISE: &str = "cross|crosswise|crossways|crossgrain|across|widthwise|widthways|\
    alongwidth|short|transverse|transversal|transversale|perpendicular|travers|trasversale|traverso|q|quer|dwars|\
    poprzek|poprzecznie|поперек|поширине|впоперек|упоперек|90";
/// A spreadsheet shows a date with one of these months.
pub(super) const MONTHS: &str = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mrz|mai|okt|dez|fev|abr|ago|set|out|ene|dic|\
    janv|fevr|mars|avr|juin|juil|aout|sept|янв|фев|мар|апр|маи|июн|июл|авг|сен|окт|ноя|дек";
/// These cells stand for a number that is not given.
pub(super) const ABSENT: &str =
    "n/a|na|n.a.|n.a|n/d|nan|none|null|nil|tbd|tbc|tba|?|??|???|k.a.|s/o|н/д";

/// These words mark a total.
pub(super) const TOTALS: &str = "total|totals|subtotal|grandtotal|sum|soma|suma|somme|summe|gesamt|gesamtsumme|totale|totaal|razem|итого|всего|разом|всього|усього";
/// After one of these, a list goes on with its own statistics.
pub(crate) const SUMMARIES: &str =
    "summary|resumo|resumen|resume|zusammenfassung|riepilogo|samenvatting|podsumowanie|сводка";
/// A table or a worksheet with one of these in its title holds the sheets.
pub(super) const STOCK: &str = "stock|stocks|inventory|offcuts|remnants|leftovers|scraps|estoque|sobras|retales|chutes|\
    lager|reste|reststucke|magazzino|voorraad|restanten|magazyn|resztki|склад|остатки|обрезки|залишки";
/// A title that is only one of these is most often over the stock.
pub(super) const BOARD_TITLES: &str =
    "sheets|boards|bars|rack|chapas|tableros|panneaux|platten|platen|листы|листи";
/// These words add nothing to the title of a table.
pub(super) const TITLE_FILLERS: &str = "available|full|my|our|the|sizes|list|on|hand";
/// A table or a worksheet with one of these in its title holds things that are not cut.
pub(super) const HARDWARE: &str = "hardware|fittings|accessories|banding|edging|lumber|screws|ferragens|herrajes|quincaillerie|beschlage|\
    ferramenta|beslag|okucia|фурнитура|фурнітура|кромка";
/// A row of stock with one of these words is a charge, and needs no size.
pub(super) const CHARGES: &str = "delivery|shipping|freight|carriage|vat|tax|discount|labour|labor|service|cutting|fee|\
    charge|frete|envio|iva|livraison|tva|lieferung|versand|mwst|zuschnitt|trasporto|transport|btw|dostawa|доставка|ндс|пдв";
/// These marks may stand beside a quantity, as in "4 pcs".
pub(super) const PIECE_MARKS: &str =
    "x|×|х|pc|pcs|piece|pieces|ea|off|un|und|unid|uds|pz|pce|pces|st|stk|stuck|stuks|szt|шт";
/// These give away a column of materials.
pub(super) const BOARDS: &str = "mdf|hdf|osb|ply|plywood|oak|birch|pine|maple|walnut|beech|melamine|chipboard|hardboard|particleboard|\
    acrylic|glass|compensado|mdp|aglomerado|melamina|contreplaque|chene|spanplatte|multiplex|eiche|buche|birke|sperrholz|truciolare|sklejka|лдсп|дсп|мдф|фанера|двп|хдф|mfc|mfmdf|blockboard|fibreboard|fiberboard|cherry|poplar|ash|\
    mahogany|teak|spruce|cedar|bamboo|veneered|perspex|plexiglas|aluminium|aluminum|steel|contrachapado|compensato|tischlerplatte|fichte|kiefer|plyta|\
    fir|larch|alder|sapele|iroko|okoume|hickory|elm|brass|copper|polycarbonate|float|toughened|tempered|laminated|mirror|\
    carvalho|pinho|roble|pino|nogal|noyer|hetre|sapin|nussbaum|ahorn|esche|rovere|noce|eiken|grenen|dab|sosna|buk|дуб|сосна|бук";
/// The name of a size of stock that has only these words says nothing of its material.
pub(crate) const SIZE_NAMES: &str = "standard|std|large|small|big|medium|jumbo|full|half|quarter|long|short|wide|\
    narrow|new|sheet|board|panel|bar|roll|size|format|stock|offcut|remnant|rest|rack|ft|cm|in|grande|pequena|petit|grand|\
    groß|klein|chapa|tablero|panneau|platte|pannello|plaat|plyta|лист";
/// These give away a column of colours.
pub(super) const COLOURS: &str = "white|black|grey|gray|anthracite|graphite|cream|beige|brown|red|green|blue|yellow|clear|bronze|\
    silver|branco|preto|cinza|blanco|negro|gris|blanc|noir|weiß|weiss|schwarz|grau|anthrazit|bianco|nero|grigio|wit|zwart|\
    grijs|bialy|czarny|szary|белыи|черныи|серыи|білии|чорнии|сірии";
/// Before a size, these name a profile.
pub(super) const PROFILES: &str = "shs|rhs|chs|ipe|hea|heb|upn|unp|pfc|tube|pipe|flat|angle|channel|round|square|rod|rebar|db|\
    tubo|rohr|flach|rund|buis|koker|rura|труба|уголок|швеллер|полоса|круг|кутник";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ranks_name_their_entries() {
        for (rank, word) in
            [(MATERIAL_RANK, "material|"), (COLOUR_RANK, "colour|"), (COST_RANK, "cost|")]
        {
            assert!(NAMES[rank].1.starts_with(word), "{word}");
        }
    }
}
