use std::sync::Arc;

use polarsoft_core::{Encoder, Error, Result, check};

/// Table 5.3.3.3-1: the message bits that each coded bit adds up, the first of them highest.
#[rustfmt::skip]
const BASIS: [u16; 32] = [
    0b11000000001, 0b11100000011, 0b10010010111, 0b10110000101, 0b11110001001, 0b11001011101, 0b10101010111, 0b10011001101,
    0b11011001011, 0b10111010011, 0b10100111011, 0b11100110101, 0b10010101111, 0b11010101011, 0b10001101001, 0b11001111011,
    0b11101110010, 0b10011100100, 0b11011111000, 0b10000110000, 0b10100010001, 0b11010000011, 0b10001001101, 0b11101000111,
    0b11111011110, 0b11000111001, 0b10110100110, 0b11110101110, 0b10101110100, 0b10111111100, 0b11111111111, 0b10000000000,
];

/// A transmitted bit that the scrambler of TS 38.211 sets, to keep the symbols of one or two bits far apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Placeholder {
    /// It is 1 after scrambling. The encoder writes 1, and the decoder ignores its LLR.
    X,
    /// It repeats the bit before it after scrambling. The encoder repeats that bit, so descramble both alike.
    Y,
}

/// One bit of the word that rate matching repeats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct CodedBit {
    /// The message bits that it adds up, the first of them lowest.
    pub sources: u16,
    pub placeholder: Option<Placeholder>,
}

/// The code of UCI of 1 to 11 bits, which has no CRC, and its [`Encoder`]. It is immutable and cheap to clone.
///
/// ```
/// use polarsoft_core::Encoder;
/// use polarsoft_nr::{NrSmallBlockCode, Placeholder::X};
///
/// let code = NrSmallBlockCode::new(8, 2, 4)?;
/// assert_eq!(code.encode(&[0, 1])?, [0, 1, 1, 1, 1, 0, 1, 1]);
/// assert!(code.placeholders().take(4).eq([None, None, Some(X), Some(X)]));
/// # Ok::<(), polarsoft_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NrSmallBlockCode {
    e: usize,
    a: usize,
    pub(super) period: Arc<[CodedBit]>,
}

impl NrSmallBlockCode {
    /// The longest payload. Longer UCI is [polar-coded](crate::NrPolarCode).
    pub const MAX_MESSAGE_LEN: usize = 11;

    /// The most transmitted bits, as for the longest polar-coded UCI.
    pub const MAX_CODEWORD_LEN: usize = 16385;

    /// The code that sends A = `a` bits as E = `e`, in symbols of Qm = `bits_per_symbol`. Qm matters only up to A = 2.
    pub fn new(e: usize, a: usize, bits_per_symbol: usize) -> Result<Self> {
        check::range("the payload length A of a small block", a, 1..=Self::MAX_MESSAGE_LEN)?;
        check::range("the transmitted length E", e, a..=Self::MAX_CODEWORD_LEN)?;
        if ![1, 2, 4, 6, 8].contains(&bits_per_symbol) {
            return Err(Error::out_of_range("the bits per symbol", bits_per_symbol, "1, 2, 4, 6 or 8"));
        }
        let plain = |sources: u16| CodedBit { sources, placeholder: None };
        let (x, y) = (Some(Placeholder::X), Some(Placeholder::Y));
        // Tables 5.3.3.1-1 and 5.3.3.2-1: a symbol has two bits of the code, and x in its other places.
        let symbol = |pair: [CodedBit; 2]| {
            pair.into_iter().chain(std::iter::repeat(CodedBit { sources: 0, placeholder: x })).take(bits_per_symbol)
        };
        let period = match (a, bits_per_symbol) {
            (1, _) => symbol([plain(1), CodedBit { sources: 1, placeholder: y }]).collect(),
            (2, 1) => [1, 2, 3].map(plain).into(),
            (2, _) => [[1, 2], [3, 1], [2, 3]].into_iter().flat_map(|pair| symbol(pair.map(plain))).collect(),
            _ => BASIS.map(|row| plain(row.reverse_bits() >> 5 & ((1 << a) - 1))).into(),
        };
        Ok(Self { e, a, period })
    }

    /// E.
    pub fn codeword_len(&self) -> usize {
        self.e
    }

    /// A.
    pub fn message_len(&self) -> usize {
        self.a
    }

    /// A/E.
    pub fn rate(&self) -> f64 {
        self.a as f64 / self.e as f64
    }

    /// For each of the E bits, which placeholder it is, if any.
    pub fn placeholders(&self) -> impl Iterator<Item = Option<Placeholder>> {
        self.period.iter().cycle().take(self.e).map(|bit| bit.placeholder)
    }

    /// `message` has its first bit lowest.
    pub(super) fn write_codeword(&self, message: u16, codeword: &mut [u8]) {
        let (first, copies) = codeword.split_at_mut(self.period.len().min(self.e));
        for (out, bit) in first.iter_mut().zip(self.period.iter()) {
            *out = (bit.sources & message).count_ones() as u8 & 1 | u8::from(bit.placeholder == Some(Placeholder::X));
        }
        copies.chunks_mut(first.len()).for_each(|copy| copy.copy_from_slice(&first[..copy.len()]));
    }
}

impl Encoder for NrSmallBlockCode {
    fn message_len(&self) -> usize {
        self.a
    }

    fn codeword_len(&self) -> usize {
        self.e
    }

    fn encode_into(&self, messages: &[u8], codewords: &mut [u8]) -> Result<()> {
        let frames = check::bits("message bits", messages, self.a)?;
        check::length("codeword bits", codewords.len(), frames * self.e)?;
        for (message, codeword) in messages.chunks_exact(self.a).zip(codewords.chunks_exact_mut(self.e)) {
            self.write_codeword(message.iter().rev().fold(0, |bits, &bit| bits << 1 | u16::from(bit)), codeword);
        }
        Ok(())
    }
}
