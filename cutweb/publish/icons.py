"""The logo: a wedge lifting a chip."""

import io
import math

from PIL import Image, ImageDraw

BLUE = "#0067a5"
_SHAPES = (
    ([(16, 58), (38, 58), (52, 70), (84, 70), (84, 82), (16, 82)], "#ffffff"),
    ([(52, 68), (84, 62), (84, 20), (60, 20)], "#a8d4f0"),
    (
        [
            (50, 68),
            *((30 + 24 * math.cos(t / 6), 42 - 24 * math.sin(t / 6)) for t in range(14)),
            *((30 + 11 * math.cos(t / 6), 42 - 11 * math.sin(t / 6)) for t in range(13, -1, -1)),
            (38, 58),
        ],
        "#f6c65b",
    ),
)
LOGO = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">'
    f'<rect width="100" height="100" rx="22" fill="{BLUE}"/>'
    + "".join(
        f'<path d="M{" ".join(f"{x:.0f},{y:.0f}" for x, y in shape)}Z" fill="{fill}"/>' for shape, fill in _SHAPES
    )
    + "</svg>"
)


def icon_png(size: int) -> bytes:
    """The logo within the middle that a maskable icon keeps."""
    image, buffer = Image.new("RGB", (1000, 1000), BLUE), io.BytesIO()
    for shape, fill in _SHAPES:
        ImageDraw.Draw(image).polygon([(100 + 8 * x, 100 + 8 * y) for x, y in shape], fill)
    image.resize((size, size), Image.Resampling.LANCZOS).save(buffer, "PNG")
    return buffer.getvalue()
