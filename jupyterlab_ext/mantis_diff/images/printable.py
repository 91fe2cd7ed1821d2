"""Names from files and file systems, made safe to send."""


def printable(name: str) -> str:
    """Escapes bytes that are not UTF-8, which neither JSON nor a kernel's messages can carry."""
    return name.encode("utf-8", "backslashreplace").decode()
