use crate::compare::Comparison;
use crate::model::{Block, Content, Document, Paragraph, Picture, Role, Span};

pub fn document(content: Content) -> Document {
    Document { content, formatting: 0, objects: 0, details: 0 }
}

/// `# ` starts a heading, `*` turns bold on and off, and `!name` is a picture.
pub fn block(text: &str) -> Block {
    if let Some(id) = text.strip_prefix('!') {
        return Block::Picture(Picture { id: id.into(), ..Picture::default() });
    }
    let (role, level, text) =
        text.strip_prefix("# ").map_or((Role::Body, 0, text), |t| (Role::Heading, 1, t));
    let span =
        |(index, text): (usize, &str)| Span { text: text.into(), bold: index % 2 == 1, ..Span::default() };
    let spans = text.split('*').enumerate().map(span).filter(|span| !span.text.is_empty()).collect();
    Block::Paragraph(Paragraph { role, level, spans, ..Paragraph::default() })
}

pub fn blocks(texts: &[impl AsRef<str>]) -> Vec<Block> {
    texts.iter().map(|text| block(text.as_ref())).collect()
}

pub fn between(old: Content, new: Content) -> Comparison {
    Comparison::between(Some(&document(old)), Some(&document(new)))
}

/// The summary, then the report's lines.
pub fn told(old: Content, new: Content) -> Vec<String> {
    let comparison = between(old, new);
    format!("{}\n{comparison}", comparison.summary).lines().map(String::from).collect()
}

/// The same numbers on every run.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}
