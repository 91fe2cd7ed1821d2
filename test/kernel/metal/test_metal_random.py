"""Random expressions, written with as few parentheses as C++ needs, against NumPy."""

import operator
import random
from dataclasses import dataclass

import numpy as np
import pytest

from mantis_diff import render

DTYPES = {
    "bool": np.bool_,
    "char": np.int8,
    "ushort": np.uint16,
    "int": np.int32,
    "uint": np.uint32,
    "float": np.float32,
}
RANKS = list(DTYPES)
LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"]
PRECEDENCE = {symbol: i + 1 for i, symbols in enumerate(LEVELS) for symbol in symbols.split()}
UNARY = len(LEVELS) + 1
OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: a / b if a.dtype.kind == "f" else (a - np.fmod(a, b)) // b,
    "%": np.fmod,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "&&": np.logical_and,
    "||": np.logical_or,
}
FUNCTIONS = {
    "floor": (1, np.floor),
    "fract": (1, lambda x: x - np.floor(x)),
    "round": (1, lambda x: np.trunc(x + np.copysign(0.5, x))),
    "abs": (1, np.abs),
    "sign": (1, np.sign),
    "min": (2, np.minimum),
    "step": (2, lambda edge, x: x >= edge),
    "clamp": (3, lambda x, low, high: np.minimum(np.maximum(x, low), high)),
    "mix": (3, lambda a, b, t: a + (b - a) * t),
}


class UnsuitableError(Exception):
    """Metal does not allow the expression, or does not define its value exactly."""


def require(condition):
    if not condition:
        raise UnsuitableError


@dataclass
class Term:
    text: str
    value: np.ndarray
    level: int = UNARY + 1

    def __post_init__(self):
        # Small multiples of 1/64 make every float operation exact on any adapter.
        if self.kind == "float":
            require(np.all(np.abs(self.value) < 256) and np.all(self.value * 64 % 1 == 0))

    @property
    def kind(self):
        return next(name for name, dtype in DTYPES.items() if self.value.dtype == dtype)

    @property
    def size(self):
        return self.value.size

    def within(self, level):
        return self.text if self.level >= level else f"({self.text})"

    def to(self, kind):
        if self.kind == "float" and kind in ("uint", "ushort", "char"):
            require(np.all((self.value >= 0) & (self.value < 128)))
        require(kind != "float" or np.all(np.abs(self.value.astype(float)) < 256))
        return self.value.astype(DTYPES[kind])


def promoted(kind):
    return max(kind, "int", key=RANKS.index)


def type_name(kind, size):
    return kind + (str(size) if size > 1 else "")


def meeting_kind(a, b):
    if a.size == b.size == 1:
        return promoted(max(a.kind, b.kind, key=RANKS.index))
    vector, other = (a, b) if a.size > 1 else (b, a)
    require(vector.kind != "bool" and other.size in (1, vector.size))
    require(other.kind == vector.kind or (other.size == 1 and other.kind != "float"))
    return vector.kind


def leaf(rng):
    kind = rng.choice(["int", "uint", "float", "float"])
    number = rng.randint(0, 12) / 4 if kind == "float" else rng.choice([*range(9), 200, 2**31 - 9])
    text = f"{number}{'u' if kind == 'uint' else ''}"
    # Half of the leaves are hidden from constant folding.
    text = f"({text} * {kind}(uni.scale))" if rng.random() < 0.5 else text
    return Term(text, np.array([number], DTYPES[kind]))


def binary(rng, part):
    symbol, a, b = rng.choice([*OPERATIONS, *"+-*+-*"]), part(), part()
    kind = meeting_kind(a, b)
    if symbol in ("<<", ">>"):
        require("float" not in (a.kind, b.kind) and a.size >= b.size)
        kind = promoted(a.kind) if a.size == 1 else a.kind
        require(np.all((b.value >= 0) & (b.value < 8)))
    require(kind != "float" or symbol not in "%&|^")
    x, y = (a.value, b.value) if symbol in ("&&", "||") else (a.to(kind), b.to(kind))
    if symbol in "/%":
        require(np.all(np.isin(y, [-2, 0.25, 0.5, 1, 2, 4]) if kind == "float" else y > 0))
    level = PRECEDENCE[symbol]
    return Term(
        f"{a.within(level)} {symbol} {b.within(level + 1)}", OPERATIONS[symbol](x, y), level
    )


