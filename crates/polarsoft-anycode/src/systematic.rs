//! A code's systematic form, found from its encoder alone.

use polarsoft_core::{Encoder, Error, Result, check_range};
use polarsoft_linear::LinearCode;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{MAX_LEN, packed};

/// K information positions, and N - K checks that each settle one of the other positions.
#[derive(Debug)]
pub(crate) struct Systematic {
    pub info_positions: Vec<usize>,
    /// The position that each check settles.
    pub parity_positions: Vec<usize>,
    /// The columns of H, in planes: the first plane has checks 0 to 63 of every position, and so on.
    columns: Vec<u64>,
    /// The syndrome of every codeword. It is not zero where a mask, such as an RNTI, has shifted the code.
    coset: Vec<u64>,
    /// `None` if the message stands at the information positions as it is.
    pub messages: Option<Messages>,
    /// Whether some of the checks are a CRC.
    pub has_crc: bool,
}

/// The message as a function of the codeword.
#[derive(Debug)]
pub(crate) struct Messages {
    /// For each position, the message bits that change with it.
    rows: Vec<Vec<u64>>,
    /// What the all-zero word gives.
    pub offset: Vec<u64>,
}

impl Messages {
    #[inline(always)]
    pub fn add_row(&self, position: usize, message: &mut [u64]) {
        packed::add(message, &self.rows[position]);
    }
}

/// A codeword less the code's offset, and its message.
struct Row {
    word: Vec<u64>,
    message: Vec<u64>,
}

impl Systematic {
    pub fn of(code: &(impl Encoder + ?Sized)) -> Result<Self> {
        let (n, k) = (code.codeword_len(), code.message_len());
        check_range("the length N of a code for this decoder", n, 1..=MAX_LEN)?;
        check_range("the dimension K", k, 1..=n)?;
        let (offset, mut rows) = generator(code)?;
        let own_positions = message_positions(&rows, n);
        let is_plain = own_positions.as_ref().is_some_and(|own| own.iter().all(|&at| !packed::get(&offset, at)));
        let info_positions = own_positions.map_or_else(|| eliminate(&mut rows), Ok)?;

        let mut is_info = vec![false; n];
        info_positions.iter().for_each(|&position| is_info[position] = true);
        let parity_positions = Vec::from_iter((0..n).filter(|&position| !is_info[position]));
        // A code without checks has one plane too, which spares the searches a special case.
        let planes = (n - k).div_ceil(64).max(1);
        let (mut columns, mut coset) = (vec![0; planes * n], vec![0; planes]);
        for (check, &parity) in parity_positions.iter().enumerate() {
            let checked = rows.iter().zip(&info_positions).filter(|(row, _)| packed::get(&row.word, parity));
            for position in checked.map(|(_, &position)| position).chain([parity]) {
                columns[check / 64 * n + position] |= 1 << (check % 64);
                coset[check / 64] ^= u64::from(packed::get(&offset, position)) << (check % 64);
            }
        }
        let messages = (!is_plain).then(|| {
            let mut messages = Messages { rows: vec![Vec::new(); n], offset: packed::zeros(k) };
            for (row, &position) in rows.into_iter().zip(&info_positions) {
                if packed::get(&offset, position) {
                    packed::add(&mut messages.offset, &row.message);
                }
                messages.rows[position] = row.message;
            }
            messages
        });
        Ok(Self { info_positions, parity_positions, columns, coset, messages, has_crc: false })
    }

