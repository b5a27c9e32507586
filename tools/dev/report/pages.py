"""Writes measured tables into the manual, and draws its SVG pictures."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parents[3]
DOCS = ROOT / "docs"
PERFORMANCE, MEASUREMENTS = DOCS / "performance.md", DOCS / "measurements.md"


def table(header: Sequence[str], rows: Iterable[Sequence[str]],
          text_columns: int = 1) -> str:
    """A Markdown table. Columns after the text ones are aligned right."""
    rule = ["---" if i < text_columns else "--:" for i in range(len(header))]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def filled(page: Path, sections: dict[str, str]) -> str:
    """The page, with new text between each <!-- begin NAME --> and <!-- end -->."""
    text = page.read_text(encoding="utf-8")
    for name, body in sections.items():
        found = re.search(f"<!-- begin {name} -->(.*?)<!-- end -->", text,
                          re.DOTALL)
        if not found:
            raise SystemExit(f"error: {page} has no section '{name}'")
        text = f"{text[:found.start(1)]}\n{body}\n{text[found.end(1):]}"
    return text


def write(files: dict[Path, str]) -> None:
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


class Picture:
    """An SVG picture with its own background, for light and dark pages."""

    def __init__(self, title: str, width: int, height: int) -> None:
        self.lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" '
            f'height="{height}" viewBox="0 0 {width} {height}" '
            'font-family="sans-serif" font-size="12" fill="#222">',
            f"<title>{escape(title)}</title>"]
        self.add("rect", width=width, height=height, fill="white")

    def add(self, tag: str, content: str = "", **attributes: object) -> None:
        """Adds an element. An underscore in an attribute means a hyphen."""
        words = [tag]
        for name, value in attributes.items():
            if isinstance(value, float):
                value = f"{value:.1f}"
            words.append(f'{name.replace("_", "-")}="{value}"')
        self.lines.append(f"<{' '.join(words)}>{escape(content)}</{tag}>")

    def text(self, x: float, y: float, content: str, anchor: str = "start",
             **attributes: object) -> None:
        self.add("text", content, x=x, y=y, text_anchor=anchor, **attributes)

    def svg(self) -> str:
        return "\n".join([*self.lines, "</svg>\n"])
