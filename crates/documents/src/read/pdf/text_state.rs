//! Where and how a page's next letter is drawn: ISO 32000, sections 9.3 and 9.4.

use hayro_cmap::BfString;
use hayro_font::kurbo::{Affine, Point, Vec2};
use hayro_font::{Font, FontGlyph, UNITS_PER_EM};

use super::lines::Letter;

/// Spacing up to this part of the font's size is a way of setting a word. More of it parts words.
const MAX_SPACING_IN_WORD: f64 = 0.12;

/// What `q` saves and `Q` restores.
#[derive(Clone)]
pub(super) struct GraphicsState<'a> {
    pub transform: Affine,
    pub font: Option<Font<'a>>,
    pub size: f64,
    pub letter_spacing: f64,
    pub word_spacing: f64,
    pub stretch: f64,
    pub leading: f64,
}

impl Default for GraphicsState<'_> {
    fn default() -> Self {
        let transform = Affine::IDENTITY;
        Self {
            transform,
            font: None,
            size: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
        }
    }
}

/// The text matrix, and its value at the start of the line.
#[derive(Default)]
pub(super) struct Cursor {
    matrix: Affine,
    line: Affine,
}

impl Cursor {
    pub fn at(matrix: Affine) -> Self {
        Self { matrix, line: matrix }
    }

    pub fn next_line(&mut self, x: f64, y: f64) {
        *self = Self::at(self.line * Affine::translate((x, y)));
    }

    /// Takes a number from the array of `TJ`.
    pub fn adjust(&mut self, thousandths: f64, state: &GraphicsState) {
        let distance = -thousandths / 1000.0 * state.size;
        let is_horizontal = state.font.as_ref().is_none_or(Font::is_horizontal);
        self.matrix *=
            Affine::translate(if is_horizontal { (distance * state.stretch, 0.0) } else { (0.0, distance) });
    }

    /// Moves past the glyph of a code that took `code_length` bytes. Its text is empty if the font does not tell it.
    pub fn draw(&mut self, font: &Font, code: u32, code_length: usize, state: &GraphicsState) -> Letter {
        let advance = font.code_advance(code) * (state.size / f64::from(UNITS_PER_EM));
        let axis = if font.is_horizontal() { Vec2::new(state.stretch, 0.0) } else { Vec2::new(0.0, 1.0) };
        let length = if font.is_horizontal() { advance.x } else { advance.y };
        let word_spacing = if code == 32 && code_length == 1 { state.word_spacing } else { 0.0 };
        let own_spacing = state.letter_spacing.min(MAX_SPACING_IN_WORD * state.size.abs());

        let to_page = state.transform * self.matrix;
        let start = to_page * Point::ZERO;
        let along = |offset: Vec2| to_page * offset.to_point() - start;
        let forward = if font.is_horizontal() { axis * state.size } else { -axis };
        self.matrix *= Affine::translate(axis * (length + state.letter_spacing + word_spacing));
        Letter {
            text: text_of(font, code),
            start,
            end: start + along(axis * (length + own_spacing)),
            direction: along(forward).normalize(),
            size: along(Vec2::new(0.0, state.size * em_of(font, code))).length(),
        }
    }
}

fn text_of(font: &Font, code: u32) -> String {
    let text = match font.glyph(font.map_code(code), code) {
        FontGlyph::Outline(glyph) => glyph.as_unicode(),
        // The bitmap fonts of old TeX name no letters, and follow ASCII.
        FontGlyph::Type3(glyph) => {
            glyph.as_unicode().or(char::from_u32(code).filter(char::is_ascii_graphic).map(BfString::Char))
        }
    };
    match text {
        Some(BfString::Char(letter)) => letter.to_string(),
        Some(BfString::String(letters)) => letters,
        None => String::new(),
    }
}

/// A font made of drawings may have any unit, so its size is judged by the width of its letters.
fn em_of(font: &Font, code: u32) -> f64 {
    if !matches!(font.glyph(font.map_code(code), code), FontGlyph::Type3(_)) {
        return 1.0;
    }
    let widest = "nea1".bytes().map(|letter| font.code_advance(letter.into()).x).fold(0.0, f64::max);
    let em = 2.0 * widest / f64::from(UNITS_PER_EM);
    if em == 0.0 || (0.5..2.0).contains(&em) { 1.0 } else { em }
}
