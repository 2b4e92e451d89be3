from collections.abc import Callable

BLANK: int
TOKEN: int
OTHER: int

def roles_of(data: bytes, hash_is_comment: bool, is_token: Callable[[str], bool]) -> bytes: ...
def column_of(data: bytes, roles: bytes, by_tabs: bool, column: int, width: int) -> bytes | int: ...
