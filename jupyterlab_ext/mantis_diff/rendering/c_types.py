"""Speeds up the renderer's start, most of which wgpu would spend in cffi's parser.

For each C type that wgpu names, cffi declares and parses the header's several hundred type names
again. The first picture needs about fifty types.
"""

import re
from contextlib import suppress


def parse_types_quickly() -> None:
    """Makes the parser see only the names that each type mentions.

    This uses private names of wgpu and cffi. If one is removed, the renderer still works, but
    starts more slowly.
    """
    with suppress(ImportError, AttributeError):
        from wgpu.backends.wgpu_native._ffi import ffi

        parser = ffi._parser
        parse_type, declared = parser.parse_type, parser._declarations

        def parse_alone(text: str) -> object:
            words = set(re.findall(r"\w+", text))
            # A key is a kind and a name, such as "typedef WGPUBuffer". cffi holds its lock here.
            parser._declarations = {k: v for k, v in declared.items() if k.split()[-1] in words}
            try:
                return parse_type(text)
            finally:
                parser._declarations = declared

        parser.parse_type = parse_alone
