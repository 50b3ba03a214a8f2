"""How deep blocks will be on paper, and so where a page must end.

Neither a browser nor Word is at hand to ask, so text is measured by widths a little over Arial's.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain

from sessf_widgets.views.advice.sheet.document import (
    GAP,
    HEIGHT,
    PAD,
    PICTURE,
    STYLES,
    WIDTH,
    Block,
    Grid,
    Page,
    Picture,
    Pictures,
    Text,
    Tiles,
)

ROOM = HEIGHT - 16
"""A line is kept spare, for whatever a program sets differently."""
_EMS = {" .,:;!|'/ijltfI": 0.3, "()[]-r": 0.35, "cksvxyzJ": 0.52, "mM%w": 0.9, "W@—…": 1.03}


@cache
def _ems(character: str) -> float:
    if found := next((ems for members, ems in _EMS.items() if character in members), None):
        return found
    if ord(character) > 0x24F and character not in "–−’“”":  # another script, in an unknown font
        return 1.3 if ord(character) > 0x2000 else 1
    return 0.78 if character.isupper() else 0.58


@lru_cache(maxsize=1024)  # a sheet is measured again for each cut that is tried
def _depth(text: Text, width: float) -> float:
    style = STYLES[text.style]
    room = (width - style.indent) / style.size / (1.08 if style.bold else 1)
    lines, used = 1, 0.0
    for word in text.words.split():
        length = sum(map(_ems, word))
        if used and used + length > room:
            lines, used = lines + 1, 0
        if length > room:  # it is broken between letters, which can waste one on each line
            breaks = math.floor(length / (room - 1))
            lines, length = lines + breaks, length - breaks * (room - 1)
        used += length + _ems(" ")
    return style.before + lines * style.line


def _cell(texts: Sequence[Text], share: float) -> float:
    return sum(_depth(text, share * WIDTH - 2 * PAD[0]) for text in texts) + 2 * PAD[1] + 0.75


def _captions(picture: Picture) -> tuple[Text, Text]:
    return picture.title, Text(" ".join(f"■■ {label}" for _, _, label in picture.legend), "small")


def depth(block: Block) -> float:
    if isinstance(block, Text):
        return _depth(block, WIDTH)
    if isinstance(block, Grid):
        header = [tuple(Text(name, "strong") for name in block.header)] * bool(block.header)
        return GAP + sum(
            max(_cell([text], share) for text, share in zip(row, block.shares, strict=True))
            for row in (*header, *block.rows)
        )
    if isinstance(block, Tiles):
        return 2 * GAP + max(_cell(item, 1 / len(block.items)) for item in block.items)
    assert isinstance(block, Pictures)
    return GAP + PICTURE[1] + 2 * PAD[1] + 3 + max(_cell(_captions(one), 0.5) for one in block.items)


def paged(parts: Sequence[Sequence[Block]], running_head: Text) -> tuple[Page, Page] | None:
    """The parts on two pages, with none split and the last on the second, or None if they do not fit."""
    depths = [sum(map(depth, part)) for part in parts]
    count = max(count for count in range(len(parts)) if sum(depths[:count]) <= ROOM)
    if depth(running_head) + sum(depths[count:]) > ROOM:
        return None
    return tuple(chain(*parts[:count])), (running_head, *chain(*parts[count:]))
