"""Prints the benchmark's rows as Markdown."""


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def megabytes(count):
    return f"{count / 1e6:.0f} MB"


def verdict(bar, is_met):
    return f"{bar}: {'met' if is_met else '**missed**'}"


def race_heading(title):
    heading(title, "Work", "Peer", "Ours", "Theirs", "Speed-up", "Bar")


def race(work, peer, ours, theirs, bar=None):
    """`ours` and `theirs` are in seconds."""
    ratio = theirs / ours
    judged = verdict(f"{bar:.3g}x", ratio >= bar) if bar else ""
    row(work, peer, duration(ours), duration(theirs), f"{ratio:.2f}x", judged)
