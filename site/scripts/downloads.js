// Files that the page hands to the user.
import { all, make, one } from "cutweb/dom";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "stroke-linecap", "opacity", "paint-order", "font", "display"];
const [WIDTH, HEIGHT, LINE, ZOOM] = [440, 320, 18, 4];

export function save(name, content, type = "text/csv;charset=utf-8") {
  const link = make("a", { download: name.replace(/[\\/:*?"<>|]/g, "_"), href: URL.createObjectURL(new Blob([content], { type })) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A figure as PNG, with its title and legend. */
export async function saveImage(name, figure) {
  const drawing = one("svg.art", figure);
  const copy = drawing.cloneNode(true);
  const copies = all("*", copy);
  all("*", drawing).forEach((shape, i) => {
    const style = getComputedStyle(shape);
    PAINT.forEach((property) => copies[i].style.setProperty(property, style.getPropertyValue(property)));
  });
  copy.setAttribute("width", WIDTH);
  copy.setAttribute("height", HEIGHT);
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();

  const keys = all(".legend li", figure);
  const canvas = make("canvas", { width: WIDTH * ZOOM, height: (HEIGHT + LINE * (keys.length + 2)) * ZOOM });
  const pen = canvas.getContext("2d");
  const { color, backgroundColor } = getComputedStyle(figure);
  pen.fillStyle = backgroundColor;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(ZOOM, ZOOM);
  pen.drawImage(image, 0, 1.5 * LINE, WIDTH, HEIGHT);
  pen.fillStyle = color;
  pen.font = "600 13px system-ui, sans-serif";
  pen.fillText(one("figcaption span", figure).textContent, 10, LINE, WIDTH - 20);
  pen.font = "12px system-ui, sans-serif";
  keys.forEach((item, i) => {
    const [key, y] = [one(".key", item), HEIGHT + LINE * (i + 2.3)];
    const mark = { "key-dash": "╍╍", "key-dot": "┈┈", "key-rings": "○", "key-points": "●", "key-now": "●", "key-area": "■" }[key.classList[1]] ?? "━━";
    pen.fillStyle = color;
    pen.fillText(item.textContent, 92, y, WIDTH - 100);
    pen.fillStyle = getComputedStyle(key).color;
    pen.fillText(mark, 62, y);
  });
  canvas.toBlob((blob) => save(`${name}.png`, blob, "image/png"));
}
