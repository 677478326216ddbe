//! The probability mass of the words that one node does not keep.

use polarsoft_core::arithmetic::Arithmetic;
use polarsoft_list::Rounds;
use polarsoft_list::scalar::Step;

use crate::constants::ln_discard_weight;

/// How a high-rate node weighs the words it loses, most of which it never visits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MassRule {
    /// The true mass, as a sum of positive terms, which is accurate at any SNR.
    PositiveTerms,
    /// The true mass, as all that entered less all that survived (eq. 28). In double precision
    /// this is rounding noise once the LLRs pass about 30.
    Subtraction,
    /// The estimate of eq. (35).
    HardwareFriendly,
}

impl MassRule {
    pub(crate) fn rounds(self) -> Rounds {
        if self == Self::HardwareFriendly { Rounds::UntilDiscard } else { Rounds::Enough }
    }
}

/// ⊞, where `None` is no mass at all.
pub(crate) fn either<A: Arithmetic>(a: &A, one: Option<A::Value>, other: Option<A::Value>) -> Option<A::Value> {
    match (one, other) {
        (Some(one), Some(other)) => Some(a.either(one, other)),
        _ => one.or(other),
    }
}

#[derive(Debug, Clone)]
pub(crate) struct LostMass<T> {
    pub rule: MassRule,
    list_size: usize,
    terms: Vec<Option<T>>,
    llrs: Vec<T>,
    /// Each survivor's u, and the LLRs of those bits given the ones before.
    inputs: Vec<u8>,
    input_llrs: Vec<T>,
    /// For each entering path, whether it left a survivor.
    survives: Vec<bool>,
    /// For each bit of each survivor's u, whether that survivor counts the other branch there.
    counts_branch: Vec<bool>,
    /// For each survivor, a number that it shares with those whose origin and u are the same so far.
    prefixes: Vec<usize>,
    /// For each such number, the earliest survivor that goes on with a 0, and with a 1.
    earliest: Vec<[Option<usize>; 2]>,
}

impl<T: Copy + Default + PartialOrd> LostMass<T> {
    pub fn new(rule: MassRule, list_size: usize) -> Self {
        let (terms, llrs, inputs, input_llrs, survives, counts_branch, prefixes, earliest) = Default::default();
        Self { rule, list_size, terms, llrs, inputs, input_llrs, survives, counts_branch, prefixes, earliest }
    }

    /// The metrics of the lost mass, in two parts that are added to lambda_T in this order.
    pub fn in_node(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) -> [Option<T>; 2] {
        if step.node.is_low_rate() {
            // Line 16 of Algorithm 1: eq. (29).
            return [None, self.discarded(a, step)];
        }
        // Line 14.
        match self.rule {
            MassRule::PositiveTerms => [self.eliminated(a, step), self.branches_not_taken(a, step)],
            MassRule::Subtraction => [None, self.entered_less_survived(a, step)],
            MassRule::HardwareFriendly => {
                let weight = a.constant(ln_discard_weight(self.list_size));
                [self.eliminated(a, step), self.discarded(a, step).map(|metric| a.sub(metric, weight))]
            }
        }
    }

    /// The words that the last selection discarded.
    fn discarded(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) -> Option<T> {
        self.terms.extend(step.selection.discarded().map(|of_path| of_path.reduce(|sum, term| a.either(sum, term))));
        self.sum_terms(a)
    }

    /// Every valid word of the paths that left no survivor.
    fn eliminated(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) -> Option<T> {
        self.survives.clear();
        self.survives.resize(step.metrics.len(), false);
        step.survivors.origins.iter().for_each(|&origin| self.survives[origin] = true);
        for path in 0..step.metrics.len() {
            let term = (!self.survives[path]).then(|| a.saturate_metric(self.after_frozen_bits(a, step, path)));
            self.terms.push(term);
        }
        self.sum_terms(a)
    }

    /// Eq. (28).
    fn entered_less_survived(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) -> Option<T> {
        let words = step.metrics.len().checked_shl(step.node.info_len.min(32) as u32);
        if words == Some(step.survivors.metrics.len()) {
            return None;
        }
        for path in 0..step.metrics.len() {
            let term = self.after_frozen_bits(a, step, path);
            self.terms.push(Some(term));
        }
        let entered = self.sum_terms(a)?;
        self.terms.extend(step.survivors.metrics.iter().copied().map(Some));
        Some(a.without(entered, self.sum_terms(a)?))
    }

