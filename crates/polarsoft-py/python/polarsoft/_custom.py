"""A decoder or a channel that is a function of the user's."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ._channels import Channel, Seed
from ._codes import Code
from ._convert import Bits, Described, Llrs, as_bits, assignable, refuse_nan
from ._decoded import Flat, Wanted
from ._decoders import Decoder
from ._native import PolarsoftError
from ._overrides import label_of, overrides
from ._parts import DecodeFunction
from ._returned import checked_outputs
from ._typing import ArrayLike


class CustomDecoder(Decoder):
    """A decoder of your own, which `simulate`, `IterativeReceiver` and `Decoder` take in the place of ours.

    Args:
        code: The code, of any family. For the component of a product code see `Decoder`.
        function: `function(llr)` takes float32 LLRs of shape (frames, N), which it may change. It returns the
            messages, of shape (frames, K). Or it returns a dict or an object with any of the fields of `Decoded`,
            among them "message", "codeword", "app", "extrinsic" or "list". What follows from those is filled in.
            A loop needs "app" or "extrinsic", and `rerank` a "list": codewords of shape (frames, L, N), or a dict or
            an object with the fields of `Candidates`.
        label: Its name in a legend and in a result file; by default that of the function.

    >>> code = PolarCode(4, 1)
    >>> majority = CustomDecoder(code, lambda llr: llr.sum(axis=1, keepdims=True) < 0, label="Majority")
    >>> majority.decode([-1, -2, 1, 1]).codeword.tolist()
    [1, 1, 1, 1]
    """

    def __init__(self, code: Code, function: Callable[[Llrs], object], label: str | None = None) -> None:
        if not isinstance(code, Code):
            raise TypeError(f"a decoder needs a code, not a {type(code).__name__}")
        self.__setstate__((code, function, label_of(function, label)))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._code, self._function, self._label

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._code, self._function, self._label = state
        self._checks_input, self._reads_bytes, self._unsaid_caveats = False, False, []

    @assignable
    def kind(self) -> str:
        """Always "custom"."""
        return "custom"

    @assignable
    def label(self) -> str:
        """Its name in a legend."""
        return str(self._label)

    @cached_property
    def is_soft(self) -> bool:
        """Whether it gives APP and extrinsic LLRs. To find that out, the function is tried on two frames."""
        return "app" in self._as_function().try_out()

    @property
    def simd(self) -> str:
        """Always "scalar", as polarsoft vectorises nothing of it."""
        return "scalar"

    def _is_custom(self) -> bool:
        return True

    def _as_function(self, *, with_list: bool = False, must_be_soft: bool = False) -> DecodeFunction:
        is_method = overrides(self, Decoder.decode)
        decode = self.decode if is_method else self._function
        return DecodeFunction(self.code, self.label, decode, is_method, with_list, must_be_soft)

    def _wanted_by_default(self) -> Wanted:
        return Wanted()

    def _outputs(self, llrs: Llrs, wanted: Wanted, *, threads: int, syndromes: Bits | None, combine: int) -> Flat:
        if syndromes is not None or combine != 1:
            raise PolarsoftError("a CustomDecoder takes no syndrome, and combines no repetitions")
        rows, who = llrs.reshape(-1, self.code.codeword_len), f"the decoder {self.label!r}"
        refuse_nan(rows)
        outputs = checked_outputs(self._function(rows.copy()), self.code, len(rows), rows, who)
        for name, is_wanted in wanted._asdict().items():
            if is_wanted and name not in {key.partition(".")[0] for key in outputs}:
                raise PolarsoftError(f"{who} gives no {name}")
        return outputs


class CustomChannel(Described):
    """A channel of your own, for `simulate`.

    Args:
        function: `function(codewords, ebn0_db, rng)` returns the LLRs, of shape (frames, N). `codewords` has that
            shape too, and is int8, so that `1 - 2 * codewords` is BPSK. If all randomness comes from the NumPy
            generator `rng`, the counts depend on the seed alone. In place of LLRs it may return a `Reception`, for our
            detectors, or whatever a `CustomDetector` takes.
        label: Its name in a title and in a result file; by default that of the function.
        like: One of our channels, from which it takes the rest; by default BPSK on AWGN. That one says whether a point
            is an Eb/N0 or a probability, what codes are designed for, and whether `simulate` interleaves and iterates
            by default.

    >>> noiseless = CustomChannel(lambda codewords, ebn0_db, rng: 9 * (1 - 2 * codewords))
    >>> noiseless.transmit([0, 1], ebn0_db=3).tolist()
    [[9, -9]]
    """

    def __init__(
        self,
        function: Callable[[Any, float, np.random.Generator], object],
        label: str | None = None,
        *,
        like: Channel | None = None,
    ) -> None:
        if not isinstance(like, Channel | None):
            raise TypeError(f"like must be a Channel, not a {type(like).__name__}")
        self.__setstate__((function, label_of(function, label), like or Channel()))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._function, self._label, self._like

    def __setstate__(self, state: tuple[Callable[..., object], str, Channel]) -> None:
        self._function, self._label, self._like = state

    def __repr__(self) -> str:
        return f"<CustomChannel {self.label}>"

    @assignable
    def label(self) -> str:
        """Its name in a title."""
        return self._label

    def transmit(self, codeword: ArrayLike, ebn0_db: float, *, seed: Seed = None) -> Any:
        """What the function returns for these bits, which it gets in the shape (frames, N)."""
        bits = as_bits(codeword, None, "the codeword")
        return self._function(bits.reshape(-1, bits.shape[-1]).astype(np.int8), ebn0_db, np.random.default_rng(seed))

    def _send(self, codewords: Bits, point: float, rate: float, rng: np.random.Generator) -> object:
        return self.transmit(codewords, point, seed=rng)
