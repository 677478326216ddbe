//! The true unlisted mass, from positive terms. The scalar twin is `scalar::lost` with `MassRule::PositiveTerms`,
//! which finds the same mass by other terms.
//!
//! Each lane sums the [`Terms`] that are dropped in it, and the lanes of a frame are added up only at the end.

use std::slice;

use polarsoft_core::FrameMut;
use polarsoft_core::simd::{FloatMath, Floats, LaneMath, ListSize, Widest, apart, outlined, words};
use polarsoft_list::simd::{Flips, Observer, Ranked, Searched, Step, tag_bits};
use polarsoft_list::{Rounds, Setup, across};

use super::branches::Branches;
use super::exact_app::{self, Masses};
use super::patterns::Patterns;
use super::positions::Counted;
use crate::constants::{Constants, longest};
use crate::mass::{Mass, NOTHING, either};
use crate::terms::Terms;
use crate::verdict;

pub(super) struct TrueMass<V, L: ListSize> {
    constants: Constants<u32>,
    terms: Vec<Terms>,
    /// A frame's unlisted mass is the sum over its lanes.
    mass: Mass<V>,
    /// So is its near-word sum S.
    dropped: Mass<V>,
    /// What the latest node lost.
    latest: Mass<V>,
    branches: Branches<V>,
    list: L,
    /// After the last node, each frame's unlisted mass as a metric.
    unlisted: V,
    /// And its masses, with the weight of each listed word.
    masses: Option<(Masses<V>, V)>,
    counted: Counted,
}

impl<V: Floats, L: ListSize> TrueMass<V, L> {
    pub fn new(setup: &Setup, list: L, constants: Constants<u32>) -> Self {
        Self {
            counted: Counted::new(setup.code.codeword_len(), constants.known),
            constants,
            terms: setup.nodes.iter().map(Terms::of).collect(),
            list,
            mass: Mass::none(),
            dropped: Mass::none(),
            latest: Mass::none(),
            branches: Branches::new(longest(setup, |node| Terms::of(node) == Terms::Branches)),
            unlisted: V::zero(),
            masses: None,
        }
    }

    #[inline(always)]
    fn add_node(&mut self, step: &Step<'_, FloatMath<V>>) {
        // Of the words lost earlier, half are taken to meet each frozen bit.
        self.mass.metric = self.mass.metric.sub(step.shift).add(V::splat(self.constants.halvings[step.index]));
        let lost = self.lost_in(step);
        self.latest = lost.unwrap_or(Mass::none());
        if let Some(lost) = lost {
            self.mass.absorb(lost);
            if self.constants.has_near_words(step.node) {
                self.dropped.absorb(lost.rebased(step.best));
            }
        }
        self.mass = self.mass.rebased(step.best);
    }

    #[inline(always)]
    fn lost_in(&mut self, step: &Step<'_, FloatMath<V>>) -> Option<Mass<V>> {
        let list = self.list;
        Some(match step.searched {
            Searched::Rate0 => return None,
            Searched::LowRate(selection) => {
                let mut lost = Mass::of(FloatMath::<V>::value(selection.dropped[0], tag_bits(list)));
                for &key in &selection.dropped[1..selection.choices - 1] {
                    lost.add(FloatMath::<V>::value(key, tag_bits(list)));
                }
                lost
            }
            Searched::HighRate(flips) => match self.terms[step.index] {
                Terms::Patterns { groups: 0 | 1 } => lost_in_flips::<V, 1>(list, step, flips),
                Terms::Patterns { groups: 2 } => apart!(V, lost_in_flips::<V, 2>(list, step, flips)),
                Terms::Patterns { groups: 4 } => apart!(V, lost_in_flips::<V, 4>(list, step, flips)),
                terms => unreachable!("flip rounds cannot be weighed as {terms:?}"),
            },
            Searched::General(_) => self.branches.lost_in(list, step),
        })
    }
}

#[inline(always)]
fn lost_in_flips<V: Floats, const Q: usize>(
    list: impl ListSize,
    step: &Step<'_, FloatMath<V>>,
    flips: &Flips<FloatMath<V>>,
) -> Mass<V> {
    let tag_bits = tag_bits(list);
    let mut patterns = Patterns::<V, Q>::of_undrawn(&flips.bins, &flips.weakest, step.node.len);
    let mut mass = patterns.beyond_word(list, 0, step.after.metric, flips.lineage);
    for group in 1..Q {
        mass.absorb(patterns.beyond_word(list, group, step.after.metric, flips.lineage));
    }
    // Going back through the rounds, each one's position joins those not yet tried.
    for round in flips.rounds.iter().rev() {
        let metric = round.counts.select(FloatMath::<V>::value(round.dropped, tag_bits), V::number(NOTHING));
        mass.absorb(patterns.with_word(list, metric, round.lineage_of::<Q>(list, round.dropped)));
        patterns.include(round);
    }
    if const { Q == 4 } {
        // A Type-IV node has also dropped whole parities before its first round, each with all its patterns.
        let hypotheses = &flips.hypotheses;
        let dropped = hypotheses.selection.dropped[0];
        let patterns = Patterns::<V, Q>::of_undrawn(&hypotheses.bins, &hypotheses.weakest, step.node.len);
        mass.absorb(patterns.with_word(
            list,
            FloatMath::<V>::value(dropped, tag_bits),
            hypotheses.lineage_of(list, dropped),
        ));
    }
    mass
}

impl<V: Floats, L: ListSize> Observer<FloatMath<V>> for TrueMass<V, L> {
    fn rounds(&self) -> Rounds {
        Rounds::Enough
    }

    fn start(&mut self) {
        outlined!(V, [self.mass, self.dropped, self.latest] = [Mass::none(); 3]);
    }

    fn node_decoded(&mut self, step: &Step<'_, FloatMath<V>>) {
        if self.constants.has_lost(step.index) {
            outlined!(V, self.add_node(step));
        }
    }

    fn latest_loss(&self) -> Option<V> {
        outlined!(V, Some(self.latest.of_frames(self.list)))
    }

    fn finish(&mut self, ranked: &Ranked<V>) {
        let list = self.list;
        outlined!(V, {
            let mut without_crc = self.mass.of_frames(list);
            if let Some(near) = &self.constants.near {
                without_crc = either(without_crc, near.weigh_lanes(self.dropped.of_frames(list)));
            }
            self.unlisted = without_crc.add(V::splat(self.constants.crc_halvings));

            // If every word fails the CRC, the LLRs are those of the code without it.
            let passes = across!(list, ranked.valid, |a, b| a.or(b));
            let counted = passes.select(ranked.valid, ranked.listed);
            self.masses = Some(Masses::weigh(list, ranked, counted, passes.select(self.unlisted, without_crc)));
        });
    }

    fn write(&mut self, frame: usize, llr: &[f32], out: &mut FrameMut<'_>) {
        let Some((masses, weights)) = &self.masses else { return };
        let first = frame * self.list.get();
        let masses = masses.lane(first);
        let unlisted = self.constants.first_loss.map(|_| f32::from_bits(self.unlisted.lane(first)));
        verdict::write_known(out, unlisted, masses.error_probability);
        if !verdict::needs_llrs(out) {
            return;
        }
        self.counted.read(out, &words(slice::from_ref(weights))[first..]);
        exact_app::write::<Widest<V>>(&mut self.counted, masses, self.constants.list_agreement, llr, out);
    }
}
