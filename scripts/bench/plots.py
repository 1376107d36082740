"""Line plots of shares, as SVG."""

from __future__ import annotations

from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
COLOURS = ["#0072b2", "#d55e00"]

Curves = dict[str, list[tuple[float, float]]]


def draw(name: str, curves: Curves, ticks: dict[float, str], caption: str) -> None:
    """Writes docs/`name`.svg. The horizontal axis runs from 0 to the last of the `ticks`."""
    least = min(0.95, int(20 * min(y for points in curves.values() for _, y in points)) / 20)

    def place(x: float, share: float) -> tuple[float, float]:
        return 60 + 400 * x / max(ticks), 20 + 200 * (1 - share) / (1 - least)

    parts = ['<rect width="480" height="270" fill="white"/>']
    for step in range(6):
        share = least + (1 - least) * step / 5
        y = place(0, share)[1]
        parts.append(f'<path d="M60 {y:.0f}H460" stroke="#ddd"/>')
        parts.append(f'<text x="52" y="{y + 4:.0f}" text-anchor="end">{share:.2f}</text>')
    for tick, label in ticks.items():
        parts.append(
            f'<text x="{place(tick, 1)[0]:.0f}" y="238" text-anchor="middle">{label}</text>'
        )
    parts.append(f'<text x="260" y="260" text-anchor="middle">{caption}</text>')
    for row, ((title, points), colour) in enumerate(zip(curves.items(), COLOURS, strict=True)):
        places = [place(*point) for point in points]
        line = " ".join(f"{x:.0f},{y:.1f}" for x, y in places)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.extend(
            f'<circle cx="{x:.0f}" cy="{y:.1f}" r="3" fill="{colour}"/>' for x, y in places
        )
        parts.append(f'<text x="70" y="{195 + 16 * row}" fill="{colour}">{title}</text>')
    size = 'width="480" height="270" font-family="sans-serif" font-size="12"'
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"]
    (DOCS / f"{name}.svg").write_text("\n".join(lines))
