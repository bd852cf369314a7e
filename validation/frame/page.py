"""Writes the marked blocks of the pages in docs."""

from collections.abc import Iterable, Mapping, Sequence

from frame.lab import Unavailable
from frame.paths import DOCS


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table."""
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def replace_blocks(blocks: Mapping[str, str]) -> None:
    """Writes each block into the page that has its marks."""
    for name, content in blocks.items():
        for page in sorted(DOCS.glob("*.md")):
            before, begin, rest = page.read_text(encoding="utf-8").partition(f"<!-- begin {name} -->")
            _, end, after = rest.partition(f"<!-- end {name} -->")
            if end:
                page.write_text(f"{before}{begin}\n{content}\n{end}{after}", encoding="utf-8")
                break
        else:
            raise Unavailable(f"No page in docs has the lines <!-- begin {name} --> and <!-- end {name} -->.")
