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

use polarsoft_core::simd::{Floats, ListSize, outlined};
use polarsoft_list::simd::vacant;

use super::record::Survivors;
use super::scatter;
use crate::tree::vector::masses::Masses;

/// The bit that marks a link to no lane.
const NOWHERE: usize = 5;

/// A permute, and the lanes that it is meant for, as a mask and as a gate for masses.
#[derive(Clone, Copy)]
pub(super) struct Link<V> {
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

    /// Adds to each of `masses` the one that its lane is linked to.
    #[inline(always)]
    pub fn add<L: ListSize>(&self, _list: L, m: impl Masses, masses: V) -> V {
        m.plus_gated(masses, masses.permute::<L>(self.index), self.gate)
    }

    /// The one of `masses` that each lane is linked to, or none.
    #[inline(always)]
    pub fn fetch<L: ListSize>(&self, _list: L, m: impl Masses, masses: V) -> V {
        m.gated(masses.permute::<L>(self.index), self.gate)
    }
}

pub(super) struct Origins<V: Floats> {
    /// From each survivor to the one of the same path that is 1, 2, 4 and so on places later.
    pub hops: Vec<Link<V>>,
    /// From each path to its first survivor.
    pub first: Link<V>,
    /// Each survivor's origin, and all ones in a vacant lane.
    pub origin: V,
    /// Where [`scatter`] is used, this serves in place of the links.
    pub sums: Box<scatter::Sums<V::Register>>,
}

impl<V: Floats> Origins<V> {
    pub fn new() -> Self {
        let zero = V::zero();
        let first = Link { index: zero, exists: zero, gate: zero };
        Self { hops: Vec::with_capacity(NOWHERE), first, origin: zero, sums: scatter::sums() }
    }

    /// Chains the `survivors` of each frame by their origins.
    #[inline(never)]
    pub fn chain(&mut self, list: impl ListSize, m: impl Masses, survivors: &Survivors<V>) {
        outlined!(V, self.link(list, m, survivors.origin, survivors.count));
    }

    #[inline(always)]
    fn link<L: ListSize, M: Masses>(&mut self, list: L, m: M, origin: V, count: usize) {
        debug_assert!(list.get() <= 1 << NOWHERE);
        let (slots, nowhere) = (V::slots(list), V::splat(1 << NOWHERE));
        self.origin = origin.and(V::splat(list.get() as u32 - 1)).or(vacant::<V>(list, count));
        if const { scatter::is_used::<V, L, M>() } {
            return;
        }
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

    /// For each path, the union of its survivors' `bits`.
    #[inline(always)]
    pub fn union<L: ListSize, M: Masses>(&self, list: L, mut bits: V) -> V {
        if const { scatter::is_used::<V, L, M>() } {
            return scatter::union(self.origin, bits);
        }
        for hop in &self.hops {
            bits = bits.or(bits.follow(hop.index, list).and(hop.exists));
        }
        bits.follow(self.first.index, list).and(self.first.exists)
    }
}
