"""Reading files within a size limit, and replacing them atomically."""

import codecs
import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from ringplanner.model.errors import InputError, OutputError

LARGEST_FILE = 256 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path) -> bytes:
    too_large = InputError(f"the file is over {LARGEST_FILE // 2**20} MB, the most that can be read.")
    try:
        if (size := path.stat().st_size) > LARGEST_FILE:
            raise too_large
        with path.open("rb") as file:
            # A pipe has no size.
            data = file.read() if size else file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}. Check the name and its permissions.") from None
    if len(data) > LARGEST_FILE:
        raise too_large
    return data


def unicode_encoding(data: bytes) -> str:
    """The Unicode encoding that a byte-order mark or the pattern of zero bytes shows; else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 8 > len(head) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def decode_unicode(data: bytes) -> str:
    try:
        return data.decode(unicode_encoding(data)).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: this is not UTF-8 text. Save the file as UTF-8.") from None


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Write every file whole. No file is replaced until all of them are safely on disk."""
    staged: list[tuple[Path, Path, Path]] = []
    try:
        for path, data in contents.items():
            target = Path(os.path.realpath(path))
            if path.exists() and not path.is_file():
                raise OutputError(f"{path}: this is a folder or a device. Name a file.")
            if target.exists() and not os.access(target, os.W_OK):
                raise OutputError(f"{path}: the file is read-only. Choose another name.")
            draft = target.with_name(f".ringplanner-{secrets.token_hex(6)}.tmp")
            staged.append((path, draft, target))
            _write_draft(draft, data, target)
        for path, draft, target in staged:  # noqa: B007 (the message below names it)
            draft.replace(target)
    except OSError as error:
        raise OutputError(
            f"{path}: cannot be written: {error.strerror}. "
            "Check the folder, its free space and that no other program has the file open."
        ) from None
    finally:
        for _, draft, _ in staged:
            with contextlib.suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    with draft.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    with contextlib.suppress(OSError):
        shutil.copymode(target, draft)
