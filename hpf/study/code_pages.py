"""Read a manifest that is not in Unicode. Such a file does not say which code page it is in."""

import contextlib
from pathlib import Path

from hpf_core.files import LARGEST_SETTINGS, open_text, read_text

_CODE_PAGES = (
    *(f"cp{number}" for number in range(1250, 1259)),  # Windows, in alphabets
    *("cp874", "cp932", "gb18030", "cp949", "cp950"),  # Windows, in Asia
    *("cp437", "cp850", "cp852", "cp866"),  # Excel's "CSV (MS-DOS)"
    *("mac_roman", "iso8859_2", "koi8_r", "euc_jp"),
)


def readings(path: Path) -> list[str]:
    """Each text that the file can hold, the Western European first. Unicode has only one."""
    texts = [read_text(path)]
    with open_text(path) as file:
        content = file.buffer.read(LARGEST_SETTINGS)
        try:
            content.decode(file.encoding)
        except UnicodeDecodeError:
            for code_page in _CODE_PAGES:
                with contextlib.suppress(UnicodeDecodeError):
                    texts.append(content.decode(code_page))
    return list(dict.fromkeys(texts))