def unary(rng, part):
    symbol, a = rng.choice("-~!"), part()
    require(
        symbol == "!" or ((a.kind, symbol) != ("float", "~") and (a.kind != "bool" or a.size == 1))
    )
    value = a.to(promoted(a.kind)) if a.size == 1 and a.kind != "float" else a.value
    apply = {"-": operator.neg, "~": operator.invert, "!": np.logical_not}[symbol]
    return Term(f"{symbol} {a.within(UNARY)}", apply(value), UNARY)


def construct(rng, part):
    kind, parts = rng.choice(RANKS), [part() for _ in range(rng.randint(1, 3))]
    value = np.concatenate([each.to(kind) for each in parts])
    require(value.size <= 4)
    return Term(f"{type_name(kind, value.size)}({', '.join(each.text for each in parts)})", value)


def swizzle(rng, part):
    a = part()
    require(a.size > 1)
    lanes = [rng.randrange(a.size) for _ in range(rng.randint(1, 4))]
    return Term(f"{a.within(UNARY + 1)}.{''.join('xyzw'[i] for i in lanes)}", a.value[lanes])


def choice(_, part):
    test, a, b = part(), part(), part()
    require(test.size == 1 and a.size == b.size)
    kind = a.kind if a.kind == b.kind else meeting_kind(a, b)
    value = (a if test.value[0] else b).to(kind)
    return Term(f"{test.within(1)} ? {a.text} : {b.text}", value, 0)


def function(rng, part):
    name = rng.choice(list(FUNCTIONS))
    count, apply = FUNCTIONS[name]
    args = [part() for _ in range(count)]
    require(args[0].kind == "float" and all(meeting_kind(args[0], arg) == "float" for arg in args))
    require(len({arg.size for arg in args} - {1}) < 2)
    values = [arg.to("float") for arg in args]
    require(name != "clamp" or np.all(values[1] <= values[2]))
    exact = apply(*(value.astype(float) for value in values))
    require(np.all(exact * 64 % 1 == 0))
    return Term(f"{name}({', '.join(arg.text for arg in args)})", exact.astype(np.float32))


def grow(rng, count):
    """Builds terms out of earlier ones, and keeps those of a good length."""
    pool = [leaf(rng) for _ in range(40)]
    rules = [binary] * 6 + [function] * 3 + [unary, construct, construct, swizzle, choice]
    kept = []
    while len(kept) < count:
        try:
            with np.errstate(all="ignore"):
                term = rng.choice(rules)(rng, lambda: rng.choice(pool))
        except UnsuitableError:
            continue
        if len(term.text) > 100:
            kept.append(term)
        elif term.kind != "bool" or rng.random() < 0.3:
            pool.append(term)
    return kept


def shader_for(terms):
    """Row 0 holds the upper 16 bits of each component, as a multiple of 1/64; row 1 the lower."""
    cases = []
    for i, term in enumerate(terms):
        scaled = f"({term.text}){' * 64' if term.kind == 'float' else ''}"
        padding = ", 0" * (4 - term.size)
        value = f"uint4({type_name('int', term.size)}({scaled}){padding})"
        cases.append(f"v += uint(x == {i}) * {value};")
    return f"""fragment float4 main() {{
      uint4 v;
      int x = frag.position.x;
      {chr(10).join(cases)}
      return float4(frag.position.y < 1 ? v >> 16 : v & 0xffff);
    }}"""


@pytest.mark.parametrize("seed", range(2))
def test_random_expressions_agree_with_numpy(executor, seed):
    terms = grow(random.Random(seed), 200)
    pixels = render(None, None, shader=shader_for(terms), size=(len(terms), 2), dtype="float32")
    high, low = pixels.astype(np.int64)
    for term, bits in zip(terms, high << 16 | low, strict=True):
        expected = (term.value * 64 if term.kind == "float" else term.value).astype(np.int64)
        assert bits[: term.size].tolist() == (expected % 2**32).tolist(), term.text
