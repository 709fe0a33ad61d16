//! The one place where bytes become text.

use crate::command::{Arguments, Outcome};
use crate::error::{Error, note, quoted};
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};
use std::fs;
use std::path::Path;

/// The flag that [`Decoding::from_flags`] reads.
pub const HELP: &str = "  --encoding NAME  the file's code page if it is not Unicode, such as windows-1251";

/// The code pages that spreadsheets save in, in the order in which they are tried.
const CODE_PAGES: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 \
    windows-1256 windows-1257 windows-874 macintosh iso-8859-2 shift_jis gbk big5 euc-kr";

/// What is known of a file's encoding before it is opened.
#[derive(Clone, Debug, Default)]
pub struct Decoding {
    encoding: Option<&'static Encoding>,
    /// Names that the user expects in the file. The code page that spells them is the right one.
    pub names: Vec<String>,
}

impl Decoding {
    /// Reads the flag of [`HELP`].
    pub fn from_flags(arguments: &Arguments) -> Outcome<Self> {
        let encoding = arguments.file_value("--encoding")?.map(|label: String| {
            Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
                format!(
                    "--encoding cannot be {}: try utf-8, utf-16le, {}",
                    quoted(&label),
                    CODE_PAGES.replace(' ', ", ")
                )
            })
        });
        Ok(Self { encoding: encoding.transpose()?, names: Vec::new() })
    }

    /// The text of a file, with no byte-order mark, and with `\n` for every line end.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<String, Error> {
        self.read_with(path, |text| Ok(text.into()))
    }

    /// Decodes a file and parses it, naming the file in any error.
    pub fn read_with<T>(
        &self,
        path: impl AsRef<Path>,
        parse: impl FnOnce(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let path = path.as_ref();
        let parsed = fs::read(path).map_err(Error::new).and_then(|bytes| {
            let (text, guess) = self.decode(&bytes)?;
            if let Some(guess) = guess {
                note(guess.in_file(path));
            }
            parse(&text)
        });
        parsed.map_err(|error| error.in_file(path))
    }

    /// The text, and a remark if its code page was a guess.
    fn decode(&self, bytes: &[u8]) -> Result<(String, Option<Error>), Error> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(Error::new("this is a workbook or an archive, not text; save it as CSV"));
        }
        let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(self.encoding);
        let (text, is_whole) = prefix(bytes, known.unwrap_or(UTF_8));
        let last_line = line_at_end(&text);
        let (text, guess) = if is_whole {
            (text, None)
        } else if known.is_some() || is_mostly_utf8(bytes) {
            let cause = format!(
                "this is not {}; give --encoding, or save it as UTF-8",
                known.unwrap_or(UTF_8).name()
            );
            return Err(Error::new(cause).on_line(last_line));
        } else {
            let encoding = self.likeliest_code_page(bytes);
            let remark = format!("not UTF-8, so read as {}; --encoding names another", encoding.name());
            (prefix(bytes, encoding).0, Some(Error::new(remark).on_line(last_line)))
        };
        match text.split_once('\0') {
            None => Ok((text, guess)),
            Some((before, _)) => {
                let cause = "a NUL is not text; UTF-16 without a byte-order mark needs --encoding utf-16le";
                Err(Error::new(cause).on_line(line_at_end(before)))
            }
        }
    }

    fn likeliest_code_page(&self, bytes: &[u8]) -> &'static Encoding {
        let spells_the_names = |&encoding: &&'static Encoding| {
            let (text, is_whole) = prefix(bytes, encoding);
            let text = text.to_lowercase();
            is_whole && self.names.iter().all(|name| name.is_ascii() || text.contains(&name.to_lowercase()))
        };
        let mut code_pages = CODE_PAGES.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()));
        code_pages.find(spells_the_names).unwrap_or(WINDOWS_1252)
    }
}

/// The text up to the first fault, and whether there was none.
fn prefix(bytes: &[u8], encoding: &'static Encoding) -> (String, bool) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    (text, result == DecoderResult::InputEmpty)
}

fn line_at_end(text: &str) -> usize {
    text.matches('\n').count() + 1
}

/// A code page would garble every good letter of UTF-8 that has a stray byte in it.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let good = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    good >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn unicode_encodings_and_line_ends_make_no_difference() {
        let marked = "\u{FEFF}é\r\n𝄞\rz\n";
        let files = [
            "é\n𝄞\nz\n".into(),
            marked.into(),
            utf16(marked, u16::to_le_bytes),
            utf16(marked, u16::to_be_bytes),
        ];
        for bytes in files {
            assert_eq!(Decoding::default().decode(&bytes), Ok(("é\n𝄞\nz\n".into(), None)));
        }
    }

    #[test]
    fn a_code_page_is_found_from_the_names_and_reported() {
        let cases: [(&[u8], &str, &str); 4] = [
            (b"\ncaf\xE9", "café", "windows-1252"),
            (b"\n\xA3\xF3d\x9F", "Łódź", "windows-1250"),
            (b"\n\xD6\xE5\xED\xE0", "Цена", "windows-1251"),
            (b"\n\x93\x8C\x8B\x9E", "東京", "Shift_JIS"),
        ];
        for (bytes, name, code_page) in cases {
            let (text, guess) = Decoding { encoding: None, names: vec![name.into()] }.decode(bytes).unwrap();
            assert_eq!(text.trim(), name);
            assert!(
                guess
                    .unwrap()
                    .to_string()
                    .starts_with(&format!("line 2: not UTF-8, so read as {code_page};"))
            );
        }
    }

    #[test]
    fn damaged_text_is_refused_with_its_line() {
        let cases: [(&[u8], &str); 6] = [
            (b"\xC3\xA9\r\n\rcaf\xE9", "line 3: this is not UTF-8"),
            (b"\xEF\xBB\xBFcaf\xE9", "line 1: this is not UTF-8"),
            (b"1\0\n\0", "line 1: a NUL is not text"),
            (b"\xFF\xFE\n\0a", "line 2: this is not UTF-16LE"),
            (b"\xFF\xFE\0\xD8", "line 1: this is not UTF-16LE"),
            (b"PK\x03\x04", "this is a workbook"),
        ];
        for (bytes, cause) in cases {
            let message = Decoding::default().decode(bytes).unwrap_err().to_string();
            assert!(message.starts_with(cause), "{message}");
        }
    }
}
