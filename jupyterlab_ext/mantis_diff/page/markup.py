"""The HTML that an exported page and a report share. Users' text is escaped or base64-encoded."""

import base64
import hashlib
from html import escape
from pathlib import Path

from ..records.view_bundle import view_bundle
from .packed_study import PackedStudy

_POLICY = "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'"


def paragraph(kind: str, text: str) -> str:
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


def holder(study: PackedStudy, still: str) -> str:
    """The element of a study. src/widget/hosts/page/page.ts replaces `still` with the view."""
    blocks = (
        f'<script type="text/plain" data-name="{name}">{block}</script>\n'
        for name, block in study.blocks.items()
    )
    return f'<div class="study">{still}\n{"".join(blocks)}</div>'


def document(title: str, kind: str, body: str, *, has_view: bool, style: str = "") -> str:
    """A whole page. Its policy lets it fetch nothing, and run no script but ours."""
    style = Path(__file__).with_name("page.css").read_text("utf-8") + style
    policy, script = _POLICY, ""
    if has_view:
        code = f"(await {view_bundle()}).showPage();"
        digest = base64.b64encode(hashlib.sha256(code.encode()).digest()).decode()
        policy += f"; script-src 'sha256-{digest}' blob:"
        script = f'<script type="module">{code}</script>'
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(title)} - MantisDiff</title>
<style>{style}</style>
{script}
</head>
<body class="{kind}">
{body}
</body>
</html>
"""
