//! The descriptions of a list that depends on the frame: `--list auto` and `--adaptive`.

use polarsoft_core::check;
use polarsoft_list::{MAX_LIST_BITS, MAX_LIST_SIZE};
use polarsoft_registry::Gives;
use polarsoft_soft::NearWords;

use crate::{Adaptive, Code, CodeKind, Decoder, DecoderKind, DecoderSpec, Encoder, Error, Result};

const DEFAULT_MAX_LIST: usize = 1024;
/// On a long code the default shrinks, so that it lists at most so many bits, but not below the shortest default.
const DEFAULT_MAX_LISTED_BITS: usize = 1 << 22;
const SHORTEST_DEFAULT: usize = 32;
/// Early in a product code's loop no list settles a component word, so a long one would only cost time.
const DEFAULT_MAX_COMPONENT_LIST: usize = 16;

impl DecoderSpec {
    pub(super) fn set_list_size(&mut self, text: &str) -> Result<(), String> {
        self.auto_list = text.eq_ignore_ascii_case("auto");
        if !self.auto_list {
            self.list_size = text.parse().map_err(|cause| format!("{cause}; expected a list size or auto"))?;
        }
        Ok(())
    }

    /// Gives `--list auto` on a long code the default that suits it.
    pub(crate) fn suit_list_to(&mut self, code: CodeKind, codeword_len: usize) {
        let longest = (DEFAULT_MAX_LISTED_BITS / codeword_len.clamp(1, DEFAULT_MAX_LISTED_BITS).next_power_of_two())
            .max(SHORTEST_DEFAULT);
        if self.auto_list && !code.has_components() && longest < DEFAULT_MAX_LIST {
            self.max_list_size.get_or_insert(longest);
        }
    }

    /// Spells out the options of the list, and drops those without effect.
    pub(super) fn resolve_list(&mut self, code: CodeKind) {
        if self.kind == Some(DecoderKind::Auto) && self.entry.is_none() {
            // The decoder that is picked settles them.
            return;
        }
        let has_size = self.takes(code, "list_size");
        // A decoder that stops by the unlisted share has no need of a list that does.
        let stops_itself = self.entry.as_ref().is_some_and(|entry| entry.find_option("max-unlisted").is_some());
        self.auto_list &= has_size && !stops_itself;
        if self.auto_list {
            let longest = if code.has_components() { DEFAULT_MAX_COMPONENT_LIST } else { DEFAULT_MAX_LIST };
            self.max_list_size.get_or_insert(longest);
            self.list_size = Self::default().list_size;
        } else {
            self.max_list_size = None;
        }
        if !(stops_itself || self.auto_list && self.gives(code) >= Gives::ErrorProbability) {
            self.max_unlisted = None;
        }
        if !has_size {
            self.list_size = 1;
        }
        let is_idle = !has_size || self.auto_list || code.has_components();
        self.first_list_size.take_if(|&mut size| is_idle || size >= self.list_size);
        if self.entry.is_none() && self.takes(code, "near_words") && self.is_adaptive() {
            self.near_words.get_or_insert(NearWords::Auto);
        }
    }

    fn is_adaptive(&self) -> bool {
        self.auto_list || self.first_list_size.is_some()
    }

    /// A label names only a weight other than the default, and never the paper's rule, which an old run may have.
    pub(super) fn near_words_label(&self) -> Option<String> {
        let is_usual =
            |rule| rule == NearWords::Auto && self.is_adaptive() || rule == NearWords::default() && !self.auto_list;
        self.near_words.filter(|&rule| !is_usual(rule)).map(|rule| format!("near words {rule}"))
    }

    /// Spells out the weight of near words in a saved description of `--adaptive`, if that has none.
    ///
    /// A file without one was written when the paper's rule was the only one, so it is loaded with that, and all
    /// others are saved with `auto`.
    pub(super) fn with_adaptive_rule(mut self, rule: NearWords) -> Self {
        if self.first_list_size.is_some() && self.entry.is_none() && self.takes(CodeKind::Polar, "near_words") {
            self.near_words.get_or_insert(rule);
        }
        self
    }

    /// Has this resolved `--adaptive` go on by the paper's rule in place of the default, if the run was `saved` so.
    pub(super) fn keep_rule_of(&mut self, saved: &Self) {
        let has_default = self.first_list_size.is_some() && self.near_words == Some(NearWords::Auto);
        if has_default && saved.near_words == Some(NearWords::default()) {
            self.near_words = saved.near_words;
        }
    }

    pub(super) fn list_label(&self) -> Option<String> {
        match self.max_list_size.filter(|_| self.auto_list) {
            Some(longest) => Some(format!("L = auto up to {longest}")),
            None => self.takes(CodeKind::Polar, "list_size").then(|| format!("L = {}", self.list_size)),
        }
    }

    pub(super) fn max_unlisted_label(&self) -> Option<String> {
        let default =
            self.entry.as_ref().and_then(|entry| entry.find_option("max-unlisted")?.default_value()?.parse().ok());
        self.max_unlisted.filter(|&share| Some(share) != default).map(|share| format!("unlisted {share:e}"))
    }

    /// The longest list that this resolved decoder may use.
    pub fn longest_list(&self) -> usize {
        self.max_list_size.filter(|_| self.auto_list).unwrap_or(self.list_size)
    }

    /// The decoder of `--list auto`, unless the list is fixed or only the components of `code` have one.
    ///
    /// It stands around the whole chain. There it sees the verdict on the RNTI too, and the frames of a whole batch.
    pub(super) fn growing(&self, code: &Code) -> Option<Result<Box<dyn Decoder>>> {
        let mut spec = self.clone();
        spec.suit_list_to(CodeKind::Polar, code.codeword_len());
        let spec = spec.resolved(CodeKind::Polar);
        let has_list = matches!(code, Code::Polar(_) | Code::Linear(_) | Code::NrPolar(_));
        (spec.auto_list && has_list).then(|| {
            let mother = code.underlying_polar();
            let bits = mother.map_or(code.codeword_len(), |mother| mother.codeword_len());
            check::range(
                "the longest list on this code",
                spec.longest_list(),
                1..=(MAX_LIST_BITS / bits).min(MAX_LIST_SIZE),
            )?;
            spec.check_signs_of_failure(mother.is_some_and(|mother| mother.crc().is_some()))?;
            let (fixed, code) = (spec.clone().auto_list(false), code.clone());
            let decoder =
                Adaptive::up_to(spec.longest_list(), move |size| fixed.clone().list_size(size).of_one_size(&code))?;
            Ok(Box::new(spec.max_unlisted.into_iter().try_fold(decoder, Adaptive::max_unlisted)?) as Box<dyn Decoder>)
        })
    }

    /// What `make` builds of this resolved description, after a shorter list if `--adaptive` asks for one.
    pub(super) fn retrying(
        &self,
        has_crc: bool,
        make: impl Fn(&Self) -> Result<Box<dyn Decoder>>,
    ) -> Result<Box<dyn Decoder>> {
        let Some(first_list_size) = self.first_list_size else { return make(self) };
        self.check_signs_of_failure(has_crc)?;
        Ok(Box::new(Adaptive::new(make(&self.clone().list_size(first_list_size))?, make(self)?)?))
    }

    fn check_signs_of_failure(&self, has_crc: bool) -> Result<()> {
        if has_crc || self.gives(CodeKind::Polar) >= Gives::ErrorProbability {
            return Ok(());
        }
        let name = self.name_for(CodeKind::Polar);
        Err(Error::Unsupported(format!("adaptive {name} needs a CRC to tell which frames have failed")))
    }
}
