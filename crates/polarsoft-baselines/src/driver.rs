//! Takes a batch through a [`FrameDecoder`], after a list decoder if it needs one, and completes the outputs.

use std::mem;

use polarsoft_code::PolarCode;
use polarsoft_core::simd::vectorized;
use polarsoft_core::{Batch, Decoder, FrameMut, MAX_INPUT_LLR, MAX_OUTPUT_LLR, Outputs, Result, Shape, Simd};
use polarsoft_soft::MessageLlrs;

use crate::frame::{FrameDecoder, Waiting};

/// Declares a public decoder that hides which arithmetic and instruction set it runs on.
macro_rules! soft_decoder {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub struct $name(Box<dyn polarsoft_core::Decoder>);

        const _: () = {
            use std::fmt;

            use polarsoft_core::{Decoder, SoftDecoder, forward_decoder};

            polarsoft_list::boxed_decoders!($name);
            impl SoftDecoder for $name {}
        };
    };
}
pub(crate) use soft_decoder;

pub(crate) struct Driver {
    code: PolarCode,
    level: Simd,
    decoder: Box<dyn FrameDecoder>,
    list_decoder: Option<Box<dyn Decoder>>,
    /// What `list_decoder` gave. The caller's batch cannot serve, as it may ask for no codewords.
    listed: Batch,
    /// The length of the list that `decoder` itself writes, if it does.
    own_list_len: usize,
    /// Made when message LLRs are first asked for.
    message_rule: Option<MessageLlrs>,
    /// A decoder that gives the true message LLRs, and a batch for them.
    whole_code: Option<(Box<dyn Decoder>, Batch)>,
}

impl Driver {
    pub fn new(code: &PolarCode, decoder: Box<dyn FrameDecoder>) -> Self {
        Self {
            code: code.clone(),
            level: Simd::Scalar,
            decoder,
            list_decoder: None,
            listed: Batch::new(),
            own_list_len: 0,
            message_rule: None,
            whole_code: None,
        }
    }

    pub fn running_on(self, level: Simd) -> Self {
        Self { level, ..self }
    }

    /// Runs `list_decoder` first, and passes on its decision and its list.
    pub fn after(self, list_decoder: impl Decoder + 'static) -> Self {
        Self { level: list_decoder.simd(), list_decoder: Some(Box::new(list_decoder)), ..self }
    }

    /// Makes room for a list that the decoder writes itself.
    pub fn listing(self, own_list_len: usize) -> Self {
        Self { own_list_len, ..self }
    }

    /// Takes the message LLRs from this decoder, if there is one.
    pub fn or_message_llrs_from(self, decoder: Option<Box<dyn Decoder>>) -> Self {
        Self { whole_code: decoder.map(|decoder| (decoder, Batch::wanting(Outputs::NONE.message_llr(true)))), ..self }
    }

    fn decode_frame(&mut self, member: usize, llr: &[f32], out: &mut FrameMut<'_>) -> Result<()> {
        let from_list = !out.list.is_empty();
        // The decoder itself writes message LLRs only where neither its list nor its APP LLRs tell them.
        let withheld = if from_list || self.code.is_systematic() { mem::take(&mut out.message_llr) } else { &mut [] };
        self.decoder.decode_frame(member, llr, out)?;
        finish_llrs(llr, out);
        out.message_llr.iter_mut().for_each(|llr| *llr = llr.clamp(-MAX_OUTPUT_LLR, MAX_OUTPUT_LLR));
        match &mut self.whole_code {
            _ if withheld.is_empty() => {}
            Some((decoder, batch)) => {
                decoder.decode_into(llr, batch)?;
                withheld.copy_from_slice(batch.message_llrs());
            }
            None => {
                self.message_rule.get_or_insert_with(|| MessageLlrs::new(&self.code, self.level)).write(out, withheld);
            }
        }
        Ok(())
    }
}

impl Decoder for Driver {
    fn message_len(&self) -> usize {
        self.code.message_len()
    }

    fn codeword_len(&self) -> usize {
        self.code.codeword_len()
    }

    fn decode_into(&mut self, llrs: &[f32], out: &mut Batch) -> Result<()> {
        if let Some(list_decoder) = &mut self.list_decoder {
            list_decoder.decode_into(llrs, &mut self.listed)?;
        }
        let (n, list_len) = (self.codeword_len(), self.listed.get(0).map_or(self.own_list_len, |one| one.list().len()));
        let frames = out.start(Shape::new(n, self.message_len()).soft().message_llr().list(list_len), llrs)?;
        let message_llrs = out.wanted().has_message_llr() && list_len == 0 && !self.code.is_systematic();

        let mut group = 0..0;
        for index in 0..frames {
            let llrs = &llrs[index * n..];
            if index == group.end {
                let codewords = self.listed.codewords().get(index * n..).unwrap_or_default();
                group = index..index + self.decoder.start_group(Waiting { llrs, codewords, message_llrs });
            }
            let mut frame = out.frame_mut(index);
            if self.list_decoder.is_some() {
                copy_decision(&self.listed.frame_mut(index), &mut frame);
            }
            self.decode_frame(index - group.start, &llrs[..n], &mut frame)?;
        }
        Ok(())
    }

    fn simd(&self) -> Simd {
        self.level
    }
}

fn copy_decision(listed: &FrameMut<'_>, out: &mut FrameMut<'_>) {
    out.message.copy_from_slice(listed.message);
    out.codeword.copy_from_slice(listed.codeword);
    out.list.copy_from_slice(listed.list);
    out.list_words.copy_from_slice(listed.list_words);
    (*out.verdict, *out.metric_offset) = (*listed.verdict, *listed.metric_offset);
}

/// A known bit stays known, whatever a wrong path or a saturation rule made of it.
fn finish_llrs(llr: &[f32], out: &mut FrameMut<'_>) {
    vectorized(
        #[inline(always)]
        || {
            for (app, &llr) in out.app.iter_mut().zip(llr) {
                *app = if llr.abs() >= MAX_INPUT_LLR { llr } else { *app };
            }
            out.derive_extrinsic(llr);
        },
    );
}
