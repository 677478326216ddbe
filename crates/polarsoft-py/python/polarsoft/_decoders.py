"""The list decoders, and what all decoders share."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._codes import Code, PolarCode
from ._components import GldpcCode, ProductCode
from ._convert import (
    Bits,
    Described,
    Llrs,
    as_bits,
    as_frames,
    as_llrs,
    as_text,
    assignable,
    check_keywords,
    default,
    describe,
    input_llrs,
    is_default,
    scale_fields,
    whole,
)
from ._decoded import Decoded, Flat, Wanted, shaped, wanted_outputs, with_flipped_llrs
from ._native import PolarsoftError
from ._overrides import IN_LOOP, overrides
from ._parts import DecodeFunction, DecoderPart, ReceiverParts
from ._tensors import keeps_tensors
from ._typing import ArrayLike
from ._warnings import warn

ListSize: TypeAlias = int | Literal["auto"]
NearWords: TypeAlias = float | Literal["auto"]

_TABLES = json.loads(_native.tables())
# A description holds these apart, as only registered decoders have them.
_REGISTERED_OPTIONS = {name for own in _TABLES["registered"].values() for name in own} - {
    "list",
    *_TABLES["decoder_options"],
}
_OWN_OPTIONS = {name for name, row in _TABLES["decoder_options"].items() if row["takers"]} | _REGISTERED_OPTIONS


class DecoderOptions(TypedDict, total=False):
    """The keywords of every decoder, which `Decoder` describes."""

    math: str
    simd: Literal["auto", "avx512", "avx2", "neon", "portable", "scalar"]
    first_list_size: int | None
    max_list_size: int | None
    max_list: int | None
    max_unlisted: float | None
    false_alarm: bool
    outer_iterations: int | None
    scale: float | Sequence[float] | Literal["auto"] | None


def decoder_fields(keywords: Mapping[str, Any]) -> dict[str, object]:
    """A decoder's keywords as its description has them."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if "max_list" in given and given.setdefault("max_list_size", given["max_list"]) != given.pop("max_list"):
        raise PolarsoftError("max_list is another name for max_list_size; give only one of them")
    size = given.get("list_size", "auto")
    if isinstance(size, str | float) and str(size).lower() != "auto":
        raise PolarsoftError(f'list_size must be a whole number or "auto", not {size!r}')
    own = {name: whole(given.pop(name)) for name in _REGISTERED_OPTIONS & given.keys()}
    texts = {"near_words": as_text(given.get("near_words"))}
    return {**given, **texts, "scale": None, **scale_fields(given.get("scale")), "options": own or None}


