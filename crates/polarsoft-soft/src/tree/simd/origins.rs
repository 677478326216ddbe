//! From survivors back to the paths that they came from.
//!
//! A permute can fetch from a lane, but cannot add several lanes into one. So each path's survivors are chained.
//! Each lane adds the next of its chain and then the next but one, and the path fetches the sum from the first.
//!
//! ```text
//! lane     0      1    2    3
//! origin   2      0    2    2
//! hop 1    a + c  b    c+d  d
//! hop 2    a+c+d  b    c+d  d
//! first    b      -  a+c+d  -
//! ```
//!
//! In exact arithmetic, the shortest lists take [`exchange`] instead, and the longest [`scatter`].

use polarsoft_core::simd::{Floats, ListSize, outlined};
use polarsoft_list::simd::vacant;

use super::exchange::{self, Routes};
use super::scatter;
use super::subtree::Survivors;
use crate::tree::vector::masses::Masses;
use crate::tree::vector::pairs::AtPair;

/// The bit that marks a link to no lane.
const NOWHERE: usize = 5;

/// A permute, and the lanes that it is meant for, as a mask and as a gate for masses.
#[derive(Clone, Copy)]
struct Link<V> {
    index: V,
    exists: V,
    gate: V,
}

impl<V: Floats> Link<V> {
    #[inline(always)]
    fn to(slot: V, list: impl ListSize, m: impl Masses) -> Self {
        let exists = slot.bit(NOWHERE).not();
        Self { index: V::index_of(slot, list), exists, gate: m.gate(exists) }
    }
}

pub(super) struct Origins<V: Floats> {
    /// From each survivor to the one of the same path that is 1, 2, 4 and so on places later.
    hops: Vec<Link<V>>,
    /// From each path to its first survivor.
    first: Link<V>,
    /// Each survivor's origin, and all ones in a vacant lane.
    pub origin: V,
    /// Where [`exchange`] or [`scatter`] is used, one of these serves in place of the links.
    gates: Routes<V>,
    pub sums: Box<scatter::Sums<V::Register>>,
}

impl<V: Floats> Origins<V> {
    pub fn new() -> Self {
        let zero = V::zero();
        let first = Link { index: zero, exists: zero, gate: zero };
        Self { hops: Vec::with_capacity(NOWHERE), first, origin: zero, gates: Routes::zeroed(), sums: scatter::sums() }
    }

    /// Chains the `survivors` of each frame by their origins.
    #[inline(never)]
    pub fn chain<L: ListSize, M: Masses>(
        &mut self,
        list: L,
        m: M,
        &Survivors { count, ref origin, .. }: &Survivors<V>,
    ) {
        outlined!(V, {
            self.origin = origin.and(V::splat(list.get() as u32 - 1)).or(vacant::<V>(list, count));
            if const { exchange::is_used::<L, M>() } {
                self.gates = Routes::new(list, self.origin).gates(m);
            } else if const { !scatter::is_used::<V, L, M>() } {
                self.link(list, m, count);
            }
        });
    }

    #[inline(always)]
    fn link(&mut self, list: impl ListSize, m: impl Masses, count: usize) {
        debug_assert!(list.get() <= 1 << NOWHERE);
        let (slots, nowhere) = (V::slots(list), V::splat(1 << NOWHERE));
        // Going backwards, each lane is left with the nearest later sibling, and each path with its earliest survivor.
        let (mut next, mut first) = (nowhere, nowhere);
        for lane in (0..count).rev() {
            let (slot, origin) = (V::splat(lane as u32), self.origin.broadcast(lane, list));
            next = origin.equal(self.origin).and(slot.at_most(slots).not()).select(slot, next);
            first = origin.equal(slots).select(slot, first);
        }
        self.first = Link::to(first, list, m);
        self.hops.clear();
        loop {
            let hop = Link::to(next, list, m);
            if !hop.exists.any() {
                break;
            }
            self.hops.push(hop);
            next = hop.exists.select(next.follow(next, list), nowhere);
        }
    }

    /// For each path, the sums of its survivors' `masses`.
    #[inline(always)]
    pub fn sum<L: ListSize, M: Masses>(&self, list: L, m: M, mut masses: AtPair<V>) -> AtPair<V> {
        if !list.reaches(2) {
            return masses;
        }
        if const { exchange::is_used::<L, M>() } {
            for mass in &mut masses {
                *mass = self.gates.sum(list, m, *mass);
            }
            return masses;
        }
        for hop in &self.hops {
            for mass in &mut masses {
                *mass = m.plus_gated(*mass, mass.permute::<L>(hop.index), hop.gate);
            }
        }
        for mass in &mut masses {
            *mass = m.gated(mass.permute::<L>(self.first.index), self.first.gate);
        }
        masses
    }

    /// For each path, the union of its survivors' `bits`.
    #[inline(always)]
    pub fn union<L: ListSize, M: Masses>(&self, list: L, mut bits: V) -> V {
        if !list.reaches(2) {
            return bits;
        }
        if const { scatter::is_used::<V, L, M>() } {
            return scatter::union(self.origin, bits);
        }
        if const { exchange::is_used::<L, M>() } {
            return Routes::new(list, self.origin).union(bits);
        }
        for hop in &self.hops {
            bits = bits.or(bits.follow(hop.index, list).and(hop.exists));
        }
        bits.follow(self.first.index, list).and(self.first.exists)
    }
}
