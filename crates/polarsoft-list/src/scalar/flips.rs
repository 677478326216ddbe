//! The flip rounds of a high-rate node.
//!
//! In round t every path offers a copy with its t-th cheapest position flipped, together with the
//! weakest position of that position's group, which keeps the group's parity.

use polarsoft_core::arithmetic::{Arithmetic, Work};

use super::Search;
use super::selection::{ascending, sort};
use crate::Rounds;

#[derive(Debug, Clone, Default)]
pub(super) struct Flips<T> {
    len: usize,
    groups: usize,
    /// For each entering path, the weakest position of each group.
    weakest: Vec<usize>,
    /// For each start, the position that each round flips.
    orders: Vec<usize>,
    /// Cost, group and position: ties go to the lower group, then to the lower position.
    ranking: Vec<(T, usize, usize)>,
    /// The start that each path descends from.
    starts: Vec<usize>,
    spare_starts: Vec<usize>,
    spare_words: Vec<u8>,
}

impl<T: Copy + Default + PartialOrd> Flips<T> {
    /// Finds each group's weakest position, and gives the min-sum LLR of the group's parity.
    pub fn find_weakest(
        &mut self,
        a: &impl Arithmetic<Value = T>,
        len: usize,
        groups: usize,
        llrs: &[T],
        parities: &mut Vec<T>,
    ) {
        (self.len, self.groups) = (len, groups);
        self.weakest.clear();
        for llrs in llrs.chunks(len) {
            for group in 0..groups {
                let members = (group..len).step_by(groups);
                let parity = members.clone().fold(0, |parity, i| parity ^ a.hard_decision(llrs[i]));
                let (magnitude, weakest) =
                    members.map(|i| (a.abs(llrs[i]), i)).min_by(|one, other| ascending(one, other)).unwrap_or_default();
                self.weakest.push(weakest);
                parities.push(a.flip(magnitude, parity));
                a.record(Work::BitOperations(len / groups));
            }
        }
    }

    /// Fills `list` from `starts`, whose words are the parities that the groups must have.
    pub fn run(
        &mut self,
        a: &impl Arithmetic<Value = T>,
        llrs: &[T],
        starts: &Search<T>,
        rounds: Rounds,
        list: &mut Search<T>,
    ) {
        let len = self.len;
        let rounds = rounds.count(starts.origins.len(), list.list_size, len - self.groups);
        self.begin(a, llrs, starts, rounds, list);
        for round in 0..rounds {
            let flip_of = |start: usize| (starts.origins[start], self.orders[start * rounds + round]);
            list.selection.run(a, list.list_size, (self.starts.len(), 2), |path, flipped| {
                if flipped == 0 {
                    return list.metrics[path];
                }
                let (origin, position) = flip_of(self.starts[path]);
                a.add(list.metrics[path], self.cost(a, llrs, origin, &list.words[path * len..], position))
            });

            std::mem::swap(&mut list.words, &mut self.spare_words);
            std::mem::swap(&mut self.starts, &mut self.spare_starts);
            list.clear_survivors();
            self.starts.clear();
            for (survivor, (metric, path, flipped)) in list.selection.survivors().enumerate() {
                let (origin, position) = flip_of(self.spare_starts[path]);
                self.starts.push(self.spare_starts[path]);
                list.metrics.push(metric);
                list.origins.push(origin);
                list.words.extend(&self.spare_words[path * len..][..len]);
                for position in [Some(position), self.partner(origin, position)].into_iter().flatten() {
                    list.words[survivor * len + position] ^= flipped as u8;
                    a.record(Work::BitOperations(flipped));
                }
            }
        }
    }

    /// Makes each start's best word, and orders its other positions by what flipping them costs.
    /// By |LLR| alone the order would be wrong wherever there are two groups or more.
    fn begin(
        &mut self,
        a: &impl Arithmetic<Value = T>,
        llrs: &[T],
        starts: &Search<T>,
        rounds: usize,
        list: &mut Search<T>,
    ) {
        let (len, groups) = (self.len, self.groups);
        list.metrics.extend(&starts.metrics);
        list.origins.extend(&starts.origins);
        self.starts.clear();
        self.starts.extend(0..starts.origins.len());
        self.orders.clear();
        for (start, &origin) in starts.origins.iter().enumerate() {
            list.words.extend(llrs[origin * len..][..len].iter().map(|&llr| a.hard_decision(llr)));
            let word = &mut list.words[start * len..];
            for group in 0..groups {
                let parity = word[group..].iter().step_by(groups).fold(0, |parity, bit| parity ^ bit);
                word[self.weakest[origin * groups + group]] ^= parity ^ starts.words[start * groups + group];
            }
            if rounds == 0 {
                continue;
            }
            self.ranking.clear();
            for position in 0..len {
                if self.partner(origin, position) != Some(position) {
                    let cost = self.cost(a, llrs, origin, word, position);
                    self.ranking.push((cost, position % groups.max(1), position));
                }
            }
            sort(&mut self.ranking);
            self.orders.extend(self.ranking[..rounds].iter().map(|&(_, _, position)| position));
            a.record(Work::LlrSort(len));
        }
    }

    /// The position that flips together with `position`.
    fn partner(&self, origin: usize, position: usize) -> Option<usize> {
        position.checked_rem(self.groups).map(|group| self.weakest[origin * self.groups + group])
    }

    /// What flipping `position` and its partner adds to the metric of `word`.
    fn cost(&self, a: &impl Arithmetic<Value = T>, llrs: &[T], origin: usize, word: &[u8], position: usize) -> T {
        let llrs = &llrs[origin * self.len..];
        let cost = a.abs(llrs[position]);
        self.partner(origin, position).map_or(cost, |partner| a.add(cost, a.flip(llrs[partner], word[partner])))
    }
}
