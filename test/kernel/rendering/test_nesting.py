"""WGSL that is too deep for a compiler's stack is refused, and what is allowed kills nothing."""

import pytest

from mantis_diff import ShaderError, render


def shader(value="x", body="", before=""):
    return (
        f"{before}\nfn main(frag: Fragment) -> vec4f {{\n"
        f"var x = uni.scale; {body}\nreturn vec4f({value}); }}"
    )


def each_using_the_next(count, declaration):
    return "".join(declaration.format(n, n + 1) for n in range(count))


BRACKETS = {
    "parentheses": lambda n: shader("(" * n + "x" + ")" * n),
    "calls": lambda n: shader("abs(" * n + "x" + ")" * n),
    "blocks": lambda n: shader(body="{" * n + "}" * n),
    "types": lambda n: shader(before=f"alias T = {'array<' * n}f32{', 1>' * n};"),
    "arguments of types": lambda n: shader(before=f"alias T = {'a<1, ' * n}1{', 1>' * n};"),
    "assertions": lambda n: shader(before=f"const_assert {'(' * n}true{')' * n};"),
}
CHAINS = {
    "negations": lambda n: shader("- " * n + "x"),
    "sums": lambda n: shader("x" + " + 1.0" * n),
    "sums in brackets": lambda n: shader("(" * 10 + "x" + (" + x" * (n // 10) + ")") * 10),
    "swizzles": lambda n: shader("frag.position" + ".yxzw" * n),
    "indices": lambda n: shader("x" + "[0]" * n),
    "branches": lambda n: shader(body="if x > 0 {}" + " else if x > 1 {}" * n),
    "constants": lambda n: shader(
        "c0", before=each_using_the_next(n, "const c{} = c{};") + f"const c{n} = 1.0;"
    ),
    "structs": lambda n: shader(
        before=each_using_the_next(n, "struct S{} {{ a: S{} }}") + f"struct S{n} {{ a: f32 }}"
    ),
}


@pytest.mark.parametrize("kind", [*BRACKETS, *CHAINS])
def test_each_kind_is_refused_past_its_limit_and_survived_within_it(kind):
    make, limit = (BRACKETS[kind], 1000) if kind in BRACKETS else (CHAINS[kind], 4000)
    with pytest.raises(ShaderError, match=f"nesting is too deep.* {limit} .*Split it up"):
        render(shader=make(limit + 10))
    try:
        render(shader=make(limit - 10), size=(1, 1))
    except ShaderError as error:  # The compiler may have a lower limit of its own.
        assert "Split it up" not in error.message


def test_length_alone_is_no_nesting():
    table = f"const table = array({', '.join(['-1.0 * -2.0'] * 2100)});"
    long = shader("x * table[7]", "if x < 0.0 { x = 0.0; } else { x += 0.0; }" * 50, table)
    assert render(shader=long, size=(1, 1), dtype="float32")[0, 0, 0] == 2
