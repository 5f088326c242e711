//! A CSV file as somebody saved it. Each row that is not changed is written back byte for byte.

use super::Refusal;
use crate::Encoding;
use crate::source::{DOS_END_OF_FILE, decode};

/// Without it, Excel reads a file in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";
/// Excel takes a semicolon where the decimal sign is a comma, and a tab for Unicode text.
const DELIMITERS: [u8; 3] = *b",;\t";
const LINE_ENDS: [char; 2] = ['\r', '\n'];

pub(super) struct Sheet {
    pub rows: Vec<Cells>,
    /// How each row was saved, but for those that were added.
    saved: Vec<SavedRow>,
    /// The line ends after the last row.
    ending: String,
    delimiter: u8,
    encoding: Encoding,
    has_byte_order_mark: bool,
}

pub(super) type Cells = Vec<String>;

struct SavedRow {
    /// The line ends between this row and the one before.
    gap: String,
    text: String,
    cells: Cells,
}

impl Sheet {
    pub fn new(header: Cells) -> Self {
        Self {
            rows: vec![header],
            saved: Vec::new(),
            ending: "\r\n".into(),
            delimiter: b',',
            encoding: Encoding::UTF_8,
            has_byte_order_mark: true,
        }
    }

    /// The delimiter is the one with which some row is the header. An empty file gives `None`.
    pub fn parse(bytes: &[u8], is_header: fn(&Cells) -> bool) -> Result<Option<Self>, Refusal> {
        let mark = Encoding::for_mark(bytes);
        let encoding = match mark {
            Some((encoding, _)) => encoding,
            None if str::from_utf8(bytes).is_ok() => Encoding::UTF_8,
            None => Encoding::for_label("big5").ok_or(Refusal::UnknownEncoding)?,
        };
        let text = String::from_utf8(decode(bytes, encoding)).or(Err(Refusal::UnknownEncoding))?;
        if encode(&text, encoding, mark.is_some()) != bytes {
            return Err(Refusal::UnknownEncoding);
        }
        let body = text.trim_end_matches(['\r', '\n', DOS_END_OF_FILE.into()]);
        if body.trim().is_empty() {
            return Ok(None);
        }
        let (delimiter, saved) = DELIMITERS
            .into_iter()
            .map(|delimiter| (delimiter, read_rows(body, delimiter)))
            .find(|(_, rows)| rows.iter().any(|row| is_header(&row.cells)))
            .ok_or(Refusal::NoHeader)?;
        let rows = saved.iter().map(|row| row.cells.clone()).collect();
        let ending = text[body.len()..].into();
        Ok(Some(Self {
            rows,
            saved,
            ending,
            delimiter,
            encoding,
            has_byte_order_mark: mark.is_some(),
        }))
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>, Refusal> {
        let mut text = String::new();
        for (index, cells) in self.rows.iter().enumerate() {
            let saved = self.saved.get(index);
            match saved {
                Some(saved) => text += &saved.gap,
                None if index > 0 => text += self.line_end(),
                None => {}
            }
            match saved {
                Some(saved) if saved.cells == *cells => text += &saved.text,
                _ => text += &write_row(cells, self.delimiter),
            }
        }
        // A quotation mark that is never closed would take in the rows after it.
        let probe = [&text, "\nend"].concat();
        if read_rows(&probe, self.delimiter).len() != self.rows.len() + 1 {
            return Err(Refusal::UnclosedQuote);
        }
        text += &self.ending;
        let is_big5 = !self.has_byte_order_mark && self.encoding != Encoding::UTF_8;
        let is_new = |c: char| self.saved.iter().all(|row| !row.text.contains(c));
        if is_big5 && let Some(lacking) = text.chars().find(|&c| !is_in_big5(c) && is_new(c)) {
            return Err(Refusal::CannotHold(lacking));
        }
        // A file that was all ASCII needs the mark once it gets a Chinese name.
        let needs_mark = self.encoding == Encoding::UTF_8 && !text.is_ascii();
        Ok(encode(&text, self.encoding, self.has_byte_order_mark || needs_mark))
    }

    fn line_end(&self) -> &'static str {
        let mut gaps = self.saved.iter().map(|row| &row.gap).chain([&self.ending]);
        if gaps.any(|gap| gap.starts_with('\n')) { "\n" } else { "\r\n" }
    }
}

/// Whether Windows in Taiwan can show a character in Big5. It lacks Hong Kong's additions.
fn is_in_big5(c: char) -> bool {
    match *encoding_rs::BIG5.encode(c.encode_utf8(&mut [0; 4])).0 {
        [lead, trail] => matches!(u16::from_be_bytes([lead, trail]), 0..=0xC67E | 0xC940..=0xF9FE),
        _ => c.is_ascii(),
    }
}

fn encode(text: &str, encoding: Encoding, has_byte_order_mark: bool) -> Vec<u8> {
    let mark = if has_byte_order_mark { BYTE_ORDER_MARK } else { "" };
    encoding.encode(&[mark, text].concat())
}

fn read_rows(text: &str, delimiter: u8) -> Vec<SavedRow> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut rows = Vec::new();
    let mut start = 0;
    // With these settings, a text in memory has no errors.
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = text[..reader.position().byte() as usize].trim_end_matches(LINE_ENDS).len();
        let row = text[start..end].trim_start_matches(LINE_ENDS);
        let gap = &text[start..end - row.len()];
        let cells = record.iter().map(String::from).collect();
        rows.push(SavedRow { gap: gap.into(), text: row.into(), cells });
        start = end;
    }
    rows
}

fn write_row(cells: &Cells, delimiter: u8) -> String {
    let fields: Vec<String> = cells.iter().map(|cell| write_cell(cell)).collect();
    fields.join(&char::from(delimiter).to_string())
}

/// A spreadsheet may split at another delimiter than ours, and find a formula after it. So a cell
/// with any of them is quoted.
fn write_cell(cell: &str) -> String {
    if cell.is_empty() {
        return String::new();
    }
    let has_delimiter = cell.bytes().any(|byte| DELIMITERS.contains(&byte));
    let style = if has_delimiter { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(Vec::new());
    writer.write_record([cell]).expect("a vector takes every write");
    let line = writer.into_inner().expect("a vector takes every write");
    String::from_utf8_lossy(&line).trim_end_matches('\n').into()
}
