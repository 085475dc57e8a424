//! Follows the operators of a page, as far as they place letters and pictures.

use std::collections::HashMap;
use std::sync::Arc;

use hayro_font::kurbo::Affine;
use hayro_font::{CMapResolverFn, Font, FontCache, FontQuery, FontResolverFn, StandardFont};
use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Dict, Name, Object, ObjectIdentifier, Stream};
use hayro_syntax::page::Resources;

use super::annotations::string;
use super::lines::{Letter, Lines};
use super::text_state::{Cursor, GraphicsState};
use crate::error::Result;
use crate::model::{Block, Picture};
use crate::read::common::limits::{MAX_DEPTH, too_deep};
use crate::read::common::{Digest, Tally, picture_id};

/// What the pages of a file share.
pub(super) struct Shared<'a> {
    fonts: FontCache<'a>,
    find_font: FontResolverFn,
    find_cmap: CMapResolverFn,
    picture_ids: HashMap<ObjectIdentifier, String>,
    pub tally: Tally,
}

impl<'a> Shared<'a> {
    pub fn new() -> Self {
        let find_font: FontResolverFn = Arc::new(|query| match query {
            FontQuery::Standard(font) => Some(font.get_font_data()),
            FontQuery::Fallback(wanted) => Some(wanted.pick_standard_font().get_font_data()),
        });
        let find_cmap = Arc::new(hayro_cmap::load_embedded);
        Self {
            fonts: FontCache::new(),
            find_font,
            find_cmap,
            picture_ids: HashMap::new(),
            tally: Tally::default(),
        }
    }

    /// As viewers do, this takes Helvetica for a font that is missing or broken.
    fn font(&self, dictionary: Option<&Dict<'a>>) -> Option<Font<'a>> {
        let own = dictionary.and_then(|it| self.fonts.font(it, &self.find_font, &self.find_cmap));
        own.or_else(|| self.fonts.standard_font(StandardFont::Helvetica, &self.find_font))
    }
}

/// Text that a writer gives for the glyphs of a stretch, such as a ligature or an emoji.
struct Replacement {
    text: String,
    depth: usize,
    /// The glyphs so far, as one.
    letter: Option<Letter>,
}

pub(super) struct Interpreter<'s, 'a> {
    shared: &'s mut Shared<'a>,
    state: GraphicsState<'a>,
    saved_states: Vec<GraphicsState<'a>>,
    cursor: Cursor,
    open_forms: Vec<ObjectIdentifier>,
    marked_depth: usize,
    replacement: Option<Replacement>,
    pub lines: Lines,
    pub pictures: Vec<Block>,
    pub drawing: Digest,
}

impl<'s, 'a> Interpreter<'s, 'a> {
    pub fn new(shared: &'s mut Shared<'a>) -> Self {
        Self {
            shared,
            state: GraphicsState::default(),
            saved_states: Vec::new(),
            cursor: Cursor::default(),
            open_forms: Vec::new(),
            marked_depth: 0,
            replacement: None,
            lines: Lines::default(),
            pictures: Vec::new(),
            drawing: Digest::default(),
        }
    }

    pub fn run(&mut self, content: &[u8], resources: &Resources<'a>) -> Result<()> {
        let mut instructions = UntypedIter::new(content);
        while let Some(instruction) = instructions.next() {
            let operands: Vec<&Object> = instruction.operands().collect();
            self.apply(instruction.operator, &operands, resources)?;
        }
        Ok(())
    }

    fn apply(&mut self, operator: &[u8], operands: &[&Object], resources: &Resources<'a>) -> Result<()> {
        let number = |index: usize| match operands.get(index) {
            Some(Object::Number(number)) => number.as_f64(),
            _ => 0.0,
        };
        let matrix = || Affine::new(std::array::from_fn(number));
        match (operator, operands) {
            (b"q", _) => self.saved_states.push(self.state.clone()),
            (b"Q", _) => self.state = self.saved_states.pop().unwrap_or_else(|| self.state.clone()),
            (b"cm", _) => self.state.transform *= matrix(),
            (b"BT", _) => self.cursor = Cursor::default(),
            (b"Tm", _) => self.cursor = Cursor::at(matrix()),
            (b"Td", _) => self.cursor.next_line(number(0), number(1)),
            (b"TD", _) => {
                self.state.leading = -number(1);
                self.cursor.next_line(number(0), number(1));
            }
            (b"T*", _) => self.cursor.next_line(0.0, -self.state.leading),
            (b"TL", _) => self.state.leading = number(0),
            (b"Tc", _) => self.state.letter_spacing = number(0),
            (b"Tw", _) => self.state.word_spacing = number(0),
            (b"Tz", _) => self.state.stretch = number(0) / 100.0,
            (b"Tf", [Object::Name(name), ..]) => self.set_font(resources.get_font(name), number(1)),
            (b"Tj" | b"TJ", [text]) => self.show(text)?,
            (b"'" | b"\"", [.., text]) => {
                if operator == b"\"" {
                    (self.state.word_spacing, self.state.letter_spacing) = (number(0), number(1));
                }
                self.cursor.next_line(0.0, -self.state.leading);
                self.show(text)?;
            }
            (b"Do", [Object::Name(name)]) => self.draw_object(name, resources)?,
            (b"BI", [Object::Stream(picture)]) => self.add_picture(id_of(picture))?,
            (b"BMC" | b"BDC", _) => self.begin_marked(operands.get(1).copied()),
            (b"EMC", _) => self.end_marked(),
            _ => {
                let numbers: [u64; 6] = std::array::from_fn(|index| number(index).to_bits());
                self.drawing.add((operator, numbers));
            }
        }
        Ok(())
    }

