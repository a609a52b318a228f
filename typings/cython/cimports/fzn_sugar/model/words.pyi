from typing import TypeAlias

Word: TypeAlias = int

NUMBER: int
VARIABLE: int
BOOLEAN: int
SET: int
ARRAY: int
DOUBLE: int

def tagged(tag: int, payload: int) -> Word: ...
def tag_of(word: Word) -> int: ...
def payload_of(word: Word) -> int: ...
