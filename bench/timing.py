"""Times contenders in turns, so that a busy spell of the machine slows all of them alike."""

import statistics
import sys
import time

IS_QUICK = "--quick" in sys.argv
"""Small inputs and one round: it shows that the benchmark works, and its figures mean nothing."""

MOST_ROUNDS = 101
# Past this, warming up makes no difference, and two rounds have to do.
LONG_ROUND_SECONDS = 8


def _timed(call):
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def in_turns(*calls, agree=None, least_rounds=3, seconds=2):
    """Each call's median in seconds. `agree` holds each peer to the result of the first call."""
    first, results = zip(*map(_timed, calls), strict=True)
    if agree and not all(agree(results[0], other) for other in results[1:]):
        raise SystemExit("The contenders gave different answers, so the race would be unfair.")
    del results
    if IS_QUICK:
        return first
    is_long = sum(first) > LONG_ROUND_SECONDS
    rounds = [first] if is_long else []
    while len(rounds) < (2 if is_long else least_rounds) or (
        sum(map(sum, rounds)) < seconds and len(rounds) < MOST_ROUNDS
    ):
        # Each goes first in turn, since the one before it decides what the caches hold.
        shift = len(rounds) % len(calls)
        times = [_timed(call)[0] for call in calls[shift:] + calls[:shift]]
        rounds.append(times[-shift:] + times[:-shift])
    return [statistics.median(times) for times in zip(*rounds, strict=True)]
