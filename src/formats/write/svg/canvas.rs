//! Shapes and texts on a page, in SVG units.

use std::fmt::Write;

use crate::write::cut_lines::Point;
use crate::write::words::escape;

/// The page is so wide.
const PAGE: f64 = 1000.0;
/// The page has this margin on each side.
pub(super) const SIDE: f64 = 30.0;
/// So much of the page's width lies between its margins.
pub(super) const ROOM: f64 = PAGE - 2.0 * SIDE;
/// A line of text is so high.
pub(super) const LINE: f64 = 20.0;
/// Captions, the key and the legend have this font size.
pub(super) const SMALL_FONT: f64 = 12.0;
/// A character is taken to be so many ems wide. That is generous, since the viewer chooses the font.
const CHARACTER: f64 = 0.64;
/// The lines of a label are so many ems apart.
const LINE_SPACING: f64 = 1.2;
/// This style centres a text on its point.
const CENTRED: &str = r#"text-anchor="middle""#;

/// In ems. Scripts past the Latin, Greek and Cyrillic ones are taken to be full width.
pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(|character| if character < '\u{1100}' { CHARACTER } else { 1.0 }).sum()
}

/// A rectangle on the page, from its top left corner.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// The point at these shares of its width and its height.
    pub fn at(self, rightwards: f64, downwards: f64) -> Point {
        Point { x: self.x + rightwards * self.width, y: self.y + downwards * self.height }
    }
}

pub(super) struct Canvas {
    body: String,
    /// Where the next thing goes.
    pub top: f64,
    /// The name of the fill of waste, so that several drawings can be on one page.
    hatching: String,
}

impl Canvas {
    pub fn new(hatching: String, top: f64) -> Self {
        Self { body: String::new(), top, hatching }
    }

    /// The style of waste.
    pub fn waste(&self) -> String {
        format!(r##"fill="url(#{})" stroke="#000000""##, self.hatching)
    }

    pub fn into_element(self) -> String {
        let Self { body, hatching, top } = self;
        let height = top.ceil();
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {PAGE} {height}" width="{PAGE}" height="{height}" font-family="Helvetica, Arial, sans-serif">
<title>Cutting diagram</title>
<defs><pattern id="{hatching}" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="6" height="6" fill="#e4e4e4"/><rect width="1.2" height="6" fill="#a5a5a5"/></pattern></defs>
<rect width="{PAGE}" height="{height}" fill="#ffffff"/>
{body}</svg>
"##
        )
    }

    fn put(&mut self, element: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    pub fn rectangle(&mut self, Frame { x, y, width, height }: Frame, style: &str, tooltip: &str) {
        let title = match tooltip {
            "" => String::new(),
            _ => format!("<title>{}</title>", escape(tooltip)),
        };
        self.put(format_args!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.3}" height="{height:.3}" {style}>{title}</rect>"#));
    }

    pub fn line(
        &mut self,
        [Point { x: x1, y: y1 }, Point { x: x2, y: y2 }]: [Point; 2],
        style: &str,
    ) {
        self.put(format_args!(
            r#"<line x1="{x1:.2}" y1="{y1:.2}" x2="{x2:.2}" y2="{y2:.2}" {style}/>"#
        ));
    }

    pub fn text(&mut self, Point { x, y }: Point, font: f64, style: &str, text: &str) {
        let text = escape(text);
        self.put(format_args!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{font}" {style}>{text}</text>"#
        ));
    }

    /// A dark corner marks a turned piece.
    pub fn corner(&mut self, Frame { x, y, width, height }: Frame) {
        let side = (width.min(height) / 2.5).min(13.0);
        let below = y + side;
        self.put(format_args!(
            r#"<path class="turned" d="M{x:.2} {y:.2}h{side:.2}L{x:.2} {below:.2}z"/>"#
        ));
    }

    /// Centres the lines in the frame, level or else upright, in the first of the fonts that fits. Returns whether
    /// any does.
    pub fn label(&mut self, frame: Frame, lines: &[&str], fonts: &[f64]) -> bool {
        let long = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
        let tall = LINE_SPACING * lines.len() as f64;
        let fitting = |along: f64, across: f64| {
            fonts.iter().find(|&font| long * font + 4.0 <= along && tall * font + 1.0 <= across)
        };
        let level = fitting(frame.width, frame.height);
        let Some(&font) = level.or(fitting(frame.height, frame.width)) else { return false };
        let Point { x, y } = frame.at(0.5, 0.5);
        let style = match level {
            Some(_) => CENTRED.to_owned(),
            None => format!(r#"{CENTRED} transform="rotate(-90 {x:.2} {y:.2})""#),
        };
        for (line, index) in lines.iter().zip(0..) {
            let baseline = y + font * (0.95 + LINE_SPACING * f64::from(index) - tall / 2.0);
            self.text(Point { x, y: baseline }, font, &style, line);
        }
        true
    }

    /// One entry of the key or the legend, at `left` on the current line. Returns the frame for its sample.
    pub fn entry(&mut self, left: f64, meaning: &str) -> Frame {
        self.text(Point { x: left + 25.0, y: self.top }, SMALL_FONT, "", meaning);
        Frame { x: left, y: self.top - 12.0, width: 20.0, height: 16.0 }
    }
}

/// The room that [`Canvas::entry`] takes, with the gap after it.
pub(super) fn entry_width(meaning: &str) -> f64 {
    36.0 + SMALL_FONT * text_width(meaning)
}