    /// Adds up and clears the terms, pairwise as an adder tree would. An approximate ⊞ is not
    /// associative, so this order is part of the result.
    fn sum_terms(&mut self, a: &impl Arithmetic<Value = T>) -> Option<T> {
        while self.terms.len() > 1 {
            let pairs = self.terms.len().div_ceil(2);
            for pair in 0..pairs {
                self.terms[pair] = either(a, self.terms[2 * pair], self.terms.get(2 * pair + 1).copied().flatten());
            }
            self.terms.truncate(pairs);
        }
        self.terms.pop().flatten()
    }

    /// Line 11 of Algorithm 1, FrzDec: a path's metric after the node's frozen bits. That is the metric of all its
    /// valid words together (eq. 17).
    fn after_frozen_bits(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>, path: usize) -> T {
        let (mut metric, mut frozen) = (step.metrics[path], step.node.frozen_len());
        step.llrs[path * step.node.len..][..step.node.len].clone_into(&mut self.llrs);
        let all = |llrs: &[T], bit| llrs.iter().fold(T::default(), |sum, &llr| a.add(sum, a.penalty(llr, bit)));
        loop {
            let half = self.llrs.len() / 2;
            // What is left may be a Rate0 or a REP node, whose words are all zeros or all ones.
            match self.llrs.len() - frozen {
                _ if frozen == 0 => return metric,
                0 => return a.add(metric, all(&self.llrs, 0)),
                1 => return a.add(metric, a.either(all(&self.llrs, 0), all(&self.llrs, 1))),
                _ => {}
            }
            for j in 0..half {
                let (first, second) = (self.llrs[j], self.llrs[j + half]);
                self.llrs[j] = a.f(first, second);
                if frozen > half {
                    metric = a.add(metric, a.penalty(self.llrs[j], 0));
                    self.llrs[j] = a.g(first, second, 0);
                }
            }
            frozen -= if frozen > half { half } else { 0 };
            self.llrs.truncate(half);
        }
    }

    /// The other valid words of the paths that did leave survivors.
    ///
    /// Each such word follows some survivor's u up to an information bit, and there takes a branch
    /// that no survivor takes. All below that branch is valid, so its mass is the branch's own.
    fn branches_not_taken(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) -> Option<T> {
        let len = step.node.len;
        self.decode_along_survivors(a, step);
        self.find_branches_not_taken(step);
        let mut sum = None;
        for (survivor, &origin) in step.survivors.origins.iter().enumerate() {
            let mut metric = step.metrics[origin];
            for at in survivor * len..(survivor + 1) * len {
                let (llr, bit) = (self.input_llrs[at], self.inputs[at]);
                if self.counts_branch[at] {
                    sum = either(a, sum, Some(a.add(metric, a.penalty(llr, bit ^ 1))));
                }
                metric = a.add(metric, a.penalty(llr, bit));
            }
        }
        sum
    }

    /// Fills `counts_branch`. Where all survivors with one prefix go on alike, the earliest counts the other branch.
    fn find_branches_not_taken(&mut self, step: &Step<'_, T>) {
        let len = step.node.len;
        self.prefixes.clone_from(&step.survivors.origins);
        self.counts_branch.clear();
        self.counts_branch.resize(self.inputs.len(), false);
        for i in step.node.frozen_len()..len {
            let bit = |survivor: usize| usize::from(self.inputs[survivor * len + i]);
            self.earliest.clear();
            self.earliest.resize(self.prefixes.len().max(step.metrics.len()), [None; 2]);
            for (survivor, &prefix) in self.prefixes.iter().enumerate() {
                self.earliest[prefix][bit(survivor)].get_or_insert(survivor);
            }
            for (survivor, prefix) in self.prefixes.iter_mut().enumerate() {
                let [alike, other] = [0, 1].map(|flip| self.earliest[*prefix][bit(survivor) ^ flip]);
                self.counts_branch[survivor * len + i] = alike == Some(survivor) && other.is_none();
                *prefix = alike.unwrap_or(survivor);
            }
        }
    }

    /// Runs SC with every decision known beforehand, once for each survivor.
    fn decode_along_survivors(&mut self, a: &impl Arithmetic<Value = T>, step: &Step<'_, T>) {
        let len = step.node.len;
        self.inputs.clone_from(&step.survivors.words);
        self.input_llrs.clear();
        self.input_llrs.extend(step.survivors.origins.iter().flat_map(|origin| &step.llrs[origin * len..][..len]));
        let (bits, llrs) = (&mut self.inputs, &mut self.input_llrs);
        for half in (0..len.ilog2()).rev().map(|level| 1 << level) {
            for j in (0..bits.len()).filter(|j| j & half == 0) {
                let (first, second) = (llrs[j], llrs[j + half]);
                bits[j] ^= bits[j + half];
                (llrs[j], llrs[j + half]) = (a.f(first, second), a.g(first, second, bits[j]));
            }
        }
    }
}
