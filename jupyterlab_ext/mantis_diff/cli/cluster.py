"""The connection behind `--scheduler`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import MantisError
from .console import complain


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Yields a Dask client that is connected to the scheduler."""
    try:
        from distributed import Client
    except ImportError:
        raise MantisError(
            '--scheduler needs Dask. Run `pip install "dask[distributed]"`.'
        ) from None
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise MantisError(
            f"Cannot reach a Dask scheduler at {address} ({error}). Check that it is running."
        ) from None
    with client:
        if not client.nthreads():
            complain(f"waiting for a worker to join {address}.")
        yield client
