//! Walks an XML document element by element. No entity is resolved but XML's own five.

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::Result;
use crate::graph::Names;
use crate::read::fault::{fault, past_limit, quoted};
use crate::read::limits::{MAX_DEPTH, MAX_PIECE_BYTES};
use crate::read::source::TextWindow;

pub(super) struct XmlCursor<'a, 'b> {
    reader: quick_xml::Reader<&'a mut TextWindow<'b>>,
    buffer: Vec<u8>,
    depth: usize,
    /// The element that was opened last.
    pub tag: Tag,
}

#[derive(Default)]
pub(super) struct Tag {
    pub line: u64,
    /// The element's name, then each attribute's name and value. Names lack their prefixes.
    parts: Names,
}

impl Tag {
    pub fn name(&self) -> &str {
        self.parts.get(0)
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        let mut names = (1..self.parts.len() as u32).step_by(2);
        names.find(|&part| self.parts.get(part) == attribute).map(|part| self.parts.get(part + 1))
    }

    pub fn require(&self, attribute: &str) -> Result<&str> {
        self.get(attribute).ok_or_else(|| fault(self.line, format!("<{}> has no {attribute}", self.name())))
    }

    pub fn number(&self, attribute: &str) -> Option<f64> {
        self.get(attribute)?.trim().parse().ok()
    }

    fn set(&mut self, start: &BytesStart, line: u64) -> Result<(), quick_xml::Error> {
        self.line = line;
        self.parts.clear();
        self.parts.push(start.local_name().as_ref());
        // The check for repeated attributes takes quadratic time.
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute?;
            self.parts.push(attribute.key.as_ref());
            self.parts.push(&attribute.normalized_value(XmlVersion::Implicit1_0)?);
        }
        Ok(())
    }
}

impl<'a, 'b> XmlCursor<'a, 'b> {
    pub fn new(text: &'a mut TextWindow<'b>) -> Self {
        let mut reader = quick_xml::Reader::from_reader(text);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0, tag: Tag::default() }
    }

    /// Opens the current element's next child, which the caller must read to its end, or else closes
    /// the current element and returns false.
    pub fn child(&mut self) -> Result<bool> {
        self.child_after(None)
    }

    /// [`Self::child`], which also appends any text on the way.
    pub fn child_after(&mut self, mut content: Option<&mut String>) -> Result<bool> {
        loop {
            self.buffer.clear();
            self.reader.get_mut().begin_piece();
            let line = self.reader.get_mut().line();
            let invalid = |cause: quick_xml::Error| fault(line, format!("invalid XML: {cause}"));
            match (self.reader.read_event_into(&mut self.buffer).map_err(invalid)?, &mut content) {
                (Event::Start(_), _) if self.depth == MAX_DEPTH => {
                    return Err(past_limit(
                        line,
                        format_args!("elements nest over {MAX_DEPTH} deep, the limit"),
                    ));
                }
                (Event::Start(start), _) => {
                    self.depth += 1;
                    return self.tag.set(&start, line).map(|()| true).map_err(invalid);
                }
                (Event::End(_), _) => {
                    self.depth -= 1;
                    return Ok(false);
                }
                (Event::Eof, _) if self.depth == 0 => return Ok(false),
                (Event::Eof, _) => {
                    return Err(fault(line, "the file ends inside an element; is it cut short?"));
                }
                (_, Some(content)) if content.len() > MAX_PIECE_BYTES => {
                    return Err(self.reader.get_mut().too_long("an element's text"));
                }
                (Event::Text(text), Some(content)) => content.push_str(&text),
                (Event::CData(text), Some(content)) => content.push_str(&text),
                (Event::GeneralRef(name), Some(content)) => match name.resolve_char_ref().map_err(invalid)? {
                    Some(character) => content.push(character),
                    None => content.push_str(resolve_xml_entity(&name).ok_or_else(|| {
                        fault(
                            line,
                            format!(
                                "the entity {} is not one of XML's own, and is not resolved",
                                quoted(&name)
                            ),
                        )
                    })?),
                },
                _ => {}
            }
        }
    }

    /// Reads to the end of the current element.
    pub fn skip(&mut self) -> Result<()> {
        while self.child()? {
            self.skip()?;
        }
        Ok(())
    }

    /// Reads to the end of the current element, and gives the text directly in it.
    pub fn content(&mut self) -> Result<String> {
        let mut content = String::new();
        while self.child_after(Some(&mut content))? {
            self.skip()?;
        }
        Ok(content)
    }
}
