//! Shapes and texts on a page, in SVG units.

use std::fmt::Write;

use crate::write::words::escape;

/// The page's width and its side margin.
pub(super) const PAGE: f64 = 1000.0;
pub(super) const SIDE: f64 = 30.0;
pub(super) const LINE: f64 = 20.0;
/// The width of a character in ems. Generous, since the viewer chooses the font.
const CHARACTER: f64 = 0.64;

/// In ems. Scripts past the Latin, Greek and Cyrillic ones are taken to be full width.
pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{1100}' { CHARACTER } else { 1.0 }).sum()
}

/// `x`, `y`, width and height on the page.
pub(super) type Frame = [f64; 4];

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
        let (Self { body, hatching, .. }, height) = (&self, self.top.ceil());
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

    pub fn rectangle(&mut self, [x, y, width, height]: Frame, style: &str, tooltip: &str) {
        let title = if tooltip.is_empty() {
            String::new()
        } else {
            format!("<title>{}</title>", escape(tooltip))
        };
        self.put(format_args!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.3}" height="{height:.3}" {style}>{title}</rect>"#));
    }

    pub fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), style: &str) {
        self.put(format_args!(
            r#"<line x1="{x1:.2}" y1="{y1:.2}" x2="{x2:.2}" y2="{y2:.2}" {style}/>"#
        ));
    }

    pub fn text(&mut self, (x, y): (f64, f64), size: f64, style: &str, text: &str) {
        self.put(format_args!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" {style}>{}</text>"#,
            escape(text)
        ));
    }

    /// A dark corner marks a turned piece.
    pub fn corner(&mut self, [x, y, width, height]: Frame) {
        let side = (width.min(height) / 2.5).min(13.0);
        self.put(format_args!(
            r#"<path class="turned" d="M{x:.2} {y:.2}h{side:.2}L{x:.2} {:.2}z"/>"#,
            y + side
        ));
    }

    /// Centres the lines in the frame, level or upright, in the largest font that fits.
    pub fn label(&mut self, [x, y, width, height]: Frame, lines: &[&str], sizes: &[f64]) -> bool {
        let (long, tall) = (
            lines.iter().map(|line| text_width(line)).fold(0.0, f64::max),
            1.2 * lines.len() as f64,
        );
        let fits = |size: f64, along: f64, across: f64| {
            long * size + 4.0 <= along && tall * size + 1.0 <= across
        };
        let level =
            sizes.iter().find(|&&size| fits(size, width, height)).map(|&size| (size, false));
        let upright =
            || sizes.iter().find(|&&size| fits(size, height, width)).map(|&size| (size, true));
        let Some((size, is_upright)) = level.or_else(upright) else { return false };
        let (x, y) = (x + width / 2.0, y + height / 2.0);
        let turn = if is_upright {
            format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)
        } else {
            String::new()
        };
        for (line, index) in lines.iter().zip(0..) {
            let baseline = y + size * (0.95 + 1.2 * f64::from(index) - tall / 2.0);
            self.text((x, baseline), size, &format!(r#"text-anchor="middle"{turn}"#), line);
        }
        true
    }
}
