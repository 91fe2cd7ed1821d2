"""Mistakes that change every pixel's colour by one rule."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..images.color.space import LINEAR, SRGB, ColorSpace, Floats
from .causes import Cause, listed_in_words
from .values import color_count

AS_STORED = LINEAR
"""The `space` of a mistake that was made on the stored values, without decoding them."""
_LEAST_ALPHA = 0.25


def _on_colors(values: Floats, space: ColorSpace, change: Callable[[Floats], Floats]) -> Floats:
    count = color_count(values)
    colors = space.from_linear(change(space.to_linear(values[..., :count])))
    if count == values.shape[-1]:
        return colors
    return np.concatenate([colors, values[..., count:]], axis=-1)


def _operand(numbers: Sequence[float]) -> Floats:
    """One number is much quicker to apply than one for each channel."""
    return np.array(numbers if len(set(numbers)) > 1 else numbers[0], np.float32)


def _scaled(colors: Floats, space: ColorSpace, factors: Floats) -> Floats:
    """Multiplies the light by `factors`.

    Within either segment of the curve this is a linear map of the stored values, which saves two
    powers.
    """
    if space.curve is None:
        return colors * factors
    power, slope, start, _, knee, *lifts = space.curve
    root = factors ** (1 / power)
    is_low = colors < knee
    scaled = np.where(is_low, colors * factors, colors * root + (root - 1) * (start / slope))
    crosses = (is_low != (scaled < knee)) | (colors < 0) | any(lifts)
    light = space.to_linear(colors[crosses]) * np.broadcast_to(factors, colors.shape)[crosses]
    scaled[crosses] = space.from_linear(light)
    return scaled


def _per_channel(texts: Sequence[str]) -> str:
    names = ("red", "green", "blue")
    return listed_in_words([f"{text} in {name}" for text, name in zip(texts, names, strict=True)])


class Tone(ABC):
    """A mistake of colour.

    Its methods take values with the channels on the last axis, and alpha, if any, as the last
    channel.
    """

    is_fitted = False
    loses_values = False
    """Whether `apply` loses information that `undo` cannot restore."""

    @property
    def magnifies_rounding(self) -> bool:
        """Whether it magnifies rounding in some places, which could look like a changed region."""
        return False

    @abstractmethod
    def apply(self, values: Floats) -> Floats: ...

    @abstractmethod
    def undo(self, values: Floats) -> Floats: ...

    @property
    @abstractmethod
    def cause(self) -> Cause: ...


def applied(tones: Sequence[Tone], values: Floats) -> Floats:
    for tone in tones:
        values = tone.apply(values)
    return values


@dataclass(frozen=True)
class ChannelOrder(Tone):
    order: tuple[int, ...]

    def apply(self, values: Floats) -> Floats:
        return values.take([*self.order, 3][: values.shape[-1]], axis=-1)

    def undo(self, values: Floats) -> Floats:
        return ChannelOrder(tuple(map(self.order.index, range(3)))).apply(values)

    @property
    def cause(self) -> Cause:
        name = "".join("RGB"[channel] for channel in self.order)
        return Cause("channels", name, f"B's channels are in the order {name}, not RGB.")


@dataclass(frozen=True)
class Gain(Tone):
    factors: tuple[float, ...]
    space: ColorSpace
    of_light: tuple[float, ...]
    """The factors in linear light. They equal `factors`, unless those multiply encoded values."""
    is_fitted = True

    def apply(self, values: Floats) -> Floats:
        return _on_colors(
            values, AS_STORED, lambda x: _scaled(x, self.space, _operand(self.factors))
        )

    def undo(self, values: Floats) -> Floats:
        return replace(self, factors=tuple(1 / factor for factor in self.factors)).apply(values)

    @property
    def cause(self) -> Cause:
        digits = 3 if max(abs(gain - 1) for gain in self.of_light) > 0.02 else 5
        gains = [f"{gain:.{digits}g}" for gain in self.of_light]
        if len(set(self.factors)) > 1:
            text = f"B is tinted: its light is A's times {_per_channel(gains)}."
        else:
            way = "bright" if self.factors[0] > 1 else "dark"
            text = f"B is too {way}: its light is {gains[0]} times A's"
            if self.factors == self.of_light:
                text += f" ({np.log2(self.factors[0]):+.2g} EV)."
            else:
                text += f", as its encoded values are multiplied by {self.factors[0]:.{digits}g}."
        return Cause("gain", self.of_light, text)


@dataclass(frozen=True)
class Offset(Tone):
    amounts: tuple[float, ...]
    space: ColorSpace
    is_fitted = True

    def apply(self, values: Floats) -> Floats:
        return _on_colors(values, self.space, lambda x: x + _operand(self.amounts))

    def undo(self, values: Floats) -> Floats:
        return _on_colors(values, self.space, lambda x: x - _operand(self.amounts))

    @property
    def cause(self) -> Cause:
        texts = [f"{amount:+.3g}" for amount in self.amounts]
        amount = _per_channel(texts) if len(set(self.amounts)) > 1 else texts[0]
        subject = "values have" if self.space.is_linear else "linear light has"
        text = f"B's {subject} an offset of {amount}, where white is 1."
        return Cause("offset", self.amounts, text)


@dataclass(frozen=True)
class SrgbCurve(Tone):
    is_extra: bool
    is_b_linear: bool

    def apply(self, values: Floats) -> Floats:
        return _on_colors(values, AS_STORED, SRGB.from_linear if self.is_extra else SRGB.to_linear)

    def undo(self, values: Floats) -> Floats:
        return SrgbCurve(not self.is_extra, self.is_b_linear).apply(values)

    @property
    def cause(self) -> Cause:
        if self.is_extra:
            how = "once too often" if self.is_b_linear else "twice"
            return Cause("gamma", 1 / 2.2, f"B has the sRGB curve applied {how}, so it looks pale.")
        how = "removed once too often" if self.is_b_linear else "missing"
        return Cause("gamma", 2.2, f"B has the sRGB curve {how}, so it looks dark.")


@dataclass(frozen=True)
class Power(Tone):
    exponent: float
    is_fitted = True

    def apply(self, values: Floats) -> Floats:
        return _on_colors(values, AS_STORED, lambda x: np.copysign(np.abs(x) ** self.exponent, x))

    def undo(self, values: Floats) -> Floats:
        return Power(1 / self.exponent).apply(values)

    @property
    def cause(self) -> Cause:
        power = f"{self.exponent:.3g}" if self.exponent > 1 else f"1/{1 / self.exponent:.3g}"
        text = f"B has the wrong gamma: its values are A's to the power {power}."
        return Cause("gamma", self.exponent, text)


@dataclass(frozen=True)
class Premultiplication(Tone):
    is_extra: bool
    space: ColorSpace
    loses_values = True

    @property
    def magnifies_rounding(self) -> bool:
        return not self.is_extra

    def apply(self, values: Floats) -> Floats:
        alpha = values[..., -1:]
        factor = alpha if self.is_extra else 1 / np.where(alpha > 0, alpha, 1)
        return _on_colors(values, self.space, lambda x: x * factor)

    def undo(self, values: Floats) -> Floats:
        alpha = values[..., -1:]
        # Dividing by a small alpha would only magnify rounding.
        factor = 1 / np.maximum(alpha, _LEAST_ALPHA) if self.is_extra else alpha
        return _on_colors(values, self.space, lambda x: x * factor)

    @property
    def cause(self) -> Cause:
        how = "once too often" if self.is_extra else "one time too few"
        text = f"B's colour is premultiplied by alpha {how}."
        return Cause("premultiplied", 1 if self.is_extra else -1, text)