    /// N.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.dimension() + self.redundancy()
    }

    /// K.
    #[inline(always)]
    pub fn dimension(&self) -> usize {
        self.info_positions.len()
    }

    /// N - K.
    #[inline(always)]
    pub fn redundancy(&self) -> usize {
        self.parity_positions.len()
    }

    pub fn plane_count(&self) -> usize {
        self.coset.len()
    }

    /// 64 checks of every position.
    #[inline(always)]
    pub fn plane(&self, plane: usize) -> &[u64] {
        &self.columns[plane * self.len()..][..self.len()]
    }

    /// Which checks of that plane a word fails.
    #[inline(always)]
    pub fn syndrome(&self, plane: usize, word: &[u8]) -> u64 {
        let columns = self.plane(plane).iter().zip(word);
        columns.fold(self.coset[plane], |sum, (column, &bit)| sum ^ column & u64::from(bit).wrapping_neg())
    }

    /// Notes whether `code` has a CRC, which its encoder does not tell. It must be this code.
    pub fn with_crc_of(self, code: &LinearCode) -> Result<Self> {
        let passes = |word: Vec<u8>| (0..self.plane_count()).all(|plane| self.syndrome(plane, &word) == 0);
        let is_same = (code.codeword_len(), code.message_len()) == (self.len(), self.dimension())
            && random_messages(self.dimension()).all(|message| code.encode(&message).is_ok_and(passes));
        if !is_same {
            return Err(Error::Invalid("the structure is that of another code than the one to decode".into()));
        }
        Ok(Self { has_crc: code.crc().is_some(), ..self })
    }

    /// Whether any two codewords differ in an even number of bits, which is so if all checks sum to the overall parity.
    pub fn is_even(&self) -> bool {
        let weight = |position: usize| -> u32 {
            (0..self.plane_count()).map(|plane| self.plane(plane)[position].count_ones()).sum()
        };
        self.info_positions.iter().all(|&position| weight(position) % 2 == 1)
    }
}

/// The codeword of the all-zero message, and what each message bit adds to it.
fn generator(code: &(impl Encoder + ?Sized)) -> Result<(Vec<u64>, Vec<Row>)> {
    let k = code.message_len();
    let encode = |message: &[u8]| code.encode(message).map(|word| packed::from_bits(&word));
    let offset = encode(&vec![0; k])?;
    let mut rows = Vec::with_capacity(k);
    for bit in 0..k {
        let unit = Vec::from_iter((0..k).map(|other| u8::from(other == bit)));
        let word = packed::difference(&encode(&unit)?, &offset).collect();
        rows.push(Row { word, message: packed::from_bits(&unit) });
    }
    for message in random_messages(k) {
        let mut sum = offset.clone();
        rows.iter().zip(&message).filter(|&(_, &bit)| bit == 1).for_each(|(row, _)| packed::add(&mut sum, &row.word));
        if sum != encode(&message)? {
            return Err(Error::Unsupported("this decoder needs a linear code, and the encoder is not linear".into()));
        }
    }
    Ok((offset, rows))
}

/// Enough to tell a code from another, but for a chance of 2^-16.
fn random_messages(k: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    (0..16).map(move |_| (0..k).map(|_| u8::from(rng.random::<bool>())).collect())
}

/// For each message bit a position that depends on it alone, if all have one.
fn message_positions(rows: &[Row], n: usize) -> Option<Vec<usize>> {
    let (mut once, mut twice) = (packed::zeros(n), packed::zeros(n));
    for row in rows {
        for ((once, twice), word) in once.iter_mut().zip(&mut twice).zip(&row.word) {
            (*once, *twice) = (*once | word, *twice | *once & word);
        }
    }
    rows.iter().map(|row| first_one(row.word.iter().zip(&twice).map(|(word, twice)| word & !twice))).collect()
}

/// Gauss-Jordan elimination, which returns each row's pivot.
fn eliminate(rows: &mut [Row]) -> Result<Vec<usize>> {
    let mut pivots = Vec::with_capacity(rows.len());
    for index in 0..rows.len() {
        let (above, rest) = rows.split_at_mut(index);
        let (row, below) = rest.split_first_mut().expect("the index is in range");
        let pivot = first_one(row.word.iter().copied()).ok_or_else(|| {
            Error::Unsupported("two messages of this code have the same codeword, so it cannot be decoded".into())
        })?;
        for other in above.iter_mut().chain(below).filter(|other| packed::get(&other.word, pivot)) {
            packed::add(&mut other.word, &row.word);
            packed::add(&mut other.message, &row.message);
        }
        pivots.push(pivot);
    }
    Ok(pivots)
}

fn first_one(words: impl Iterator<Item = u64>) -> Option<usize> {
    words.enumerate().find(|&(_, word)| word != 0).map(|(index, word)| 64 * index + word.trailing_zeros() as usize)
}
