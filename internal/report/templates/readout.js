
"use strict";
// Reads out the sample nearest to the pointer. The page is whole without this.
for (const figure of document.querySelectorAll("figure[data-readout]")) {
  const panels = JSON.parse(figure.dataset.readout);
  const svg = figure.querySelector("svg");
  const box = figure.appendChild(document.createElement("div"));
  const cursor = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
  box.className = "readout";
  box.hidden = true;
  cursor.setAttribute("class", "cursor");
  cursor.setAttribute("stroke", "#5f6670");

  const withUnit = (value, unit) => {
    const step = value && unit ? Math.floor(Math.log10(Math.abs(value)) / 3) : 0;
    const prefix = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"][step + 5];
    const number = prefix === undefined ? value : value / 1000 ** step;
    return `${Number(number.toPrecision(6))} ${prefix ?? ""}${unit}`;
  };
  const hide = () => {
    box.hidden = true;
    cursor.removeAttribute("d");
  };
  const show = event => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const panel = panels.find(({area: a}) => at.x >= a.X && at.x <= a.X + a.Width && at.y >= a.Y && at.y <= a.Y + a.Height);
    if (!panel) return hide();
    const {area, from, to, values, unit} = panel;
    const last = values[0].length - 1;
    const pointed = area.XMin + (at.x - area.X) / area.Width * (area.XMax - area.XMin);
    const i = Math.max(0, Math.min(last, Math.round((pointed - from) / (to - from) * last)));
    const t = from + (to - from) * i / last;
    cursor.setAttribute("d", `M${area.X + (t - area.XMin) / (area.XMax - area.XMin) * area.Width} ${area.Y}v${area.Height}`);
    const lines = [panel.name, "zero-input", "zero-state"].map((name, k) => `${name} = ${withUnit(values[k][i], unit)}`);
    box.textContent = [`t = ${withUnit(t, "s")}`, ...lines].join("\n");
    box.hidden = false;

    const frame = figure.getBoundingClientRect();
    const x = event.clientX - frame.left, gap = 14;
    box.style.left = `${Math.max(0, x + gap + box.offsetWidth > frame.width ? x - gap - box.offsetWidth : x + gap)}px`;
    box.style.top = `${event.clientY - frame.top - box.offsetHeight - gap}px`;
  };
  svg.addEventListener("pointermove", show);
  svg.addEventListener("pointerdown", show);
  svg.addEventListener("pointerleave", event => event.pointerType === "touch" || hide());
}
