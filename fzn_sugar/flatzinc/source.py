"""From a file as it was saved to UTF-8 with plain newlines.

The work is done a chunk at a time, so that other threads get their turns and an oversized file is
refused before it fills the memory.
"""

import codecs
import io
import os
from collections.abc import Iterable, Iterator
from itertools import chain

from fzn_sugar.flatzinc import limits
from fzn_sugar.model.values import ModelError

CHUNK = 2**20
GZIP_MARK = b"\x1f\x8b"
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(path: str) -> bytearray:
    """The text of a file, or of standard input if the path is "-"."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            check_size(os.fstat(file.fileno()).st_size)
            head = file.read(CHUNK)
            chunks = chain([head], iter(lambda: file.read(CHUNK), b""))
            return join(decode(gunzip(chunks) if head.startswith(GZIP_MARK) else chunks))
    except OSError as error:
        raise ModelError(f"cannot read the file: {error.strerror}") from None


def from_string(text: str) -> bytearray:
    starts = range(text.startswith("\ufeff"), len(text), CHUNK)
    return join(text[start : start + CHUNK] for start in starts)


def check_size(size: int) -> None:
    if size > limits.FILE_SIZE:
        raise ModelError(f"the file is too large: the limit is {limits.FILE_SIZE:,} bytes of text")


def gunzip(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Decompress twice: the first time only to refuse too large a text without holding it."""
    packed = list(within_limit(chunks))
    for _ in within_limit(decompress(packed)):
        pass
    return decompress(packed)


def within_limit(chunks: Iterable[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        check_size(size)
        yield chunk


def decompress(chunks: Iterable[bytes]) -> Iterator[bytes]:
    import zlib

    gzip_format = 16 + zlib.MAX_WBITS
    member = zlib.decompressobj(gzip_format)
    for chunk in chunks:
        while chunk := chunk.lstrip(b"\0") if member.eof else chunk:
            if member.eof:
                member = zlib.decompressobj(gzip_format)
            try:
                yield member.decompress(chunk, CHUNK)
            except zlib.error as error:
                raise ModelError(f"the gzip file is damaged ({error})") from None
            chunk = member.unused_data if member.eof else member.unconsumed_tail
    if not member.eof:
        raise ModelError("the gzip file is cut short")


def decode(chunks: Iterator[bytes]) -> Iterator[str]:
    """Bytes of a legacy code page become U+FFFD, which comments and strings may hold."""
    head = b""
    while len(head) < 4 and (chunk := next(chunks, None)) is not None:
        head += chunk
    decoder = codecs.getincrementaldecoder(encoding_of(head))("replace")
    yield from map(decoder.decode, chain([head], chunks))
    yield decoder.decode(b"", True)


def encoding_of(head: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    # A model starts with an ASCII character, so a zero byte beside it gives UTF-16 away.
    if head[:2].count(0) == 1:
        return "utf-16-le" if head[0] else "utf-16-be"
    return "utf-8"


def join(pieces: Iterable[str]) -> bytearray:
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    text = bytearray()
    for piece in pieces:
        text += newlines.decode(piece).encode("utf-8", "replace")
        check_size(len(text))
    text += newlines.decode("", True).encode()
    return text


def let_others_run() -> None:
    """Compiled loops call this: on entering a Python function, a waiting thread gets the GIL.

    Releasing the GIL for an instant would not do, as it is taken back before the other one wakes.
    """


def unquote(literal: str) -> str:
    """The content of a string literal."""
    parts = literal[1:-1].split("\\\\")
    for escape, character in ("\\n", "\n"), ("\\t", "\t"), ("\\", ""):
        parts = [part.replace(escape, character) for part in parts]
    return "\\".join(parts)
