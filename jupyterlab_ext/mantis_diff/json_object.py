"""The type of the plain data that goes to files, the planner and the browser."""

from typing import Any

JsonObject = dict[str, Any]