    fn set_font(&mut self, dictionary: Option<Dict<'a>>, size: f64) {
        self.state.font = self.shared.font(dictionary.as_ref());
        self.state.size = size;
        // What precedes the plus names a subset of the font, and is made up at each export.
        let name = dictionary.and_then(|it| it.get::<Name>("BaseFont"));
        self.drawing.add(name.as_ref().and_then(|name| name.as_str().rsplit('+').next()));
    }

    fn show(&mut self, operand: &Object) -> Result<()> {
        let Object::Array(pieces) = operand else { return self.show_piece(operand) };
        pieces.iter::<Object>().try_for_each(|piece| self.show_piece(&piece))
    }

    fn show_piece(&mut self, piece: &Object) -> Result<()> {
        if let Object::Number(number) = piece {
            self.cursor.adjust(number.as_f64(), &self.state);
        }
        let (Object::String(codes), Some(font)) = (piece, self.state.font.clone()) else { return Ok(()) };
        let mut offset = 0;
        while offset < codes.as_bytes().len() {
            let (code, length) = font.read_code(codes.as_bytes(), offset);
            offset += length.max(1);
            let letter = self.cursor.draw(&font, code, length, &self.state);
            self.drawing.add((
                &letter.text,
                [letter.start.x, letter.start.y, letter.size].map(|it| (it * 4.0) as i64),
            ));
            self.shared.tally.spend(letter.text.len())?;
            match &mut self.replacement {
                Some(Replacement { letter: Some(first), .. }) => first.end = letter.end,
                Some(replacement) => replacement.letter = Some(letter),
                // A change in text that cannot be read must not pass for formatting.
                None if letter.text.is_empty() => {
                    self.shared.tally.objects.add_in_any_order(code);
                    self.drawing.add(code);
                }
                None => self.lines.add(letter),
            }
        }
        Ok(())
    }

    fn begin_marked(&mut self, properties: Option<&Object>) {
        self.marked_depth += 1;
        if let (Some(Object::Dict(properties)), None) = (properties, &self.replacement) {
            let depth = self.marked_depth;
            self.replacement =
                string(properties, "ActualText").map(|text| Replacement { text, depth, letter: None });
        }
    }

    fn end_marked(&mut self) {
        if let Some(Replacement { text, letter: Some(letter), .. }) =
            self.replacement.take_if(|replacement| replacement.depth == self.marked_depth)
        {
            self.lines.add(Letter { text, ..letter });
        }
        self.marked_depth = self.marked_depth.saturating_sub(1);
    }

    fn draw_object(&mut self, name: &Name, resources: &Resources<'a>) -> Result<()> {
        let Some(object) = resources.get_x_object(name) else { return Ok(()) };
        if object.dict().get::<Name>("Subtype").is_some_and(|kind| kind.as_str() == "Image") {
            let id = self.shared.picture_ids.entry(object.obj_id()).or_insert_with(|| id_of(&object)).clone();
            return self.add_picture(id);
        }
        if self.open_forms.contains(&object.obj_id()) {
            return Ok(());
        }
        if self.open_forms.len() >= MAX_DEPTH {
            return Err(too_deep());
        }
        let Ok(content) = object.decoded_data() else { return Ok(()) };
        let own_resources = object.dict().get::<Dict>("Resources").map(Resources::new);
        let (outer_state, outer_states) = (self.state.clone(), std::mem::take(&mut self.saved_states));
        self.state.transform *= object.dict().get::<[f64; 6]>("Matrix").map_or(Affine::IDENTITY, Affine::new);
        self.open_forms.push(object.obj_id());
        self.run(&content, own_resources.as_ref().unwrap_or(resources))?;
        self.open_forms.pop();
        (self.state, self.saved_states) = (outer_state, outer_states);
        Ok(())
    }

    fn add_picture(&mut self, id: String) -> Result<()> {
        self.drawing.add((&id, self.state.transform.as_coeffs().map(f64::to_bits)));
        self.pictures.push(Block::Picture(Picture { id, description: String::new() }));
        self.shared.tally.spend(size_of::<Block>())
    }
}

fn id_of(picture: &Stream) -> String {
    let bytes = picture.raw_data();
    picture_id(crc32fast::hash(&bytes), bytes.len() as u64)
}