class Decoder(Described):
    """Any decoder by its name, for a program that chooses at run time. Each also has a class of its own.

    A decoder pickles. Threads that share one take turns, so give each its own with `copy.copy`. If a subclass
    overrides `decode`, then `simulate` and `IterativeReceiver` call that, as they would a `CustomDecoder`.

    Args:
        code: The code, of any family that the algorithm serves.
        kind: The name that the command line has for it, such as "tree-fscl". By default "so-fscl", or "bp" for LDPC.
            "auto" picks one that suits the code. So does the default, on a code from a matrix or a polynomial for which
            L = 4 is too short; `kind` and `label` tell what was picked.
            For a product or GLDPC code it may be a decoder of `code.component`, such as a `CustomDecoder`, or one for
            each of `code.components`.
        list_size: L, or "auto" for a list that grows, frame by frame, until it holds nearly all of the probability.
            Like the next four, it is ignored with a warning by an algorithm that does not have it.
        list_agreement: See `SoFscl`.
        iterations: See `Scan`, `Bp` and `GScan`.
        saturation: See `Pyndiah`.
        blend: See `TreeFscl`.

    Keyword Args:
        math: "exact" (the default), "hwf", "min-sum", "fixed", or widths in bits such as "fixed:7,9,10,2".
            `Sc`, and `Fscl` with a list of 1, also have "int8", and with fractional bits for example "int8:2".
        simd: The instruction set; by default the fastest of `available_simd()`.
        first_list_size: Makes a list decoder adaptive: it tries this list, and L only on the frames that fail.
        max_list_size: The longest list of `list_size="auto"`: by default 1024, and less on a long code or in a loop.
        max_list: Another name for that, as on the command line.
        max_unlisted: That search, like those of `Osd` and `Sogrand`, ends once at most this share of the probability
            lies outside its list. The default depends on the decoder, and for "auto" grows with the list.
        false_alarm: Whether `decode` gives `false_alarm_probability` unasked, as it does for the 5G polar codes.
        outer_iterations: For a product or GLDPC code, the most iterations over its components; 20 by default.
        scale: For such a code, the factor on extrinsic LLRs, one for each half-iteration, or "auto".
    """

    def __init__(
        self,
        code: Code,
        kind: "str | Decoder | Sequence[Decoder] | None" = None,
        *,
        list_size: ListSize = default(4),
        list_agreement: bool = True,
        iterations: int | None = None,
        saturation: str | None = None,
        blend: float | None = None,
        **options: Unpack[DecoderOptions],
    ) -> None:
        size = None if is_default(list_size) else list_size
        if kind is None and size is not None and isinstance(code, PolarCode):
            kind = "so-fscl"  # Whoever gives a list size has a list decoder in mind.
        own = {"list_size": size, "list_agreement": list_agreement, "iterations": iterations}
        # Any decoder's own option will do, also one that the signature does not spell out.
        others = {name: value for name, value in options.items() if name in _OWN_OPTIONS}
        common = {name: value for name, value in options.items() if name not in others}
        self._build(code, kind, common, **own, saturation=saturation, blend=blend, **others)

    def _build(
        self, code: Code, kind: "str | Decoder | Sequence[Decoder] | None", options: Mapping[str, Any], **own: object
    ) -> None:
        check_keywords(self, options, DecoderOptions.__annotations__)
        if not isinstance(code, Code):
            raise TypeError(f"a decoder needs a code, not a {type(code).__name__}")
        if not code._has_components() and any(options.get(name) is not None for name in ("outer_iterations", "scale")):
            raise PolarsoftError(
                "outer_iterations and scale are for product and GLDPC codes; IterativeReceiver iterates with a detector"
            )
        spec = decoder_fields({"kind": kind, **own, **options})
        components = _component_decoders(code, kind)
        if len(components) == 1 and not components[0]._is_custom():
            spec, components = {**spec, **components[0]._description()}, ()
        elif part := _part_of_components(components):
            spec["kind"] = part.kind
        self.__setstate__((code, describe(spec), *components))
        warn(self._native.warnings)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._code, self._native.spec(), *self._components

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._code: Code = state[0]
        self._components: tuple[Decoder, ...] = state[2:]
        parts = ReceiverParts(_part_of_components(self._components))
        self._native = _native.Decoder(self._code._native, state[1], parts)
        self._checks_input, self._reads_bytes = not self._components, self._native.reads_bytes
        self._unsaid_caveats = list(filter(None, [self._native.error_probability_warning]))
        # How many threads each request got. Asking again would count the memory of their decoders twice.
        self._threads = {1: 1}

    def __repr__(self) -> str:
        return f"<{self.label} for {self._code._native.label()}>"

    def _description(self) -> dict[str, Any]:
        """Its entry among the decoders of an experiment, leaving aside an override of `decode`."""
        return dict(json.loads(self._native.spec()))

    def _is_custom(self) -> bool:
        """Whether a loop must call Python to decode a frame of its code."""
        return overrides(self, Decoder.decode)

    def _as_function(self, *, with_list: bool = False, must_be_soft: bool = False) -> DecodeFunction:
        return DecodeFunction(self.code, self.label, self.decode, True, with_list, must_be_soft)

    @assignable
    def kind(self) -> str:
        """The name of its algorithm, such as "so-fscl"."""
        return str(self._description()["kind"])

    @assignable
    def label(self) -> str:
        """Its name in a legend."""
        return f"{type(self).__name__} ({self._native.label})" if self._is_custom() else self._native.label

    @property
    def code(self) -> Code:
        """The code that it decodes."""
        return self._code

    @property
    def is_soft(self) -> bool:
        """Whether it gives APP and extrinsic LLRs."""
        return self._native.is_soft

    @property
    def simd(self) -> str:
        """The instruction set that it runs on."""
        return self._native.simd

    @keeps_tensors
    def decode(
        self,
        llr: ArrayLike,
        *,
        with_list: bool = False,
        fields: str | Iterable[str] | None = None,
        threads: int = 1,
        flip_sign: bool = False,
        flip_output_sign: bool = False,
        llr_scale: float = 1.0,
        hard_input: bool = False,
        probability: float | None = None,
        syndrome: ArrayLike | None = None,
        combine: int = 1,
    ) -> Decoded:
        """Decodes LLRs of shape (..., N), where an LLR is ln P(0)/P(1).

        Many frames in one call are several times faster than one at a time. Any real dtype and stride will do,
        and contiguous float32 is not copied. With `math="int8"`, neither is int8. The GIL is released meanwhile. If
        the first frames show a probable mistake, such as bits or LLRs on the wrong scale, there is one
        `PolarsoftWarning`. A PyTorch tensor gives tensors on its device, without gradients.

        Args:
            llr: An infinite LLR is a known bit, 0 is an erasure, and a NaN is an error.
            with_list: Whether to fill `Decoded.list`, which takes L times the memory of the codewords.
            fields: Which of "app", "extrinsic", "message_llr", "list" and "false_alarm_probability" to compute; by
                default the first two. The other fields of `Decoded` always come.
            threads: How many threads share the frames, with the same result; 0 is every core.
            flip_sign: Whether the input is ln P(1)/P(0), as in Sionna.
            flip_output_sign: Whether the LLRs that come out are to be.
            llr_scale: A factor on the input, as a fixed-point capture needs.
            hard_input: Whether the input is bits from a binary symmetric channel.
            probability: That channel's crossover probability; 0.01 by default.
            syndrome: For each frame, the `Code.syndrome` of the word to find, which then need not be a codeword.
            combine: So many frames in a row are repetitions of one message, for an `NrPbchCode` of one 80 ms period.
                LLRs of shape (..., M, N) are then decoded as if they were (..., M / combine, combine * N).
        """
        n = self._code.codeword_len
        llrs: NDArray[Any]
        factor: float | None
        is_plain = not (hard_input or flip_sign) and probability is None and llr_scale == 1
        if self._reads_bytes and is_plain and isinstance(llr, np.ndarray) and llr.dtype == np.int8:
            llrs, factor = np.ascontiguousarray(as_frames(llr, n, "the LLRs")), 1.0
        else:
            llrs, factor = input_llrs(llr, n, hard_input, probability, llr_scale, flip_sign)
        if combine != 1:
            if syndrome is not None:
                raise PolarsoftError("repetitions cannot be combined in a coset")
            llrs = _in_groups(llrs, combine)
        flat = llrs.reshape(-1) if llrs.size else np.zeros(llrs.shape[-1], np.float32)
        syndromes = None if syndrome is None else self._syndromes(syndrome, llrs.shape[:-1])
        wanted = wanted_outputs(fields, self._wanted_by_default())
        wanted = wanted._replace(list=True) if with_list else wanted
        outputs = self._outputs(flat, wanted, threads=threads, syndromes=syndromes, combine=combine)
        # The check compares the LLRs with single codewords, which the words of a coset or a group are not.
        if self._checks_input and llrs.size and syndromes is None and combine == 1 and not IN_LOOP.get():
            warning, self._checks_input = self._native.check(as_llrs(flat, None), outputs["message"], factor)
            warn([warning])
        decoded = shaped(with_flipped_llrs(outputs) if flip_output_sign else outputs, llrs.shape[:-1])
        return decoded._with_caveats(self._unsaid_caveats) if self._unsaid_caveats and not IN_LOOP.get() else decoded

    def _wanted_by_default(self) -> Wanted:
        is_soft = self._native.is_soft
        return Wanted(app=is_soft, extrinsic=is_soft, false_alarm_probability=self._native.gives_false_alarms)

    def _outputs(self, llrs: Llrs, wanted: Wanted, *, threads: int, syndromes: Bits | None, combine: int) -> Flat:
        if threads not in self._threads:
            self._threads[threads], warning = self._native.threads_that_fit(threads)
            warn([warning])
        return self._native.decode(llrs, wanted, threads=self._threads[threads], syndromes=syndromes, combine=combine)

    def _syndromes(self, syndrome: ArrayLike, batch: tuple[int, ...]) -> Bits | None:
        bits = as_bits(syndrome, self._code.syndrome_len, "the syndrome")
        if bits.shape[:-1] != batch:
            raise PolarsoftError(
                f"each frame needs its own syndrome: the shape {(*batch, bits.shape[-1])}, not {bits.shape}"
            )
        return bits.reshape(-1) if all(batch) else None


