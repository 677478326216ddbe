//! Whether long lists fit in memory. An allocation that fails would end the process without a word.

use polarsoft_core::simd::MAX_LANES;
use polarsoft_list::MAX_LIST_BITS;

use crate::{Code, DecoderKind, DecoderSpec, Encoder, Error, Result, Simd, Warning};

/// Less than this is never in question.
const NEGLIGIBLE: usize = 1 << 26;
/// A thread's stack and its allocator's arena take so much address space.
const PER_THREAD: usize = 80 << 20;

impl DecoderSpec {
    /// How many of `threads` can each have these decoders of `code`, with a warning if memory is short for the rest.
    pub fn threads_that_fit(decoders: &[Self], code: &Code, threads: usize) -> Result<(usize, Option<Warning>)> {
        let threads = polarsoft_core::thread_count(threads)?;
        let each = decoders.iter().map(|it| it.bytes(code, MAX_LANES)).sum();
        if threads == 1 || threads.saturating_mul(each) < NEGLIGIBLE {
            return Ok((threads, None));
        }
        let free = free_memory();
        let fits = |count: &usize| count * each <= free && can_reserve(count * (each + PER_THREAD));
        let count = (2..=threads).rev().find(fits).unwrap_or(1);
        let warning = format!(
            "each thread's lists take about {} MiB, so memory allows {count} of the {threads} threads",
            each >> 20
        );
        Ok((count, (count < threads).then(|| Warning::new(warning))))
    }

    /// Refuses a list that could not be allocated.
    pub(crate) fn check_memory(&self, code: &Code) -> Result<()> {
        // The estimate is rough, and a list that might fit is let through. So spare lanes are not counted.
        let bytes = self.bytes(code, 1);
        let least = bytes / 4 * 3;
        if least < NEGLIGIBLE || can_reserve(least) {
            return Ok(());
        }
        let mebibytes = bytes >> 20;
        Err(Error::Unsupported(format!("a list this long takes about {mebibytes} MiB, which is more than can be had")))
    }

    /// The memory of one decoder whose vectors hold at least `lanes` paths, from the measured peak for each listed bit.
    fn bytes(&self, code: &Code, lanes: usize) -> usize {
        let (list_size, is_scalar) = (self.resolved(Default::default()).longest_list(), self.simd == Simd::Scalar);
        let per_bit = match (self.kind.filter(|_| self.entry.is_none()), is_scalar) {
            (Some(DecoderKind::TreeFscl), true) => 48,
            (Some(DecoderKind::FastSol), _) => 32,
            (Some(DecoderKind::TreeFscl), false) if list_size <= MAX_LANES => 24,
            (Some(DecoderKind::TreeFscl), false) => 17,
            (_, true) => 14,
            (_, false) => 8,
        };
        let paths = if is_scalar { list_size } else { list_size.max(lanes) };
        let len = match code {
            _ if self.entry.as_ref().is_some_and(|entry| !entry.is_for_polar()) => 0,
            Code::Gldpc { .. } => code.codeword_len().isqrt(),
            Code::Polar(_) | Code::Linear(_) => code.codeword_len().next_power_of_two(),
            _ => code.underlying_polar().map_or(0, |mother| mother.codeword_len()),
        };
        // Beyond this a decoder refuses the list in better words.
        Some(paths.saturating_mul(len)).filter(|&bits| bits <= MAX_LIST_BITS).unwrap_or(0) * per_bit
    }
}

/// Whether the address space has room. The pages are never touched.
fn can_reserve(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let is_reserved = room.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(room);
    is_reserved
}

/// What Linux has free, within the limit of this process's control group. Elsewhere there is no known limit.
fn free_memory() -> usize {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let kibibytes = |line: &str| line.strip_prefix("MemAvailable:")?.split_whitespace().next()?.parse::<usize>().ok();
    let available = read("/proc/meminfo").lines().find_map(kibibytes).map(|count| count << 10);
    let groups = read("/proc/self/cgroup");
    let group = std::path::Path::new(groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/"));
    let limits = group.ancestors().map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()));
    let limits = limits.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".into()]);
    limits.filter_map(|path| read(&path).trim().parse().ok()).chain(available).min().unwrap_or(usize::MAX)
}
