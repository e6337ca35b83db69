"""Games to and from files of every format."""

from ce_fp._formats.files import FilePath, read_text
from ce_fp._formats.game_json import game_from_json
from ce_fp._formats.json_text import parse_json
from ce_fp._formats.nfg import parse_nfg
from ce_fp._formats.places import as_game, within
from ce_fp._games.compact import CompactGame
from ce_fp._values.errors import as_result
from ce_fp._values.limits import DEFAULT_LIMITS, Limits


@as_result
def read_game(path: FilePath, *, limits: Limits = DEFAULT_LIMITS) -> CompactGame:
    with as_game():
        text = read_text(path, limits)
        with within(path):
            if text.startswith("NFG"):
                return parse_nfg(text, limits)
            return game_from_json(parse_json(text, limits), limits)