def _component_decoders(code: Code, kind: object) -> tuple[Decoder, ...]:
    """The decoders that `kind` gives in the place of a name."""
    if kind is None or isinstance(kind, str):
        return ()
    decoders = tuple(kind) if isinstance(kind, Sequence) else (kind,)
    if not decoders or not all(isinstance(decoder, Decoder) for decoder in decoders):
        raise TypeError("kind must be a name, or decoders of the code's components; see also CustomDecoder")
    if not isinstance(code, ProductCode | GldpcCode):
        raise PolarsoftError("only a product or GLDPC code has components to give a decoder for")
    if len(decoders) == 1 and not decoders[0]._is_custom() and set(code.components) != {decoders[0].code}:
        raise PolarsoftError(f"{decoders[0]} is not for the code's components, {code.components}")
    return decoders


def _part_of_components(decoders: Sequence[Decoder]) -> DecoderPart | None:
    functions = [decoder._as_function(must_be_soft=True) for decoder in decoders]
    label = " and ".join(dict.fromkeys(decoder.label for decoder in decoders))
    return DecoderPart(label, is_soft=True, functions=functions) if decoders else None


def describe_decoder(
    decoder: Decoder, *, is_soft: bool | None, rerank: bool, label: str | None = None
) -> tuple[dict[str, Any], DecoderPart | None]:
    """Its description for a loop or a simulation, and what of it is written in Python.

    `is_soft` is True if it must be, and None if that must be found out. With a `label` of another's choosing it is
    described as a custom decoder, even if it is one of ours.
    """
    if label is None and not decoder._is_custom():
        return decoder._description(), _part_of_components(decoder._components)
    function = decoder._as_function(with_list=rerank, must_be_soft=bool(is_soft))
    given = function.try_out() if rerank or is_soft is None else {}
    is_soft = "app" in given if is_soft is None else is_soft
    part = DecoderPart(label or decoder.label, is_soft, "list.codeword" in given, whole=function)
    return {"kind": part.kind}, part


