//! The fixed text before a value, such as `,"O1":`.

const WORD_BYTES: usize = size_of::<u128>();

/// A prefix is written or matched once for every value. Most fit one wide word, which the
/// processor moves or compares in a step, where a library call would cost more than the value.
#[derive(Clone)]
pub struct Prefix {
    text: Vec<u8>,
    /// The text padded with zeros, and the bits of it that count.
    word: Option<(u128, u128)>,
}

impl From<String> for Prefix {
    fn from(text: String) -> Self {
        let pack = |byte: fn(u8) -> u8| {
            text.bytes()
                .rfold(0, |word, b| word << 8 | u128::from(byte(b)))
        };
        let word = (text.len() <= WORD_BYTES).then(|| (pack(|byte| byte), pack(|_| u8::MAX)));
        Self {
            text: text.into_bytes(),
            word,
        }
    }
}

impl Prefix {
    /// What follows this prefix, if `text` starts with it.
    #[inline(always)]
    pub fn strip<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        match (self.word, text.first_chunk()) {
            (Some((word, mask)), Some(start)) => {
                (u128::from_le_bytes(*start) & mask == word).then(|| &text[self.text.len()..])
            }
            _ => text.strip_prefix(self.text.as_slice()),
        }
    }

    #[inline(always)]
    pub fn push_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + self.text.len();
        match self.word {
            Some((word, _)) => out.extend_from_slice(&word.to_le_bytes()),
            None => out.extend_from_slice(&self.text),
        }
        out.truncate(end);
    }
}
