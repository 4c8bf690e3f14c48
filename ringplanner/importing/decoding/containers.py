"""Text, XML and zip archives, opened within limits."""

import codecs
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ringplanner.formats.files import unicode_encoding
from ringplanner.formats.json_text import DEEPEST_NESTING
from ringplanner.importing.decoding.limits import LARGEST_UNPACKED, MOST_XML_ELEMENTS, check_count
from ringplanner.model.errors import InputError
from ringplanner.model.progress import Progress

_WESTERN = "cp1252"
_CODE_PAGES = [
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp932", "gb18030", "cp949", "big5", "mac_roman", "cp850"),
]
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})")
# What Western text seldom holds, and other code pages do when they are read as Western.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[^\W\d][£¥³¹¿¯¼¾ˆ‰‹›†‡ƒ‚„§¨¸¤¦¬]|[£¥¯¼¾ƒ‡†‚][^\W\d]|[a-z][ŽŸŠšŒ”™][a-z]*Ž|\ufffd|Ÿ"
)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and its code page if that was guessed. `encoding` is for files that do not show theirs."""
    found = unicode_encoding(data)
    try:
        return data.decode(found).lstrip("\ufeff"), None
    except UnicodeDecodeError as error:
        if found != "utf-8":
            raise InputError(
                f"its text is damaged at byte {error.start:,}. Save it again as UTF-8."
            ) from None
    declared = _DECLARED.match(data)
    if encoding := encoding or (declared[1].decode() if declared else None):
        try:
            return data.decode(encoding), None
        except (UnicodeError, LookupError):
            raise InputError(f"it cannot be read as {encoding} text. Save it as UTF-8.") from None
    mended = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", mended)) > 2 * mended.count("\ufffd"):
        line = mended.count("\n", 0, mended.index("\ufffd")) + 1
        raise InputError(f"line {line}: this line is not UTF-8, though the rest is. Retype it.")
    guess = _guess_code_page(data)
    return data.decode(guess, "replace"), guess


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data[: 2**22].splitlines() if not line.isascii()][:500])
    if not _NOT_WESTERN.search(sample.decode(_WESTERN, "replace")):
        return _WESTERN
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    if best is None:
        raise InputError(
            "its encoding cannot be told. Save it as UTF-8, or name the encoding with --encoding."
        )
    return codecs.lookup(best.encoding).name


def parse_xml(text: str, progress: Progress) -> Element:
    """The tree, with namespaces taken off its tags. Entities are refused, and nothing is fetched."""
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text, count=1)
    stream, depth, root = io.StringIO(text), 0, Element("")
    check_count(text.count("<") - text.count("</"), MOST_XML_ELEMENTS, "XML elements")
    try:
        for number, (event, element) in enumerate(iterparse(stream, ("start", "end"))):
            depth += 1 if event == "start" else -1
            if depth > DEEPEST_NESTING:
                raise InputError(f"its elements are nested over {DEEPEST_NESTING} deep. Flatten them.")
            element.tag, root = element.tag.rpartition("}")[2], element
            if number % 4096 == 0:
                progress.check()
                progress.advance(stream.tell() / len(text))
    except ParseError as error:
        raise InputError(
            f"this is not well-formed XML ({error}). Correct it there, or export it again."
        ) from None
    except DefusedXmlException:
        raise InputError(
            "it declares XML entities, which are not read. Save it without its DOCTYPE."
        ) from None
    return root


def child_text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def open_zip(data: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise InputError("the file is damaged or cut short. Use another copy of it.") from None
    megabytes = sum(member.file_size for member in archive.infolist()) / 2**20
    check_count(megabytes, LARGEST_UNPACKED // 2**20, "MB when unpacked")
    return archive


def unpacked(archive: zipfile.ZipFile, suffix: str, largest: int) -> Iterator[bytes]:
    members = [member for member in archive.infolist() if member.filename.lower().endswith(suffix)]
    check_count(sum(member.file_size for member in members) / 2**20, largest // 2**20, "MB when unpacked")
    for member in members:
        try:
            with archive.open(member) as file:
                data = file.read(member.file_size)
        # Each way of compressing has errors of its own.
        except Exception:
            raise InputError("the archive is damaged or has a password. Save it again without one.") from None
        yield data