def _in_groups(llrs: Llrs, count: int) -> Llrs:
    """Joins each `count` frames in a row."""
    if not 1 <= count <= 1024:
        raise PolarsoftError(f"combine must be from 1 to 1024, not {count}")
    *batch, frames, n = np.atleast_2d(llrs).shape
    if frames % count:
        raise PolarsoftError(f"combine takes the frames {count} at a time, and the last group has {frames % count}")
    return llrs.reshape(*batch, frames // count, count * n)


class SoFscl(Decoder):
    """Soft-output fast list decoding: the message, APP and extrinsic LLRs, and the probability of error.

    Args:
        code: A code of any family but 5G LDPC.
        list_size: L, from 1 to 32768, or "auto".
        list_agreement: Whether a bit on which the whole list agrees gets the paper's improved rule (eq. 27).
        near_words: The weight of the words near the decision in the unlisted mass. "auto" is the code's own, and 0 the
            paper's rule. By default it is "auto" for a list that adapts, and otherwise 0.
        options: See `Decoder`.
    """

    def __init__(
        self,
        code: Code,
        list_size: ListSize = 4,
        *,
        list_agreement: bool = True,
        near_words: NearWords | None = None,
        **options: Unpack[DecoderOptions],
    ) -> None:
        self._build(code, "so-fscl", options, list_size=list_size, list_agreement=list_agreement, near_words=near_words)


class SoScl(Decoder):
    """Soft-output list decoding, bit by bit. It has the arguments and outputs of `SoFscl`."""

    def __init__(
        self,
        code: Code,
        list_size: ListSize = 4,
        *,
        list_agreement: bool = True,
        near_words: NearWords | None = None,
        **options: Unpack[DecoderOptions],
    ) -> None:
        self._build(code, "so-scl", options, list_size=list_size, list_agreement=list_agreement, near_words=near_words)


class TreeFscl(Decoder):
    """SO-FSCL's list and error probability, with better LLRs by our own rule of tree marginals.

    Args:
        code: A code of any family that `SoFscl` serves.
        list_size: L, from 1 to 32768, or "auto".
        blend: The share of the unlisted mass that the channel divides, and not the tree; 0 is the pure rule.
        near_words: See `SoFscl`.
        options: See `Decoder`. There is no fixed point.
    """

    def __init__(
        self,
        code: Code,
        list_size: ListSize = 4,
        *,
        blend: float | None = None,
        near_words: NearWords | None = None,
        **options: Unpack[DecoderOptions],
    ) -> None:
        self._build(code, "tree-fscl", options, list_size=list_size, blend=blend, near_words=near_words)


class Fscl(Decoder):
    """Fast list decoding on FIC nodes, with hard output. See `Decoder` for the options."""

    def __init__(self, code: Code, list_size: ListSize = 4, **options: Unpack[DecoderOptions]) -> None:
        self._build(code, "fscl", options, list_size=list_size)


class Scl(Decoder):
    """Successive-cancellation list decoding, bit by bit, with hard output. See `Decoder` for the options."""

    def __init__(self, code: Code, list_size: ListSize = 4, **options: Unpack[DecoderOptions]) -> None:
        self._build(code, "scl", options, list_size=list_size)


class Sc(Decoder):
    """Successive cancellation, with hard output. See `Decoder` for the options."""

    def __init__(self, code: Code, **options: Unpack[DecoderOptions]) -> None:
        self._build(code, "sc", options)


def available_simd() -> list[str]:
    """The instruction sets that this processor can run, fastest first."""
    return _native.available_simd()
