"""Keeping a second run away from a file."""

import fcntl
import os


def lock_file(descriptor: int, path: str | os.PathLike[str]) -> None:
    """
    Lock the file ``path`` until ``descriptor`` is closed; ``BlockingIOError`` if another holds it.

    It must be a regular file that is open for writing, or NFS does not tell the other hosts.
    """
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise
    except OSError as error:
        raise OSError(
            f"cannot lock {os.fspath(path)!r} ({error.strerror}); use a local disk"
        ) from None
    if not os.path.samestat(os.fstat(descriptor), os.stat(path)):
        raise BlockingIOError  # the holder has just replaced the file
